//! Entity values: instances of the model, and those that constructors build.

use std::borrow::Cow;

use super::memo::Key;
use super::value::{Data, Heap, View};
use super::{Context, Cx, Value, meter};
use crate::Parameter;
use crate::schema::{AttributeId, AttributeKind, DomainId, Form, TypeId};
use crate::store::{Access, Cell, Index, Shortcut};

#[derive(Clone, Copy)]
pub(super) enum Entity<'a, 'm> {
    Stored(Cx<'m>, Index),
    Built(&'a BuiltEntity<'m>),
}

/// An entity value that is no part of the model.
#[derive(Clone)]
pub(super) struct BuiltEntity<'m> {
    cx: Cx<'m>,
    pub parts: Cow<'m, [TypeId]>,
    pub fields: Vec<(AttributeId, Value<'m>)>,
    pub nesting: u16,
}

impl<'m> BuiltEntity<'m> {
    fn new(cx: Cx<'m>, parts: Cow<'m, [TypeId]>, fields: Vec<(AttributeId, Value<'m>)>) -> Self {
        let nesting = 1 + fields.iter().map(|(_, value)| value.nesting()).max().unwrap_or(0);
        Self { cx, parts, fields, nesting }
    }

    #[inline(never)]
    fn is(&self, named: TypeId) -> bool {
        self.parts.iter().any(|&part| self.cx.schema().hierarchy().is_a(part, named))
    }

    #[inline(never)]
    fn get(&self, original: AttributeId, this: &Value<'m>) -> Value<'m> {
        let (tables, hierarchy) = (self.cx.schema().tables(), self.cx.schema().hierarchy());
        let effective = match hierarchy.redeclarations(original) {
            [] => original,
            _ => hierarchy.effective(tables, original, |owner| self.is(owner)),
        };
        if tables[effective].is_explicit() {
            let field = self.fields.iter().find(|(attribute, _)| *attribute == original);
            field.map(|(_, value)| self.cx.conform(value.clone(), effective)).into()
        } else if self.is(tables[original].owner) {
            self.cx.computed(effective, this)
        } else {
            Value::INDETERMINATE
        }
    }
}

impl<'a, 'm> Entity<'a, 'm> {
    pub fn cx(self) -> Cx<'m> {
        match self {
            Self::Stored(cx, _) => cx,
            Self::Built(built) => built.cx,
        }
    }

    #[inline(always)]
    pub fn is(self, named: TypeId) -> bool {
        match self {
            Self::Stored(cx, index) => {
                let shape = cx.store.shape(index);
                let is = shape.types.contains(named);
                if !is && (shape.is_opaque() || shape.has_unknown_part) && cx.may_be(index, named) {
                    meter::see_unknown();
                }
                is
            }
            Self::Built(built) => built.is(named),
        }
    }

    /// Its entities with their supertypes, in order of id.
    pub fn entities(self) -> Vec<TypeId> {
        let schema = self.cx().schema();
        let mut entities = match self {
            Self::Stored(cx, index) => {
                let shape = cx.store.shape(index);
                if shape.is_opaque() || shape.has_unknown_part {
                    meter::see_unknown();
                }
                shape.entities.to_vec()
            }
            Self::Built(built) => {
                let ancestry = |&part| schema.hierarchy().ancestry(schema.tables(), part);
                built.parts.iter().flat_map(ancestry).copied().collect()
            }
        };
        entities.sort_unstable();
        entities.dedup();
        entities
    }

    /// The attributes of `entities` that are given, not derived.
    pub fn slots(self, entities: &[TypeId]) -> impl Iterator<Item = AttributeId> {
        let (tables, hierarchy) = (self.cx().schema().tables(), self.cx().schema().hierarchy());
        let all = entities.iter().flat_map(move |&entity| hierarchy.own_slots(tables, entity));
        all.filter(move |&slot| {
            tables[hierarchy.effective(tables, slot, |owner| self.is(owner))].is_explicit()
        })
    }

    /// A copy that can be changed without changing the model.
    pub fn to_built(self, this: &Value<'m>) -> BuiltEntity<'m> {
        if let Self::Built(built) = self {
            return built.clone();
        }
        let entities = self.entities();
        let fields = self.slots(&entities).map(|slot| (slot, this.get(slot))).collect();
        BuiltEntity::new(self.cx(), entities.into(), fields)
    }

    pub fn to_parameter(self) -> Parameter {
        let built = match self {
            Self::Stored(cx, index) => {
                cx.reads.look_beyond();
                return Parameter::Reference(cx.store.id(index));
            }
            Self::Built(built) => built,
        };
        let tables = built.cx.schema().tables();
        let entities = self.entities().into_iter().map(|entity| tables[entity].name.to_string());
        let fields = built.fields.iter().map(|(id, value)| {
            (tables[*id].name.to_string(), value.to_parameter(built.cx, tables[*id].domain))
        });
        Parameter::Built(entities.collect(), fields.collect())
    }
}

impl<'m> Context<'m> {
    /// Builds an entity value that is not in the model, as a constructor such as `point(1.0, 2.0)`
    /// does. Several `parts` make one value of all these entities. `values` are those of each
    /// part's own attributes, in order.
    #[inline]
    pub fn construct(
        &'m self,
        parts: &'m [TypeId],
        values: impl IntoIterator<Item = Value<'m>>,
    ) -> Value<'m> {
        self.construct_from(parts, &mut values.into_iter())
    }

    fn construct_from(
        &'m self,
        parts: &'m [TypeId],
        values: &mut dyn Iterator<Item = Value<'m>>,
    ) -> Value<'m> {
        let (tables, hierarchy) = (self.schema().tables(), self.schema().hierarchy());
        let mut fields = Vec::with_capacity(values.size_hint().0);
        fields.extend(parts.iter().flat_map(|&part| hierarchy.own_slots(tables, part)).zip(values));
        self.construct_with(parts.into(), fields)
    }

