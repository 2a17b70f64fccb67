//! Defined types (9.1): what each is built on, and cycles among them and selects.

use express_parser::ast::{DeclKind, Underlying};
use step_schema::{Domain, TypeId, TypeKind};

use super::constructed::without_repeats;
use super::{domains, report_type_cycle};
use crate::Severity;
use crate::graph::Components;
use crate::ir::Ty;
use crate::model::{Model, Sorts};

pub(super) fn declare(model: &mut Model<'_>) {
    for id in model.tables.type_ids() {
        if let DeclKind::Type(defined) = &model.declaration(id).0.kind
            && let Underlying::Type(ty) = &defined.underlying
        {
            let domain = domains::domain(model, id, ty);
            model.tables.types.to_mut()[id.index()].kind = TypeKind::Defined(domain);
        }
    }
    break_defined_cycles(model);
    let successors = |id: TypeId| match &model.tables[id].kind {
        TypeKind::Select(members) => members.iter().map(|member| member.index()).collect(),
        TypeKind::Defined(domain) => match model.tables[*domain] {
            Domain::Named(underlying) => vec![underlying.index()],
            _ => Vec::new(),
        },
        _ => Vec::new(),
    };
    let mut edges: Vec<_> = model.tables.type_ids().map(successors).collect();
    for cycle in Components::of(&edges).cycles() {
        flatten_selects(model, cycle, &mut edges);
    }
    for &index in Components::of(&edges).order() {
        work_out_shape(model, TypeId::at(index));
    }
}

/// Reports types such as `TYPE t = LIST OF t`, and makes them generic so that later passes end. A
/// type may contain itself only through a select or an entity.
fn break_defined_cycles(model: &mut Model<'_>) {
    let edges = model.tables.types.iter().map(|row| match row.kind {
        TypeKind::Defined(domain) => {
            Vec::from_iter(model.tables.named_in(domain).map(TypeId::index))
        }
        _ => Vec::new(),
    });
    for cycle in Components::of(&edges.collect::<Vec<_>>()).cycles() {
        report_type_cycle(model, Severity::Error, cycle, "is defined in terms of itself");
        let unknown = domains::intern(model, Domain::Any);
        for &index in cycle {
            model.tables.types.to_mut()[index].kind = TypeKind::Defined(unknown);
        }
    }
}

/// Breaks a cycle of selects that contain each other. They all admit the same values, so each is
/// given the members that lie outside the cycle.
fn flatten_selects(model: &mut Model<'_>, cycle: &[usize], edges: &mut [Vec<usize>]) {
    let all = cycle.iter().flat_map(|&index| &edges[index]).copied();
    let others = without_repeats(all.filter(|index| cycle.binary_search(index).is_err()).collect());
    let is_whole = cycle.iter().all(|&index| !model.incomplete.contains(TypeId::at(index)));
    let severity = if others.is_empty() && is_whole { Severity::Error } else { Severity::Warning };
    report_type_cycle(model, severity, cycle, "is a member of itself");
    for &index in cycle {
        if let TypeKind::Select(members) = &mut model.tables.types.to_mut()[index].kind {
            *members = others.iter().copied().map(TypeId::at).collect();
            edges[index].clone_from(&others);
        }
    }
}

fn work_out_shape(model: &mut Model<'_>, id: TypeId) {
    let (shape, sorts) = match &model.tables[id].kind {
        TypeKind::Defined(domain) => {
            let underlying = model.domain_ty(*domain);
            (model.shape(&underlying).clone(), model.sorts(&underlying))
        }
        TypeKind::Select(members) => {
            let all = members.iter().map(|member| model.types[member.index()].sorts);
            let is_open = members.is_empty() || model.is_extensible(id);
            let unknown =
                if is_open || model.incomplete.contains(id) { Sorts::ALL } else { Sorts::NONE };
            (Ty::Named(id), all.fold(unknown, |a, b| a | b))
        }
        _ => return,
    };
    if shape == Ty::Any {
        model.incomplete.insert(id);
    }
    let facts = &mut model.types[id.index()];
    (facts.shape, facts.sorts) = (shape, sorts);
}
