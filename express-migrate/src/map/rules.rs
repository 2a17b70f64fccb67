//! A map with its names resolved: what a rewrite follows.

use step_runtime::schema::{AttributeId, FormulaId, TypeId};

use super::syntax::TextRange;

/// One `MAP` block. Attributes are original ones.
pub(crate) struct Rule {
    /// The position of its map among those of the step.
    pub map: usize,
    /// The old entity. The rule holds for its subtypes too.
    pub from: TypeId,
    pub outcome: Option<Outcome>,
    pub guard: Option<Formula>,
    pub assignments: Vec<Assignment>,
    pub drops: Vec<Drop>,
    pub losses: Vec<Lose>,
}

/// What a rule makes of an instance of its entity, or of a subtype that the new schema lacks.
pub(crate) enum Outcome {
    /// An instance of this new entity.
    Entity(TypeId),
    Value(Replacement),
    /// The instance is removed. The map may give a reason.
    Dropped(Option<String>),
}

/// What takes the place of each reference to an instance.
pub(crate) struct Replacement {
    /// The first that fits the place is taken.
    pub choices: Vec<Term>,
    /// The old attributes that the choices are made of.
    pub reads: Vec<AttributeId>,
}

/// A `LOSE` statement: it reports a loss of meaning, even though every value was carried over.
pub(crate) struct Lose {
    pub what: String,
    pub guard: Option<Formula>,
}

/// A place in a map, for messages.
#[derive(Clone, Copy)]
pub(crate) struct Origin {
    /// The position of the map among those of its step.
    pub map: usize,
    pub piece: TextRange,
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
    /// An attribute of the old instance.
    Attribute(AttributeId),
    /// An enumeration item, in upper case.
    Item(String),
    Typed(TypeId, Box<Term>),
    List(Vec<Term>),
    New(TypeId, Vec<(AttributeId, Term)>),
}
