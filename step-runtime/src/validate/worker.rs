//! One thread's share of a validation, and how it runs a rule.

mod breach;

use super::Budget;
use super::alike::{Advice, Content, Passes};
use super::options::Allowed;
use crate::finding::list_some_with;
use crate::rules::{Cx, Metered, Positions, Value, Witnesses, metered, steps_left};
use crate::schema::{AttributeId, RuleId, Tables};
use crate::store::{Index, Store};
use crate::{Code, Finding, Logical, NotEvaluated, Report};
use breach::Breach;

/// Something that is wrong with a record, whatever its rules say.
#[derive(PartialEq)]
pub(crate) struct StructuralFault {
    pub code: Code,
    /// Two attributes of a complex instance may have the same name, and so the same message.
    attribute: Option<AttributeId>,
    pub message: String,
}

pub(crate) fn structural_faults(cx: Cx<'_>, index: Index) -> Vec<StructuralFault> {
    let mut worker = Worker::new(cx, None, Budget::of(cx.store));
    worker.check_instance(index);
    let fault = |(at, Finding { code, message, .. })| {
        let attribute = worker.faults.iter().find(|it| it.finding == at).map(|it| it.attribute);
        StructuralFault { code, attribute, message }
    };
    worker.report.findings.into_iter().enumerate().map(fault).collect()
}

/// A fault that has been reported in an attribute of the present instance.
struct Reported {
    attribute: AttributeId,
    code: Code,
    /// Its position among the findings.
    finding: usize,
}

pub(super) struct Worker<'a, 'm> {
    pub cx: Cx<'m>,
    pub store: &'m Store,
    pub tables: &'m Tables,
    /// `None` if no rule is to be run.
    pub allowed: Option<&'a Allowed>,
    pub report: Report,
    pub budget: Budget,
    /// By rule.
    budgets: Vec<Budget>,
    /// By shape, then by its rules. It stays empty if alike instances must each be checked.
    passes: Vec<Vec<Passes>>,
    content: Content,
    /// Where the findings of the present instance start.
    first_finding: usize,
    /// The kinds of fault that its original attributes have been found to have.
    faults: Vec<Reported>,
    /// The rule of a defined type whose first `breach` is wanted, and no finding.
    pub sought: Option<RuleId>,
    breach: Option<Breach<'m>>,
}

impl<'a, 'm> Worker<'a, 'm> {
    pub fn new(cx: Cx<'m>, allowed: Option<&'a Allowed>, budget: Budget) -> Self {
        let evaluator = cx.schema().evaluator();
        let spares_alike = allowed.is_some() && evaluator.is_pure() && !evaluator.is_plain();
        let shapes = cx.store.shapes.iter().filter(|_| spares_alike);
        let passes = shapes.map(|shape| shape.rules.iter().map(|_| Passes::default()).collect());
        Self {
            passes: passes.collect(),
            content: Content::default(),
            cx,
            store: cx.store,
            tables: cx.schema().tables(),
            allowed,
            report: Report::default(),
            budget,
            budgets: vec![budget; allowed.map_or(0, |allowed| allowed.rules.len())],
            first_finding: 0,
            faults: Vec::new(),
            sought: None,
            breach: None,
        }
    }

    /// Moves on to another instance or global rule, whose faults repeat no earlier ones.
    #[inline]
    pub fn start_afresh(&mut self) {
        self.first_finding = self.report.findings.len();
        self.faults.clear();
    }

    /// Whether this is the present instance's first such fault in the original `attribute`.
    pub fn is_first(&mut self, attribute: AttributeId, code: Code) -> bool {
        let is_first = !self.faults.iter().any(|it| (it.attribute, it.code) == (attribute, code));
        let finding = self.report.findings.len();
        self.faults.extend(is_first.then_some(Reported { attribute, code, finding }));
        is_first
    }

    /// A finding on an instance, whose message follows the instance's name and type.
    pub fn finding(&self, code: Code, index: Index, message: &str) -> Finding {
        let message = format!("{}: {message}", self.store.describe(index));
        Finding::new(code, message).at(self.store.position(index)).on(self.store.id(index))
    }

    /// Counts an outcome, and gives it unless it was unchecked.
    #[inline]
    pub fn count<T>(&mut self, outcome: Metered<T>) -> Option<Metered<T>> {
        match outcome {
            Ok(_) => self.report.checked += 1,
            Err(NotEvaluated::Unchecked) => {
                self.report.unchecked += 1;
                return None;
            }
            Err(_) => {}
        }
        Some(outcome)
    }

