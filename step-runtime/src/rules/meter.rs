//! The budget of the rule that a thread is running, and what the rule has come across.
//!
//! It is thread-local so that plain operators such as `a + b` can charge it. Once a rule is halted,
//! every loop and call in it ends at once, and its result is thrown away.

use std::cell::{Cell, RefCell};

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
    steps: Cell<u64>,
    /// The steps that were left when the rule was halted.
    unspent: Cell<u64>,
    depth: Cell<u32>,
    halt: Cell<Option<NotEvaluated>>,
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

/// Runs `work` with a budget of its own. It has no result if it was halted or saw the unknown.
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

/// Runs `work` on half of the steps that are left. If that halts it, the rule still goes on.
pub(super) fn tentatively<T>(work: impl FnOnce() -> T) -> Option<T> {
    if halted().is_some() {
        return None;
    }
    let kept = steps_left() / 2;
    METER.with(|meter| meter.steps.set(meter.steps.get() - kept));
    let result = work();
    METER.with(|meter| {
        let halt = meter.halt.take();
        let left = if halt.is_some() { &meter.unspent } else { &meter.steps };
        meter.steps.set(kept + left.get());
        halt.is_none().then_some(result)
    })
}

/// Charges `steps`, and says whether the rule may go on.
#[inline]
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
pub(super) fn steps_left() -> u64 {
    METER.with(|meter| meter.steps.get())
}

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

/// Runs one call, on a fresh piece of stack if the present one is nearly used up.
#[inline]
pub(super) fn nested<T: Default>(call: impl FnOnce() -> T) -> T {
    const ENOUGH_FOR_ONE_CALL: usize = 256 << 10;
    const PIECE: usize = 16 << 20;
    let depth = depth();
    if depth >= limits::CALL_DEPTH {
        halt(NotEvaluated::Depth);
    }
    if !charge(1) {
        return T::default();
    }
    METER.with(|meter| meter.depth.set(depth + 1));
    let result = stacker::maybe_grow(ENOUGH_FOR_ONE_CALL, PIECE, call);
    METER.with(|meter| meter.depth.set(depth));
    result
}

/// Notes that the result may depend on something unknown.
#[cold]
pub(super) fn see_unknown() {
    METER.with(|meter| meter.saw_unknown.set(true));
}

/// Runs `work`, and says whether it saw the unknown.
#[inline]
pub(super) fn watching<T>(work: impl FnOnce() -> T) -> (T, bool) {
    let before = METER.with(|meter| meter.saw_unknown.take());
    let result = work();
    (result, METER.with(|meter| meter.saw_unknown.replace(before || meter.saw_unknown.get())))
}

/// Runs `work`, and says whether it saw the unknown, which then counts for nothing.
#[inline]
pub(super) fn excusing<T>(work: impl FnOnce() -> T) -> (T, bool) {
    let before = METER.with(|meter| meter.saw_unknown.take());
    let result = work();
    (result, METER.with(|meter| meter.saw_unknown.replace(before)))
}

/// The instances that make a rule fail, found by running it again.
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

    pub(super) fn add(witness: Option<Index>) {
        WITNESSES.with_borrow_mut(|witnesses| witnesses.extend(witness));
    }
}
