//! Expressions that give values.

use std::cell::RefCell;

use express_model::ir::{
    self, Arithmetic, AttributeRef, BuiltIn, Conversion, Element, Expr, Filter, Finds, Literal,
    Walk,
};
use step_runtime::rules::{Value, Visit};

use crate::frame::{Frame, deeper};

#[inline]
fn literal(literal: &Literal) -> Value<'_> {
    match literal {
        Literal::Indeterminate => Value::INDETERMINATE,
        Literal::Logical(logical) => (*logical).into(),
        Literal::Integer(integer) => (*integer).into(),
        Literal::Real(real) => (*real).into(),
        Literal::String(text) => text.as_str().into(),
        Literal::Binary(bits) => Value::binary(bits),
        Literal::Item(item) => (*item).into(),
    }
}

#[inline]
pub(crate) fn apply<'m>(operator: Arithmetic, left: Value<'m>, right: Value<'m>) -> Value<'m> {
    match operator {
        Arithmetic::Add => left + right,
        Arithmetic::Subtract => left - right,
        Arithmetic::Union => left.union(right),
        Arithmetic::Difference => left.difference(right),
        Arithmetic::Append => left.append(right),
        Arithmetic::Prepend => left.prepend_to(right),
        Arithmetic::Remove => left.without(right),
        Arithmetic::Multiply => left * right,
        Arithmetic::Divide => left / right,
        Arithmetic::IntegerDivide => left.quotient(right),
        Arithmetic::Modulo => left.modulo(right),
        Arithmetic::Power => left.pow(right),
        Arithmetic::Combine => left.combine(right),
    }
}

