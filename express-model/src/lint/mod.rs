//! Warns of code that is legal, or that is let by, but cannot be what was meant.
//!
//! `lower` calls the lints in [`comparisons`], [`strings`] and [`types`], since only it has static
//! types. The others are a pass of their own over the syntax trees, which only `check` runs.

mod comparisons;
mod derived;
mod forbidden;
mod instances;
mod remarks;
mod strings;
mod types;
mod unreachable;
mod unused;
mod values;
mod variables;

use express_parser::Span;
use expressc_support::threads;

use crate::goal::Lints;
use crate::model::Model;
use crate::reach::Reach;
use crate::scope::{DeclId, Role};
use crate::{Code, Diagnostic, STACK, Severity};
pub(crate) use comparisons::comparison;
pub(crate) use remarks::apply_remarks;
pub(crate) use strings::{role_string, type_strings};
pub(crate) use types::{conversion, group, impossible_attribute};

/// Fewer take less time to check than a thread takes to start.
const DECLARATIONS_PER_THREAD: usize = 100;
const DECLARATIONS_PER_BATCH: usize = 16;

/// What the lints of the pass share.
struct Pass<'m, 'a> {
    model: &'m Model<'a>,
    /// Where the earlier passes found something, in order.
    reported: Vec<(Span, Severity)>,
}

/// Runs the pass on every declaration, except those of schemas that are only interfaced.
pub(crate) fn run(model: &Model<'_>, reach: &Reach<'_>) {
    let (scopes, pass) = (&model.scopes, Pass { model, reported: model.report.places() });
    let all = reach.decls.iter().map(|&(decl, _)| decl).chain(scopes.additions.iter().copied());
    let own: Vec<_> = all
        .filter(|&decl| {
            scopes.role(scopes[decl].outer) != Role::Library && !model.restated.contains(&decl)
        })
        .collect();
    let limits = values::Limits::of(&pass);
    let check = |&decl: &DeclId| {
        forbidden::check(&pass, decl);
        instances::check(&pass, decl);
        // The meaning of code with an error is a guess, and no ground for more findings.
        if !pass.has_error(decl) {
            derived::check(&pass, decl);
            unreachable::check(&pass, decl);
            variables::check(&pass, decl);
            values::check(&pass, &limits, decl);
        }
    };
    let batches: Vec<_> = own.chunks(DECLARATIONS_PER_BATCH).collect();
    threads::share(
        threads::jobs_for(own.len() / DECLARATIONS_PER_THREAD),
        batches.len(),
        |queue| {
            stacker::grow(STACK, || queue.for_each(|at| batches[at].iter().for_each(check)));
        },
    );
    if pass.is_pedantic() {
        unused::check(&pass, &own);
    }
}

impl Pass<'_, '_> {
    fn is_pedantic(&self) -> bool {
        self.model.goal.lints == Lints::Pedantic
    }

    fn has_error(&self, decl: DeclId) -> bool {
        let (scopes, span) = (&self.model.scopes, self.model.scopes[decl].ast.span);
        self.reported_within(span).any(|it| it == Severity::Error)
            || scopes.skipped_within(scopes[decl].outer, span) > 0
    }

    /// The severity of each finding of an earlier pass that starts within `span`.
    fn reported_within(&self, span: Span) -> impl Iterator<Item = Severity> {
        let start = |span: &Span| (span.file, span.start);
        let first = self.reported.partition_point(|(other, _)| start(other) < start(&span));
        let later = self.reported[first..].iter();
        later.take_while(move |(other, _)| start(other) < (span.file, span.end)).map(|it| it.1)
    }

    fn warn(&self, code: Code, span: Span, message: String) {
        self.push(Diagnostic::warning(code, span, message));
    }

    fn push(&self, warning: Diagnostic) {
        if self.is_pedantic() || !warning.code.is_pedantic() {
            self.model.report.push(warning);
        }
    }
}
