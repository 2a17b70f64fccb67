//! Counts the steps and the call depth of the rule that a thread is running, and notes whether the
//! rule has met an instance whose entity is unknown.
//!
//! The counters are thread-local, so that an operator such as `a + b` can count its steps without
//! being given a context. A rule that passes a limit is *halted*: its remaining steps are set to
//! zero, so every loop and call in it ends at once, and its result is thrown away.

use std::cell::{Cell, RefCell};

use super::stack::deeper;
use crate::limits;
use crate::store::Index;

/// Why a rule or a derived attribute has no result.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum NotEvaluated {
    /// A function or a derived attribute needs its own result.
    Cycle,
    /// It passed [`limits::CALL_DEPTH`].
    Depth,
    /// It passed [`limits::STEPS`].
    Steps,
    /// It passed [`limits::AGGREGATE_SIZE`], [`limits::STRING_SIZE`] or [`limits::NESTING`].
    Size,
    /// A real grew past the range of a double.
    Overflow,
    /// No longer given: `HIBOUND` and `LOBOUND` evaluate such a bound.
    ComputedBound,
    /// It calls a nested function that changes a variable of the enclosing one, in generated code
    /// of version 1.
    SideEffect,
    /// It looked at an unknown or unreadable instance, or at code that was left out.
    Unchecked,
    /// The schema has an error in it or in code that it runs, and was compiled all the same.
    Faulty,
}

struct Meter {
    /// The steps that the rule may still take.
    steps: Cell<u64>,
    /// The steps that were left when the rule was halted.
    unspent: Cell<u64>,
    /// How many calls are open.
    depth: Cell<u32>,
    /// Why the rule was halted, if it was.
    halt: Cell<Option<NotEvaluated>>,
    /// Whether the verdict may depend on an unknown instance, or on code that was left out.
    saw_unknown: Cell<bool>,
    wants_witnesses: Cell<bool>,
}

thread_local! {
    static METER: Meter = const {
        Meter {
            steps: Cell::new(u64::MAX),
            unspent: Cell::new(0),
            depth: Cell::new(0),
            halt: Cell::new(None),
            saw_unknown: Cell::new(false),
            wants_witnesses: Cell::new(false),
        }
    };
    static WITNESSES: RefCell<Vec<Index>> = const { RefCell::new(Vec::new()) };
}

/// The result of [`metered`].
pub(crate) type Metered<T> = Result<T, NotEvaluated>;

/// Runs `work`, which may take `steps`. It is an error if it passes a limit, or if its result may
/// depend on something unknown.
#[inline]
pub(crate) fn metered<T>(steps: u64, work: impl FnOnce() -> T) -> Metered<T> {
    let outer = METER.with(|m| (m.steps.replace(steps), m.halt.take(), m.saw_unknown.take()));
    let result = work();
    METER.with(|meter| {
        meter.steps.set(outer.0);
        match (meter.halt.replace(outer.1), meter.saw_unknown.replace(outer.2)) {
            (_, true) => Err(NotEvaluated::Unchecked),
            (Some(cause), _) => Err(cause),
            (None, false) => Ok(result),
        }
    })
}

/// Runs a shortcut that the rule can do without, on half of the steps that are left. If `work`
/// passes a limit, the result is `None` and the rule is not halted.
#[inline]
pub(super) fn tentatively<T>(work: impl FnOnce() -> T) -> Option<T> {
    tentatively_within(u64::MAX, work)
}

/// As [`tentatively`], for a shortcut that is not worth more than `steps`.
#[inline]
pub(super) fn tentatively_within<T>(steps: u64, work: impl FnOnce() -> T) -> Option<T> {
    if halted().is_some() {
        return None;
    }
    let kept = (steps_left() / 2).max(steps_left().saturating_sub(steps));
    METER.with(|meter| meter.steps.set(meter.steps.get() - kept));
    let result = work();
    METER.with(|meter| {
        let halt = meter.halt.take();
        let left = if halt.is_some() { &meter.unspent } else { &meter.steps };
        meter.steps.set(kept + left.get());
        halt.is_none().then_some(result)
    })
}

/// Counts `steps` against the limit, and says whether the rule may go on.
#[inline(always)]
pub(super) fn charge(steps: usize) -> bool {
    METER.with(|meter| match meter.steps.get().checked_sub(steps as u64) {
        Some(left) => {
            meter.steps.set(left);
            true
        }
        None => {
            halt(NotEvaluated::Steps);
            false
        }
    })
}

#[inline]
pub(crate) fn steps_left() -> u64 {
    METER.with(|meter| meter.steps.get())
}

/// Stops the rule. The first cause is the one that is reported.
#[cold]
pub(super) fn halt(cause: NotEvaluated) {
    METER.with(|meter| {
        let unspent = meter.steps.take();
        if meter.halt.get().is_none() {
            meter.halt.set(Some(cause));
            meter.unspent.set(unspent);
        }
    });
}

#[inline]
pub(super) fn halted() -> Option<NotEvaluated> {
    METER.with(|meter| meter.halt.get())
}

#[inline]
pub(super) fn depth() -> u32 {
    METER.with(|meter| meter.depth.get())
}

/// Runs one call of a function, which counts as a step and as a level of depth.
#[inline]
pub(super) fn nested<T: Default>(call: impl FnOnce() -> T) -> T {
    let depth = depth();
    if depth >= limits::CALL_DEPTH {
        halt(NotEvaluated::Depth);
    }
    if !charge(1) {
        return T::default();
    }
    METER.with(|meter| meter.depth.set(depth + 1));
    let result = deeper(call);
    METER.with(|meter| meter.depth.set(depth));
    result
}

/// Notes that the result may depend on something unknown.
#[cold]
pub(super) fn see_unknown() {
    METER.with(|meter| meter.saw_unknown.set(true));
}

/// Runs `work`, and says whether it met something unknown. If so, the whole rule has met it too.
#[inline(always)]
pub(super) fn note_unknowns<T>(work: impl FnOnce() -> T) -> (T, bool) {
    let before = METER.with(|meter| meter.saw_unknown.take());
    let result = work();
    (result, METER.with(|meter| meter.saw_unknown.replace(before || meter.saw_unknown.get())))
}

/// As [`note_unknowns`], but the rule as a whole is not marked: the caller decides whether the
/// unknown matters.
#[inline(always)]
pub(super) fn contain_unknowns<T>(work: impl FnOnce() -> T) -> (T, bool) {
    let before = METER.with(|meter| meter.saw_unknown.take());
    let result = work();
    (result, METER.with(|meter| meter.saw_unknown.replace(before)))
}

/// Collects the instances that make a rule fail, while the broken rule runs a second time.
pub(crate) struct Witnesses;

impl Witnesses {
    pub fn collect<T>(rule: impl FnOnce() -> T) -> Vec<Index> {
        METER.with(|meter| meter.wants_witnesses.set(true));
        rule();
        METER.with(|meter| meter.wants_witnesses.set(false));
        let mut witnesses = WITNESSES.take();
        witnesses.sort_unstable();
        witnesses.dedup();
        witnesses
    }

    #[inline]
    pub(super) fn are_wanted() -> bool {
        METER.with(|meter| meter.wants_witnesses.get())
    }

    pub(super) fn count() -> usize {
        WITNESSES.with_borrow(Vec::len)
    }

    pub(super) fn add(witness: Option<Index>) {
        WITNESSES.with_borrow_mut(|witnesses| witnesses.extend(witness));
    }
}
