//! What `catalog.toml` says.

use std::fmt;
use std::sync::LazyLock;

use serde::Deserialize;
use sha2::{Digest, Sha256};

use crate::{Erratum, Tolerated};

/// The published schemas that have names. The head of `catalog.toml` explains its keys.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Catalog {
    pub(crate) dated_by: Option<String>,
    #[serde(default)]
    read_by_header: Vec<String>,
    #[serde(default)]
    series: Vec<Series>,
    #[serde(default)]
    lacking: Vec<Lacking>,
    #[serde(rename = "schema")]
    entries: Vec<Entry>,
    #[serde(default, rename = "erratum")]
    errata: Vec<Erratum>,
    #[serde(default)]
    tolerated: Vec<Tolerated>,
}

/// One published file.
#[derive(Debug, PartialEq, Eq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Entry {
    /// What it is called on the command line, and in a report.
    pub name: String,
    /// The standard and its edition, for people.
    pub title: String,
    /// Where it is published.
    pub url: String,
    /// The sum of the file that is published there.
    pub sha256: Sum,
    /// Its place in a mirror that has folders.
    pub path: String,
    #[serde(default)]
    serves: Vec<String>,
    #[serde(default)]
    aliases: Vec<String>,
    #[serde(default)]
    pub(crate) identifiers: Vec<String>,
    pub(crate) since: Option<u16>,
    pub(crate) borrows_from: Option<String>,
    pub(crate) fallback: Option<String>,
    #[serde(default)]
    needs: Vec<String>,
}

/// Editions that are alike enough to stand in for each other, the oldest first.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
struct Series {
    standard: String,
    editions: Vec<String>,
}

/// Schemas that files declare, and that no entry holds.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Lacking {
    names: Vec<String>,
    pub nearest: Vec<String>,
    #[serde(default)]
    pub entities: Vec<String>,
}

/// Text that is not a catalogue.
#[derive(Debug, thiserror::Error)]
#[error(transparent)]
pub struct CatalogError(toml::de::Error);

/// A SHA-256 sum.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
pub struct Sum(#[serde(with = "hex")] [u8; 32]);

impl Sum {
    /// The sum of `bytes`.
    pub fn of(bytes: &[u8]) -> Self {
        Self(Sha256::digest(bytes).into())
    }
}

impl fmt::Display for Sum {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&hex::encode(self.0))
    }
}

impl Entry {
    /// What it is called in the cache and in diagnostics.
    pub fn file_name(&self) -> String {
        format!("{}.exp", self.name)
    }

    /// Whether it holds schemas for others to interface, which no exchange file names.
    pub(crate) fn is_resource(&self) -> bool {
        self.serves.is_empty()
    }

    /// Whether a file that has `name` in its `FILE_SCHEMA` may well mean this schema.
    pub(crate) fn answers_to(&self, name: &str) -> bool {
        is_among(&self.serves, name) || is_among(&self.aliases, name)
    }
}

fn is_among(names: &[String], name: &str) -> bool {
    names.iter().any(|known| known.eq_ignore_ascii_case(name))
}

