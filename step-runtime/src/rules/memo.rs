//! The results that a thread remembers, so that it need not compute them again.
//!
//! Remembering must never change a verdict. So a key holds all that a function could tell its
//! arguments apart by, and entity values that constructors build are treated by their identity.

use std::collections::HashMap;

use foldhash::fast::RandomState;

use super::bounds::Bounds;
use super::value::Data;
use super::{Context, NotEvaluated, Value, meter};
use crate::schema::{AttributeId, FormulaId, FunctionId, TypeId};
use crate::store::Index;

/// A function with its arguments, by which a result is remembered.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[doc(hidden)]
pub struct CallKey(FunctionId, [u64; 3]);

const NO_ARGUMENT: u64 = u64::MAX;

impl CallKey {
    /// What tells this call from others, if its arguments are few and simple.
    #[inline]
    pub(super) fn of<'a, 'm: 'a>(
        function: FunctionId,
        mut arguments: impl Iterator<Item = &'a Value<'m>>,
    ) -> Option<Self> {
        let mut words = [NO_ARGUMENT; 3];
        for (word, argument) in words.iter_mut().zip(&mut arguments) {
            *word = identity(argument)?;
        }
        arguments.next().is_none().then_some(Self(function, words))
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Key {
    Call(CallKey),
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
}

#[derive(Clone)]
enum Entry<'m> {
    /// Being computed, or known never to end.
    Open,
    Done(Value<'m>),
    DoneFromUnknown(Value<'m>),
}

// The map is std's, whose `Drop` lets its values borrow from the context that owns it.
#[derive(Default)]
pub(super) struct Memo<'m> {
    entries: HashMap<Key, Entry<'m>, RandomState>,
}

/// Cheaper results are computed again, which takes less time and no memory.
const STEPS_WORTH_REMEMBERING: u64 = 8;

/// Only a circle makes calls nest without end, so shallow ones need not be watched for it.
const DEPTH_TO_WATCH: u32 = 32;

/// The results that are kept from one instance to the next.
const CAPACITY: usize = 400_000;

impl<'m> Context<'m> {
    /// The result of `body`, which runs as one call unless the result is remembered under `key`.
    pub(super) fn remember(&self, key: Key, body: &mut dyn FnMut() -> Value<'m>) -> Value<'m> {
        if let Some(value) = self.recall(key) {
            return value;
        }
        if meter::halted().is_some() {
            return Value::INDETERMINATE;
        }
        let is_watched = meter::depth() >= DEPTH_TO_WATCH;
        if is_watched {
            self.memo.borrow_mut().entries.insert(key, Entry::Open);
        }
        let steps_before = meter::steps_left();
        let (value, saw_unknown) = meter::watching(|| meter::nested(body));
        let is_dear = is_watched || steps_before - meter::steps_left() >= STEPS_WORTH_REMEMBERING;
        match meter::halted() {
            None if self.is_to_keep(key, &value, is_dear) => {
                self.keep(key, value.clone(), saw_unknown)
            }
            // It stays open: whatever needs it later would not end either.
            Some(NotEvaluated::Cycle) => {}
            _ if is_watched => drop(self.memo.borrow_mut().entries.remove(&key)),
            _ => {}
        }
        value
    }

    /// The result that is remembered under `key`. If it is being computed, the rule is halted.
    #[inline]
    pub(super) fn recall(&self, key: Key) -> Option<Value<'m>> {
        match self.memo.borrow().entries.get(&key)? {
            Entry::Done(value) => Some(value.clone()),
            Entry::DoneFromUnknown(value) => {
                meter::see_unknown();
                Some(value.clone())
            }
            Entry::Open => {
                meter::halt(NotEvaluated::Cycle);
                None
            }
        }
    }

    #[inline]
    pub(super) fn keep(&self, key: Key, value: Value<'m>, saw_unknown: bool) {
        let done = if saw_unknown { Entry::DoneFromUnknown } else { Entry::Done };
        self.memo.borrow_mut().entries.insert(key, done(value));
    }

    fn is_to_keep(&self, key: Key, value: &Value<'m>, is_dear: bool) -> bool {
        // Each call of a function builds new instances, but a constant or a derived attribute is
        // the same instance whenever it is read (ISO 10303-11, 12.8).
        match key {
            Key::Call(CallKey(_, [NO_ARGUMENT, ..])) => true,
            Key::Formula(..) if value.holds_constructed() => true,
            _ if self.is_plain || value.holds_constructed() => false,
            Key::Call(_) | Key::Formula(..) => is_dear,
            _ => true,
        }
    }

    /// Bounds the memory of remembered results. To be called between rules.
    pub(crate) fn trim(&self) {
        let mut memo = self.memo.borrow_mut();
        if memo.entries.len() > CAPACITY {
            memo.entries.clear();
        }
    }
}

/// A word that only this value has, for those that have one. From the top, it holds 29 bits for the
/// defined type, 3 for the kind of value, and 32 for the value itself.
#[inline]
fn identity(value: &Value) -> Option<u64> {
    let (kind, payload) = match value.data {
        Data::Instance(_, index) => (0, index.0),
        Data::Stored(_, run, _) if run.len > 0 => (1, run.start),
        Data::Indeterminate => (2, 0),
        Data::Logical(logical) => (3, logical as u32),
        Data::Integer(integer) => (4, i32::try_from(integer).ok()? as u32),
        Data::Item(item) => (5, item.0),
        Data::Population(_, entity) => (6, entity.0),
        _ => {
            let empty =
                value.built().filter(|built| built.items().is_empty() && built.first == 1)?;
            matches!(empty.bounds, Bounds::Fixed(0, None)).then_some(())?;
            (7, empty.kind.map_or(0, |kind| kind as u32 + 1))
        }
    };
    let defined = match value.defined {
        Some(defined) => (u64::from(defined.defined?.0) + 1) << 1 | u64::from(defined.is_selected),
        None => 0,
    };
    (defined < 1 << 28).then_some(defined << 35 | kind << 32 | u64::from(payload))
}
