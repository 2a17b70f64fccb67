//! Each typed rule gives the verdict of its dynamic function, and that of a validation.
//!
//! The test that builds this writes `calls.rs`, whose `call_every_rule` calls each rule in each way
//! that the typed API offers. `POPULATIONS` lists the exchange files.

use std::collections::BTreeSet;
use std::env;

use step_runtime::rules::Value;
use step_runtime::schema::{Constraint, Domain, DomainId, RuleId, TypeId};
use step_runtime::{AccessError, Codec, Error, Id, Logical, Model, Parameter};

include!("calls/calls.rs");

/// The typed verdicts on one model.
struct Verdicts<'m> {
    model: &'m Model,
    asked: BTreeSet<RuleId>,
    broken: BTreeSet<(RuleId, Option<Id>)>,
}

impl Verdicts<'_> {
    fn note(&mut self, rule: RuleId, on: Option<Id>, verdict: Logical) {
        self.asked.insert(rule);
        self.broken.extend(verdict.is_false().then_some((rule, on)));
    }

    fn of_instance(&mut self, rule: u32, id: Id, typed: Result<Logical, AccessError>) {
        let rule = RuleId(rule);
        assert_eq!(typed, self.model.check(id, |cx, this| cx.rule(rule, this)), "{rule:?} on {id}");
        self.note(rule, Some(id), typed.unwrap());
    }

    #[allow(dead_code, reason = "the IFC schema has no global rule")]
    fn of_model(&mut self, rule: u32, typed: Result<Logical, Error>) {
        let (rule, typed) = (RuleId(rule), typed.unwrap());
        assert_eq!(Ok(typed), self.model.evaluate(|cx| cx.rule(rule, &Value::INDETERMINATE)));
        self.note(rule, None, typed);
    }

    /// Calls `typed` on each value of the defined type `named` that an instance holds.
    fn of_values<T: Codec>(
        &mut self,
        rule: u32,
        named: u32,
        typed: impl Fn(T) -> Result<Logical, Error>,
    ) {
        for (holder, value) in values_of(self.model, TypeId(named)) {
            let verdict = typed(T::decode(value, self.model).unwrap()).unwrap();
            self.note(RuleId(rule), Some(holder), verdict);
        }
    }
}

fn values_of(model: &Model, wanted: TypeId) -> Vec<(Id, Parameter)> {
    let (schema, mut found) = (model.schema(), Vec::new());
    for record in model.records() {
        // Derived attributes too, as some types have values nowhere else.
        let attributes = schema.tables().attributes.iter();
        for attribute in attributes.filter(|it| record.is(&schema.tables()[it.owner].name)) {
            let mut keep = |value| found.push((record.id(), value));
            let value = record.get(&attribute.name).unwrap_or(Parameter::Unset);
            find_within(model, attribute.domain, value, wanted, &mut keep);
        }
    }
    found
}

fn find_within(
    model: &Model,
    domain: DomainId,
    value: Parameter,
    wanted: TypeId,
    keep: &mut dyn FnMut(Parameter),
) {
    let schema = model.schema();
    match (schema.tables()[domain], value) {
        (_, Parameter::Unset) => {}
        (Domain::Named(named), value) if named == wanted => keep(value),
        (_, Parameter::Typed(name, inner)) if schema.find_type(&name) == Some(wanted) => {
            keep(*inner)
        }
        (Domain::Aggregate(aggregate), Parameter::List(members)) => {
            for member in members {
                find_within(model, aggregate.element, member, wanted, keep);
            }
        }
        _ => {}
    }
}

#[test]
fn typed_and_dynamic_calls_agree() {
    let mut asked = BTreeSet::new();
    for path in env::split_paths(&env::var_os("POPULATIONS").unwrap()) {
        let model = bundled::read(&path).unwrap();
        let mut verdicts = Verdicts { model: &model, asked, broken: BTreeSet::new() };
        call_every_rule(&model, &mut verdicts);

        let findings = model.validate().findings;
        let reported = findings.iter().filter_map(|finding| match finding.constraint? {
            Constraint::Where(rule) => Some((rule, finding.instance)),
            _ => None,
        });
        assert_eq!(verdicts.broken, reported.collect(), "{}", path.display());
        asked = verdicts.asked;
    }
    let tables = bundled::schema().tables();
    let all = (0..tables.rules.len()).map(RuleId::at);
    let unasked: Vec<_> =
        all.filter(|id| !asked.contains(id)).map(|id| tables.rule_name(id)).collect();
    assert_eq!(unasked, [""; 0]);
}
