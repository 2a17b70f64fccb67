//! Runs the passes in order.

use express_parser::Span;

use crate::diagnostic::Reporter;
use crate::ir::FunctionKind;
use crate::load::Loaded;
use crate::reach::Reach;
use crate::scope::Scopes;
use crate::{Compilation, LoadError, Loader, Origin, Origins, Schema, declare, lower, optimise};

/// What a compilation is for.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Goal {
    /// Whether a [`Schema`] is wanted, or only diagnostics.
    pub schema: bool,
    pub lints: bool,
    pub docs: bool,
    /// Whether the code is to stay as it is written, with its spans.
    pub plain: bool,
    /// Whether there is still a schema if only rules and functions have errors.
    pub keep_going: bool,
}

/// Room to clone, compare, print and drop the deepest tree, which cannot grow the stack as it goes.
pub(crate) const STACK: usize = 16 << 20;

/// The size from which a syntax tree takes longer to free than a thread takes to start.
const LARGE_FILE: usize = 200 << 10;

pub(crate) fn compile(loader: Loader, goal: Goal) -> Result<Compilation, LoadError> {
    stacker::grow(STACK, || Ok(compile_loaded(Loaded::read(loader, goal)?, goal)))
}

fn compile_loaded(loaded: Loaded, goal: Goal) -> Compilation {
    let report = Reporter::default();
    for file in loaded.files.iter().filter(|file| file.is_given) {
        file.syntax_errors.iter().for_each(|error| report.push(error.clone()));
        report.attribute_to_code(file.parsed.skipped.len());
    }
    let schema = analyse(&loaded, goal, &report);
    let mut diagnostics = report.finish();
    for diagnostic in &mut diagnostics {
        unwrap(&loaded, &mut diagnostic.span);
        diagnostic.related.iter_mut().for_each(|(span, _)| unwrap(&loaded, span));
    }
    let Loaded { sources, schema_names, declared, files_read, files, .. } = loaded;
    if !goal.schema && sources.iter().any(|(_, file)| file.text().len() > LARGE_FILE) {
        // An eighth of a check goes on freeing the trees, and its caller has only to print and
        // exit. Where no thread can start, they are freed here.
        let _ = std::thread::Builder::new().stack_size(STACK).spawn(move || drop(files));
    }
    Compilation { sources, diagnostics, schema_names, declared, files_read, schema }
}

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
        unwrap(loaded, span);
    }
    Some(Schema { tables, hierarchy, program, origins })
}

fn unwrap(loaded: &Loaded, span: &mut Span) {
    loaded.files[span.file.0 as usize].unwrap(span, loaded.sources[span.file].text());
}
