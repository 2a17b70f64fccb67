//! Runs the passes in order.

use std::collections::BTreeSet;
use std::sync::Arc;

use express_parser::{Parsed, Sources, Span};

use crate::diagnostic::{Reporter, put_in_order};
use crate::goal::{Goal, Lints};
use crate::index::{self, Index};
use crate::load::{File, FileRole, Group, Kept, Loaded, Position};
use crate::model::Model;
use crate::reach::Reach;
use crate::schema::Trees;
use crate::scope::{Role, Scopes};
use crate::{
    Code, Compilation, Correction, Diagnostic, LoadError, Loader, STACK, Schema, Severity, declare,
    lint, lower, optimise,
};

impl Loader {
    /// Compiles the root schema.
    ///
    /// # Errors
    ///
    /// Fails if a file cannot be read, or if it is unclear which schema is the root. Faults in a
    /// schema are not errors here: they are in [`Compilation::diagnostics`].
    pub fn load(self) -> Result<Compilation, LoadError> {
        compile_with(self, &mut |_, _, _| {})
    }

    /// Whether [`Self::load`] would give a schema with [`Self::keep_going`]. It compiles the schema
    /// to find that out, and is meant for advice after a failure.
    pub fn could_keep_going(&self) -> bool {
        self.clone().keep_going(true).load().is_ok_and(|compilation| compilation.schema.is_some())
    }

    /// Checks every schema of the given files, with lints. It gives no [`Compilation::schema`].
    ///
    /// The files are one set, whose schemas may interface each other. Of a schema that is only
    /// interfaced, only the errors are given.
    ///
    /// # Errors
    ///
    /// Fails if no file is given, or if one cannot be read.
    pub fn check(self) -> Result<Compilation, LoadError> {
        let goal = self.goal_of_check();
        compile(self, goal, &mut |_, _, _| {})
    }

    /// As [`Self::check`] with [`Self::index`]. Making the index takes half as long again, so
    /// `early` is given the texts, their trees and the diagnostics before that starts.
    #[doc(hidden)]
    pub fn check_then_index(
        self,
        mut early: impl FnMut(&Sources, &[&Parsed], &[Diagnostic]),
    ) -> Result<Compilation, LoadError> {
        let loader = self.index(true);
        let goal = loader.goal_of_check();
        compile(loader, goal, &mut |loaded, model, _| {
            let mut found = syntax_errors(loaded);
            found.extend(of_interest(loaded, &loaded.as_one_group(), model.report.so_far()));
            complete(&mut found, loaded, goal);
            early(
                &loaded.sources,
                &loaded.files.iter().map(|it| &it.parsed).collect::<Vec<_>>(),
                &found,
            );
        })
    }
}

/// Looks at a model that gives a schema or an index, while that still has its links to the syntax trees.
type Inspect<'i> = dyn for<'a> FnMut(&'a Loaded, &Model<'a>, &Reach<'a>) + 'i;

pub(crate) fn compile_with(
    loader: Loader,
    inspect: &mut Inspect<'_>,
) -> Result<Compilation, LoadError> {
    let goal = loader.goal();
    compile(loader, goal, inspect)
}

fn compile(
    loader: Loader,
    goal: Goal,
    inspect: &mut Inspect<'_>,
) -> Result<Compilation, LoadError> {
    stacker::grow(STACK, || Ok(compile_loaded(Loaded::read(loader, goal)?, goal, inspect)))
}

fn compile_loaded(loaded: Loaded, goal: Goal, inspect: &mut Inspect<'_>) -> Compilation {
    let mut diagnostics;
    let mut products = Products::default();
    if goal.schema {
        let report = reporter_for(loaded.files.iter().filter(is_own));
        products = analyse(&loaded, &loaded.members, goal, &report, inspect);
        diagnostics = report.into_diagnostics();
    } else {
        diagnostics = syntax_errors(&loaded);
        for group in if goal.index { vec![loaded.as_one_group()] } else { loaded.groups() } {
            let own = files_of(&group, |role| role != Role::Library);
            let report = reporter_for(own.iter().map(|&file| &loaded.files[file]));
            products = analyse(&loaded, &group.members, goal, &report, inspect);
            diagnostics.extend(of_interest(&loaded, &group, report.into_diagnostics()));
        }
    }
    complete(&mut diagnostics, &loaded, goal);

    let given = loaded.files.iter().filter(|file| file.role == FileRole::Main);
    let declared = given.map(|file| file.facts.declared).sum();
    let Loaded { sources, schema_names, files_read, files, .. } = loaded;
    let roles = files.iter().map(|file| file.role).collect();
    let (trees, files) = files.into_iter().map(|file| (file.parsed, file.facts)).unzip();
    let trees = Arc::new(Trees(trees));
    Compilation {
        sources,
        diagnostics,
        schema_names,
        declared,
        files_read,
        schema: products.schema,
        index: products.index,
        roles,
        files,
        trees,
    }
}

/// A reporter that starts with the syntax errors of `files`.
fn reporter_for<'f>(files: impl Iterator<Item = &'f File>) -> Reporter {
    let report = Reporter::default();
    for file in files {
        file.syntax_errors.iter().for_each(|error| report.push(error.clone()));
        report.count_as_code_errors(file.parsed.skipped.len());
    }
    report
}

