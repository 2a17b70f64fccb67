//! Answers a recursive test for cycles, which carries the path that led to each call, without
//! following every path.
//!
//! The calls of such a function, told apart by all their arguments but the path, form a graph. Each
//! call is explored once for the whole file, and gets a *height*: the length of the longest chain of
//! calls below it. An instance that only higher calls test cannot be tested below it, so comparing
//! two heights mostly shows that a path is never met again.

use std::collections::{HashMap, HashSet};

use foldhash::fast::RandomState;

use super::search::PerInstance;
use super::{Context, Value, meter};
use crate::schema::FunctionId;
use crate::store::Index;

/// A position in [`CallGraph::passing`].
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct CallId(usize);

/// A call that passes unless it, or one below it, tests an instance that is on its caller's path.
struct PassingCall {
    height: usize,
    /// The instances that it looks for on the path.
    tested: Vec<Index>,
    callees: Vec<CallId>,
    saw_unknown: bool,
}

/// A function, and words for all its arguments but the path.
type CallKey = (FunctionId, Vec<u64>);

// The collections are std's, as for all that a context remembers.
#[derive(Default)]
pub(super) struct CallGraph {
    /// `None` for a call that is being explored, or that may not pass.
    known: HashMap<CallKey, Option<CallId>, RandomState>,
    passing: Vec<PassingCall>,
    /// The height of the lowest call that tests each instance.
    lowest: HashMap<(FunctionId, Index), usize, RandomState>,
}

impl CallGraph {
    /// Roughly the memory that it takes.
    pub fn bytes(&self) -> usize {
        self.known.len() * (size_of::<(CallKey, CallId)>() + size_of::<PassingCall>())
    }

    fn add(&mut self, function: FunctionId, call: PassingCall) -> CallId {
        for &instance in &call.tested {
            let lowest = self.lowest.entry((function, instance)).or_insert(call.height);
            *lowest = call.height.min(*lowest);
        }
        self.passing.push(call);
        CallId(self.passing.len() - 1)
    }

    /// Whether `top`, or a call below it, may test `instance`.
    fn may_test(&self, function: FunctionId, top: CallId, instance: Index) -> bool {
        let Some(&lowest) = self.lowest.get(&(function, instance)) else { return false };
        let is_high_enough = |id: &CallId| self.passing[id.0].height >= lowest;
        let mut pending = Vec::from_iter(Some(top).filter(is_high_enough));
        let mut seen = HashSet::<CallId, RandomState>::default();
        while let Some(CallId(at)) = pending.pop() {
            let PassingCall { tested, callees, .. } = &self.passing[at];
            if !meter::charge(tested.len() + callees.len()) || tested.contains(&instance) {
                return true;
            }
            let callees = callees.iter().copied().filter(is_high_enough);
            pending.extend(callees.filter(|&id| seen.insert(id)));
        }
        false
    }
}

/// Whether `path` holds only instances, and none for which `is_tested`. With a `?` in it, `IN` would
/// be UNKNOWN where the explorer found it FALSE.
fn is_clear(path: &Value<'_>, is_tested: impl Fn(Index) -> bool) -> bool {
    path.aggregate()
        .is_some_and(|all| all.iter().all(|it| it.index().is_some_and(|it| !is_tested(it))))
}

impl<'m> Context<'m> {
    /// TRUE if the test for cycles `function` surely finds none; else it must run as it is written.
    ///
    /// `arguments` gives a list of all its arguments but `path`. For such a list, `explore` gives the
    /// pair `[tested, calls]`: what that call looks for on the path, and a pair `[added to the path,
    /// arguments]` for each call that it makes. It gives `?` unless the call passes when all those do.
    #[inline]
    pub fn acyclic(
        &self,
        function: FunctionId,
        path: &Value<'m>,
        mut arguments: impl FnMut() -> Value<'m>,
        mut explore: impl FnMut(&Value<'m>) -> Value<'m>,
    ) -> Value<'m> {
        self.is_surely_acyclic(function, path, &mut arguments, &mut explore).into()
    }

