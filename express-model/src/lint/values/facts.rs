//! What the tests on the way to a place have shown.

use std::rc::Rc;

use super::set::Values;
use super::term::TermId;
use crate::model::Model;

/// Past this many, the oldest terms are forgotten. That only makes the analysis find less.
const MOST_FACTS: usize = 48;

/// The values that some terms are limited to.
#[derive(Debug, Clone, Default)]
pub(super) struct Facts {
    /// In order of their terms.
    known: Vec<(TermId, Rc<Values>)>,
    /// Whether only a `?` that no test asked for can lead here.
    pub needs_indeterminate: bool,
}

impl Facts {
    pub fn get(&self, term: TermId) -> Option<&Rc<Values>> {
        let found = self.known.binary_search_by_key(&term, |fact| fact.0);
        found.ok().map(|at| &self.known[at].1)
    }

    pub fn set(&mut self, term: TermId, values: Rc<Values>) {
        match self.known.binary_search_by_key(&term, |fact| fact.0) {
            Ok(at) => self.known[at].1 = values,
            Err(at) => self.known.insert(at, (term, values)),
        }
        if self.known.len() > MOST_FACTS {
            self.known.remove(0);
        }
    }

    pub fn forget_all(&mut self) {
        self.known.clear();
    }

    /// What holds where both do; `None` if they contradict each other.
    pub fn meet(&self, other: &Self, model: &Model<'_>) -> Option<Self> {
        let mut both = self.clone();
        both.needs_indeterminate |= other.needs_indeterminate;
        for (term, theirs) in &other.known {
            match self.get(*term) {
                Some(mine) if Rc::ptr_eq(mine, theirs) => {}
                Some(mine) => both.set(*term, Rc::new(mine.meet(theirs, model)?)),
                None => both.set(*term, theirs.clone()),
            }
        }
        Some(both)
    }

    /// What holds where either does.
    pub fn join(mut self, other: &Self) -> Self {
        self.needs_indeterminate &= other.needs_indeterminate;
        self.known.retain_mut(|(term, mine)| {
            let theirs = other.get(*term);
            if let Some(theirs) = theirs.filter(|theirs| !Rc::ptr_eq(mine, theirs)) {
                *mine = Rc::new(mine.join(theirs));
            }
            theirs.is_some()
        });
        self
    }
}

/// The facts of an outcome; `None` if it cannot occur.
pub(super) type Outcome = Option<Facts>;

/// The outcome that is one or the other.
pub(super) fn either(first: Outcome, second: &Outcome) -> Outcome {
    match (first, second) {
        (Some(first), Some(second)) => Some(first.join(second)),
        (first, second) => first.or_else(|| second.clone()),
    }
}

/// The outcome that is both.
pub(super) fn both(first: &Outcome, second: &Outcome, model: &Model<'_>) -> Outcome {
    first.as_ref()?.meet(second.as_ref()?, model)
}

/// How a test can come out.
#[derive(Debug, Clone)]
pub(super) struct Outcomes {
    pub term: TermId,
    pub when_true: Outcome,
    pub when_false: Outcome,
    pub when_unknown: Outcome,
}

impl Outcomes {
    /// With TRUE and FALSE exchanged. The caller gives it a new term.
    pub fn swapped(self) -> Self {
        Self { when_true: self.when_false, when_false: self.when_true, ..self }
    }

    pub fn unless_true(&self) -> Outcome {
        either(self.when_false.clone(), &self.when_unknown)
    }

    pub fn unless_false(&self) -> Outcome {
        either(self.when_true.clone(), &self.when_unknown)
    }

    pub fn is_always_true(&self) -> bool {
        self.when_true.is_some() && self.when_false.is_none() && self.when_unknown.is_none()
    }

    pub fn is_always_false(&self) -> bool {
        self.when_false.is_some() && self.when_true.is_none() && self.when_unknown.is_none()
    }
}
