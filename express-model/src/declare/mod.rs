//! Checks the reached declarations (ISO 10303-11, clause 9), and fills the tables.

mod attributes;
mod clauses;
mod constants;
mod constructed;
mod defined;
mod domains;
mod entities;
mod names;
mod redeclarations;
pub(crate) mod restated;
mod subtypes;

use std::sync::OnceLock;

use express_parser::ast::{DeclKind, Ident};
use step_schema::{Alias, FunctionId, Hierarchy, NamedType, SchemaId, Text, TypeId, TypeKind};

use crate::goal::Goal;
use crate::ir::Ty;
use crate::model::{Model, Row, Sorts, TypeFacts};
use crate::name::Name;
use crate::reach::Reach;
use crate::scope::{DeclId, Scopes};
use crate::{Code, Diagnostic, Severity};

pub(crate) fn declare<'a>(scopes: Scopes<'a>, reach: &Reach<'a>, goal: Goal) -> Model<'a> {
    let mut model = Model::new(scopes, goal);
    add_rows(&mut model, reach);
    constants::evaluate(&mut model);
    let supertypes_first = entities::link(&mut model);
    constructed::declare(&mut model);
    defined::declare(&mut model);
    attributes::declare(&mut model);
    model.hierarchy = Hierarchy::new(&model.tables);
    redeclarations::resolve(&mut model, &supertypes_first);
    attributes::resolve_inverses(&mut model);
    // Build the hierarchy again, now that redeclarations are linked to their originals.
    model.hierarchy = Hierarchy::new(&model.tables);
    for &(decl, _) in &reach.decls {
        subtypes::declare(&mut model, decl);
    }
    restated::declare(&mut model, reach);
    clauses::declare(&mut model, reach);
    if goal.schema {
        names::declare(&mut model, reach);
    }
    model
}

fn text(name: &Ident) -> Text {
    name.as_str().to_owned().into()
}

/// Gives every schema, type and function its id, so that declarations can name each other.
fn add_rows<'a>(model: &mut Model<'a>, reach: &Reach<'a>) {
    let mut schema_ids = Vec::new();
    for unit in &model.scopes.units {
        let schemas = model.tables.schemas.to_mut();
        // Declarations outside any SCHEMA block belong to the root schema, which is row 0.
        let has_row = unit.ast.is_named() || schemas.is_empty();
        schema_ids.push(SchemaId::at(if has_row { schemas.len() } else { 0 }));
        schemas.extend(has_row.then(|| text(&unit.ast.name)));
    }
    for &(decl, name) in &reach.decls {
        let declaration = &model.scopes[decl];
        match declaration.ast.kind {
            DeclKind::Entity(_) | DeclKind::Type(_) => {
                let id = TypeId::at(model.types.len());
                let schema = schema_ids[model.scopes[declaration.outer].schema.0];
                // An empty select is a placeholder until a later step sets the real kind.
                let kind = TypeKind::Select(Default::default());
                model.tables.types.to_mut().push(NamedType::owned(text(name), schema, kind));
                model.types.push(TypeFacts {
                    decl,
                    shape: Ty::Named(id),
                    sorts: Sorts::ALL,
                    family: id,
                    possible: OnceLock::new(),
                });
                model.type_names.entry(name.into()).or_insert(id);
                model.rows[decl.0] = Row::Type(id);
            }
            DeclKind::Constant(_) | DeclKind::Function(_) | DeclKind::Procedure(_) => {
                model.rows[decl.0] = Row::Function(FunctionId::at(model.functions.len()));
                model.functions.push(decl);
            }
            _ => {}
        }
    }
    for &(decl, name) in &reach.aliases {
        if let Some(target) = model.type_id(decl)
            && !model.type_names.contains_key(&Name::from(name))
        {
            model.type_names.insert(name.into(), target);
            model.tables.aliases.to_mut().push(Alias::owned(text(name), target));
        }
    }
}

/// Reports a cycle of declarations as one diagnostic: the first one's name, followed by `claim`.
fn report_cycle(model: &Model<'_>, severity: Severity, cycle: &[DeclId], claim: &str) {
    let mut names = cycle.iter().map(|&decl| model.scopes[decl].ast.name());
    let Some(first) = names.next() else { return };
    let diagnostic =
        Diagnostic::new(severity, Code::Cycle, first.span, format!("`{first}` {claim}"));
    model.report.push(diagnostic.through(names));
}

fn report_type_cycle(model: &Model<'_>, severity: Severity, cycle: &[usize], claim: &str) {
    let decls: Vec<_> = cycle.iter().map(|&index| model.types[index].decl).collect();
    report_cycle(model, severity, &decls, claim);
}

/// Warns of each name that a list repeats, and gives the list without them.
fn distinct<'a>(model: &Model<'_>, names: &'a [Ident]) -> Vec<&'a Ident> {
    let mut seen = crate::name::Set::default();
    let is_new = |name: &&'a Ident| {
        let is_new = names.len() == 1 || seen.insert(Name::from(*name));
        if !is_new {
            model.report.warning(Code::Duplicate, name.span, format!("`{name}` is listed twice"));
        }
        is_new
    };
    names.iter().filter(is_new).collect()
}
