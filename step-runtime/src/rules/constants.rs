//! The names that edition 3 of ISO 10303-21 allows as values: `#ORIGIN` and `@TWO` are constants of
//! the schema, and `@12` is a value in another file.

use super::value::View;
use super::{Context, Value, meter};
use crate::schema::{AggregateKind, ConstantId, Domain, Form, Resolved};
use crate::store::Use;
use crate::{Id, Logical};

/// What such a name stands for.
pub(crate) enum Foreign<'m> {
    Constant(Value<'m>),
    /// A value that is in another file, or in code or a schema that is not at hand.
    Unknown,
    /// Nothing has this name.
    Undefined,
}

impl<'m> Context<'m> {
    /// What `name`, which starts with `#` or `@`, stands for.
    pub(crate) fn foreign(&'m self, name: &str) -> Foreign<'m> {
        if let Ok(number) = name[1..].parse() {
            let is_listed = self.store.outside_values.contains(&Id(number));
            return if is_listed { Foreign::Unknown } else { Foreign::Undefined };
        }
        match self.schema().find_constant(&name[1..]) {
            Some(id) => self.constant(id).map_or(Foreign::Unknown, Foreign::Constant),
            None if self.is_partial || self.schema().tables().constants.is_none() => {
                Foreign::Unknown
            }
            None => Foreign::Undefined,
        }
    }

    fn constant(&'m self, id: ConstantId) -> Option<Value<'m>> {
        let value = self.evaluator.constant(id, self)?;
        let named = self.schema().tables().constants.as_ref()?[id.index()].named_type;
        Some(named.map_or(value.clone(), |named| value.with_type(self, named)))
    }

    /// The value of `name` as one of type `declared`; `?` if it has none, or one of another type.
    #[cold]
    pub(crate) fn load_foreign(&'m self, name: &str, declared: &'m Resolved) -> Value<'m> {
        match self.foreign(name) {
            Foreign::Constant(value) if name.starts_with('#') == value.is_entity() => {
                self.as_declared(value, declared)
            }
            Foreign::Constant(_) | Foreign::Undefined => Value::INDETERMINATE,
            Foreign::Unknown => {
                meter::see_unknown();
                Value::INDETERMINATE
            }
        }
    }

    /// The value of a constant, as [`Self::load`] would give it if the file spelt it out.
    fn as_declared(&'m self, value: Value<'m>, declared: &'m Resolved) -> Value<'m> {
        let mut value = match (value.view(), declared.form) {
            (_, Form::Entity(named) | Form::Select(named)) => return value.group(named),
            (_, Form::Any) | (View::Entity(_), Form::AnyEntity) => return value,
            (View::Integer(integer), Form::Real) => (integer as f64).into(),
            (View::Item(item), Form::Enumeration) if declared.items.contains(&item) => value,
            (View::Integer(_), Form::Integer | Form::Number)
            | (View::Real(_), Form::Real | Form::Number)
            | (View::Logical(Logical::True | Logical::False), Form::Boolean)
            | (View::Logical(_), Form::Logical)
            | (View::Text(_), Form::String(_))
            | (View::Binary(_), Form::Binary(_)) => value,
            (View::Aggregate(members), Form::Aggregate(id)) => {
                let Domain::Aggregate(domain) = &self.schema().tables()[id] else {
                    return Value::INDETERMINATE;
                };
                let element = self.schema().resolve(domain.element);
                let mut built =
                    members.refilled(members.iter().map(|it| self.as_declared(it, element)));
                let is_array = domain.kind == AggregateKind::Array;
                let first = is_array.then(|| self.bound(domain.lower, &Value::INDETERMINATE));
                (built.kind, built.first) = (Some(domain.kind), first.flatten().unwrap_or(1));
                built.bounds = super::bounds::Bounds::declared(self, domain, &Value::INDETERMINATE);
                built.into()
            }
            _ => return Value::INDETERMINATE,
        };
        value.defined = declared.defined.map(|_| declared);
        value
    }

    /// The references to `value` in the file, which only a constant can have if it is no instance.
    pub(super) fn uses_of_constant(&'m self, value: &Value<'m>) -> &'m [Use] {
        let mut named = self.indexes().uses_of_constants(self.store).iter();
        let is_it = |id| self.constant(id).is_some_and(|it| it.same(value).is_true());
        named.find(|(id, _)| is_it(*id)).map_or(&[], |(_, uses)| uses)
    }
}
