//! The rows of a resolved schema.
//!
//! The `const fn` constructors are what generated code calls, one row a line. The compiler
//! calls those named `owned`.

use std::borrow::Cow::{self, Borrowed};
use std::fmt::Write as _;
use std::ops::Index;

use crate::{
    AttributeId, Bound, CombinationId, Constant, Domain, DomainId, FormulaId, ItemId,
    QualifiedName, RuleId, SchemaId, TypeId, UniqueRuleId, Width,
};

/// A string that is static in generated code, and owned otherwise.
pub type Text = Cow<'static, str>;

/// A slice that is static in generated code, and owned otherwise.
pub type List<T> = Cow<'static, [T]>;

/// A schema with everything that it interfaces, as in a long form. Names keep their spelling.
#[derive(Debug, Clone, Default, PartialEq)]
#[cfg_attr(feature = "snapshot", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Tables {
    /// The root schema, then every other loaded schema. Any of them may qualify a name in a
    /// `TYPEOF` or `USEDIN` string.
    pub schemas: List<Text>,
    /// Entities and defined types. Where two share a name, the name means the earlier one.
    pub types: List<NamedType>,
    /// Further names of types that an interface renames.
    pub aliases: List<Alias>,
    /// Attributes, each entity's in the order of its declaration.
    pub attributes: List<Attribute>,
    /// Types of attributes, of elements, and underlying types.
    pub domains: List<Domain>,
    /// The distinct enumeration items, in upper case. Enumerations share them.
    pub items: List<Text>,
    /// `WHERE` rules of entities, types and global rules.
    pub rules: List<Rule>,
    /// `UNIQUE` rules.
    pub unique_rules: List<UniqueRule>,
    /// Nodes of supertype expressions. A node comes after its operands.
    pub combinations: List<Combination>,
    /// `SUPERTYPE OF` clauses and `SUBTYPE_CONSTRAINT`s.
    pub subtype_constraints: List<SubtypeConstraint>,
    /// The exceptions to the rule that any schema may qualify a name of the root.
    pub qualified_names: List<QualifiedName>,
    /// The constants. `None` in generated code of version 1, which does not list them.
    pub constants: Option<List<Constant>>,
}

/// An entity or a defined type.
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "snapshot", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct NamedType {
    /// Its name in the root schema, which is its name in a file.
    pub name: Text,
    /// The schema that declares it.
    pub schema: SchemaId,
    /// What it is.
    pub kind: TypeKind,
    /// Whether it is an entity that the root schema neither declares nor takes with `USE`. Its
    /// instances may exist only as the attributes of others (ISO 10303-11, clause 11).
    pub is_only_referenced: bool,
    /// Whether another schema has a type of the same name. Findings then name its rules with its
    /// schema.
    pub has_namesake: bool,
}

/// What a named type is.
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "snapshot", derive(serde::Serialize, serde::Deserialize))]
pub enum TypeKind {
    /// An entity.
    Entity {
        /// Direct supertypes, in the order of `SUBTYPE OF`.
        supertypes: List<TypeId>,
        /// Whether it or a subtype constraint says `ABSTRACT`.
        is_abstract: bool,
    },
    /// A defined type that is built on another type.
    Defined(DomainId),
    /// An enumeration, with the items that its base and its extensions give it.
    Enumeration(List<ItemId>),
    /// A select, with the members that its base and its extensions give it. No select contains
    /// itself, directly or through other selects.
    Select(List<TypeId>),
}

impl NamedType {
    const fn new(name: &'static str, kind: TypeKind) -> Self {
        Self {
            name: Borrowed(name),
            schema: SchemaId(0),
            kind,
            is_only_referenced: false,
            has_namesake: false,
        }
    }

    #[doc(hidden)]
    pub fn owned(name: Text, schema: SchemaId, kind: TypeKind) -> Self {
        Self { name, schema, kind, is_only_referenced: false, has_namesake: false }
    }

    /// An entity that can be instantiated.
    pub const fn entity(name: &'static str, supertypes: &'static [TypeId]) -> Self {
        Self::new(name, TypeKind::Entity { supertypes: Borrowed(supertypes), is_abstract: false })
    }

    /// An abstract entity.
    pub const fn abstract_entity(name: &'static str, supertypes: &'static [TypeId]) -> Self {
        Self::new(name, TypeKind::Entity { supertypes: Borrowed(supertypes), is_abstract: true })
    }

