//! Looks up names that must exist, and says why when they don't.

use express_parser::Span;
use express_parser::ast::{Decl, DeclKeyword, DeclKind, Entity, Ident};
use expressc_support::text::with_article;

use super::interface::Gap;
use super::{DeclId, Lookup, Role, ScopeId, Scopes};
use crate::{Code, Diagnostic};

/// What a name has to be.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Wanted {
    Entity,
    /// An entity or a defined type.
    Type,
    /// What an expression can call.
    Function,
    Procedure,
    /// What can stand alone in an expression.
    Value,
}

impl Wanted {
    fn admits(self, keyword: DeclKeyword) -> bool {
        use DeclKeyword as K;
        match self {
            Self::Entity => keyword == K::Entity,
            Self::Type => matches!(keyword, K::Entity | K::Type),
            Self::Function => matches!(keyword, K::Function | K::Entity | K::Type),
            Self::Procedure => keyword == K::Procedure,
            Self::Value => matches!(keyword, K::Constant | K::Function),
        }
    }

    fn noun(self) -> &'static str {
        match self {
            Self::Entity => "entity",
            Self::Type => "type",
            Self::Function => "function",
            Self::Procedure => "procedure",
            Self::Value => "value",
        }
    }
}

/// What `decl` is, with its article.
pub(crate) fn describe(decl: &Decl) -> &'static str {
    match decl.keyword() {
        DeclKeyword::Constant => "a constant",
        DeclKeyword::Type => "a defined type",
        DeclKeyword::Entity => "an entity",
        DeclKeyword::SubtypeConstraint => "a subtype constraint",
        DeclKeyword::Function => "a function",
        DeclKeyword::Procedure => "a procedure",
        DeclKeyword::Rule => "a rule",
    }
}

impl<'a> Scopes<'a> {
    /// The declaration that `name` means, if it parsed and is of the `wanted` kind. `None` means
    /// that an error has been reported.
    pub fn resolve(&self, scope: ScopeId, name: &'a Ident, wanted: Wanted) -> Option<DeclId> {
        self.resolve_among(scope, name, wanted, Vec::new)
    }

