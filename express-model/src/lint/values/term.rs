//! Gives one id to all expressions that surely have the same value, such as `n` and `SELF.n`.

use express_parser::ast::BinaryOp;
use foldhash::HashMapExt;
use step_schema::{AttributeId, TypeId};

use super::set::Constant;
use crate::lower::BuiltInName;
use crate::name::Map;
use crate::scope::DeclId;

/// A position in [`Terms`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct TermId(u32);

/// How a value is computed.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(super) enum Term {
    /// One that is like no other.
    Unique,
    Indeterminate,
    This,
    Constant(Constant),
    Population(TypeId),
    /// An original attribute.
    Attribute(TermId, AttributeId),
    Group(TermId, TypeId),
    Index(TermId, TermId),
    Size(TermId),
    /// A number plus a constant that is not zero.
    Offset(TermId, i64),
    /// The variable of a query over an aggregate, within this many other queries.
    Member(TermId, usize),
    /// A query, by its source and its condition.
    Query(TermId, TermId),
    Operation(BinaryOp, TermId, TermId),
    Not(TermId),
    /// A test for a type, and one by a name that is built in or is not known.
    Is(TermId, TypeId),
    IsNamed(TermId, TermId),
    /// The sign of the first value minus the second, which comparisons of the two share.
    Order(TermId, TermId),
    /// A function, and a function with one more of its arguments. An initialiser is one too.
    Function(DeclId),
    BuiltIn(BuiltInName),
    Initialiser,
    Given(TermId, TermId),
}

pub(super) struct Terms {
    all: Vec<Term>,
    ids: Map<Term, TermId>,
}

impl Terms {
    pub fn new() -> Self {
        const USUAL: usize = 200;
        Self { all: Vec::with_capacity(USUAL), ids: Map::with_capacity(USUAL) }
    }

    pub fn id(&mut self, term: Term) -> TermId {
        *self.ids.entry(term).or_insert_with_key(|term| {
            self.all.push(term.clone());
            TermId(self.all.len() as u32 - 1)
        })
    }

    pub fn unique(&mut self) -> TermId {
        self.all.push(Term::Unique);
        TermId(self.all.len() as u32 - 1)
    }

    pub fn get(&self, id: TermId) -> &Term {
        &self.all[id.0 as usize]
    }

    /// `function`, with all of `arguments`.
    pub fn call(&mut self, function: Term, arguments: impl Iterator<Item = TermId>) -> TermId {
        let function = self.id(function);
        arguments.fold(function, |so_far, argument| self.id(Term::Given(so_far, argument)))
    }

    /// The operand that must exist for `id` to exist.
    pub fn base(&self, id: TermId) -> Option<TermId> {
        match *self.get(id) {
            Term::Attribute(base, _)
            | Term::Group(base, _)
            | Term::Index(base, _)
            | Term::Size(base)
            | Term::Offset(base, _)
            | Term::Query(base, _) => Some(base),
            _ => None,
        }
    }

    /// `id` as another term plus a constant.
    pub fn split(&self, id: TermId) -> (TermId, i64) {
        match *self.get(id) {
            Term::Offset(base, offset) => (base, offset),
            _ => (id, 0),
        }
    }

    pub fn offset(&mut self, id: TermId, more: i64) -> TermId {
        let (base, offset) = self.split(id);
        match offset.checked_add(more) {
            Some(0) => base,
            Some(offset) => self.id(Term::Offset(base, offset)),
            None => self.unique(),
        }
    }
}
