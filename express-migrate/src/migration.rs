//! A migration from one schema to another, in one step or several.

use express_model::{Compilation, Loader};
use step_runtime::{Id, Input, Model, Report, Schema};

use crate::map::express::Code;
use crate::map::resolve::resolve;
use crate::map::rules::Plan;
use crate::schemas::Schemas;
use crate::{Action, Error, Map, Note, rewrite, unresolved};

/// Rewrites files from one schema to another. Build it once and use it for many files, on any
/// number of threads. See the [crate] for an example.
pub struct Migration {
    /// Never empty.
    steps: Vec<Step>,
}

/// One pair of schemas, with its maps.
pub(crate) struct Step {
    pub schemas: Schemas,
    pub maps: Vec<Map>,
    pub plan: Plan,
}

/// What to do about a value or an instance that has no place in the new schema.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Loss {
    /// Stop with [`Error::WouldLose`].
    #[default]
    Refuse,
    /// Leave it out, with a note.
    Allow,
}

/// A file in the new schema, and what was done to it.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Migrated {
    /// The text of the new file.
    pub bytes: Vec<u8>,
    /// What was changed or lost, in the order of the steps and then of the instances.
    pub notes: Vec<Note>,
}

impl Migrated {
    /// How many notes there are of one kind.
    pub fn count(&self, action: Action) -> usize {
        self.notes.iter().filter(|note| note.action == action).count()
    }
}

impl Migration {
    /// Compiles both schemas and checks the maps against them. Where two maps cover the same
    /// attribute or entity, the earlier one wins.
    ///
    /// # Errors
    ///
    /// [`Error::Load`] or [`Error::Schema`] for a schema that cannot be used, and [`Error::Map`]
    /// with the faults of the maps.
    pub fn new(old: Loader, new: Loader, maps: &[Map]) -> Result<Self, Error> {
        let step = Step::new(usable(new.load()?)?, maps, |code| {
            let old = code.add_to(old).load()?;
            fail_on(code.faults(&old))?;
            usable(old)
        })?;
        Ok(Self::of_steps(vec![step]))
    }

    pub(crate) fn of_steps(steps: Vec<Step>) -> Self {
        Self { steps }
    }

    /// Chains two migrations. `next` must start from the schema that this one leads to.
    #[must_use]
    pub fn then(mut self, next: Self) -> Self {
        self.steps.extend(next.steps);
        self
    }

    /// The names of the old schema and of the new one.
    pub fn schema_names(&self) -> (&str, &str) {
        (self.steps[0].schemas.old.name(), self.last().schemas.new.name())
    }

    fn last(&self) -> &Step {
        &self.steps[self.steps.len() - 1]
    }

    /// Rewrites one file, in memory. The result is not validated: see [`Self::unresolved`].
    ///
    /// # Errors
    ///
    /// - [`Error::WouldLose`] if `loss` is [`Loss::Refuse`] and something has no place in the new
    ///   schema.
    /// - [`Error::NotEvaluated`] if an expression passes one of the limits on rules.
    /// - [`Error::TooManyReplacements`] or [`Error::TooMuchWork`] if the result would be out of all
    ///   proportion to the input.
    /// - [`Error::OutOfNames`] if no id is left for a new instance.
    /// - [`Error::Write`] or [`Error::Read`] if the result of a step cannot be written, or read by
    ///   the next.
    pub fn run(&self, input: &Input, loss: Loss) -> Result<Migrated, Error> {
        self.run_on(&Model::from_input(self.old_schema(), input), input.bytes().len(), loss)
    }

    /// The old schema, with the expressions of the maps.
    pub(crate) fn old_schema(&self) -> &Schema {
        &self.steps[0].schemas.old
    }

    /// As [`run`](Self::run), on a file of `size` bytes that was read under the
    /// [old schema](Self::old_schema).
    pub(crate) fn run_on(&self, model: &Model, size: usize, loss: Loss) -> Result<Migrated, Error> {
        // The largest id is carried from step to step, so that a new instance never reuses the id
        // of one that an earlier step removed.
        let mut largest = Id(0);
        let mut migrated = rewrite::run(&self.steps[0], model, size, &mut largest)?;
        for step in &self.steps[1..] {
            let size = migrated.bytes.len();
            let model = Model::from_input(&step.schemas.old, &Input::new(migrated.bytes)?);
            let next = rewrite::run(step, &model, size, &mut largest)?;
            migrated.bytes = next.bytes;
            migrated.notes.extend(next.notes);
        }
        if loss == Loss::Refuse && migrated.count(Action::Lost) > 0 {
            return Err(Error::WouldLose(migrated.notes));
        }
        Ok(migrated)
    }

    /// Lists the errors that the migration introduced, each as an [`Action::Unresolved`] note with
    /// a reason.
    ///
    /// `before` is the report on the input under the old schema, and `after` the report on
    /// `migrated` under the new one.
    pub fn unresolved(&self, migrated: &Migrated, before: &Report, after: &Report) -> Vec<Note> {
        unresolved::notes(&self.steps, migrated, before, after)
    }
}

impl std::fmt::Debug for Migration {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let (from, to) = self.schema_names();
        f.debug_struct("Migration").field("from", &from).field("to", &to).finish_non_exhaustive()
    }
}

impl Step {
    /// `compile_old` gives the old schema with the EXPRESS of the maps in it.
    pub fn new(
        new: Schema,
        maps: &[Map],
        compile_old: impl FnOnce(&Code<'_>) -> Result<Schema, Error>,
    ) -> Result<Self, Error> {
        let code = Code::new(maps, new.tables());
        fail_on(code.syntax_errors())?;
        let old = compile_old(&code)?;

        let (from, to) = (old.name(), new.name());
        let for_other_schemas = maps.iter().filter(|map| map.is_for(from, to) == Some(false));
        fail_on(for_other_schemas.filter_map(|map| {
            let name = map.syntax.header.as_ref()?.from.first()?;
            Some(map.error(name.start, format!("this map is not for {from} to {to}")))
        }))?;

        let mut schemas = Schemas::new(old, new);
        let plan = resolve(&code, &mut schemas).map_err(Error::Map)?;
        Ok(Self { schemas, maps: maps.to_vec(), plan })
    }

    /// Why the maps leave an entity, a type, an attribute or a rule as it is.
    pub fn reason_for(&self, item: &str) -> Option<&str> {
        self.maps.iter().find_map(|map| map.reason_for(item))
    }
}

fn usable(mut compilation: Compilation) -> Result<Schema, Error> {
    let schema = compilation.schema.take().map(express_eval::interpret);
    schema.ok_or_else(|| Error::Schema(Box::new(compilation)))
}

pub(crate) fn fail_on(errors: impl Iterator<Item = crate::MapError>) -> Result<(), Error> {
    let errors: Vec<_> = errors.collect();
    if errors.is_empty() { Ok(()) } else { Err(Error::Map(errors)) }
}
