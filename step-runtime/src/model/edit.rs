//! Inserting and changing instances.
//!
//! An edit is refused if it would make a record malformed or leave a reference dangling. Sizes and
//! rules are left to validation, since a model passes through invalid states as it is built.

use super::Model;
use crate::Finding;
use crate::rules::Context;
use crate::schema::AttributeId;
use crate::store::{Access, Index, Row};
use crate::typed::{Draft, Field, name_narrowed, read_for_update};
use crate::validate::structural_faults;
use crate::{Code, Complex, EditError, Entity, FieldsMut, Id, Parameter, Position, Ref};

/// The position of an instance that is not from a file.
pub(super) const NOWHERE: Position = Position { line: 0, column: 0 };

impl Model {
    /// Adds an instance of exactly the entity `T` under the next free id, and returns a reference.
    ///
    /// If the struct was read from an instance of a subtype, the new instance is only a `T`. To copy
    /// an instance, use [`duplicate`](Self::duplicate) or [`copy_from`](Self::copy_from).
    ///
    /// # Errors
    ///
    /// [`EditError::Illegal`] if `T` is abstract or not of this schema, a reference leads to
    /// nothing or to the wrong entity, or a real is not finite.
    pub fn insert<T: Entity>(&mut self, entity: T) -> Result<Ref<T>, EditError> {
        self.insert_complex(Complex::new(entity))
    }

    /// Adds an instance that is of several entities at once, under the next free id.
    ///
    /// # Errors
    ///
    /// As [`insert`](Self::insert), and if the schema does not allow these entities together.
    pub fn insert_complex<T: Entity>(&mut self, complex: Complex<T>) -> Result<Ref<T>, EditError> {
        self.insert_draft(&complex.lay_out(self.schema())?).map(Ref::new)
    }

    /// Adds a simple instance of the entity called `name`, without a struct. `values` are in the
    /// order in which a file writes them. An entity that the schema lacks is accepted unchecked.
    ///
    /// ```
    /// use step_runtime::{Model, Parameter, Schema};
    ///
    /// let mut model = Model::new(&Schema::empty());
    /// let circle = model.insert_record("circle", &[Parameter::Real(2.0)])?;
    /// assert_eq!(model.record(circle).unwrap().to_string(), "#1=CIRCLE(2.);");
    /// # Ok::<(), step_runtime::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`insert`](Self::insert), and if there are too many or too few values.
    pub fn insert_record(&mut self, name: &str, values: &[Parameter]) -> Result<Id, EditError> {
        self.insert_draft(&Draft::simple(name, values.to_vec())?)
    }

    pub(super) fn insert_draft(&mut self, draft: &Draft) -> Result<Id, EditError> {
        let (id, index) = (self.free_id(0)?, self.store.next_index());
        self.adding(|model| {
            model.add_row(id, draft)?;
            model.refuse_new_faults(index, &[])
        })?;
        Ok(id)
    }

    /// Stores `draft` as the last row, without checking it or registering its id.
    pub(super) fn add_row(&mut self, id: Id, draft: &Draft) -> Result<(), EditError> {
        let store = &mut self.store;
        let cells: Result<Vec<_>, _> = draft.values.iter().map(|value| store.cell(value)).collect();
        let (first, shape) = (store.arena.push(&cells?).start, store.intern_shape(&draft.key));
        self.add_rows([Row { id, shape, first, position: NOWHERE }])
    }

    /// The id for a new instance, when `earlier` other new instances have yet to be given theirs.
    pub(super) fn free_id(&self, earlier: usize) -> Result<Id, EditError> {
        self.store.largest_name.0.checked_add(earlier as u64 + 1).map(Id).ok_or(EditError::Full)
    }

    pub(super) fn add_rows(
        &mut self,
        rows: impl IntoIterator<Item = Row>,
    ) -> Result<(), EditError> {
        self.require_room().map(|()| self.store.add_rows(rows))
    }

    pub(super) fn require_room(&self) -> Result<(), EditError> {
        if self.store.arena.is_addressable() { Ok(()) } else { Err(EditError::Full) }
    }

    /// Runs `add` as a transaction. If it succeeds, the ids of the rows that it added are registered.
    /// If it fails, the rows are removed.
    pub(super) fn adding(
        &mut self,
        add: impl FnOnce(&mut Self) -> Result<(), EditError>,
    ) -> Result<(), EditError> {
        let (first, mark) = (self.store.next_index(), self.store.arena.mark());
        if let Err(refusal) = add(self) {
            self.store.take_back_rows(first);
            self.store.arena.roll_back(mark);
            return Err(refusal);
        }
        for index in (first.0..self.store.next_index().0).map(Index) {
            self.store.largest_name = self.store.id(index);
            self.store.names.set(self.store.largest_name, Some(index));
        }
        Ok(())
    }