    /// An entity value with these entities, and these values of their original attributes.
    #[inline]
    pub(super) fn construct_with(
        &'m self,
        parts: Cow<'m, [TypeId]>,
        fields: Vec<(AttributeId, Value<'m>)>,
    ) -> Value<'m> {
        meter::charge(1 + fields.len());
        Value::shared(Heap::Entity(BuiltEntity::new(self, parts, fields)))
    }

    /// The value of the derived or inverse declaration `attribute` in `this`.
    #[inline(never)]
    pub(crate) fn computed(&'m self, attribute: AttributeId, this: &Value<'m>) -> Value<'m> {
        match self.schema().tables()[attribute].kind {
            AttributeKind::Derived(formula) => self.conform(self.formula(formula, this), attribute),
            _ => self.inverse(attribute, this),
        }
    }

    /// Gives a computed value the defined type of the attribute that holds it.
    #[inline(always)]
    fn conform(&self, mut value: Value<'m>, attribute: AttributeId) -> Value<'m> {
        let declared = self.schema().resolve(self.schema().tables()[attribute].domain);
        let keeps_own = matches!(declared.form, Form::Select(_) | Form::Entity(_));
        if declared.defined.is_some() && !keeps_own && value.exists() && value.entity().is_none() {
            value.defined = Some(declared);
        }
        value
    }

    #[inline(always)]
    fn attribute(&'m self, index: Index, original: AttributeId, this: &Value<'m>) -> Value<'m> {
        let store = self.store;
        match store.shape(index).access(original) {
            Some(Access::Stored { position, domain, shortcut }) => {
                self.reads.note_value(index, position);
                let cell = store.arena.cells[(store.place(index).first + position) as usize];
                match (shortcut, cell.target()) {
                    (Shortcut::Reference(named), Some(target))
                        if store.shape(target).types.contains(named) =>
                    {
                        return self.instance(target);
                    }
                    (Shortcut::List, None) => {
                        if let Some(run) = store.arena.run_of_members(cell) {
                            return Value::of(Data::Stored(self, run, domain));
                        }
                    }
                    _ => {}
                }
                self.stored((index, position), original, domain, this)
            }
            Some(Access::Computed(effective)) => self.computed(effective, this),
            Some(Access::Missing) => {
                self.note_unreadable_slot(index, None);
                Value::INDETERMINATE
            }
            None => {
                if store.shape(index).is_opaque() {
                    meter::see_unknown();
                }
                Value::INDETERMINATE
            }
        }
    }

