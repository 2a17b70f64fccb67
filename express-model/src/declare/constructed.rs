//! Enumerations and selects (8.4), with `EXTENSIBLE` and `BASED_ON`.

use std::hash::Hash;

use express_parser::ast::{Constructed, DeclKind, Underlying};
use step_schema::{TypeId, TypeKind};

use super::{distinct, report_type_cycle, restated};
use crate::graph::Components;
use crate::model::{Model, Sorts};
use crate::name::Set;
use crate::scope::{Role, Wanted};
use crate::{Code, Severity};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Form {
    Enumeration,
    Select,
}

fn body<'a>(model: &Model<'a>, id: TypeId) -> Option<(Form, &'a Constructed)> {
    let DeclKind::Type(defined) = &model.declaration(id).0.kind else { return None };
    match &defined.underlying {
        Underlying::Enumeration(body) => Some((Form::Enumeration, body)),
        Underlying::Select(body) => Some((Form::Select, body)),
        Underlying::Type(_) => None,
    }
}

pub(super) fn declare(model: &mut Model<'_>) {
    let count = model.types.len();
    let (mut items, mut members) = (vec![Vec::new(); count], vec![Vec::new(); count]);
    let mut bases = vec![Vec::new(); count];
    for id in model.tables.type_ids() {
        let Some((form, body)) = body(model, id) else { continue };
        bases[id.index()].extend(base(model, id, form, body).map(TypeId::index));
        if form == Form::Select {
            members[id.index()] = own_members(model, id, body);
        } else {
            let names = distinct(model, &body.items).into_iter();
            items[id.index()] = names.map(|name| model.item_id(name)).collect();
        }
    }
    let components = Components::of(&bases);
    for cycle in components.cycles() {
        report_type_cycle(model, Severity::Error, cycle, "is based on itself");
        for &index in cycle {
            bases[index].clear();
            model.incomplete.insert(TypeId::at(index));
        }
    }
    let extensions =
        components.order().iter().filter_map(|&index| Some((index, *bases[index].first()?)));
    let extensions: Vec<_> = extensions.collect();
    for &(extension, base) in extensions.iter().rev().chain(&extensions) {
        if [extension, base].iter().any(|&index| model.incomplete.contains(TypeId::at(index))) {
            model.incomplete.insert_all(&[extension, base].into_iter().map(TypeId::at).collect());
        }
    }
    merge_along_extensions(&mut items, &extensions);
    merge_along_extensions(&mut members, &extensions);
    for (id, (items, members)) in model.tables.type_ids().zip(items.into_iter().zip(members)) {
        model.tables.types.to_mut()[id.index()].kind = match body(model, id) {
            Some((Form::Select, _)) => TypeKind::Select(members.into()),
            Some((Form::Enumeration, _)) => {
                if restated::has_no_value(model.declaration(id).0) {
                    model.incomplete.insert(id);
                } else {
                    model.types[id.index()].sorts = Sorts::ITEM;
                }
                TypeKind::Enumeration(items.into())
            }
            None => continue,
        };
    }
}

fn base<'a>(model: &mut Model<'a>, id: TypeId, form: Form, own: &'a Constructed) -> Option<TypeId> {
    let name = own.based_on.as_ref()?;
    if let Some(base) = model.resolve_type(model.declaration(id).1, name, Wanted::Type) {
        match body(model, base) {
            Some((base_form, base_body)) if base_form == form => {
                if !base_body.extensible {
                    let message = format!("`{name}` is not EXTENSIBLE");
                    model.report.warning(Code::Extension, name.span, message);
                }
                if base_body.generic_entity {
                    check_entities_only(model, id, own);
                }
                return Some(base);
            }
            _ => {
                let wanted = if form == Form::Select { "a select" } else { "an enumeration" };
                model.report.error(Code::Extension, name.span, format!("`{name}` is not {wanted}"));
            }
        }
    }
    model.incomplete.insert(id);
    None
}

fn check_entities_only<'a>(model: &Model<'a>, id: TypeId, own: &'a Constructed) {
    for name in &own.items {
        let found = model.scopes.find(model.declaration(id).1, name).decl();
        if let Some(DeclKind::Type(member)) = found.map(|decl| &model.scopes[decl].ast.kind)
            && !matches!(&member.underlying, Underlying::Select(_))
            && !matches!(&member.underlying, Underlying::Type(ty)
                if matches!(ty.kind, express_parser::ast::TypeKind::Named(_)))
        {
            let message = format!("`{name}` is not an entity, and the base is GENERIC_ENTITY");
            model.report.warning(Code::Extension, name.span, message);
        }
    }
}

/// The members that a select itself lists, without those that are pruned (11.4.2).
fn own_members<'a>(model: &mut Model<'a>, id: TypeId, body: &'a Constructed) -> Vec<TypeId> {
    let scope = model.declaration(id).1;
    let mut members = Vec::new();
    for name in distinct(model, &body.items) {
        let member = if model.scopes.role(scope) == Role::Library {
            model.find_type(scope, name)
        } else {
            model.resolve_type(scope, name, Wanted::Type)
        };
        members.extend(member);
        if member.is_none() {
            model.incomplete.insert(id);
        }
    }
    without_repeats(members)
}

/// Adds to each type's list the entries of the types that it is `BASED_ON`, and then those of the
/// types that are based on it. `extensions` holds (extension, base) pairs, bases first.
fn merge_along_extensions<T: Copy + Eq + Hash>(
    lists: &mut [Vec<T>],
    extensions: &[(usize, usize)],
) {
    if extensions.is_empty() {
        return;
    }
    let mut below = vec![Vec::new(); lists.len()];
    for &(extension, base) in extensions.iter().rev() {
        let gained = [&lists[extension][..], &below[extension], &below[base]].concat();
        below[base] = gained;
    }
    for &(extension, base) in extensions {
        lists[extension] = without_repeats([&lists[base][..], &lists[extension]].concat());
    }
    for (list, below) in lists.iter_mut().zip(below).filter(|(_, below)| !below.is_empty()) {
        *list = without_repeats([&list[..], &below].concat());
    }
}

pub(super) fn without_repeats<T: Copy + Eq + Hash>(mut list: Vec<T>) -> Vec<T> {
    let mut seen = Set::default();
    seen.reserve(list.len());
    list.retain(|&entry| seen.insert(entry));
    list
}
