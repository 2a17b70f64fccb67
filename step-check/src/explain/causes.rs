//! Marks the broken rules that read a value which is itself reported as faulty.

use step_runtime::rules::Context;
use step_runtime::{Code, Finding, Model};

use super::broken::{Broken, is_broken_rule};

/// Fills in [`Finding::caused_by`]. No rule runs again unless the file has a structural fault.
pub(crate) fn mark_causes(findings: &mut [Finding], model: &Model, is_partial: bool) {
    use Code::{Arity, Dangling, OtherEdition, Required, Type};
    let faults = findings
        .iter()
        .filter(|it| matches!(it.code, Arity | Dangling | OtherEdition | Required | Type));
    let faulty: Vec<_> = faults.filter_map(|it| it.instance).collect();
    if faulty.is_empty() || !findings.iter().any(is_broken_rule) {
        return;
    }
    let cx = Context::of(model, is_partial).watching(faulty.into_iter());
    for finding in findings.iter_mut().filter(|it| is_broken_rule(it)) {
        if let Some(broken) = Broken::of(finding, &cx) {
            finding.caused_by = cx.faults_read_by(broken.rule, &broken.this);
        }
    }
}
