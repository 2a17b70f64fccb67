//! Finds a schema that another interfaces among those in the cache, by the name that it declares.

use std::path::PathBuf;

use express_model::SchemaFinder;
use express_parser::{decode, scan};

use crate::{Cache, Catalog, Entry};

#[derive(Debug)]
pub(crate) struct Fetched(pub Cache);

impl SchemaFinder for Fetched {
    fn find(&self, name: &str) -> Result<(PathBuf, String), Option<String>> {
        let (cache, catalog) = (&self.0, Catalog::built_in());
        // The catalogue knows the names of long forms, the likeliest edition first. Resources hold
        // many schemas each, and are searched.
        let resources = catalog.entries().iter().filter(|entry| entry.is_resource());
        let declares =
            |text: &str| scan::schema_names(text).any(|it| it.eq_ignore_ascii_case(name));
        let may_declare = |entry: &&Entry| {
            let bytes = cache.path(entry).ok().and_then(|path| std::fs::read(path).ok());
            bytes.is_some_and(|bytes| declares(&decode(&bytes)))
        };
        if let Some(entry) = catalog.serving(name).chain(resources).find(may_declare) {
            let checked = cache.path(entry).and_then(|path| Ok((path, cache.read(entry)?)));
            let (path, bytes) = checked.map_err(|error| error.to_string())?;
            return Ok((path, decode(&bytes).into_owned()));
        }
        let absent = catalog.serving(name).next().filter(|entry| !cache.holds(entry));
        Err(absent.map(|entry| format!("run `expressc fetch {}`", entry.name)))
    }
}
