//! Entities and subtype constraints.

use super::*;

/// `ENTITY name …; … END_ENTITY;` \[206\]
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Entity {
    /// The name after `ENTITY`, which a file's records have in upper case.
    pub name: Ident,
    /// `ABSTRACT`, with or without `SUPERTYPE`.
    pub abstractness: Abstractness,
    /// The expression in `SUPERTYPE OF (…)`.
    pub supertype_of: Option<SupertypeExpr>,
    /// The supertypes, from `SUBTYPE OF (…)`.
    pub subtype_of: Vec<Ident>,
    /// The explicit attributes. `a, b : t;` is one item.
    pub explicit: Vec<ExplicitAttrs>,
    /// The `DERIVE` clause.
    pub derived: Vec<DerivedAttr>,
    /// The `INVERSE` clause.
    pub inverse: Vec<InverseAttr>,
    /// The `UNIQUE` clause.
    pub unique_rules: Vec<UniqueRule>,
    /// The `WHERE` clause.
    pub where_rules: Vec<DomainRule>,
}

impl Entity {
    /// Whether it is declared `ABSTRACT` in either way.
    pub fn is_abstract(&self) -> bool {
        self.abstractness != Abstractness::Concrete
    }
}

/// Whether and how an [`Entity`] is declared abstract.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Abstractness {
    /// Not abstract.
    Concrete,
    /// `ABSTRACT` \[164\], which may have attributes of generalised types.
    Entity,
    /// `ABSTRACT SUPERTYPE` \[166\]
    Supertype,
}

/// `name`, or `SELF\entity.name` \[280\].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct AttrRef {
    /// The entity in `SELF\entity.name`.
    pub entity: Option<Ident>,
    /// The attribute's name, without any `SELF\entity.` before it.
    pub name: Ident,
    /// Where it is.
    pub span: Span,
}

/// The name in an attribute's declaration \[177\].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct AttrName {
    /// The supertype in `SELF\supertype.name`, if this is a redeclaration.
    pub redeclares: Option<Ident>,
    /// The attribute's name; in a redeclaration, its name in the supertype.
    pub name: Ident,
    /// The name after `RENAMED`: only ever set on a redeclaration.
    pub renamed: Option<Ident>,
    /// Where it is.
    pub span: Span,
}

impl AttrName {
    /// The name that the attribute has in this entity.
    pub fn effective(&self) -> &Ident {
        self.renamed.as_ref().unwrap_or(&self.name)
    }
}

/// `a, b : OPTIONAL type;` \[215\]
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ExplicitAttrs {
    /// One or more names.
    pub names: Vec<AttrName>,
    /// `OPTIONAL`
    pub optional: bool,
    /// The type of each.
    pub ty: Type,
    /// Where it is, with its `;`.
    pub span: Span,
}

/// `name : type := value;` \[200\]
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct DerivedAttr {
    /// The attribute that is computed. It may be an inherited one, which a file then writes as `*`.
    pub name: AttrName,
    /// The type of the result.
    pub ty: Type,
    /// The formula after `:=`.
    pub value: Expr,
    /// Where it is, with its `;`.
    pub span: Span,
}

/// `name : SET [bounds] OF entity FOR owner.attribute;` \[248\]
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct InverseAttr {
    /// The name under which rules see the instances that refer to this one.
    pub name: AttrName,
    /// [`AggregateKind::Set`] or [`AggregateKind::Bag`]; `None` for exactly one.
    pub aggregate: Option<AggregateKind>,
    /// The aggregate's bounds, if written.
    pub bounds: Option<Box<Bounds>>,
    /// The entity that refers to this one.
    pub entity: Ident,
    /// The entity in `FOR owner.attribute`.
    pub for_entity: Option<Ident>,
    /// The attribute through which it refers.
    pub for_attribute: Ident,
    /// Where it is, with its `;`.
    pub span: Span,
}

/// `label : a, b;` in a `UNIQUE` clause \[334\].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct UniqueRule {
    /// The label, if it has one.
    pub label: Option<Ident>,
    /// The attributes that are jointly unique.
    pub attributes: Vec<AttrRef>,
    /// Where it is, with its `;`.
    pub span: Span,
}

/// Which subtypes may be combined \[320\].
pub type SupertypeExpr = Node<SupertypeKind>;

/// The kinds of [`SupertypeExpr`]. A chain of one operator is one node, of two or more operands.
#[derive(Clone, Debug, PartialEq)]
pub enum SupertypeKind {
    /// A subtype.
    Entity(Ident),
    /// `ONEOF (a, b)`
    OneOf(Vec<SupertypeExpr>),
    /// `a AND b`
    And(Vec<SupertypeExpr>),
    /// `a ANDOR b`
    AndOr(Vec<SupertypeExpr>),
}

/// `SUBTYPE_CONSTRAINT name FOR entity; … END_SUBTYPE_CONSTRAINT;` \[315\]
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SubtypeConstraint {
    /// The name after `SUBTYPE_CONSTRAINT`. Nothing can refer to it.
    pub name: Ident,
    /// The supertype that it constrains.
    pub entity: Ident,
    /// `ABSTRACT SUPERTYPE;`
    pub is_abstract: bool,
    /// The subtypes in `TOTAL_OVER (…);`, or none.
    pub total_over: Vec<Ident>,
    /// Which subtypes one instance may combine, such as `ONEOF (a, b)`.
    pub expr: Option<SupertypeExpr>,
}
