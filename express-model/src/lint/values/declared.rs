//! The values that a declared type admits.

use std::rc::Rc;

use express_parser::ast::{self, TypeKind};
use step_schema::{AggregateKind, Bound, Domain, Hierarchy, Logical, TypeId, Width};

use super::facts::Facts;
use super::range::Range;
use super::set::{Constant, LONGEST_LIST, Values};
use super::term::TermId;
use super::value::{Aggregate, Detail, Form, Members, Source, Value};
use super::{Analyser, Pass};
use crate::ir::{Literal, Ty};
use crate::model::{Model, aggregate_kind};
use crate::name::Map;
use crate::scope::ScopeId;

/// What the `WHERE` rules of each defined type leave of its simple values.
#[derive(Default)]
pub(crate) struct Limits(Map<TypeId, Values>);

impl Limits {
    pub(in crate::lint) fn of(pass: &Pass<'_, '_>) -> Self {
        let (model, none) = (pass.model, Self::default());
        let limit = |id: TypeId| {
            let (decl, scope) = model.declaration(id);
            if decl.where_rules().is_empty() || !model.types[id.index()].sorts.is_simple() {
                return None;
            }
            let mut analyser = Analyser::new(pass, &none, scope);
            let this = analyser.enter_type(id, id);
            let facts = analyser.quietly(|analyser| {
                let mut rules = decl.where_rules().iter();
                rules.try_fold(Facts::default(), |it, rule| {
                    analyser.test(&rule.expr, &it).unless_false()
                })
            })??;
            Some((id, Values::clone(facts.get(this.term)?)))
        };
        Self(model.tables.type_ids().filter_map(limit).collect())
    }
}