    fn is_surely_acyclic(
        &self,
        function: FunctionId,
        path: &Value<'m>,
        arguments: &mut dyn FnMut() -> Value<'m>,
        explore: PerInstance<'_, 'm>,
    ) -> bool {
        self.reads.look_beyond();
        // What is unknown counts only if the answer is used.
        let (passes, saw_unknown) = meter::contain_unknowns(|| {
            meter::tentatively(|| self.passing_call(function, path, &arguments(), explore))
                .flatten()
        });
        if passes.is_some() && saw_unknown {
            meter::see_unknown();
        }
        passes.is_some()
    }

    /// The call with these `arguments`, if it passes on `path`.
    fn passing_call(
        &self,
        function: FunctionId,
        path: &Value<'m>,
        arguments: &Value<'m>,
        explore: PerInstance<'_, 'm>,
    ) -> Option<CallId> {
        let key = (function, self.words_of_all(arguments)?);
        let known = self.memo.borrow().calls.known.get(&key).copied();
        let id = known.unwrap_or_else(|| {
            self.memo.borrow_mut().calls.known.insert(key.clone(), None);
            let (call, saw_unknown) = meter::note_unknowns(|| {
                meter::nested(|| self.explored(function, &explore(arguments), explore))
            });
            let calls = &mut self.memo.borrow_mut().calls;
            if meter::halted().is_some() {
                calls.known.remove(&key);
                return None;
            }
            let id = call.map(|call| calls.add(function, PassingCall { saw_unknown, ..call }));
            calls.known.insert(key, id);
            id
        })?;
        if self.memo.borrow().calls.passing[id.0].saw_unknown {
            meter::see_unknown();
        }
        let is_tested = |instance| self.memo.borrow().calls.may_test(function, id, instance);
        is_clear(path, is_tested).then_some(id)
    }

    /// The call for which `explore` gave `moves`, if all that it calls pass.
    fn explored(
        &self,
        function: FunctionId,
        moves: &Value<'m>,
        explore: PerInstance<'_, 'm>,
    ) -> Option<PassingCall> {
        let (tested, calls) = (Some(moves.at(1)).filter(Value::exists)?, moves.at(2));
        // `? IN path` is never TRUE.
        let tested = tested.members().filter(Value::exists).map(|it| it.index());
        let tested = tested.collect::<Option<_>>()?;
        let callees = calls
            .members()
            .map(|call| self.passing_call(function, &call.at(1), &call.at(2), explore));
        let callees: Vec<_> = callees.collect::<Option<_>>()?;
        let passing = &self.memo.borrow().calls.passing;
        let height = callees.iter().map(|id| passing[id.0].height + 1).max().unwrap_or(0);
        Some(PassingCall { height, tested, callees, saw_unknown: false })
    }

    /// Words that only this list of arguments has. A computed aggregate goes by its members.
    fn words_of_all(&self, arguments: &Value<'m>) -> Option<Vec<u64>> {
        let mut words = Vec::new();
        for argument in arguments.members() {
            if let Some(word) = self.word_of(&argument) {
                words.extend([0, word]);
                continue;
            }
            let all = argument.aggregate().filter(|it| it.first_index() == 1)?;
            let (lower, upper) = (argument.lo_bound(), argument.hi_bound());
            let kind = all.kind().map_or(0, |kind| kind as u64 + 1);
            let defined = argument.defined.map_or(0, |it| std::ptr::from_ref(it).addr() as u64);
            let bounds = [self.word_of(&lower)?, self.word_of(&upper)?];
            words.extend([all.len() as u64 + 1, kind, defined].into_iter().chain(bounds));
            for member in all.iter() {
                words.push(self.word_of(&member)?);
            }
        }
        Some(words)
    }
}