    #[inline]
    fn evaluate(&self, rule: RuleId, this: &Value<'m>) -> Metered<Logical> {
        metered(self.budgets[rule.index()].steps, || self.cx.rule(rule, this))
    }

    /// Runs a rule on `this`: the instance `holder`, a value of its `attribute`, or nothing.
    #[inline]
    pub fn check_rule(
        &mut self,
        rule: RuleId,
        this: &Value<'m>,
        holder: Option<Index>,
        attribute: Option<&str>,
    ) {
        if self.allowed.is_none_or(|allowed| allowed.rules[rule.index()]) {
            return;
        }
        let outcome = self.evaluate(rule, this);
        match self.count(outcome) {
            None | Some(Ok(Logical::True | Logical::Unknown)) => {}
            Some(outcome) => self.report_rule(rule, this, holder, attribute, outcome.err()),
        }
    }

    /// Runs the rules of the entities of an instance.
    #[inline]
    pub fn check_entity_rules(&mut self, index: Index, this: &Value<'m>) {
        let (store, Some(allowed)) = (self.store, self.allowed) else { return };
        let shape = store.place(index).shape.0 as usize;
        for (position, &rule) in store.shapes[shape].rules.iter().enumerate() {
            let passes = self.passes.get_mut(shape).map(|passes| &mut passes[position]);
            match passes.map(|passes| passes.advise(store, index, &mut self.content)) {
                _ if allowed.rules[rule.index()] => {}
                Some(Advice::Pass) => self.report.checked += 1,
                Some(Advice::Watch) => {
                    if let Some(run) = self.watch_rule(rule, index, this) {
                        self.passes[shape][position].learn(store, index, run, &mut self.content);
                    }
                }
                Some(Advice::Run) | None => self.check_rule(rule, this, Some(index), None),
            }
        }
    }

    /// As [`Self::check_rule`]. If the rule passes, and read only values of the instance and what
    /// they refer to, this gives those values and the steps that it took.
    fn watch_rule(
        &mut self,
        rule: RuleId,
        index: Index,
        this: &Value<'m>,
    ) -> Option<(Positions, u64)> {
        let (cx, budget) = (self.cx, self.budgets[rule.index()].steps);
        let run = || metered(budget, || (cx.rule(rule, this), budget - steps_left()));
        let (outcome, read) = cx.reads.watch(index, run);
        match self.count(outcome)? {
            Ok((Logical::True | Logical::Unknown, steps)) => return Some((read?, steps)),
            outcome => self.report_rule(rule, this, Some(index), None, outcome.err()),
        }
        None
    }

    pub fn check_global(&mut self, rule: RuleId) {
        self.start_afresh();
        self.check_rule(rule, &Value::INDETERMINATE, None, None);
    }

    #[cold]
    fn report_rule(
        &mut self,
        rule: RuleId,
        this: &Value<'m>,
        holder: Option<Index>,
        attribute: Option<&str>,
        halt: Option<NotEvaluated>,
    ) {
        let store = self.store;
        let name = self.tables.rule_name(rule);
        halt.into_iter().for_each(|halt| self.budgets[rule.index()].cut_after(halt));
        let earlier = &self.report.findings[self.first_finding..];
        if earlier.iter().any(|finding| finding.rule.as_ref() == Some(&name)) {
            return;
        }

        let mut witnesses = Vec::new();
        let (code, verdict) = if let Some(cause) = halt {
            (Code::NotEvaluated, format!("{name} was not evaluated, as {cause}"))
        } else {
            witnesses = Witnesses::collect(|| self.evaluate(rule, this));
            let breaker = attribute.map(|attribute| format!("{attribute} ({})", brief(this)));
            let mut verdict = match breaker {
                Some(breaker) => format!("{breaker} breaks {name}"),
                None => format!("{name} is broken"),
            };
            if !witnesses.is_empty() {
                let described = witnesses.iter().map(|&witness| store.describe(witness));
                verdict += &format!(" by {}", list_some_with("; ", described));
            }
            (if holder.is_some() { Code::Where } else { Code::Global }, verdict)
        };
        let finding = match holder {
            Some(holder) => self.finding(code, holder, &verdict),
            None => {
                Finding::new(code, verdict).at(witnesses.first().and_then(|&at| store.position(at)))
            }
        };
        self.report.findings.push(Finding {
            rule: Some(name),
            rule_text: Some(self.tables[rule].text.clone()),
            witnesses: witnesses.into_iter().map(|witness| store.id(witness)).collect(),
            ..finding
        });
    }
}

fn brief(value: &Value) -> String {
    match value.size().as_integer() {
        Some(size @ 9..) => format!("{size} values"),
        _ => crate::finding::excerpt(&format!("{value:?}")),
    }
}
