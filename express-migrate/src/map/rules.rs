//! A map with its names resolved: what a rewrite follows.

use step_runtime::schema::{AttributeId, FormulaId, TypeId};

use super::syntax::Piece;

/// One `MAP` block. Attributes are original ones.
pub(crate) struct Rule {
    /// The position of its map among those of the step.
    pub map: usize,
    /// The old entity. The rule holds for its subtypes too.
    pub from: TypeId,
    /// The new entity that its instances become.
    pub to: Option<TypeId>,
    pub guard: Option<Formula>,
    pub assignments: Vec<Assignment>,
    pub drops: Vec<Drop>,
    /// What takes the place of each reference to the instance: the first that fits there.
    pub replacements: Vec<Term>,
    /// The old attributes that the replacements read.
    pub replaced: Vec<AttributeId>,
}

impl Rule {
    /// Whether it says what an instance becomes, and not only what its values are.
    pub fn decides_fate(&self) -> bool {
        self.to.is_some() || !self.replacements.is_empty()
    }
}

/// Where something is written.
#[derive(Clone, Copy)]
pub(crate) struct Origin {
    /// The position of the map among those of its step.
    pub map: usize,
    pub piece: Piece,
}

#[derive(Clone, Copy)]
pub(crate) struct Formula {
    pub id: FormulaId,
    pub origin: Origin,
}

pub(crate) struct Assignment {
    /// Of the new schema.
    pub attribute: AttributeId,
    pub is_addition: bool,
    pub value: Term,
    pub guard: Option<Formula>,
    /// The old attributes that the value is made of. They are not lost if it is assigned.
    pub reads: Vec<AttributeId>,
    /// Whether the value is the same for every instance.
    pub is_default: bool,
    pub origin: Origin,
}

pub(crate) struct Drop {
    /// Of the old schema.
    pub attributes: Vec<AttributeId>,
    pub guard: Option<Formula>,
    pub reason: Option<String>,
}

/// A value in the new schema. Types, entities and the attributes of `New` are the new schema's.
pub(crate) enum Term {
    Formula(Formula),
    /// Of the old instance.
    Attribute(AttributeId),
    /// An enumeration item, in upper case.
    Item(String),
    Typed(TypeId, Box<Term>),
    List(Vec<Term>),
    New(TypeId, Vec<(AttributeId, Term)>),
}
