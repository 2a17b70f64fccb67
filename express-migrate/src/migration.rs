//! A migration from one schema to another, in one step or several.

use express_model::{Compilation, Loader};
use step_runtime::{Id, Input, Report};

use crate::map::express::Express;
use crate::map::resolve::resolve;
use crate::map::rules::Rule;
use crate::schemas::Schemas;
use crate::{Action, Error, Map, Note, rewrite, unresolved};

/// Moves files from one schema to another. Threads may share it. See the [crate](crate) for an example.
pub struct Migration {
    /// Never empty.
    steps: Vec<Step>,
}

/// One pair of schemas, with its maps.
pub(crate) struct Step {
    pub schemas: Schemas,
    pub maps: Vec<Map>,
    /// In the order of the maps, and of the blocks in each.
    pub rules: Vec<Rule>,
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
    /// The file.
    pub bytes: Vec<u8>,
    /// In the order of the steps, and then of the instances.
    pub notes: Vec<Note>,
}

impl Migrated {
    /// How many notes there are of one kind.
    pub fn count(&self, action: Action) -> usize {
        self.notes.iter().filter(|note| note.action == action).count()
    }
}

impl Migration {
    /// Compiles both schemas and checks the maps against them. Where two maps speak of one
    /// attribute or entity, the earlier one decides.
    ///
    /// # Errors
    ///
    /// [`Error::Load`] or [`Error::Schema`] for a schema that cannot be used, and [`Error::Map`]
    /// with the faults of the maps.
    pub fn new(old: Loader, new: Loader, maps: &[Map]) -> Result<Self, Error> {
        let new = usable(new.load()?)?;
        let numbered = maps.iter().enumerate();
        let texts: Vec<_> = numbered.map(|(at, map)| Express::new(map, at, &new.tables)).collect();
        fail_on(texts.iter().flat_map(|it| it.errors.iter().cloned()))?;

        let with_code = texts.iter().filter(|it| !it.text.is_empty());
        let old = with_code.fold(old, |old, it| old.rules_text(it.file_name(), &it.text)).load()?;
        fail_on(texts.iter().flat_map(|it| it.faults(&old)))?;
        let old = usable(old)?;

        let (from, to) = (old.tables.name(), new.tables.name());
        let strangers = maps.iter().filter(|map| map.is_for(from, to) == Some(false));
        fail_on(strangers.filter_map(|map| {
            let name = map.syntax.header.as_ref()?.from.first()?;
            Some(map.error(name.start, format!("this map is not for {from} to {to}")))
        }))?;

        let mut schemas = Schemas::new(old, new);
        let rules = resolve(&texts, &mut schemas).map_err(Error::Map)?;
        Ok(Self { steps: vec![Step { schemas, maps: maps.to_vec(), rules }] })
    }

    /// This migration and then `next`, which starts from this one's new schema.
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

    /// Rewrites one file, in memory.
    ///
    /// # Errors
    ///
    /// [`Error::WouldLose`] under [`Loss::Refuse`], and [`Error::NotEvaluated`] if an expression
    /// passes a limit.
    pub fn run(&self, input: &Input, loss: Loss) -> Result<Migrated, Error> {
        // A new instance never takes the name of one that an earlier step removed.
        let mut largest = Id(0);
        let mut migrated = rewrite::run(&self.steps[0], input, &mut largest)?;
        for step in &self.steps[1..] {
            let next = rewrite::run(step, &Input::new(migrated.bytes)?, &mut largest)?;
            migrated.bytes = next.bytes;
            migrated.notes.extend(next.notes);
        }
        if loss == Loss::Refuse && migrated.count(Action::Lost) > 0 {
            return Err(Error::WouldLose(migrated.notes));
        }
        Ok(migrated)
    }

    /// An [`Action::Unresolved`] note, with its reason, for each error in `after` that is not in
    /// `before`. These are the findings on the result and on the input, each under its schema.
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
    /// Why the maps leave an entity, a type, an attribute or a rule as it is.
    pub fn reason_for(&self, item: &str) -> Option<&str> {
        self.maps.iter().find_map(|map| map.reason_for(item))
    }
}

fn usable(mut compilation: Compilation) -> Result<express_model::Schema, Error> {
    compilation.schema.take().ok_or_else(|| Error::Schema(Box::new(compilation)))
}

fn fail_on(errors: impl Iterator<Item = crate::MapError>) -> Result<(), Error> {
    let errors: Vec<_> = errors.collect();
    if errors.is_empty() { Ok(()) } else { Err(Error::Map(errors)) }
}
