//! `USEDIN`, `ROLESOF` and inverse attributes, from the reverse index.

use super::bounds::Bounds;
use super::entity::Entity;
use super::memo::Key;
use super::value::Data;
use super::{Built, Context, Value, meter};
use crate::schema::{AggregateKind, AttributeId, AttributeKind, Domain, Named, TypeId};
use crate::store::{Index, Run, Use};

/// Past this many uses, a filtered copy of them is kept rather than made again.
const MANY_USES: u32 = 32;

impl<'m> Context<'m> {
    /// The uses of `target` through `attribute`, by any entity that has it.
    #[inline(always)]
    fn uses_through(&self, target: Index, attribute: AttributeId) -> Run {
        let indexes = self.indexes();
        let all = self.uses(target);
        if indexes.has_unknown_user(all) {
            meter::see_unknown();
        }
        indexes.through(all, attribute)
    }

    /// Whether the user at this offset of `uses` is a member of a `kind` of `entity`.
    #[inline]
    fn is_member(&self, uses: &[Use], at: usize, entity: TypeId, kind: AggregateKind) -> bool {
        let is_repeat = kind == AggregateKind::Set && at > 0 && uses[at - 1] == uses[at];
        !is_repeat && self.store.shape(uses[at].user).types.contains(entity)
    }

    /// Whether every user in `uses` is a member, so that no copy is needed.
    #[inline]
    fn are_members(&self, uses: &[Use], entity: TypeId, kind: AggregateKind) -> bool {
        (0..uses.len()).all(|at| self.is_member(uses, at, entity, kind))
    }

    /// The users in `uses` that are of `entity`.
    fn users_of(&'m self, uses: &[Use], entity: TypeId, kind: AggregateKind) -> Built<'m> {
        let members = (0..uses.len()).filter(|&at| self.is_member(uses, at, entity, kind));
        Built::from_values(Some(kind), members.map(|at| self.instance(uses[at].user)))
    }

    #[inline]
    fn once_if_many(&self, run: Run, key: Key, mut find: impl FnMut() -> Value<'m>) -> Value<'m> {
        if run.len > MANY_USES { self.remember(key, &mut find) } else { find() }
    }

    /// The users that the inverse declaration `id` finds, as an aggregate even if it is no
    /// aggregate itself.
    pub(crate) fn inverse_users(&'m self, id: AttributeId, this: &Value<'m>) -> Value<'m> {
        let (schema, tables) = (self.schema(), self.schema().tables());
        let AttributeKind::Inverse { entity, through } = tables[id].kind else {
            return Value::INDETERMINATE;
        };
        let domain = tables[id].domain;
        let declared = match &tables[domain] {
            Domain::Aggregate(aggregate) => Some(aggregate),
            _ => None,
        };
        let kind = declared.map_or(AggregateKind::Set, |declared| declared.kind);
        let copy = |uses| {
            let mut users = self.users_of(uses, entity, kind);
            users.bounds = declared.map_or(Bounds::OPEN, |it| Bounds::declared(self, it, this));
            Value::from(users)
        };
        let Some(target) = this.index() else { return copy(this.uses_as_constant(Some(through))) };
        let run = self.uses_through(target, through);
        let uses = self.indexes().slice(run);
        self.once_if_many(run, Key::Inverse(target, id), || match declared {
            _ if !self.are_members(uses, entity, kind) => copy(uses),
            Some(_) if schema.resolve(domain).has_computed_bounds => copy(uses),
            Some(_) => Value::of(Data::Inverse(self, run, domain)),
            None => Value::of(Data::Users(self, run, AggregateKind::Bag)),
        })
    }

    pub(super) fn inverse(&'m self, id: AttributeId, this: &Value<'m>) -> Value<'m> {
        let (tables, users) = (self.schema().tables(), self.inverse_users(id, this));
        match tables[tables[id].domain] {
            Domain::Aggregate(_) => users,
            _ if users.size().as_integer() == Some(1) => users.at(1),
            _ => Value::INDETERMINATE,
        }
    }
}

fn no_users<'m>() -> Value<'m> {
    Value::of(Data::Empty(Some(AggregateKind::Bag)))
}

