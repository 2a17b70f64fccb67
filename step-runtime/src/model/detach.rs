//! Taking instances out of the aggregates and optional attributes that hold them.

use std::collections::BTreeSet;

use super::Model;
use crate::schema::{AggregateKind, AttributeKind, Bound, Domain, Form};
use crate::store::{Cell, Index, Raw, Slot, Store};
use crate::{EditError, Id};

/// Why an instance cannot give up its references to the instances being detached.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Hold {
    /// A required attribute would have no value, or an aggregate too few members.
    Needed,
    /// The schema does not describe the value that holds the references.
    Unknown,
}

/// What is left of a value once the references to the detached instances are taken out.
enum Remains {
    Value(Cell),
    Nothing,
    /// Other instances or values remain, but too few for their aggregate.
    TooFew,
}

impl Model {
    /// Takes an instance out of every aggregate that holds it, and unsets every optional attribute
    /// that refers to it. The instance stays in the model, and keeps any references to itself.
    /// Returns the ids of the instances that were changed.
    ///
    /// An optional aggregate that must not be empty is unset when its last member goes. In an
    /// `ARRAY OF OPTIONAL`, the member becomes `$`.
    ///
    /// # Errors
    ///
    /// [`EditError::Access`] if there is no such instance.
    ///
    /// [`EditError::InUse`] lists the instances that cannot give it up: it is the value of a required
    /// attribute, an aggregate would become too small, or the schema lacks their entity. Nothing is
    /// changed then. [`delete`](Self::delete) removes the instances that require it too.
    pub fn detach(&mut self, id: impl Into<Id>) -> Result<Vec<Id>, EditError> {
        let gone = self.indices([id.into()])?;
        self.detach_users(&gone)
    }

    pub(super) fn detach_users(&mut self, gone: &BTreeSet<Index>) -> Result<Vec<Id>, EditError> {
        let mark = self.store.arena.mark();
        let (mut changes, mut refusing) = (Vec::new(), Vec::new());
        for user in self.users_outside(gone, gone) {
            match record_without(&mut self.store, user, gone) {
                Ok(cells) => changes.push((user, cells)),
                Err(_) => refusing.push(user),
            }
        }
        let verdict = match refusing.is_empty() {
            true => self.require_room(),
            false => Err(self.still_used(gone, &refusing)),
        };
        verdict.inspect_err(|_| self.store.arena.roll_back(mark))?;
        changes.iter().for_each(|(user, cells)| self.store.overwrite(*user, cells));
        Ok(changes.iter().map(|&(user, _)| self.store.id(user)).collect())
    }

    /// The users of `targets` that are not in `gone`.
    pub(super) fn users_outside(
        &self,
        targets: &BTreeSet<Index>,
        gone: &BTreeSet<Index>,
    ) -> BTreeSet<Index> {
        let indexes = self.store.indexes();
        let uses = targets.iter().flat_map(|&target| indexes.slice(indexes.uses(target)));
        uses.map(|usage| usage.user).filter(|user| !gone.contains(user)).collect()
    }

    /// The values that `user` would have without its references to `gone`, as a dry run. New lists
    /// are rolled back out of the arena, so the cells may be compared but must not be unpacked.
    pub(super) fn try_detaching(
        &mut self,
        user: Index,
        gone: &BTreeSet<Index>,
    ) -> Result<Vec<Cell>, Hold> {
        let mark = self.store.arena.mark();
        let outcome = record_without(&mut self.store, user, gone);
        self.store.arena.roll_back(mark);
        outcome
    }

    /// The error for `users`, the first of which refers to one of `gone`.
    pub(super) fn still_used(&self, gone: &BTreeSet<Index>, users: &[Index]) -> EditError {
        let mut held = users[0];
        self.store.each_target(users[0], |target| {
            held = if gone.contains(&target) { target } else { held };
        });
        let users = users.iter().map(|&user| self.store.id(user)).collect();
        EditError::InUse { id: self.store.id(held), users }
    }
}

/// The values of `user` without `gone`. New aggregates are added to the arena.
fn record_without(
    store: &mut Store,
    user: Index,
    gone: &BTreeSet<Index>,
) -> Result<Vec<Cell>, Hold> {
    let mut cells = store.cells(user).to_vec();
    for (position, cell) in cells.iter_mut().enumerate() {
        if holds_any(store, *cell, gone) {
            let slot = store.shape(user).slots[position].clone().filter(|slot| slot.is_certain);
            *cell = slot_without(store, *cell, &slot.ok_or(Hold::Unknown)?, gone)?;
        }
    }
    Ok(cells)
}

fn holds_any(store: &Store, cell: Cell, gone: &BTreeSet<Index>) -> bool {
    let mut is_found = false;
    store.arena.each_reference(cell, &mut |target| is_found |= gone.contains(&target));
    is_found
}

/// One attribute's value without `gone`. Subtypes may redeclare an attribute with stricter bounds,
/// so the new value must satisfy every declaration that applies to the instance.
fn slot_without(
    store: &mut Store,
    cell: Cell,
    slot: &Slot,
    gone: &BTreeSet<Index>,
) -> Result<Cell, Hold> {
    let schema = store.schema.clone();
    let mut new = cell;
    for &declaration in slot.also.iter().chain([&slot.effective]) {
        let attribute = &schema.tables()[declaration];
        new = match value_without(store, cell, schema.resolve(attribute.domain).form, gone)? {
            Remains::Value(value) => value,
            Remains::Nothing if attribute.kind == AttributeKind::Optional => Cell::UNSET,
            Remains::Nothing | Remains::TooFew => return Err(Hold::Needed),
        };
    }
    Ok(new)
}

fn value_without(
    store: &mut Store,
    cell: Cell,
    form: Form,
    gone: &BTreeSet<Index>,
) -> Result<Remains, Hold> {
    if !holds_any(store, cell, gone) {
        return Ok(Remains::Value(cell));
    }
    let (run, domain) = match (store.arena.unpack(cell), form) {
        (Raw::Reference(_), _) => return Ok(Remains::Nothing),
        (Raw::List(run), Form::Aggregate(domain)) => (run, domain),
        (Raw::Typed(name, inner), _) => {
            let named = store.symbols[name].defined_type.ok_or(Hold::Unknown)?;
            return Ok(
                match value_without(store, inner, store.schema.selected(named).form, gone)? {
                    Remains::Value(inner) => Remains::Value(store.arena.typed(name, inner)),
                    less => less,
                },
            );
        }
        _ => return Err(Hold::Unknown),
    };
    let Domain::Aggregate(declared) = store.schema.tables()[domain] else {
        return Err(Hold::Unknown);
    };
    let (element, mut members) = (store.schema.resolve(declared.element).form, Vec::new());
    for at in run.range() {
        match value_without(store, store.arena.cells[at], element, gone)? {
            Remains::Value(member) => members.push(member),
            Remains::Nothing => members.extend(declared.optional.then_some(Cell::UNSET)),
            Remains::TooFew => return Ok(Remains::TooFew),
        }
    }
    // An array has a fixed size, so it cannot shrink. Nor may an aggregate with a computed lower
    // bound, since that bound could be its present size.
    let least = match declared.lower {
        Bound::Fixed(least) if declared.kind != AggregateKind::Array => least.min(run.len.into()),
        _ => run.len.into(),
    };
    Ok(match members.len() {
        len if len as i64 >= least => Remains::Value(store.arena.list(&members)),
        0 => Remains::Nothing,
        _ => Remains::TooFew,
    })
}
