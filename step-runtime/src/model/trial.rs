//! An instance that is stored only for as long as it is being checked.

use super::{Model, Record};
use crate::store::{Index, Mark};
use crate::typed::Draft;
use crate::{EditError, Id};

/// A model with one more instance, which is taken out again when this is dropped. That also happens
/// if a rule in Rust panics.
pub(crate) struct Trial<'m> {
    model: &'m mut Model,
    id: Id,
    index: Index,
    mark: Mark,
}

impl<'m> Trial<'m> {
    /// Stores `draft`, however faulty it is, unless no record can hold it.
    pub fn of(model: &'m mut Model, draft: &Draft) -> Result<Self, EditError> {
        let (id, index) = (model.free_id(0)?, model.store.next_index());
        let trial = Self { id, index, mark: model.store.arena.mark(), model };
        trial.model.add_row(id, draft)?;
        trial.model.store.names.set(id, Some(index));
        Ok(trial)
    }

    pub fn record(&self) -> Record<'_> {
        self.model.at(self.index)
    }
}

impl Drop for Trial<'_> {
    fn drop(&mut self) {
        let store = &mut self.model.store;
        store.names.set(self.id, None);
        store.take_back_rows(self.index);
        store.arena.roll_back(self.mark);
    }
}
