//! Which findings are repeats of one fault.

use foldhash::HashMap;

use super::fault::Opening;
use super::{Code, Fault, Finding};
use crate::Model;
use crate::schema::Constraint;

/// What the repeats of one fault have in common, apart from their code.
#[derive(PartialEq, Eq, Hash)]
enum Likeness<'a> {
    Rule(&'a str, Option<Constraint>),
    Fault {
        fault: Fault,
        entity: Option<&'a str>,
        /// The declaring entity, the attribute, what was expected, and the type of what was found.
        details: [&'a Option<String>; 4],
        remarks: &'a [String],
    },
    /// Only the message is known of a finding that a program made.
    Message(&'a str),
}

impl Finding {
    /// Groups the repeats of each fault, in the order of their first findings.
    ///
    /// Findings are repeats if they break the same rule, or are the same [`Fault`] in the same
    /// attribute of the same entity, unless they are tolerated for different reasons. `model` is what
    /// they are about, if there is one.
    ///
    /// ```
    /// use step_runtime::{Finding, Model, Schema};
    ///
    /// let model = Model::parse(&Schema::empty(), "DATA; #1=A1(); #2=A2(); #3=A1(); ENDSEC;")?;
    /// let report = model.validate();
    /// let groups = Finding::repeats(report.errors(), Some(&model));
    /// assert_eq!(groups.iter().map(Vec::len).collect::<Vec<_>>(), [2, 1]);
    /// # Ok::<(), step_runtime::Error>(())
    /// ```
    pub fn repeats<'f>(
        findings: impl IntoIterator<Item = &'f Self>,
        model: Option<&Model>,
    ) -> Vec<Vec<&'f Self>> {
        let mut groups: Vec<Vec<&Self>> = Vec::new();
        let mut positions = HashMap::<(Code, Option<&str>, Likeness), usize>::default();
        for finding in findings {
            let key = (finding.code, finding.tolerated, finding.likeness(model));
            let position = *positions.entry(key).or_insert(groups.len());
            groups.resize_with(groups.len().max(position + 1), Vec::new);
            groups[position].push(finding);
        }
        groups
    }

    fn likeness<'a>(&'a self, model: Option<&'a Model>) -> Likeness<'a> {
        let Self { fault, declared_by, attribute, expected, found_type, remarks, .. } = self;
        match (&self.rule, *fault) {
            (Some(rule), _) => Likeness::Rule(rule, self.constraint),
            (None, Fault::Other) => Likeness::Message(&self.message),
            (None, fault) => {
                let instance = self.instance.filter(|_| fault.opening() == Opening::Entity);
                let entity = instance.and_then(|id| Some(model?.record(id)?.type_name()));
                // Reports show only the first of a group, so each named file gets a group of its own.
                let found = if fault == Fault::NamedFile { &self.found } else { found_type };
                let details = [declared_by, attribute, expected, found];
                Likeness::Fault { fault, entity, details, remarks }
            }
        }
    }
}
