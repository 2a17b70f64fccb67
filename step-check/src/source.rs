//! Where the text of a schema is: in a file, in this program, or in the cache.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use express_model::Loader;
use expressc_schemas::{BUNDLED, Bundled};
use expressc_support::spelling::nearest_of_few;

use crate::fetched::Fetched;
use crate::{Cache, Catalog, Entry, Erratum, SchemaError, Sum, errata};

/// Where the text of a schema is.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub enum Source {
    /// In a file of the user's.
    File(PathBuf),
    /// In this program.
    Bundled(&'static Bundled),
    /// In this program, and [widened](Bundled::widening) to stand in for a published schema.
    StandIn(&'static Bundled),
    /// In the cache, once it is fetched.
    Published(&'static Catalog, &'static Entry, Cache),
}

impl Source {
    /// What `expressc validate --schema` takes `argument` for: a file, or the name of a bundled or
    /// published schema.
    ///
    /// A file comes before a schema of the same name. A folder does not, because `expressc generate
    /// --crate` makes folders with such names.
    pub fn find(argument: impl AsRef<Path>) -> Result<Self, SchemaError> {
        let argument = argument.as_ref();
        let name = match bare_name(argument) {
            Some(name) if !argument.exists() || argument.is_dir() => name,
            _ => return Ok(Self::File(argument.into())),
        };
        if let Some(bundled) = expressc_schemas::find(name) {
            return Ok(Self::Bundled(bundled));
        }
        let (catalog, cache) = (Catalog::built_in(), Cache::of_user());
        if let Some(named) = catalog.look_up(name) {
            // An entry that has this name as an alias stands in until the named one is fetched.
            let mut meant = [named].into_iter().chain(catalog.with_alias(name));
            let entry = meant.find(|entry| cache.holds(entry)).unwrap_or(named);
            return Ok(Self::Published(catalog, entry, cache));
        }
        if argument.is_dir() {
            return Ok(Self::File(argument.into()));
        }
        let names = BUNDLED.iter().map(|file| file.name).chain(catalog.names());
        let likely = nearest_of_few(name, names).map(str::to_owned);
        Err(SchemaError::Unknown { name: name.to_owned(), likely })
    }

    /// The schema that has this name in the catalogue, in the user's cache.
    pub fn published(name: &str) -> Option<Self> {
        let catalog = Catalog::built_in();
        Some(Self::Published(catalog, catalog.look_up(name)?, Cache::of_user()))
    }

    /// The bundled or published schema of this name, such as a [`Checked::edition`](crate::Checked).
    pub fn named(name: &str) -> Option<Self> {
        expressc_schemas::find(name).map(Self::Bundled).or_else(|| Self::published(name))
    }

    /// Its bundled or catalogue name. A file has none.
    pub fn name(&self) -> Option<&'static str> {
        match self {
            Self::File(_) => None,
            Self::Bundled(file) | Self::StandIn(file) => Some(file.name),
            Self::Published(_, entry, _) => Some(&entry.name),
        }
    }

    /// The corrections of its known slips, for [`Loader::errata_text`]. A file has some if it is a
    /// copy of a published schema, byte for byte.
    pub fn errata(&self) -> Option<String> {
        errata::text_of(&self.known_slips())
    }

    /// The slips that [`errata`](Self::errata) corrects.
    pub fn known_slips(&self) -> Vec<&'static Erratum> {
        match self {
            Self::Published(catalog, entry, _) => catalog.errata_of(entry),
            Self::File(path) => {
                // A pipe can be read only once.
                let bytes = path.is_file().then(|| std::fs::read(path).ok()).flatten();
                let (catalog, sum) = (Catalog::built_in(), bytes.map(|bytes| Sum::of(&bytes)));
                let copied =
                    catalog.entries().iter().find(|entry| Some(&entry.sha256) == sum.as_ref());
                copied.map_or_else(Vec::new, |entry| catalog.errata_of(entry))
            }
            Self::Bundled(_) | Self::StandIn(_) => Vec::new(),
        }
    }

    /// Its name in diagnostics, and its text.
    pub fn read(&self) -> Result<(PathBuf, String), SchemaError> {
        let (path, bytes) = match self {
            Self::File(path) => {
                let unreadable = |cause| SchemaError::Read { path: path.clone(), cause };
                (path.clone(), std::fs::read(path).map_err(unreadable)?)
            }
            Self::Bundled(file) | Self::StandIn(file) => {
                return Ok((format!("{}.exp", file.name).into(), file.text.to_owned()));
            }
            Self::Published(_, entry, cache) => {
                let bytes = cache.read(entry)?;
                (cache.path(entry)?, bytes)
            }
        };
        Ok((path, express_parser::decode(&bytes).into_owned()))
    }

    /// Makes it the main file of `loader`.
    pub fn add_to(&self, loader: Loader) -> Result<Loader, SchemaError> {
        let loader = match self {
            Self::File(path) => return self.add_library_to(loader.file(path)),
            Self::StandIn(file) => (file.widening().into_iter())
                .fold(loader, |loader, text| loader.errata_text("widening.exp", text)),
            _ => loader,
        };
        let (name, text) = self.read()?;
        self.add_library_to(loader.text(name, text))
    }

    /// Gives `loader` its text as further rules, as `--rules` does.
    pub fn add_as_rules_to(&self, loader: Loader) -> Result<Loader, SchemaError> {
        match self {
            Self::File(path) => Ok(loader.rules_file(path)),
            _ => self.read().map(|(name, text)| loader.rules_text(name, text)),
        }
    }

    /// Gives `loader` the errata of a published schema. Any other runs as it is written.
    pub fn add_errata_to(&self, loader: Loader) -> Loader {
        match matches!(self, Self::Published(..)).then(|| self.errata()).flatten() {
            Some(text) => loader.errata_text("errata.exp", text),
            None => loader,
        }
    }

    /// Gives `loader` the schemas that come with this one. A file may interface any fetched schema.
    pub fn add_library_to(&self, loader: Loader) -> Result<Loader, SchemaError> {
        let library: Vec<_> = match self {
            Self::File(_) => return Ok(loader.find_schemas(Arc::new(Fetched(Cache::of_user())))),
            Self::Bundled(_) | Self::StandIn(_) => BUNDLED.iter().map(Self::Bundled).collect(),
            Self::Published(catalog, entry, cache) => (catalog.needed_by(entry))
                .map(|needed| Self::Published(catalog, needed, cache.clone()))
                .collect(),
        };
        library.iter().try_fold(loader, |loader, source| {
            let (name, text) = source.read()?;
            Ok(loader.include_text(name, text))
        })
    }
}

/// `argument` as text, if it has no folder and no extension, and so may name something built in.
pub(crate) fn bare_name(argument: &Path) -> Option<&str> {
    argument.to_str().filter(|name| !name.contains(|c| c == '.' || std::path::is_separator(c)))
}
