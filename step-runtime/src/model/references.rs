//! The references into and out of an instance, each with its attribute.

use super::{Model, Record};
use crate::schema::AttributeId;
use crate::store::{Index, Use};
use crate::traits::Fits;
use crate::{AccessError, Entity, Id, Ref, Role};

/// One reference from an instance to another, as [`Record::references`] and [`Record::uses`] give it.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub struct Reference<'m> {
    /// The instance that holds the reference.
    pub user: Record<'m>,
    /// The attribute that holds the reference, directly or in an aggregate. If a subtype renames the
    /// attribute, this is its original name. `None` if the schema lacks the user's entity.
    pub attribute: Option<&'m str>,
    /// The instance that it leads to.
    pub target: Record<'m>,
}

impl Model {
    fn reference(&self, user: Index, through: AttributeId, target: Index) -> Reference<'_> {
        let attribute = self.schema().tables().attributes.get(through.index()).map(|it| &*it.name);
        Reference { user: self.at(user), attribute, target: self.at(target) }
    }

    /// The instances of `T` whose explicit `attribute` refers to `target`, each once, in the order
    /// of the file. It is EXPRESS's `USEDIN`. Use it where the schema has no inverse attribute.
    ///
    /// For instance, `model.users_through::<Order>(customer, "buyer")` gives the orders that a
    /// customer has placed, and none that only mention them in another attribute.
    /// [`used_in`](Self::used_in) does the same without a string.
    ///
    /// # Errors
    ///
    /// [`AccessError::Missing`] if there is no `target`, and [`AccessError::UnknownName`] if the
    /// model's schema has no `T`, or `T` has no explicit attribute of this name in any letter case.
    pub fn users_through<T: Entity>(
        &self,
        target: impl Into<Id>,
        attribute: &str,
    ) -> Result<Vec<Ref<T>>, AccessError> {
        let (schema, target) = (self.schema(), self.existing(target.into())?.index);
        Ok(self.users_of(target, schema.require_explicit(T::KEY.require(schema)?, attribute)?))
    }

    /// As [`users_through`](Self::users_through), with a generated constant for the attribute:
    /// `model.used_in(customer, Order::BUYER)`. It compiles only if the attribute can hold `target`.
    ///
    /// # Errors
    ///
    /// [`AccessError::Missing`] if there is no `target`, and [`AccessError::OtherSchema`] if the model
    /// is of another module than `T`.
    pub fn used_in<T: Entity, Target>(
        &self,
        target: Ref<impl Fits<Target>>,
        role: Role<T, Target>,
    ) -> Result<Vec<Ref<T>>, AccessError> {
        T::KEY.require(self.schema())?;
        Ok(self.users_of(self.existing(target.id())?.index, role.attribute))
    }

    fn users_of<T: Entity>(&self, target: Index, through: AttributeId) -> Vec<Ref<T>> {
        let indexes = self.store.indexes();
        let uses = indexes.slice(indexes.through(indexes.uses(target), through));
        let users = uses.chunk_by(Use::eq).map(|repeats| self.at(repeats[0].user));
        users.filter(|&user| T::KEY.admits(user)).map(|user| Ref::new(user.id())).collect()
    }
}

impl<'m> Record<'m> {
    /// The references that this instance holds, in the order in which they are written, with
    /// repeats. One that leads to no instance is left out; [`Model::validate`] reports it.
    ///
    /// ```
    /// use step_runtime::{Id, Model, Schema};
    ///
    /// let model = Model::parse(&Schema::empty(), "DATA; #1=P(); #2=P(); #3=PATH((#2,#1)); ENDSEC;")?;
    /// let targets = model.record(Id(3)).unwrap().references().map(|it| it.target.id());
    /// assert_eq!(targets.collect::<Vec<_>>(), [Id(2), Id(1)]);
    /// # Ok::<(), step_runtime::Error>(())
    /// ```
    pub fn references(self) -> impl ExactSizeIterator<Item = Reference<'m>> {
        let mut found = Vec::new();
        self.model.store.each_use_by(self.index, |target, usage| {
            found.push(self.model.reference(self.index, usage.attribute, target));
        });
        found.into_iter()
    }

    /// The references to this instance, in the order of the file. An instance that refers to it twice
    /// appears twice; [`users`](Self::users) gives each instance once.
    pub fn uses(self) -> impl ExactSizeIterator<Item = Reference<'m>> {
        let indexes = self.model.store.indexes();
        let mut uses = indexes.slice(indexes.uses(self.index)).to_vec();
        uses.sort_by_key(|usage| usage.user);
        uses.into_iter().map(move |it| self.model.reference(it.user, it.attribute, self.index))
    }
}
