//! What one thread keeps while it runs rules: the model, and the results worth remembering.

use std::cell::RefCell;
use std::collections::HashMap;

use foldhash::fast::RandomState;

use super::aggregate::Aggregate;
use super::value::Data;
use super::{Built, NotEvaluated, Value, meter};
use crate::schema::{AttributeId, FormulaId, FunctionId, RuleId, TypeId};
use crate::store::{Index, Indexes, Shape, Store};
use crate::{Logical, Schema};

/// A [`Context`] as rules take it.
pub type Cx<'m> = &'m Context<'m>;

/// The model that rules run on. It lives for one validation or one call, while nothing can change
/// the model, so what it remembers is never stale.
pub struct Context<'m> {
    pub(crate) store: &'m Store,
    /// Whether the schema covers only part of the model, so that unknown names are no fault.
    pub(crate) is_partial: bool,
    /// Whether a population may lack members, which are of entities that the schema does not have.
    pub(super) has_open_populations: bool,
    // The map is std's, whose `Drop` lets its values borrow from the context that owns it.
    memo: RefCell<HashMap<Key, Memo<'m>, RandomState>>,
}

/// A function with its arguments, by which a result is remembered.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[doc(hidden)]
pub struct CallKey(FunctionId, [u64; 3]);

const NO_ARGUMENT: u64 = u64::MAX;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Key {
    Call(CallKey),
    Formula(FormulaId, Index),
    Users(Index, TypeId, AttributeId),
    Inverse(Index, AttributeId),
    /// What follows an instance in the search that a function is.
    Next(FunctionId, Index),
    /// A copy with a hash index of the aggregate at this address and of this length.
    Indexed(usize, usize),
}

