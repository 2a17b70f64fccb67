//! The graph of supertypes (9.2.3).

use express_parser::ast::DeclKind;
use step_schema::{TypeId, TypeKind};

use super::{distinct, report_type_cycle};
use crate::Severity;
use crate::graph::{Components, representatives};
use crate::model::{Model, Sorts};
use crate::scope::Wanted;

/// Resolves `SUBTYPE OF`, and returns the entities, sorted so that each follows its supertypes.
pub(super) fn link(model: &mut Model<'_>) -> Vec<TypeId> {
    let mut edges = vec![Vec::new(); model.types.len()];
    for id in model.tables.type_ids() {
        let (decl, scope) = model.declaration(id);
        let DeclKind::Entity(entity) = &decl.kind else { continue };
        if model.scopes.may_lack_names(scope, entity, decl.span) {
            model.incomplete.insert(id);
        }
        for name in distinct(model, &entity.subtype_of) {
            match model.resolve_type(scope, name, Wanted::Entity) {
                Some(supertype) if edges[id.index()].contains(&supertype.index()) => {}
                Some(supertype) => edges[id.index()].push(supertype.index()),
                None => drop(model.incomplete.insert(id)),
            }
        }
    }
    let components = Components::of(&edges);
    for cycle in components.cycles() {
        report_type_cycle(model, Severity::Error, cycle, "is its own supertype");
        for &index in cycle {
            edges[index].retain(|supertype| cycle.binary_search(supertype).is_err());
            model.incomplete.insert(TypeId::at(index));
        }
    }
    let mut order = Vec::new();
    for id in components.order().iter().copied().map(TypeId::at) {
        let DeclKind::Entity(entity) = &model.declaration(id).0.kind else { continue };
        let supertypes: Vec<_> = edges[id.index()].iter().copied().map(TypeId::at).collect();
        for &supertype in &supertypes {
            if model.incomplete.contains(supertype) {
                model.incomplete.insert(id);
            }
        }
        model.types[id.index()].sorts = Sorts::ENTITY;
        model.tables.types.to_mut()[id.index()].kind =
            TypeKind::Entity { supertypes: supertypes.into(), is_abstract: entity.is_abstract() };
        order.push(id);
    }
    let families = representatives(&edges);
    for &id in &order {
        model.types[id.index()].family = TypeId::at(families[id.index()]);
    }
    order
}
