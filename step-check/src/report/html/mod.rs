//! One self-contained page. The findings are data in it, and the scripts show them.

mod records;

use expressc_support::page::Page;
use foldhash::HashMap;
use serde::Serialize;
use step_explain::is_broken_rule;
use step_runtime::{Explanation, Finding, Id};

use super::outline::Tally;
use super::section::Section;
use super::{FileReport, to_json};
use crate::Owner;
use records::Records;

const PAGE: Page = Page {
    title: "Validation report",
    style: include_str!("page.css"),
    body: include_str!("page.html"),
    script: concat!(
        include_str!("findings.js"),
        include_str!("address.js"),
        include_str!("instances.js"),
        include_str!("cards.js"),
        include_str!("groups.js"),
        include_str!("files.js"),
        include_str!("filters.js"),
        include_str!("main.js"),
    ),
};

/// Builds an HTML report on any number of files, with search, filters and linked instances.
///
/// ```
/// use step_check::report::{FileReport, Html};
///
/// let checked = step_check::Checker::new().check("../schemas/samples/callouts.ifc")?;
/// let mut html = Html::new();
/// html.add(&FileReport::new("callouts.ifc", &checked));
/// assert!(html.to_page().starts_with("<!doctype html>"));
/// # Ok::<(), step_check::Error>(())
/// ```
#[derive(Debug, Default)]
pub struct Html {
    /// Each as JSON, so that its model can be freed.
    files: Vec<String>,
}

/// `data.d.ts` declares the same for the scripts.
#[derive(Serialize, Default)]
struct File<'a> {
    name: &'a str,
    /// One sentence that sums the file up, such as whether it will import.
    verdict: Option<String>,
    schema: Option<&'a str>,
    instances: usize,
    notes: Vec<String>,
    /// Why it was not checked.
    failure: Option<&'a str>,
    rules: Vec<Rule<'a>>,
    owners: Vec<Product<'a>>,
    findings: Vec<Row<'a>>,
    records: Records<'a>,
}

#[derive(Serialize)]
struct Rule<'a> {
    name: &'a str,
    code: &'static str,
    severity: &'static str,
    text: Option<&'a str>,
    flag: Option<String>,
}

/// Ids are strings such as `#12` throughout, as JavaScript's numbers cannot hold them all.
#[derive(Serialize)]
struct Product<'a> {
    id: String,
    entity: &'a str,
    name: Option<&'a str>,
    global_id: Option<&'a str>,
}

/// A finding. `section`, `rule` and `owner` are positions in the lists of those.
#[derive(Serialize)]
struct Row<'a> {
    section: usize,
    rule: usize,
    message: &'a str,
    line: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    owner: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    tolerated: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    insisted: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    slip: Option<&'static str>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    causes: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    because: Vec<String>,
    /// Every step, where `because` leaves some out.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    steps: Vec<String>,
    /// Whether `--explain all` would give it the explanation that it lacks.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    unexplained: bool,
}

impl Html {
    /// Creates a report with no files.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a file.
    pub fn add(&mut self, report: &FileReport) {
        self.files.push(to_json(&File::new(report)));
    }

    /// Adds a file that could not be checked, and why.
    pub fn add_unchecked(&mut self, file: &str, why: &str) {
        self.files.push(to_json(&File { name: file, failure: Some(why), ..File::default() }));
    }

    pub(super) fn append(&mut self, later: Self) {
        self.files.extend(later.files);
    }

    /// Whether no file has been added.
    pub fn is_empty(&self) -> bool {
        self.files.is_empty()
    }

    /// The whole page. It needs no other file, and makes no connection.
    pub fn to_page(&self) -> String {
        let sections = to_json(&Section::ALL.map(Section::title));
        PAGE.with_data(&format!(r#"{{"sections":{sections},"files":[{}]}}"#, self.files.join(",")))
    }
}

impl<'a> File<'a> {
    fn new(report: &'a FileReport) -> Self {
        let (outline, counts) = (report.outline(), report.report);
        let key =
            |finding: &'a Finding| (finding.code, finding.rule.as_deref(), finding.severity());
        let rules: HashMap<_, _> =
            outline.tallies.iter().map(|it| key(it.first())).zip(0..).collect();
        let (mut owners, mut owner_positions) = (Vec::new(), HashMap::default());
        let mut position_of = |owner: &'a Owner| {
            *owner_positions.entry(owner.instance).or_insert_with(|| {
                owners.push(owner);
                owners.len() - 1
            })
        };
        let rows = outline.findings.iter().map(|&(section, finding)| {
            let owner = report.owners.of_finding(finding).map(&mut position_of);
            Row::new(finding, section, rules[&key(finding)], owner)
        });
        let findings = rows.collect();
        let named = counts.findings.iter().flat_map(instances_named);
        let named = named.chain(owners.iter().map(|owner| owner.instance));
        let coverage = (counts.unknown + counts.unchecked > 0).then(|| {
            let (unknown, unchecked) = (counts.unknown, counts.unchecked);
            format!("instances that the schema does not know: {unknown}; rule checks that could not be decided: {unchecked}")
        });
        Self {
            name: report.file,
            verdict: report.verdict().map(|verdict| format!("This file {verdict}.")),
            schema: report.schema_name(),
            instances: counts.instances,
            notes: report.note().map(str::to_owned).into_iter().chain(coverage).collect(),
            failure: None,
            rules: outline.tallies.iter().map(Rule::new).collect(),
            records: report.model().map(|model| Records::around(model, named)).unwrap_or_default(),
            owners: owners.into_iter().map(Product::new).collect(),
            findings,
        }
    }
}

fn instances_named(finding: &Finding) -> impl Iterator<Item = Id> {
    let steps = finding.because.iter().flat_map(|because| &because.steps);
    let named = finding.instance.iter().chain(&finding.witnesses).chain(&finding.caused_by);
    named.chain(steps.flat_map(|step| &step.instances)).copied()
}

impl<'a> Rule<'a> {
    fn new(tally: &Tally<'a>) -> Self {
        Self {
            name: tally.name(),
            code: tally.first().code.as_str(),
            severity: tally.severity().as_str(),
            text: tally.first().rule_text.as_deref(),
            flag: tally.silenced_by(),
        }
    }
}

impl<'a> Product<'a> {
    fn new(Owner { instance, entity, name, global_id }: &'a Owner) -> Self {
        let (name, global_id) = (name.as_deref(), global_id.as_deref());
        Self { id: instance.to_string(), entity, name, global_id }
    }
}

impl<'a> Row<'a> {
    fn new(finding: &'a Finding, section: Section, rule: usize, owner: Option<usize>) -> Self {
        let explanation = finding.because.as_deref();
        let because = explanation.map(|it| it.lines()).unwrap_or_default();
        Self {
            section: section as usize,
            rule,
            message: &finding.message,
            line: finding.position.map(|position| position.line),
            owner,
            tolerated: finding.tolerated,
            insisted: finding.insisted,
            slip: finding.slip,
            causes: finding.caused_by.iter().map(Id::to_string).collect(),
            steps: explanation.map(|it| steps_beyond(it, &because)).unwrap_or_default(),
            because,
            unexplained: explanation.is_none() && is_broken_rule(finding),
        }
    }
}

/// Every step of `explanation`, unless `lines` have all of them already.
fn steps_beyond(explanation: &Explanation, lines: &[String]) -> Vec<String> {
    let steps = &explanation.steps;
    if steps.iter().all(|step| lines.iter().any(|line| line.contains(&step.value))) {
        return Vec::new();
    }
    steps.iter().map(|step| "  ".repeat(step.depth) + &step.value).collect()
}
