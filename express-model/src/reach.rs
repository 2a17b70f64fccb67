//! Finds the declarations to compile: the root's own, those that it interfaces, and all that those
//! depend on, which the standard calls implicit interfaces (ISO 10303-11, 11.4). The other
//! declarations of library schemas are pruned.

use express_parser::ast::{DeclKeyword, DeclKind, Ident, Underlying};

use crate::mentions::{self, Mention};
use crate::name::{Name, Set};
use crate::scope::{DeclId, Lookup, Role, ScopeId, Scopes};

/// The declarations to compile.
#[derive(Default)]
pub(crate) struct Reach<'a> {
    /// Each declaration with its name in the root. The root's own come first, then those that it
    /// interfaces, and then those that they depend on.
    pub decls: Vec<(DeclId, &'a Ident)>,
    /// Both names of each type that an interface renames with `AS`.
    pub aliases: Vec<(DeclId, &'a Ident)>,
    reached: Vec<bool>,
    /// How many of `decls` have had their mentions followed.
    followed: usize,
}

impl<'a> Reach<'a> {
    pub fn of(scopes: &mut Scopes<'a>) -> Self {
        let mut reach = Self { reached: vec![false; scopes.decls.len()], ..Self::default() };
        reach.add_own(scopes, Role::Root);
        let mut seen = Set::default();
        for root in scopes.with_role(Role::Root) {
            for (name, decl) in scopes.interfaced_by(root, &mut seen) {
                reach.add_as(scopes, decl, name);
                if scopes.is_type(decl) && !name.is(scopes[decl].ast.name().as_str()) {
                    reach.aliases.extend([(decl, name), (decl, scopes[decl].ast.name())]);
                }
            }
        }
        reach.add_dependencies(scopes);
        if scopes.with_role(Role::Rules).next().is_some() {
            for &(decl, name) in &reach.decls {
                if scopes.is_type(decl) {
                    scopes.implicit.entry(Name::from(name)).or_insert(decl);
                }
            }
            reach.add_own(scopes, Role::Rules);
            for addition in scopes.additions.iter().map(|&decl| &scopes[decl]) {
                let mut follow = |how, name| reach.follow(scopes, addition.inner, how, name);
                mentions::for_each(addition.ast, &mut follow);
            }
            reach.add_dependencies(scopes);
        }
        reach
    }

    fn add_own(&mut self, scopes: &Scopes<'a>, role: Role) {
        for schema in scopes.with_role(role) {
            scopes[schema].decls.iter().for_each(|&decl| self.add(scopes, decl));
        }
    }

    /// Whether `decl` is needed. It may still have a syntax error.
    pub fn has(&self, decl: DeclId) -> bool {
        self.reached[decl.0]
    }

    fn add(&mut self, scopes: &Scopes<'a>, decl: DeclId) {
        self.add_as(scopes, decl, scopes[decl].ast.name());
    }

    fn add_as(&mut self, scopes: &Scopes<'a>, decl: DeclId, name: &'a Ident) {
        if !std::mem::replace(&mut self.reached[decl.0], true) && scopes.is_sound(decl) {
            self.decls.push((decl, name));
        }
    }

    /// Adds everything that the declarations so far depend on, transitively, and each global rule
    /// or subtype constraint of a library whose entities have all been reached.
    fn add_dependencies(&mut self, scopes: &Scopes<'a>) {
        let libraries: Vec<_> = scopes.with_role(Role::Library).collect();
        while self.followed < self.decls.len() {
            while let Some(&(decl, _)) = self.decls.get(self.followed) {
                self.followed += 1;
                let (ast, scope) = (scopes[decl].ast, scopes[decl].inner);
                if scopes[scope].owner == Some(decl) {
                    scopes[scope].decls.iter().for_each(|&nested| self.add(scopes, nested));
                }
                if !libraries.is_empty() {
                    mentions::for_each(ast, &mut |how, name| self.follow(scopes, scope, how, name));
                }
            }
            for &decl in libraries.iter().flat_map(|&schema| &scopes[schema].decls) {
                let entities = match &scopes[decl].ast.kind {
                    DeclKind::Rule(rule) => &rule.entities[..],
                    DeclKind::SubtypeConstraint(limit) => std::slice::from_ref(&limit.entity),
                    _ => continue,
                };
                let found = |name| scopes.find(scopes[decl].outer, name).decl();
                if entities.iter().all(|name| found(name).is_some_and(|id| self.reached[id.0])) {
                    self.add(scopes, decl);
                }
            }
        }
    }

    fn follow(&mut self, scopes: &Scopes<'a>, scope: ScopeId, how: Mention, name: &'a Ident) {
        let found = scopes.find(scope, name);
        let Some(decl) = found.decl().filter(|decl| !self.reached[decl.0]) else { return };
        let ast = scopes[decl].ast;
        let is_needed = match (how, &ast.kind) {
            (Mention::Declaration, _) => true,
            // By the standard, interfacing a select does not interface its members. Those that are
            // defined types are kept anyway, since files hold their values even where the schema
            // forgot to interface them.
            (Mention::Member, _) => ast.keyword() == DeclKeyword::Type,
            (_, DeclKind::Constant(_)) => true,
            (_, DeclKind::Function(function)) => function.params.is_empty(),
            (_, DeclKind::Entity(_)) => {
                scopes.rule(scope).is_some() && matches!(found, Lookup::Found(_))
            }
            (Mention::Qualifier, DeclKind::Type(defined)) => {
                !matches!(defined.underlying, Underlying::Select(_))
            }
            _ => false,
        };
        if is_needed {
            self.add(scopes, decl);
        }
    }
}
