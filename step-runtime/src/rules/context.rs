//! What one thread keeps while it runs rules: the model, and the results worth remembering.

use std::cell::{Cell, RefCell};

use super::aggregate::Aggregate;
use super::faulty_reads::FaultyReads;
use super::memo::{CallKey, Key, Table};
use super::reads::Reads;
use super::value::Data;
use super::{Built, NotEvaluated, Value, meter};
use crate::schema::{Evaluator, FormulaId, FunctionId, RuleId, TypeId};
use crate::store::{Index, Indexes, Run, Store};
use crate::{Logical, Schema};

/// The first argument of every generated rule and function. [`Model::evaluate`](crate::Model::evaluate)
/// gives one.
pub type Cx<'m> = &'m Context<'m>;

/// The model that rules run on. It lives for one validation or one call, while nothing can change
/// the model, so what it remembers is never stale.
pub struct Context<'m> {
    pub(crate) store: &'m Store,
    /// What runs the rules. It is the schema's own, unless a rule is being explained.
    pub(super) evaluator: &'m dyn Evaluator,
    /// Whether the schema covers only part of the model, so that unknown names are no fault.
    pub(crate) is_partial: bool,
    /// Whether a population may lack members, which are of entities that the schema does not have.
    pub(super) has_open_populations: bool,
    /// Whether this is the reference evaluation, which keeps no result just to save work.
    pub(super) is_plain: bool,
    /// Whether rules will run on most of the model's instances.
    pub(crate) checks_many: bool,
    pub(super) memo: RefCell<Table<'m>>,
    pub(crate) reads: Reads,
    /// Set when a rule or a formula is asked for that the generated code leaves out.
    pub(crate) met_left_out_code: Cell<bool>,
    /// The instance that is checked before its insertion, so that its users are not known yet.
    pub(super) newcomer: Option<Index>,
    /// Set once a rule has asked for those users.
    pub(crate) asked_for_future_users: Cell<bool>,
    /// Set only while broken rules are run again, to find the faults that they follow from.
    pub(super) faulty_reads: Option<FaultyReads>,
}

impl<'m> Context<'m> {
    pub(crate) fn new(store: &'m Store, is_partial: bool) -> Self {
        let has_open_populations = is_partial && store.has_opaque_instance();
        let evaluator = store.schema.evaluator();
        let is_plain = evaluator.is_plain();
        let (memo, reads, met_left_out_code, asked_for_future_users) = Default::default();
        Self {
            store,
            evaluator,
            is_partial,
            has_open_populations,
            is_plain,
            checks_many: false,
            memo,
            reads,
            met_left_out_code,
            newcomer: None,
            asked_for_future_users,
            faulty_reads: None,
        }
    }

    /// This context, in which a rule that asks for the users of `newcomer` has no verdict.
    pub(crate) fn before_insertion_of(self, newcomer: Index) -> Self {
        Self { newcomer: Some(newcomer), ..self }
    }

    #[inline(always)]
    pub(crate) fn is_newcomer(&self, instance: Index) -> bool {
        self.newcomer == Some(instance)
    }

    /// Every use of `target`.
    #[inline(always)]
    pub(super) fn uses(&self, target: Index) -> Run {
        if self.is_newcomer(target) {
            self.asked_for_future_users.set(true);
            meter::see_unknown();
        }
        self.indexes().uses(target)
    }

    /// A context in which rules will run on most of the model's instances.
    pub(crate) fn for_validation(store: &'m Store, is_partial: bool) -> Self {
        let memo = RefCell::new(Table::with_columns());
        Self { memo, checks_many: true, ..Self::new(store, is_partial) }
    }

    /// The schema that the model was read or made with.
    #[inline]
    pub fn schema(&self) -> &'m Schema {
        &self.store.schema
    }

    #[inline(always)]
    pub(super) fn indexes(&self) -> &'m Indexes {
        self.reads.look_beyond();
        self.store.indexes()
    }

    #[inline(always)]
    pub(crate) fn instance(&'m self, index: Index) -> Value<'m> {
        Value::of(Data::Instance(self, index))
    }

    /// The set of every instance of `entity` or of a subtype, as a global rule sees it.
    pub fn population(&'m self, entity: TypeId) -> Value<'m> {
        Value::of(Data::Population(self, entity))
    }

    /// Runs the rule `id` of the schema on `this`, which is `?` for a global rule. A rule that was
    /// left out of the generated code gives UNKNOWN, and makes its caller count as unchecked.
    #[inline]
    pub fn rule(&'m self, id: RuleId, this: &Value<'m>) -> Logical {
        self.evaluator.rule(id, self, this).unwrap_or_else(|| {
            self.met_left_out_code.set(true);
            meter::see_unknown();
            Logical::Unknown
        })
    }

    /// Stops the running rule with [`NotEvaluated::Faulty`]. It stands in for EXPRESS code that has
    /// an error and was compiled all the same.
    pub fn refuse_faulty(&self) -> Value<'m> {
        meter::halt(NotEvaluated::Faulty);
        Value::INDETERMINATE
    }

    /// Halts the rule. Generated code of version 1 calls it in place of a function that changes a
    /// variable of the enclosing one.
    pub fn refuse_side_effect(&self) -> Value<'m> {
        meter::halt(NotEvaluated::SideEffect);
        Value::INDETERMINATE
    }

    /// Counts one round of a loop against the rule's [limit](crate::limits::STEPS), and says
    /// whether the rule may go on.
    #[inline]
    pub fn step(&self) -> bool {
        meter::charge(1)
    }

    /// The steps that the running rule may still take, for tests of how its cost grows.
    #[doc(hidden)]
    pub fn steps_left(&self) -> u64 {
        meter::steps_left()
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

    /// As [`call`](Self::call), but remembers the result if the arguments are simple. Without any,
    /// it is a constant, and every use of it is the same instance.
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
        arguments: impl Iterator<Item = &'a Value<'m>>,
    ) -> Option<CallKey>
    where
        'm: 'a,
    {
        Some(CallKey(function, self.words_of(arguments)?))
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

    #[inline]
    fn call_once(&self, key: Option<CallKey>, body: &mut dyn FnMut() -> Value<'m>) -> Value<'m> {
        match key {
            Some(key) => self.remember(Key::Call(key), body),
            None => run(body),
        }
    }

    /// A derived attribute or a computed bound of `this`.
    #[inline]
    pub(crate) fn formula(&'m self, id: FormulaId, this: &Value<'m>) -> Value<'m> {
        let body = &mut || {
            self.evaluator.formula(id, self, this).unwrap_or_else(|| {
                self.met_left_out_code.set(true);
                meter::see_unknown();
                Value::INDETERMINATE
            })
        };
        match this.index() {
            Some(index) => self.remember(Key::Formula(id, index), body),
            None => run(body),
        }
    }

    /// A built aggregate with the members of `aggregate`, whose hash index outlives this call.
    pub(super) fn indexed(&self, aggregate: Aggregate<'_, 'm>, address: usize) -> Value<'m> {
        let copy = &mut || Built::from_values(aggregate.kind(), aggregate.iter()).into();
        self.remember(Key::Indexed(address, aggregate.len()), copy)
    }
}

fn run<'m>(body: &mut dyn FnMut() -> Value<'m>) -> Value<'m> {
    meter::nested(body)
}
