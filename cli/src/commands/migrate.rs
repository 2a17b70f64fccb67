//! `expressc migrate`: a file in another edition of its schema.

mod report;

use std::path::PathBuf;

use step_runtime::console::Status;

use crate::error::{Error, Result};
use crate::jobs::{self, migrate::Job};
use crate::output::Output;
use crate::reading::Reading;
use crate::schemas::{Faults, Includes};

const EXAMPLES: &str = "\
Examples:
  expressc migrate house.ifc --to ifc4x3 -o house-4x3.ifc
  expressc migrate part.stp --to ap242 --lossy -o part-242.stp
  expressc migrate orders.stp --from shop-1.exp --to shop-2.exp --map shop.map -o orders-2.stp";

/// Rewrite a STEP or IFC file for another schema
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Migrate {
    /// The exchange file, which is never changed
    file: PathBuf,

    /// The new schema: a file, or the name of a bundled or fetched one
    #[arg(long, value_name = "SCHEMA")]
    to: PathBuf,

    /// The file to write
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,

    /// The old schema [default: the file's FILE_SCHEMA]
    #[arg(long, value_name = "SCHEMA")]
    from: Option<PathBuf>,

    #[command(flatten)]
    maps: Maps,

    /// Write the file even if values or instances have no place in the new schema
    #[arg(long)]
    lossy: bool,

    #[command(flatten)]
    includes: Includes,

    #[command(flatten)]
    faults: Faults,

    #[command(flatten)]
    reading: Reading,
}

/// The maps of a migration.
#[derive(Debug, clap::Args)]
pub struct Maps {
    /// A map of your own, which comes before the bundled ones
    #[arg(long = "map", value_name = "FILE")]
    files: Vec<PathBuf>,

    /// Use none of the bundled maps
    #[arg(long)]
    no_bundled_maps: bool,
}

impl Maps {
    pub fn chosen(&self) -> jobs::maps::Maps {
        jobs::maps::Maps { files: self.files.clone(), uses_bundled: !self.no_bundled_maps }
    }
}

impl Migrate {
    pub fn run(self, output: Output) -> Result<Status> {
        let job = Job {
            file: self.file,
            output: self.output,
            from: self.from,
            to: self.to,
            maps: self.maps.chosen(),
            is_lossy: self.lossy,
            loader: self.faults.add_to(self.includes.loader()),
            encoding: self.reading.encoding,
            skips_freeing: true,
        };
        let result = job.run();
        if let Err(Error::WouldLose { outcome, .. }) = &result {
            report::write(output, outcome)?;
        }
        let outcome = result?;
        report::write(output, &outcome)?;
        Ok(if outcome.summary.unresolved == 0 { Status::Clean } else { Status::Faulty })
    }
}
