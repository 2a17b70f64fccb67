//! Inserting, changing and removing instances.
//!
//! An edit is refused if it would make a record malformed or leave a reference dangling. Sizes and
//! rules are left to validation, since a model passes through invalid states as it is built.

use foldhash::{HashMap, HashSet};

use super::Model;
use crate::rules::Context;
use crate::schema::AttributeId;
use crate::store::{Access, Cell, Index, Mapping, Row, ShapeKey};
use crate::typed::{Draft, Field, name_narrowed};
use crate::validate::structural_faults;
use crate::{
    AccessError, Code, Complex, EditError, Entity, FieldsMut, Id, Parameter, Position, Ref,
};

const NOWHERE: Position = Position { line: 0, column: 0 };

impl Model {
    /// Adds a simple instance, under the next free name.
    pub fn insert<T: Entity>(&mut self, entity: T) -> Result<Ref<T>, EditError> {
        self.insert_complex(Complex::new(entity))
    }

    /// Adds an instance of several entities, under the next free name.
    pub fn insert_complex<T: Entity>(&mut self, complex: Complex<T>) -> Result<Ref<T>, EditError> {
        let Draft { key, values } = complex.lay_out(self.schema())?;
        self.insert_values(&key, &values).map(Ref::new)
    }

    /// Adds a simple instance of the entity called `name`, from the values of its record.
    pub fn insert_record(&mut self, name: &str, values: &[Parameter]) -> Result<Id, EditError> {
        let Draft { key, values } = Draft::simple(name, values.to_vec())?;
        self.insert_values(&key, &values)
    }

    fn insert_values(&mut self, key: &ShapeKey, values: &[Parameter]) -> Result<Id, EditError> {
        let store = &mut self.store;
        let id = Id(store.largest_name.0.checked_add(1).ok_or(EditError::Full)?);
        let (index, mark) = (store.next_index(), store.arena.mark());
        let cells: Result<Vec<_>, _> = values.iter().map(|value| store.cell(value)).collect();
        let added = cells.and_then(|cells| {
            let (shape, first) =
                (self.store.intern_shape(key), self.store.arena.push(&cells).start);
            self.store.rows.push(Row { id, shape, first, position: NOWHERE });
            self.refuse_new_faults(index, &[])
        });
        if let Err(refusal) = added {
            self.store.rows.truncate(index.0 as usize);
            self.store.arena.roll_back(mark);
            return Err(refusal);
        }
        self.store.names.set(id, Some(index));
        self.store.largest_name = id;
        self.count_uses(index, 1);
        Ok(id)
    }

