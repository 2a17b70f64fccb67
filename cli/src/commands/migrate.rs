//! `expressc migrate`: a file in another edition of its schema.

mod report;

use std::path::PathBuf;

use express_migrate::{Loss, Migrator};
use step_check::Source;
use step_runtime::console::Status;

use crate::error::Result;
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
    pub fn chosen(&self) -> express_migrate::Maps {
        let maps = express_migrate::Maps::new().bundled(!self.no_bundled_maps);
        self.files.iter().fold(maps, express_migrate::Maps::file)
    }
}

impl Migrate {
    pub fn run(self, output: Output) -> Result<Status> {
        let migrator = self.migrator()?;
        let result = migrator.migrate(&self.file, &self.output);
        if let Err(express_migrate::Error::NotWritten(outcome)) = &result {
            report::write(output, outcome)?;
        }
        let outcome = result?;
        report::write(output, &outcome)?;
        let status = if outcome.unresolved() == 0 { Status::Clean } else { Status::Faulty };
        // The process is about to end, which frees the schemas and the models sooner.
        std::mem::forget((migrator, outcome));
        Ok(status)
    }

    fn migrator(&self) -> Result<Migrator> {
        let mut migrator = Migrator::new(Source::find(&self.to)?)
            .loader(self.faults.add_to(self.includes.loader()))
            .maps(self.maps.chosen())
            .loss(if self.lossy { Loss::Allow } else { Loss::Refuse });
        if let Some(old) = &self.from {
            migrator = migrator.old_schema(Source::find(old)?);
        }
        Ok(self.reading.encoding.into_iter().fold(migrator, Migrator::encoding))
    }
}
