//! One thread's share of a validation, and how it runs a rule.

mod breach;

use super::Budget;
use super::alike::{Advice, Content, Passes};
use super::allowed::Allowed;
use crate::finding::excerpt;
use crate::rules::{Cx, Metered, Positions, Value, Witnesses, metered, steps_left};
use crate::schema::{Attribute, AttributeId, Constraint, RuleId, Tables};
use crate::store::{Index, Store};
use crate::{Code, Fault, Finding, Logical, NotEvaluated, Report};
use breach::Breach;

/// What is wrong with a record, whatever its rules say.
pub(crate) fn structural_faults(cx: Cx<'_>, index: Index) -> Vec<Finding> {
    let mut worker = Worker::new(cx, None, Budget::of(cx.store));
    worker.check_instance(index);
    worker.report.findings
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
    faults: Vec<(AttributeId, Code)>,
    /// The rule of a defined type whose first `breach` is wanted, and no finding.
    pub sought: Option<RuleId>,
    breach: Option<Breach<'m>>,
}

impl<'a, 'm> Worker<'a, 'm> {
    pub fn new(cx: Cx<'m>, allowed: Option<&'a Allowed>, budget: Budget) -> Self {
        let evaluator = cx.schema().evaluator();
        let spares_alike = cx.checks_many && evaluator.is_pure() && !evaluator.is_plain();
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
        let is_first = !self.faults.contains(&(attribute, code));
        self.faults.extend(is_first.then_some((attribute, code)));
        is_first
    }

    /// Reports `finding` on the instance `index`.
    #[cold]
    pub fn add(&mut self, index: impl Into<Option<Index>>, finding: Finding) {
        self.report.findings.push(finding.worded_in(self.store, index.into()));
    }

    /// `finding`, as one about `attribute`.
    pub fn in_attribute(&self, finding: Finding, attribute: &Attribute) -> Finding {
        let finding = finding.declared_by(&self.tables[attribute.owner].name);
        Finding { attribute: Some(attribute.name.to_string()), ..finding }
    }

    /// `finding`, as one about `constraint`.
    pub fn against(&self, finding: Finding, constraint: Constraint) -> Finding {
        let rule = Some(self.tables.constraint_name(constraint).to_string());
        Finding { rule, constraint: Some(constraint), ..finding }
    }

    /// Counts an outcome, and gives it unless it was unchecked.
    #[inline]
    pub fn count<T>(&mut self, outcome: Metered<T>) -> Option<Metered<T>> {
        match outcome {
            Ok(_) => self.report.checked += 1,
            Err(NotEvaluated::Unchecked) if self.cx.asked_for_future_users.get() => {
                self.report.deferred += 1;
                return None;
            }
            Err(NotEvaluated::Unchecked) => {
                self.report.unchecked += 1;
                self.report.left_out += usize::from(self.cx.met_left_out_code.take());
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
        attribute: Option<&Attribute>,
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
        attribute: Option<&Attribute>,
        halt: Option<NotEvaluated>,
    ) {
        let (store, constraint) = (self.store, Constraint::Where(rule));
        halt.into_iter().for_each(|halt| self.budgets[rule.index()].cut_after(halt));
        let earlier = &self.report.findings[self.first_finding..];
        if earlier.iter().any(|finding| finding.constraint == Some(constraint)) {
            return;
        }

        let mut finding = match (halt, attribute, holder) {
            (Some(cause), ..) => Finding::of(Fault::UnevaluatedRule).since(cause),
            (_, Some(_), _) => Finding::of(Fault::BrokenTypeRule).having(brief(this, self.tables)),
            (.., Some(_)) => Finding::of(Fault::BrokenRule),
            (.., None) => Finding { code: Code::Global, ..Finding::of(Fault::BrokenRule) },
        };
        if let Some(attribute) = attribute {
            finding = self.in_attribute(finding, attribute);
        }
        if halt.is_none() {
            let witnesses = Witnesses::collect(|| self.evaluate(rule, this));
            finding.position = witnesses.first().and_then(|&first| store.position(first));
            finding.witnesses = witnesses.into_iter().map(|witness| store.id(witness)).collect();
        }
        finding.rule_text = Some(self.tables[rule].text.clone());
        self.report.findings.push(self.against(finding, constraint).worded_in(store, holder));
    }
}

pub(super) fn brief(value: &Value, tables: &Tables) -> String {
    match value.size().as_integer() {
        Some(size @ 9..) => format!("{size} values"),
        _ => excerpt(&value.display(tables).to_string()),
    }
}