    /// Changes the fields of an instance. Its other attributes, and its types, stay as they are.
    ///
    /// Only the fields that `change` alters are stored.
    pub fn update<T: Entity>(
        &mut self,
        target: Ref<T>,
        change: impl FnOnce(&mut T),
    ) -> Result<(), EditError> {
        let mut entity = self.get(target)?.into_inner();
        let before = FieldsMut::of(&entity);
        change(&mut entity);
        let record = self.existing(target.id())?;
        let mut changes = Vec::new();
        for (old, (name, new)) in before.values.into_iter().zip(FieldsMut::of(&entity).values) {
            if !old.1.is_identical(&new) {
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

    /// Sets the explicit attribute called `name`, also in an instance that cannot be read as a struct.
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
        let changed = stored.and_then(|()| {
            self.overwrite(index, &new);
            self.refuse_new_faults(index, &tolerated)
        });
        if changed.is_err() {
            self.overwrite(index, &old);
            self.store.arena.roll_back(mark);
        }
        changed
    }

    fn overwrite(&mut self, index: Index, cells: &[Cell]) {
        self.count_uses(index, -1);
        let first = self.store.row(index).first as usize;
        self.store.arena.cells[first..first + cells.len()].copy_from_slice(cells);
        self.count_uses(index, 1);
    }

    /// Why the record is malformed. Unknown entities are kept, as they are when read.
    fn faults(&self, index: Index) -> Vec<(Code, String)> {
        let findings = structural_faults(&Context::new(&self.store, false), index).into_iter();
        let is_left_to_validation = |code| {
            use Code::{Bounds, DuplicateElement, Nonstandard, NotEvaluated, UnknownEntity};
            matches!(code, Bounds | DuplicateElement | Nonstandard | NotEvaluated | UnknownEntity)
        };
        findings
            .filter(|it| !is_left_to_validation(it.code))
            .map(|it| (it.code, it.message))
            .collect()
    }

    fn refuse_new_faults(
        &mut self,
        index: Index,
        tolerated: &[(Code, String)],
    ) -> Result<(), EditError> {
        if !self.store.arena.is_addressable() {
            return Err(EditError::Full);
        }
        // A computed bound may need the indexes, which must not outlast a change that is undone.
        self.store.forget_indexes();
        let fault = self.faults(index).into_iter().find(|fault| !tolerated.contains(fault));
        self.store.forget_indexes();
        fault.map_or(Ok(()), |(code, reason)| Err(EditError::Illegal { code, reason }))
    }

    /// Removes an instance that no other refers to. Its name is not used again.
    pub fn remove(&mut self, id: impl Into<Id>) -> Result<(), EditError> {
        self.remove_all([id.into()])
    }

    /// Removes instances that only each other refer to, or else none of them.
    pub fn remove_all(&mut self, ids: impl IntoIterator<Item = Id>) -> Result<(), EditError> {
        let found = ids.into_iter().map(|id| Ok((self.existing(id)?.index, 0)));
        let mut inner_uses = found.collect::<Result<HashMap<Index, u32>, AccessError>>()?;
        let mut doomed: Vec<_> = inner_uses.keys().copied().collect();
        doomed.sort_unstable();
        for &index in &doomed {
            self.store.each_target(index, |target| {
                inner_uses.get_mut(&target).into_iter().for_each(|n| *n += 1)
            });
        }
        for &index in &doomed {
            let id = self.store.id(index);
            if self.frame.anchored.contains(&id)
                || self.store.shape(index).mapping == Mapping::External
            {
                let reason = format!("{id} is named in the file's ANCHOR or REFERENCE section");
                return Err(EditError::Illegal { code: Code::Dangling, reason });
            }
            if self.use_counts()[index.0 as usize] > inner_uses[&index] {
                let users =
                    self.existing(id)?.users().filter(|user| !inner_uses.contains_key(&user.index));
                return Err(EditError::InUse { id, users: users.map(|user| user.id()).collect() });
            }
        }
        let removed = self.store.intern_shape(&ShapeKey::new(Mapping::Removed));
        let ids: HashSet<_> = doomed.iter().map(|&index| self.store.id(index)).collect();
        for index in doomed {
            let id = self.store.id(index);
            self.count_uses(index, -1);
            self.store.rows[index.0 as usize].shape = removed;
            self.store.names.set(id, None);
            self.frame.unreadable.remove(&index);
        }
        // A second record of the same name stays in the file, and so does its finding.
        self.read_findings.retain(|it| {
            it.code == Code::DuplicateId || it.instance.is_none_or(|id| !ids.contains(&id))
        });
        self.store.forget_indexes();
        Ok(())
    }

    /// Counts are kept up to date, so that a run of removals does not build the index for each.
    fn use_counts(&mut self) -> &[u32] {
        self.use_counts.get_or_insert_with(|| {
            let mut counts = vec![0; self.store.rows.len()];
            for user in self.store.live() {
                self.store.each_target(user, |target| counts[target.0 as usize] += 1);
            }
            counts
        })
    }

    fn count_uses(&mut self, user: Index, change: i32) {
        if let Some(counts) = &mut self.use_counts {
            counts.resize(self.store.rows.len(), 0);
            self.store.each_target(user, |target| {
                counts[target.0 as usize] = counts[target.0 as usize].wrapping_add_signed(change);
            });
        }
    }
}
