//! Tests of the public API. Update the snapshots with `INSTA_UPDATE=always`.

mod corpus;
mod index;
mod interfaces;
mod invariants;
mod limits;
mod lints;
mod loading;
mod recovery;
mod sets;
mod show;
mod snapshots;
mod threads;
mod user_rules;

use express_model::{Compilation, Loader, Schema};

fn loader(text: &str) -> Loader {
    Loader::new().text("main.exp", text)
}

/// Each diagnostic as `severity code: the text that it marks`.
fn findings(compilation: &Compilation) -> Vec<String> {
    let marked = |span| compilation.sources.snippet(span);
    let all = compilation.diagnostics.iter();
    all.map(|found| format!("{} {}: {}", found.severity, found.code, marked(found.span))).collect()
}

/// The schema, which must have no errors and must meet the IR's invariants.
#[track_caller]
fn compiled(loader: Loader) -> Schema {
    let compilation = loader.load().unwrap();
    let errors: Vec<_> =
        compilation.errors().map(|error| error.render(&compilation.sources, false)).collect();
    let schema = compilation.schema.unwrap_or_else(|| panic!("{}", errors.join("\n")));
    invariants::verify(&schema);
    schema
}

fn type_names(schema: &Schema) -> Vec<&str> {
    schema.tables.types.iter().map(|row| &*row.name).collect()
}
