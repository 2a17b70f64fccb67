//! Scopes and visibility (ISO 10303-11, clauses 10 and 11).
//!
//! Interfaced names are searched for when they are first needed, and not copied from schema to
//! schema. So a fault in a library's interface is reported only if a name depends on it.

mod additions;
mod interface;
mod resolve;
mod sight;

use std::collections::hash_map::Entry;
use std::ops::Index;
use std::sync::OnceLock;

use express_parser::ast::{self, DeclKeyword, DeclKind, Ident, Underlying};
use fixedbitset::FixedBitSet;

use crate::diagnostic::Reporter;
use crate::name::{Map, Name};
use crate::shared::Shared;
use crate::{Diagnostic, Severity};
use interface::Imports;
pub(crate) use interface::Lookup;
pub(crate) use resolve::{Wanted, describe};

/// A loaded schema.
pub(crate) struct Unit<'a> {
    pub ast: &'a ast::Schema,
    pub role: Role,
    /// The syntax errors of its file.
    pub syntax_errors: &'a [Diagnostic],
    /// The spans of the code that the parser skipped, one for each such syntax error.
    pub skipped: &'a [express_parser::Span],
    /// The schema's name. For declarations with no `SCHEMA` round them, that of their file.
    pub name: &'a str,
}

/// Why a schema was loaded.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    /// The schema being compiled: all of it is checked.
    Root,
    /// An interfaced schema: only the declarations that a root needs are checked.
    Library,
    /// A user's rules, which see what the first root sees.
    Rules,
}

/// A schema or an algorithm. Schemas come first, in the order of their units.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct ScopeId(pub usize);

impl ScopeId {
    /// The schema that is being compiled.
    pub const ROOT: Self = Self(0);
}

/// A declaration, at any depth. One comes before those that it holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct DeclId(pub usize);

pub(crate) struct Scope<'a> {
    /// The schema that contains this scope, or the scope itself if it is a schema.
    pub schema: ScopeId,
    /// The function, procedure or rule whose scope this is; `None` for a schema.
    pub owner: Option<DeclId>,
    pub decls: Vec<DeclId>,
    names: Map<Name<'a>, DeclId>,
}

pub(crate) struct Declaration<'a> {
    pub ast: &'a ast::Decl,
    /// The scope that holds it.
    pub outer: ScopeId,
    /// The scope of the names in it: its own if it is an algorithm, and else `outer`.
    pub inner: ScopeId,
}

/// Every name of every loaded schema.
pub(crate) struct Scopes<'a> {
    pub units: Vec<Unit<'a>>,
    pub decls: Vec<Declaration<'a>>,
    /// The entities in rules files that only add rules to their namesakes. No scope lists them.
    pub additions: Vec<DeclId>,
    pub report: &'a Reporter,
    /// Types that the root interfaces implicitly, which a user's rules may name.
    pub implicit: Map<Name<'a>, DeclId>,
    /// The roots with a type that did not parse, and so may have declared any enumeration item.
    with_broken_types: Vec<ScopeId>,
    /// The roots that have a syntax error, or interface a missing schema.
    with_gaps: Vec<ScopeId>,
    /// The schemas that each one [sees](Self::sees).
    sight: OnceLock<Vec<FixedBitSet>>,
    scopes: Vec<Scope<'a>>,
    schemas: Map<Name<'a>, ScopeId>,
    imports: Vec<Imports<'a>>,
    /// The schema-level declaration of each name; `None` where there are several.
    anywhere: Map<Name<'a>, Option<DeclId>>,
    /// The enumerations that declare each item.
    items: Map<Name<'a>, Vec<DeclId>>,
    searched: Shared<Map<(ScopeId, Name<'a>), Lookup<'a>>>,
}

