//! Copying whole records, within a model or from another.

use std::collections::{BTreeMap, BTreeSet};

use foldhash::{HashMap, HashSet};

use super::edit::NOWHERE;
use super::{Model, Record};
use crate::Finding;
use crate::store::{Cell, Index, Mapping, Raw, Row, ShapeKey, Store};
use crate::{Code, EditError, Id, Ref};

fn refusal(record: Record, code: Code, why: &str) -> EditError {
    EditError::Illegal { code, reason: format!("{} cannot be copied: {why}", record.id()) }
}

fn require_values(record: Record) -> Result<(), EditError> {
    match record.shape().mapping {
        Mapping::Simple | Mapping::Complex => Ok(()),
        _ => Err(refusal(record, Code::Syntax, &format!("it is {}", record.shape().description()))),
    }
}

impl Model {
    /// Adds a copy of an instance, with all its entities and values, even if `T` is only a supertype.
    /// The copy refers to the same instances as the original, and nothing refers to it.
    ///
    /// # Errors
    ///
    /// As [`duplicate_record`](Self::duplicate_record).
    pub fn duplicate<T>(&mut self, original: Ref<T>) -> Result<Ref<T>, EditError> {
        self.duplicate_record(original).map(Ref::new)
    }

    /// As [`duplicate`](Self::duplicate), for an instance of any entity.
    ///
    /// ```
    /// use step_runtime::{Id, Model, Schema};
    ///
    /// let mut model = Model::parse(&Schema::empty(), "DATA; #1=(A(1)B('b')); ENDSEC;")?;
    /// let copy = model.duplicate_record(Id(1))?;
    /// assert_eq!(model.record(copy).unwrap().to_string(), "#2=(A(1)B('b'));");
    /// # Ok::<(), step_runtime::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`EditError::Access`] if there is no such instance, and [`EditError::Illegal`] if it could
    /// not be parsed or is in another file.
    pub fn duplicate_record(&mut self, original: impl Into<Id>) -> Result<Id, EditError> {
        let (record, id) = (self.existing(original.into())?, self.free_id(0)?);
        require_values(record)?;
        let shape = self.store.place(record.index).shape;
        // The copy shares lists and strings with the original. That is safe, because an edit stores
        // new ones and never changes them in place.
        let cells = self.store.cells(record.index).to_vec();
        self.adding(|model| {
            let first = model.store.arena.push(&cells).start;
            model.add_rows([Row { id, shape, first, position: NOWHERE }])
        })?;
        Ok(id)
    }

    /// Copies instances of `source` into this model, with all that they refer to, to any depth.
    /// Returns a map from the id in `source` of each copied instance to its new id.
    ///
    /// An instance that several of `ids` share is copied once. An instance that refers to them, such
    /// as a relationship, is copied only if it is in `ids` too. Faulty values are copied as they are.
    ///
    /// ```
    /// use step_runtime::{Id, Model, Schema};
    ///
    /// let source = Model::parse(&Schema::empty(), "DATA; #7=PEN(); #8=PEN(); #9=LINE(#8); ENDSEC;")?;
    /// let mut model = Model::new(&Schema::empty());
    /// let copies = model.copy_from(&source, [Id(9)])?;
    /// assert_eq!(model.record(copies[&Id(9)]).unwrap().to_string(), "#2=LINE(#1);");
    /// assert_eq!(model.len(), 2);
    /// # Ok::<(), step_runtime::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Nothing is copied if there is an error:
    ///
    /// - [`EditError::Access`] if one of `ids` is missing.
    /// - [`EditError::Illegal`] if an instance to copy is missing, unreadable or in another file.
    /// - [`EditError::Illegal`] if the two models have different schemas, and a record would be
    ///   unknown or malformed in this one, or its attributes would have other names.
    pub fn copy_from(
        &mut self,
        source: &Self,
        ids: impl IntoIterator<Item = impl Into<Id>>,
    ) -> Result<BTreeMap<Id, Id>, EditError> {
        let originals = source.reachable(source.indices(ids.into_iter().map(Into::into))?);
        let new_indices = (self.store.next_index().0..).map(Index);
        let copies: HashMap<_, _> = originals.iter().copied().zip(new_indices).collect();
        self.adding(|model| {
            let mut rows = Vec::with_capacity(originals.len());
            for &index in &originals {
                rows.push(model.copy_row(source.at(index), model.free_id(rows.len())?, &copies)?);
            }
            model.add_rows(rows)?;
            let mut shapes_seen = HashSet::default();
            originals.iter().try_for_each(|index| {
                let (original, copy) = (source.at(*index), model.at(copies[index]));
                if shapes_seen.insert(source.store.place(*index).shape.0) {
                    require_same_attributes(original, copy)?;
                }
                refuse_new_faults(original, copy)
            })
        })?;
        Ok(copies.iter().map(|(&old, &new)| (source.store.id(old), self.store.id(new))).collect())
    }

