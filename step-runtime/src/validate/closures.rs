//! The rules that a program adds to a validation, as closures.

use std::sync::Arc;

use expressc_support::threads;

use super::verdict::{Outcome, Verdict};
use super::{INSTANCES_PER_TASK, INSTANCES_PER_THREAD};
use crate::{Entity, Instance, Key, Model, Record, Report};

/// A named rule in Rust.
#[derive(Clone)]
pub(super) struct Closure {
    pub name: String,
    test: Test,
}

#[derive(Clone)]
enum Test {
    OfEntity(Key, Arc<dyn Fn(Record) -> Outcome + Send + Sync>),
    OfModel(Arc<dyn Fn(&Model) -> Outcome + Send + Sync>),
}

impl Closure {
    pub fn of_entity<T: Entity + 'static, V: Verdict>(
        name: String,
        rule: impl Fn(&Instance<'_, T>) -> V + Send + Sync + 'static,
    ) -> Self {
        let test =
            move |record: Record| Verdict::outcome(Instance::read(record).map(|it| rule(&it)));
        Self { name, test: Test::OfEntity(T::KEY, Arc::new(test)) }
    }

    pub fn of_model<V: Verdict>(
        name: String,
        rule: impl Fn(&Model) -> V + Send + Sync + 'static,
    ) -> Self {
        Self { name, test: Test::OfModel(Arc::new(move |model| V::outcome(rule(model)))) }
    }

    /// The name of this rule, then of each group that it is in: `a.b.c`, `a.b` and `a`.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        std::iter::successors(Some(&*self.name), |name| Some(name.rsplit_once('.')?.0))
    }

    /// Runs the rule on every instance of its entity, or once on the model.
    pub fn check_model(&self, model: &Model, report: &mut Report) {
        let (key, test) = match &self.test {
            Test::OfModel(test) => return self.count(test(model), model, None, report),
            Test::OfEntity(key, test) => (*key, test),
        };
        if !self.suits(key, model, report) {
            return;
        }
        let records: Vec<_> = model.population(key).collect();
        let runs: Vec<_> = records.chunks(INSTANCES_PER_TASK as usize).collect();
        let jobs = threads::jobs_for(1 + records.len() / INSTANCES_PER_THREAD);
        let parts = threads::map(jobs, &runs, |run| {
            let mut part = Report::default();
            run.iter().for_each(|&it| self.count(test(it), model, Some(it), &mut part));
            part
        });
        parts.into_iter().for_each(|part| report.absorb(part));
    }

    /// Runs the rule on `record`, if it is a rule of one of that instance's entities.
    pub fn check_instance(&self, record: Record, report: &mut Report) {
        if let Test::OfEntity(key, test) = &self.test
            && self.suits(*key, record.model, report)
            && key.admits(record)
        {
            self.count(test(record), record.model, Some(record), report);
        }
    }

    /// A struct of another generated module matches no instance, so its rule would seem to pass.
    /// That is reported instead.
    fn suits(&self, key: Key, model: &Model, report: &mut Report) -> bool {
        let misfit = key.require_own_module(model.schema()).err();
        if let Some(error) = &misfit {
            self.count(Outcome::NotEvaluated(error.to_string()), model, None, report);
        }
        misfit.is_none()
    }

    fn count(&self, outcome: Outcome, model: &Model, on: Option<Record>, report: &mut Report) {
        report.checked += usize::from(outcome.is_decided());
        report.findings.extend(outcome.finding(&self.name, &model.store, on.map(|it| it.index)));
    }
}