impl<'a> Analyser<'_, 'a> {
    /// Some value of the type `form`.
    pub fn declared(&self, term: TermId, form: Form<'a>, may_be_indeterminate: bool) -> Value<'a> {
        Value::new(term, self.values_of(form).or_indeterminate(may_be_indeterminate), form)
    }

    pub fn values_of(&self, form: Form<'a>) -> Values {
        let Form::Domain(domain, source) = form else { return Values::EXISTING };
        let (model, tables) = (self.model, &self.model.tables);
        let truths =
            |all: &[Logical]| Values::among(all.iter().copied().map(Constant::Logical).collect());
        let mut values = match Hierarchy::underlying(tables, domain) {
            // Functions that are declared BOOLEAN do return UNKNOWN.
            Domain::Boolean if source == Source::File => truths(&[Logical::False, Logical::True]),
            Domain::Boolean | Domain::Logical => {
                truths(&[Logical::False, Logical::Unknown, Logical::True])
            }
            Domain::Named(id) => match model.enumeration(&Ty::Named(id)) {
                Some(items)
                    if (1..=LONGEST_LIST).contains(&items.len()) && !model.is_extensible(id) =>
                {
                    Values::among(items.iter().copied().map(Constant::Item).collect())
                }
                _ => Values::EXISTING,
            },
            _ => Values::EXISTING,
        };
        if source == Source::File {
            for limit in Hierarchy::chain(tables, domain).filter_map(|id| self.limits.0.get(&id)) {
                values = values.meet(limit, model).unwrap_or(values);
            }
        }
        values
    }

    /// The type `ty` of a parameter, a local or a result.
    pub fn form_of(&self, scope: ScopeId, ty: &'a ast::Type) -> Form<'a> {
        let domain = match &ty.kind {
            TypeKind::Aggregate(aggregate) => return Form::Written(scope, aggregate),
            TypeKind::Named(name) => {
                self.model.find_type(scope, name).map_or(Domain::Any, Domain::Named)
            }
            TypeKind::Boolean | TypeKind::Logical => Domain::Logical,
            TypeKind::Integer => Domain::Integer,
            TypeKind::Number | TypeKind::Real(_) => Domain::Number,
            TypeKind::String(_) => Domain::String(Width::Unlimited),
            _ => Domain::Any,
        };
        Form::Domain(domain, Source::Computed)
    }

    /// What is known of `value`, if it is surely an aggregate.
    pub fn aggregate(&self, value: &Value<'a>) -> Option<Rc<Aggregate<'a>>> {
        if let Detail::Aggregate(aggregate) = &value.detail {
            return Some(aggregate.clone());
        }
        let (kind, bounds, source, member, may_have_gaps) = match value.form {
            Form::Sort(_) => return None,
            Form::Written(scope, written) => {
                let bound = |expr: &'a ast::Expr| match Model::literal(expr) {
                    Some(Literal::Integer(number)) => Some(number),
                    _ => None,
                };
                let bounds = written.bounds.as_deref().map(|it| [&it.lower, &it.upper].map(bound));
                let member = self.form_of(scope, &written.element);
                (
                    aggregate_kind(written.kind),
                    bounds.unwrap_or_default(),
                    Source::Computed,
                    member,
                    true,
                )
            }
            Form::Domain(domain, source) => {
                let tables = &self.model.tables;
                let Domain::Aggregate(row) = Hierarchy::underlying(tables, domain) else {
                    return None;
                };
                let bounds = [row.lower, row.upper].map(fixed);
                let member = Form::Domain(tables[row.element], source);
                (row.kind, bounds, source, member, row.optional || source == Source::Computed)
            }
        };
        let end = |bound: Option<i64>| bound.map_or(Range::ALL, Range::of_integer);
        let [lower, upper] = bounds.map(end);
        let (size, first_index) = match (kind, source) {
            (AggregateKind::Array, _) => {
                let size = upper.plus(lower.negated()).plus(Range::only(1.0));
                // An array in a variable may have been given fewer members than its type says.
                let least = if source == Source::File { size.low } else { 0.0 };
                (Range { low: least, ..size }, bounds[0])
            }
            (_, Source::File) => (Range { low: lower.low, high: upper.high }, Some(1)),
            (_, Source::Computed) => (Range::ALL, Some(1)),
        };
        let size = Some(size.meet(Range::NOT_NEGATIVE)).filter(|size| !size.is_empty())?;
        let values = Rc::new(self.values_of(member).or_indeterminate(may_have_gaps));
        let members = Members::Like(member, values);
        Some(Rc::new(Aggregate { kind: Some(kind), size, first_index, members }))
    }

    /// How long a string of the type `form` can be.
    pub fn length_of(&self, form: Form<'a>) -> Range {
        let Form::Domain(domain, Source::File) = form else { return Range::NOT_NEGATIVE };
        let width = |bound| fixed(bound).map_or(Range::ALL, Range::of_integer);
        Range::NOT_NEGATIVE.meet(match Hierarchy::underlying(&self.model.tables, domain) {
            Domain::String(Width::Exactly(bound)) => width(bound),
            Domain::String(Width::AtMost(bound)) => Range::at_most(width(bound).high),
            _ => Range::ALL,
        })
    }

    /// What a variable of the type `form` holds once `value` is put into it.
    pub fn stored(&mut self, value: Value<'a>, form: Form<'a>) -> Value<'a> {
        let mut stored = self.declared(value.term, form, value.may_be_indeterminate());
        let Some(declared) = self.aggregate(&stored).filter(|_| !value.is_indeterminate()) else {
            let is_untyped =
                matches!(value.form, Form::Sort(sorts) if sorts == crate::model::Sorts::ALL);
            return if is_untyped { Value { form, ..value } } else { value };
        };
        // It may lose repeats, or be indexed anew, and so is another value.
        stored.term = self.terms.unique();
        if let Some(given) = self.aggregate(&value)
            && declared.kind != Some(AggregateKind::Array)
            && given.kind != Some(AggregateKind::Array)
        {
            let size = Range { low: given.size.low.min(1.0), ..given.size };
            let members = match &given.members {
                listed @ Members::Listed(_) => listed.clone(),
                _ => declared.members.clone(),
            };
            stored.detail = Detail::Aggregate(Rc::new(Aggregate { size, members, ..*declared }));
        }
        stored
    }
}

fn fixed(bound: Bound) -> Option<i64> {
    if let Bound::Fixed(number) = bound { Some(number) } else { None }
}