    /// A defined type.
    pub const fn defined(name: &'static str, underlying: u32) -> Self {
        Self::new(name, TypeKind::Defined(DomainId(underlying)))
    }

    /// An enumeration.
    pub const fn enumeration(name: &'static str, items: &'static [ItemId]) -> Self {
        Self::new(name, TypeKind::Enumeration(Borrowed(items)))
    }

    /// A select.
    pub const fn select(name: &'static str, members: &'static [TypeId]) -> Self {
        Self::new(name, TypeKind::Select(Borrowed(members)))
    }

    /// This type, declared in another schema than the root.
    pub const fn in_schema(mut self, schema: u32) -> Self {
        self.schema = SchemaId(schema);
        self
    }

    /// This entity, as one that the root schema takes with `REFERENCE`, or implicitly.
    pub const fn only_referenced(mut self) -> Self {
        self.is_only_referenced = true;
        self
    }

    /// This type, as one whose name another schema uses too.
    pub const fn with_namesake(mut self) -> Self {
        self.has_namesake = true;
        self
    }

    /// Whether this is an entity.
    #[inline]
    pub fn is_entity(&self) -> bool {
        matches!(self.kind, TypeKind::Entity { .. })
    }

    /// Whether this is an abstract entity.
    pub fn is_abstract(&self) -> bool {
        matches!(self.kind, TypeKind::Entity { is_abstract: true, .. })
    }

    /// The direct supertypes of an entity; none for any other type.
    pub fn supertypes(&self) -> &[TypeId] {
        match &self.kind {
            TypeKind::Entity { supertypes, .. } => supertypes,
            _ => &[],
        }
    }
}

/// A further name of a type.
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "snapshot", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Alias {
    /// The other name, from an `AS` in a `USE` or a `REFERENCE`.
    pub name: Text,
    /// The type that it means.
    pub target: TypeId,
}

impl Alias {
    #[doc(hidden)]
    pub fn owned(name: Text, target: TypeId) -> Self {
        Self { name, target }
    }

    /// A further name of `target`.
    pub const fn new(name: &'static str, target: TypeId) -> Self {
        Self { name: Borrowed(name), target }
    }
}

/// An attribute, or a redeclaration of one.
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "snapshot", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Attribute {
    /// The entity that declares it.
    pub owner: TypeId,
    /// Its name; for a `RENAMED` redeclaration, the new one.
    pub name: Text,
    /// The declared type of its values.
    pub domain: DomainId,
    /// Where its value comes from.
    pub kind: AttributeKind,
    /// For a redeclaration, the original attribute, which is not itself a redeclaration.
    pub redeclares: Option<AttributeId>,
}

/// Where an attribute's value comes from.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "snapshot", derive(serde::Serialize, serde::Deserialize))]
pub enum AttributeKind {
    /// The file, which must give it.
    Required,
    /// The file, which may give `$`.
    Optional,
    /// A formula.
    Derived(FormulaId),
    /// The instances of `entity` that refer to this one. The attribute's domain is `entity`, or a
    /// set or bag of it.
    Inverse {
        /// The entity that refers.
        entity: TypeId,
        /// The original attribute through which it refers.
        through: AttributeId,
    },
}

impl Attribute {
    const fn new(owner: TypeId, name: &'static str, domain: u32, kind: AttributeKind) -> Self {
        Self { owner, name: Borrowed(name), domain: DomainId(domain), kind, redeclares: None }
    }

    #[doc(hidden)]
    pub fn owned(owner: TypeId, name: Text, domain: DomainId, kind: AttributeKind) -> Self {
        Self { owner, name, domain, kind, redeclares: None }
    }

    /// An explicit attribute.
    pub const fn required(owner: TypeId, name: &'static str, domain: u32) -> Self {
        Self::new(owner, name, domain, AttributeKind::Required)
    }

    /// An `OPTIONAL` explicit attribute.
    pub const fn optional(owner: TypeId, name: &'static str, domain: u32) -> Self {
        Self::new(owner, name, domain, AttributeKind::Optional)
    }

    /// A derived attribute.
    pub const fn derived(owner: TypeId, name: &'static str, domain: u32, formula: u32) -> Self {
        Self::new(owner, name, domain, AttributeKind::Derived(FormulaId(formula)))
    }

