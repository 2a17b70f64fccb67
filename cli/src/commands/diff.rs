//! `expressc diff`: what changed between two schemas, and what that breaks.

use std::path::PathBuf;

use express_diff::{Change, TextStyle};
use express_model::{Compilation, Loader};
use expressc_support::{files, threads};
use step_check::explain::Explain;
use step_check::{Checker, SchemaError, Source};
use step_runtime::console::Status;
use step_runtime::{Input, Options};

use super::migrate::Maps;
use crate::destination::refuse_input;
use crate::error::{Error, Result, Side};
use crate::output::{self, Format, Output};
use crate::schemas::{Faults, Includes};

const EXAMPLES: &str = "\
Examples:
  expressc diff shop-1.exp shop-2.exp --fail-on api
  expressc diff ifc2x3 ifc4 --data house.ifc --failing
  expressc diff ifc4 ifc4x3 --only IfcWall,IfcDoor
  expressc diff ap214 ap242 --html changes.html";

/// Tell what changed between two schemas, and what that breaks
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Diff {
    /// The earlier schema: a file, or the name of a bundled or fetched one
    old: PathBuf,

    /// The later schema
    new: PathBuf,

    /// The changes that make the exit code 1
    #[arg(long, value_enum, value_name = "KIND", default_value_t)]
    fail_on: FailOn,

    /// Count the instances of this file of the old schema that each breaking change touches
    #[arg(long, value_name = "FILE")]
    data: Option<PathBuf>,

    /// List only the changes that cause errors in the file of --data
    #[arg(long, requires = "data")]
    failing: bool,

    /// List only the changes to these entities, types, rules or functions, or their members
    #[arg(long, value_name = "NAME,...", value_delimiter = ',')]
    only: Vec<String>,

    #[command(flatten)]
    maps: Maps,

    /// Also write one page with search and filters
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,

    #[command(flatten)]
    includes: Includes,

    #[command(flatten)]
    faults: Faults,

    /// A folder to search for OLD alone, before those of -I
    #[arg(long, value_name = "DIR")]
    old_include: Vec<PathBuf>,

    /// A folder to search for NEW alone, before those of -I
    #[arg(long, value_name = "DIR")]
    new_include: Vec<PathBuf>,

    /// The main schema of both, where the files hold several
    #[arg(long, value_name = "NAME")]
    root: Option<String>,

    /// The main schema of NEW, where it has another name
    #[arg(long, value_name = "NAME")]
    new_root: Option<String>,
}

#[derive(Debug, Clone, Copy, Default, clap::ValueEnum)]
enum FailOn {
    /// A valid file may become invalid, or mean something else
    #[default]
    Data,
    /// Rust written against the generated code may not compile
    Api,
    /// Any change at all
    Any,
    /// None
    Never,
}

impl FailOn {
    fn includes(self, change: &Change) -> bool {
        match self {
            Self::Data => change.breaks.data,
            Self::Api => change.breaks.api,
            Self::Any => true,
            Self::Never => false,
        }
    }
}

impl Diff {
    pub fn run(&self, output: Output) -> Result<Status> {
        let (old, new) = self.load_both()?;
        if let Some(page) = &self.html {
            refuse_input(
                page,
                old.files_read
                    .iter()
                    .chain(&new.files_read)
                    .chain(&self.data)
                    .chain(&self.maps.files),
            )?;
        }
        let mut diff = express_diff::compare(&old, &new)?;
        if let Some(path) = &self.data {
            let input = Input::open(path)
                .map_err(|cause| Error::Data(Error::reading(path, cause).to_string()))?;
            // As `validate --schema NEW` checks it, with the errata of a published schema.
            let checker = Checker::new().loader(self.loader(Side::New)).explain(Explain::First(0));
            let checker = checker.schema(Source::find(&self.new)?);
            let report = checker.check_input(input.clone(), &Options::new())?.report;
            diff.measure_with(&path.to_string_lossy(), &input, &report);
        }
        let (old_schema, new_schema) = diff.schemas();
        let steps = self.maps.route(old_schema.tables.name(), new_schema.tables.name())?;
        let maps: Vec<_> = steps.into_iter().flat_map(|(_, maps)| maps).collect();
        express_migrate::describe_handling(&mut diff, &maps);
        if !self.only.is_empty() {
            diff.retain_named(&self.only)?;
        }
        if self.failing {
            diff.retain(Change::fails);
        }
        if let Some(path) = &self.html {
            files::replace_with(path, diff.to_html())
                .map_err(|cause| Error::Write { path: path.into(), cause })?;
        }
        output.write(&match output.format {
            Format::Text if output.is_coloured => diff.to_text(TextStyle::Coloured),
            Format::Text => diff.to_text(TextStyle::Plain),
            Format::Json => diff.to_json(),
        })?;
        let fails = diff.changes().iter().any(|change| self.fail_on.includes(change));
        Ok(if fails { Status::Faulty } else { Status::Clean })
    }

    fn load_both(&self) -> Result<(Compilation, Compilation)> {
        let (old, new) = threads::both(|| self.load(Side::Old), || self.load(Side::New));
        let usable = |(compilation, loader)| {
            SchemaError::unless_usable(compilation, &loader).inspect(output::show_errors)
        };
        Ok((usable(old?)?, usable(new?)?))
    }

    fn load(&self, side: Side) -> Result<(Compilation, Loader)> {
        let schema = match side {
            Side::Old => &self.old,
            Side::New => &self.new,
        };
        let loader = Source::find(schema)?.add_to(self.loader(side))?;
        let compilation = loader.clone().load().map_err(|cause| Error::LoadSide { side, cause })?;
        Ok((compilation, loader))
    }

    /// A loader that lacks only its main file.
    fn loader(&self, side: Side) -> Loader {
        let (folders, root) = match side {
            Side::Old => (&self.old_include, self.root.as_ref()),
            Side::New => (&self.new_include, self.new_root.as_ref().or(self.root.as_ref())),
        };
        let own = folders.iter().fold(Loader::new(), Loader::include_dir);
        self.faults.add_to(root.into_iter().fold(self.includes.add_to(own), Loader::root))
    }
}
