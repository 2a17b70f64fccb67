//! A declaration, with all that it inherits.

use serde::Serialize;
use step_runtime::schema::{
    AttributeId, AttributeKind, Constraint, Domain, Hierarchy, RuleId, RuleOwner, TypeId, TypeKind,
    UniqueRuleId,
};

use super::Declarations;

/// What a [`Declaration`] declares.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Kind {
    /// An entity that can be instantiated.
    Entity,
    /// An entity that needs a subtype.
    AbstractEntity,
    /// A defined type, an enumeration or a select.
    Type,
    /// One `WHERE` or `UNIQUE` rule, or the bounds of an inverse attribute.
    Rule,
    /// A rule on the whole file.
    GlobalRule,
    /// A function.
    Function,
    /// A procedure.
    Procedure,
    /// A constant.
    Constant,
}

/// An entity, type, rule or function. The lists that do not apply to its kind are empty.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Declaration {
    /// The kind of declaration.
    pub kind: Kind,
    /// The name, as the schema spells it.
    pub name: String,
    /// The file that declares it.
    pub file: String,
    /// Its line there, from 1.
    pub line: usize,
    /// The schema's comment on it.
    pub remark: Option<String>,
    /// Every supertype, with the most general last.
    pub supertypes: Vec<String>,
    /// The entities that name this one in their `SUBTYPE OF`.
    pub subtypes: Vec<String>,
    /// The values of a record, in the order of the file.
    pub slots: Vec<Attribute>,
    /// The derived attributes that have no slot.
    pub derived: Vec<Attribute>,
    /// The attributes that hold the instances which refer to this one.
    pub inverses: Vec<Attribute>,
    /// What a defined type is built on, down to the first type that is not just a name for another.
    pub underlying: Vec<String>,
    /// The items of an enumeration.
    pub items: Vec<String>,
    /// The types that a select admits, with those of the selects within it.
    pub members: Vec<String>,
    /// Its own and its inherited rules.
    pub rules: Vec<Rule>,
    /// The functions that it calls itself.
    pub calls: Vec<String>,
    /// The text of a function, a procedure, a constant, or a global rule that has statements.
    pub express: Option<String>,
}

/// An attribute, as the entity that is shown has it.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Attribute {
    /// The attribute's name, as the schema spells it.
    pub name: String,
    /// Its type, in EXPRESS.
    #[serde(rename = "type")]
    pub domain: String,
    /// Whether a file may give `$`.
    #[serde(rename = "optional")]
    pub is_optional: bool,
    /// The entity that declares it, or that last narrows it.
    pub from: String,
    /// The expression that derives it. A file has `*` in the slot of a derived attribute.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub formula: Option<String>,
    /// For an inverse, the attribute through which other instances refer to this one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub through: Option<String>,
}

/// A rule, under the name that findings give it.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Rule {
    /// The rule's owner and its label: `IfcWall.WR1`.
    pub name: String,
    /// The rule in EXPRESS, on one line.
    pub text: String,
    /// The schema's comment on it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub remark: Option<String>,
    /// The rule as it is published, if `text` corrects a slip.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub as_published: Option<String>,
}

impl Declarations {
    pub(super) fn named_type(&self, id: TypeId) -> Declaration {
        let (tables, hierarchy) = (&self.schema.tables, &self.schema.hierarchy);
        let kind = match &tables[id] {
            named if named.is_abstract() => Kind::AbstractEntity,
            named if named.is_entity() => Kind::Entity,
            _ => Kind::Type,
        };
        let mut shown =
            self.heading(kind, &tables[id].name, &self.schema.origins.types[id.index()]);
        let name = |&id: &TypeId| tables[id].name.to_string();
        let declarers: Vec<_> = if kind == Kind::Type {
            Hierarchy::chain(tables, Domain::Named(id)).collect()
        } else {
            hierarchy.ancestry(tables, id).to_vec()
        };
        for &declarer in &declarers {
            match &tables[declarer].kind {
                TypeKind::Entity { .. } => {}
                TypeKind::Defined(domain) => shown.underlying.push(tables.describe(*domain)),
                TypeKind::Enumeration(items) => {
                    shown.items = items.iter().map(|&item| tables[item].to_string()).collect();
                }
                TypeKind::Select(_) => {
                    shown.members = Hierarchy::leaves(tables, declarer).iter().map(name).collect();
                    shown.members.sort();
                }
            }
            shown.rules.extend(self.rules_of(declarer));
        }
        if kind != Kind::Type {
            shown.supertypes = declarers.iter().rev().skip(1).map(name).collect();
            shown.subtypes = hierarchy.subtypes(id).iter().map(name).collect();
            self.add_attributes(&mut shown, id, &declarers);
        }
        shown
    }