    /// As [`Self::resolve`], where the name may also be a misspelling of one of `others`.
    pub fn resolve_among<'o>(
        &self,
        scope: ScopeId,
        name: &'a Ident,
        wanted: Wanted,
        others: impl FnOnce() -> Vec<&'o str>,
    ) -> Option<DeclId> {
        let found = self.find(scope, name);
        if let Lookup::Missing(None) = found {
            self.report_unknown(scope, name, wanted, &others());
        }
        let decl = self.accept(found, name)?;
        let ast = self[decl].ast;
        if wanted.admits(ast.keyword()) {
            return Some(decl);
        }
        let message = format!("`{name}` is {}, not {}", describe(ast), with_article(wanted.noun()));
        let error = Diagnostic::error(Code::WrongKind, name.span, message);
        self.report.push(error.with_related(ast.name().span, "it is declared here"));
        None
    }

    /// Reports whatever is wrong with `found`, unless it is just missing.
    pub(super) fn accept(&self, found: Lookup<'a>, name: &Ident) -> Option<DeclId> {
        match found {
            Lookup::Found(_) | Lookup::Missing(None) => {}
            Lookup::Missing(Some(gap)) => self.report_gap(gap, Some(name)),
            Lookup::Stray(decl) => {
                let home = self.schema_name(self[decl].outer);
                let message = format!("`{name}` is not interfaced; it is taken from `{home}`");
                self.report.warning(Code::NotInterfaced, name.span, message);
            }
            Lookup::Ambiguous(first, second) => {
                let [a, b] = [first, second].map(|decl| self.schema_name(self[decl].outer));
                let message = format!("`{name}` is interfaced from both `{a}` and `{b}`");
                self.report.push(
                    Diagnostic::error(Code::Ambiguous, name.span, message)
                        .with_related(self[first].ast.name().span, "it could be this")
                        .with_related(self[second].ast.name().span, "or this"),
                );
                return None;
            }
        }
        found.decl().filter(|&decl| self.is_sound(decl))
    }

    /// Whether `decl` parsed. If not, this reports its syntax error: those of a library are held
    /// back until something needs the declaration.
    pub fn is_sound(&self, decl: DeclId) -> bool {
        let ast = self[decl].ast;
        let is_broken = matches!(ast.kind, DeclKind::Broken(_));
        if is_broken {
            self.report_syntax(self[self[decl].outer].schema, ast.span);
        }
        !is_broken
    }

    /// How many pieces of code within `span` the parser skipped. Reports their syntax errors, as
    /// [`Self::is_sound`] does.
    pub fn skipped_within(&self, scope: ScopeId, span: Span) -> usize {
        let schema = self[scope].schema;
        let pieces = self.units[schema.0].skipped.iter();
        let within = pieces.filter(|&&piece| span.contains(piece));
        within.inspect(|&&piece| self.report_syntax(schema, piece)).count()
    }

    /// Whether a syntax error may have cost `entity` an attribute or a supertype. That is so if the
    /// parser skipped any text outside the attributes and rules that it kept.
    pub fn may_lack_names(&self, scope: ScopeId, entity: &Entity, whole: Span) -> bool {
        let kept = || {
            (entity.explicit.iter().map(|it| it.span))
                .chain(entity.derived.iter().map(|it| it.span))
                .chain(entity.where_rules.iter().map(|it| it.span))
        };
        let mut pieces = self.units[self[scope].schema.0].skipped.iter();
        pieces.any(|&piece| whole.contains(piece) && !kept().any(|it| it.contains(piece)))
    }

    fn report_syntax(&self, schema: ScopeId, span: Span) {
        // The errors of any other file have been reported already.
        if self.role(schema) == Role::Library {
            let errors = self.units[schema.0].syntax_errors;
            let first = errors.partition_point(|error| error.span.start < span.start);
            if let Some(error) = errors.get(first).or(errors.last()) {
                self.report.push(error.clone());
            }
        }
    }

    pub(super) fn report_gap(&self, gap: Gap<'a>, needed: Option<&Ident>) {
        let error = match gap {
            Gap::Syntax(schema) => {
                return self.report_syntax(schema, self.units[schema.0].ast.span);
            }
            Gap::Schema(name) => {
                let loaded = self.units.iter().map(|unit| unit.ast.name.as_str());
                let message = format!("schema `{name}` was not found");
                Diagnostic::error(Code::UnknownSchema, name.span, message)
                    .with_help("give the folder that holds it with -I".to_owned())
                    .with_likely(self.report.suggest(name.as_str(), loaded))
            }
            Gap::Item(foreign, name) => {
                let declared = self[foreign].names.keys().map(|name| name.0);
                let message = format!("schema `{}` has no `{name}`", self.schema_name(foreign));
                Diagnostic::error(Code::UnknownName, name.span, message)
                    .with_likely(self.report.suggest(name.as_str(), declared))
            }
        };
        self.report.push(match needed {
            Some(name) if name.span != error.span => {
                error.with_related(name.span, format!("`{name}` depends on it"))
            }
            _ => error,
        });
    }

    fn report_unknown(&self, scope: ScopeId, name: &Ident, wanted: Wanted, others: &[&str]) {
        let noun = if wanted == Wanted::Value { "name" } else { wanted.noun() };
        let error =
            Diagnostic::error(Code::UnknownName, name.span, format!("unknown {noun} `{name}`"));
        self.report.push(if let Some(decl) = self.only_declaration(name.as_str()) {
            let home = self.schema_name(self[decl].outer);
            error.with_help(format!("`{home}` declares it: add `REFERENCE FROM {home} ({name});`"))
        } else {
            let schemas = (0..self.units.len()).map(ScopeId);
            let inner = self.enclosing(scope).filter(|id| id.0 >= self.units.len());
            let declared = inner.chain(schemas).flat_map(|id| &self[id].names);
            let fitting = declared.filter(|(_, decl)| wanted.admits(self[**decl].ast.keyword()));
            let items = self.items.keys().filter(|_| wanted == Wanted::Value);
            let names = fitting.map(|(name, _)| name).chain(items).map(|name| name.0);
            error.with_likely(
                self.report.suggest(name.as_str(), names.chain(others.iter().copied())),
            )
        });
    }
}
