//! `USEDIN`, `ROLESOF` and inverse attributes, from the reverse index.

use super::context::Key;
use super::types::{qualified_name, type_named};
use super::value::Data;
use super::{Built, Context, Value, meter};
use crate::schema::{AggregateKind, AttributeId, AttributeKind, Domain, TypeId};
use crate::store::{Index, Run, Use};

/// Past this many uses, a filtered copy of them is kept rather than made again.
const MANY_USES: u32 = 32;

impl<'m> Context<'m> {
    /// The uses of `target` through `attribute`, by any entity that has it.
    #[inline]
    fn uses_through(&self, target: Index, attribute: AttributeId) -> Run {
        let indexes = self.indexes();
        let all = indexes.uses(target);
        if indexes.has_unknown_user(all) {
            meter::see_unknown();
        }
        indexes.through(all, attribute)
    }

    /// The users in `run` that are of `entity`: `whole` if that is all of them, else a copy.
    #[inline]
    fn users_of(
        &'m self,
        run: Run,
        entity: TypeId,
        kind: AggregateKind,
        whole: Data<'m>,
    ) -> Value<'m> {
        let uses = self.indexes().slice(run);
        let counts = |&at: &usize| {
            let is_repeat = kind == AggregateKind::Set && at > 0 && uses[at - 1] == uses[at];
            !is_repeat && self.store.shape(uses[at].user).types.contains(entity)
        };
        if (0..uses.len()).all(|at| counts(&at)) {
            return Value::of(whole);
        }
        let users = (0..uses.len()).filter(counts).map(|at| self.instance(uses[at].user));
        Built::from_values(Some(kind), users).into()
    }

    #[inline]
    fn once_if_many(&self, run: Run, key: Key, mut find: impl FnMut() -> Value<'m>) -> Value<'m> {
        if run.len > MANY_USES { self.remember(key, 0, &mut find) } else { find() }
    }

    /// The users that the inverse declaration `id` finds, as an aggregate even if it is no
    /// aggregate itself.
    pub(crate) fn inverse_users(&'m self, id: AttributeId, target: Index) -> Value<'m> {
        let tables = self.schema().tables();
        let AttributeKind::Inverse { entity, through } = tables[id].kind else {
            return Value::INDETERMINATE;
        };
        let run = self.uses_through(target, through);
        let (kind, whole) = match tables[tables[id].domain] {
            Domain::Aggregate(aggregate) => {
                (aggregate.kind, Data::Inverse(self, run, tables[id].domain))
            }
            _ => (AggregateKind::Set, Data::Users(self, run)),
        };
        self.once_if_many(run, Key::Inverse(target, id), || {
            self.users_of(run, entity, kind, whole.clone())
        })
    }

    pub(super) fn inverse(&'m self, id: AttributeId, this: &Value<'m>) -> Value<'m> {
        let tables = self.schema().tables();
        let domain = tables[id].domain;
        match (this.index(), tables[domain]) {
            (Some(target), Domain::Aggregate(_)) => self.inverse_users(id, target),
            (Some(target), _) => {
                let users = self.inverse_users(id, target);
                if users.size().as_integer() == Some(1) {
                    users.at(1)
                } else {
                    Value::INDETERMINATE
                }
            }
            // Nothing in the model refers to a value that a constructor built.
            (None, Domain::Aggregate(_)) => {
                Value::of(Data::Inverse(self, Run::between(0, 0), domain))
            }
            (None, _) => Value::INDETERMINATE,
        }
    }
}

impl<'m> Value<'m> {
    /// What `USEDIN` gives for a value that is no instance of the model.
    fn unused(&self, kind: AggregateKind) -> Self {
        if self.exists() { Built::new(Some(kind)).into() } else { Self::INDETERMINATE }
    }

    /// `USEDIN(self, '')`: a bag with the user of every reference to this instance.
    pub fn users(&self) -> Self {
        match self.data {
            Data::Instance(cx, target) => Self::of(Data::Users(cx, cx.indexes().uses(target))),
            _ => self.unused(AggregateKind::Bag),
        }
    }

    /// `USEDIN(self, 'SCHEMA.ENTITY.ATTRIBUTE')`.
    pub fn used_in(&self, entity: TypeId, attribute: AttributeId) -> Self {
        let Data::Instance(cx, target) = self.data else { return self.unused(AggregateKind::Bag) };
        let run = cx.uses_through(target, attribute);
        if run.len == 0 || cx.schema().tables()[attribute].owner == entity {
            return Self::of(Data::Users(cx, run));
        }
        let find = || cx.users_of(run, entity, AggregateKind::Bag, Data::Users(cx, run));
        cx.once_if_many(run, Key::Users(target, entity, attribute), find)
    }

    /// `USEDIN(self, role)`, for a role that is computed or means nothing in the schema.
    pub fn used_in_role(&self, role: impl Into<Self>) -> Self {
        role.into().as_str().map(|role| self.used_in_named(role)).into()
    }

    fn used_in_named(&self, role: &str) -> Self {
        let Data::Instance(cx, target) = self.data else { return self.unused(AggregateKind::Bag) };
        if role.is_empty() {
            return self.users();
        }
        let schema = cx.schema();
        let found = role.rsplit_once('.').and_then(|(entity, attribute)| {
            let entity = type_named(schema, entity).filter(|id| id.built_in_name().is_none())?;
            Some((entity, schema.find_attribute(entity, attribute)?))
        });
        match found {
            Some((entity, attribute)) => self.used_in(entity, attribute),
            None => {
                // An unknown entity may be the very one that is named.
                if cx.uses_through(target, Use::OTHER).len > 0 {
                    meter::see_unknown();
                }
                self.unused(AggregateKind::Bag)
            }
        }
    }

    /// `ROLESOF(self)`.
    pub fn roles_of(&self) -> Self {
        let Data::Instance(cx, target) = self.data else { return self.unused(AggregateKind::Set) };
        let uses = cx.indexes().slice(cx.indexes().uses(target));
        meter::charge(uses.len());
        let attributes =
            uses.chunk_by(|a, b| a.attribute == b.attribute).map(|run| run[0].attribute);
        let roles = attributes.filter_map(|id| {
            let Some(attribute) = cx.schema().tables().attributes.get(id.index()) else {
                meter::see_unknown();
                return None;
            };
            let entity = qualified_name(cx.schema(), attribute.owner);
            Some(Self::from(format!("{entity}.{}", attribute.name.to_ascii_uppercase())))
        });
        Built::from_values(Some(AggregateKind::Set), roles).into()
    }
}
