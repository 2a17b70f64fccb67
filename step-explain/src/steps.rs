//! Explains one finding, as a flat list of steps.

use std::rc::Rc;

use express_model::ir::{Condition, Program};
use step_runtime::rules::Cx;
use step_runtime::{Explanation, Finding, Id, Model, Step};

use crate::broken::Broken;
use crate::budget::Budget;
use crate::reasons::{self, Claim, Link, Test};
use crate::trace::{Inquiry, Run, Scope, condition_as_written};
use crate::words::distinct;

const MOST_STEPS: usize = 40;

/// Explains `finding`. The result has at least one step, if only to say that the rule is FALSE.
pub fn explain<'m>(
    finding: &Finding,
    broken: Option<Broken<'m>>,
    cx: Cx<'m>,
    model: &'m Model,
    program: &'m Program,
    budget: &mut Budget,
) -> Explanation {
    let (mut claims, mut is_cut_short) = (Vec::new(), broken.is_some());
    if let Some(broken) = broken {
        budget.spend(|steps| {
            let is_finished = cx.with_budget(steps, || {
                let inquiry = Inquiry::new(cx, model, program);
                (claims, is_cut_short) = trace(finding, broken.clone(), inquiry);
                !cx.is_halted()
            });
            is_finished.unwrap_or(false)
        });
    }
    let mut explanation = Explanation::default();
    flatten(&claims, 0, model, &mut explanation.steps);
    explanation.is_cut_short = is_cut_short || explanation.steps.len() > MOST_STEPS;
    explanation.steps.truncate(MOST_STEPS);
    if explanation.steps.is_empty() {
        let mut step = Step::default();
        step.expression = finding.rule_text.as_deref().unwrap_or_default().to_owned();
        step.value =
            format!("{} is FALSE", expressc_support::text::shortened(&step.expression, 300));
        step.instances = finding.instance.iter().chain(&finding.witnesses).copied().collect();
        explanation.steps.push(step);
    }
    explanation
}

/// The claims, and whether the budget ran out.
fn trace<'m>(
    finding: &Finding,
    broken: Broken<'m>,
    mut inquiry: Inquiry<'m>,
) -> (Vec<Claim>, bool) {
    let check = &inquiry.program.checks[broken.rule.index()];
    // Explaining evaluates parts of the rule again, and with side effects they could give other
    // values.
    if check.has_side_effects {
        return (Vec::new(), false);
    }
    inquiry.name_of_self = broken.name_of_self;
    let condition = condition_as_written(&check.condition);
    if let (Condition::Forbid(filter), [_, ..]) = (condition, &finding.witnesses[..]) {
        inquiry.witnesses = Some((filter, finding.witnesses.clone()));
    }
    let scope = Run::of_check(check, Scope::new(Rc::new(inquiry), broken.this, &check.variables));
    let claims = reasons::of(&Test::of(&check.condition, &scope, true));
    (claims, scope.inquiry.is_cut_short())
}

fn flatten(claims: &[Claim], depth: usize, model: &Model, steps: &mut Vec<Step>) {
    for claim in claims {
        let link = match claim.link {
            Link::First => "",
            Link::And => "and ",
            Link::Or => "or ",
            Link::Given => "given that ",
            Link::Then => "and then ",
        };
        let mut step = Step::default();
        (step.depth, step.expression) = (depth, claim.expression.clone());
        step.value = format!("{link}{}", claim.sentence());
        step.instances = distinct(ids_in(&step.value).filter(|&id| model.record(id).is_some()));
        steps.push(step);
        flatten(&claim.reasons, depth + 1, model, steps);
    }
}

/// Each `#12` in `sentence` that is not within a string.
fn ids_in(sentence: &str) -> impl Iterator<Item = Id> {
    let after_hashes = sentence.split('\'').step_by(2).flat_map(|it| it.split('#').skip(1));
    after_hashes
        .filter_map(|it| it.split(|c: char| !c.is_ascii_digit()).next()?.parse().ok().map(Id))
}
