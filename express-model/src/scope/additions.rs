//! What a rules file may say beyond declaring things: that an entity of the main schema has further
//! `WHERE` rules, and that some editions of the main schema lack a name.
//!
//! ```text
//! REFERENCE FROM if_present (pallet);
//!
//! ENTITY pallet;
//! WHERE
//!   is_light : weight < 900;
//! END_ENTITY;
//! ```

use express_parser::ast::{Decl, DeclKind, Entity, Ident};
use expressc_support::spelling::nearest;

use super::{Lookup, Role, ScopeId, Scopes};
use crate::name::Name;

/// The made-up schema from which a rules file interfaces the names that the main schema may lack.
const IF_PRESENT: &str = "if_present";

impl<'a> Scopes<'a> {
    /// Whether `decl`, one of the `siblings` in `scope`, adds rules to an entity and declares none.
    pub(super) fn is_addition(&self, scope: ScopeId, decl: &'a Decl, siblings: &[Decl]) -> bool {
        let DeclKind::Entity(entity) = &decl.kind else { return false };
        if self.role(scope) != Role::Rules || self[scope].owner.is_some() || !only_rules(entity) {
            return false;
        }
        let name = entity.name.as_str();
        let is_subtype = |sibling: &Decl| matches!(&sibling.kind, DeclKind::Entity(it) if it.subtype_of.iter().any(|it| it.is(name)));
        // An entity of the file's own needs no attributes either. One with nearly another's name is
        // taken for a typing mistake, since its rules would silently apply to nothing.
        let known = || self.main_names().chain(self.optional_names(scope)).map(Ident::as_str);
        self.is_declared(name)
            || known().any(|known| Name(known) == Name(name))
            || (!siblings.iter().any(is_subtype) && nearest(name, known()).is_some())
    }

    /// The entities of the schemas other than rules files, and the names that their interfaces give.
    fn main_names(&self) -> impl Iterator<Item = &'a Ident> {
        self.units.iter().filter(|unit| unit.role != Role::Rules).flat_map(|unit| {
            let items = unit.ast.interfaces.iter().flat_map(|it| it.items.iter().flatten());
            let entities = unit.ast.decls.iter().filter_map(|decl| match &decl.kind {
                DeclKind::Entity(entity) => Some(&entity.name),
                _ => None,
            });
            entities.chain(items.filter_map(|item| item.alias.as_ref()))
        })
    }

    /// Whether `name` is one that the rules file of `scope` can do without.
    pub fn is_optional(&self, scope: ScopeId, name: &str) -> bool {
        self.optional_names(scope).any(|optional| Name::from(optional) == Name(name))
    }

    /// Whether `name` is [optional](Self::is_optional), and the main schema lacks it.
    pub fn is_absent(&self, scope: ScopeId, name: &'a Ident) -> bool {
        self.is_optional(scope, name.as_str())
            && matches!(self.find(scope, name), Lookup::Missing(_))
    }

    /// Whether the main schema lacks any name that the rules file of `scope` can do without.
    pub fn lacks_optional_names(&self, scope: ScopeId) -> bool {
        self.optional_names(scope).any(|name| matches!(self.find(scope, name), Lookup::Missing(_)))
    }

    fn optional_names(&self, scope: ScopeId) -> impl Iterator<Item = &'a Ident> + use<'a> {
        let unit = &self.units[self[scope].schema.0];
        let interfaces = if unit.role == Role::Rules { &unit.ast.interfaces[..] } else { &[] };
        let optional = interfaces.iter().filter(|interface| interface.schema.is(IF_PRESENT));
        optional.flat_map(|interface| interface.items.iter().flatten()).map(|item| &item.name)
    }
}

fn only_rules(entity: &Entity) -> bool {
    !entity.where_rules.is_empty()
        && !entity.is_abstract()
        && entity.supertype_of.is_none()
        && entity.subtype_of.is_empty()
        && entity.explicit.is_empty()
        && entity.derived.is_empty()
        && entity.inverse.is_empty()
        && entity.unique_rules.is_empty()
}
