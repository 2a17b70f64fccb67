//! Running the rules of a struct.

use super::rule::{Body, Rule, Rules};
use crate::rules::{Context, Cx, Value, Witnesses, metered};
use crate::validate::{Budget, Outcome};
use crate::{
    AccessError, Code, Entity, Fault, Field, Fields, FieldsMut, Finding, Id, Instance, Logical,
    Model, NotEvaluated, Parameter, Record, Report,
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
        for record in self.population(T::KEY) {
            report.instances += 1;
            let instance = Instance::<T>::read(record);
            if let Err(error) = &instance {
                report.findings.push(unreadable(record, error));
            }
            for (rule, budget) in T::RULES.iter().zip(&mut budgets) {
                let outcome = run(rule, &cx, record, instance.as_deref().ok(), budget);
                report.checked += usize::from(outcome.is_decided());
                let name = format_args!("{}.{}", T::KEY.name(), rule.label);
                if let Some(finding) = outcome.finding(name, &self.store, Some(record.index)) {
                    report
                        .findings
                        .push(Finding { rule_text: rule.text().map(Into::into), ..finding });
                }
            }
            cx.trim();
        }
        report
    }

    /// Runs one EXPRESS rule of a derived struct on a value that need not be in the model, as in
    /// `model.check_value(&Quantity { quantity: 7 }, Quantity::small)`.
    ///
    /// The value's references are to instances of this model. A rule that needs more of the entity
    /// than the struct holds is not evaluated. For a generated struct, and for the schema's own rules,
    /// use [`validate_value`](Self::validate_value).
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

fn run<T: Entity>(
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
                Ok(Logical::False) => {
                    let witnesses = Witnesses::collect(evaluate).into_iter();
                    Outcome::Broken(witnesses.map(|witness| cx.store.id(witness)).collect())
                }
                Ok(_) => Outcome::Kept,
                Err(cause) => {
                    budget.cut_after(cause);
                    let dangling =
                        dangling_field::<T>(record).filter(|_| cause == NotEvaluated::Unchecked);
                    Outcome::NotEvaluated(dangling.unwrap_or_else(|| cause.to_string()))
                }
            }
        }
        (Body::Rust(function), Some(value)) => function(value, record.model),
        (Body::Rust(_), None) => Outcome::NotEvaluated("the instance cannot be read".to_owned()),
    }
}

/// A rule without a schema is given all of its struct's fields. So a reference to nothing in any of
/// them stops it, and this says which.
fn dangling_field<T: Entity>(record: Record) -> Option<String> {
    fn missing(value: &Parameter, model: &Model) -> Option<Id> {
        match value {
            Parameter::Reference(id) => model.record(*id).is_none().then_some(*id),
            Parameter::List(members) => members.iter().find_map(|it| missing(it, model)),
            Parameter::Typed(_, inner) => missing(inner, model),
            _ => None,
        }
    }
    let (fields, count) = (Fields::stored(record, T::KEY).ok()?, T::POSITIONAL_FIELDS.len());
    T::POSITIONAL_FIELDS.iter().enumerate().find_map(|(position, name)| {
        let id = missing(&fields.get(Field::At(position, count)).ok()?, record.model)?;
        Some(format!("{name} refers to {id}, and there is no such instance"))
    })
}

fn unreadable(record: Record, error: &AccessError) -> Finding {
    let in_attribute =
        |fault, name: &String| Finding { attribute: Some(name.clone()), ..Finding::of(fault) };
    let finding = match error {
        AccessError::Value { attribute, mismatch, .. } => {
            let finding = in_attribute(Fault::WrongFieldType, attribute);
            finding.expecting(&mismatch.expected).having(&mismatch.found)
        }
        AccessError::Malformed { reason, .. } => {
            Finding::of(Fault::UnreadableAsStruct).since(reason)
        }
        AccessError::NoAttribute { attribute, .. } => {
            in_attribute(Fault::FieldWithoutAttribute, attribute)
        }
        AccessError::NotEvaluated { cause, .. } => {
            Finding::of(Fault::UnevaluatedField).since(cause)
        }
        other => {
            Finding { code: Code::Type, ..Finding::of(Fault::UnreadableAsStruct).since(other) }
        }
    };
    finding.worded_in(&record.model.store, Some(record.index))
}
