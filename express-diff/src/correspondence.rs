//! Which entities, types and attributes of two schemas are the same, without comparing their code.

use std::collections::BTreeSet;

use express_model::Schema;
use express_parser::Sources;
use step_schema::{AttributeId, TypeId};

use crate::pairing::{Pairing, TypeMap};
use crate::side::Side;

/// Tells which declarations of two schemas are the same, through renames and moves.
///
/// [`compare`](crate::compare) pairs declarations in the same way. This does only that, which is
/// all that migrating data needs, and so is much faster.
///
/// ```
/// use express_model::Loader;
///
/// let load = |text| Loader::new().text("shop.exp", text).load().unwrap().schema.unwrap();
/// let old = load("SCHEMA shop; ENTITY client; name : STRING; END_ENTITY; END_SCHEMA;");
/// let new = load("SCHEMA shop; ENTITY customer; name : STRING; END_ENTITY; END_SCHEMA;");
///
/// let client = old.tables.type_ids().next().unwrap();
/// let counterpart = express_diff::Correspondence::new(&old, &new).counterpart(client).unwrap();
/// assert_eq!(new.tables[counterpart].name, "customer");
/// ```
#[derive(Debug)]
pub struct Correspondence {
    types: TypeMap,
    slots: BTreeSet<(AttributeId, AttributeId)>,
}

impl Correspondence {
    /// Pairs the declarations of two schemas.
    pub fn new(old: &Schema, new: &Schema) -> Self {
        let sources = Sources::new();
        let (old, new) = (Side::without_code(old, &sources), Side::without_code(new, &sources));
        let Pairing { types, attributes, .. } = Pairing::of_declarations(&old, &new);
        let mut slots = attributes.links;
        // Formulas were not compared, so any two derived attributes of one type could have been
        // paired as a rename. Only pairs that have a slot can be trusted.
        slots.retain(|&(was, is)| old.tables[was].is_slot() || new.tables[is].is_slot());
        Self { types, slots }
    }

    /// What an entity or a type of the old schema is in the new one, unless it was removed.
    pub fn counterpart(&self, old: TypeId) -> Option<TypeId> {
        self.types.to_new(old)
    }

    /// Whether two original attributes, of which at least one is explicit, are the same.
    pub fn same_attribute(&self, old: AttributeId, new: AttributeId) -> bool {
        self.slots.contains(&(old, new))
    }
}
