//! Errors and warnings, as data.

mod code;
mod fix;
mod render;

use std::fmt;

use express_parser::ast::Ident;
use express_parser::{Span, SyntaxError};
use expressc_support::spelling::nearest;

use crate::shared::Shared;
pub use code::Code;
pub use fix::Fix;
pub(crate) use fix::Likely;
use fix::Misspelling;

/// Something wrong with a schema.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// Whether it makes the schema unusable.
    pub severity: Severity,
    /// What kind of fault it is.
    pub code: Code,
    /// Where it is.
    pub span: Span,
    /// What is wrong.
    pub message: String,
    /// What might mend it.
    pub help: Option<String>,
    /// Other places that explain it.
    pub related: Vec<(Span, String)>,
    misspelling: Option<Box<Misspelling>>,
}

/// How bad a [`Diagnostic`] is.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// The schema has no clear meaning.
    Error,
    /// The schema has a clear meaning, which may not be the intended one.
    Warning,
}

impl Severity {
    /// `error` or `warning`.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Warning => "warning",
        }
    }
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

impl Diagnostic {
    pub(crate) fn new(severity: Severity, code: Code, span: Span, message: String) -> Self {
        Self { severity, code, span, message, help: None, related: Vec::new(), misspelling: None }
    }

    pub(crate) fn error(code: Code, span: Span, message: String) -> Self {
        Self::new(Severity::Error, code, span, message)
    }

    pub(crate) fn warning(code: Code, span: Span, message: String) -> Self {
        Self::new(Severity::Warning, code, span, message)
    }

    pub(crate) fn with_help(mut self, help: impl Into<Option<String>>) -> Self {
        self.help = help.into();
        self
    }

    pub(crate) fn with_related(mut self, span: Span, note: impl Into<String>) -> Self {
        self.related.push((span, note.into()));
        self
    }

    /// Points to the first few of the `others` that a cycle passes through.
    pub(crate) fn through<'a>(self, others: impl Iterator<Item = &'a Ident>) -> Self {
        const MOST_SHOWN: usize = 4;
        others.take(MOST_SHOWN).fold(self, |diagnostic, other| {
            diagnostic.with_related(other.span, format!("through `{other}`"))
        })
    }
}

impl From<SyntaxError> for Diagnostic {
    fn from(error: SyntaxError) -> Self {
        let fix = error.misspelt.map(|(span, keyword)| Fix { span, replacement: keyword.into() });
        let diagnostic = Self::error(Code::Syntax, error.span, error.message).with_help(error.help);
        Self { misspelling: fix.map(|fix| Misspelling::At(fix).into()), ..diagnostic }
    }
}

/// Collects the diagnostics of every pass.
#[derive(Default)]
pub(crate) struct Reporter(Shared<Reported>);

#[derive(Default, Clone)]
pub(crate) struct Reported {
    diagnostics: Vec<Diagnostic>,
    suggestions: usize,
    /// How many names all the suggestions were chosen from.
    candidates: usize,
    errors: usize,
    /// How many of the errors that were reported before lowering are inside rules and functions,
    /// where [`Loader::keep_going`](crate::Loader::keep_going) can go past them.
    errors_in_code: usize,
}

impl Reporter {
    /// The limit on spelling suggestions. Each scans every name, so without a limit a file full of
    /// errors would take quadratic time.
    const MOST_SUGGESTIONS: usize = 1000;

    /// A schema with many names gets fewer suggestions: they stop once this many names have been
    /// compared with misspelt ones.
    const MOST_CANDIDATES: usize = 500_000;

    pub fn push(&self, diagnostic: Diagnostic) {
        let mut reported = self.0.lock();
        reported.errors += usize::from(diagnostic.severity == Severity::Error);
        reported.diagnostics.push(diagnostic);
    }

    pub fn error(&self, code: Code, span: Span, message: String) {
        self.push(Diagnostic::error(code, span, message));
    }

    pub fn warning(&self, code: Code, span: Span, message: String) {
        self.push(Diagnostic::warning(code, span, message));
    }

    /// Reports `span` as a second declaration of `name`.
    pub fn duplicate(&self, severity: Severity, name: &str, span: Span, first: Span) {
        let message = format!("`{name}` is declared twice");
        let diagnostic = Diagnostic::new(severity, Code::Duplicate, span, message);
        self.push(diagnostic.with_related(first, "first declared here"));
    }

    /// The likely spelling of `name`.
    pub fn suggest<'c>(
        &self,
        name: &str,
        candidates: impl IntoIterator<Item = &'c str>,
    ) -> Option<Likely> {
        self.0.lock().suggestions += 1;
        if self.is_out_of_suggestions() {
            return None;
        }
        let mut compared = 0;
        let likely = nearest(name, candidates.into_iter().inspect(|_| compared += 1));
        self.0.lock().candidates += compared;
        likely.map(|meant| Likely::new(name, meant))
    }

    /// Where the diagnostics so far are, in order.
    pub fn places(&self) -> Vec<(Span, Severity)> {
        let reported = self.0.lock();
        let mut places: Vec<_> =
            reported.diagnostics.iter().map(|found| (found.span, found.severity)).collect();
        places.sort_unstable();
        places
    }

    pub fn has_errors(&self) -> bool {
        self.errors() > 0
    }

    /// How many errors have been reported, repeats included.
    pub fn errors(&self) -> usize {
        self.0.lock().errors
    }

    /// Notes that `count` of the errors spoil only the rule or function that they are in.
    pub fn count_as_code_errors(&self, count: usize) {
        self.0.lock().errors_in_code += count;
    }

    pub fn has_errors_outside_code(&self) -> bool {
        let reported = self.0.lock();
        reported.errors > reported.errors_in_code
    }

    pub fn is_out_of_suggestions(&self) -> bool {
        let reported = self.0.lock();
        reported.suggestions > Self::MOST_SUGGESTIONS
            || reported.candidates >= Self::MOST_CANDIDATES
    }

    /// A snapshot of everything reported so far, for [`restore`](Self::restore).
    pub fn save(&self) -> Reported {
        self.0.lock().clone()
    }

    pub fn restore(&self, saved: Reported) {
        *self.0.lock() = saved;
    }

    pub fn so_far(&self) -> Vec<Diagnostic> {
        self.0.lock().diagnostics.clone()
    }

    pub fn into_diagnostics(self) -> Vec<Diagnostic> {
        std::mem::take(&mut self.0.lock().diagnostics)
    }
}

/// Sorts `all` by position. One that several passes reported is kept once.
pub(crate) fn put_in_order(all: &mut Vec<Diagnostic>) {
    all.sort_by_key(|found| (found.span, found.severity, found.code));
    all.dedup_by_key(|found| (found.span, found.code));
}
