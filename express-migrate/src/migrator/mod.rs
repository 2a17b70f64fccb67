//! Rewrites a file for another schema, and validates it before and after.

mod outcome;

use std::collections::HashMap;
use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};

use express_model::{Compilation, Loader};
use step_check::explain::Explain;
use step_check::{Checked, Checker, Content, Outputs, SchemaError, Source};
use step_runtime::files::Encoding;
use step_runtime::{Input, Options, Schema};

use crate::map::express::Code;
use crate::migration::{Step, fail_on};
use crate::{Action, Error, Loss, Maps, Migration, Note};
pub use outcome::Outcome;

/// Does all that `expressc migrate` does: finds a file's schema and the maps, rewrites the file,
/// and validates it before and after. It keeps the schemas that it has loaded, so keep it for the next file.
///
/// ```
/// use express_migrate::Migrator;
/// use step_check::Source;
///
/// # let folder = tempfile::tempdir()?;
/// # let path = |name| folder.path().join(name);
/// # let schema = |name, ty| format!("SCHEMA {name}; ENTITY order; n : {ty}; END_ENTITY; END_SCHEMA;");
/// # std::fs::write(path("shop-1.exp"), schema("old", "INTEGER"))?;
/// # std::fs::write(path("shop-2.exp"), schema("new", "REAL"))?;
/// # std::fs::write(path("orders.stp"), "DATA; #7=ORDER(2); ENDSEC;")?;
/// let migrator = Migrator::new(Source::find(path("shop-2.exp"))?)
///     .old_schema(Source::find(path("shop-1.exp"))?);
/// let outcome = migrator.migrate(path("orders.stp"), path("orders-2.stp"))?;
/// assert_eq!((outcome.lost(), outcome.unresolved()), (0, 0));
/// assert!(std::fs::read_to_string(path("orders-2.stp"))?.contains("#7=ORDER(2.);"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
#[must_use]
pub struct Migrator {
    old: Option<Source>,
    new: Source,
    maps: Maps,
    loss: Loss,
    encoding: Option<&'static Encoding>,
    old_checker: Checker,
    new_checker: Checker,
    /// Keyed by the old schema's bundled or catalogue name. `None` is the key of the one old
    /// schema that may be given as a file.
    migrations: Mutex<HashMap<Option<&'static str>, Arc<Compiled>>>,
}

#[derive(Debug)]
struct Compiled {
    migration: Migration,
    /// What every file's notes start with.
    warning: Option<Note>,
}

impl Migrator {
    /// Migrates to the schema `new`, from the one that each file's header names, with the bundled
    /// maps. It refuses to lose data.
    pub fn new(new: Source) -> Self {
        let checker = || Checker::new().explain(Explain::First(0));
        Self {
            old_checker: checker(),
            new_checker: checker().schema(new.clone()),
            old: None,
            new,
            maps: Maps::new(),
            loss: Loss::Refuse,
            encoding: None,
            migrations: Mutex::default(),
        }
    }

    /// Reads every file under this schema, whatever its header says.
    pub fn old_schema(self, old: Source) -> Self {
        let old_checker = self.old_checker.schema(old.clone());
        Self { old: Some(old), old_checker, migrations: Mutex::default(), ..self }
    }

    /// Uses these maps.
    pub fn maps(self, maps: Maps) -> Self {
        Self { maps, migrations: Mutex::default(), ..self }
    }

    /// Says what to do about a value or an instance that has no place in the new schema.
    pub fn loss(self, loss: Loss) -> Self {
        Self { loss, ..self }
    }

    /// Compiles both schemas with this loader, which has no main file.
    pub fn loader(self, loader: Loader) -> Self {
        let old_checker = self.old_checker.loader(loader.clone());
        let new_checker = self.new_checker.loader(loader);
        Self { old_checker, new_checker, migrations: Mutex::default(), ..self }
    }

    /// Reads the unescaped bytes of strings in this encoding, as [`Input::encoding`] does.
    pub fn encoding(self, encoding: &'static Encoding) -> Self {
        Self { encoding: Some(encoding), ..self }
    }

