//! The steps that a rule may take.

use crate::store::Store;
use crate::{NotEvaluated, limits};

#[derive(Debug, Clone, Copy)]
pub(crate) struct Budget {
    pub steps: u64,
}

impl Budget {
    const LEAST_STEPS: u64 = 10_000;

    /// That of a rule that has passed no limit yet.
    pub fn of(store: &Store) -> Self {
        let for_instances = limits::STEPS_PER_INSTANCE * store.rows.len() as u64;
        let for_values = limits::STEPS_PER_VALUE * store.arena.cells.len() as u64;
        Self { steps: limits::STEPS + for_instances + for_values }
    }

    /// A rule that never ends would otherwise spend its whole budget on every instance.
    pub fn cut_after(&mut self, halt: NotEvaluated) {
        if matches!(halt, NotEvaluated::Steps | NotEvaluated::Depth | NotEvaluated::Size) {
            self.steps = (self.steps / 16).max(Self::LEAST_STEPS.min(self.steps));
        }
    }
}
