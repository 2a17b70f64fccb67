//! Which attributes a type has, or may have.

use express_parser::ast::{DeclKind, Ident, Underlying};
use step_schema::{AttributeId, Hierarchy, TypeId, TypeKind, TypeSet};

use super::{Model, Row};
use crate::ir::Ty;
use crate::name::Name;
use crate::{Code, Diagnostic};

/// What a name means in an entity.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Inherited {
    /// Its most specific declaration.
    pub declaration: AttributeId,
    /// Another attribute that is inherited under the same name.
    pub rival: Option<AttributeId>,
}

/// The entities that a value of some entity or select type could be an instance of.
#[derive(Default)]
pub(crate) struct Possible {
    /// The entity or the select's members, their subtypes, and every supertype of those.
    pub entities: TypeSet,
    /// The [`family`](super::TypeFacts::family) of each of those.
    pub families: TypeSet,
    /// The type itself, or the members of a select and of the selects in it that are no selects.
    pub leaves: Vec<TypeId>,
    /// Whether the sets may be incomplete: a type has an error or is pruned, or a select is
    /// extensible.
    pub is_open: bool,
}

impl<'a> Model<'a> {
    pub fn attributes_named<'s>(&'s self, name: &'s str) -> &'s [AttributeId] {
        self.attribute_names.get(&Name(name)).map_or(&[], |all| all)
    }

    /// The attribute that `entity` declares or inherits as `name`.
    pub fn attribute_of(&self, entity: TypeId, name: &str) -> Option<Inherited> {
        let named = Some(self.attributes_named(name)).filter(|named| !named.is_empty())?;
        let owner = |id: AttributeId| self.tables[id].owner;
        let declared_by = |entity| {
            let position = named.partition_point(|&id| owner(id) < entity);
            named.get(position).copied().filter(|&id| owner(id) == entity)
        };
        if let Some(declaration) = declared_by(entity) {
            return Some(Inherited { declaration, rival: None });
        }
        let ancestry = self.hierarchy.ancestry(&self.tables, entity);
        let mut visible = ancestry.iter().rev().filter_map(|&ancestor| declared_by(ancestor));
        let declaration = visible.next()?;
        let rival = visible.find(|&other| {
            self.tables.original(other) != self.tables.original(declaration)
                && !self.hierarchy.is_a(owner(declaration), owner(other))
        });
        Some(Inherited { declaration, rival })
    }

    /// The names of all that `entity` declares or inherits.
    pub fn attribute_names_of(&self, entity: TypeId) -> impl Iterator<Item = &str> {
        let ancestry = self.hierarchy.ancestry(&self.tables, entity).iter();
        let all = ancestry.flat_map(|&owner| self.hierarchy.own_attributes(owner));
        all.map(|&id| &*self.tables[id].name)
    }

    /// Reports that `entity` has no attribute `name`, unless another fault may have hidden it.
    pub fn report_no_attribute(&self, entity: TypeId, name: &Ident) {
        if !self.incomplete.contains(entity) {
            let message = format!("`{}` has no attribute `{name}`", self.tables[entity].name);
            let likely = self.report.suggest(name.as_str(), self.attribute_names_of(entity));
            let error = Diagnostic::error(Code::UnknownAttribute, name.span, message);
            self.report.push(error.with_likely(likely));
        }
    }

    /// Whether an entity that was loaded, but is not in the tables, may have such an attribute.
    pub fn is_pruned_attribute(&self, name: &'a Ident) -> bool {
        let names = self.pruned_attributes.get_or_init(|| {
            let mut names = crate::name::Set::default();
            for (decl, row) in self.scopes.decls.iter().zip(&self.rows) {
                if let (DeclKind::Entity(entity), Row::None) = (&decl.ast.kind, row) {
                    let all = (entity.explicit.iter().flat_map(|group| &group.names))
                        .chain(entity.derived.iter().map(|derived| &derived.name))
                        .chain(entity.inverse.iter().map(|inverse| &inverse.name));
                    names.extend(all.map(|name| Name::from(name.effective())));
                }
            }
            names
        });
        names.contains(&name.into())
    }

    /// What an instance can be if it is a value of `ty`; `None` if nothing is known.
    pub fn possible(&self, ty: &Ty) -> Option<&Possible> {
        let base = self.base(ty)?;
        Some(self.types[base.index()].possible.get_or_init(|| self.work_out_possible(base)))
    }

    fn work_out_possible(&self, base: TypeId) -> Possible {
        let leaves = Hierarchy::leaves(&self.tables, base);
        let mut possible = Possible { leaves, ..Possible::default() };
        let (mut pending, mut seen, mut upwards) = (vec![base], TypeSet::default(), Vec::new());
        while let Some(id) = pending.pop() {
            if !seen.insert(id) {
                continue;
            }
            possible.is_open |= self.incomplete.contains(id);
            match &self.tables[id].kind {
                TypeKind::Entity { .. } => {
                    possible.families.insert(self.types[id.index()].family);
                    pending.extend(self.hierarchy.subtypes(id));
                    upwards.push(id);
                }
                TypeKind::Select(members) => {
                    possible.is_open |= self.is_extensible(id);
                    pending.extend(members.iter());
                }
                TypeKind::Defined(_) => pending.extend(self.base(&Ty::Named(id))),
                TypeKind::Enumeration(_) => {}
            }
        }
        while let Some(id) = upwards.pop() {
            if possible.entities.insert(id) {
                upwards.extend(self.tables[id].supertypes());
            }
        }
        possible
    }

    pub fn is_extensible(&self, id: TypeId) -> bool {
        let DeclKind::Type(defined) = &self.declaration(id).0.kind else { return false };
        matches!(&defined.underlying,
            Underlying::Select(body) | Underlying::Enumeration(body) if body.extensible)
    }

    /// Whether one instance could be a value of both types, as far as is known.
    pub fn may_share_instances(&self, a: &Ty, b: &Ty) -> bool {
        match (self.entity(a), self.entity(b)) {
            (Some(a), Some(b)) if self.types[a.index()].family == self.types[b.index()].family => {
                true
            }
            _ => self
                .possible(a)
                .zip(self.possible(b))
                .is_none_or(|(a, b)| a.is_open || b.is_open || a.families.intersects(&b.families)),
        }
    }
}
