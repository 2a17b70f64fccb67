//! Expressions that give values.

use std::cell::RefCell;

use express_model::ir::{
    self, Arithmetic, AttributeRef, BuiltIn, Cache, Conversion, CycleTest, Element, Expr, Filter,
    Finds, Literal, VariableId, Walk,
};
use step_runtime::rules::{Value, Visit, deeper, has_stack_to_spare};

use crate::frame::Frame;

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
    #[inline(always)]
    pub fn value(&mut self, expr: &'m Expr) -> Value<'m> {
        match expr {
            Expr::Variable(variable) => self.variable(*variable).clone(),
            &Expr::Literal(Literal::Integer(integer)) => integer.into(),
            _ => self.node(expr),
        }
    }

    /// Applies `operation` to the value of `expr`, without copying that of a variable.
    #[inline(always)]
    pub fn with<T>(&mut self, expr: &'m Expr, operation: impl FnOnce(&Value<'m>) -> T) -> T {
        let computed;
        operation(match expr {
            Expr::Variable(variable) => self.variable(*variable),
            Expr::This => self.this,
            _ => {
                computed = self.node(expr);
                &computed
            }
        })
    }

    /// As [`with`](Self::with), in a function of its own.
    #[inline(always)]
    pub(crate) fn on<T>(&mut self, expr: &'m Expr, operation: impl FnOnce(&Value<'m>) -> T) -> T {
        self.apart(move |frame| frame.with(expr, operation))
    }

    #[inline(never)]
    fn node(&mut self, expr: &'m Expr) -> Value<'m> {
        if !has_stack_to_spare() {
            return self.deeper(move |frame| frame.node(expr));
        }
        match expr {
            Expr::Literal(value) => literal(value),
            Expr::Attribute(owner, AttributeRef::Exact(id)) => match **owner {
                Expr::This => self.this.get(*id),
                Expr::Variable(variable) => self.variable(variable).get(*id),
                _ => self.apart(move |frame| frame.node(owner).get(*id)),
            },
            Expr::Group(value, entity) => self.on(value, move |it| it.group(*entity)),
            Expr::Index(value, index) => self.apart(move |frame| match **index {
                Expr::Literal(Literal::Integer(index)) => frame.with(value, |it| it.at(index)),
                _ => frame.value(value).at(frame.value(index)),
            }),
            Expr::Arithmetic(operator, left, right) => self.arithmetic(*operator, left, right),
            Expr::Condition(condition) => self.apart(move |frame| frame.logical(condition).into()),
            Expr::Query(filter) => self.filter(filter, |all, test| all.query(test)),
            Expr::Count(filter) => self.filter(filter, |all, test| all.count(test)),
            Expr::UsedIn(value, Some(role)) => {
                self.on(value, move |it| it.used_in(role.entity, role.attribute))
            }
            Expr::Call(function, arguments) => self.call_function(*function, arguments),
            Expr::BuiltIn(function, arguments) => match (function, &arguments[..]) {
                (BuiltIn::SizeOf, [of]) => self.on(of, Value::size),
                (BuiltIn::HiIndex, [of]) => self.on(of, Value::hi_index),
                _ => self.built_in(*function, arguments),
            },
            Expr::Convert(value, conversion) => match (&**value, conversion) {
                (Expr::Aggregate(all), Conversion::Set) if all.is_empty() => Value::empty_set(),
                _ => self.apart(move |frame| {
                    let value = frame.value(value);
                    frame.convert(value, conversion)
                }),
            },
            Expr::Search(walk) => self.search(walk),
            _ => self.rarer_node(expr),
        }
    }

    #[inline(never)]
    fn arithmetic(&mut self, operator: Arithmetic, left: &'m Expr, right: &'m Expr) -> Value<'m> {
        apply(operator, self.value(left), self.value(right))
    }

    #[inline(never)]
    fn rarer_node(&mut self, expr: &'m Expr) -> Value<'m> {
        let cx = self.cx;
        match expr {
            Expr::Variable(variable) => self.variable(*variable).clone(),
            Expr::At(_, inner) => self.value(inner),
            Expr::This => self.this.clone(),
            Expr::Attribute(owner, AttributeRef::OneOf(ids, declared)) => {
                self.with(owner, |it| it.get_through(*declared, ids))
            }
            Expr::Part(value, entity) => self.with(value, |it| it.part(*entity)),
            Expr::Share(value) => self.with(value, Value::share),
            Expr::Content(cell) => self.with(cell, Value::content),
            Expr::Slice(value, first, last) => {
                self.value(value).slice(self.value(first), self.value(last))
            }
            Expr::Negate(value) => -self.value(value),
            Expr::Aggregate(elements) => self.initialiser(elements),
            Expr::CountTypes(value, types) => self.with(value, |it| it.count_types(types)),
            Expr::TypesAmong(value, names) => self.value(value).types_among(cx, self.value(names)),
            Expr::UsedIn(value, None) => self.with(value, Value::users),
            Expr::UsersOfTypes(value, types) => self.with(value, |it| it.users_of_types(types)),
            Expr::Faulty => cx.refuse_faulty(),
            Expr::Population(entity) => cx.population(*entity),
            Expr::Construct(parts, values) => {
                cx.construct(parts, values.iter().map(|it| self.value(it)))
            }
            Expr::Among(population, candidates) => {
                self.value(population).among(|| self.value(candidates))
            }
            Expr::Referrers(value, attribute) => self.with(value, |it| it.referrers(*attribute)),
            Expr::Referents(value, attribute) => self.with(value, |it| it.referents(*attribute)),
            Expr::ReferentsInRole(value, role) => {
                self.value(value).referents_in_role(cx, self.value(role))
            }
            Expr::WithEqualKey(lookup) => {
                let (source, wanted) = (self.value(&lookup.source), self.value(&lookup.wanted));
                let key = |member: &_| self.value_with(lookup.variable, member, &lookup.key);
                cx.with_equal_key(lookup.cache, &source, &wanted, key)
            }
            Expr::Kept(cache, value) => self.kept(cache, |frame| frame.value(value)),
            Expr::CountDistinct(aggregate, as_written) => {
                self.value(aggregate).count_distinct(|| self.value(as_written))
            }
            Expr::Acyclic(test) => self.acyclic(test),
            Expr::Blame(value) => match &**value {
                Expr::Count(filter) => self.filter(filter, |all, test| all.count_blaming(test)),
                aggregate => self.with(aggregate, Value::blame),
            },
            Expr::Literal(_)
            | Expr::Attribute(_, AttributeRef::Exact(_))
            | Expr::Group(..)
            | Expr::Index(..)
            | Expr::Arithmetic(..)
            | Expr::Condition(_)
            | Expr::Query(_)
            | Expr::Count(_)
            | Expr::UsedIn(_, Some(_))
            | Expr::Call(..)
            | Expr::BuiltIn(..)
            | Expr::Convert(..)
            | Expr::Search(_) => self.node(expr),
        }
    }

    /// The value of `expr` while `variable` holds `bound`.
    fn value_with(&mut self, variable: VariableId, bound: &Value<'m>, expr: &'m Expr) -> Value<'m> {
        *self.variable_mut(variable) = bound.clone();
        self.value(expr)
    }

    #[inline(never)]
    pub(crate) fn kept(
        &mut self,
        cache: &'m Cache,
        mut body: impl FnMut(&mut Self) -> Value<'m>,
    ) -> Value<'m> {
        let inputs: Vec<_> = cache.inputs.iter().map(|input| self.value(input)).collect();
        self.cx.kept(cache.id, &Vec::from_iter(&inputs), || body(self))
    }

    #[inline(never)]
    fn acyclic(&mut self, test: &'m CycleTest) -> Value<'m> {
        let (cx, path) = (self.cx, self.value(&test.path));
        let frame = RefCell::new(self);
        let explore = |call: &_| frame.borrow_mut().value_with(test.variable, call, &test.explore);
        cx.acyclic(test.function, &path, || frame.borrow_mut().value(&test.arguments), explore)
    }

    #[inline(never)]
    fn search(&mut self, walk: &'m Walk) -> Value<'m> {
        let (cx, start) = (self.cx, self.value(&walk.start));
        let visit = if walk.visit == ir::Visit::Before { Visit::Before } else { Visit::After };
        let frame = RefCell::new(self);
        let on = |expr: &'m Expr| {
            let frame = &frame;
            move |item: &Value<'m>| frame.borrow_mut().value_with(walk.variable, item, expr)
        };
        match &walk.finds {
            Finds::AllBut(excluded) => {
                let excluded = frame.borrow_mut().value(excluded);
                cx.search(walk.function, &start, visit, &excluded, on(&walk.next))
            }
            Finds::Each(own) => cx.gather(walk.function, &start, visit, on(&walk.next), on(own)),
        }
    }

    /// Hands `query` the source of `filter`, and its test of one member.
    #[inline(never)]
    pub(crate) fn filter<T>(
        &mut self,
        filter: &'m Filter,
        query: impl FnOnce(&Value<'m>, &mut dyn FnMut(&Value<'m>) -> bool) -> T,
    ) -> T {
        if !has_stack_to_spare() {
            return self.deeper(move |frame| frame.filter(filter, query));
        }
        let (cx, source) = (self.cx, self.value(&filter.source));
        let mut test = self.test(filter);
        if filter.is_by_type {
            query(&source, &mut cx.by_type(test))
        } else {
            query(&source, &mut test)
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

    #[inline(never)]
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

    #[inline(never)]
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
