//! `TYPEOF` (ISO 10303-11, 15.25), and the tests that it is folded to.

use super::entity::Entity;
use super::memo::Key;
use super::value::{Data, View};
use super::{Built, Cx, Value};
use crate::Logical;
use crate::schema::{AggregateKind, Form, Named, TypeId, TypeSet};

impl<'m> Value<'m> {
    /// Whether this value is of the type `named`: an entity or a subtype of it, a defined type, or
    /// a select that may hold it. It is `'SCHEMA.NAME' IN TYPEOF(self)`, without the strings.
    #[inline]
    pub fn is(&self, named: TypeId) -> bool {
        match self.data {
            Data::Instance(cx, index) => Entity::Stored(cx, index).is(named),
            _ => self.is_otherwise(named),
        }
    }

    fn is_otherwise(&self, named: TypeId) -> bool {
        match self.entity() {
            Some(entity) => entity.is(named),
            None if named.built_in_name().is_some() => self.is_built_in(named),
            None => self.defined.is_some_and(|defined| defined.type_of.contains(named)),
        }
    }

    /// Whether this value [`is`](Self::is) of any of `types`.
    #[inline]
    pub fn is_any(&self, types: &[TypeId]) -> bool {
        match types {
            &[only] => self.is(only),
            _ => types.iter().any(|&named| self.is(named)),
        }
    }

    /// How many of `types` this value [`is`](Self::is) of. It is `SIZEOF(types * TYPEOF(self))`.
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

    /// As [`is`](Self::is), with the type in a string such as `'SCHEMA.NAME'` that is looked up
    /// now. It is `name IN TYPEOF(self)`.
    pub fn is_named(&self, cx: Cx<'m>, name: impl Into<Self>) -> Logical {
        self.has_type_named(cx, &name.into())
    }

    fn has_type_named(&self, cx: Cx<'m>, name: &Self) -> Logical {
        name.exists().then(|| self.is(name.as_type(cx))).into()
    }

    /// What this string means as a member of `TYPEOF` or `ROLESOF`.
    pub(super) fn meaning(&self, cx: Cx<'m>) -> Option<Named> {
        match self.data {
            Data::Name(_, named) => Some(named),
            _ => cx.schema().meaning(self.as_str()?),
        }
    }

    /// The type that this string names, or else [`TypeId::ABSENT`].
    fn as_type(&self, cx: Cx<'m>) -> TypeId {
        match self.meaning(cx) {
            Some(Named::Type(id)) => id,
            _ => TypeId::ABSENT,
        }
    }

    /// Those of the strings in `names` that name a type of this value. It is
    /// `names * TYPEOF(self)`.
    pub fn types_among(&self, cx: Cx<'m>, names: impl Into<Self>) -> Self {
        self.types_named(cx, &names.into())
    }

    fn types_named(&self, cx: Cx<'m>, names: &Self) -> Self {
        let Some(names) = names.aggregate() else { return Self::INDETERMINATE };
        let named = names.iter().filter(Self::exists).map(|name| name.as_type(cx));
        let mut types: Vec<_> = named.filter(|&id| self.is(id)).collect();
        types.sort_unstable();
        types.dedup();
        Self::names(cx, types.into_iter().map(Named::Type))
    }

    /// The set of the strings for `all`, which are distinct.
    pub(super) fn names(cx: Cx<'m>, all: impl Iterator<Item = Named>) -> Self {
        let names = all.map(|named| Self::of(Data::Name(cx, named)));
        Built::from_values(Some(AggregateKind::Set), names).into()
    }

    /// The set of all the types of this value, as strings such as `'SCHEMA.NAME'`, each with the
    /// schema that declares it. Such a string also equals the type's name in any other loaded
    /// schema, and in any letter case. It is `TYPEOF(self)`.
    pub fn type_of(&self, cx: Cx<'m>) -> Self {
        match self.index() {
            Some(index) => {
                cx.remember(Key::Types(cx.store.place(index).shape), &mut || self.list_types(cx))
            }
            None => self.list_types(cx),
        }
    }

    fn list_types(&self, cx: Cx<'m>) -> Self {
        let hierarchy = cx.schema().hierarchy();
        let mut types =
            self.defined.map_or_else(TypeSet::default, |defined| defined.type_of.clone());
        for entity in self.entity().map(|entity| entity.entities()).unwrap_or_default() {
            types.insert_all(hierarchy.type_of(entity));
        }
        let built_in =
            TypeId::BUILT_IN.iter().map(|&(id, _)| id).filter(|&id| self.is_built_in(id));
        Self::names(cx, types.iter().chain(built_in).map(Named::Type))
    }

    /// The defined type that this value is marked with.
    pub(crate) fn marked_type(&self) -> Option<&'m crate::schema::Resolved> {
        self.defined
    }

    /// This value marked as one of the defined type `named`, such as `length_measure` for a real,
    /// so that [`type_of`](Self::type_of) tells it. An entity, `?` and a value that has a defined
    /// type stay as they are.
    pub fn with_type(&self, cx: Cx<'m>, named: TypeId) -> Self {
        let mut value = self.clone();
        if value.defined.is_none() && value.exists() && value.entity().is_none() {
            value.defined = Some(cx.schema().selected(named));
        }
        value
    }
}
