//! Adds a sentence of advice to the findings of well-known rules. `reports.toml` has the sentences.

use foldhash::{HashMap, HashSet};
use serde::Deserialize;
use step_runtime::{Code, Finding, Id, Model, Record};

use crate::knowledge::Knowledge;

/// What to tell of some rules. `reports.toml` explains the keys.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Advice {
    rules: Vec<String>,
    mentions: Option<String>,
    text: String,
    #[serde(default)]
    about: Vec<Hop>,
    #[serde(default)]
    leads_back: Vec<Vec<Hop>>,
}

/// One step from an instance to others.
#[derive(Debug, Deserialize)]
#[serde(untagged)]
enum Hop {
    /// To what this attribute refers to.
    Down(String),
    /// To the instances that refer to it through this attribute.
    Up { up: String },
}

/// Ends the message of each broken rule with the first advice that holds for it.
pub fn add(findings: &mut [Finding], model: &Model) {
    let mut by_rule = HashMap::<_, Vec<&Advice>>::default();
    for finding in findings {
        let is_broken =
            matches!(finding.code, Code::Where | Code::Global | Code::Unique | Code::Inverse);
        let Some(constraint) = finding.constraint.filter(|_| is_broken) else { continue };
        let candidates = by_rule.entry(constraint).or_insert_with(|| {
            let name = model.schema().tables().constraint_name(constraint);
            let text = finding.rule_text.as_deref().unwrap_or_default().to_ascii_lowercase();
            let applies = |advice: &&Advice| {
                advice.rules.iter().any(|rule| name.answers_to(rule))
                    && advice.mentions.iter().all(|word| text.contains(word))
            };
            Knowledge::built_in().advice.iter().filter(applies).collect()
        });
        let subject = finding.instance.or(finding.witnesses.first().copied());
        let subject = subject.and_then(|id| model.record(id));
        if let Some(sentence) = candidates.iter().find_map(|advice| advice.sentence(subject)) {
            finding.remarks.push(sentence);
            finding.reword(model);
        }
    }
}

impl Advice {
    /// `None` if the advice names a cause that `subject` does not have.
    fn sentence(&self, subject: Option<Record>) -> Option<String> {
        if self.about.is_empty() {
            return Some(self.text.clone());
        }
        let subject = subject?;
        let reaches_subject =
            |from, path: &[Hop]| follow(from, path).iter().any(|end| end.id() == subject.id());
        let mut candidates = follow(subject, &self.about).into_iter();
        let culprit =
            candidates.find(|&it| self.leads_back.iter().all(|path| reaches_subject(it, path)))?;
        Some(self.text.replace("{}", &culprit.id().to_string()))
    }
}

/// The instances that `path` leads to from `start`, each once.
fn follow<'m>(start: Record<'m>, path: &[Hop]) -> Vec<Record<'m>> {
    path.iter().fold(vec![start], |records, hop| {
        let mut seen = HashSet::<Id>::default();
        let next = records.into_iter().flat_map(|record| hop.ends(record));
        next.filter(|record| seen.insert(record.id())).collect()
    })
}

impl Hop {
    fn ends<'m>(&self, start: Record<'m>) -> Vec<Record<'m>> {
        let (Self::Down(name) | Self::Up { up: name }) = self;
        let is_meant =
            |attribute: Option<&str>| attribute.is_some_and(|it| it.eq_ignore_ascii_case(name));
        match self {
            Self::Down(_) => {
                start.references().filter(|it| is_meant(it.attribute)).map(|it| it.target).collect()
            }
            Self::Up { .. } => {
                start.uses().filter(|it| is_meant(it.attribute)).map(|it| it.user).collect()
            }
        }
    }
}