    /// An inverse attribute.
    pub const fn inverse(
        owner: TypeId,
        name: &'static str,
        domain: u32,
        entity: TypeId,
        through: AttributeId,
    ) -> Self {
        Self::new(owner, name, domain, AttributeKind::Inverse { entity, through })
    }

    /// This attribute, as a redeclaration of `original`.
    pub const fn redeclaring(mut self, original: AttributeId) -> Self {
        self.redeclares = Some(original);
        self
    }

    /// Whether its value is written in the file.
    #[inline]
    pub fn is_explicit(&self) -> bool {
        matches!(self.kind, AttributeKind::Required | AttributeKind::Optional)
    }

    /// Whether it has a place of its own in a record.
    pub fn is_slot(&self) -> bool {
        self.is_explicit() && self.redeclares.is_none()
    }
}

/// One `WHERE` clause.
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "snapshot", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Rule {
    /// What declares it.
    pub owner: RuleOwner,
    /// Its label, or its position from 1 where it has none.
    pub label: Text,
    /// Its expression in EXPRESS, on one line.
    pub text: Text,
    /// The schema of a global rule, only where another schema has a global rule of the same name.
    pub qualifier: Option<Text>,
}

/// What declares a `WHERE` clause.
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "snapshot", derive(serde::Serialize, serde::Deserialize))]
pub enum RuleOwner {
    /// An entity or a defined type.
    Type(TypeId),
    /// The global rule of this name.
    Global(Text),
}

impl Rule {
    #[doc(hidden)]
    pub fn owned(owner: RuleOwner, label: Text, text: Text) -> Self {
        Self { owner, label, text, qualifier: None }
    }

    /// A rule of an entity or a defined type.
    pub const fn local(owner: TypeId, label: &'static str, text: &'static str) -> Self {
        Self {
            owner: RuleOwner::Type(owner),
            label: Borrowed(label),
            text: Borrowed(text),
            qualifier: None,
        }
    }

    /// A clause of a global rule.
    pub const fn global(name: &'static str, label: &'static str, text: &'static str) -> Self {
        let owner = RuleOwner::Global(Borrowed(name));
        Self { owner, label: Borrowed(label), text: Borrowed(text), qualifier: None }
    }

    /// This clause of a global rule, as one that findings name with its `schema`.
    pub const fn qualified(mut self, schema: &'static str) -> Self {
        // A constant cannot drop the `None` that it replaces.
        std::mem::forget(self.qualifier.replace(Borrowed(schema)));
        self
    }
}

/// One `UNIQUE` clause.
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "snapshot", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct UniqueRule {
    /// The entity that declares it.
    pub owner: TypeId,
    /// Its label, or its position from 1 where it has none.
    pub label: Text,
    /// The original attributes that are unique together. None if the clause has an error.
    pub attributes: List<AttributeId>,
}

impl UniqueRule {
    #[doc(hidden)]
    pub fn owned(owner: TypeId, label: Text, attributes: List<AttributeId>) -> Self {
        Self { owner, label, attributes }
    }

    /// A `UNIQUE` clause of `owner`.
    pub const fn new(
        owner: TypeId,
        label: &'static str,
        attributes: &'static [AttributeId],
    ) -> Self {
        Self { owner, label: Borrowed(label), attributes: Borrowed(attributes) }
    }
}

/// A node of a supertype expression.
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "snapshot", derive(serde::Serialize, serde::Deserialize))]
pub enum Combination {
    /// A subtype.
    Entity(TypeId),
    /// `ONEOF`. With no operands it stands for a subtype that the root schema does not interface.
    OneOf(List<CombinationId>),
    /// `AND`.
    And(List<CombinationId>),
    /// `ANDOR`.
    AndOr(List<CombinationId>),
}

/// A limit on the subtypes that one instance of a supertype may combine.
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "snapshot", derive(serde::Serialize, serde::Deserialize))]
pub enum SubtypeConstraint {
    /// Those that the expression names may combine only as it says.
    Expression(TypeId, CombinationId),
    /// `TOTAL_OVER`: every instance is of at least one of these.
    TotalOver(TypeId, List<TypeId>),
}