    /// The value at `position` in the record of `this`, which is that of `original`.
    #[inline(never)]
    fn stored(
        &'m self,
        (index, position): (Index, u32),
        original: AttributeId,
        domain: DomainId,
        this: &Value<'m>,
    ) -> Value<'m> {
        let cell = self.store.arena.cells[(self.store.place(index).first + position) as usize];
        // An unknown part may derive it.
        if cell == Cell::DERIVED && self.store.shape(index).has_unknown_part {
            meter::see_unknown();
        }
        let declared = self.schema().resolve(domain);
        let value = self.load(cell, declared);
        match value.data {
            Data::Stored(..) if value.defined.unwrap_or(declared).has_computed_bounds => {
                let copy = &mut || self.with_computed_bounds(value.clone(), this);
                self.remember(Key::Bounded(index, original), copy)
            }
            Data::Indeterminate if self.faulty_reads.is_some() => {
                self.note_unreadable_slot(index, Some(position as usize));
                value
            }
            _ => value,
        }
    }
}

impl<'m> Value<'m> {
    #[inline]
    pub(super) fn entity(&self) -> Option<Entity<'_, 'm>> {
        match &self.data {
            Data::Instance(cx, index) => Some(Entity::Stored(cx, *index)),
            Data::Shared(heap) => match &**heap {
                Heap::Entity(built) => Some(Entity::Built(built)),
                _ => None,
            },
            _ => None,
        }
    }

    pub(crate) fn is_entity(&self) -> bool {
        self.entity().is_some()
    }

    /// The value of an explicit, derived or inverse attribute; `?` if this value has no such
    /// attribute. It is `self.attribute`.
    pub fn get(&self, attribute: AttributeId) -> Self {
        match self.entity() {
            Some(Entity::Stored(cx, index)) => cx.attribute(index, attribute, self),
            Some(Entity::Built(built)) => built.get(attribute, self),
            None => Self::INDETERMINATE,
        }
    }

    /// This value if it is of `entity` or a subtype, and otherwise `?`: a checked cast. It is
    /// `self\entity`.
    pub fn group(&self, entity: TypeId) -> Self {
        if self.is(entity) { self.clone() } else { Self::INDETERMINATE }
    }

    /// A new entity value with just the attributes that `entity` itself declares, to
    /// [`combine`](Self::combine) with others; `?` if this value is no such entity. It is
    /// `self\entity` as an operand of `||`.
    pub fn part(&self, entity: TypeId) -> Self {
        let Some(cx) = self.entity().filter(|it| it.is(entity)).map(Entity::cx) else {
            return Self::INDETERMINATE;
        };
        let slots = cx.schema().hierarchy().own_slots(cx.schema().tables(), entity);
        let fields: Vec<_> = slots.map(|slot| (slot, self.get(slot))).collect();
        cx.construct_with(vec![entity].into(), fields)
    }

    /// One entity value with the entities and attributes of both operands. It is `self || other`.
    pub fn combine(&self, other: impl Into<Self>) -> Self {
        self.combine_with(&other.into())
    }

    fn combine_with(&self, other: &Self) -> Self {
        let (View::Entity(left), View::Entity(right)) = (self.view(), other.view()) else {
            return Self::INDETERMINATE;
        };
        let (left, right) = (left.to_built(self), right.to_built(other));
        let mut parts = left.parts.into_owned();
        parts.extend_from_slice(&right.parts);
        parts.sort_unstable();
        parts.dedup();
        let mut fields = left.fields;
        fields.retain(|(mine, _)| right.fields.iter().all(|(theirs, _)| mine != theirs));
        fields.extend(right.fields);
        left.cx.construct_with(parts.into(), fields)
    }
}
