//! The outcome of a validation.

use std::fmt;

use expressc_support::text::{counted, printable};

use super::{Code, Finding, Severity};

/// The outcome of validating a model.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Report {
    /// Every finding, in the order of the file; global rules come last.
    pub findings: Vec<Finding>,
    /// How many instances the model has, including malformed ones.
    pub instances: usize,
    /// How many instances are wholly or partly of entities that the schema does not have.
    pub unknown: usize,
    /// How many checks were made. A check is one rule or inverse attribute on one instance, or one
    /// rule on the whole model.
    pub checked: usize,
    /// How many checks could not be made, because they depend on an unknown or unreadable instance,
    /// or were left out of the generated code.
    pub unchecked: usize,
    /// How many of the [`unchecked`](Self::unchecked) were left out of the generated code, as
    /// `embed_schema!`, `without_rules` and a subset do.
    pub left_out: usize,
    /// How many checks of a single instance were left to a validation of the whole model: its
    /// `UNIQUE` rules and, before it is inserted, all that depends on what refers to it.
    pub deferred: usize,
    /// Whether every rule was skipped, as [`Options::form_only`](crate::Options::form_only) asks.
    pub is_form_only: bool,
}

impl Report {
    /// Whether there are no errors. Checks that were left [`unchecked`](Self::unchecked) do not
    /// count as errors; [`is_fully_valid`](Self::is_fully_valid) asks for both.
    pub fn is_valid(&self) -> bool {
        self.errors().next().is_none()
    }

    /// Whether there are no errors, and everything was checked. A rule that
    /// [`Options::allow`](crate::Options::allow) names is not asked for, and so does not count.
    ///
    /// ```
    /// use step_runtime::{Model, Options, Schema};
    ///
    /// let model = Model::parse(&Schema::empty(), "DATA; #1=POINT(); ENDSEC;")?;
    /// let report = model.validate_with(&Options::new().partial(true))?;
    /// assert!(report.is_valid() && !report.is_fully_valid());
    /// # Ok::<(), step_runtime::Error>(())
    /// ```
    pub fn is_fully_valid(&self) -> bool {
        self.is_valid() && self.omissions().is_empty()
    }

    /// What was not checked, and why, in a sentence for each reason. `Display` prints these after
    /// the findings.
    pub fn omissions(&self) -> Vec<String> {
        let of_checks = |count: usize, reason: &str| {
            let all = counted(self.checked + self.unchecked + self.deferred, "rule check");
            (count > 0).then(|| format!("{count} of {all} left unchecked: {reason}"))
        };
        let left_out =
            "the generated code leaves the rule out, as with `embed_schema!` or a subset";
        let undecided = "the rule reads an instance that is unknown, unreadable or in another file";
        let deferred = "only `Model::validate` can tell, once the model is complete";
        // Without `partial`, each such instance has an error of its own.
        let is_reported = || self.findings.iter().any(|it| it.code == Code::UnknownEntity);
        let unknown = (self.unknown > 0 && !is_reported()).then(|| {
            let all = counted(self.instances, "instance");
            format!("{} of {all} left unchecked: the schema lacks the entity", self.unknown)
        });
        let reasons = [
            self.is_form_only.then(|| "every rule left unchecked: `form_only` was set".to_owned()),
            of_checks(self.left_out, left_out),
            of_checks(self.unchecked.saturating_sub(self.left_out), undecided),
            of_checks(self.deferred, deferred),
            unknown,
        ];
        reasons.into_iter().flatten().collect()
    }

    /// The findings that are errors.
    pub fn errors(&self) -> impl Iterator<Item = &Finding> {
        self.findings.iter().filter(|finding| finding.severity() == Severity::Error)
    }

    /// The findings that are warnings.
    pub fn warnings(&self) -> impl Iterator<Item = &Finding> {
        self.findings.iter().filter(|finding| finding.severity() == Severity::Warning)
    }

    /// Adds the findings and the counts of checks that another thread made.
    pub(crate) fn absorb(&mut self, part: Self) {
        self.findings.extend(part.findings);
        self.checked += part.checked;
        self.unchecked += part.unchecked;
        self.left_out += part.left_out;
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for finding in &self.findings {
            writeln!(f, "{finding}")?;
            for line in finding.because.iter().flat_map(|because| because.lines()) {
                writeln!(f, "  {}", printable(&line))?;
            }
        }
        self.omissions().iter().try_for_each(|omission| writeln!(f, "note: {omission}"))
    }
}
