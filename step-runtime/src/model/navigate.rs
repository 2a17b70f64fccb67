//! Finding instances.

use super::{Model, Record};
use crate::part21::keywords;
use crate::rules::{Context, Cx, Value, metered};
use crate::store::{Index, Mapping};
use crate::typed::require_entity;
use crate::validate::Budget;
use crate::{AccessError, Entity, Id, Instance, Key, Logical, NotEvaluated, Ref};

impl Model {
    /// How many instances the model has, including malformed ones. It takes linear time.
    pub fn len(&self) -> usize {
        self.records().count()
    }

    /// Whether the model has no instances.
    pub fn is_empty(&self) -> bool {
        self.records().next().is_none()
    }

    /// Every instance, in the order of the file.
    pub fn records(&self) -> impl Iterator<Item = Record<'_>> {
        let all = self.store.live().map(|index| self.at(index));
        all.filter(|record| record.shape().mapping != Mapping::External)
    }

    /// The instance with this id, whatever its entity, or `None` if there is none.
    pub fn record(&self, id: impl Into<Id>) -> Option<Record<'_>> {
        self.store.names.get(id.into()).map(|index| self.at(index))
    }

    pub(crate) fn existing(&self, id: Id) -> Result<Record<'_>, AccessError> {
        self.record(id).ok_or(AccessError::Missing(id))
    }

    pub(super) fn at(&self, index: Index) -> Record<'_> {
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
    ///
    /// # Errors
    ///
    /// [`AccessError::Missing`] if there is no such instance, [`AccessError::WrongEntity`] if it is
    /// not a `T`, [`AccessError::Malformed`] if it has the wrong number of values, and
    /// [`AccessError::Value`] if one of them does not fit its field.
    pub fn get<T: Entity>(&self, reference: Ref<T>) -> Result<Instance<'_, T>, AccessError> {
        self.find(reference)
    }

    /// Reads the instance with this id as a `T`, which may be its own entity or any supertype.
    ///
    /// # Errors
    ///
    /// As [`get`](Self::get).
    pub fn find<T: Entity>(&self, id: impl Into<Id>) -> Result<Instance<'_, T>, AccessError> {
        Instance::read(self.existing(id.into())?)
    }

    /// A reference to the instance with this id, if it is a `T`: a checked downcast.
    pub fn cast<T: Entity>(&self, id: impl Into<Id>) -> Option<Ref<T>> {
        self.record(id).filter(|&record| T::KEY.admits(record)).map(|record| Ref::new(record.id()))
    }

    pub(crate) fn population(&self, key: Key) -> impl Iterator<Item = Record<'_>> {
        let known =
            key.find(self.schema()).map(|id| self.store.indexes().population(&self.store, id));
        let unknown =
            known.is_none().then(|| self.records().filter(move |&record| key.admits(record)));
        known
            .unwrap_or_default()
            .iter()
            .map(|&index| self.at(index))
            .chain(unknown.into_iter().flatten())
    }

    /// A reference to every `T`, subtypes and complex instances too, without reading any.
    pub fn refs<T: Entity>(&self) -> impl Iterator<Item = Ref<T>> {
        self.population(T::KEY).map(|record| Ref::new(record.id()))
    }

    /// Every `T` whose values fit the struct, subtypes and complex instances too.
    ///
    /// One with a missing or mistyped value has no Rust value, and is **skipped without an error**.
    /// Real files have such instances, so prefer [`read_all`](Self::read_all), which fails, or show
    /// your user what was [`skipped`](Self::skipped).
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
    /// assert_eq!(model.skipped::<Circle>().count(), 1);
    /// assert!(model.read_all::<Circle>().is_err());
    /// # }
    /// # Ok::<(), step_runtime::Error>(())
    /// ```
    pub fn all<T: Entity>(&self) -> impl Iterator<Item = Instance<'_, T>> {
        self.try_all().flatten()
    }

    /// Every `T`, each as a struct or as the error from reading it. A record that could not be parsed
    /// has no entity, so it is not among them; [`skipped`](Self::skipped) reports it.
    pub fn try_all<T: Entity>(&self) -> impl Iterator<Item = Result<Instance<'_, T>, AccessError>> {
        self.population(T::KEY).map(Instance::read)
    }

    /// Reads every `T`, including subtypes and complex instances, and fails if any cannot be read.
    ///
    /// The schema says what the subtypes are. If it lacks `T`, as [`Schema::empty`](crate::Schema::empty)
    /// does, a derived struct finds only the records with exactly its name.
    ///
    /// # Errors
    ///
    /// The first error of [`get`](Self::get). [`AccessError::Malformed`] if a record that looks like
    /// a `T` could not be parsed or repeats an id. [`AccessError::OtherSchema`] if `T` is generated
    /// in another module than the one that read the model.
    pub fn read_all<T: Entity>(&self) -> Result<Vec<Instance<'_, T>>, AccessError> {
        T::KEY.require_own_module(self.schema())?;
        let all = self.try_all().collect::<Result<_, _>>()?;
        self.unreadable(T::KEY).next().map_or(Ok(all), Err)
    }

    /// One error for each `T` that [`all`](Self::all) skips: its values do not fit the struct,
    /// it could not be parsed, or it repeats an id.
    ///
    /// If `T` is generated in another module than the one that read the model, `all` finds nothing,
    /// and this gives an error for every instance whose entity has the name of `T`.
    pub fn skipped<T: Entity>(&self) -> impl Iterator<Item = AccessError> {
        let is_foreign = T::KEY.require_own_module(self.schema()).is_err();
        let namesakes = is_foreign.then(|| self.records().filter(|it| it.is(T::KEY.name())));
        let foreign =
            namesakes.into_iter().flatten().filter_map(|it| require_entity(it, T::KEY).err());
        self.try_all::<T>().filter_map(Result::err).chain(foreign).chain(self.unreadable(T::KEY))
    }

    /// An error for each record that could not be parsed or repeats an id, and whose text names this
    /// entity or a subtype.
    fn unreadable(&self, key: Key) -> impl Iterator<Item = AccessError> {
        let schema = self.schema();
        let wanted = schema.find_entity(key.name());
        let is_wanted = move |name: &str| match schema.find_entity(name).zip(wanted) {
            Some((named, wanted)) => schema.hierarchy().is_a(named, wanted),
            None => name.eq_ignore_ascii_case(key.name()),
        };
        let texts = self.frame.unreadable.iter();
        texts.filter(move |(_, text)| keywords(text).into_iter().any(is_wanted)).map(
            |(&index, _)| {
                let (id, line) = (self.store.id(index), self.store.row(index).position.line);
                let is_repeat = self.store.names.get(id) != Some(index);
                let fault = if is_repeat { "repeats this id" } else { "cannot be parsed" };
                AccessError::Malformed { id, reason: format!("the record on line {line} {fault}") }
            },
        )
    }

    /// The instances of `T` that refer to the instance with this id, through any attribute, each once.
    /// [`users_through`](Self::users_through) asks for one attribute.
    pub fn users<T: Entity>(&self, id: impl Into<Id>) -> impl Iterator<Item = Ref<T>> {
        let users = self.record(id).into_iter().flat_map(Record::users);
        users.filter(|&user| T::KEY.admits(user)).map(|user| Ref::new(user.id()))
    }

    /// Runs one rule on one instance, as in `model.check(order, Order::some)`. Only
    /// [`Logical::False`] breaks a rule.
    ///
    /// # Errors
    ///
    /// [`AccessError::Missing`] if there is no such instance, and [`AccessError::NotEvaluated`] if
    /// the rule exceeds one of the [limits](crate::limits).
    pub fn check(
        &self,
        id: impl Into<Id>,
        rule: impl for<'c> FnOnce(Cx<'c>, &Value<'c>) -> Logical,
    ) -> Result<Logical, AccessError> {
        self.existing(id.into())?.evaluate(rule)
    }

    /// Runs one clause of a global rule, or any other computation on the whole model, as in
    /// `model.evaluate(FewAccounts::at_most_two)`.
    ///
    /// # Errors
    ///
    /// [`NotEvaluated`] if it exceeds one of the [limits](crate::limits).
    pub fn evaluate<T>(
        &self,
        compute: impl for<'c> FnOnce(Cx<'c>) -> T,
    ) -> Result<T, NotEvaluated> {
        let cx = Context::new(&self.store, false);
        metered(Budget::of(&self.store).steps, || compute(&cx))
    }
}
