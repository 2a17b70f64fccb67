//! The results that a thread remembers, so that it need not compute them again.
//!
//! Remembering must never change a verdict. So a key holds all that a function could tell its
//! arguments apart by, and entity values that constructors build are treated by their identity.

mod inputs;
mod table;

pub(super) use table::Table;

use super::{Context, NotEvaluated, Value, Witnesses, meter};
use crate::schema::{AttributeId, CacheId, FormulaId, FunctionId, TypeId};
use crate::store::{Index, ShapeId};
use inputs::{INDETERMINATE, NO_ARGUMENT, Words};
use table::{Entry, Kept};

/// A function with its arguments, by which a result is remembered.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[doc(hidden)]
pub struct CallKey(pub(super) FunctionId, pub(super) Words);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Key {
    Call(CallKey),
    /// A piece of code with its inputs, and whether witnesses are wanted.
    Piece(CacheId, Words, bool),
    Formula(FormulaId, Index),
    Users(Index, TypeId, AttributeId),
    Inverse(Index, AttributeId),
    /// A stored aggregate with the bounds that its instance gives it.
    Bounded(Index, AttributeId),
    /// What follows an instance in the search that a function is.
    Next(FunctionId, Index),
    /// All that the search in a function gathers from an instance onwards.
    Total(FunctionId, Index),
    /// A copy with a hash index of the aggregate at this address and of this length.
    Indexed(usize, usize),
    /// A hash that all instances share which are equal in value.
    ValueHash(Index),
    /// The result of `TYPEOF` for every instance of a shape.
    Types(ShapeId),
}

impl Key {
    /// The column and the instance, for a result that belongs to one instance.
    #[inline(always)]
    fn place(&self) -> Option<(usize, Index)> {
        const UNUSED: [u64; 2] = [NO_ARGUMENT, INDETERMINATE];
        let (kind, id, index) = match *self {
            Self::Formula(formula, index) => (0, formula.index(), index),
            Self::Call(CallKey(function, [first, second, third]))
                if UNUSED.contains(&second) && UNUSED.contains(&third) =>
            {
                (1, function.index(), Index(first.try_into().ok()?))
            }
            Self::Next(function, index) => (2, function.index(), index),
            Self::Total(function, index) => (3, function.index(), index),
            _ => return None,
        };
        Some((4 * id + kind, index))
    }

    /// Whether the result may have been computed from the values of `instance`.
    #[inline(always)]
    fn mentions(&self, instance: Index) -> bool {
        match *self {
            Self::Call(CallKey(_, inputs)) => inputs.contains(&instance.0.into()),
            Self::Formula(_, index) => index == instance,
            Self::Types(_) => false,
            _ => true,
        }
    }
}

/// Cheaper results are computed again, which takes less time and no memory.
const STEPS_WORTH_REMEMBERING: u64 = 8;

/// Only a circle makes calls nest without end, so shallow ones need not be watched for it.
const DEPTH_TO_WATCH: u32 = 32;

/// The bytes of results that are kept from one instance to the next.
const CAPACITY: usize = 16 << 20;

