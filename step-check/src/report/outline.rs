//! The order in which people read findings: by section, with repeats and consequences together.

use std::collections::BTreeMap;

use foldhash::HashMap;
use step_runtime::{Code, Finding, Id, Model, Severity};

use super::section::{Section, Sorter};

#[derive(Debug)]
pub struct Outline<'a> {
    model: Option<&'a Model>,
    /// Every finding with its section, in the order of the file.
    pub findings: Vec<(Section, &'a Finding)>,
    /// Every finding again, by rule, ordered by section and then by count.
    pub tallies: Vec<Tally<'a>>,
}

/// All the findings of one rule, or those of one code that have no rule.
#[derive(Debug)]
pub struct Tally<'a> {
    /// The first section that has any of them.
    pub section: Section,
    /// Never empty.
    pub findings: Vec<&'a Finding>,
}

/// The repeats of one fault.
pub struct Group<'a> {
    pub section: Section,
    /// Never empty.
    pub findings: Vec<&'a Finding>,
    /// The broken rules that read the values which these findings are about.
    pub consequences: Vec<&'a Finding>,
}

impl<'a> Outline<'a> {
    pub fn new(findings: &'a [Finding], model: Option<&'a Model>) -> Self {
        let mut sorter = Sorter::new(model);
        let findings: Vec<_> = findings.iter().map(|it| (sorter.section(it), it)).collect();
        let mut by_rule = BTreeMap::new();
        for &(section, finding) in &findings {
            let key = (finding.code, finding.rule.as_deref(), finding.severity());
            let tally = by_rule.entry(key).or_insert(Tally { section, findings: Vec::new() });
            tally.section = tally.section.min(section);
            tally.findings.push(finding);
        }
        let mut tallies: Vec<_> = by_rule.into_values().collect();
        tallies.sort_by_key(|tally| (tally.section, std::cmp::Reverse(tally.findings.len())));
        Self { model, findings, tallies }
    }

    /// Every finding once, either in a group or among the consequences of one.
    pub fn groups(&self) -> Vec<Group<'a>> {
        let mut by_section = BTreeMap::<_, Vec<_>>::new();
        for &(section, finding) in &self.findings {
            by_section.entry(section).or_default().push(finding);
        }
        let mut all = self.grouped(Section::Structure, by_section.remove(&Section::Structure));
        let faults = faults_by_instance(&all);
        for (section, mut findings) in by_section {
            findings.retain(|finding| {
                let cause = finding.caused_by.iter().find_map(|id| faults.get(id));
                let cause = cause.filter(|_| !section.is_minor());
                cause.inspect(|&&group| all[group].consequences.push(finding)).is_none()
            });
            all.extend(self.grouped(section, Some(findings)));
        }
        all
    }

    fn grouped(&self, section: Section, findings: Option<Vec<&'a Finding>>) -> Vec<Group<'a>> {
        let mut groups = Finding::repeats(findings.into_iter().flatten(), self.model);
        // Codes are ordered so that a fault comes before those that it tends to cause.
        groups.sort_by_key(|group| group[0].code);
        groups
            .into_iter()
            .map(|findings| Group { section, findings, consequences: vec![] })
            .collect()
    }
}

/// For each faulty instance, the position of the group that its consequences go under.
fn faults_by_instance(groups: &[Group]) -> HashMap<Id, usize> {
    let mut ranked: Vec<_> = groups.iter().enumerate().collect();
    // Where an instance has several faults, it is one of these that left a rule without a value.
    let loses_value = |code| matches!(code, Code::Dangling | Code::Required | Code::Type);
    ranked.sort_by_key(|(_, group)| !loses_value(group.findings[0].code));
    let mut faults = HashMap::default();
    for (position, group) in ranked {
        for instance in group.findings.iter().filter_map(|finding| finding.instance) {
            faults.entry(instance).or_insert(position);
        }
    }
    faults
}

impl<'a> Tally<'a> {
    pub fn first(&self) -> &'a Finding {
        self.findings[0]
    }

    /// The rule, or else the code.
    pub fn name(&self) -> &'a str {
        self.first().rule.as_deref().unwrap_or(self.first().code.as_str())
    }

    pub fn severity(&self) -> Severity {
        self.first().severity()
    }

    /// The flag that makes these findings go away, if there is one.
    pub fn silenced_by(&self) -> Option<String> {
        match &self.first().rule {
            Some(rule) => Some(format!("--allow {rule}")),
            None => (self.first().code == Code::UnknownEntity).then(|| "--partial".to_owned()),
        }
    }
}
