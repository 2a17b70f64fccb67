//! The arguments that say how to compile a schema.

use std::path::PathBuf;

use express_model::Loader;
use step_check::Source;

use crate::error::Result;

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
    /// What `--rules` names.
    pub fn rules_files(&self) -> &[PathBuf] {
        &self.rules.rules
    }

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
    /// Add rules: a file of your own, `step_soundness`, `ifc_soundness` or `gdt_practices`
    #[arg(long, value_name = "FILE|NAME")]
    rules: Vec<PathBuf>,
}

impl Rules {
    pub fn add_to(&self, loader: Loader) -> Result<Loader> {
        let add = |loader, rules| Ok(Source::find(rules)?.add_as_rules_to(loader)?);
        self.rules.iter().try_fold(loader, add)
    }
}
