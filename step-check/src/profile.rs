//! Rules that are truly broken, and that a user may choose to live with.

use serde::Deserialize;
use step_runtime::{Finding, Model};

/// How much is asked of a file.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Profile {
    /// Every broken rule is an error.
    #[default]
    Full,
    /// Paperwork that exporters leave out, and that importers do not need, gives warnings.
    Exchange,
}

/// Rules that [`Profile::Exchange`] tolerates for one reason.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Tolerated {
    /// Each a whole global rule, or `entity.label`.
    pub rules: Vec<String>,
    /// The entities on which they are tolerated. If there are none, they always are.
    #[serde(default)]
    pub only_for: Vec<String>,
    /// Why an importer can do without them.
    pub reason: String,
}

impl Tolerated {
    fn covers(&self, finding: &Finding, model: &Model) -> bool {
        let Some(constraint) = finding.constraint else { return false };
        let name = model.schema().tables().constraint_name(constraint);
        let record = || model.record(finding.instance?);
        self.rules.iter().any(|it| name.answers_to(it))
            && (self.only_for.is_empty()
                || record().is_some_and(|record| self.only_for.iter().any(|it| record.is(it))))
    }
}

impl Profile {
    /// Gives the reason to each finding that `list` covers, whether or not this profile heeds it.
    pub(crate) fn apply(self, findings: &mut [Finding], model: &Model, list: &'static [Tolerated]) {
        use step_runtime::Code::{Global, Where};
        for finding in findings.iter_mut().filter(|it| matches!(it.code, Where | Global)) {
            if let Some(tolerated) = list.iter().find(|it| it.covers(finding, model)) {
                finding.tolerated = Some(&tolerated.reason);
                finding.is_waived = self == Self::Exchange;
            }
        }
    }
}
