//! What a compilation gives.

use std::fmt;
use std::path::PathBuf;
use std::sync::{Arc, Mutex};

use express_parser::{Sources, Span};
use step_schema::{Hierarchy, Tables};

use crate::{Diagnostic, Severity, ir};

/// The result of compiling: the diagnostics, and the schema if it is usable.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Compilation {
    /// The text that every span points into.
    pub sources: Sources,
    /// Errors and warnings, sorted by place.
    pub diagnostics: Vec<Diagnostic>,
    /// The names of the schemas in the given files, in order.
    pub schema_names: Vec<String>,
    /// What the given files declare at schema level, whether or not it is faulty.
    pub declared: Counts,
    /// The files on disk that were parsed.
    pub files_read: Vec<PathBuf>,
    /// The root schema, if it was asked for and there are no errors, or none but those that
    /// [`Loader::keep_going`](crate::Loader::keep_going) goes past.
    pub schema: Option<Schema>,
    pub(crate) _trees: Option<Arc<Trees>>,
}

/// Syntax trees that are kept only to be freed later. The lock, which is never taken, lets a
/// [`Compilation`] be shared between threads and across a panic, whatever the trees hold.
pub(crate) struct Trees(Option<Mutex<Box<dyn Send>>>);

impl Trees {
    pub fn new(trees: impl Send + 'static) -> Self {
        Self(Some(Mutex::new(Box::new(trees))))
    }
}

impl Drop for Trees {
    fn drop(&mut self) {
        // Freeing a tree recurses as deeply as its expressions nest.
        stacker::grow(crate::STACK, || drop(self.0.take()));
    }
}

impl fmt::Debug for Trees {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Trees").finish_non_exhaustive()
    }
}

impl Compilation {
    /// The diagnostics that are errors.
    pub fn errors(&self) -> impl Iterator<Item = &Diagnostic> {
        self.diagnostics.iter().filter(|diagnostic| diagnostic.severity == Severity::Error)
    }
}

/// Numbers of declarations.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counts {
    /// `ENTITY`.
    pub entities: usize,
    /// `TYPE`.
    pub types: usize,
    /// `RULE`.
    pub global_rules: usize,
}

/// A valid schema, with everything that it interfaces.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Schema {
    /// Its declarations.
    pub tables: Tables,
    /// The relations between its types.
    pub hierarchy: Hierarchy,
    /// Its rules, formulas and functions, for the two back ends.
    #[doc(hidden)]
    pub program: ir::Program,
    /// Where each was declared.
    pub origins: Origins,
}

/// Where the rows of a [`Schema`] were declared. Each list is parallel to its table.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[cfg_attr(feature = "snapshot", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Origins {
    /// The whole declaration of each entity and defined type.
    pub types: Vec<Origin>,
    /// The whole declaration of each attribute.
    pub attributes: Vec<Origin>,
    /// The expression of each `WHERE` clause.
    pub rules: Vec<Origin>,
    /// The declaration that holds each `WHERE` clause, with the remarks that touch it. Parsing
    /// that text alone finds a clause's remark, without the cost of `Loader::docs`.
    #[doc(hidden)]
    #[cfg_attr(feature = "snapshot", serde(with = "crate::snapshot::spans"))]
    pub rule_surroundings: Vec<Span>,
    /// Each `UNIQUE` clause.
    pub unique_rules: Vec<Origin>,
    /// The whole declaration of each function, procedure and constant.
    pub functions: Vec<Origin>,
}

/// Where something was declared.
#[derive(Debug, Clone, PartialEq, Eq)]
#[cfg_attr(feature = "snapshot", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Origin {
    /// The span of its source text.
    #[cfg_attr(feature = "snapshot", serde(with = "crate::snapshot::span"))]
    pub span: Span,
    /// What the remarks about it say, with [`Loader::docs`](crate::Loader::docs).
    pub doc: Option<String>,
}
