//! Notes how much of the model a rule reads, so that instances which it cannot tell apart need only
//! one run of it.

use std::cell::Cell;

use crate::store::Index;

/// Some of the values of one record, as a bit for each position.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Positions(u64);

impl Positions {
    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn iter(self) -> impl Iterator<Item = usize> {
        let rest = std::iter::successors(Some(self.0), |bits| Some(bits & bits.wrapping_sub(1)));
        rest.take_while(|&bits| bits != 0).map(|bits| bits.trailing_zeros() as usize)
    }
}

/// What the running rule has read.
#[derive(Default)]
pub(crate) struct Reads {
    /// The instance that the rule is about.
    subject: Cell<Option<Index>>,
    of_subject: Cell<Positions>,
    /// Whether it read anything but those values and what they refer to: the users of an instance,
    /// a population, or an instance's name.
    pub(super) looked_beyond: Cell<bool>,
}

impl Reads {
    /// Runs a rule on `subject`. Also gives the values of `subject` that it read, unless the verdict
    /// may depend on more than those and what they refer to.
    #[inline]
    pub fn watch<T>(&self, subject: Index, rule: impl FnOnce() -> T) -> (T, Option<Positions>) {
        self.subject.set(Some(subject));
        self.of_subject.take();
        self.looked_beyond.take();
        let verdict = rule();
        self.subject.take();
        (verdict, (!self.looked_beyond.get()).then(|| self.of_subject.get()))
    }

    #[inline]
    pub(super) fn subject(&self) -> Option<Index> {
        self.subject.get()
    }

    #[inline(always)]
    pub(super) fn note_value(&self, holder: Index, position: u32) {
        if self.subject.get() == Some(holder) {
            match 1u64.checked_shl(position) {
                Some(bit) => self.of_subject.set(self.of_subject.get().union(Positions(bit))),
                None => self.look_beyond(),
            }
        }
    }

    #[inline]
    pub(super) fn look_beyond(&self) {
        self.looked_beyond.set(true);
    }
}
