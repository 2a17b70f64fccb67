//! Marks the broken rules that read a value which is itself reported as faulty.

use step_runtime::rules::Context;
use step_runtime::{Code, Finding, Model, Schema};

use crate::broken::{Broken, is_broken_rule};

/// Fills in [`Finding::caused_by`]. No rule runs again unless the file has a structural fault.
/// The rules that run are those of `twin`, whose tables equal the model's.
pub fn mark(findings: &mut [Finding], model: &Model, twin: &Schema, is_partial: bool) {
    use Code::{Arity, Dangling, OtherEdition, Required, Type};
    let faults = findings
        .iter()
        .filter(|it| matches!(it.code, Arity | Dangling | OtherEdition | Required | Type));
    let faulty: Vec<_> = faults.filter_map(|it| it.instance).collect();
    if faulty.is_empty() {
        return;
    }
    let cx = Context::of(model, is_partial).running(twin).watching(faulty.into_iter());
    for finding in findings.iter_mut().filter(|it| is_broken_rule(it)) {
        if let Some(broken) = Broken::of(finding, &cx) {
            finding.caused_by = cx.faults_read_by(broken.rule, &broken.this);
        }
    }
}
