//! Initialisers, indices, sizes and queries.

use std::rc::Rc;

use express_parser::ast;
use step_schema::AggregateKind;

use super::facts::{Facts, Outcomes};
use super::range::Range;
use super::set::{LONGEST_LIST, Values};
use super::term::{Term, TermId};
use super::value::{Aggregate, Detail, Form, Members, Value};
use super::wording::{members, quoted};
use super::{Analyser, Binding};
use crate::Code;
use crate::model::Sorts;

impl<'a> Value<'a> {
    pub fn of_aggregate(term: TermId, aggregate: Aggregate<'a>, may_fail: bool) -> Self {
        let values = Rc::new(Values::EXISTING.or_indeterminate(may_fail));
        let detail = Detail::Aggregate(Rc::new(aggregate));
        Self { term, values, form: Form::Sort(Sorts::AGGREGATE), detail }
    }
}

impl<'a> Analyser<'_, 'a> {
    /// An aggregate that is no array, with members of the type `member`.
    pub fn collection(
        &self,
        term: TermId,
        kind: Option<AggregateKind>,
        size: Range,
        member: Form<'a>,
        may_fail: bool,
    ) -> Value<'a> {
        let members = Members::Like(member, Rc::new(self.values_of(member)));
        Value::of_aggregate(term, Aggregate { kind, size, first_index: Some(1), members }, may_fail)
    }

    pub fn initialiser(&mut self, elements: &'a [ast::Element], facts: &Facts) -> Value<'a> {
        let values: Rc<[_]> = elements.iter().map(|it| self.value(&it.value, facts)).collect();
        let mut counts = elements.iter().filter_map(|it| it.repetition.as_deref()).peekable();
        let is_plain = counts.peek().is_none() && values.len() <= LONGEST_LIST;
        counts.for_each(|count| drop(self.value(count, facts)));
        if !is_plain {
            return self.unknown();
        }
        let existing = values.iter().filter(|value| !value.may_be_indeterminate()).count();
        let size = Range { low: existing as f64, high: values.len() as f64 };
        let term = self.terms.call(Term::Initialiser, values.iter().map(|value| value.term));
        let (members, may_fail) = (Members::Listed(values.clone()), existing < values.len());
        Value::of_aggregate(
            term,
            Aggregate { kind: None, size, first_index: None, members },
            may_fail,
        )
    }

    /// `SIZEOF(value)`.
    pub fn size_of(&mut self, value: &Value<'a>, facts: &Facts) -> Value<'a> {
        if value.is_indeterminate() {
            return self.indeterminate();
        }
        let aggregate = self.aggregate(value);
        let may_fail = value.may_be_indeterminate() || aggregate.is_none();
        let range = aggregate.map_or(Range::NOT_NEGATIVE, |aggregate| aggregate.size);
        let size = Value {
            term: self.terms.id(Term::Size(value.term)),
            values: Rc::new(Values::within(range).or_indeterminate(may_fail)),
            form: Form::INTEGER,
            detail: Detail::SizeOf(Rc::new(value.clone())),
        };
        self.current(size, facts)
    }

    /// Any one member of `aggregate`, as `term`.
    fn member(&self, aggregate: Option<&Aggregate<'a>>, term: TermId) -> Value<'a> {
        match aggregate.map(|aggregate| &aggregate.members) {
            Some(Members::Like(form, values)) => {
                Value { term, values: values.clone(), form: *form, detail: Detail::None }
            }
            _ => Value::new(term, Values::ANY, Form::UNKNOWN),
        }
    }

    pub fn index(&mut self, written: &'a ast::Index, facts: &Facts) -> Value<'a> {
        let (base, index) = (self.value(&written.base, facts), self.value(&written.index, facts));
        if let Some(end) = &written.end {
            self.value(end, facts);
            return self.unknown();
        }
        if base.is_indeterminate() {
            return base;
        }
        let term = self.terms.id(Term::Index(base.term, index.term));
        let aggregate = self.aggregate(&base);
        let mut member = self.member(aggregate.as_deref(), term);
        let mut is_sure = false;
        if let Some(first) = aggregate.and_then(|aggregate| aggregate.first_index) {
            let size = self.size_of(&base, facts);
            if self.misses(written, first, &size, &index) {
                self.noticed.has_missed_member = true;
                return if self.is_quiet { self.indeterminate() } else { self.unknown() };
            }
            let surely_filled = indices(first, size.values.range.low);
            is_sure = [index.values.range.low, index.values.range.high]
                .into_iter()
                .all(|end| surely_filled.contains(end));
            if !is_sure && index.integer().is_some() {
                self.noticed.overread.push(base.clone());
            }
        }
        if !is_sure || base.may_be_indeterminate() || index.may_be_indeterminate() {
            Rc::make_mut(&mut member.values).may_be_indeterminate = true;
        }
        member
    }

    /// Checks an index that is assigned to. Only an array has places that are fixed beforehand.
    pub fn check_assigned_index(&mut self, written: &'a ast::Index, facts: &Facts) {
        let (base, index) = (self.value(&written.base, facts), self.value(&written.index, facts));
        let Some(aggregate) = self.aggregate(&base) else { return };
        let is_array = aggregate.kind == Some(AggregateKind::Array);
        let most = if is_array { aggregate.size } else { Range::NOT_NEGATIVE };
        let size = Value::new(self.terms.unique(), Values::within(most), Form::INTEGER);
        if let Some(first) = aggregate.first_index {
            self.misses(written, first, &size, &index);
        }
    }

    /// Whether there is surely no member at `index`, ever or in some round. That is reported.
    fn misses(
        &mut self,
        written: &'a ast::Index,
        first: i64,
        size: &Value<'a>,
        index: &Value<'a>,
    ) -> bool {
        let most = size.values.range.high;
        let legal = indices(first, most);
        let rounds = self.in_outer_rounds(index).into_iter().map(|(at, round)| (at, Some(round)));
        let fault = [(index.clone(), None)].into_iter().chain(rounds).find_map(|(at, round)| {
            let (range, (base, offset)) = (at.values.range, self.terms.split(at.term));
            let fault = match () {
                _ if at.is_indeterminate() => return None,
                _ if range.high < legal.low => format!("starts at index {first}"),
                _ if base == size.term && offset >= first => "ends before it".to_owned(),
                _ if range.low <= legal.high => return None,
                _ if first == 1 => format!("has {}", members(size.values.range)),
                _ => format!("ends at index {}", legal.high),
            };
            Some((fault, range.single(), round))
        });
        let Some((fault, number, round)) = fault else { return false };
        self.warn(Code::IndexOutOfBounds, written.index.span, || {
            let number = number.map_or("out of bounds".to_owned(), |number| number.to_string());
            let round = round.map(|round| format!(" in the {round} round")).unwrap_or_default();
            format!("this index is {number}{round}, and {} {fault}", quoted(&written.base))
        });
        true
    }

    pub fn query(&mut self, query: &'a ast::Query, facts: &Facts) -> Value<'a> {
        let source = self.value(&query.source, facts);
        if source.is_indeterminate() {
            return source;
        }
        let aggregate = self.aggregate(&source);
        let term = self.terms.id(Term::Member(source.term, self.known_members.len()));
        let member = self.member(aggregate.as_deref(), term);
        let mut test = |analyser: &mut Self, member: &Value<'a>| {
            let binding = Binding::Fixed(member.clone());
            let test = |analyser: &mut Self| analyser.test(&query.condition, facts);
            analyser.with(&query.variable, binding, |analyser| analyser.conditionally(test))
        };
        self.known_members.push((source.term, member.clone()));
        let outcomes = test(self, &member);
        let mut size = self.size_of(&source, facts).values.range;
        if outcomes.when_true.is_none() {
            size = Range::only(0.0);
        } else if !outcomes.is_always_true() {
            size.low = f64::from(self.keeps_known_member(source.term, &mut test));
        }
        self.known_members.pop();

        let kept = outcomes.when_true.as_ref().map(|facts| self.current(member.clone(), facts));
        let kept = kept.unwrap_or(member);
        let kind =
            aggregate.as_ref().and_then(|it| it.kind).filter(|&it| it != AggregateKind::Array);
        let may_fail = source.may_be_indeterminate() || aggregate.is_none();
        // A query of an array leaves `?` in place of each member that it drops.
        let mut values = kept.values;
        if kind.is_none() {
            Rc::make_mut(&mut values).may_be_indeterminate = true;
        }
        let (members, first_index) = (Members::Like(kept.form, values), kind.map(|_| 1));
        let term = self.terms.id(Term::Query(source.term, outcomes.term));
        Value::of_aggregate(term, Aggregate { kind, size, first_index, members }, may_fail)
    }

    /// Whether the query surely keeps a member that its source is known to have. So a query for
    /// the members that are like `x` finds `x` itself.
    fn keeps_known_member(
        &mut self,
        source: TermId,
        test: &mut impl FnMut(&mut Self, &Value<'a>) -> Outcomes,
    ) -> bool {
        let outer = self.known_members.split_last().map_or(&[][..], |(_, outer)| outer);
        let known = outer.iter().rev().find(|(term, _)| *term == source).map(|it| it.1.clone());
        known.and_then(|member| self.quietly(|it| test(it, &member).is_always_true())) == Some(true)
    }
}

/// The indices of `count` members.
fn indices(first: i64, count: f64) -> Range {
    Range { low: first as f64, high: first as f64 + count - 1.0 }
}
