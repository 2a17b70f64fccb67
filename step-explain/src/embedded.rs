//! The EXPRESS that generated code carries, so that its findings are explained with no file.
//!
//! It carries the text, and not the compiled rules, since users commit generated code and the form
//! of compiled rules changes between releases.

use std::collections::HashMap;
use std::num::NonZeroUsize;
use std::sync::OnceLock;

use express_model::Loader;
use expressc_support::threads;
use step_runtime::schema::Tables;
use step_runtime::{Finding, Model, Options};

use crate::Rulebook;
use crate::broken::is_broken_rule;

/// One file that the code was generated from: its name, and its lines.
#[derive(Debug, Clone, Copy)]
pub enum Source {
    /// A file that was given.
    Main(&'static str, &'static [&'static str]),
    /// A file that was found because a schema interfaces it.
    Library(&'static str, &'static [&'static str]),
    /// Corrections of the others.
    Errata(&'static str, &'static [&'static str]),
    /// The user's own rules.
    Rules(&'static str, &'static [&'static str]),
}

/// The sources of one generated module.
#[derive(Debug)]
pub struct Embedded {
    sources: &'static [Source],
    /// `None` inside if the sources do not compile.
    compiled: OnceLock<Option<Compiled>>,
}

#[derive(Debug)]
struct Compiled {
    rulebook: Rulebook,
    /// Whether its tables are those of the generated code. A later compiler may number the rows
    /// otherwise than the one that generated it.
    has_same_tables: bool,
}

impl Embedded {
    /// Nothing is compiled until a rule is broken.
    pub const fn new(sources: &'static [Source]) -> Self {
        Self { sources, compiled: OnceLock::new() }
    }

    /// Explains the `findings` of a validation of `model`, which is of the generated schema.
    pub fn explain(&self, findings: &mut [Finding], model: &Model, options: &Options) {
        if !findings.iter().any(is_broken_rule) {
            return;
        }
        let tables = model.schema().tables();
        // A pool's thread that waited for helpers might take up a model that needs this very schema.
        let alone = threads::is_in_pool().then_some(NonZeroUsize::MIN);
        let compile = || threads::with_jobs(alone, || self.compile(tables));
        let Some(Compiled { rulebook, has_same_tables }) = self.compiled.get_or_init(compile)
        else {
            return;
        };
        if *has_same_tables {
            rulebook.explain(findings, model, options.explained(), options.is_partial());
        } else {
            explain_in_copy(rulebook, findings, model, options);
        }
    }

    fn compile(&self, generated: &Tables) -> Option<Compiled> {
        let mut loader = Loader::new().docs(true).keep_going(true);
        for source in self.sources {
            loader = match *source {
                Source::Main(name, lines) => loader.declarations(name, lines.join("\n")),
                Source::Library(name, lines) => loader.include_text(name, lines.join("\n")),
                Source::Errata(name, lines) => loader.errata_text(name, lines.join("\n")),
                Source::Rules(name, lines) => loader.rules_text(name, lines.join("\n")),
            };
        }
        if !generated.name().is_empty() {
            loader = loader.root(generated.name());
        }
        let schema = loader.load().ok()?.schema?;
        let remarks = schema.origins.rules.into_iter().map(|origin| origin.doc).collect();
        let has_same_tables = schema.tables == *generated;
        let rulebook = Rulebook::new(schema.tables, schema.program, remarks);
        Some(Compiled { rulebook, has_same_tables })
    }
}

/// Explains on a copy of the model under the rulebook's own tables, in which rules are found by name.
fn explain_in_copy(
    rulebook: &Rulebook,
    findings: &mut [Finding],
    model: &Model,
    options: &Options,
) {
    let tables = rulebook.schema().tables();
    let named = |constraint| (tables.constraint_name(constraint).to_string(), constraint);
    let by_name: HashMap<_, _> = tables.constraints().map(named).collect();
    let own: Vec<_> = findings.iter().map(|finding| finding.constraint).collect();
    for finding in findings.iter_mut().filter(|it| it.constraint.is_some()) {
        finding.constraint = finding.rule.as_ref().and_then(|name| by_name.get(name)).copied();
    }
    let copy = model.clone().under(rulebook.schema());
    rulebook.explain(findings, &copy, options.explained(), options.is_partial());
    findings.iter_mut().zip(own).for_each(|(finding, own)| finding.constraint = own);
}