impl<'a> Scopes<'a> {
    pub fn new(units: Vec<Unit<'a>>, report: &'a Reporter) -> Self {
        let mut schemas = Map::default();
        for (index, unit) in units.iter().enumerate().filter(|(_, unit)| unit.ast.is_named()) {
            let name = &unit.ast.name;
            let first = *schemas.entry(Name::from(name)).or_insert(ScopeId(index));
            let first_span = units[first.0].ast.name.span;
            // Two files may well be two editions of one schema.
            if first.0 != index && first_span.file == name.span.file {
                report.duplicate(Severity::Error, name.as_str(), name.span, first_span);
            }
        }
        let has_gaps = |&schema: &ScopeId| {
            let unit = &units[schema.0];
            let mut foreign = unit.ast.interfaces.iter().map(|it| Name::from(&it.schema));
            unit.role == Role::Root
                && (!unit.syntax_errors.is_empty()
                    || foreign.any(|name| !schemas.contains_key(&name)))
        };
        let with_gaps = (0..units.len()).map(ScopeId).filter(has_gaps).collect();
        let scope = |index| Scope::new(ScopeId(index), None);
        let mut scopes = Self {
            scopes: (0..units.len()).map(scope).collect(),
            imports: units.iter().map(Imports::of).collect(),
            units,
            schemas,
            report,
            decls: Vec::new(),
            additions: Vec::new(),
            implicit: Map::default(),
            with_broken_types: Vec::new(),
            with_gaps,
            sight: OnceLock::new(),
            anywhere: Map::default(),
            items: Map::default(),
            searched: Shared::default(),
        };
        for index in 0..scopes.units.len() {
            scopes.declare_all(ScopeId(index), &scopes.units[index].ast.decls);
        }
        scopes
    }

    fn declare_all(&mut self, outer: ScopeId, decls: &'a [ast::Decl]) {
        self.scopes[outer.0].names.reserve(decls.len());
        // Nothing can refer to a rule or a subtype constraint by name, so sharing a name with
        // another kind of declaration is only a warning.
        let mut unreferenced = Map::default();
        for ast in decls {
            let id = DeclId(self.decls.len());
            self.decls.push(Declaration { ast, outer, inner: outer });
            if self.is_addition(outer, ast, decls) {
                self.additions.push(id);
                continue;
            }
            let scope = &mut self.scopes[outer.0];
            scope.decls.push(id);
            let is_unreferenced =
                matches!(ast.keyword(), DeclKeyword::Rule | DeclKeyword::SubtypeConstraint);
            let names = if is_unreferenced { &mut unreferenced } else { &mut scope.names };
            let first = *names.entry(ast.name().into()).or_insert(id);
            if first != id {
                self.report_duplicate(id, first, Severity::Error);
            } else if scope.owner.is_none() && !is_unreferenced {
                record_unique(&mut self.anywhere, ast.name(), id);
            }
            if let DeclKind::Type(defined) = &ast.kind
                && let Underlying::Enumeration(enumeration) = &defined.underlying
            {
                for item in &enumeration.items {
                    self.items.entry(item.into()).or_default().push(id);
                }
            }
            if let (DeclKind::Broken(_), DeclKeyword::Type) = (&ast.kind, ast.keyword())
                && self.role(outer) != Role::Library
                && self.with_broken_types.last() != Some(&outer)
            {
                self.with_broken_types.push(outer);
            }
            if let Some(body) = ast.body() {
                let inner = ScopeId(self.scopes.len());
                self.scopes.push(Scope::new(self[outer].schema, Some(id)));
                self.decls[id.0].inner = inner;
                crate::descend(|| self.declare_all(inner, &body.decls));
            }
        }
        for (name, id) in unreferenced {
            if let Some(other) = self.local(outer, name) {
                self.report_duplicate(id.max(other), id.min(other), Severity::Warning);
            }
        }
    }

    fn report_duplicate(&self, second: DeclId, first: DeclId, severity: Severity) {
        if self.role(self[second].outer) != Role::Library {
            let (name, first) = (self[second].ast.name(), self[first].ast.name());
            self.report.duplicate(severity, name.as_str(), name.span, first.span);
        }
    }

    /// The role of the schema that `scope` is in.
    pub fn role(&self, scope: ScopeId) -> Role {
        self.units[self[scope].schema.0].role
    }

    /// The schemas that have `role`.
    pub fn with_role(&self, role: Role) -> impl Iterator<Item = ScopeId> {
        (0..self.units.len()).map(ScopeId).filter(move |&schema| self.role(schema) == role)
    }

    /// The loaded schema called `name`.
    pub fn schema(&self, name: &str) -> Option<ScopeId> {
        self.schemas.get(&Name(name)).copied()
    }