impl<'m> Frame<'_, 'm> {
    #[inline]
    pub fn value(&mut self, expr: &'m Expr) -> Value<'m> {
        match expr {
            Expr::Variable(variable) => self.variable(*variable).clone(),
            Expr::Literal(value) => literal(value),
            _ => deeper(|| self.compound(expr)),
        }
    }

    /// Applies `operation` to the value of `expr`, without copying that of a variable.
    #[inline]
    pub fn with<T>(&mut self, expr: &'m Expr, operation: impl FnOnce(&Value<'m>) -> T) -> T {
        match expr {
            Expr::Variable(variable) => operation(self.variable(*variable)),
            Expr::This => operation(self.this),
            _ => operation(&self.value(expr)),
        }
    }

    fn compound(&mut self, expr: &'m Expr) -> Value<'m> {
        let cx = self.cx;
        match expr {
            Expr::Variable(_) | Expr::Literal(_) => self.value(expr),
            Expr::At(_, inner) => self.value(inner),
            Expr::This => self.this.clone(),
            Expr::Condition(condition) => self.logical(condition).into(),
            Expr::Attribute(owner, AttributeRef::Exact(id)) => self.with(owner, |it| it.get(*id)),
            Expr::Attribute(owner, AttributeRef::OneOf(ids, declared)) => {
                self.with(owner, |it| it.get_through(*declared, ids))
            }
            Expr::Group(value, entity) => self.with(value, |it| it.group(*entity)),
            Expr::Part(value, entity) => self.with(value, |it| it.part(*entity)),
            Expr::Share(value) => self.with(value, Value::share),
            Expr::Content(cell) => self.with(cell, Value::content),
            Expr::Index(value, index) => self.value(value).at(self.value(index)),
            Expr::Slice(value, first, last) => {
                self.value(value).slice(self.value(first), self.value(last))
            }
            Expr::Negate(value) => -self.value(value),
            Expr::Arithmetic(operator, left, right) => {
                apply(*operator, self.value(left), self.value(right))
            }
            Expr::Aggregate(elements) => self.initialiser(elements),
            Expr::Query(filter) => self.value(&filter.source).query(self.test(filter)),
            Expr::Count(filter) => self.value(&filter.source).count(self.test(filter)),
            Expr::CountTypes(value, types) => self.with(value, |it| it.count_types(types)),
            Expr::TypesAmong(value, names) => self.value(value).types_among(cx, self.value(names)),
            Expr::UsedIn(value, Some(role)) => {
                self.with(value, |it| it.used_in(role.entity, role.attribute))
            }
            Expr::UsedIn(value, None) => self.with(value, Value::users),
            Expr::Faulty => cx.refuse_faulty(),
            Expr::Population(entity) => cx.population(*entity),
            Expr::Call(function, arguments) => self.call_function(*function, arguments),
            Expr::BuiltIn(function, arguments) => self.built_in(*function, arguments),
            Expr::Construct(parts, values) => {
                cx.construct(parts, values.iter().map(|it| self.value(it)))
            }
            Expr::Convert(value, conversion) => {
                let value = self.value(value);
                self.convert(value, conversion)
            }
            Expr::Among(population, candidates) => {
                self.value(population).among(|| self.value(candidates))
            }
            Expr::Referrers(value, attribute) => self.with(value, |it| it.referrers(*attribute)),
            Expr::Referents(value, attribute) => self.with(value, |it| it.referents(*attribute)),
            Expr::Search(walk) => self.search(walk),
            Expr::Blame(value) => match &**value {
                Expr::Count(filter) => self.value(&filter.source).count_blaming(self.test(filter)),
                aggregate => self.with(aggregate, Value::blame),
            },
        }
    }

    fn search(&mut self, walk: &'m Walk) -> Value<'m> {
        let (cx, start) = (self.cx, self.value(&walk.start));
        let visit = if walk.visit == ir::Visit::Before { Visit::Before } else { Visit::After };
        let frame = RefCell::new(self);
        let on = |expr: &'m Expr| {
            let frame = &frame;
            move |item: &Value<'m>| {
                let mut frame = frame.borrow_mut();
                *frame.variable_mut(walk.variable) = item.clone();
                frame.value(expr)
            }
        };
        match &walk.finds {
            Finds::AllBut(excluded) => {
                let excluded = frame.borrow_mut().value(excluded);
                cx.search(walk.function, &start, visit, &excluded, on(&walk.next))
            }
            Finds::Each(own) => cx.gather(walk.function, &start, visit, on(&walk.next), on(own)),
        }
    }

    /// The test of a query, on one member.
    #[inline]
    pub fn test(&mut self, filter: &'m Filter) -> impl FnMut(&Value<'m>) -> bool {
        |member| {
            *self.variable_mut(filter.variable) = member.clone();
            self.is(true, &filter.condition)
        }
    }

    fn initialiser(&mut self, elements: &'m [Element]) -> Value<'m> {
        if elements.iter().all(|element| element.repetition.is_none()) {
            return Value::list(elements.iter().map(|element| self.value(&element.value)));
        }
        Value::repeated(elements.iter().map(|Element { value, repetition }| {
            (self.value(value), repetition.as_ref().map_or(1.into(), |times| self.value(times)))
        }))
    }

    fn convert(&mut self, value: Value<'m>, conversion: &'m Conversion) -> Value<'m> {
        match conversion {
            Conversion::Set => value.into_set(),
            Conversion::Bag => value.into_bag(),
            Conversion::List => value.into_list(),
            Conversion::Array(first, last) => value.into_array(self.value(first), self.value(last)),
            Conversion::Bounds(lower, upper) => {
                value.with_bounds(self.value(lower), self.value(upper))
            }
            Conversion::Elements(inner) => {
                value.map(|member| deeper(|| self.convert(member, inner)))
            }
            Conversion::Defined(named) => value.with_type(self.cx, *named),
        }
    }

    fn built_in(&mut self, function: BuiltIn, arguments: &'m [Expr]) -> Value<'m> {
        let cx = self.cx;
        let mut argument =
            |position: usize| arguments.get(position).map(|it| self.value(it)).unwrap_or_default();
        let first = argument(0);
        match function {
            BuiltIn::Abs => first.abs(),
            BuiltIn::Acos => first.acos(),
            BuiltIn::Asin => first.asin(),
            BuiltIn::Atan => first.atan(argument(1)),
            BuiltIn::BLength | BuiltIn::Length => first.length(),
            BuiltIn::Cos => first.cos(),
            BuiltIn::Exp => first.exp(),
            BuiltIn::Format => first.format(argument(1)),
            BuiltIn::HiBound => first.hi_bound(),
            BuiltIn::HiIndex => first.hi_index(),
            BuiltIn::LoBound => first.lo_bound(),
            BuiltIn::LoIndex => first.lo_index(),
            BuiltIn::Log => first.log(),
            BuiltIn::Log2 => first.log2(),
            BuiltIn::Log10 => first.log10(),
            BuiltIn::Nvl => first.or_else(|| argument(1)),
            BuiltIn::Odd => first.odd(),
            BuiltIn::RolesOf => first.roles_of(),
            BuiltIn::Sin => first.sin(),
            BuiltIn::SizeOf => first.size(),
            BuiltIn::Sqrt => first.sqrt(),
            BuiltIn::Tan => first.tan(),
            BuiltIn::TypeOf => first.type_of(cx),
            BuiltIn::UsedIn => first.used_in_role(argument(1)),
            BuiltIn::Value => first.value(),
            BuiltIn::ValueIn => first.value_in(argument(1)).into(),
            BuiltIn::ValueUnique => first.value_unique().into(),
        }
    }
}
