//! From a stored cell to the value that rules see.

use super::value::{Data, Heap};
use super::{Context, Value, meter};
use crate::Binary;
use crate::schema::{Form, Hierarchy, Resolved, TypeId, whole};
use crate::store::{Cell, Index, Raw, SymbolId};

impl<'m> Context<'m> {
    /// The value of `cell` as one of type `declared`; `?` if it is missing or of another type.
    #[inline(always)]
    pub(crate) fn load(&'m self, cell: Cell, declared: &'m Resolved) -> Value<'m> {
        let data = match (self.store.arena.unpack(cell), declared.form) {
            (Raw::Reference(target), Form::Entity(named) | Form::Select(named)) => {
                let is_admitted = self.may_be(target, named);
                return if is_admitted { self.instance(target) } else { Value::INDETERMINATE };
            }
            (Raw::Real(real), Form::Real | Form::Number | Form::Any) => Data::Real(real),
            (Raw::List(run), Form::Aggregate(domain)) => Data::Stored(self, run, domain),
            (Raw::Text(text), Form::String(_) | Form::Any) => Data::Text(text),
            (Raw::Unset, _) => return Value::INDETERMINATE,
            (raw, _) => return self.load_other(raw, declared),
        };
        Value { data, defined: declared.defined.map(|_| declared) }
    }

    fn load_other(&'m self, raw: Raw<'m>, declared: &'m Resolved) -> Value<'m> {
        let symbols = &self.store.symbols;
        let mut value = match (raw, declared.form) {
            (Raw::Integer(integer), Form::Integer | Form::Number | Form::Any) => integer.into(),
            // As a NUMBER that is redeclared as INTEGER is written.
            (Raw::Real(real), Form::Integer) => whole(real).into(),
            (Raw::Integer(integer), Form::Real) => (integer as f64).into(),
            (Raw::Symbol(symbol), Form::Enumeration) => {
                symbols[symbol].item.filter(|item| declared.items.contains(item)).into()
            }
            (Raw::Symbol(symbol), Form::Logical) => symbols[symbol].logical.into(),
            (Raw::Symbol(symbol), Form::Boolean) => {
                symbols[symbol].logical.filter(|&logical| logical != crate::Logical::Unknown).into()
            }
            (Raw::Binary(digits), Form::Binary(_) | Form::Any) => {
                let bits = Binary::from_digits(digits).0;
                Value::shared(Heap::Binary(
                    bits.iter().map(|&bit| if bit { '1' } else { '0' }).collect(),
                ))
            }
            (Raw::Reference(target), Form::AnyEntity | Form::Any) => return self.instance(target),
            (Raw::Typed(name, inner), _) => {
                return match self.selected(name, declared) {
                    Some(selected) => self.load(inner, selected),
                    None => self.unknown_type(name),
                };
            }
            (Raw::Foreign(name), _) => return self.load_foreign(name, declared),
            _ => Value::INDETERMINATE,
        };
        if value.exists() {
            value.defined = declared.defined.map(|_| declared);
        }
        value
    }

    fn unknown_type(&self, name: SymbolId) -> Value<'m> {
        if self.is_partial && self.store.symbols[name].defined_type.is_none() {
            meter::see_unknown();
        }
        Value::INDETERMINATE
    }

    /// Whether `target` is of type `named`, or may be through an entity that is unknown.
    #[inline(always)]
    pub(crate) fn may_be(&self, target: Index, named: TypeId) -> bool {
        let shape = self.store.shape(target);
        shape.types.contains(named)
            || shape.is_opaque()
            || (shape.has_unknown_part && self.is_open_to_unknown(named))
    }

    /// Whether an unknown part can make an instance of type `named`. It cannot be a subtype of a
    /// known entity that is no part, since a record lists every supertype.
    #[cold]
    fn is_open_to_unknown(&self, named: TypeId) -> bool {
        let tables = self.schema().tables();
        match tables.types.get(named.index()) {
            Some(row) => !row.is_entity() && Hierarchy::is_select_like(tables, named),
            None => named == TypeId::ABSENT,
        }
    }

    /// The type that `name` stands for, if `declared` admits its values.
    pub(crate) fn selected(&self, name: SymbolId, declared: &Resolved) -> Option<&'m Resolved> {
        let selected = self.schema().selected(self.store.symbols[name].defined_type?);
        let is_admitted = match declared.form {
            Form::Any => true,
            Form::Select(select) => selected.type_of.contains(select),
            _ => declared.defined.is_some_and(|defined| selected.type_of.contains(defined)),
        };
        is_admitted.then_some(selected)
    }
}
