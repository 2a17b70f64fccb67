//! How much each finding matters to someone who has to use the file.

use foldhash::HashMap;
use step_runtime::{Code, Finding, Model, Severity};

use crate::knowledge::Knowledge;

/// A part of a report, from the first to the last.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Section {
    /// Records that do not have the form that the schema gives them. An importer may drop these.
    Structure,
    Geometry,
    Rules,
    /// Warnings that the user's own profile makes errors of.
    Insisted,
    Warnings,
    Tolerated,
    Slips,
}

impl Section {
    pub const ALL: [Self; 7] = [
        Self::Structure,
        Self::Geometry,
        Self::Rules,
        Self::Insisted,
        Self::Warnings,
        Self::Tolerated,
        Self::Slips,
    ];

    pub fn title(self) -> &'static str {
        match self {
            Self::Structure => "structural faults",
            Self::Geometry => "broken geometry",
            Self::Rules => "broken rules",
            Self::Insisted => "against the profile",
            Self::Warnings => "warnings",
            Self::Tolerated => "tolerated rules",
            Self::Slips => "slips in the schema",
        }
    }

    /// Whether each of its rules is summarised in one line by default.
    pub fn is_minor(self) -> bool {
        self >= Self::Tolerated
    }
}

/// Puts the findings of one model in sections.
pub struct Sorter<'a> {
    model: Option<&'a Model>,
    /// By the rule, and the type of the instance that breaks it.
    is_geometry: HashMap<(&'a str, &'a str), bool>,
}

impl<'a> Sorter<'a> {
    pub fn new(model: Option<&'a Model>) -> Self {
        Self { model, is_geometry: HashMap::default() }
    }

    pub fn section(&mut self, finding: &'a Finding) -> Section {
        match finding.rule.as_deref() {
            _ if finding.insisted.is_some() => Section::Insisted,
            _ if finding.code == Code::Slip => Section::Slips,
            _ if finding.tolerated.is_some() => Section::Tolerated,
            _ if finding.severity() == Severity::Warning => Section::Warnings,
            _ if finding.code == Code::NotEvaluated => Section::Rules,
            Some(rule) if self.is_about_geometry(rule, finding) => Section::Geometry,
            Some(_) => Section::Rules,
            None => Section::Structure,
        }
    }

    fn is_about_geometry(&mut self, rule: &'a str, finding: &Finding) -> bool {
        let Some(model) = self.model else { return false };
        let record = finding.instance.and_then(|id| model.record(id));
        let key = (rule, record.map_or("", |record| record.type_name()));
        *self.is_geometry.entry(key).or_insert_with(|| {
            let (geometry, schema) = (&Knowledge::built_in().geometry, model.schema());
            let declarer = rule.split('.').next().unwrap_or(rule);
            match (record, schema.find_entity(declarer)) {
                (None, _) => {
                    geometry.global_rules.iter().any(|it| it.eq_ignore_ascii_case(declarer))
                }
                (Some(record), None) => geometry.includes(|name| record.is(name)),
                (Some(_), Some(entity)) => geometry.includes(|name| {
                    schema.find_entity(name).is_some_and(|it| schema.hierarchy().is_a(entity, it))
                }),
            }
        })
    }
}
