//! Constants (9.4): reports circular definitions, and computes those that fold to a literal.

use express_parser::ast::{DeclKind, TypeKind};

use super::report_cycle;
use crate::graph::Components;
use crate::ir::Literal;
use crate::model::Model;
use crate::name::Map;
use crate::{Severity, mentions};

pub(super) fn evaluate(model: &mut Model<'_>) {
    let constants: Vec<_> = (model.functions.iter())
        .filter_map(|&decl| match &model.scopes[decl].ast.kind {
            DeclKind::Constant(constant) => Some((decl, &**constant)),
            _ => None,
        })
        .collect();
    let nodes: Map<_, _> =
        constants.iter().zip(0..).map(|(&(decl, _), node)| (decl, node)).collect();
    let mut edges = vec![Vec::new(); constants.len()];
    for (&(decl, _), edges) in constants.iter().zip(&mut edges) {
        mentions::for_each(model.scopes[decl].ast, &mut |_, name| {
            let found = model.scopes.find(model.scopes[decl].outer, name).decl();
            edges.extend(found.and_then(|decl| nodes.get(&decl)));
        });
    }
    for (component, is_cyclic) in Components::of(&edges).iter() {
        if is_cyclic {
            let cycle: Vec<_> = component.iter().map(|&node| constants[node].0).collect();
            report_cycle(model, Severity::Error, &cycle, "is defined in terms of itself");
            continue;
        }
        let (decl, constant) = constants[component[0]];
        let value = model.constant_value(model.scopes[decl].outer, None, &constant.value);
        let literal = match (value, &constant.ty.kind) {
            (Some(Literal::Integer(number)), TypeKind::Real(_)) => Literal::Real(number as f64),
            (Some(literal), _) if crate::optimise::fold::is_small(&literal) => literal,
            _ => continue,
        };
        model.constants.insert(decl, literal);
    }
}
