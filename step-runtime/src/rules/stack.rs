//! Keeps deep recursion in a rule from overflowing the thread's stack.
//!
//! Nothing portable tells how much of a thread's stack is left. So a rule uses only a little of it,
//! and goes on in segments that are allocated as it needs them. Where stacks cannot be switched, as
//! in WebAssembly, a rule that needs more is halted with [`NotEvaluated::Depth`].

use std::cell::Cell;

use super::{NotEvaluated, meter};

/// How much of the thread's own stack a rule may use, besides the frames of one call.
const BORROWED: usize = 192 << 10;

/// The value of [`FLOOR`] while no rule runs. Every address is below it.
const IDLE: usize = usize::MAX;

thread_local! {
    /// The address below which the present stack counts as used up. Stacks grow downwards.
    static FLOOR: Cell<usize> = const { Cell::new(IDLE) };
}

/// Runs one level of a recursion, on a new segment of stack if the present one is used up.
#[inline(always)]
#[doc(hidden)]
pub fn deeper<T>(level: impl FnOnce() -> T) -> T {
    if has_stack_to_spare() { level() } else { with_more_room(level) }
}

/// Whether [`deeper`] would just run its argument.
#[inline(always)]
#[doc(hidden)]
pub fn has_stack_to_spare() -> bool {
    position() > FLOOR.get()
}

#[inline(always)]
fn position() -> usize {
    let marker = 0u8;
    std::ptr::from_ref(&marker).addr()
}

#[inline(never)]
fn with_more_room<T>(level: impl FnOnce() -> T) -> T {
    if FLOOR.get() == IDLE {
        let _floor = Floor::at(position().saturating_sub(BORROWED));
        return level();
    }
    let (mut level, mut result) = (Some(level), None);
    on_new_segment(&mut || result = level.take().map(|level| level()));
    result.expect("the level has run")
}

/// Sets [`FLOOR`] for as long as it lives, so that a panic restores it too.
struct Floor {
    outer: usize,
}

impl Floor {
    #[inline]
    fn at(address: usize) -> Self {
        Self { outer: FLOOR.replace(address) }
    }
}

impl Drop for Floor {
    #[inline]
    fn drop(&mut self) {
        FLOOR.set(self.outer);
    }
}

/// A halted rule makes no further call, so `level` ends soon.
fn halt_and_run(level: &mut dyn FnMut()) {
    meter::halt(NotEvaluated::Depth);
    level();
}

// The condition is that of the dependency on `corosensei` in Cargo.toml.
cfg_if::cfg_if! {
    if #[cfg(any(
        all(any(unix, windows), any(target_arch = "x86_64", target_arch = "x86")),
        all(unix, any(target_arch = "aarch64", target_arch = "riscv64", target_arch = "loongarch64")),
        all(target_os = "linux", target_arch = "arm"),
    ))] {
        fn on_new_segment(level: &mut dyn FnMut()) {
            use corosensei::stack::{DefaultStack, Stack};

            const SEGMENT: usize = 4 << 20;
            const ENOUGH_FOR_ONE_CALL: usize = 256 << 10;
            thread_local! {
                /// A loop at the very end of a stack would otherwise allocate in every round.
                static SPARE: Cell<Option<DefaultStack>> = const { Cell::new(None) };
            }

            let spare = SPARE.try_with(Cell::take).ok().flatten();
            let Some(mut segment) = spare.or_else(|| DefaultStack::new(SEGMENT).ok()) else {
                return halt_and_run(level);
            };
            let _floor = Floor::at(segment.base().get() - SEGMENT + ENOUGH_FOR_ONE_CALL);
            corosensei::on_stack(&mut segment, level);
            let _ = SPARE.try_with(|spare| spare.set(Some(segment)));
        }
    } else {
        use halt_and_run as on_new_segment;
    }
}
