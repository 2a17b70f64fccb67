//! A declaration, with all that it inherits.

use serde::Serialize;

use crate::Structure;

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
    /// A `SUBTYPE_CONSTRAINT`.
    SubtypeConstraint,
}

/// An entity, type, rule or function. The lists that do not apply to its kind are empty.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Declaration {
    /// The kind of declaration.
    pub kind: Kind,
    /// The name, as the schema spells it.
    pub name: String,
    /// The schema that declares it.
    pub schema: String,
    /// The file that declares it.
    pub file: String,
    /// Its line there, from 1.
    pub line: usize,
    /// The schema's comment on it.
    pub remark: Option<String>,
    /// Every supertype, with the most general last.
    pub supertypes: Vec<String>,
    /// The supertypes that it names itself, in its order.
    pub subtype_of: Vec<String>,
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
    /// The first of those, as a tree.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub structure: Option<Structure>,
    /// The items of an enumeration.
    pub items: Vec<String>,
    /// The types that a select admits, with those of the selects within it.
    pub members: Vec<String>,
    /// Its own and its inherited rules.
    pub rules: Vec<Rule>,
    /// The functions that it calls itself.
    pub calls: Vec<String>,
    /// The text of a function, a procedure, a constant, or a global rule that has statements. From
    /// [`Declarations::all`](crate::Declarations::all), the text of any declaration.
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
    /// The same type, as a tree.
    pub structure: Structure,
    /// Whether a file may give `$`.
    #[serde(rename = "optional")]
    pub is_optional: bool,
    /// The entity that declares it, or that last narrows it.
    pub from: String,
    /// The schema's comment on it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub remark: Option<String>,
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
