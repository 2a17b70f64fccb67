//! Validates one instance: a stored one, or a struct that is yet to be inserted.

use super::allowed::Allowed;
use super::worker::Worker;
use super::{Options, UnknownRule};
use crate::model::Trial;
use crate::rules::Context;
use crate::traits::NewInstance;
use crate::{Code, EditError, Finding, Model, Record, Report};

impl Record<'_> {
    /// Checks this instance alone: its values, the rules of their types, the rules of its entities
    /// and their supertypes, and how many instances refer to it.
    ///
    /// `UNIQUE` rules compare it with all the others, so they are only counted, in
    /// [`Report::deferred`]. They and the global rules are left to [`Model::validate`]. If a rule
    /// asks what refers to an instance, the model builds its reverse index, once.
    ///
    /// ```
    /// use step_runtime::{Id, Model, Schema};
    ///
    /// let model = Model::parse(&Schema::empty(), "DATA; #1=POINT(); #2=LINE(); ENDSEC;")?;
    /// let report = model.record(Id(2)).unwrap().validate();
    /// assert_eq!(report.errors().map(|it| it.instance).collect::<Vec<_>>(), [Some(Id(2))]);
    /// # Ok::<(), step_runtime::Error>(())
    /// ```
    pub fn validate(self) -> Report {
        self.validate_with(&Options::new()).unwrap_or_else(|_| unreachable!("no rule was named"))
    }

    /// As [`validate`](Self::validate), with `options` that can skip rules or add your own.
    ///
    /// # Errors
    ///
    /// [`UnknownRule`] if `options` allow a rule that neither they nor the schema have.
    pub fn validate_with(self, options: &Options) -> Result<Report, UnknownRule> {
        let cx = Context::new(&self.model.store, options.is_partial);
        Ok(check(self, &cx, &Allowed::new(self.model.schema(), options)?, options))
    }
}

impl Model {
    /// Checks a struct or a [`Complex`](crate::Complex) before it is inserted, as
    /// [`Record::validate`] checks an instance. Its references are to instances of this model.
    ///
    /// Nothing can refer to the value yet. So a rule that asks what refers to it, such as "every
    /// item is in a representation", is counted in [`Report::deferred`] and gives no finding.
    ///
    /// The value is stored while it is checked, which is why this takes `&mut self`. Afterwards the
    /// model is as it was. Findings name the value by the id that the next insertion would get.
    ///
    /// ```
    /// # #[cfg(feature = "derive")] {
    /// use step_runtime::{Model, Schema, StepEntity};
    ///
    /// #[derive(StepEntity)]
    /// struct Circle {
    ///     radius: f64,
    /// }
    ///
    /// let mut model = Model::new(&Schema::empty());
    /// let report = model.validate_value(&Circle { radius: f64::NAN });
    /// assert!(!report.is_valid() && model.is_empty());
    /// # }
    /// ```
    pub fn validate_value(&mut self, value: &impl NewInstance) -> Report {
        let checked = self.validate_value_with(value, &Options::new());
        checked.unwrap_or_else(|_| unreachable!("no rule was named"))
    }

    /// As [`validate_value`](Self::validate_value), with `options` that can skip rules or add your
    /// own.
    ///
    /// # Errors
    ///
    /// [`UnknownRule`] if `options` allow a rule that neither they nor the schema have.
    pub fn validate_value_with(
        &mut self,
        value: &impl NewInstance,
        options: &Options,
    ) -> Result<Report, UnknownRule> {
        let allowed = Allowed::new(self.schema(), options)?;
        let draft = NewInstance::draft(value, self.schema());
        Ok(match draft.and_then(|draft| Trial::of(self, &draft)) {
            Ok(trial) => {
                let record = trial.record();
                let cx = Context::new(&record.model.store, options.is_partial);
                check(record, &cx.before_insertion_of(record.index), &allowed, options)
            }
            Err(refusal) => {
                let code = match refusal {
                    EditError::Illegal { code, .. } => code,
                    _ => Code::Type,
                };
                let findings = vec![Finding::new(code, refusal.to_string())];
                Report { findings, instances: 1, ..Report::default() }
            }
        })
    }
}

fn check<'m>(record: Record, cx: &'m Context<'m>, allowed: &Allowed, options: &Options) -> Report {
    let (model, shape) = (record.model, record.shape());
    let budget = options.budget(&model.store);
    let mut worker = Worker::new(cx, Some(allowed), budget);
    worker.check_instance(record.index);

    let mut report = Report { instances: 1, is_form_only: options.is_form_only, ..worker.report };
    report.unknown = usize::from(shape.has_unknown_part);
    let unique_rules = model.schema().tables().unique_rules.iter().zip(&allowed.unique_rules);
    let due =
        unique_rules.filter(|(rule, is_allowed)| !**is_allowed && shape.types.contains(rule.owner));
    report.deferred += due.count();
    let from_reading = model.read_findings.iter().filter(|it| it.instance == Some(record.id()));
    report.findings.extend(from_reading.cloned());
    allowed.closures.iter().for_each(|rule| rule.check_instance(record, &mut report));
    options.add_explanations(&mut report, model);
    report
}
