//! What `catalog.toml` says.

use std::fmt;
use std::sync::LazyLock;

use serde::Deserialize;
use sha2::{Digest, Sha256};

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Catalog {
    #[serde(rename = "schema")]
    pub entries: Vec<Entry>,
}

/// One published file. The head of `catalog.toml` explains the fields.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Entry {
    pub name: String,
    pub title: String,
    pub url: String,
    pub sha256: Sum,
    pub path: String,
    #[serde(default)]
    pub serves: Vec<String>,
    pub fallback: Option<String>,
    #[serde(default)]
    needs: Vec<String>,
}

/// A SHA-256 sum.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
pub struct Sum(#[serde(with = "hex")] [u8; 32]);

impl Sum {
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
}

impl Catalog {
    /// The catalogue of this release. It is parsed when it is first asked for.
    pub fn built_in() -> &'static Self {
        static CATALOG: LazyLock<Catalog> = LazyLock::new(|| {
            toml::from_str(expressc_schemas::CATALOG).expect("the catalogue is sound")
        });
        &CATALOG
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.entries.iter().map(|entry| entry.name.as_str())
    }

    fn find(&self, name: &str) -> Option<&Entry> {
        self.entries.iter().find(|entry| entry.name.eq_ignore_ascii_case(name))
    }

    /// The entry that a user may mean: by its name, or by the schema that it holds.
    pub fn look_up(&self, name: &str) -> Option<&Entry> {
        self.find(name).or_else(|| self.serving(name).next())
    }

    /// The entries for a name in `FILE_SCHEMA`, the best first.
    pub fn serving(&self, file_schema: &str) -> impl Iterator<Item = &Entry> {
        let is_it = move |name: &String| name.eq_ignore_ascii_case(file_schema);
        self.entries.iter().filter(move |entry| entry.serves.iter().any(is_it))
    }

    /// The entries that `entry` interfaces, directly or not.
    pub fn needed_by<'c>(&'c self, entry: &'c Entry) -> impl Iterator<Item = &'c Entry> {
        entry.needs.iter().filter_map(|name| self.find(name))
    }
}

#[cfg(test)]
impl Catalog {
    /// A catalogue of files under the URL `base`: each with its name, its text, and further keys.
    pub fn of_texts(base: &str, files: &[(&str, &str, &str)]) -> Self {
        let entry = |(name, text, keys): &(&str, &str, &str)| {
            format!(
                "[[schema]]\nname = '{name}'\ntitle = ''\nurl = '{base}/v1/{name}_lf.exp'\n\
                 sha256 = '{}'\npath = 'long/{name}-1.exp'\n{keys}\n",
                Sum::of(text.as_bytes())
            )
        };
        toml::from_str(&files.iter().map(entry).collect::<String>()).unwrap()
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
            assert_eq!(catalog.needed_by(entry).count(), entry.needs.len(), "{name}");
            for indirect in catalog.needed_by(entry).flat_map(|needed| &needed.needs) {
                assert!(indirect == name || entry.needs.contains(indirect), "{name}: {indirect}");
            }
        }
    }
}
