//! How well an edition fits a file, and which misfits are the edition's fault and not the file's.

use std::collections::BTreeSet;

use step_runtime::{Code, Finding, Id, Model, Record, Report};

use crate::wanted::Wanted;

/// Whether an instance does not have the form that the schema gives its entity. Only these
/// findings tell editions apart: a broken rule is as likely a true fault.
fn is_misfit(finding: &Finding) -> bool {
    use Code::{Abstract, Arity, Complex, Required, Type, UnknownEntity};
    matches!(finding.code, UnknownEntity | Abstract | Complex | Arity | Type | Required)
}

/// The instances of a file that one edition does not vouch for.
pub struct Misfits {
    /// How many are at fault themselves.
    pub count: usize,
    /// Those, and the users of unknown ones, whose values could not be checked.
    doubtful: BTreeSet<Id>,
}

impl Misfits {
    pub fn of(model: &Model, report: &Report) -> Self {
        let misfits = report.findings.iter().filter(|finding| is_misfit(finding));
        let mut doubtful: BTreeSet<_> = misfits.filter_map(|finding| finding.instance).collect();
        let count = doubtful.len();
        let unknown = report
            .findings
            .iter()
            .filter(|it| matches!(it.code, Code::UnknownEntity | Code::OtherEdition));
        let unknown = unknown.filter_map(|finding| model.record(finding.instance?));
        doubtful.extend(unknown.flat_map(|record| record.users()).map(|user| user.id()));
        Self { count, doubtful }
    }

    /// Whether `finding`, which another edition made, is a misfit that this one does not see.
    pub fn allows(&self, finding: &Finding) -> bool {
        is_misfit(finding) && finding.instance.is_some_and(|id| !self.doubtful.contains(&id))
    }
}

/// Excuses the instances of entities that the edition which the file declares is known to have.
pub fn excuse_own_entities(report: &mut Report, model: &Model, wanted: &Wanted) {
    let is_own = |record: Record| wanted.own_entities.iter().any(|entity| record.is(entity));
    for finding in report.findings.iter_mut().filter(|it| it.code == Code::UnknownEntity) {
        if finding.instance.and_then(|id| model.record(id)).is_some_and(is_own) {
            excuse(finding, model, "the edition that the file declares has it");
        }
    }
}

/// Makes `finding` a warning, since the edition that the file declares may well allow it.
pub fn excuse(finding: &mut Finding, model: &Model, reason: &str) {
    finding.code = Code::OtherEdition;
    remark_on(finding, model, reason);
}

/// Adds `remark` to the message of `finding`, in place of any guess at a misspelling.
pub fn remark_on(finding: &mut Finding, model: &Model, remark: &str) {
    finding.suggestion = None;
    finding.remarks.push(remark.to_owned());
    finding.reword(model);
}

/// Merges `more` into `findings`. Both are in the order of the file, and global rules stay last.
pub fn add_in_order(findings: &mut Vec<Finding>, more: Vec<Finding>) {
    if more.is_empty() {
        return;
    }
    let mut rest = std::mem::take(findings).into_iter().peekable();
    for finding in more {
        let is_earlier = |it: &Finding| !it.is_global() && it.position <= finding.position;
        findings.extend(std::iter::from_fn(|| rest.next_if(is_earlier)));
        findings.push(finding);
    }
    findings.extend(rest);
}

/// The entities of `record` that the schema of `model` lacks.
pub fn unknown_parts<'m>(record: Record<'m>, model: &Model) -> impl Iterator<Item = &'m str> {
    let names = record.stored_parts().map(|(name, _)| name);
    names.filter(|name| model.schema().find_entity(name).is_none())
}
