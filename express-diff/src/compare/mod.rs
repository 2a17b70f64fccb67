//! Lists the changes, and decides which of them break data. Each submodule with a function
//! `compare` handles one kind of declaration.

mod attributes;
mod combinations;
mod constraints;
pub(crate) mod domains;
mod entities;
mod moves;
mod order;
mod records;
mod routines;
mod rules;
mod types;
mod unique;

use crate::draft::Draft;
use crate::pairing::Pairing;
use crate::reach::Reach;
use crate::side::Unit;
use crate::words::list;
use crate::{Action, Subject};
use combinations::Combinations;

/// What every comparison reads.
struct Context<'a> {
    pairing: &'a Pairing<'a>,
    reach: Reach,
    /// Which entities the old schema lets one instance combine.
    combinations: Combinations<'a>,
}

/// Runs every comparison.
pub(crate) fn all<'a>(pairing: &'a Pairing<'a>) -> Vec<Draft> {
    let (old, new) = (pairing.old, pairing.new);
    let cx = Context { pairing, reach: Reach::new(pairing), combinations: Combinations::new(old) };
    let mut drafts = Vec::new();
    let (was, is) = (old.tables.name(), new.tables.name());
    if !was.eq_ignore_ascii_case(is) {
        let draft = Draft::new(Subject::Schema, Action::Renamed, is, format!("was {was}"));
        drafts.push(draft.at(old.schema_place(), new.schema_place()));
    }
    let passes = [
        entities::compare,
        constraints::compare,
        records::compare,
        attributes::compare,
        moves::compare,
        types::compare,
        rules::compare,
        unique::compare,
        routines::compare,
    ];
    passes.iter().for_each(|pass| pass(&cx, &mut drafts));
    drafts
}

/// The message for code that is unchanged itself, but uses `causes`, which changed.
fn depends_on(causes: &[String]) -> String {
    format!("depends on {}, which changed", list(causes))
}

/// The message for code that has changed: `edited`, unless only the meaning of a name in it has.
fn differs(pairing: &Pairing<'_>, old: Unit, new: Unit, edited: &str) -> String {
    match pairing.only_shifted_names(old, new) {
        Some(names) => {
            format!("reads as it did, but a name in it means something else: {}", list(names))
        }
        None => edited.to_owned(),
    }
}
