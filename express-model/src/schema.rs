//! What a compilation gives.

use std::fmt;
use std::path::PathBuf;
use std::sync::Arc;

use express_parser::ast::DeclKeyword;
use express_parser::{FileId, Parsed, Sources, Span};
use step_schema::{AttributeId, Constraint, Hierarchy, RuleId, Tables};

use crate::index::Index;
use crate::{Diagnostic, FileRole, Severity, ir};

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
    /// What each name means, with [`Loader::index`](crate::Loader::index). From
    /// [`Loader::load`](crate::Loader::load) there is one only if there is a schema.
    pub index: Option<Index>,
    /// Why each file of `sources` was read, in the same order.
    #[doc(hidden)]
    pub roles: Vec<FileRole>,
    /// More about each file of `sources`, in the same order.
    #[doc(hidden)]
    pub files: Vec<FileFacts>,
    pub(crate) trees: Arc<Trees>,
}

/// What the loader knows of one file.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct FileFacts {
    /// What it declares at schema level.
    pub declared: Counts,
    /// The given file that first led to it, which for a given file is itself.
    pub read_for: FileId,
    /// Whether a [`SchemaFinder`](crate::SchemaFinder) gave it.
    pub is_from_finder: bool,
}

/// The syntax trees of a compilation, by [`FileId`].
pub(crate) struct Trees(pub Vec<Parsed>);

impl Drop for Trees {
    fn drop(&mut self) {
        // Freeing a tree recurses as deeply as its expressions nest.
        stacker::grow(crate::STACK, || self.0.clear());
    }
}

impl fmt::Debug for Trees {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Trees").finish_non_exhaustive()
    }
}

impl Compilation {
    /// The syntax tree of each file of [`sources`](Self::sources), in the same order. Where errata
    /// correct a schema, its tree has the corrections in place.
    ///
    /// ```
    /// let text = "SCHEMA shop; ENTITY order; END_ENTITY; END_SCHEMA;";
    /// let compilation = express_model::Loader::new().text("shop.exp", text).load()?;
    /// let order = &compilation.trees()[0].schemas[0].decls[0];
    /// assert_eq!(compilation.sources.snippet(order.span), "ENTITY order; END_ENTITY;");
    /// # Ok::<(), express_model::LoadError>(())
    /// ```
    pub fn trees(&self) -> &[Parsed] {
        &self.trees.0
    }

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

impl Counts {
    pub(crate) fn of(file: &Parsed) -> Self {
        let keywords = || file.schemas.iter().flat_map(|it| &it.decls).map(|decl| decl.keyword());
        let count = |keyword| keywords().filter(|&it| it == keyword).count();
        Self {
            entities: count(DeclKeyword::Entity),
            types: count(DeclKeyword::Type),
            global_rules: count(DeclKeyword::Rule),
        }
    }
}

impl std::iter::Sum for Counts {
    fn sum<I: Iterator<Item = Self>>(all: I) -> Self {
        all.fold(Self::default(), |so_far, next| Self {
            entities: so_far.entities + next.entities,
            types: so_far.types + next.types,
            global_rules: so_far.global_rules + next.global_rules,
        })
    }
}

/// A valid schema, with everything that it interfaces.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Schema {
    /// The entities, types, attributes and rules, as flat tables.
    pub tables: Tables,
    /// The relations between its types.
    pub hierarchy: Hierarchy,
    /// Its rules, formulas and functions, for the two back ends.
    #[doc(hidden)]
    pub program: ir::Program,
    /// Where each was declared.
    pub origins: Origins,
    /// The constraints that [`Loader::keep_published_rules`](crate::Loader::keep_published_rules)
    /// kept, each with its correction.
    pub corrections: Vec<Correction>,
}

impl Schema {
    /// A schema with these declarations and no code, for comparing declarations alone.
    #[doc(hidden)]
    pub fn without_code(tables: Tables, hierarchy: Hierarchy) -> Self {
        let (program, origins, corrections) = Default::default();
        Self { tables, hierarchy, program, origins, corrections }
    }
}

/// A constraint that errata correct, in both of its versions.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "snapshot", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Correction {
    /// The constraint as the schema has it.
    pub published: Constraint,
    /// The constraint as the errata have it, under the published name.
    pub corrected: Constraint,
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
    /// Each `UNIQUE` clause.
    pub unique_rules: Vec<Origin>,
    /// The whole declaration of each function, procedure and constant.
    pub functions: Vec<Origin>,
}

impl Origins {
    /// The `WHERE` clause or the inverse attribute whose origin is `span`.
    pub(crate) fn constraint_at(&self, span: Span) -> Option<Constraint> {
        let position = |origins: &[Origin]| origins.iter().position(|origin| origin.span == span);
        let rule = position(&self.rules).map(|at| Constraint::Where(RuleId::at(at)));
        rule.or_else(|| Some(Constraint::Inverse(AttributeId::at(position(&self.attributes)?))))
    }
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
