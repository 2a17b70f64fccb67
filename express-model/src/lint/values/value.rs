//! What is known of the value of one expression.

use std::rc::Rc;

use express_parser::ast;
use step_schema::{AggregateKind, Domain, TypeId};

use super::Analyser;
use super::facts::{Facts, Outcome};
use super::range::Range;
use super::set::{Constant, Values};
use super::term::{Term, TermId};
use crate::ir::{Literal, Ty};
use crate::model::Sorts;
use crate::scope::ScopeId;

#[derive(Clone)]
pub(super) struct Value<'a> {
    pub term: TermId,
    pub values: Rc<Values>,
    pub form: Form<'a>,
    pub detail: Detail<'a>,
}

/// The type of a value.
#[derive(Clone, Copy)]
pub(super) enum Form<'a> {
    /// Nothing is known but this.
    Sort(Sorts),
    Domain(Domain, Source),
    /// An aggregate type that is spelt out in an algorithm.
    Written(ScopeId, &'a ast::AggregateType),
}

impl Form<'_> {
    pub const UNKNOWN: Self = Self::Sort(Sorts::ALL);
    pub const INTEGER: Self = Self::Domain(Domain::Integer, Source::Computed);
    pub const NUMBER: Self = Self::Sort(Sorts::NUMBER);

    pub fn named(id: TypeId) -> Self {
        Self::Domain(Domain::Named(id), Source::File)
    }
}

/// Where a value comes from, which decides how much its type says.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Source {
    /// Validation checks it against the bounds and the rules of its type.
    File,
    /// Nothing does, and schemas do put `[]` into a `SET [1:?]`.
    Computed,
}

/// What is known of a computed value beyond its type.
#[derive(Clone)]
pub(super) enum Detail<'a> {
    None,
    Aggregate(Rc<Aggregate<'a>>),
    /// It is the size of this.
    SizeOf(Rc<Value<'a>>),
}

#[derive(Clone)]
pub(super) struct Aggregate<'a> {
    pub kind: Option<AggregateKind>,
    pub size: Range,
    pub first_index: Option<i64>,
    pub members: Members<'a>,
}

