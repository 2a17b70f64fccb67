//! Entity values that are in no model, in a form that outlives the rule that built them.
//!
//! A generated struct refers to other entities by id, so each loose entity gets an id of its own.
//! These ids lie far above those of any real file, and none is given out twice. So a reference to a
//! loose entity fails on a model, or on another result, and never finds the wrong instance.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use foldhash::HashMap;

use crate::schema::{AttributeId, TypeId};
use crate::{Id, Parameter};

const FIRST_ID: u64 = 1 << 63;

/// An entity value that a function built, or a struct that is passed to one.
#[derive(Debug)]
pub(crate) struct Loose {
    /// Its entities. Supertypes may be left out.
    pub parts: Vec<TypeId>,
    /// Its explicit attributes, each by its first declaration.
    pub values: Vec<(AttributeId, Parameter)>,
}

pub(crate) type LooseEntities = HashMap<Id, Arc<Loose>>;

impl Id {
    pub(crate) fn next_loose() -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(FIRST_ID);
        Self(NEXT.fetch_add(1, Relaxed))
    }

    /// The largest id is left out, as the placeholder of `Model::update` has it.
    pub(crate) fn is_loose(self) -> bool {
        (FIRST_ID..u64::MAX).contains(&self.0)
    }
}