    /// `found`, and all that they refer to, to any depth.
    fn reachable(&self, mut found: BTreeSet<Index>) -> BTreeSet<Index> {
        let mut pending: Vec<_> = found.iter().copied().collect();
        while let Some(user) = pending.pop() {
            self.store.each_target(user, |target| {
                pending.extend(found.insert(target).then_some(target));
            });
        }
        found
    }

    fn copy_row(
        &mut self,
        original: Record,
        id: Id,
        copies: &HashMap<Index, Index>,
    ) -> Result<Row, EditError> {
        require_values(original)?;
        let cells = original.model.store.cells(original.index);
        let cells = copy_cells(&mut self.store, original, cells, copies)?;
        let shape = self.store.intern_shape(&ShapeKey::of(original.shape()));
        Ok(Row { id, shape, first: self.store.arena.push(&cells).start, position: NOWHERE })
    }
}

fn copy_cells(
    to: &mut Store,
    original: Record,
    cells: &[Cell],
    copies: &HashMap<Index, Index>,
) -> Result<Vec<Cell>, EditError> {
    cells.iter().map(|&cell| copy_cell(to, original, cell, copies)).collect()
}

fn copy_cell(
    to: &mut Store,
    original: Record,
    cell: Cell,
    copies: &HashMap<Index, Index>,
) -> Result<Cell, EditError> {
    let from = &original.model.store;
    let mut symbol = |name| to.symbols.intern(&to.schema, from.symbols[name].name.as_bytes());
    let dangling = |why: String| Err(refusal(original, Code::Dangling, &why));
    Ok(match from.arena.unpack(cell) {
        Raw::Unset | Raw::Derived | Raw::Real(_) => cell,
        Raw::Integer(value) => to.arena.integer(value),
        Raw::Text(text) => to.arena.string(text),
        Raw::Binary(digits) => to.arena.binary(digits),
        Raw::Symbol(name) => Cell::symbol(symbol(name)),
        Raw::Reference(target) => Cell::reference(copies[&target]),
        // In the other model, the same id could be that of some unrelated instance.
        Raw::Name(id) => return dangling(format!("it refers to {id}, which is missing")),
        Raw::Foreign(name) if name[1..].starts_with(|first: char| first.is_ascii_digit()) => {
            return dangling(format!("it refers to {name}, which is in another file"));
        }
        Raw::Foreign(constant) => to.arena.foreign(constant),
        Raw::List(run) => {
            let members = copy_cells(to, original, from.arena.slice(run), copies)?;
            to.arena.list(&members)
        }
        Raw::Typed(name, inner) => {
            let name = symbol(name);
            let inner = copy_cell(to, original, inner, copies)?;
            to.arena.typed(name, inner)
        }
    })
}

/// Values are copied by position, so both schemas must have the same attribute at each position.
fn require_same_attributes(original: Record, copy: Record) -> Result<(), EditError> {
    let (theirs, ours) = (original.model.schema(), copy.model.schema());
    let mut parts = original.shape().parts.iter().zip(&copy.shape().parts);
    let lost = parts.find(|(old, new)| old.entity.is_some() && new.entity.is_none());
    if let Some((part, _)) = lost.filter(|_| !ours.name().is_empty()) {
        let why = format!("{} has no entity {}", ours.name(), part.name);
        return Err(refusal(original, Code::UnknownEntity, &why));
    }
    for slots in original.shape().slots.iter().zip(&copy.shape().slots) {
        let (Some(old), Some(new)) = slots else { continue };
        let (old, new) = (&theirs.tables()[old.original].name, &ours.tables()[new.original].name);
        if !old.eq_ignore_ascii_case(new) {
            let why = format!("its {old} would become the attribute {new} of {}", ours.name());
            return Err(refusal(original, Code::Type, &why));
        }
    }
    Ok(())
}

/// Fails if the copy has a fault that the original lacks. Faults are compared by code, because
/// their messages contain ids, which differ between the two models.
fn refuse_new_faults(original: Record, copy: Record) -> Result<(), EditError> {
    let faults = copy.model.faults(copy.index);
    if faults.is_empty() {
        return Ok(());
    }
    let mut old = original.model.faults(original.index);
    for Finding { code, message, .. } in faults {
        match old.iter().position(|other| other.code == code) {
            Some(at) => drop(old.swap_remove(at)),
            None => return Err(refusal(original, code, &format!("as {message}"))),
        }
    }
    Ok(())
}
