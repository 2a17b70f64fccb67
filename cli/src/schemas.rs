//! Finds and compiles what SCHEMA stands for: a file, or a bundled or fetched schema.

use std::path::{Path, PathBuf};

use express_model::{Compilation, Loader};
use expressc_schemas::{BUNDLED, Bundled};
use expressc_support::spelling::nearest_of_few;

use crate::error::{Error, Result};
use crate::output;
use crate::published::{Cache, Catalog, Entry};

/// Where the schemas that a schema interfaces are.
#[derive(Debug, clap::Args)]
pub struct Includes {
    /// A folder to search for interfaced schemas, whatever their files are called
    #[arg(short = 'I', long = "include", value_name = "DIR")]
    folders: Vec<PathBuf>,
}

impl Includes {
    pub fn loader(&self) -> Loader {
        self.add_to(Loader::new())
    }

    pub fn add_to(&self, loader: Loader) -> Loader {
        self.folders.iter().fold(loader, Loader::include_dir)
    }
}

/// What makes one schema of the files.
#[derive(Debug, clap::Args)]
pub struct Assembly {
    #[command(flatten)]
    includes: Includes,

    /// The main schema, where the file holds several
    #[arg(long, value_name = "NAME", requires = "schema")]
    root: Option<String>,

    #[command(flatten)]
    rules: Rules,

    #[command(flatten)]
    faults: Faults,
}

impl Assembly {
    /// A loader that lacks only its main file.
    pub fn loader(&self) -> Result<Loader> {
        let loader = self.root.iter().fold(self.includes.loader(), Loader::root);
        self.rules.add_to(self.faults.add_to(loader))
    }
}

/// What to do about errors in a schema.
#[derive(Debug, clap::Args)]
pub struct Faults {
    /// Use a schema whose rules or functions have errors; what needs them is not evaluated
    #[arg(long)]
    keep_going: bool,
}

impl Faults {
    pub fn add_to(&self, loader: Loader) -> Loader {
        loader.keep_going(self.keep_going)
    }
}

/// The user's own rules.
#[derive(Debug, clap::Args)]
pub struct Rules {
    /// Add global rules: a file of your own, or `gdt_practices`
    #[arg(long, value_name = "FILE|NAME")]
    rules: Vec<PathBuf>,
}

impl Rules {
    pub fn add_to(&self, loader: Loader) -> Result<Loader> {
        self.rules.iter().try_fold(loader, |loader, rules| {
            Ok(match Source::find(rules)? {
                Source::File(path) => loader.rules_file(path),
                source => {
                    let (name, text) = source.read()?;
                    loader.rules_text(name, text)
                }
            })
        })
    }
}

/// Where the text of a schema is.
#[derive(Debug, Clone)]
pub enum Source<'a> {
    File(&'a Path),
    Bundled(&'static Bundled),
    Published(&'a Catalog, &'a Entry, Cache),
}

impl<'a> Source<'a> {
    /// A file comes before a schema of the same name. A folder does not: `--crate` makes such.
    pub fn find(argument: &'a Path) -> Result<Self> {
        let is_bare = |name: &&str| !name.contains(|c| c == '.' || std::path::is_separator(c));
        let name = match argument.to_str().filter(is_bare) {
            Some(name) if !argument.exists() || argument.is_dir() => name,
            _ => return Ok(Self::File(argument)),
        };
        if let Some(bundled) = expressc_schemas::find(name) {
            return Ok(Self::Bundled(bundled));
        }
        let catalog = Catalog::built_in();
        if let Some(entry) = catalog.look_up(name) {
            return Ok(Self::Published(catalog, entry, Cache::of_user()));
        }
        if argument.is_dir() {
            return Ok(Self::File(argument));
        }
        let names = BUNDLED.iter().map(|file| file.name).chain(catalog.names());
        let likely = nearest_of_few(name, names).map(str::to_owned);
        Err(Error::UnknownSchema { name: name.to_owned(), likely })
    }

    /// Its name in diagnostics, and its text.
    pub fn read(&self) -> Result<(PathBuf, String)> {
        let (path, bytes) = match self {
            Self::File(path) => {
                let unreadable = |cause| Error::Read { path: path.into(), cause };
                (path.into(), std::fs::read(path).map_err(unreadable)?)
            }
            Self::Bundled(file) => {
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
    pub fn add_to(&self, loader: Loader) -> Result<Loader> {
        if let Self::File(path) = self {
            return Ok(loader.file(path));
        }
        let (name, text) = self.read()?;
        self.add_library_to(loader.text(name, text))
    }

    /// Gives `loader` the schemas that come with this one.
    pub fn add_library_to(&self, loader: Loader) -> Result<Loader> {
        let library: Vec<_> = match self {
            Self::File(_) => Vec::new(),
            Self::Bundled(_) => BUNDLED.iter().map(Self::Bundled).collect(),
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

/// The compilation of `loader`, if it has a schema. The errors that `--keep-going` went past are shown.
pub fn usable(compilation: Compilation, loader: &Loader) -> Result<Compilation> {
    if compilation.schema.is_none() {
        let could_keep_going = loader.could_keep_going();
        return Err(Error::FaultySchema { compilation: Box::new(compilation), could_keep_going });
    }
    output::show_errors(&compilation);
    Ok(compilation)
}

/// The root schema of `loader`.
pub fn compile(loader: &Loader) -> Result<express_model::Schema> {
    let compilation = usable(loader.clone().load()?, loader)?;
    Ok(compilation.schema.expect("a usable compilation has a schema"))
}
