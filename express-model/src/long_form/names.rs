//! What each declaration is called in the long form.

use express_parser::Span;
use express_parser::ast::{DeclKind, Ident, TypeKind};

use super::Writer;
use super::references::References;
use crate::lower::is_built_in;
use crate::model::{Model, Rewrite};
use crate::name::{Map, Name, Set};
use crate::scope::DeclId;

#[derive(Default)]
pub(super) struct Names {
    of: Map<DeclId, String>,
    /// By lower-case name.
    holders: Map<String, Option<DeclId>>,
}

impl Names {
    /// A declaration keeps its name in the root, unless an earlier one has that. Types come first,
    /// since files name them. The others are called `schema_dot_name`.
    pub fn of(model: &Model<'_>, named: &[(DeclId, &Ident)], captured: &Set<DeclId>) -> Self {
        let scopes = &model.scopes;
        let (types, others): (Vec<_>, Vec<_>) = named.iter().partition(|it| scopes.is_type(it.0));
        let (mut names, mut clashing) = (Self::default(), Vec::new());
        for &(decl, name) in types.into_iter().chain(others) {
            // In the short form, such a function hides the built-in one in its own schema alone.
            let hides_built_in = !scopes.is_type(decl) && is_built_in(name);
            if hides_built_in || captured.contains(&decl) || !names.claim(name.as_str(), Some(decl))
            {
                clashing.push(decl);
            }
        }
        for decl in clashing {
            let (schema, name) = (scopes.schema_name(scopes[decl].outer), scopes[decl].ast.name());
            names.unused(&format!("{schema}_dot_{name}"), Some(decl));
        }
        names
    }

    fn claim(&mut self, name: &str, decl: Option<DeclId>) -> bool {
        let is_free = !self.holders.contains_key(&name.to_ascii_lowercase());
        if is_free {
            self.holders.insert(name.to_ascii_lowercase(), decl);
            self.of.extend(decl.map(|decl| (decl, name.to_owned())));
        }
        is_free
    }

    /// Takes `wanted`, with a number after it if that is needed.
    pub fn unused(&mut self, wanted: &str, decl: Option<DeclId>) -> String {
        let (mut name, mut number) = (wanted.to_owned(), 1);
        while !self.claim(&name, decl) {
            number += 1;
            name = format!("{wanted}_{number}");
        }
        name
    }

    pub fn get(&self, decl: DeclId) -> Option<&str> {
        self.of.get(&decl).map(String::as_str)
    }

    pub fn holder(&self, name: &str) -> Option<DeclId> {
        self.holders.get(&name.to_ascii_lowercase()).copied().flatten()
    }
}

impl<'a> Writer<'_, 'a> {
    /// Writes the new name of `decl` at `span`, unless only its case would change.
    pub(super) fn respell(&mut self, span: Span, decl: DeclId) {
        let written = self.loaded.sources.snippet(span);
        if let Some(name) = self.names.get(decl).filter(|name| !name.eq_ignore_ascii_case(written))
        {
            self.edits.replace(span, name.to_owned());
        }
    }

    /// Makes every name mean what it did.
    pub(super) fn rename(&mut self, references: &References<'a>) {
        let (model, scopes) = (self.model, &self.model.scopes);
        let own: Vec<_> =
            self.kept.iter().map(|&decl| (scopes[decl].ast.name().span, decl)).collect();
        own.iter()
            .chain(&references.declarations)
            .for_each(|&(span, decl)| self.respell(span, decl));
        for &(item, enumeration) in &references.items {
            if let Some(name) =
                enumeration.filter(|_| self.is_contested(item)).and_then(|it| self.names.get(it))
            {
                self.edits.replace(item.span, format!("{name}.{item}"));
            }
        }
        let rewrites = model.rewrites.lock();
        for &(name, base) in &references.attributes {
            let dot = base.map(|base| self.edits.next(base.span, |byte| byte == b'.'));
            match (rewrites.get(&name.span), dot) {
                (Some(&Rewrite::Qualify(owner)), Some(dot)) => {
                    self.edits.replace(dot, format!("\\{}.", self.type_name(owner)));
                }
                (Some(&Rewrite::Qualify(owner)), None) => {
                    self.edits
                        .replace(name.span, format!("SELF\\{}.{name}", self.type_name(owner)));
                }
                (Some(&Rewrite::Drop(whole)), _) => self.edits.replace(whole, "?".to_owned()),
                (None, _) => {}
            }
        }
        for ty in &references.generic_entities {
            let label = if let TypeKind::GenericEntity(Some(it)) = &ty.kind {
                format!(":{it}")
            } else {
                String::new()
            };
            self.edits.replace(ty.span, format!("GENERIC{label}"));
        }
    }

    /// Whether the long form has something else with the name of this enumeration `item`.
    fn is_contested(&self, item: &Ident) -> bool {
        let scopes = &self.model.scopes;
        let is_value = |decl: DeclId| {
            matches!(scopes[decl].ast.kind, DeclKind::Constant(_) | DeclKind::Function(_))
        };
        let kept = scopes
            .enumerations_with(Name(item.as_str()))
            .iter()
            .filter(|&&it| self.names.get(it).is_some());
        kept.count() > 1 || self.names.holder(item.as_str()).is_some_and(is_value)
    }
}
