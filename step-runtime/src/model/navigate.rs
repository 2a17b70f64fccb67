//! Finding instances.

use super::{Model, Record};
use crate::rules::{Context, Cx, Value, metered};
use crate::store::{Index, Mapping};
use crate::validate::Budget;
use crate::{AccessError, Entity, Id, Instance, Logical, NotEvaluated, Ref};

impl Model {
    /// How many instances it has, malformed ones too.
    pub fn len(&self) -> usize {
        self.records().count()
    }

    /// Whether it has no instances.
    pub fn is_empty(&self) -> bool {
        self.records().next().is_none()
    }

    /// Every instance, in the order of the file.
    pub fn records(&self) -> impl Iterator<Item = Record<'_>> {
        let all = self.store.live().map(|index| self.at(index));
        all.filter(|record| record.shape().mapping != Mapping::External)
    }

    /// The instance of this name, whatever it is.
    pub fn record(&self, id: impl Into<Id>) -> Option<Record<'_>> {
        self.store.names.get(id.into()).map(|index| self.at(index))
    }

    pub(crate) fn existing(&self, id: Id) -> Result<Record<'_>, AccessError> {
        self.record(id).ok_or(AccessError::Missing(id))
    }

    fn at(&self, index: Index) -> Record<'_> {
        Record { model: self, index }
    }

    /// Follows a reference, and reads the instance.
    ///
    /// ```
    /// # #[cfg(feature = "derive")] {
    /// # use step_runtime::{Id, Model, Ref, Schema, StepEntity};
    /// #[derive(StepEntity)]
    /// struct Node {
    ///     next: Option<Ref<Node>>,
    /// }
    ///
    /// let model = Model::parse(&Schema::empty(), "DATA; #1=NODE(#2); #2=NODE($); ENDSEC;")?;
    /// let next = model.find::<Node>(Id(1))?.next.unwrap();
    /// assert!(model.get(next)?.next.is_none());
    /// assert_eq!(model.users::<Node>(next).count(), 1);
    /// # }
    /// # Ok::<(), step_runtime::Error>(())
    /// ```
    pub fn get<T: Entity>(&self, reference: Ref<T>) -> Result<Instance<'_, T>, AccessError> {
        self.find(reference)
    }

    /// Reads the instance of this name as any entity that it is.
    pub fn find<T: Entity>(&self, id: impl Into<Id>) -> Result<Instance<'_, T>, AccessError> {
        Instance::read(self.existing(id.into())?)
    }

    /// A reference to the instance of this name, if it is a `T`: a checked downcast.
    pub fn cast<T: Entity>(&self, id: impl Into<Id>) -> Option<Ref<T>> {
        self.record(id).filter(|&record| T::KEY.admits(record)).map(|record| Ref::new(record.id()))
    }

    pub(crate) fn population<T: Entity>(&self) -> impl Iterator<Item = Record<'_>> {
        let known =
            T::KEY.find(self.schema()).map(|id| self.store.indexes().population(&self.store, id));
        let unknown =
            known.is_none().then(|| self.records().filter(|&record| T::KEY.admits(record)));
        known
            .unwrap_or_default()
            .iter()
            .map(|&index| self.at(index))
            .chain(unknown.into_iter().flatten())
    }

    /// A reference to every `T`, subtypes and complex instances too, without reading any.
    pub fn refs<T: Entity>(&self) -> impl Iterator<Item = Ref<T>> {
        self.population::<T>().map(|record| Ref::new(record.id()))
    }

    /// Every `T` whose values fit the struct, subtypes and complex instances too.
    ///
    /// One with a missing or mistyped value has no Rust value, and is passed over. In a model that
    /// [`validate`](Self::validate) accepts there is none; [`try_all`](Self::try_all) gives the
    /// error for each.
    ///
    /// ```
    /// # #[cfg(feature = "derive")] {
    /// # use step_runtime::{Model, Schema, StepEntity};
    /// #[derive(StepEntity)]
    /// struct Circle {
    ///     radius: f64,
    /// }
    ///
    /// let model = Model::parse(&Schema::empty(), "DATA; #1=CIRCLE(2.); #2=CIRCLE($); ENDSEC;")?;
    /// assert_eq!(model.all::<Circle>().map(|it| it.radius).collect::<Vec<_>>(), [2.0]);
    /// assert_eq!(model.try_all::<Circle>().filter(Result::is_err).count(), 1);
    /// # }
    /// # Ok::<(), step_runtime::Error>(())
    /// ```
    pub fn all<T: Entity>(&self) -> impl Iterator<Item = Instance<'_, T>> {
        self.try_all().flatten()
    }

    /// Every `T`, or why it cannot be read as one.
    pub fn try_all<T: Entity>(&self) -> impl Iterator<Item = Result<Instance<'_, T>, AccessError>> {
        self.population::<T>().map(Instance::read)
    }

    /// The instances of `T` that refer to the instance of this name, each once.
    pub fn users<T: Entity>(&self, id: impl Into<Id>) -> impl Iterator<Item = Ref<T>> {
        let users = self.record(id).into_iter().flat_map(Record::users);
        users.filter(|&user| T::KEY.admits(user)).map(|user| Ref::new(user.id()))
    }

    /// Runs one rule on one instance, as in `model.check(callout, IfcStructuredDimensionCallout::wr31)`.
    pub fn check(
        &self,
        id: impl Into<Id>,
        rule: impl for<'c> FnOnce(Cx<'c>, &Value<'c>) -> Logical,
    ) -> Result<Logical, AccessError> {
        self.existing(id.into())?.evaluate(rule)
    }

    /// Runs one clause of a global rule, or any other computation on the whole model.
    pub fn evaluate<T>(
        &self,
        compute: impl for<'c> FnOnce(Cx<'c>) -> T,
    ) -> Result<T, NotEvaluated> {
        let cx = Context::new(&self.store, false);
        metered(Budget::of(&self.store).steps, || compute(&cx))
    }
}