macro_rules! index_by {
    ($($id:ty => $table:ident: $row:ty,)*) => {$(
        impl Index<$id> for Tables {
            type Output = $row;

            #[inline]
            fn index(&self, id: $id) -> &$row {
                &self.$table[id.index()]
            }
        }
    )*};
}

index_by! {
    SchemaId => schemas: Text,
    TypeId => types: NamedType,
    AttributeId => attributes: Attribute,
    DomainId => domains: Domain,
    ItemId => items: Text,
    RuleId => rules: Rule,
    UniqueRuleId => unique_rules: UniqueRule,
    CombinationId => combinations: Combination,
}

macro_rules! static_tables {
    ($($table:ident: $row:ty,)*) => {
        /// What generated code builds its tables with, so that it still compiles when there are more.
        #[doc(hidden)]
        impl Tables {
            pub const fn of(schemas: &'static [Text]) -> Self {
                Self { schemas: Borrowed(schemas), constants: None, $($table: Borrowed(&[]),)* }
            }

            pub const fn constants(mut self, rows: &'static [Constant]) -> Self {
                std::mem::forget(self.constants.replace(Borrowed(rows)));
                self
            }

            $(pub const fn $table(mut self, rows: &'static [$row]) -> Self {
                // A constant cannot drop the empty table that it replaces.
                std::mem::forget(std::mem::replace(&mut self.$table, Borrowed(rows)));
                self
            })*
        }
    };
}

static_tables! {
    types: NamedType,
    aliases: Alias,
    attributes: Attribute,
    domains: Domain,
    items: Text,
    rules: Rule,
    unique_rules: UniqueRule,
    combinations: Combination,
    subtype_constraints: SubtypeConstraint,
    qualified_names: QualifiedName,
}

impl Tables {
    /// The name of the root schema.
    pub fn name(&self) -> &str {
        self.schemas.first().map_or("", |name| name)
    }

    /// The id of every row of [`Self::types`].
    pub fn type_ids(&self) -> impl Iterator<Item = TypeId> + use<> {
        (0..self.types.len()).map(TypeId::at)
    }

    /// The attribute that `id` redeclares, or else `id`.
    #[inline]
    pub fn original(&self, id: AttributeId) -> AttributeId {
        self[id].redeclares.unwrap_or(id)
    }

    /// The named type that `domain` is, or that is at the bottom of its aggregates.
    pub fn named_in(&self, mut domain: DomainId) -> Option<TypeId> {
        loop {
            match self[domain] {
                Domain::Aggregate(aggregate) => domain = aggregate.element,
                Domain::Named(named) => return Some(named),
                _ => return None,
            }
        }
    }

    /// A domain as EXPRESS writes it, with `…` for a computed bound.
    pub fn describe(&self, id: DomainId) -> String {
        let bound = |bound| match bound {
            Bound::Unbounded => "?".to_owned(),
            Bound::Fixed(number) => number.to_string(),
            Bound::Computed(_) => "…".to_owned(),
        };
        let sized = |name: &str, width| match width {
            Width::Unlimited => name.to_owned(),
            Width::AtMost(most) => format!("{name}({})", bound(most)),
            Width::Exactly(exact) => format!("{name}({}) FIXED", bound(exact)),
        };
        match self[id] {
            Domain::Integer => "INTEGER".to_owned(),
            Domain::Real => "REAL".to_owned(),
            Domain::Number => "NUMBER".to_owned(),
            Domain::Boolean => "BOOLEAN".to_owned(),
            Domain::Logical => "LOGICAL".to_owned(),
            Domain::String(width) => sized("STRING", width),
            Domain::Binary(width) => sized("BINARY", width),
            Domain::Named(named) => self[named].name.to_string(),
            Domain::AnyEntity => "GENERIC_ENTITY".to_owned(),
            Domain::Any => "GENERIC".to_owned(),
            Domain::Aggregate(aggregate) => {
                let mut text = aggregate.kind.to_string();
                if (aggregate.lower, aggregate.upper) != (Bound::Fixed(0), Bound::Unbounded) {
                    let _ =
                        write!(text, " [{}:{}]", bound(aggregate.lower), bound(aggregate.upper));
                }
                text += " OF ";
                text += if aggregate.optional { "OPTIONAL " } else { "" };
                text += if aggregate.unique { "UNIQUE " } else { "" };
                text + &self.describe(aggregate.element)
            }
        }
    }
}
