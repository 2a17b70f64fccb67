//! Chooses each file's schema by its `FILE_SCHEMA`.

use std::collections::BTreeMap;
use std::sync::OnceLock;

use expressc_schemas::BUNDLED;
use step_runtime::console::Choice;
use step_runtime::{Header, Schema};

use super::settings::Settings;
use crate::error::{Error, Result};
use crate::published::{Cache, CacheError, Catalog, Entry};
use crate::schemas::Source;

/// The most characters of `FILE_SCHEMA` that a message repeats.
const ECHOED: usize = 100;

pub struct ByHeader<'a> {
    settings: &'a Settings<'a>,
    catalog: &'a Catalog,
    cache: Cache,
    /// Each bundled and published schema by name, compiled for the first file that needs it.
    compiled: BTreeMap<&'a str, OnceLock<Result<Choice>>>,
}

impl<'a> ByHeader<'a> {
    pub fn new(settings: &'a Settings<'a>, catalog: &'a Catalog, cache: Cache) -> Self {
        let names = BUNDLED.iter().map(|file| file.name).chain(catalog.names());
        let compiled = names.map(|name| (name, OnceLock::new())).collect();
        Self { settings, catalog, cache, compiled }
    }

    pub fn choose(&self, header: &Header) -> Result<Choice, String> {
        let mut names = header.schemas();
        names.retain(|name| !name.is_empty());
        if let Some(choice) = names.iter().find_map(|name| self.for_name(name)) {
            return choice;
        }
        let named = match names.first() {
            Some(name) => {
                let name: String = name.chars().take(ECHOED).collect();
                format!("FILE_SCHEMA names `{name}`, which is neither bundled nor in the catalogue")
            }
            None => "the header names no schema".to_owned(),
        };
        Err(format!("{named}; give the schema with --schema"))
    }

    /// The schemas that have been used.
    pub fn schemas(&self) -> Vec<&Schema> {
        self.tried().flatten().map(|choice| &choice.schema).collect()
    }

    /// The schemas that did not compile, whose diagnostics are yet to be shown.
    pub fn faults(&self) -> impl Iterator<Item = &Error> {
        let errors = self.tried().filter_map(|result| result.as_ref().err());
        errors.filter(|error| matches!(error, Error::FaultySchema { .. }))
    }

    fn tried(&self) -> impl Iterator<Item = &Result<Choice>> {
        self.compiled.values().filter_map(OnceLock::get)
    }

    /// `None` for a name that is not known.
    fn for_name(&self, name: &str) -> Option<Result<Choice, String>> {
        self.bundled(name).or_else(|| {
            let best = self.catalog.serving(name).next()?;
            let fetched = self.catalog.serving(name).find_map(|entry| self.fetched(entry));
            Some(fetched.unwrap_or_else(|| self.instead_of(best)))
        })
    }

    fn bundled(&self, name: &str) -> Option<Result<Choice, String>> {
        let file = expressc_schemas::find(name)?;
        let compiled = self.compile(file.name, &Source::Bundled(file));
        Some(compiled.cloned().map_err(Error::to_string))
    }

    fn fetched(&self, entry: &Entry) -> Option<Result<Choice, String>> {
        let source = Source::Published(self.catalog, entry, self.cache.clone());
        match self.compile(&entry.name, &source) {
            Err(Error::Cache(CacheError::Absent(_))) => None,
            compiled => Some(compiled.cloned().map_err(Error::to_string)),
        }
    }

    fn instead_of(&self, entry: &Entry) -> Result<Choice, String> {
        let name = &entry.name;
        let Some(fallback) = entry.fallback.as_ref().and_then(|name| self.bundled(name)) else {
            return Err(format!("{}, or use --schema", CacheError::Absent(name.clone())));
        };
        let mut choice = fallback?;
        choice.options = choice.options.partial(true);
        choice.note = Some(format!(
            "{name} is not fetched, so only what the bundled {} covers was checked; \
             run `expressc fetch {name}` to check it all",
            choice.schema.name()
        ));
        Ok(choice)
    }

    fn compile(&self, name: &str, source: &Source) -> Result<&Choice, &Error> {
        self.compiled[name].get_or_init(|| self.settings.choose(source)).as_ref()
    }
}

#[cfg(test)]
mod tests {
    use std::fs;

    use express_model::Loader;

    use super::*;

    const SHOP: &str = "SCHEMA shop; ENTITY order; END_ENTITY; END_SCHEMA;";

    fn choose(file_schema: &str, cached: &[(&str, &str)]) -> Result<Choice, String> {
        let keys = "serves = ['SHOP', 'SHOP_CC2']\nfallback = 'step_core'";
        let catalog = Catalog::of_texts("", &[("new", SHOP, keys), ("old", SHOP, keys)]);
        let folder = tempfile::tempdir().unwrap();
        for (file, text) in cached {
            fs::write(folder.path().join(file), text).unwrap();
        }
        let settings = Settings { loader: Loader::new(), allow: &[], partial: false };
        ByHeader::new(&settings, &catalog, Cache::at(folder.path()))
            .choose(&Header::new(file_schema))
    }

    #[test]
    fn a_fetched_schema_serves_each_of_its_names() {
        for file_schema in ["SHOP", "shop_cc2 { 1 2 3 }"] {
            let choice = choose(file_schema, &[("new.exp", SHOP)]).unwrap();
            assert_eq!((choice.schema.name(), choice.note), ("shop", None));
        }
    }

    #[test]
    fn another_edition_comes_before_the_fallback() {
        assert_eq!(choose("SHOP", &[("old.exp", SHOP)]).unwrap().schema.name(), "shop");
        let choice = choose("SHOP", &[]).unwrap();
        assert_eq!(choice.schema.name(), "step_core");
        assert!(choice.note.unwrap().contains("`expressc fetch new`"));
    }

    #[test]
    fn damage_is_not_passed_over() {
        let why = choose("SHOP", &[("new.exp", "SCHEMA sh"), ("old.exp", SHOP)]).unwrap_err();
        assert!(why.contains("new.exp is damaged"), "{why}");
    }
}
