//! `expressc migrate`: a file in another edition of its schema.

mod report;

use std::path::{Path, PathBuf};

use express_migrate::{Action, Leg, Loss, Map, Migration};
use express_model::Loader;
use express_parser::scan;
use expressc_support::files;
use step_check::explain::Explain;
use step_check::{Checked, Checker, SchemaError, Source};
use step_runtime::console::Status;
use step_runtime::{Input, Options};

use crate::destination::refuse_input;
use crate::error::{Error, Result};
use crate::output::{self, Output};
use crate::reading::Reading;
use crate::schemas::{Faults, Includes};
use report::Summary;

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
    pub files: Vec<PathBuf>,

    /// Use none of the bundled maps
    #[arg(long)]
    no_bundled_maps: bool,
}

impl Maps {
    /// The steps between two schemas, each with its maps.
    pub fn route(&self, from: &str, to: &str) -> Result<Vec<(Option<&'static str>, Vec<Map>)>> {
        let own: Vec<_> = self.files.iter().map(|path| read_map(path)).collect::<Result<_>>()?;
        let legs = express_migrate::route(from, to).map_err(express_migrate::Error::from)?;
        let is_for = |map: &Map, leg: &Leg| map.is_for(&leg.from, &leg.to) == Some(true);
        if self.no_bundled_maps {
            return Ok(vec![(None, own)]);
        }
        if let Some(stray) =
            own.iter().find(|map| legs.len() > 1 && !legs.iter().any(|leg| is_for(map, leg)))
        {
            let lines: Vec<_> =
                legs.iter().map(|leg| format!("`MIGRATE {} TO {};`", leg.from, leg.to)).collect();
            let (name, lines) = (stray.name().display(), lines.join(" or "));
            return Err(Error::Migration(format!(
                "this takes several steps, so {name} must start with {lines}"
            )));
        }
        let maps = |leg: &Leg| {
            let own = own.iter().filter(|map| legs.len() == 1 || is_for(map, leg));
            own.chain(&leg.map).cloned().collect()
        };
        Ok(legs.iter().map(|leg| (leg.edition, maps(leg))).collect())
    }
}

fn read_map(path: &Path) -> Result<Map> {
    let bytes =
        std::fs::read(path).map_err(|cause| SchemaError::Read { path: path.into(), cause })?;
    Ok(Map::parse(path, express_parser::decode(&bytes)).map_err(express_migrate::Error::from)?)
}

impl From<express_migrate::Error> for Error {
    fn from(error: express_migrate::Error) -> Self {
        match error {
            express_migrate::Error::Load(error) => error.into(),
            express_migrate::Error::Schema(compilation) => {
                output::show_errors(&compilation);
                Self::Migration(express_migrate::Error::Schema(compilation).to_string())
            }
            express_migrate::Error::WouldLose(_) => {
                Self::Migration(format!("{error}, so nothing is written; --lossy writes the rest"))
            }
            error => Self::Migration(error.to_string()),
        }
    }
}

impl Migrate {
    pub fn run(&self, output: Output) -> Result<Status> {
        refuse_input(&self.output, [&self.file].into_iter().chain(&self.maps.files))?;
        let (to, from) =
            (Source::find(&self.to)?, self.from.as_ref().map(Source::find).transpose()?);
        let (old_checker, new_checker) =
            (self.checker(from.clone()), self.checker(Some(to.clone())));
        new_checker.prepare()?;
        let input =
            self.reading.open(&self.file).map_err(|cause| Error::reading(&self.file, cause))?;
        let before =
            old_checker.check_input(input.clone(), &Options::new()).map_err(
                |error| match error {
                    step_check::Error::Undeclared | step_check::Error::UnknownSchema(_) => {
                        self.about_file(format!("{error}; give the schema with --from"))
                    }
                    error => error.into(),
                },
            )?;
        refuse_input(
            &self.output,
            old_checker.files_read().iter().chain(&new_checker.files_read()),
        )?;
        let from = from.map_or_else(|| self.declared(&before), Ok)?;
        let migration = self.migration(&from, before.model.schema().name(), &to)?;

        let (old_name, new_name) = migration.schema_names();
        let mut summary = Summary::new(
            &self.file,
            from.name().unwrap_or(old_name),
            to.name().unwrap_or(new_name),
            &before,
        );
        let migrated =
            match migration.run(&input, if self.lossy { Loss::Allow } else { Loss::Refuse }) {
                Err(express_migrate::Error::WouldLose(mut notes)) => {
                    notes.retain(|note| note.action == Action::Lost);
                    report::write(output, &notes, summary)?;
                    return Err(express_migrate::Error::WouldLose(notes).into());
                }
                result => result?,
            };
        let result = Input::new(&migrated.bytes[..]).map_err(express_migrate::Error::from)?;
        let after = new_checker.check_input(result, &Options::new())?;
        files::replace_with(&self.output, &migrated.bytes)
            .map_err(|cause| Error::Write { path: self.output.clone(), cause })?;

        let unresolved = migration.unresolved(&migrated, &before.report, &after.report);
        let status = if unresolved.is_empty() { Status::Clean } else { Status::Faulty };
        summary.set_result(&self.output, &after);
        report::write(output, &[migrated.notes, unresolved].concat(), summary)?;
        // The process is about to end, which frees the schemas and the models sooner.
        std::mem::forget((migration, old_checker, new_checker, before, after));
        Ok(status)
    }

    fn about_file(&self, message: String) -> Error {
        Error::Migration(format!("{}: {message}", self.file.display()))
    }

    fn loader(&self) -> Loader {
        self.faults.add_to(self.includes.loader())
    }

    fn checker(&self, schema: Option<Source>) -> Checker {
        let checker = Checker::new().loader(self.loader()).explain(Explain::First(0));
        schema.into_iter().fold(checker, Checker::schema)
    }

    /// The schema that the file was checked against, for want of `--from`.
    fn declared(&self, checked: &Checked) -> Result<Source> {
        let name = checked.edition.unwrap_or_default();
        match (Source::published(name), expressc_schemas::find(name), &checked.note) {
            (Some(source), ..) => Ok(source),
            (None, Some(bundled), None) => Ok(Source::Bundled(bundled)),
            // A bundled schema that stands in for a published one knows too few of its entities.
            (.., note) => {
                let note = note.as_deref().unwrap_or("give it with --from");
                Err(self.about_file(format!("its own schema is needed: {note}")))
            }
        }
    }

    fn migration(&self, from: &Source, old_name: &str, to: &Source) -> Result<Migration> {
        let (_, text) = to.read()?;
        let new_name = scan::schema_names(&text).next().unwrap_or_default();
        let (mut old, mut whole) = (self.corrected(from)?, None::<Migration>);
        for (edition, maps) in self.maps.route(old_name, new_name)? {
            let new = self.corrected(edition.and_then(Source::published).as_ref().unwrap_or(to))?;
            let step = Migration::new(std::mem::replace(&mut old, new.clone()), new, &maps)?;
            whole = Some(match whole {
                Some(earlier) => earlier.then(step),
                None => step,
            });
        }
        Ok(whole.expect("a route has at least one step"))
    }

    /// A loader for the schema as `validate` sees it. Errata may add the entities that it omits.
    fn corrected(&self, source: &Source) -> Result<Loader> {
        Ok(source.add_errata_to(source.add_to(self.loader())?))
    }
}
