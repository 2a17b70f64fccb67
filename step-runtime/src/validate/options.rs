//! How to validate.

use std::fmt;
use std::num::NonZeroUsize;
use std::sync::Arc;

use super::Budget;
use super::closures::Closure;
use crate::finding::excerpt;
use crate::store::Store;
use crate::traits::Verdict;
use crate::{Entity, Explain, Instance, Model, Report};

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
    steps: Option<u64>,
    explain: Explain,
    pub(super) closures: Vec<Closure>,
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

    /// Adds a rule of your own, which runs on every instance of `T` or of a subtype. It returns a
    /// `bool`, or another [`Verdict`].
    ///
    /// Findings and [`allow`](Self::allow) call it `name`. If that has a dot, as `wall.is_named` does,
    /// allowing `wall` skips it too. An instance that cannot be read as a `T` is a finding, since the
    /// rule cannot be run on it.
    ///
    /// ```
    /// # #[cfg(feature = "derive")] {
    /// use step_runtime::{Instance, Model, Options, Schema, StepEntity};
    ///
    /// #[derive(StepEntity)]
    /// struct Wall {
    ///     name: Option<String>,
    /// }
    ///
    /// let model = Model::parse(&Schema::empty(), "DATA; #1=WALL('N'); #2=WALL($); ENDSEC;")?;
    /// let options = Options::new()
    ///     .partial(true)
    ///     .rule("wall.is_named", |wall: &Instance<Wall>| wall.name.is_some());
    /// assert_eq!(model.validate_with(&options)?.errors().count(), 1);
    /// assert!(model.validate_with(&options.allow("wall"))?.is_valid());
    /// # }
    /// # Ok::<(), step_runtime::Error>(())
    /// ```
    pub fn rule<T: Entity + 'static, V: Verdict>(
        mut self,
        name: impl Into<String>,
        rule: impl Fn(&Instance<'_, T>) -> V + Send + Sync + 'static,
    ) -> Self {
        self.closures.push(Closure::of_entity(name.into(), rule));
        self
    }

    /// As [`rule`](Self::rule), for a rule that runs once, on the whole model. To have the finding
    /// point at instances, return a `Vec` of the offenders.
    ///
    /// ```
    /// use step_runtime::{Model, Options, Schema};
    ///
    /// let model = Model::parse(&Schema::empty(), "DATA; #1=POINT(); ENDSEC;")?;
    /// let options = Options::new().partial(true).model_rule("has_a_line", |model| {
    ///     model.records().any(|record| record.is("line"))
    /// });
    /// let report = model.validate_with(&options)?;
    /// assert_eq!(report.errors().next().unwrap().message, "has_a_line is broken");
    /// # Ok::<(), step_runtime::Error>(())
    /// ```
    pub fn model_rule<V: Verdict>(
        mut self,
        name: impl Into<String>,
        rule: impl Fn(&Model) -> V + Send + Sync + 'static,
    ) -> Self {
        self.closures.push(Closure::of_model(name.into(), rule));
        self
    }

    /// How many findings of each rule say why it is broken, in [`Finding::because`](crate::Finding::because).
    /// This applies only to code that was generated with explanations.
    pub fn explain(self, explain: Explain) -> Self {
        Self { explain, ..self }
    }

    #[doc(hidden)]
    pub fn explained(&self) -> Explain {
        self.explain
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

    pub(super) fn budget(&self, store: &Store) -> Budget {
        self.steps.map_or(Budget::of(store), |steps| Budget { steps })
    }

    pub(super) fn add_explanations(&self, report: &mut Report, model: &Model) {
        if let Some(explain) = model.schema().evaluator().explainer() {
            explain(&mut report.findings, model, self);
        }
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
            .field("explain", &self.explain)
            .field("rules", &self.closures.iter().map(|it| &it.name).collect::<Vec<_>>())
            .finish_non_exhaustive()
    }
}

/// A name given to [`Options::allow`] that no rule has.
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
