//! The editions that a file may mean, going by the file and the catalogue alone.

use std::cmp::Reverse;

use step_runtime::{Model, Parameter};

use crate::declared::Declared;
use crate::{Catalog, Entry};

/// The most characters of a name in `FILE_SCHEMA` that a message repeats.
const ECHOED: usize = 100;

/// What a file should be checked against.
#[derive(Default)]
pub struct Wanted {
    /// The likeliest first. Where there are several, the one that fits the file best is used.
    pub editions: Vec<&'static Entry>,
    /// Declared schemas that are not in the catalogue, though similar editions are.
    pub lacking: Vec<String>,
    /// Entities that the `lacking` schemas are known to have, but the similar editions do not.
    pub own_entities: Vec<&'static String>,
    /// Declared schemas that the catalogue knows nothing about.
    pub unknown: Vec<String>,
    /// Whether an object identifier picked one edition of several.
    pub has_identifier: bool,
}

impl Wanted {
    /// `model` gives the file under any schema. It is called only if the header leaves a choice.
    pub fn by<'a>(
        model: impl Fn() -> &'a Model,
        declared: &[Declared],
        catalog: &'static Catalog,
    ) -> Self {
        let mut wanted = Self::default();
        for schema in declared {
            let mut editions = wanted.editions_of(schema, catalog);
            if editions.iter().filter(|entry| entry.since.is_some()).count() > 1 {
                year_of(model(), catalog).inspect(|&year| sort_for(year, &mut editions));
            }
            editions.retain(|entry| !wanted.editions.contains(entry));
            wanted.editions.extend(editions);
        }
        wanted
    }

    /// The editions, and then those whose entities such files often have.
    pub fn worth_fetching(&self, catalog: &'static Catalog) -> Vec<&'static Entry> {
        let lenders = self.editions.iter().filter_map(|it| it.borrows_from.as_deref());
        let lenders = lenders.filter_map(|name| catalog.look_up(name));
        let further = lenders.filter(|entry| !self.editions.contains(entry));
        self.editions.iter().copied().chain(further).collect()
    }

    fn editions_of(&mut self, schema: &Declared, catalog: &'static Catalog) -> Vec<&'static Entry> {
        let name: String = schema.name.chars().take(ECHOED).collect();
        if let Some(lacking) = catalog.lacking(schema.name) {
            self.own_entities.extend(&lacking.entities);
            self.lacking.push(name);
            return lacking.nearest.iter().filter_map(|name| catalog.look_up(name)).collect();
        }
        let serving: Vec<_> = catalog.serving(schema.name).collect();
        let are_numbered = serving.iter().any(|entry| !entry.identifiers.is_empty());
        if serving.is_empty() {
            self.unknown.push(name);
        } else if let Some(identifier) = schema.identifier.as_ref().filter(|_| are_numbered) {
            match serving.iter().find(|entry| entry.identifiers.contains(identifier)) {
                Some(entry) => {
                    self.has_identifier = true;
                    return vec![entry];
                }
                None => self.lacking.push(format!("{name} {{{identifier}}}")),
            }
        }
        serving
    }
}

/// The edition that was current in `year` comes first, then later ones, then earlier ones.
fn sort_for(year: i64, editions: &mut [&Entry]) {
    let since = |entry: &Entry| entry.since.map_or(i64::MAX, i64::from);
    let current = editions.iter().map(|entry| since(entry)).filter(|&since| since <= year).max();
    editions.sort_by_key(|entry| match since(entry) {
        earlier if Some(earlier) < current => (true, None, Reverse(earlier)),
        later => (false, Some(later), Reverse(0)),
    });
}

/// The year that the file gives for its standard.
fn year_of(model: &Model, catalog: &Catalog) -> Option<i64> {
    let entity = catalog.dated_by.as_ref()?;
    let parts = model.records().filter(|record| record.is(entity)).flat_map(|it| it.parts());
    parts.flat_map(|(_, values)| values).find_map(|value| match value {
        Parameter::Integer(year) => Some(year),
        _ => None,
    })
}
