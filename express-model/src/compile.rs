//! Runs the passes in order.

use std::sync::Arc;

use express_parser::Span;

use crate::diagnostic::Reporter;
use crate::goal::Goal;
use crate::ir::FunctionKind;
use crate::load::Loaded;
use crate::reach::Reach;
use crate::schema::Trees;
use crate::scope::Scopes;
use crate::{
    Compilation, LoadError, Loader, Origin, Origins, STACK, Schema, declare, lower, optimise,
};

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
    for file in loaded.files.iter().filter(|file| file.is_given) {
        file.syntax_errors.iter().for_each(|error| report.push(error.clone()));
        report.count_as_code_errors(file.parsed.skipped.len());
    }
    let schema = analyse(&loaded, goal, &report);
    let mut diagnostics = report.finish();
    for diagnostic in &mut diagnostics {
        to_original_span(&loaded, &mut diagnostic.span);
        diagnostic.related.iter_mut().for_each(|(span, _)| to_original_span(&loaded, span));
    }
    let Loaded { sources, schema_names, declared, files_read, files, .. } = loaded;
    // An eighth of a check goes on freeing the trees, which a caller that is about to exit can skip.
    let trees = (!goal.schema).then(|| Arc::new(Trees::new(files)));
    Compilation { sources, diagnostics, schema_names, declared, files_read, schema, _trees: trees }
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
    let file_of = |span: Span| &loaded.files[span.file.0 as usize];
    let (tables, hierarchy, mut origins) = model.finish(
        |span| file_of(span).docs.get(span).map(str::to_owned),
        |span| file_of(span).with_remarks(span, loaded.sources[span.file].text()),
    );
    optimise::program(&mut program, &tables, &hierarchy);
    for function in &program.functions {
        if let FunctionKind::Companion(original) = function.kind {
            origins.functions.push(origins.functions[original.index()].clone());
        }
    }
    let Origins { types, attributes, rules, unique_rules, functions, .. } = &mut origins;
    for Origin { span, .. } in
        [types, attributes, rules, unique_rules, functions].into_iter().flatten()
    {
        to_original_span(loaded, span);
    }
    Some(Schema { tables, hierarchy, program, origins })
}

/// Makes `span` point into the text that the user wrote, if the parser was given more than that.
fn to_original_span(loaded: &Loaded, span: &mut Span) {
    loaded.files[span.file.0 as usize].to_original_span(span, loaded.sources[span.file].text());
}