#[derive(Clone)]
pub(super) enum Members<'a> {
    /// Each is of this type, and among these values.
    Like(Form<'a>, Rc<Values>),
    /// Those of an initialiser.
    Listed(Rc<[Value<'a>]>),
    /// `TYPEOF(value)`.
    TypesOf(Value<'a>),
    /// `[names] * TYPEOF(value)`.
    TypesAmong(Value<'a>, Rc<[TypeId]>),
}

impl<'a> Value<'a> {
    pub fn new(term: TermId, values: Values, form: Form<'a>) -> Self {
        Self { term, values: Rc::new(values), form, detail: Detail::None }
    }

    pub fn may_be_indeterminate(&self) -> bool {
        self.values.may_be_indeterminate
    }

    pub fn is_indeterminate(&self) -> bool {
        !self.values.may_exist
    }

    /// Its value, if that is known and is never `?`.
    pub fn constant(&self) -> Option<Constant> {
        self.values.single().filter(|_| !self.may_be_indeterminate())
    }

    pub fn integer(&self) -> Option<i64> {
        self.values.range.single_integer().filter(|_| !self.may_be_indeterminate())
    }

    pub fn members(&self) -> Option<&Members<'a>> {
        if let Detail::Aggregate(aggregate) = &self.detail {
            Some(&aggregate.members)
        } else {
            None
        }
    }
}

impl<'a> Analyser<'_, 'a> {
    /// A value of which nothing is known.
    pub fn unknown(&mut self) -> Value<'a> {
        Value::new(self.terms.unique(), Values::ANY, Form::UNKNOWN)
    }

    pub fn indeterminate(&mut self) -> Value<'a> {
        Value::new(self.terms.id(Term::Indeterminate), Values::INDETERMINATE, Form::UNKNOWN)
    }

    pub fn constant(&mut self, constant: Constant, form: Form<'a>) -> Value<'a> {
        let term = self.terms.id(Term::Constant(constant.clone()));
        Value::new(term, Values::among(vec![constant]), form)
    }

    pub fn integer(&mut self, number: i64) -> Value<'a> {
        match Range::of_integer(number).single() {
            Some(number) => self.constant(Constant::number(number), Form::INTEGER),
            None => Value::new(self.terms.unique(), Values::EXISTING, Form::INTEGER),
        }
    }

    pub fn literal(&mut self, literal: &Literal) -> Value<'a> {
        let (constant, sorts) = match literal {
            Literal::Indeterminate => return self.indeterminate(),
            &Literal::Integer(number) => return self.integer(number),
            &Literal::Real(number) => (Constant::number(number), Sorts::NUMBER),
            &Literal::Logical(truth) => (Constant::Logical(truth), Sorts::LOGICAL),
            &Literal::Item(item) => (Constant::Item(item), Sorts::ITEM),
            Literal::String(text) => (Constant::Text(text.as_str().into()), Sorts::STRING),
            Literal::Binary(_) => {
                return Value::new(
                    self.terms.unique(),
                    Values::EXISTING,
                    Form::Sort(Sorts::BINARY),
                );
            }
        };
        self.constant(constant, Form::Sort(sorts))
    }

    pub fn sorts(&self, form: Form<'a>) -> Sorts {
        match form {
            Form::Sort(sorts) => sorts,
            Form::Written(..) | Form::Domain(Domain::Aggregate(_), _) => Sorts::AGGREGATE,
            Form::Domain(domain, _) => self.model.sorts(&self.model.ty_of(domain)),
        }
    }

    pub fn is_integer(&self, form: Form<'a>) -> bool {
        match form {
            Form::Domain(Domain::Named(id), _) => self.model.types[id.index()].shape == Ty::Integer,
            _ => matches!(form, Form::Domain(Domain::Integer, _)),
        }
    }

    /// `value`, with what `facts` add.
    pub fn current(&self, mut value: Value<'a>, facts: &Facts) -> Value<'a> {
        if let Some(known) = facts.get(value.term).filter(|it| !Rc::ptr_eq(it, &value.values)) {
            // No values at all means that this place cannot be reached, where anything may be assumed.
            value.values = value.values.meet(known, self.model).map_or(known.clone(), Rc::new);
        }
        value
    }

    /// `facts`, and that `value` is among `values`. `None` if it cannot be.
    pub fn assume(&mut self, facts: &Facts, value: &Value<'a>, values: &Values) -> Outcome {
        let mut facts = facts.clone();
        self.narrow(&mut facts, value, values).then_some(facts)
    }

    /// As [`Self::assume`], in place. Says whether that is possible.
    pub fn narrow(&mut self, facts: &mut Facts, value: &Value<'a>, values: &Values) -> bool {
        let known = facts.get(value.term).filter(|known| !Rc::ptr_eq(known, &value.values));
        let mut narrowed = value.values.meet(values, self.model);
        if let Some(known) = known {
            narrowed = narrowed.and_then(|narrowed| narrowed.meet(known, self.model));
        }
        if self.is_integer(value.form) {
            narrowed = narrowed.and_then(Values::integers);
        }
        let Some(narrowed) = narrowed else { return false };
        if narrowed == *value.values {
            return true;
        }
        let (exists, size) = (!narrowed.may_be_indeterminate, narrowed.range);
        facts.set(value.term, Rc::new(narrowed));
        if exists && value.may_be_indeterminate() && !self.narrow_bases(facts, value.term) {
            return false;
        }
        match &value.detail {
            Detail::SizeOf(aggregate) if exists => self.narrow_by_size(facts, aggregate, size),
            _ => true,
        }
    }

    /// Where `a.b.c` exists, so do `a.b` and `a`.
    fn narrow_bases(&self, facts: &mut Facts, term: TermId) -> bool {
        const DEEPEST: usize = 8;
        let bases = std::iter::successors(self.terms.base(term), |&base| self.terms.base(base));
        bases.take(DEEPEST).all(|base| {
            let existing = match facts.get(base) {
                Some(known) if !known.may_be_indeterminate => return true,
                Some(known) => known.meet(&Values::EXISTING, self.model),
                None => Some(Values::EXISTING),
            };
            existing.map(|existing| facts.set(base, Rc::new(existing))).is_some()
        })
    }

    /// `facts`, where at least one of `operands` is `?`.
    pub fn assume_indeterminate(&mut self, facts: &Facts, operands: [&Value<'a>; 2]) -> Outcome {
        let mut facts = match operands.map(Value::may_be_indeterminate) {
            [false, false] => return None,
            [true, false] => self.assume(facts, operands[0], &Values::INDETERMINATE)?,
            [false, true] => self.assume(facts, operands[1], &Values::INDETERMINATE)?,
            [true, true] => facts.clone(),
        };
        facts.needs_indeterminate = true;
        Some(facts)
    }
}