impl<'m> Value<'m> {
    /// The uses of a value that is no instance of the model, through one attribute or any.
    fn uses_as_constant(&self, through: Option<AttributeId>) -> &'m [Use] {
        let Some(entity @ Entity::Built(_)) = self.entity() else { return &[] };
        let uses = entity.cx().uses_of_constant(self);
        let Some(attribute) = through else { return uses };
        let mut runs = uses.chunk_by(|a, b| a.attribute == b.attribute);
        runs.find(|run| run[0].attribute == attribute).unwrap_or_default()
    }

    /// A bag of the instances that refer to this one, with one member for each reference. It is
    /// `USEDIN(self, '')`.
    pub fn users(&self) -> Self {
        match self.data {
            Data::Instance(cx, target) => {
                Self::of(Data::Users(cx, cx.uses(target), AggregateKind::Bag))
            }
            _ => self.entity().map_or_else(no_users, |entity| {
                let users =
                    self.uses_as_constant(None).iter().map(|it| entity.cx().instance(it.user));
                Built::from_values(Some(AggregateKind::Bag), users).into()
            }),
        }
    }

    /// The set of the instances that refer to this one and are of any of `types`. It is
    /// `QUERY(user <* USEDIN(self, '') | …)` with a test of types, as a set.
    pub fn users_of_types(&self, types: &[TypeId]) -> Self {
        if let Data::Instance(cx, target) = self.data {
            let run = cx.uses(target);
            let uses = cx.indexes().slice(run);
            let is_member = |usage: &Use| {
                let own = &cx.store.shape(usage.user).types;
                types.iter().any(|&named| own.contains(named))
            };
            if Use::have_few_and_distinct_users(uses) && uses.iter().all(is_member) {
                return Self::of(Data::Users(cx, run, AggregateKind::Set));
            }
        }
        self.users().into_set().query(|user| user.is_any(types))
    }

    /// A bag of the instances of `entity` that refer to this one through `attribute`. It is
    /// `USEDIN(self, 'SCHEMA.ENTITY.ATTRIBUTE')`.
    pub fn used_in(&self, entity: TypeId, attribute: AttributeId) -> Self {
        const BAG: AggregateKind = AggregateKind::Bag;
        let Data::Instance(cx, target) = self.data else {
            let uses = self.uses_as_constant(Some(attribute));
            return self
                .entity()
                .map_or_else(no_users, |it| it.cx().users_of(uses, entity, BAG).into());
        };
        let run = cx.uses_through(target, attribute);
        if run.len == 0 || cx.schema().tables()[attribute].owner == entity {
            return Self::of(Data::Users(cx, run, BAG));
        }
        let uses = cx.indexes().slice(run);
        cx.once_if_many(run, Key::Users(target, entity, attribute), || {
            match cx.are_members(uses, entity, BAG) {
                true => Self::of(Data::Users(cx, run, BAG)),
                false => cx.users_of(uses, entity, BAG).into(),
            }
        })
    }

    /// As [`used_in`](Self::used_in), with the entity and attribute in a string that is looked up
    /// now. The bag is empty if the string names nothing in the schema.
    pub fn used_in_role(&self, role: impl Into<Self>) -> Self {
        role.into().as_str().and_then(|role| self.used_in_named(role)).unwrap_or_else(no_users)
    }

    fn used_in_named(&self, role: &str) -> Option<Self> {
        let cx = self.entity()?.cx();
        if role.is_empty() {
            return Some(self.users());
        }
        let found = cx.schema().role_named(role);
        // An unknown entity may be the very one that is named.
        if found.is_none() && cx.uses_through(self.index()?, Use::OTHER).len > 0 {
            meter::see_unknown();
        }
        found.map(|(entity, attribute)| self.used_in(entity, attribute))
    }

    /// The set of the attributes through which other instances refer to this one, as strings such
    /// as `'SCHEMA.ENTITY.ATTRIBUTE'`. They compare as those of [`type_of`](Self::type_of) do. It
    /// is `ROLESOF(self)`.
    pub fn roles_of(&self) -> Self {
        let Some(cx) = self.entity().map(Entity::cx) else { return Self::empty_set() };
        let uses = match self.index() {
            Some(target) => cx.indexes().slice(cx.uses(target)),
            None => self.uses_as_constant(None),
        };
        meter::charge(uses.len());
        let attributes =
            uses.chunk_by(|a, b| a.attribute == b.attribute).map(|run| run[0].attribute);
        let known = attributes.filter(|id| {
            let is_known = id.index() < cx.schema().tables().attributes.len();
            if !is_known {
                meter::see_unknown();
            }
            is_known
        });
        Self::names(cx, known.map(Named::Role))
    }
}
