//! Guesses, from its name, what an entity that the schema lacks is a subtype of.
//!
//! Each edition of AP242 adds subtypes. A record starts with the values of its supertype, so those can
//! be read even if the rest cannot.

use std::collections::BTreeMap;

use step_runtime::{Id, Model, Schema};

use crate::entities;

/// Later editions add far fewer. Each makes the schema slower to compile.
const MOST_GUESSES: usize = 100;
const MOST_VALUES: usize = 40;

/// The families whose members have these words at the start or at the end of their names.
const FAMILIES: [&str; 14] = [
    "angular_location",
    "angular_size",
    "datum_feature",
    "datum_reference_compartment",
    "datum_reference_element",
    "datum_system",
    "datum_target",
    "dimensional_location",
    "dimensional_size",
    "geometric_tolerance",
    "length_measure_with_unit",
    "plane_angle_measure_with_unit",
    "tolerance_zone",
    "zone_definition",
];

/// An entity of the file that is read as another.
pub struct Guess {
    /// Its first instance.
    pub instance: Id,
    pub supertype: String,
    /// How many more values it has than that.
    further_values: usize,
}

/// By the entity's name, in lower case.
pub type Guesses = BTreeMap<String, Guess>;

pub fn guesses(model: &Model) -> Guesses {
    let (schema, mut first) = (model.schema(), BTreeMap::new());
    // A complex instance names its supertypes itself.
    for record in model.records().filter(|it| schema.find_entity(it.type_name()).is_none()) {
        first.entry(record.type_name()).or_insert(record);
    }
    let guesses = first.into_iter().filter_map(|(name, record)| {
        let name = name.to_ascii_lowercase();
        let is_plain = name.bytes().all(|it| it.is_ascii_alphanumeric() || it == b'_');
        let supertype = supertype_of(&name, schema).filter(|_| is_plain)?;
        let entity = schema.find_entity(&supertype)?;
        let slots = schema.hierarchy().slots(schema.tables(), entity).count();
        let values = record.parts().next()?.1.len();
        let further_values = values.checked_sub(slots).filter(|_| values <= MOST_VALUES)?;
        Some((name, Guess { instance: record.id(), supertype, further_values }))
    });
    guesses.take(MOST_GUESSES).collect()
}

/// The longest name of a known entity in one of the families that `name` starts or ends with.
fn supertype_of(name: &str, schema: &Schema) -> Option<String> {
    let cuts = name.match_indices('_').map(|(at, _)| at);
    let is_member = |part: &&str| {
        let is_in_family = |family: &&str| part.starts_with(family) || part.ends_with(family);
        let is_of_pmi = part.ends_with("_tolerance") || FAMILIES.iter().any(is_in_family);
        is_of_pmi && schema.find_entity(part).is_some()
    };
    let parts = cuts.flat_map(|at| [&name[..at], &name[at + 1..]]).filter(is_member);
    let general = || match name {
        _ if name.ends_with("_tolerance") || name.contains("geometric_tolerance_with") => {
            Some("geometric_tolerance")
        }
        _ if name.ends_with("_zone_definition") => Some("tolerance_zone_definition"),
        _ if name.ends_with("_datum") => Some("datum"),
        _ => None,
    };
    parts.max_by_key(|part| part.len()).or_else(general).map(str::to_owned)
}

/// The schema with an entity for each of the `guesses`. `None` if there are none, or if the schema
/// cannot have one, as when its name is that of a type.
pub fn schema_with(guesses: &Guesses) -> Option<Schema> {
    let declarations = guesses.iter().map(|(name, guess)| {
        let unread = (0..guess.further_values).map(|at| format!("unread_{at} : OPTIONAL STRING;"));
        let unread: String = unread.collect();
        format!("ENTITY {name} SUBTYPE OF ({}); {unread} END_ENTITY;", guess.supertype)
    });
    entities::schema_with(&Some(declarations.collect::<String>()).filter(|it| !it.is_empty())?)
}
