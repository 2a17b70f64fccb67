//! Tells the slips of a published schema from the faults of a file.
//!
//! Both versions of a rule run. The findings of the corrected one are ordinary errors. Those of the
//! published one become slips where the corrected rule has none, and are dropped otherwise.

use std::collections::BTreeSet;

use express_model::Correction;
use serde::Deserialize;
use step_runtime::{Code, Fault, Finding, Model};

/// A slip in some published schemas, and its correction. The head of `errata.toml` says more.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Erratum {
    /// The rules that it corrects.
    #[serde(default)]
    pub rules: Vec<String>,
    /// The entity that it adds.
    pub entity: Option<String>,
    /// The names of the catalogue's entries that have the slip.
    pub editions: Vec<String>,
    /// What is wrong.
    pub reason: String,
    /// Why that is the schema's fault.
    pub evidence: String,
    pub(crate) express: String,
}

/// What `Loader::errata_text` takes, if there are any errata.
pub(crate) fn text_of(errata: &[&Erratum]) -> Option<String> {
    let declarations: Vec<_> = errata.iter().map(|erratum| erratum.express.as_str()).collect();
    (!errata.is_empty()).then(|| declarations.join("\n"))
}

pub(crate) fn mark_slips(
    findings: &mut Vec<Finding>,
    model: &Model,
    errata: &[&'static Erratum],
    corrections: &[Correction],
) {
    let is_corrected = |constraint| corrections.iter().any(|it| it.corrected == constraint);
    let failed: BTreeSet<_> = (findings.iter())
        .filter_map(|it| Some((it.constraint.filter(|&it| is_corrected(it))?, it.instance)))
        .collect();
    findings.retain_mut(|finding| {
        let mut all = corrections.iter();
        let Some(&Correction { corrected, .. }) =
            all.find(|it| Some(it.published) == finding.constraint)
        else {
            return true;
        };
        let is_slip =
            finding.code != Code::NotEvaluated && !failed.contains(&(corrected, finding.instance));
        let name = model.schema().tables().constraint_name(corrected);
        let erratum = errata.iter().find(|it| it.rules.iter().any(|rule| name.answers_to(rule)));
        let Some(Erratum { reason, .. }) = erratum.filter(|_| is_slip) else { return false };
        if finding.fault == Fault::UserCount {
            finding.attribute = Some(name.label.to_owned());
        }
        (finding.code, finding.rule, finding.slip) =
            (Code::Slip, Some(name.to_string()), Some(reason.as_str()));
        finding.remarks.push(format!("that is a slip in the schema: {reason}"));
        finding.reword(model);
        true
    });
    for erratum in errata {
        let Some(entity) = &erratum.entity else { continue };
        for record in model.records().filter(|record| record.is(entity)) {
            let mut finding =
                Finding::of(Fault::OmittedEntity).at(record.position()).on(record.id());
            (finding.found, finding.cause) = (Some(entity.clone()), Some(erratum.reason.clone()));
            finding.slip = Some(&erratum.reason);
            finding.reword(model);
            findings.push(finding);
        }
        // Global rules stay last, in their order.
        findings.sort_by_key(|it| {
            let is_global = it.instance.is_none() && it.rule.is_some();
            (is_global, (!is_global).then_some((it.position.is_none(), it.position)))
        });
    }
}