    pub fn schema_name(&self, scope: ScopeId) -> &'a Ident {
        &self.units[self[scope].schema.0].ast.name
    }

    /// What `scope` itself declares as `name`.
    pub fn local(&self, scope: ScopeId, name: Name<'_>) -> Option<DeclId> {
        self[scope].names.get(&name).copied()
    }

    /// Whether `scope` or one around it has a function or a procedure called `name`, which hides
    /// any built-in one.
    pub fn declares_algorithm(&self, scope: ScopeId, name: &Ident) -> bool {
        let found = self.enclosing(scope).find_map(|scope| self.local(scope, name.into()));
        found.is_some_and(|decl| {
            matches!(self[decl].ast.kind, DeclKind::Function(_) | DeclKind::Procedure(_))
        })
    }

    /// Whether any loaded schema declares `name`.
    pub fn is_declared(&self, name: &str) -> bool {
        self.anywhere.contains_key(&Name(name))
    }

    /// The schema-level declaration of `name`, if only one loaded schema has one.
    pub fn only_declaration(&self, name: &str) -> Option<DeclId> {
        self.anywhere.get(&Name(name)).copied().flatten()
    }

    /// Whether `name` is an enumeration item in `scope`, and of which enumeration if of only one.
    pub fn item(&self, scope: ScopeId, name: &Ident) -> Option<Option<DeclId>> {
        let is_lenient = self.role(scope) != Role::Root;
        let all = self.items.get(&name.into())?.iter().copied();
        let mut visible = all.filter(|&decl| is_lenient || self.sees(scope, self[decl].outer));
        visible.next().map(|first| visible.next().is_none().then_some(first))
    }

    /// The enumerations that declare an item of this name, in any loaded schema.
    pub fn enumerations_with<'s>(&'s self, item: Name<'s>) -> &'s [DeclId] {
        self.items.get(&item).map_or(&[], |all| all)
    }

    /// Whether a type that did not parse may have declared an item that `scope` uses.
    pub fn may_hide_items(&self, scope: ScopeId) -> bool {
        let is_lenient = self.role(scope) != Role::Root;
        self.with_broken_types.iter().any(|&schema| is_lenient || self.sees(scope, schema))
    }

    /// `scope`, and then each that encloses it.
    pub fn enclosing(&self, scope: ScopeId) -> impl Iterator<Item = ScopeId> {
        std::iter::successors(Some(scope), |&scope| Some(self[self[scope].owner?].outer))
    }

    /// Whether `scope` is in a global rule that lists `name` after `FOR`.
    pub fn is_in_for_list(&self, scope: ScopeId, name: &Ident) -> bool {
        self.rule(scope).is_some_and(|rule| rule.entities.iter().any(|own| own.is(name.as_str())))
    }

    /// The global rule that `scope` is, or is in.
    pub fn rule(&self, scope: ScopeId) -> Option<&'a ast::Rule> {
        self.enclosing(scope).find_map(|scope| match &self[self[scope].owner?].ast.kind {
            DeclKind::Rule(rule) => Some(&**rule),
            _ => None,
        })
    }
}

/// Records that `id` declares `name`, or `None` if something else does too.
fn record_unique<'a>(index: &mut Map<Name<'a>, Option<DeclId>>, name: &'a Ident, id: DeclId) {
    match index.entry(name.into()) {
        Entry::Occupied(mut entry) => *entry.get_mut() = None,
        Entry::Vacant(entry) => drop(entry.insert(Some(id))),
    }
}

impl Scope<'_> {
    fn new(schema: ScopeId, owner: Option<DeclId>) -> Self {
        Self { schema, owner, decls: Vec::new(), names: Map::default() }
    }
}

impl<'a> Index<ScopeId> for Scopes<'a> {
    type Output = Scope<'a>;

    fn index(&self, id: ScopeId) -> &Scope<'a> {
        &self.scopes[id.0]
    }
}

impl<'a> Index<DeclId> for Scopes<'a> {
    type Output = Declaration<'a>;

    fn index(&self, id: DeclId) -> &Declaration<'a> {
        &self.decls[id.0]
    }
}
