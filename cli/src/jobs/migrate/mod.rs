//! Rewrites a file for another schema, and validates it before and after.

mod outcome;

use std::path::PathBuf;

use express_migrate::{Action, Loss, Migration};
use express_model::Loader;
use express_parser::scan;
use expressc_support::files;
use step_check::explain::Explain;
use step_check::{Checked, Checker, Source};
use step_runtime::console::Encoding;
use step_runtime::{Input, Options};

use super::maps::Maps;
use crate::destination::refuse_input;
use crate::error::{Error, Result};
pub use outcome::{Outcome, Summary};

/// One file to migrate.
#[derive(Debug)]
pub struct Job {
    pub file: PathBuf,
    pub output: PathBuf,
    /// The old schema, as [`Source::find`] takes it. `None` stands for the one in the file's header.
    pub from: Option<PathBuf>,
    /// The new schema.
    pub to: PathBuf,
    pub maps: Maps,
    pub is_lossy: bool,
    /// Compiles both schemas. It has no main file.
    pub loader: Loader,
    pub encoding: Option<&'static Encoding>,
    /// Whether the process is about to end, which frees the schemas and the models sooner.
    pub skips_freeing: bool,
}

impl Job {
    /// Writes the new file, unless there is an error. Unallowed loss is [`Error::WouldLose`].
    pub fn run(&self) -> Result<Outcome> {
        refuse_input(&self.output, [&self.file].into_iter().chain(&self.maps.files))?;
        let (to, from) =
            (Source::find(&self.to)?, self.from.as_ref().map(Source::find).transpose()?);
        let (old_checker, new_checker) =
            (self.checker(from.clone()), self.checker(Some(to.clone())));
        new_checker.prepare()?;
        let input = super::read(&self.file, self.encoding)?;
        let before = self.check_old(&old_checker, &input)?;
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
        let loss = if self.is_lossy { Loss::Allow } else { Loss::Refuse };
        let migrated = match migration.run(&input, loss) {
            Ok(migrated) => migrated,
            Err(error) => return Err(with_losses(error, summary)),
        };
        let result = Input::new(&migrated.bytes[..]).map_err(express_migrate::Error::from)?;
        let after = new_checker.check_input(result, &Options::new())?;
        files::replace_with(&self.output, &migrated.bytes)
            .map_err(|cause| Error::Write { path: self.output.clone(), cause })?;

        let unresolved = migration.unresolved(&migrated, &before.report, &after.report);
        summary.set_result(&self.output, &after);
        if self.skips_freeing {
            std::mem::forget((migration, old_checker, new_checker, before, after));
        }
        Ok(Outcome::new([migrated.notes, unresolved].concat(), summary))
    }

    fn check_old(&self, checker: &Checker, input: &Input) -> Result<Checked> {
        checker.check_input(input.clone(), &Options::new()).map_err(|cause| match cause {
            step_check::Error::Undeclared | step_check::Error::UnknownSchema(_) => {
                Error::NoOldSchema { file: self.file.clone(), cause }
            }
            cause => cause.into(),
        })
    }

    fn checker(&self, schema: Option<Source>) -> Checker {
        let checker = Checker::new().loader(self.loader.clone()).explain(Explain::First(0));
        schema.into_iter().fold(checker, Checker::schema)
    }

    /// The schema that the file was checked against, for want of `--from`.
    fn declared(&self, checked: &Checked) -> Result<Source> {
        let name = checked.edition.unwrap_or_default();
        match (Source::published(name), expressc_schemas::find(name), &checked.note) {
            (Some(source), ..) => Ok(source),
            (None, Some(bundled), None) => Ok(Source::Bundled(bundled)),
            // A bundled schema that stands in for a published one knows too few of its entities.
            (.., note) => Err(Error::OnlyStandIn { file: self.file.clone(), note: note.clone() }),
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
        Ok(source.add_errata_to(source.add_to(self.loader.clone())?))
    }
}

/// Gives a refusal to lose data the list of what would be lost.
fn with_losses(error: express_migrate::Error, summary: Summary) -> Error {
    let loss = error.to_string();
    let express_migrate::Error::WouldLose(mut notes) = error else { return error.into() };
    notes.retain(|note| note.action == Action::Lost);
    Error::WouldLose { loss, outcome: Box::new(Outcome::new(notes, summary)) }
}
