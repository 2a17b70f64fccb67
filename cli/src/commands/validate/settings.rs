//! What the arguments mean for each schema in use.

use express_model::Loader;
use step_runtime::console::Choice;
use step_runtime::{Options, Schema, UnknownRule};

use crate::error::Result;
use crate::schemas::{self, Source};

pub struct Settings<'a> {
    /// Lacks only its main file.
    pub loader: Loader,
    pub allow: &'a [String],
    pub partial: bool,
}

impl Settings<'_> {
    /// Compiles `source`, with those of the allowed rules that it has.
    pub fn choose(&self, source: &Source) -> Result<Choice> {
        let schema = schemas::compile(&source.add_to(self.loader.clone())?)?;
        let schema = express_eval::interpret(schema);
        let known = self.allow.iter().filter(|rule| schema.check_rule_name(rule).is_ok());
        let options = known.fold(Options::new().partial(self.partial), Options::allow);
        Ok(Choice::new(schema, options))
    }

    /// Fails on an allowed rule that none of `schemas` has, unless there are none.
    pub fn check_allowed(&self, schemas: &[&Schema]) -> Result<(), UnknownRule> {
        self.allow.iter().try_for_each(|rule| {
            let misses: Option<Vec<_>> =
                schemas.iter().map(|schema| schema.check_rule_name(rule).err()).collect();
            let most_helpful =
                misses.into_iter().flatten().min_by_key(|it| it.suggestion.is_none());
            most_helpful.map_or(Ok(()), Err)
        })
    }
}
