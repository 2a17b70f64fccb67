//! Running the rules of a struct.

use super::rule::{Body, Rule, Rules};
use crate::finding::list_some;
use crate::rules::{Context, Cx, Value, Witnesses, metered};
use crate::validate::Budget;
use crate::{
    AccessError, Code, Entity, FieldsMut, Finding, Instance, Logical, Model, NotEvaluated, Record,
    Report,
};

impl Model {
    /// Checks every instance of the entity of `T` against the rules that the struct declares.
    ///
    /// An instance that cannot be read as a `T` is a finding, and so is a rule that cannot be
    /// evaluated. The schema's own constraints are left to [`validate`](Self::validate).
    pub fn validate_as<T: Rules>(&self) -> Report {
        let cx = Context::new(&self.store, false);
        let mut budgets = vec![Budget::of(&self.store); T::RULES.len()];
        let mut report = Report::default();
        for record in self.population::<T>() {
            report.instances += 1;
            let instance = Instance::<T>::read(record);
            if let Err(error) = &instance {
                report.findings.push(unreadable(record, error));
            }
            for (rule, budget) in T::RULES.iter().zip(&mut budgets) {
                let outcome = run(rule, &cx, record, instance.as_deref().ok(), budget);
                report.checked += usize::from(!matches!(outcome, Outcome::NotEvaluated(_)));
                report.findings.extend(outcome.finding(rule, record));
            }
            cx.trim();
        }
        report
    }

    /// Runs one EXPRESS rule of a derived struct on a value that need not be in the model, as in
    /// `model.check_value(&Quantity { quantity: 7 }, Quantity::small)`.
    ///
    /// The value's references are to instances of this model. A rule that needs more of the entity
    /// than the struct holds is not evaluated.
    ///
    /// # Errors
    ///
    /// [`NotEvaluated`] for such a rule, and for one that exceeds one of the [limits](crate::limits).
    pub fn check_value<T: Rules>(
        &self,
        value: &T,
        rule: impl for<'c> FnOnce(Cx<'c>, &Value<'c>) -> Logical,
    ) -> Result<Logical, NotEvaluated> {
        let fields = FieldsMut::of(value).values;
        self.evaluate(|cx| rule(cx, &cx.detached(T::KEY, &fields)))
    }
}

enum Outcome {
    Kept,
    Broken(Vec<crate::store::Index>),
    NotEvaluated(String),
}

impl From<Logical> for Outcome {
    fn from(verdict: Logical) -> Self {
        if verdict.is_false() { Self::Broken(Vec::new()) } else { Self::Kept }
    }
}

fn run<T>(
    rule: &Rule<T>,
    cx: Cx,
    record: Record,
    value: Option<&T>,
    budget: &mut Budget,
) -> Outcome {
    match (&rule.body, value) {
        (Body::Express(_, function), _) => {
            let steps = budget.steps;
            let evaluate = || metered(steps, || function(cx, &cx.instance(record.index)));
            match evaluate() {
                Ok(Logical::False) => Outcome::Broken(Witnesses::collect(evaluate)),
                Ok(_) => Outcome::Kept,
                Err(cause) => {
                    budget.cut_after(cause);
                    Outcome::NotEvaluated(cause.to_string())
                }
            }
        }
        (Body::Rust(function), Some(value)) => {
            function(value, record.model).map_or_else(Outcome::NotEvaluated, Outcome::from)
        }
        (Body::Rust(_), None) => Outcome::NotEvaluated("the instance cannot be read".to_owned()),
    }
}

impl Outcome {
    fn finding<T: Entity>(self, rule: &Rule<T>, record: Record) -> Option<Finding> {
        let store = &record.model.store;
        let name = || format!("{}.{}", T::KEY.name(), rule.label);
        let (code, verdict, witnesses) = match self {
            Self::Kept => return None,
            Self::Broken(none) if none.is_empty() => (Code::Where, "is broken".to_owned(), none),
            Self::Broken(witnesses) => {
                let described = list_some(witnesses.iter().map(|&it| store.describe(it)));
                (Code::Where, format!("is broken by {described}"), witnesses)
            }
            Self::NotEvaluated(cause) => {
                (Code::NotEvaluated, format!("was not evaluated, as {cause}"), Vec::new())
            }
        };
        Some(Finding {
            rule: Some(name()),
            rule_text: rule.text().map(Into::into),
            witnesses: witnesses.into_iter().map(|witness| store.id(witness)).collect(),
            ..on(record, code, &format!("{} {verdict}", name()))
        })
    }
}

fn unreadable(record: Record, error: &AccessError) -> Finding {
    match error {
        AccessError::Value { attribute, mismatch, .. } => {
            on(record, Code::Type, &format!("attribute {attribute}: {mismatch}"))
        }
        AccessError::Malformed { reason, .. } => on(record, Code::Arity, reason),
        AccessError::NoAttribute { attribute, .. } => {
            on(record, Code::Arity, &format!("it has no attribute {attribute}"))
        }
        AccessError::NotEvaluated { cause, .. } => {
            on(record, Code::NotEvaluated, &format!("an attribute was not computed, as {cause}"))
        }
        other => on(record, Code::Type, &other.to_string()),
    }
}

fn on(record: Record, code: Code, message: &str) -> Finding {
    let message = format!("{}: {message}", record.model.store.describe(record.index));
    Finding::new(code, message).at(record.position()).on(record.id())
}