impl<'m> Context<'m> {
    /// The result of `body`, which runs as one call unless the result is remembered under `key`.
    #[inline(always)]
    pub(super) fn remember(&self, key: Key, body: &mut dyn FnMut() -> Value<'m>) -> Value<'m> {
        self.recall(&key).unwrap_or_else(|| self.compute(&key, body))
    }

    /// The result of `body`, a piece of a rule or a function that depends on nothing but `inputs`.
    ///
    /// For a few simple inputs, such as instances, every result is remembered. For any others only
    /// the latest is, which serves a loop whose rounds all have the same inputs.
    #[inline]
    pub fn kept(
        &self,
        cache: CacheId,
        inputs: &[&Value<'m>],
        mut body: impl FnMut() -> Value<'m>,
    ) -> Value<'m> {
        self.keep_piece(cache, inputs, &mut body)
    }

    fn keep_piece(
        &self,
        cache: CacheId,
        inputs: &[&Value<'m>],
        body: &mut dyn FnMut() -> Value<'m>,
    ) -> Value<'m> {
        let words =
            self.words_of(inputs.iter().copied()).or_else(|| self.latest_words(cache, inputs));
        let Some(words) = words else { return body() };
        let (key, witnesses) =
            (Key::Piece(cache, words, Witnesses::are_wanted()), Witnesses::count());
        let value = self.remember(key, body);
        // The next finding needs these witnesses too, and they are recorded only as the code runs.
        if Witnesses::count() != witnesses {
            self.memo.borrow_mut().forget(&key);
        }
        value
    }

    fn compute(&self, key: &Key, body: &mut dyn FnMut() -> Value<'m>) -> Value<'m> {
        if meter::halted().is_some() {
            return Value::INDETERMINATE;
        }
        let is_watched = meter::depth() >= DEPTH_TO_WATCH;
        if is_watched {
            self.memo.borrow_mut().set(key, Entry::OPEN);
        }
        let (steps_before, had_looked) = (meter::steps_left(), self.reads.looked_beyond.take());
        let (value, saw_unknown) = meter::note_unknowns(|| meter::nested(body));
        let looked_beyond = self.reads.looked_beyond.get();
        self.reads.looked_beyond.set(had_looked || looked_beyond);
        let is_dear = is_watched || steps_before - meter::steps_left() >= STEPS_WORTH_REMEMBERING;
        match meter::halted() {
            // Asking again is as quick as recalling it, and tells the caller why it has no value.
            None if saw_unknown && self.met_left_out_code.get() && !is_watched => {}
            None if self.is_to_keep(key, &value, is_dear) => {
                let result = Kept { value: value.clone(), saw_unknown, looked_beyond };
                self.memo.borrow_mut().keep(key, result);
            }
            // It stays open: whatever needs it later would not end either.
            Some(NotEvaluated::Cycle) => {}
            _ if is_watched => self.memo.borrow_mut().set(key, Entry::ABSENT),
            _ => {}
        }
        value
    }

    /// The result that is remembered under `key`. If it is being computed, the rule is halted.
    #[inline(always)]
    pub(super) fn recall(&self, key: &Key) -> Option<Value<'m>> {
        let memo = self.memo.borrow();
        let entry = memo.get(key);
        if entry == Entry::OPEN {
            meter::halt(NotEvaluated::Cycle);
        }
        let kept = memo.result(entry)?;
        if kept.saw_unknown {
            meter::see_unknown();
        }
        // Which values of the rule's own instance went into the result is no longer known.
        if kept.looked_beyond || self.reads.subject().is_some_and(|it| key.mentions(it)) {
            self.reads.look_beyond();
        }
        Some(kept.value.clone())
    }

    #[inline]
    pub(super) fn keep(&self, key: &Key, value: Value<'m>, saw_unknown: bool) {
        self.memo.borrow_mut().keep(key, Kept { value, saw_unknown, looked_beyond: true });
    }

    #[inline]
    fn is_to_keep(&self, key: &Key, value: &Value<'m>, is_dear: bool) -> bool {
        // Each call of a function builds new instances, but a constant or a derived attribute is
        // the same instance whenever it is read (ISO 10303-11, 12.8).
        match *key {
            Key::Call(CallKey(_, [NO_ARGUMENT, ..])) => true,
            Key::Formula(..) if value.holds_constructed() => true,
            _ if self.is_plain || value.holds_constructed() => false,
            // These mostly share what they own with other results, so each takes four bytes.
            Key::Call(_) | Key::Formula(..)
                if key.place().is_some() && value.is_cheap_to_keep() =>
            {
                true
            }
            Key::Call(_) | Key::Piece(..) | Key::Formula(..) => is_dear,
            _ => true,
        }
    }

    /// Bounds the memory of remembered results. To be called between rules.
    pub(crate) fn trim(&self) {
        if self.memo.borrow().bytes() > CAPACITY {
            self.memo.borrow_mut().clear();
        }
    }
}
