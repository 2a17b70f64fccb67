//! How to validate.

use std::fmt;
use std::num::NonZeroUsize;
use std::sync::Arc;

use expressc_support::spelling::nearest;

use crate::Schema;
use crate::finding::excerpt;
use crate::schema::{Constraint, ConstraintName};

type Progress = Arc<dyn Fn(usize, usize) + Send + Sync>;

/// Settings for [`Model::validate_with`](crate::Model::validate_with).
///
/// ```
/// use step_runtime::{Model, Options, Schema};
///
/// let model = Model::parse(&Schema::empty(), "DATA; #1=POINT(); ENDSEC;")?;
/// let report = model.validate_with(&Options::new().partial(true))?;
/// assert_eq!(report.unknown, 1);
/// assert!(model.validate_with(&Options::new().allow("point.wr1")).is_err());
/// # Ok::<(), step_runtime::Error>(())
/// ```
#[derive(Clone, Default)]
#[must_use]
pub struct Options {
    pub(super) is_partial: bool,
    pub(super) accepts_file_schema: bool,
    pub(super) is_form_only: bool,
    pub(super) allowed: Vec<String>,
    pub(super) jobs: Option<NonZeroUsize>,
    pub(super) steps: Option<u64>,
    pub(super) progress: Option<Progress>,
}

impl Options {
    /// Every rule, on every core, with unknown entities as errors.
    pub fn new() -> Self {
        Self::default()
    }

    /// Whether the schema covers only part of the model. Unknown entities are then counted, not
    /// reported.
    pub fn partial(self, is_partial: bool) -> Self {
        Self { is_partial, ..self }
    }

    #[doc(hidden)]
    pub fn is_partial(&self) -> bool {
        self.is_partial
    }

    /// Whether the name in `FILE_SCHEMA` is known to stand for the schema. A different name is then
    /// no cause for a warning.
    pub fn accept_file_schema(self, accepts_file_schema: bool) -> Self {
        Self { accepts_file_schema, ..self }
    }

    /// Whether to check only the entities and the values of each instance, and to skip every rule
    /// and inverse. That is a quick way to tell whether a schema fits a file.
    pub fn form_only(self, is_form_only: bool) -> Self {
        Self { is_form_only, ..self }
    }

    /// Skips a rule, named as findings name it, in any letter case. The name of an entity, a type
    /// or a global rule skips all that it declares. Where two schemas use one name, `shop.order.wr1`
    /// skips the rule of one, and `order.wr1` those of both.
    pub fn allow(mut self, rule: impl Into<String>) -> Self {
        self.allowed.push(rule.into());
        self
    }

    /// Limits validation to this many threads. Otherwise a large model takes one for each core.
    pub fn jobs(self, jobs: NonZeroUsize) -> Self {
        Self { jobs: Some(jobs), ..self }
    }

    /// The steps that one rule may take on one instance before it is reported as not evaluated, in
    /// place of [`limits::STEPS`](crate::limits::STEPS) and its share for the size of the file.
    pub fn steps(self, steps: u64) -> Self {
        Self { steps: Some(steps), ..self }
    }

    /// Calls `report` from any thread with the work done so far and the work in all.
    pub fn progress(self, report: impl Fn(usize, usize) + Send + Sync + 'static) -> Self {
        Self { progress: Some(Arc::new(report)), ..self }
    }
}

impl fmt::Debug for Options {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Options")
            .field("is_partial", &self.is_partial)
            .field("accepts_file_schema", &self.accepts_file_schema)
            .field("is_form_only", &self.is_form_only)
            .field("allowed", &self.allowed)
            .field("jobs", &self.jobs)
            .field("steps", &self.steps)
            .finish_non_exhaustive()
    }
}

/// A name given to [`Options::allow`] that the schema has no rule for.
#[derive(Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct UnknownRule {
    /// The name as it was given.
    pub name: String,
    /// The name of a rule that it may be a misspelling of.
    pub suggestion: Option<String>,
}

impl fmt::Display for UnknownRule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "there is no rule `{}`", excerpt(&self.name))?;
        self.suggestion.iter().try_for_each(|likely| write!(f, "; did you mean `{likely}`?"))
    }
}

/// Which constraints are skipped, each by its position in its table.
pub(super) struct Allowed {
    pub rules: Vec<bool>,
    pub unique_rules: Vec<bool>,
    pub inverses: Vec<bool>,
}

impl Allowed {
    pub fn allow_all(&mut self) {
        for flags in [&mut self.rules, &mut self.unique_rules, &mut self.inverses] {
            flags.fill(true);
        }
    }

    pub fn new(schema: &Schema, names: &[String]) -> Result<Self, UnknownRule> {
        let tables = schema.tables();
        let mut allowed = Self {
            rules: vec![false; tables.rules.len()],
            unique_rules: vec![false; tables.unique_rules.len()],
            inverses: vec![false; tables.attributes.len()],
        };
        if names.is_empty() {
            return Ok(allowed);
        }
        let named = |constraint| (constraint, tables.constraint_name(constraint));
        let all: Vec<_> = tables.constraints().map(named).collect();
        for name in names {
            let mut matching = all.iter().filter(|(_, it)| it.answers_to(name)).peekable();
            if matching.peek().is_none() {
                let spelt = |(_, it): &(_, ConstraintName)| match name.contains('.') {
                    true => it.to_string(),
                    false => it.owner.to_owned(),
                };
                let candidates: Vec<_> = all.iter().map(spelt).collect();
                let suggestion =
                    nearest(name, candidates.iter().map(|it| &**it)).map(str::to_owned);
                return Err(UnknownRule { name: name.clone(), suggestion });
            }
            for (constraint, _) in matching {
                match *constraint {
                    Constraint::Where(id) => allowed.rules[id.index()] = true,
                    Constraint::Unique(id) => allowed.unique_rules[id.index()] = true,
                    Constraint::Inverse(id) => allowed.inverses[id.index()] = true,
                    _ => {}
                }
            }
        }
        Ok(allowed)
    }
}

impl Schema {
    /// Checks that [`Options::allow`] takes `name` for this schema, without validating anything.
    ///
    /// # Errors
    ///
    /// [`UnknownRule`] if it names neither a rule nor anything that declares one.
    pub fn check_rule_name(&self, name: &str) -> Result<(), UnknownRule> {
        Allowed::new(self, &[name.to_owned()]).map(drop)
    }
}
