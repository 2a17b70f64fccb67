//! Tells the slips of a published schema from the faults of a file.
//!
//! Both versions of a rule run. The corrected one has the rule's own label, so its findings are
//! ordinary errors. The published one has `AS_PUBLISHED` after its label. Its findings become slips
//! where the corrected rule has none, and are dropped otherwise.

use std::collections::BTreeSet;

use express_model::AS_PUBLISHED;
use serde::Deserialize;
use step_runtime::{Code, Finding, Model};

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
    (!errata.is_empty())
        .then(|| format!("SCHEMA errata;\n{}\nEND_SCHEMA;", declarations.join("\n")))
}

pub(crate) fn mark_slips(findings: &mut Vec<Finding>, model: &Model, errata: &[&Erratum]) {
    let erratum_of = |rule: &str| {
        errata.iter().find(|erratum| erratum.rules.iter().any(|it| it.eq_ignore_ascii_case(rule)))
    };
    let failed: BTreeSet<_> = (findings.iter())
        .filter_map(|it| {
            Some((it.rule.as_ref().filter(|it| erratum_of(it).is_some())?.clone(), it.instance))
        })
        .collect();
    findings.retain_mut(|finding| {
        let Some(rule) = finding.rule.as_ref().and_then(|it| it.strip_suffix(AS_PUBLISHED)) else {
            return true;
        };
        let (rule, is_broken) = (rule.to_owned(), finding.code != Code::NotEvaluated);
        let is_slip = is_broken && !failed.contains(&(rule.clone(), finding.instance));
        let Some(erratum) = erratum_of(&rule).filter(|_| is_slip) else { return false };
        let fact = finding.message.replacen(AS_PUBLISHED, "", 1);
        finding.message = format!("{fact}; that is a slip in the schema: {}", erratum.reason);
        (finding.code, finding.rule) = (Code::Slip, Some(rule));
        true
    });
    for erratum in errata {
        let Some(entity) = &erratum.entity else { continue };
        for record in model.records().filter(|record| record.is(entity)) {
            let (id, reason) = (record.id(), &erratum.reason);
            let message = format!("{id}: the schema has no {entity}, which is a slip: {reason}");
            findings.push(Finding::new(Code::Slip, message).at(record.position()).on(id));
        }
        // Global rules stay last, in their order.
        findings.sort_by_key(|it| {
            let is_global = it.instance.is_none() && it.rule.is_some();
            (is_global, (!is_global).then_some((it.position.is_none(), it.position)))
        });
    }
}
