//! Finds the syntax tree of each rule, formula and function.
//!
//! Code is compared as written rather than in the IR, whose shape depends on the optimiser and on
//! declarations far away.

use express_parser::ast::{self, Body, Bounds, Decl, DeclKind, DomainRule, Expr, Type, Underlying};
use express_parser::{Parsed, Span};
use foldhash::HashMap;

use super::{Side, Unit};

/// The line width for printing code.
const WIDTH: usize = 88;

/// The syntax tree of a [`Unit`].
#[derive(Clone, Copy)]
pub(super) enum Tree<'a> {
    Clause(&'a Decl, &'a DomainRule),
    /// An attribute's type and formula, or what a defined type is built on.
    Typed(&'a Type, Option<&'a Expr>),
    /// The bounds of an inverse attribute.
    Bounds(&'a Bounds),
    Routine(&'a Decl),
}

#[derive(Default)]
pub(super) struct Syntax<'a> {
    schemas: Vec<&'a ast::Schema>,
    /// By the span that the schema's origins give.
    trees: HashMap<Span, Tree<'a>>,
    outermost: HashMap<Span, Span>,
}

impl<'a> Syntax<'a> {
    pub fn new(files: &'a [Parsed]) -> Self {
        let schemas = files.iter().flat_map(|file| &file.schemas);
        let mut syntax = Self { schemas: schemas.clone().collect(), ..Self::default() };
        for decl in schemas.flat_map(|schema| &schema.decls) {
            syntax.add(decl, decl.span);
        }
        // Code that did not parse has no tree, and so is compared as text.
        for piece in files.iter().flat_map(|file| &file.skipped) {
            syntax.trees.retain(|span, _| !span.contains(*piece));
        }
        syntax
    }

    fn add(&mut self, decl: &'a Decl, outermost: Span) {
        match &decl.kind {
            DeclKind::Entity(entity) => {
                let explicit = entity.explicit.iter().map(|it| (it.span, &it.ty, None));
                let derived = entity.derived.iter().map(|it| (it.span, &it.ty, Some(&it.value)));
                let all = explicit.chain(derived);
                self.trees.extend(all.map(|(span, ty, value)| (span, Tree::Typed(ty, value))));
                let inverses = entity.inverse.iter();
                self.trees.extend(
                    inverses.filter_map(|it| Some((it.span, Tree::Bounds(it.bounds.as_ref()?)))),
                );
            }
            DeclKind::Type(defined) => {
                if let Underlying::Type(ty) = &defined.underlying {
                    self.trees.insert(decl.span, Tree::Typed(ty, None));
                }
            }
            DeclKind::Rule(_) => {}
            _ => {
                self.trees.insert(decl.span, Tree::Routine(decl));
                self.outermost.insert(decl.span, outermost);
            }
        }
        let clauses = decl.where_rules();
        self.trees.extend(clauses.iter().map(|it| (it.expr.span, Tree::Clause(decl, it))));
        decl.body().iter().flat_map(|body| &body.decls).for_each(|it| self.add(it, outermost));
    }

    pub fn tree(&self, span: Span) -> Option<Tree<'a>> {
        self.trees.get(&span).copied()
    }

    /// The declaration at schema level that is or holds the function at `span`.
    pub fn outermost(&self, span: Span) -> Span {
        self.outermost.get(&span).copied().unwrap_or(span)
    }

    pub fn schema(&self, name: &str) -> Option<Span> {
        self.schemas.iter().find(|schema| schema.name.is(name)).map(|schema| schema.span)
    }
}

impl Side<'_> {
    /// Prints the unit as EXPRESS in a standard layout, so that a change of layout does not show as
    /// a difference.
    pub fn text(&self, unit: Unit) -> String {
        let span = unit.span(self.schema);
        match (self.syntax.tree(span), unit) {
            (Some(Tree::Clause(decl, clause)), _) => match &decl.kind {
                DeclKind::Rule(rule) if rule.body != Body::default() => {
                    let mut alone = decl.clone();
                    if let DeclKind::Rule(rule) = &mut alone.kind {
                        rule.where_rules = vec![clause.clone()];
                    }
                    alone.pretty(WIDTH)
                }
                _ => clause.expr.pretty(WIDTH),
            },
            (Some(Tree::Typed(_, Some(value))), Unit::Formula(_)) => value.pretty(WIDTH),
            (Some(Tree::Typed(ty, _)), _) => ty.pretty(WIDTH),
            (Some(Tree::Bounds(bounds)), _) => {
                format!("[{}:{}]", bounds.lower.pretty(WIDTH), bounds.upper.pretty(WIDTH))
            }
            (Some(Tree::Routine(decl)), _) => decl.pretty(WIDTH),
            (None, _) => self.sources.snippet(span).to_owned(),
        }
    }
}
