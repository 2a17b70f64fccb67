//! Runs the passes in order.

use std::sync::Arc;

use express_parser::Span;

use crate::diagnostic::Reporter;
use crate::goal::Goal;
use crate::load::{FileRole, Kept, Loaded};
use crate::reach::Reach;
use crate::schema::Trees;
use crate::scope::Scopes;
use crate::{Compilation, Correction, LoadError, Loader, STACK, Schema, declare, lower, optimise};

impl Loader {
    /// Compiles the root schema.
    ///
    /// # Errors
    ///
    /// Fails if a file cannot be read, or if it is unclear which schema is the root. Faults in a
    /// schema are not errors here: they are in [`Compilation::diagnostics`].
    pub fn load(self) -> Result<Compilation, LoadError> {
        let goal = self.goal();
        compile(self, goal)
    }

    /// Whether [`Self::load`] would give a schema with [`Self::keep_going`]. It compiles the schema
    /// to find that out, and is meant for advice after a failure.
    pub fn could_keep_going(&self) -> bool {
        self.clone().keep_going(true).load().is_ok_and(|compilation| compilation.schema.is_some())
    }

    /// Checks every schema of the given files, with lints. It gives no [`Compilation::schema`].
    ///
    /// # Errors
    ///
    /// Fails if no file is given, or if one cannot be read.
    pub fn check(self) -> Result<Compilation, LoadError> {
        let goal =
            Goal { schema: false, lints: true, docs: false, plain: false, keep_going: false };
        compile(self, goal)
    }
}

fn compile(loader: Loader, goal: Goal) -> Result<Compilation, LoadError> {
    stacker::grow(STACK, || Ok(compile_loaded(Loaded::read(loader, goal)?, goal)))
}

fn compile_loaded(loaded: Loaded, goal: Goal) -> Compilation {
    let report = Reporter::default();
    for file in loaded.files.iter().filter(|file| file.role != FileRole::Library) {
        file.syntax_errors.iter().for_each(|error| report.push(error.clone()));
        report.count_as_code_errors(file.parsed.skipped.len());
    }
    let schema = analyse(&loaded, goal, &report);
    let diagnostics = report.finish();
    let Loaded { sources, schema_names, declared, files_read, files, .. } = loaded;
    let roles = files.iter().map(|file| file.role).collect();
    let trees = Arc::new(Trees(files.into_iter().map(|file| file.parsed).collect()));
    Compilation { sources, diagnostics, schema_names, declared, files_read, schema, roles, trees }
}

/// Runs every pass after loading. `None` if no schema is wanted, or if errors prevent one.
fn analyse(loaded: &Loaded, goal: Goal, report: &Reporter) -> Option<Schema> {
    let mut scopes = Scopes::new(loaded.units(), report);
    let reach = Reach::of(&mut scopes);
    let mut model = declare::declare(scopes, &reach, goal);
    model.has_faulty_declarations = report.has_errors_outside_code();
    let mut program = lower::lower(&mut model);
    if !goal.schema || (report.has_errors() && (!goal.keep_going || model.has_faulty_declarations))
    {
        return None;
    }
    let doc = |span: Span| loaded.files[span.file.0 as usize].docs.get(span).map(str::to_owned);
    let (tables, hierarchy, mut origins) = model.finish(doc);
    optimise::program(&mut program, &tables, &hierarchy);
    for function in &program.functions {
        if let Some(original) = function.kind.original() {
            origins.functions.push(origins.functions[original.index()].clone());
        }
    }
    let correction = |kept: &Kept| {
        let published = origins.constraint_at(kept.published)?;
        Some(Correction { published, corrected: origins.constraint_at(kept.corrected)? })
    };
    let corrections = loaded.kept.iter().filter_map(correction).collect();
    Some(Schema { tables, hierarchy, program, origins, corrections })
}
