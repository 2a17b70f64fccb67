//! Which faults are errors, and which a user may choose to live with.

mod choices;
mod custom;
mod import;
mod names;

use expressc_schemas::Bundled;
use serde::Deserialize;
use step_explain::Rulebook;
use step_runtime::{Finding, Model};

pub use custom::{CustomProfile, ProfileError};
pub(crate) use import::{aspect_of, has_shape};

/// How much is asked of a file.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Profile {
    /// Every broken rule is an error.
    #[default]
    Full,
    /// Paperwork that exporters leave out, and that importers do not need, gives warnings.
    Exchange,
    /// Only what would spoil an import is an error: a fault in the shape, placement, units, structure
    /// or semantic GD&T of a product. It adds the rules on soundness, such as that a solid is closed.
    Import,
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
    /// Each profile, with the name that `--profile` takes.
    const NAMED: [(&str, Self); 3] =
        [("full", Self::Full), ("exchange", Self::Exchange), ("import", Self::Import)];

    fn named(name: &str) -> Option<Self> {
        Self::NAMED.iter().find(|(known, _)| *known == name).map(|&(_, profile)| profile)
    }

    /// The bundled rules files that it adds to every schema.
    pub(crate) fn added_rules(self) -> Vec<&'static Bundled> {
        if self == Self::Import { import::added_rules() } else { Vec::new() }
    }

    /// Waives what this profile tolerates. What `paperwork` covers gets its reason under any profile.
    fn apply(
        self,
        findings: &mut [Finding],
        model: &Model,
        rulebook: &Rulebook,
        paperwork: &'static [Tolerated],
    ) {
        use step_runtime::Code::{Global, Where};
        for finding in findings.iter_mut().filter(|it| matches!(it.code, Where | Global)) {
            if let Some(tolerated) = paperwork.iter().find(|it| it.covers(finding, model)) {
                finding.tolerated = Some(&tolerated.reason);
                finding.is_waived = self != Self::Full;
            }
        }
        if self == Self::Import {
            import::waive_harmless(findings, model, rulebook.program());
        }
    }
}
