//! The parts of a schema that findings name, and their names.

use crate::{AttributeId, AttributeKind, RuleId, RuleOwner, Tables, TypeId, UniqueRuleId};

/// Something in a schema that a file can break, and that has a name such as `IfcWall.WR1`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "snapshot", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Constraint {
    /// A `WHERE` clause of an entity, a type or a global rule.
    Where(RuleId),
    /// A `UNIQUE` clause.
    Unique(UniqueRuleId),
    /// The bounds of an inverse attribute: how many instances may refer to one.
    Inverse(AttributeId),
}

/// The name of a [`Constraint`]. It is displayed as `order.wr1`, or as `shop.order.wr1`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct ConstraintName<'a> {
    /// The schema of the owner, only where another schema has an owner of the same name.
    pub schema: Option<&'a str>,
    /// The entity, type or global rule that declares the constraint.
    pub owner: &'a str,
    /// The clause's label, or the inverse attribute's name.
    pub label: &'a str,
}

impl ConstraintName<'_> {
    /// Whether `name` is that of the constraint or of its owner, in any letter case, and with or
    /// without the schema.
    pub fn answers_to(&self, name: &str) -> bool {
        fn after<'n>(start: &str, name: &'n str) -> Option<&'n str> {
            let (found, rest) = name.split_at_checked(start.len())?;
            rest.strip_prefix('.').filter(|_| found.eq_ignore_ascii_case(start))
        }
        let is_own = |name: &str| {
            name.eq_ignore_ascii_case(self.owner)
                || after(self.owner, name).is_some_and(|it| it.eq_ignore_ascii_case(self.label))
        };
        is_own(name) || self.schema.and_then(|schema| after(schema, name)).is_some_and(is_own)
    }
}

impl std::fmt::Display for ConstraintName<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.schema.iter().try_for_each(|schema| write!(f, "{schema}."))?;
        write!(f, "{}.{}", self.owner, self.label)
    }
}

impl Tables {
    /// Every `WHERE` clause, `UNIQUE` clause and inverse attribute.
    pub fn constraints(&self) -> impl Iterator<Item = Constraint> {
        let is_inverse = |&id: &AttributeId| matches!(self[id].kind, AttributeKind::Inverse { .. });
        let rules = (0..self.rules.len()).map(RuleId::at).map(Constraint::Where);
        let unique = (0..self.unique_rules.len()).map(UniqueRuleId::at).map(Constraint::Unique);
        let inverses = (0..self.attributes.len()).map(AttributeId::at).filter(is_inverse);
        rules.chain(unique).chain(inverses.map(Constraint::Inverse))
    }

    /// The name that findings give `constraint`, and that `--allow` takes.
    pub fn constraint_name(&self, constraint: Constraint) -> ConstraintName<'_> {
        let of_type = |owner: TypeId, label| {
            let named = &self[owner];
            let schema = named.has_namesake.then(|| &*self[named.schema]);
            ConstraintName { schema, owner: &named.name, label }
        };
        match constraint {
            Constraint::Where(id) => match (&self[id].owner, &*self[id].label) {
                (RuleOwner::Type(owner), label) => of_type(*owner, label),
                (RuleOwner::Global(owner), label) => {
                    ConstraintName { schema: self[id].qualifier.as_deref(), owner, label }
                }
            },
            Constraint::Unique(id) => of_type(self[id].owner, &self[id].label),
            Constraint::Inverse(id) => of_type(self[id].owner, &self[id].name),
        }
    }

    /// The name that findings give a rule: `IfcStructuredDimensionCallout.WR31`.
    pub fn rule_name(&self, id: RuleId) -> String {
        self.constraint_name(Constraint::Where(id)).to_string()
    }
}