impl Catalog {
    /// The catalogue of this release. It is parsed when it is first asked for.
    pub fn built_in() -> &'static Self {
        static CATALOG: LazyLock<Catalog> = LazyLock::new(|| {
            use expressc_schemas::{CATALOG, ERRATA, EXCHANGE_PROFILE};
            Catalog::parse(&[CATALOG, ERRATA, EXCHANGE_PROFILE].concat())
                .expect("the catalogue is sound")
        });
        &CATALOG
    }

    /// A catalogue in the form of `catalog.toml`, with `errata.toml` and `exchange.toml` after it.
    pub fn parse(text: &str) -> Result<Self, CatalogError> {
        toml::from_str(text).map_err(CatalogError)
    }

    /// Every entry.
    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    /// The known slips of all the entries.
    pub fn errata(&self) -> &[Erratum] {
        &self.errata
    }

    pub(crate) fn errata_of(&self, entry: &Entry) -> Vec<&Erratum> {
        self.errata.iter().filter(|erratum| erratum.editions.contains(&entry.name)).collect()
    }

    /// What [`Profile::Exchange`](crate::Profile::Exchange) tolerates.
    pub fn tolerated(&self) -> &[Tolerated] {
        &self.tolerated
    }

    /// The name of every entry.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.entries.iter().map(|entry| entry.name.as_str())
    }

    fn find(&self, name: &str) -> Option<&Entry> {
        self.entries.iter().find(|entry| entry.name.eq_ignore_ascii_case(name))
    }

    /// The entry that a user may mean: by its name, or by the schema that it holds.
    pub fn look_up(&self, name: &str) -> Option<&Entry> {
        self.find(name).or_else(|| self.entries.iter().find(|entry| entry.answers_to(name)))
    }

    pub(crate) fn with_alias(&self, name: &str) -> impl Iterator<Item = &Entry> {
        self.entries.iter().filter(move |entry| is_among(&entry.aliases, name))
    }

    /// The entries for a name in `FILE_SCHEMA`, the likeliest first.
    pub(crate) fn serving(&self, name: &str) -> impl Iterator<Item = &Entry> {
        self.entries.iter().filter(move |entry| is_among(&entry.serves, name))
    }

    /// What is known of a name in `FILE_SCHEMA` that no entry holds.
    pub(crate) fn lacking(&self, name: &str) -> Option<&Lacking> {
        self.lacking.iter().find(|lacking| is_among(&lacking.names, name))
    }

    /// The editions that can be used in place of `entry`, the best first.
    pub(crate) fn stand_ins(&self, entry: &Entry) -> impl Iterator<Item = &Entry> {
        let series = self.series.iter().find(|series| series.editions.contains(&entry.name));
        self.around(entry, series.iter().flat_map(|series| &series.editions).collect())
    }

    /// Every other edition of the standard of `entry`, the nearest first.
    pub(crate) fn other_editions(&self, entry: &Entry) -> impl Iterator<Item = &Entry> {
        self.around(entry, self.editions_of_standard(entry))
    }

    /// Whether `entry` is a later edition of the standard of `other`.
    pub(crate) fn is_later(&self, entry: &Entry, other: &Entry) -> bool {
        let mut editions = self.editions_of_standard(other).into_iter();
        editions.any(|name| *name == other.name) && editions.any(|name| *name == entry.name)
    }

    /// The later editions of the standard of `entry`, the nearest first.
    pub(crate) fn later_editions(&self, entry: &Entry) -> impl Iterator<Item = &Entry> {
        self.other_editions(entry).filter(move |other| self.is_later(other, entry))
    }

    /// Whether importers of the standard of `entry` know only the edition that a header names.
    pub(crate) fn is_read_by_header(&self, entry: &Entry) -> bool {
        let mut own = self.series.iter().filter(|series| series.editions.contains(&entry.name));
        own.any(|series| self.read_by_header.contains(&series.standard))
    }

    fn editions_of_standard(&self, entry: &Entry) -> Vec<&String> {
        let own = self.series.iter().find(|series| series.editions.contains(&entry.name));
        let is_related = |series: &&Series| own.is_some_and(|own| own.standard == series.standard);
        self.series.iter().filter(is_related).flat_map(|series| &series.editions).collect()
    }

    /// Later editions come first, because an edition keeps nearly all of the one before it.
    fn around(&self, entry: &Entry, mut editions: Vec<&String>) -> std::vec::IntoIter<&Entry> {
        let place = editions.iter().position(|name| **name == entry.name).unwrap_or_default();
        let later = editions.split_off(place).into_iter().skip(1);
        let names = later.chain(editions.into_iter().rev());
        names.filter_map(|name| self.find(name)).collect::<Vec<_>>().into_iter()
    }

    /// The entries that `entry` interfaces, directly or not.
    pub fn needed_by<'c>(&'c self, entry: &'c Entry) -> impl Iterator<Item = &'c Entry> {
        entry.needs.iter().filter_map(|name| self.find(name))
    }
}

#[cfg(test)]
mod tests {
    use super::Catalog;

    #[test]
    fn the_built_in_catalogue_is_consistent() {
        let catalog = Catalog::built_in();
        for entry in &catalog.entries {
            let name = &entry.name;
            assert_eq!(catalog.names().filter(|other| other == name).count(), 1, "{name}");
            assert!(expressc_schemas::find(name).is_none(), "{name} is hidden by a bundled one");
            assert!(entry.url.starts_with("https://"), "{name}");
            assert!(entry.fallback.iter().all(|it| expressc_schemas::find(it).is_some()), "{name}");
            let is_later =
                |it: &String| catalog.later_editions(entry).any(|later| later.name == *it);
            assert!(entry.borrows_from.iter().all(is_later), "{name}");
            assert_eq!(catalog.needed_by(entry).count(), entry.needs.len(), "{name}");
            for indirect in catalog.needed_by(entry).flat_map(|needed| &needed.needs) {
                assert!(indirect == name || entry.needs.contains(indirect), "{name}: {indirect}");
            }
        }
        let in_series = catalog.series.iter().flat_map(|series| &series.editions);
        let in_series =
            in_series.chain(catalog.errata.iter().flat_map(|erratum| &erratum.editions));
        for name in in_series.chain(catalog.lacking.iter().flat_map(|lacking| &lacking.nearest)) {
            assert!(catalog.find(name).is_some(), "{name}");
        }
        for name in catalog.lacking.iter().flat_map(|lacking| &lacking.names) {
            assert_eq!(catalog.serving(name).count(), 0, "{name} is both lacking and served");
        }
    }
}
