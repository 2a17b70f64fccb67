//! Limits on the steps of evaluation that explanations take.
//!
//! One explanation may take a twentieth of the steps that a rule may. With `--explain all` that alone
//! is not enough: thousands of findings may each retrace the same large structure, which validation
//! walked only once. So the later findings of a rule start with a small budget, and those that need
//! more share an allowance.

/// How many findings of a rule get the whole budget at once.
const FIRST_FINDINGS: usize = 10;
/// What each later one gets without drawing on the allowance.
const SMALL_BUDGET: u64 = 10_000;

/// The steps that the explanations of one rule may still take.
pub struct Budget {
    /// The most for one explanation.
    whole: u64,
    /// `None` once it is used up.
    allowance: Option<u64>,
    findings: usize,
}

impl Budget {
    /// The budget for one rule that may itself take `of_rule` steps.
    pub fn new(of_rule: u64) -> Self {
        Self { whole: of_rule / 20, allowance: Some(of_rule), findings: 0 }
    }

    /// Explains one more finding, by calling `attempt` with growing budgets until it returns
    /// `true`, which means that the steps were enough. Once the allowance is used up, it is not called.
    pub fn spend(&mut self, mut attempt: impl FnMut(u64) -> bool) {
        self.findings += 1;
        let mut steps = if self.findings <= FIRST_FINDINGS { self.whole } else { SMALL_BUDGET };
        while let Some(allowance) = self.allowance
            && !attempt(steps)
            && steps < self.whole
        {
            steps = self.whole.min(4 * steps);
            self.allowance = allowance.checked_sub(steps);
        }
    }
}

#[cfg(test)]
mod tests {
    use step_runtime::limits::STEPS;

    use super::*;

    /// How many of 10,000 findings that each need `needed` steps are explained, and the steps taken.
    fn explained(needed: u64) -> (usize, u64) {
        let (mut budget, mut count, mut taken) = (Budget::new(STEPS), 0, 0);
        for _ in 0..10_000 {
            budget.spend(|steps| {
                taken += steps.min(needed);
                count += usize::from(steps >= needed);
                steps >= needed
            });
        }
        (count, taken)
    }

    #[test]
    fn any_number_of_cheap_findings_is_explained() {
        assert_eq!(explained(SMALL_BUDGET).0, 10_000);
    }

    #[test]
    fn costly_findings_share_the_steps_of_one_rule() {
        let (count, taken) = explained(500_000);
        assert!(count > FIRST_FINDINGS && taken < 2 * STEPS, "{count} in {taken}");
        assert!(explained(u64::MAX).1 < 2 * STEPS);
    }
}
