//! The names and strings that a long form may have to rewrite.

use express_parser::Span;
use express_parser::ast::{Expr, Ident, Type, TypeKind};

use crate::model::Model;
use crate::name::{Map, Name, Set};
use crate::scope::DeclId;
use crate::uses::{self, Place, Run, Use};

#[derive(Default)]
pub(super) struct References<'a> {
    /// Each name in a type, a statement or an expression, with what it means.
    pub declarations: Vec<(Span, DeclId)>,
    /// The items that stand without their enumeration, each with that if only one is meant.
    pub items: Vec<(&'a Ident, Option<DeclId>)>,
    /// Each name that may be an attribute, with what stands before its `.`.
    pub attributes: Vec<(&'a Ident, Option<&'a Expr>)>,
    pub strings: Vec<Run<'a>>,
    /// Each `GENERIC_ENTITY` in an algorithm.
    pub generic_entities: Vec<&'a Type>,
    /// The declarations whose name in the root would, at one of their uses, mean something local.
    pub captured: Set<DeclId>,
}

/// The name of each declaration in the root.
type Names<'a> = Map<DeclId, &'a Ident>;

impl<'a> References<'a> {
    /// Those in the `named` declarations, which gain each enumeration that only its items lead to.
    pub fn of(model: &Model<'a>, named: &mut Vec<(DeclId, &'a Ident)>) -> Self {
        let (mut names, mut found): (Names<'a>, _) =
            (named.iter().copied().collect(), Self::default());
        for &(decl, _) in named.iter() {
            uses::for_each(model, decl, &mut |place, used| found.add(place, used, &names));
        }
        for (item, _) in &found.items {
            let enumerations = model.scopes.enumerations_with(Name(item.as_str()));
            if !enumerations.iter().any(|it| names.contains_key(it) || model.type_id(*it).is_some())
            {
                let (decl, name) = (enumerations[0], model.scopes[enumerations[0]].ast.name());
                names.insert(decl, name);
                named.push((decl, name));
            }
        }
        found
    }

    fn add(&mut self, place: &Place<'_, 'a>, used: Use<'a>, names: &Names<'a>) {
        let scopes = &place.model.scopes;
        match used {
            Use::Declaration { name, decl, is_value } => {
                self.declarations.push((name.span, decl));
                if let Some(&new) = names.get(&decl).filter(|new| !new.is(name.as_str())) {
                    let mut algorithms =
                        scopes.enclosing(place.scope).filter(|&it| scopes[it].owner.is_some());
                    if is_value && place.hides(new)
                        || algorithms.any(|it| scopes.local(it, new.into()).is_some())
                    {
                        self.captured.insert(decl);
                    }
                }
            }
            Use::Item { name, enumeration: None } => {
                let mut seen = place.enumerations_with(name);
                self.items.push((name, seen.next().filter(|_| seen.next().is_none())));
            }
            Use::Attribute { name, base } => self.attributes.push((name, base)),
            Use::Strings(run) => self.strings.push(run),
            Use::Generic(ty) if matches!(ty.kind, TypeKind::GenericEntity(_)) => {
                self.generic_entities.extend(place.this.is_none().then_some(ty));
            }
            Use::Item { .. } | Use::Generic(_) | Use::Binding(_) | Use::Variable { .. } => {}
        }
    }
}
