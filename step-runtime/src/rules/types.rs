//! `TYPEOF` (ISO 10303-11, 15.25), and the tests that it is folded to.

use super::value::View;
use super::{Built, Cx, Value};
use crate::schema::{AggregateKind, Form, TypeId, TypeSet};
use crate::{Logical, Schema};

impl<'m> Value<'m> {
    /// `'SCHEMA.NAME' IN TYPEOF(self)`: one bit test.
    pub fn is(&self, named: TypeId) -> bool {
        match self.entity() {
            Some(entity) => entity.is(named),
            None if named.built_in_name().is_some() => self.is_built_in(named),
            None => self.defined.is_some_and(|defined| defined.type_of.contains(named)),
        }
    }

    /// Whether `TYPEOF(self)` holds any of `types`.
    pub fn is_any(&self, types: &[TypeId]) -> bool {
        types.iter().any(|&named| self.is(named))
    }

    /// `SIZEOF(types * TYPEOF(self))`.
    pub fn count_types(&self, types: &[TypeId]) -> Self {
        Self::from(types.iter().filter(|&&named| self.is(named)).count() as i64)
    }

    fn is_built_in(&self, named: TypeId) -> bool {
        let form = self.defined.map(|defined| defined.form);
        match self.view() {
            View::Integer(_) if !matches!(form, Some(Form::Real)) => {
                matches!(named, TypeId::INTEGER | TypeId::REAL | TypeId::NUMBER)
            }
            View::Integer(_) | View::Real(_) => matches!(named, TypeId::REAL | TypeId::NUMBER),
            View::Logical(Logical::Unknown) => named == TypeId::LOGICAL,
            View::Logical(_) => matches!(named, TypeId::BOOLEAN | TypeId::LOGICAL),
            View::Text(_) => named == TypeId::STRING,
            View::Binary(_) => named == TypeId::BINARY,
            View::Aggregate(aggregate) => match aggregate.kind() {
                // A set is a specialisation of a bag.
                Some(AggregateKind::Set) => matches!(named, TypeId::SET | TypeId::BAG),
                kind => kind.is_some_and(|kind| kind.type_id() == named),
            },
            View::Indeterminate | View::Item(_) | View::Entity(_) => false,
        }
    }

    /// `name IN TYPEOF(self)`, for a name that is computed or means nothing in the schema.
    pub fn is_named(&self, cx: Cx<'m>, name: impl Into<Self>) -> Logical {
        name.into().as_str().map(|name| self.has_type_named(cx, name)).into()
    }

    fn has_type_named(&self, cx: Cx<'m>, name: &str) -> bool {
        self.is(type_named(cx.schema(), name).unwrap_or(TypeId::ABSENT))
    }

    /// `names * TYPEOF(self)`.
    pub fn types_among(&self, cx: Cx<'m>, names: impl Into<Self>) -> Self {
        let is_mine = |name: &Self| name.as_str().is_some_and(|name| self.has_type_named(cx, name));
        names.into().query(is_mine).into_set()
    }

    /// `TYPEOF(self)`, each name qualified by the schema that declares it.
    pub fn type_of(&self, cx: Cx<'m>) -> Self {
        let hierarchy = cx.schema().hierarchy();
        let mut types =
            self.defined.map_or_else(TypeSet::default, |defined| defined.type_of.clone());
        for entity in self.entity().map(|entity| entity.entities()).unwrap_or_default() {
            types.insert_all(hierarchy.type_of(entity));
        }
        let named = types.iter().map(|id| Self::from(qualified_name(cx.schema(), id)));
        let built_in = TypeId::BUILT_IN.iter().filter(|&&(id, _)| self.is_built_in(id));
        let names = named.chain(built_in.map(|&(_, name)| Self::from(name)));
        Built::from_values(Some(AggregateKind::Set), names).into()
    }

    /// This value with the defined type `named`, unless it has one.
    pub fn with_type(&self, cx: Cx<'m>, named: TypeId) -> Self {
        let mut value = self.clone();
        if value.defined.is_none() && value.exists() && value.entity().is_none() {
            value.defined = Some(cx.schema().selected(named));
        }
        value
    }
}

/// `SCHEMA.NAME`, in upper case.
pub(super) fn qualified_name(schema: &Schema, id: TypeId) -> String {
    let tables = schema.tables();
    let mut name = [&*tables[tables[id].schema], &*tables[id].name].join(".");
    name.make_ascii_uppercase();
    name
}

/// The type that `SCHEMA.NAME` or a built-in name means.
pub(super) fn type_named(schema: &Schema, name: &str) -> Option<TypeId> {
    match name.split_once('.') {
        Some((qualifier, name)) => schema.find_type(name).filter(|_| schema.is_called(qualifier)),
        None => TypeId::built_in(name),
    }
}