fn is_own(file: &&File) -> bool {
    file.role != FileRole::Library
}

fn syntax_errors(loaded: &Loaded) -> Vec<Diagnostic> {
    loaded.files.iter().filter(is_own).flat_map(|file| &file.syntax_errors).cloned().collect()
}

fn files_of(group: &Group, is_wanted: impl Fn(Role) -> bool) -> BTreeSet<usize> {
    group.members.iter().filter(|it| is_wanted(it.1)).map(|it| it.0.file).collect()
}

/// The errors among those `found` in a group, and the warnings in the files that the user gave.
fn of_interest(loaded: &Loaded, group: &Group, mut found: Vec<Diagnostic>) -> Vec<Diagnostic> {
    let reported = files_of(group, |role| role == group.reported);
    found.retain(|found| {
        let file = found.span.file.0 as usize;
        found.severity == Severity::Error
            || reported.contains(&file)
            || loaded.files[file].role == FileRole::Errata
    });
    found
}

/// Drops what remarks allow, says how to get each missing schema, and sorts.
fn complete(diagnostics: &mut Vec<Diagnostic>, loaded: &Loaded, goal: Goal) {
    for file in &loaded.files {
        let lints = if is_own(&file) { goal.lints } else { Lints::Off };
        lint::apply_remarks(diagnostics, &loaded.sources, &file.parsed, lints);
    }
    for found in diagnostics.iter_mut().filter(|found| found.code == Code::UnknownSchema) {
        let name = loaded.sources.snippet(found.span).to_ascii_lowercase();
        found.help = loaded.missing.get(&*name).cloned().flatten().or(found.help.take());
    }
    put_in_order(diagnostics);
}

/// Each is `None` if it is not wanted, or if errors prevent it.
#[derive(Default)]
struct Products {
    schema: Option<Schema>,
    index: Option<Index>,
}

/// Runs every pass after loading.
fn analyse(
    loaded: &Loaded,
    members: &[(Position, Role)],
    goal: Goal,
    report: &Reporter,
    inspect: &mut Inspect<'_>,
) -> Products {
    let mut scopes = Scopes::new(loaded.units(members), report);
    let reach = Reach::of(&mut scopes);
    let mut model = declare::declare(scopes, &reach, goal);
    model.has_faulty_declarations = report.has_errors_outside_code();
    let mut program = lower::lower(&mut model);
    if goal.lints >= Lints::Full {
        lint::run(&model, &reach);
    }
    let is_usable = !report.has_errors() || (goal.keep_going && !model.has_faulty_declarations);
    let has_products = if goal.schema { is_usable } else { goal.index };
    if !has_products {
        return Products::default();
    }
    inspect(loaded, &model, &reach);
    let names = goal.index.then(|| index::Names::of(loaded, &model, &reach));
    let doc = |span: Span| loaded.files[span.file.0 as usize].docs.get(span).map(str::to_owned);
    let (tables, hierarchy, mut origins) = model.finish(doc);
    if !goal.schema {
        return Products {
            schema: None,
            index: names.map(|it| it.with(tables, hierarchy, origins)),
        };
    }
    let index = names.map(|it| it.with(tables.clone(), hierarchy.clone(), origins.clone()));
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
    Products { schema: Some(Schema { tables, hierarchy, program, origins, corrections }), index }
}
