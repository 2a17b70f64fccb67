//! `TYPEOF`: which types a value can be of.

use std::rc::Rc;

use express_parser::ast::{self, BinaryOp};
use step_schema::{AggregateKind, TypeId};

use super::Analyser;
use super::facts::{Facts, Outcomes};
use super::range::Range;
use super::set::{Constant, Values};
use super::term::Term;
use super::value::{Aggregate, Members, Value};
use super::verdicts::{Kind, is_narrowed};
use crate::ir::Ty;

/// Up to this many types are compared in pairs, to see whether a value can be of two of them.
const MOST_PAIRED: usize = 16;

impl<'a> Analyser<'_, 'a> {
    /// The types, none of them a select, of which `value` must be one. `None` if they are not known.
    fn candidates(&self, value: &Value<'a>) -> Option<impl Iterator<Item = TypeId>> {
        let model = self.model;
        let possible = model.possible(&Ty::Named(self.named_type(value)?))?;
        let is_left = move |&leaf: &TypeId| !value.values.denies(leaf, model);
        (!possible.is_open).then(|| possible.leaves.iter().copied().filter(is_left))
    }

    /// Whether `value` is of the type `tested`, unless it is `?`.
    pub fn is_surely_of(&self, value: &Value<'a>, tested: TypeId) -> bool {
        let is_a = |narrow| self.model.hierarchy.is_a(narrow, tested);
        self.named_type(value).is_some_and(is_a)
            || value.values.is_of.iter().copied().any(is_a)
            || self.candidates(value).is_some_and(|all| {
                let mut all = all.peekable();
                all.peek().is_some() && all.all(is_a)
            })
    }

    /// Whether `value` could be of the type `tested`, which is a named one.
    pub fn may_be_of(&self, value: &Value<'a>, tested: TypeId) -> bool {
        let model = self.model;
        if value.is_indeterminate() || value.values.denies(tested, model) {
            return false;
        }
        let may_be_both = |own: TypeId, other: TypeId| match [own, other]
            .map(|id| model.tables[id].is_entity())
        {
            [true, true] => model.may_combine(own, other),
            [false, false] => true,
            _ => false,
        };
        let wanted = model.possible(&Ty::Named(tested)).filter(|wanted| !wanted.is_open);
        let Some((mut own, wanted)) = self.candidates(value).zip(wanted) else {
            return self.sorts(value.form).overlaps(model.types[tested.index()].sorts);
        };
        own.any(|own| wanted.leaves.iter().any(|&other| may_be_both(own, other)))
    }

    /// The named type that `name` is the qualified name of.
    fn type_named(&self, name: &Value<'a>) -> Option<TypeId> {
        let Constant::Text(text) = name.constant()? else { return None };
        let found = self.model.type_string(self.frame.scope, &text).ok();
        found.filter(|id| id.built_in_name().is_none())
    }

    /// `name IN TYPEOF(subject)`.
    pub fn type_test(
        &mut self,
        expr: &'a ast::Expr,
        operation: &'a ast::Operation,
        name: &Value<'a>,
        subject: &Value<'a>,
        facts: &Facts,
    ) -> Outcomes {
        let subject = &self.current(subject.clone(), facts);
        let Some(tested) = self.type_named(name) else {
            let term = self.terms.id(Term::IsNamed(subject.term, name.term));
            let mut outcomes = self.opaque(term, name.may_be_indeterminate(), facts);
            outcomes.when_true = outcomes
                .when_true
                .and_then(|facts| self.assume(&facts, subject, &Values::EXISTING));
            return outcomes;
        };
        self.noticed.type_tests.push((subject.term, tested));
        let [mut when_true, mut when_false] = [facts, facts].map(|facts| Some(facts.clone()));
        when_true.take_if(|facts| !self.narrow_to_type(facts, subject, tested));
        when_false.take_if(|facts| !self.narrow_from_types(facts, subject, &[tested]));
        let term = self.terms.id(Term::Is(subject.term, tested));
        let outcomes = Outcomes { term, when_true, when_false, when_unknown: None };
        let kind = match outcomes.when_true {
            Some(_) => Kind::Guard,
            None if is_narrowed(subject, facts) => Kind::Refuted,
            None => Kind::Plain,
        };
        self.settle(expr, &outcomes, kind, |analyser| {
            let reason = analyser.describe_type(&operation.right, subject, tested);
            analyser.in_context(facts, &[subject], reason)
        });
        outcomes
    }

    fn narrow_to_type(&mut self, facts: &mut Facts, subject: &Value<'a>, tested: TypeId) -> bool {
        let is_of = if self.is_surely_of(subject, tested) { Vec::new() } else { vec![tested] };
        self.may_be_of(subject, tested)
            && self.narrow(facts, subject, &Values { is_of, ..Values::EXISTING })
    }

    /// Narrows `subject` to `?`, and to what is of none of `types`.
    fn narrow_from_types(
        &mut self,
        facts: &mut Facts,
        subject: &Value<'a>,
        types: &[TypeId],
    ) -> bool {
        let others = Values { is_not_of: types.to_vec(), ..Values::ANY };
        if subject.is_indeterminate() || !self.is_surely_among(subject, types) {
            return self.narrow(facts, subject, &others);
        }
        facts.needs_indeterminate = true;
        self.narrow(facts, subject, &Values::INDETERMINATE)
    }

    /// Whether `subject` is of at least one of `types`, unless it is `?`.
    fn is_surely_among(&self, subject: &Value<'a>, types: &[TypeId]) -> bool {
        let is_covered = |leaf| types.iter().any(|&wide| self.model.hierarchy.is_a(leaf, wide));
        self.named_type(subject)
            .into_iter()
            .chain(subject.values.is_of.iter().copied())
            .any(is_covered)
            || self.candidates(subject).is_some_and(|all| {
                let mut all = all.peekable();
                all.peek().is_some() && all.all(is_covered)
            })
    }

    /// `[names] * TYPEOF(subject)`, if the operands are those in either order.
    pub fn types_among(&mut self, left: &Value<'a>, right: &Value<'a>) -> Option<Value<'a>> {
        let (names, subject) = match (left.members()?, right.members()?) {
            (Members::Listed(names), Members::TypesOf(subject))
            | (Members::TypesOf(subject), Members::Listed(names)) => (names, subject),
            _ => return None,
        };
        let mut types =
            names.iter().map(|name| self.type_named(name)).collect::<Option<Vec<_>>>()?;
        types.sort_unstable();
        types.dedup();
        // Two names of one type may both be counted.
        (types.len() == names.len()).then_some(())?;
        self.noticed.type_tests.extend(types.iter().map(|&tested| (subject.term, tested)));
        let possible: Vec<_> =
            types.iter().copied().filter(|&it| self.may_be_of(subject, it)).collect();
        let mut size = Range { low: 0.0, high: possible.len() as f64 };
        if (2..=MOST_PAIRED).contains(&possible.len()) && self.exclude_each_other(&possible) {
            size.high = 1.0;
        }
        if !subject.may_be_indeterminate() && self.is_surely_among(subject, &possible) {
            let sure = possible.iter().filter(|&&tested| self.is_surely_of(subject, tested));
            size.low = (sure.count().max(1) as f64).min(size.high);
        }
        let term = self.terms.id(Term::Operation(BinaryOp::Multiply, left.term, right.term));
        let members = Members::TypesAmong(subject.clone(), Rc::from(types));
        let aggregate =
            Aggregate { kind: Some(AggregateKind::Set), size, first_index: None, members };
        Some(Value::of_aggregate(term, aggregate, false))
    }

    fn exclude_each_other(&self, types: &[TypeId]) -> bool {
        let model = self.model;
        let are_apart = |a, b| model.are_exclusive(a, b);
        (1..types.len()).all(|at| types[..at].iter().all(|&earlier| are_apart(earlier, types[at])))
    }

    /// Narrows what `aggregate` was computed from, now that its size is known to be within `size`.
    pub fn narrow_by_size(
        &mut self,
        facts: &mut Facts,
        aggregate: &Value<'a>,
        size: Range,
    ) -> bool {
        let Some(Members::TypesAmong(subject, types)) = aggregate.members() else { return true };
        match types[..] {
            _ if size.high == 0.0 => self.narrow_from_types(facts, subject, types),
            [only] if size.low > 0.0 => self.narrow_to_type(facts, subject, only),
            _ => size.low == 0.0 || self.narrow(facts, subject, &Values::EXISTING),
        }
    }
}