    /// Changes the fields of an instance. Its other attributes, and its entities, stay as they are.
    ///
    /// Only the fields that `change` alters are stored, so the instance may have faults in other
    /// attributes. Where the file's value is missing or mistyped, `change` sees a placeholder in the
    /// field: a NaN, a reference to nothing, a marked string, or a list of one of these. If `change`
    /// leaves that field alone, the file's value stays. If it assigns to it, the value is replaced.
    ///
    /// ```
    /// # #[cfg(feature = "derive")] {
    /// # use step_runtime::{Model, Schema, StepEntity};
    /// #[derive(StepEntity)]
    /// struct Circle {
    ///     radius: f64,
    /// }
    ///
    /// let mut model = Model::new(&Schema::empty());
    /// let circle = model.insert(Circle { radius: 2.0 })?;
    /// model.update(circle, |circle| circle.radius *= 2.0)?;
    /// assert_eq!(model.get(circle)?.radius, 4.0);
    /// # }
    /// # Ok::<(), step_runtime::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`EditError::Illegal`] if a new value does not suit its attribute or holds a placeholder.
    ///
    /// [`EditError::Access`] if the instance is missing or is not a `T`, or if it has a faulty
    /// integer, logical, binary or enumeration. These types have no spare value to serve as a
    /// placeholder. Use [`set`](Self::set) on such an instance.
    pub fn update<T: Entity>(
        &mut self,
        target: Ref<T>,
        change: impl FnOnce(&mut T),
    ) -> Result<(), EditError> {
        let record = self.existing(target.id())?;
        let (mut entity, placeholders) = read_for_update::<T>(record)?;
        let before = FieldsMut::of(&entity);
        change(&mut entity);
        let mut changes = Vec::new();
        for (old, (name, new)) in before.values.into_iter().zip(FieldsMut::of(&entity).values) {
            if !old.1.is_identical(&new) {
                placeholders.refuse_in(&new)?;
                let position = name.position_in(record, T::KEY)?;
                let new = match &record.shape().slots[position] {
                    Some(slot) => {
                        let domain = |id: AttributeId| self.schema().tables()[id].domain;
                        name_narrowed(
                            self.schema(),
                            domain(slot.original),
                            domain(slot.effective),
                            new,
                        )
                    }
                    None => new,
                };
                changes.push((position, new));
            }
        }
        self.replace(record.index, &changes)
    }

    /// Sets the stored attribute called `name`, in any letter case. It works even if the instance's
    /// other attributes are faulty.
    ///
    /// [`Codec::encode`](crate::Codec::encode) converts a Rust value to a [`Parameter`].
    ///
    /// # Errors
    ///
    /// [`EditError::Access`] if there is no such instance or attribute, and [`EditError::Illegal`]
    /// if the attribute is derived or inverse, or `value` does not suit it.
    pub fn set(
        &mut self,
        id: impl Into<Id>,
        name: &str,
        value: Parameter,
    ) -> Result<(), EditError> {
        let record = self.existing(id.into())?;
        match record.shape().access(record.attribute_named(name)?) {
            Some(Access::Stored { position, .. }) => {
                self.replace(record.index, &[(position as usize, value)])
            }
            _ => Err(Field::not_stored(name)),
        }
    }

    fn replace(&mut self, index: Index, changes: &[(usize, Parameter)]) -> Result<(), EditError> {
        let tolerated = self.faults(index);
        let (old, mark) = (self.store.cells(index).to_vec(), self.store.arena.mark());
        let mut new = old.clone();
        let stored = changes
            .iter()
            .try_for_each(|(at, value)| self.store.cell(value).map(|cell| new[*at] = cell));
        let changed = stored.and_then(|()| self.require_room()).and_then(|()| {
            self.store.overwrite(index, &new);
            self.refuse_new_faults(index, &tolerated)
        });
        if changed.is_err() {
            self.store.overwrite(index, &old);
            self.store.arena.roll_back(mark);
        }
        changed
    }

    /// The record's faults that an edit must not introduce. An unknown entity is not one, since
    /// reading keeps such records too.
    pub(super) fn faults(&self, index: Index) -> Vec<Finding> {
        let mut faults = structural_faults(&Context::new(&self.store, false), index);
        let is_left_to_validation = |code| {
            use Code::{Bounds, DuplicateElement, Nonstandard, NotEvaluated, UnknownEntity};
            matches!(code, Bounds | DuplicateElement | Nonstandard | NotEvaluated | UnknownEntity)
        };
        faults.retain(|it| !is_left_to_validation(it.code));
        faults
    }

    fn refuse_new_faults(&self, index: Index, tolerated: &[Finding]) -> Result<(), EditError> {
        // Two attributes of a complex instance may have the same name, and so the same message.
        let is_same =
            |a: &Finding, b: &Finding| (&a.declared_by, &a.message) == (&b.declared_by, &b.message);
        let fault = self
            .faults(index)
            .into_iter()
            .find(|new| !tolerated.iter().any(|old| is_same(old, new)));
        fault.map_or(Ok(()), |it| Err(EditError::Illegal { code: it.code, reason: it.message }))
    }
}
