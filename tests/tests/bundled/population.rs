//! Test populations, and what validation says of them.
//!
//! A population says what is wrong with it in comments, which are model-labelled:
//!
//! | Comment | Where | Meaning |
//! |---|---|---|
//! | `breaks a.wr1, a.wr2` | After an instance | The instance breaks exactly these rules |
//! | `breaks rule.label` | On a line of its own | The file breaks this global rule |
//! | `offends rule.label` | After an instance | That rule's finding names the instance |

use std::collections::BTreeSet;
use std::fs;
use std::path::PathBuf;

use step_runtime::schema::{RuleId, RuleOwner, Tables, TypeId};
use step_runtime::{Code, Id, Model, Schema};

use crate::repository;

/// A rule's name in lower case, and the instance that breaks it unless the rule is global.
pub type Verdict = (String, Option<Id>);

pub struct Population {
    pub name: String,
    pub text: String,
}

impl Population {
    pub fn all_in(folder: &str) -> Vec<Self> {
        let entries = fs::read_dir(repository().join("tests/data/bundled").join(folder)).unwrap();
        let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
        paths.sort();
        assert!(!paths.is_empty());
        let read = |path: PathBuf| Self {
            name: format!("{folder}/{}", path.file_name().unwrap().display()),
            text: fs::read_to_string(path).unwrap(),
        };
        paths.into_iter().map(read).collect()
    }

    pub fn model(&self, schema: &Schema) -> Model {
        Model::parse(schema, &self.text).unwrap()
    }

    /// The rules in the comments that start with `word`.
    pub fn marks(&self, word: &str) -> BTreeSet<Verdict> {
        let opening = format!("/* {word} ");
        let mut marks = BTreeSet::new();
        for line in self.text.lines() {
            let Some((_, comment)) = line.split_once(&opening) else { continue };
            let name = line.strip_prefix('#').and_then(|record| record.split_once('='));
            let id = name.map(|(number, _)| Id(number.parse().unwrap()));
            let (rules, _) = comment.split_once(" */").unwrap();
            marks.extend(rules.split(", ").map(|rule| (rule.to_lowercase(), id)));
        }
        marks
    }
}

/// What validation said about rules.
pub struct Verdicts {
    pub broken: BTreeSet<Verdict>,
    pub not_evaluated: BTreeSet<Verdict>,
    /// Every other finding.
    pub faults: Vec<String>,
    pub unknown: usize,
}

pub fn verdicts(model: &Model) -> Verdicts {
    let report = model.validate();
    let (mut broken, mut not_evaluated, mut faults) = (BTreeSet::new(), BTreeSet::new(), vec![]);
    for finding in &report.findings {
        let verdict = finding.rule.as_ref().map(|rule| (rule.to_lowercase(), finding.instance));
        match finding.code {
            Code::Where | Code::Unique | Code::Global => broken.extend(verdict),
            Code::NotEvaluated if verdict.is_some() => not_evaluated.extend(verdict),
            Code::Header => {}
            _ => faults.push(finding.to_string()),
        }
    }
    Verdicts { broken, not_evaluated, faults, unknown: report.unknown }
}

/// Every rule's name in lower case, and the entity or type that declares it.
pub fn rules(tables: &Tables) -> Vec<(String, Option<TypeId>)> {
    let clauses = tables.rules.iter().enumerate().map(|(at, rule)| {
        let owner = if let RuleOwner::Type(owner) = rule.owner { Some(owner) } else { None };
        (tables.rule_name(RuleId::at(at)), owner)
    });
    let unique = tables.unique_rules.iter();
    clauses
        .chain(unique.map(|r| (format!("{}.{}", tables[r.owner].name, r.label), Some(r.owner))))
        .map(|(name, owner)| (name.to_lowercase(), owner))
        .collect()
}

pub fn differences<'a>(
    place: &'a str,
    found: &'a BTreeSet<Verdict>,
    expected: &'a BTreeSet<Verdict>,
) -> impl Iterator<Item = String> {
    found.symmetric_difference(expected).map(move |verdict @ (rule, id)| {
        let what = if found.contains(verdict) { "unexpected" } else { "missing" };
        format!("{place}: {what} {rule} {}", id.map(|id| id.to_string()).unwrap_or_default())
    })
}