#[derive(Clone)]
enum Memo<'m> {
    /// Being computed, or known never to end.
    Open,
    Done(Value<'m>),
    DoneFromUnknown(Value<'m>),
}

/// Cheaper results are computed again, which takes less time and no memory.
const STEPS_WORTH_REMEMBERING: u64 = 8;

/// Only a circle makes calls nest without end, so shallow ones need not be watched for it.
const DEPTH_TO_WATCH: u32 = 32;

/// The results that are kept from one instance to the next.
const MEMO_CAPACITY: usize = 400_000;

impl<'m> Context<'m> {
    pub(crate) fn new(store: &'m Store, is_partial: bool) -> Self {
        let has_open_populations = is_partial && store.shapes.iter().any(Shape::is_opaque);
        Self { store, is_partial, has_open_populations, memo: RefCell::default() }
    }

    /// The schema of the model.
    #[inline]
    pub fn schema(&self) -> &'m Schema {
        &self.store.schema
    }

    #[inline]
    pub(super) fn indexes(&self) -> &'m Indexes {
        self.store.indexes()
    }

    #[inline]
    pub(crate) fn instance(&'m self, index: Index) -> Value<'m> {
        Value::of(Data::Instance(self, index))
    }

    /// The set of every instance of `entity`.
    pub fn population(&'m self, entity: TypeId) -> Value<'m> {
        Value::of(Data::Population(self, entity))
    }

    /// The verdict of a row of the rule table on `this`, which is `?` for a global rule.
    #[inline]
    pub fn rule(&'m self, id: RuleId, this: &Value<'m>) -> Logical {
        self.schema().evaluator().rule(id, self, this).unwrap_or_else(|| {
            meter::see_unknown();
            Logical::Unknown
        })
    }

    /// Halts the rule, in place of a function that changes a variable of the enclosing one.
    pub fn refuse_side_effect(&self) -> Value<'m> {
        meter::halt(NotEvaluated::SideEffect);
        Value::INDETERMINATE
    }

    /// Charges one round of a loop, and says whether the rule may go on.
    #[inline]
    pub fn step(&self) -> bool {
        meter::charge(1)
    }

    /// Runs the body of a function, within the limits on depth and steps.
    #[inline]
    pub fn call(&self, mut body: impl FnMut() -> Value<'m>) -> Value<'m> {
        run(&mut body)
    }

    /// Runs the body of a procedure, within the limits on depth and steps.
    #[inline]
    pub fn perform(&self, mut body: impl FnMut()) {
        run(&mut || {
            body();
            Value::INDETERMINATE
        });
    }

    /// As [`call`](Self::call), but remembers the result if the arguments are simple.
    #[inline]
    pub fn memoised(
        &self,
        function: FunctionId,
        arguments: &[&Value<'m>],
        mut body: impl FnMut() -> Value<'m>,
    ) -> Value<'m> {
        self.call_once(self.key_of(function, arguments), &mut body)
    }

    fn key_of(&self, function: FunctionId, arguments: &[&Value<'m>]) -> Option<CallKey> {
        self.call_key(function, arguments.iter().copied())
    }

    /// What tells this call from others, if its arguments are few and simple.
    #[inline]
    #[doc(hidden)]
    pub fn call_key<'a>(
        &self,
        function: FunctionId,
        mut arguments: impl Iterator<Item = &'a Value<'m>>,
    ) -> Option<CallKey>
    where
        'm: 'a,
    {
        let mut words = [NO_ARGUMENT; 3];
        for (word, argument) in words.iter_mut().zip(&mut arguments) {
            *word = identity(argument)?;
        }
        arguments.next().is_none().then_some(CallKey(function, words))
    }

    /// As [`memoised`](Self::memoised), for a body that takes over the arguments.
    #[inline]
    #[doc(hidden)]
    pub fn remembered(
        &self,
        key: Option<CallKey>,
        mut body: impl FnMut() -> Value<'m>,
    ) -> Value<'m> {
        self.call_once(key, &mut body)
    }

    fn call_once(&self, key: Option<CallKey>, body: &mut dyn FnMut() -> Value<'m>) -> Value<'m> {
        match key {
            // A constant is always kept, so that every use of it is the same instance.
            Some(key @ CallKey(_, [NO_ARGUMENT, ..])) => self.remember(Key::Call(key), 0, body),
            Some(key) => self.remember(Key::Call(key), STEPS_WORTH_REMEMBERING, body),
            None => run(body),
        }
    }

    /// A derived attribute or a computed bound of `this`.
    pub(crate) fn formula(&'m self, id: FormulaId, this: &Value<'m>) -> Value<'m> {
        let body = &mut || {
            self.schema().evaluator().formula(id, self, this).unwrap_or_else(|| {
                meter::see_unknown();
                Value::INDETERMINATE
            })
        };
        match this.index() {
            Some(index) => self.remember(Key::Formula(id, index), STEPS_WORTH_REMEMBERING, body),
            None => run(body),
        }
    }

    /// A built aggregate with the members of `aggregate`, whose hash index outlives this call.
    pub(super) fn indexed(&self, aggregate: Aggregate<'_, 'm>, address: usize) -> Value<'m> {
        let copy = &mut || Built::from_values(aggregate.kind(), aggregate.iter()).into();
        self.remember(Key::Indexed(address, aggregate.len()), 0, copy)
    }

    pub(super) fn remember(
        &self,
        key: Key,
        least_steps: u64,
        body: &mut dyn FnMut() -> Value<'m>,
    ) -> Value<'m> {
        match self.memo.borrow().get(&key) {
            Some(Memo::Done(value)) => return value.clone(),
            Some(Memo::DoneFromUnknown(value)) => {
                meter::see_unknown();
                return value.clone();
            }
            Some(Memo::Open) => meter::halt(NotEvaluated::Cycle),
            None => {}
        }
        if meter::halted().is_some() {
            return Value::INDETERMINATE;
        }
        let is_watched = meter::depth() >= DEPTH_TO_WATCH;
        if is_watched {
            self.memo.borrow_mut().insert(key, Memo::Open);
        }
        let steps_before = meter::steps_left();
        let (value, saw_unknown) = meter::watching(|| run(body));
        match meter::halted() {
            None if is_watched || steps_before - meter::steps_left() >= least_steps => {
                let done = if saw_unknown { Memo::DoneFromUnknown } else { Memo::Done };
                self.memo.borrow_mut().insert(key, done(value.clone()));
            }
            // It stays open: whatever needs it later would not end either.
            None | Some(NotEvaluated::Cycle) => {}
            Some(_) => drop(self.memo.borrow_mut().remove(&key)),
        }
        value
    }

    /// Bounds the memory of remembered results. To be called between rules.
    pub(crate) fn trim(&self) {
        let mut memo = self.memo.borrow_mut();
        if memo.len() > MEMO_CAPACITY {
            memo.clear();
        }
    }
}

fn run<'m>(body: &mut dyn FnMut() -> Value<'m>) -> Value<'m> {
    meter::nested(body)
}

/// A word that only this value has, for those that have one.
#[inline]
fn identity(value: &Value) -> Option<u64> {
    let (kind, payload) = match value.data {
        Data::Instance(_, index) => (0, index.0),
        Data::Stored(_, run, _) if run.len > 0 => (1, run.start),
        _ if value.defined.is_some() => return None,
        Data::Indeterminate => (2, 0),
        Data::Logical(logical) => (3, logical as u32),
        Data::Integer(integer) => (4, i32::try_from(integer).ok()? as u32),
        Data::Item(item) => (5, item.0),
        Data::Population(_, entity) => (6, entity.0),
        _ => {
            let empty =
                value.built().filter(|built| built.items().is_empty() && built.first == 1)?;
            (7, empty.kind.map_or(0, |kind| kind as u32 + 1))
        }
    };
    Some(kind << 32 | u64::from(payload))
}
