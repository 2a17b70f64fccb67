//! `expressc diff`: what changed between two schemas, and what that breaks.

use std::path::PathBuf;

use express_diff::{Change, TextStyle};
use express_model::Loader;
use step_check::{Content, Outputs};
use step_runtime::console::Status;

use super::migrate::Maps;
use crate::error::{Result, Side};
use crate::jobs::diff::Job;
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

    /// List only the changes to these declarations or members, and to what they inherit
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
        let job = self.job();
        let (old, new) = job.load_both()?;
        [&old, &new].into_iter().for_each(output::show_errors);
        let mut outputs = Outputs::new();
        outputs.protect(old.files_read.iter().chain(&new.files_read));
        outputs.protect(self.data.iter().chain(job.maps.files()));
        let page = self.html.as_ref().map(|path| outputs.claim("--html", path, Content::Report));
        let page = page.transpose()?;
        let diff = job.compare(&old, &new)?;
        page.iter().try_for_each(|page| outputs.write(page, diff.to_html()))?;
        output.write(&match output.format {
            Format::Text if output.is_coloured => diff.to_text(TextStyle::Coloured),
            Format::Text => diff.to_text(TextStyle::Plain),
            Format::Json => diff.to_json(),
        })?;
        let fails = diff.changes().iter().any(|change| self.fail_on.includes(change));
        Ok(if fails { Status::Faulty } else { Status::Clean })
    }

    fn job(&self) -> Job {
        Job {
            old: self.old.clone(),
            new: self.new.clone(),
            old_loader: self.loader(Side::Old),
            new_loader: self.loader(Side::New),
            data: self.data.clone(),
            is_failing_only: self.failing,
            only: self.only.clone(),
            maps: self.maps.chosen(),
        }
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
