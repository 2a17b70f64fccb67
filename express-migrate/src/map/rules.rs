//! A map with its names resolved: what a rewrite follows.

use step_runtime::schema::{AttributeId, FormulaId, TypeId};

use super::syntax::{Pruning, TextRange};

/// What all the maps of a step say, apart from their renames.
#[derive(Default)]
pub(crate) struct Plan {
    /// In the order of the maps, and of the blocks in each.
    pub rules: Vec<Rule>,
    /// The new entities of `SHARE` statements.
    pub shared: Vec<TypeId>,
    /// The old entities of `PRUNE` statements.
    pub pruned: Vec<(TypeId, Pruning)>,
}

/// One `MAP` block. Attributes are original ones.
pub(crate) struct Rule {
    /// The position of its map among those of the step.
    pub map: usize,
    /// The old entity. The rule holds for its subtypes too.
    pub from: TypeId,
    pub outcome: Option<Outcome>,
    /// `WHEN LOST`. A rule with an outcome has none.
    pub lost: Option<Lost>,
    pub guard: Option<Formula>,
    pub assignments: Vec<Assignment>,
    pub additions: Vec<Computation>,
    pub drops: Vec<Drop>,
    pub reports: Vec<Report>,
}

/// What `WHEN LOST` asks about.
#[derive(Clone, Copy)]
pub(crate) enum Lost {
    /// Whether the instance becomes one of another entity.
    Entity,
    /// Whether this old attribute has a value that cannot be carried over.
    Attribute(AttributeId),
}

/// What a rule makes of an instance of its entity, or of a subtype that the new schema lacks.
pub(crate) enum Outcome {
    /// An instance of this new entity.
    Entity(TypeId),
    Value(Replacement),
    /// The instance is removed. The map may give a reason.
    Dropped(Option<String>),
    /// Likewise, but that is a loss.
    Lost(Option<String>),
}

/// What takes the place of each reference to an instance.
pub(crate) struct Replacement {
    /// The first that fits the place is taken.
    pub choices: Vec<Term>,
    /// The old attributes that the choices are made of.
    pub reads: Vec<AttributeId>,
}

/// A `LOSE` or `WARN` statement: the meaning is lost or in doubt, though every value was carried over.
pub(crate) struct Report {
    pub is_loss: bool,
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
    /// Whether the value is the same for every instance.
    pub is_default: bool,
    pub computation: Computation,
}

/// The value of an assignment or of `ADD`, with its condition.
pub(crate) struct Computation {
    pub value: Term,
    pub guard: Option<Formula>,
    /// The old attributes that the value is made of. They are not lost if it is taken.
    pub reads: Vec<AttributeId>,
    /// If so, it must wait until the other attributes are filled, to know what is left.
    pub has_for_lost: bool,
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
    /// The name of the instance's old entity.
    Entity,
    /// An aggregate with a member for each old value that has no other place: the first of these
    /// that fits.
    ForLost(Vec<Term>),
    /// The name of that value's attribute.
    LostName,
    /// That value.
    LostValue,
}
