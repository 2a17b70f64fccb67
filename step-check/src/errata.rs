//! Tells the slips of a published schema from the faults of a file.
//!
//! Both versions of a rule run. The findings of the corrected one are ordinary errors. Those of the
//! published one become slips where the corrected rule has none, and are dropped otherwise.

use std::collections::BTreeSet;

use express_model::Correction;
use expressc_support::text::with_article;
use serde::Deserialize;
use step_runtime::{Code, Fault, Finding, Model, Parameter, Record};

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
    /// The select type that it widens.
    pub(crate) select: Option<NarrowSelect>,
    /// The names of the catalogue's entries that have the slip.
    pub editions: Vec<String>,
    /// What is wrong.
    pub reason: String,
    /// Why that is the schema's fault.
    pub evidence: String,
    pub(crate) express: String,
}

/// A select type that leaves out some entities by mistake.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct NarrowSelect {
    /// The type's name, such as `approved_item`.
    name: String,
    /// The entities that it leaves out.
    lacks: Vec<String>,
    /// The entity that has an attribute of this type.
    entity: String,
    /// That attribute. It holds one value of the type, or an aggregate of them.
    attribute: String,
}

impl Erratum {
    /// The names of what it corrects: its rules, its entity or its select type.
    pub fn subjects(&self) -> impl Iterator<Item = &str> {
        let select = self.select.iter().map(|select| &select.name);
        self.rules.iter().chain(&self.entity).chain(select).map(String::as_str)
    }
}

impl NarrowSelect {
    /// The errors that the published type would give `record`, which is an instance of `entity`.
    fn misfits(&self, record: Record<'_>, model: &Model) -> Vec<Finding> {
        let values = match record.get(&self.attribute) {
            Ok(Parameter::List(members)) => (1..).map(Some).zip(members).collect(),
            Ok(value) => vec![(None, value)],
            // A record without the attribute has an error of its own.
            Err(_) => Vec::new(),
        };
        let misfit = |(member, value)| {
            let Parameter::Reference(id) = value else { return None };
            let target = model.record(id).filter(|it| self.lacks.iter().any(|name| it.is(name)))?;
            let mut finding = Finding::of(Fault::WrongType).at(record.position()).on(record.id());
            (finding.attribute, finding.member) = (Some(self.attribute.clone()), member);
            finding.declared_by = Some(self.entity.clone());
            finding.expected = Some(self.name.clone());
            finding.found = Some(format!("{id}, {}", with_article(target.type_name())));
            Some(finding)
        };
        values.into_iter().filter_map(misfit).collect()
    }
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
    mark_published_rules(findings, model, errata, corrections);
    let count = findings.len();
    for erratum in errata {
        findings.extend(uses_of_what_is_left_out(erratum, model));
    }
    if findings.len() > count {
        // Global rules stay last, in their order.
        findings.sort_by_key(|it| {
            let is_global = it.is_global();
            (is_global, (!is_global).then_some((it.position.is_none(), it.position)))
        });
    }
}

fn mark_as_slip(finding: &mut Finding, reason: &'static str, model: &Model) {
    (finding.code, finding.slip) = (Code::Slip, Some(reason));
    finding.remarks.push(format!("that is a slip in the schema: {reason}"));
    finding.reword(model);
}

/// A slip for each use of the entity that `erratum` adds, or of the members that it adds to a select.
fn uses_of_what_is_left_out(erratum: &'static Erratum, model: &Model) -> Vec<Finding> {
    let mut slips = Vec::new();
    if let Some(entity) = &erratum.entity {
        for record in model.records().filter(|record| record.is(entity)) {
            let mut finding =
                Finding::of(Fault::OmittedEntity).at(record.position()).on(record.id());
            (finding.found, finding.cause) = (Some(entity.clone()), Some(erratum.reason.clone()));
            finding.slip = Some(&erratum.reason);
            finding.reword(model);
            slips.push(finding);
        }
    }
    if let Some(select) = &erratum.select {
        let users = model.records().filter(|record| record.is(&select.entity));
        for mut finding in users.flat_map(|record| select.misfits(record, model)) {
            mark_as_slip(&mut finding, &erratum.reason, model);
            slips.push(finding);
        }
    }
    slips
}

fn mark_published_rules(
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
        finding.rule = Some(name.to_string());
        mark_as_slip(finding, reason, model);
        true
    });
}