    fn add_attributes(&self, shown: &mut Declaration, entity: TypeId, ancestry: &[TypeId]) {
        let (tables, hierarchy) = (&self.schema.tables, &self.schema.hierarchy);
        for &original in ancestry.iter().flat_map(|&owner| hierarchy.own_attributes(owner)) {
            let declared = &tables[original];
            let list = match declared.kind {
                _ if declared.redeclares.is_some() => continue,
                _ if self.is_superseded(Constraint::Inverse(original)) => continue,
                AttributeKind::Required | AttributeKind::Optional => &mut shown.slots,
                AttributeKind::Derived(_) => &mut shown.derived,
                AttributeKind::Inverse { .. } => &mut shown.inverses,
            };
            let is_member = |owner| hierarchy.is_a(entity, owner);
            list.push(self.attribute(hierarchy.effective(tables, original, is_member)));
        }
    }

    pub(super) fn attribute(&self, id: AttributeId) -> Attribute {
        let tables = &self.schema.tables;
        let declared = &tables[id];
        let formula = || {
            let text =
                self.compilation.sources.snippet(self.schema.origins.attributes[id.index()].span);
            let formula = text.split_once(":=").map_or(text, |(_, formula)| formula);
            formula.trim_end_matches(';').split_whitespace().collect::<Vec<_>>().join(" ")
        };
        Attribute {
            name: declared.name.to_string(),
            domain: tables.describe(declared.domain),
            is_optional: declared.kind == AttributeKind::Optional,
            from: tables[declared.owner].name.to_string(),
            formula: matches!(declared.kind, AttributeKind::Derived(_)).then(formula),
            through: match declared.kind {
                AttributeKind::Inverse { through, .. } => Some(tables[through].name.to_string()),
                _ => None,
            },
        }
    }

    fn rules_of(&self, declarer: TypeId) -> Vec<Rule> {
        let tables = &self.schema.tables;
        let unique = (0..tables.unique_rules.len()).map(UniqueRuleId::at);
        let unique = unique.filter(|&id| tables[id].owner == declarer);
        let clauses = self.clauses().filter(|&id| tables[id].owner == RuleOwner::Type(declarer));
        unique.map(|id| self.unique_rule(id)).chain(clauses.map(|id| self.rule(id))).collect()
    }

    /// Every `WHERE` clause, but for the published versions of corrected ones.
    pub(super) fn clauses(&self) -> impl Iterator<Item = RuleId> {
        let tables = &self.schema.tables;
        (0..tables.rules.len())
            .map(RuleId::at)
            .filter(|&id| !self.is_superseded(Constraint::Where(id)))
    }

    /// Whether `constraint` is the published version of a corrected one.
    pub(super) fn is_superseded(&self, constraint: Constraint) -> bool {
        self.schema.corrections.iter().any(|correction| correction.published == constraint)
    }

    pub(super) fn rule(&self, id: RuleId) -> Rule {
        let tables = &self.schema.tables;
        let published = self.schema.corrections.iter().find_map(|it| match it.published {
            Constraint::Where(rule) if it.corrected == Constraint::Where(id) => Some(&tables[rule]),
            _ => None,
        });
        Rule {
            name: tables.rule_name(id),
            text: tables[id].text.to_string(),
            remark: self.schema.origins.rules[id.index()].doc.clone(),
            as_published: published.map(|rule| rule.text.to_string()),
        }
    }

    pub(super) fn unique_rule(&self, id: UniqueRuleId) -> Rule {
        let tables = &self.schema.tables;
        let attributes: Vec<_> =
            tables[id].attributes.iter().map(|&id| &*tables[id].name).collect();
        Rule {
            name: tables.constraint_name(Constraint::Unique(id)).to_string(),
            text: format!("UNIQUE {}", attributes.join(", ")),
            remark: None,
            as_published: None,
        }
    }
}
