//! Measures how the cost of rules grows, in the steps that their limit counts, not in time.

use step_runtime::Model;
use step_runtime::rules::Value;
use step_runtime::schema::{RuleId, RuleOwner};

/// What a rule may take beyond its proportional share, so that a cheap one need not be exact.
const SLACK: u64 = 500;

/// The steps that each rule takes on the whole of `model`. The rules share remembered results.
fn steps_by_rule(model: &Model, case: &str) -> Vec<u64> {
    let rules = (0..).map(RuleId).zip(model.schema().tables().rules.iter());
    let steps = model.evaluate(|cx| {
        let steps = rules.map(|(id, rule)| {
            let before = cx.steps_left();
            let subjects = match rule.owner {
                RuleOwner::Type(owner) => cx.population(owner).members().collect(),
                RuleOwner::Global(_) => vec![Value::INDETERMINATE],
            };
            for this in &subjects {
                let _ = cx.rule(id, this);
            }
            before - cx.steps_left()
        });
        steps.collect()
    });
    steps.unwrap_or_else(|error| panic!("{case}: {error}"))
}

/// Fails if any rule takes more than 13 times the steps on `tenfold` that it takes on `small`.
pub fn assert_linear(small: &Model, tenfold: &Model, case: &str) {
    let pairs = steps_by_rule(small, case).into_iter().zip(steps_by_rule(tenfold, case));
    for (id, (few, many)) in (0..).map(RuleId).zip(pairs) {
        let rule = || small.schema().tables().rule_name(id);
        assert!(many <= 13 * few + SLACK, "{case}: {} takes {few} steps, then {many}", rule());
    }
}