    /// Writes `file` in the new schema to `output`. The result is written even if it has errors
    /// that the input did not have; [`Outcome::unresolved`] counts those.
    ///
    /// # Errors
    ///
    /// Nothing is written after any of these.
    ///
    /// - [`Error::NotWritten`] if data would be lost and that is not [allowed](Self::loss).
    /// - [`Error::Input`] if `file` cannot be read.
    /// - [`Error::Output`] if `output` cannot be written, or is the file itself, a map or a schema.
    /// - [`Error::NoOldSchema`], [`Error::OnlyStandIn`] or [`Error::Check`] if a schema is not at hand.
    /// - Those of [`Maps::between`], [`Migration::new`] and [`Migration::run`].
    pub fn migrate(
        &self,
        file: impl AsRef<Path>,
        output: impl AsRef<Path>,
    ) -> Result<Outcome, Error> {
        let (file, mut outputs) = (file.as_ref(), Outputs::new());
        outputs.protect([file]);
        outputs.protect(self.maps.files());
        let output = outputs.claim("the output", output, Content::ExchangeFile)?;
        self.new_checker.prepare()?;
        let input = Input::open(file)
            .and_then(|input| self.encoding.into_iter().try_fold(input, Input::encoding))
            .map_err(|cause| Error::Input { path: file.to_owned(), cause })?;
        let size = input.bytes().len();
        let mut before = self.check_old(file, input)?;
        outputs.protect(self.old_checker.files_read());
        outputs.protect(self.new_checker.files_read());
        let old = self.old.clone().map_or_else(|| declared(file, &before), Ok)?;
        let Compiled { migration, warning } =
            &*self.migration(&old, before.model.schema().name())?;

        let (old_name, new_name) = migration.schema_names();
        let (from, to) = (old.name().unwrap_or(old_name), self.new.name().unwrap_or(new_name));
        // The migration borrows the model that was validated, as a second would double the memory.
        let checked_with = before.model.schema().clone();
        let model = before.model.under(migration.old_schema());
        let migrated = migration.run_on(&model, size, self.loss);
        before.model = model.under(&checked_with);
        let mut outcome = Outcome::new(file, from, to, before);
        outcome.notes.extend(warning.clone());
        let migrated = match migrated {
            Err(Error::WouldLose(notes)) => {
                outcome.notes.extend(notes.into_iter().filter(|it| it.action == Action::Lost));
                return Err(Error::NotWritten(Box::new(outcome)));
            }
            result => result?,
        };
        let after = self.new_checker.check_input(Input::new(&*migrated.bytes)?, &Options::new())?;
        outputs.write(&output, &migrated.bytes)?;

        let unresolved = migration.unresolved(&migrated, &outcome.before.report, &after.report);
        outcome.notes.extend(migrated.notes.into_iter().chain(unresolved));
        Ok(Outcome { output: Some(output.path().to_owned()), after: Some(after), ..outcome })
    }

    fn check_old(&self, file: &Path, input: Input) -> Result<Checked, Error> {
        self.old_checker.check_input(input, &Options::new()).map_err(|cause| match cause {
            step_check::Error::Undeclared | step_check::Error::UnknownSchema(_) => {
                Error::NoOldSchema { file: file.to_owned(), cause }
            }
            cause => cause.into(),
        })
    }

    fn migration(&self, old: &Source, old_name: &str) -> Result<Arc<Compiled>, Error> {
        let known = || self.migrations.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(migration) = known().get(&old.name()) {
            return Ok(migration.clone());
        }
        // The lock is not held meanwhile, so two threads may each compile the same migration.
        let migration = Arc::new(self.compile(old, old_name)?);
        known().insert(old.name(), migration.clone());
        Ok(migration)
    }

    fn compile(&self, old: &Source, old_name: &str) -> Result<Compiled, Error> {
        let new = self.new_checker.schema_of(&self.new)?;
        let (mut from, mut steps) = ((&self.old_checker, old.clone()), Vec::new());
        let way = self.maps.way(old_name, new.name(), is_fetched)?;
        for (edition, maps) in way.stages {
            let to = edition.and_then(Source::published).unwrap_or_else(|| self.new.clone());
            let schema = self.new_checker.schema_of(&to)?;
            steps.push(Step::new(schema, &maps, |code| with_code(from.0, &from.1, code))?);
            from = (&self.new_checker, to);
        }
        Ok(Compiled { migration: Migration::of_steps(steps), warning: way.warning })
    }
}

fn is_fetched(edition: &str) -> bool {
    matches!(Source::published(edition), Some(Source::Published(_, entry, cache)) if cache.holds(entry))
}

/// The schema of `source` with the EXPRESS of the maps in it.
fn with_code(checker: &Checker, source: &Source, code: &Code<'_>) -> Result<Schema, Error> {
    if code.is_empty() {
        return Ok(checker.schema_of(source)?);
    }
    let is_accepted = |compilation: &Compilation| code.faults(compilation).next().is_none();
    match checker.schema_with(source, |loader| code.add_to(loader), is_accepted) {
        Err(SchemaError::Faulty { compilation, .. }) => {
            fail_on(code.faults(&compilation))?;
            Err(Error::Schema(compilation))
        }
        result => Ok(result?),
    }
}

/// The schema that `file` was checked against, where none was given.
fn declared(file: &Path, checked: &Checked) -> Result<Source, Error> {
    let name = checked.edition.unwrap_or_default();
    match (Source::published(name), expressc_schemas::find(name), &checked.note) {
        (Some(source), ..) => Ok(source),
        (None, Some(bundled), None) => Ok(Source::Bundled(bundled)),
        // A bundled schema that stands in for a published one knows too few of its entities.
        (.., note) => Err(Error::OnlyStandIn { file: file.to_owned(), note: note.clone() }),
    }
}
