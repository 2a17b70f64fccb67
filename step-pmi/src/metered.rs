//! A limit on the work of reading one file.
//!
//! Instances are shared, so a small file can ask for a huge amount of reading: 10,000 tolerances that
//! each apply to a chain of 10,000 features, or a symbol that holds another twice at every level. So
//! every read goes through [`MeteredModel`], which charges for it. Each item, such as a tolerance or
//! an annotation, has a small allowance of its own. Beyond that, all draw on a pool that grows with
//! the size of the file. When the pool is empty, small items can still be read.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;

use step_runtime::{Entity, Id, Instance, Model, Parameter, Record, Ref};

use crate::fault::{Fault, Result};

// Work is counted in units of about one value read.
const UNITS_PER_ITEM: usize = 1024;
const UNITS_PER_FILE: usize = 16_000_000;
const UNITS_PER_BYTE_OF_FILE: usize = 8;
/// What it costs to find a record or its users, before any are read.
const UNITS_PER_LOOKUP: usize = 8;
const TEXT_BYTES_PER_UNIT: usize = 4;
const USERS_PER_UNIT: usize = 4;

/// A [`Model`] whose reads are charged for. Its methods do what those of the same name do there.
pub struct MeteredModel<'m> {
    model: &'m Model,
    pool: Cell<usize>,
    /// What is left of the current item's own allowance.
    allowance: Cell<usize>,
    /// Whether the current item has asked for more than was left. It then gets nothing more.
    is_refused: Cell<bool>,
    /// Prices are remembered, so that a large read can be refused again at no cost.
    record_prices: RefCell<HashMap<Id, usize>>,
    user_prices: RefCell<HashMap<Id, usize>>,
}

impl<'m> MeteredModel<'m> {
    pub fn new(model: &'m Model, file_bytes: usize) -> Self {
        let pool = file_bytes.saturating_mul(UNITS_PER_BYTE_OF_FILE).saturating_add(UNITS_PER_FILE);
        Self {
            model,
            pool: Cell::new(pool),
            allowance: Cell::new(UNITS_PER_ITEM),
            is_refused: Cell::new(false),
            record_prices: RefCell::default(),
            user_prices: RefCell::default(),
        }
    }

    /// The model itself, for work that is done once for each record.
    pub fn unmetered(&self) -> &'m Model {
        self.model
    }

    /// Gives the next item its allowance.
    pub fn start_item(&self) {
        self.allowance.set(UNITS_PER_ITEM);
        self.is_refused.set(false);
    }

    /// Whether a read was refused since [`Self::start_item`], so that the item may be incomplete.
    pub fn is_refused(&self) -> bool {
        self.is_refused.get()
    }

    /// Takes `units` from the item's allowance, and then from the pool.
    pub fn charge(&self, units: usize) -> Result<()> {
        let own = units.min(self.allowance.get());
        let pool = self.pool.get().checked_sub(units - own).filter(|_| !self.is_refused());
        self.is_refused.set(pool.is_none());
        self.pool.set(pool.ok_or(Fault::TooComplex)?);
        self.allowance.set(self.allowance.get() - own);
        Ok(())
    }

    /// Charges for a copy of `text`.
    pub fn charge_text(&self, text: &str) -> Result<()> {
        self.charge(text.len() / TEXT_BYTES_PER_UNIT)
    }

    pub fn cast<T: Entity>(&self, id: Id) -> Option<Ref<T>> {
        self.model.cast(id)
    }

    pub fn get<T: Entity>(&self, reference: Ref<T>) -> Result<Instance<'m, T>> {
        self.find(reference.id())
    }

    pub fn find<T: Entity>(&self, id: Id) -> Result<Instance<'m, T>> {
        // An instance of another entity is turned down without a look at its values.
        let values = self.cast::<T>(id).map(|_| self.price(&self.record_prices, id, record_units));
        self.charge(UNITS_PER_LOOKUP + values.unwrap_or(0))?;
        Ok(self.model.find(id)?)
    }

    /// There are none if the charge is refused, which [`Self::is_refused`] then tells.
    pub fn users<T: Entity>(&self, id: Id) -> impl Iterator<Item = Ref<T>> + use<'m, T> {
        let price = self.price(&self.user_prices, id, |it| it.uses().len() / USERS_PER_UNIT);
        let model = self.model;
        self.charge(UNITS_PER_LOOKUP + price).ok().into_iter().flat_map(move |()| model.users(id))
    }

    fn price(&self, known: &RefCell<HashMap<Id, usize>>, id: Id, of: fn(Record) -> usize) -> usize {
        *known.borrow_mut().entry(id).or_insert_with(|| self.model.record(id).map_or(0, of))
    }
}

fn record_units(record: Record) -> usize {
    record.parts().map(|(_, values)| values.iter().map(value_units).sum::<usize>()).sum()
}

/// The parser limits how deeply values nest, and so how deeply this recurses.
fn value_units(value: &Parameter) -> usize {
    1 + match value {
        Parameter::List(members) => members.iter().map(value_units).sum(),
        Parameter::Typed(name, inner) => name.len() / TEXT_BYTES_PER_UNIT + value_units(inner),
        Parameter::String(text) | Parameter::Enumeration(text) | Parameter::Foreign(text) => {
            text.len() / TEXT_BYTES_PER_UNIT
        }
        Parameter::Binary(bits) => bits.0.len() / TEXT_BYTES_PER_UNIT,
        _ => 0,
    }
}
