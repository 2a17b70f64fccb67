//! Chooses the functions whose results the runtime caches.
//!
//! Before, every call `f(x)` runs the body of `f`. After, a call with the same arguments as an
//! earlier one may return that call's result.
//!
//! Condition: the result depends only on the arguments and on the file, which does not change
//! during a check. That holds because EXPRESS has no global variables, and `lower` passes a nested
//! function the outer variables that it uses as extra arguments. The runtime decides which
//! arguments can serve as a key, and runs the body for any others.
//!
//! A cache costs memory, so only functions that are likely to be slow get one: those that are
//! recursive, and those that look up what refers to an instance (`USEDIN`, `ROLESOF` or an inverse
//! attribute), directly or through a call. Constants and companions always get one.

use step_schema::{AttributeId, AttributeKind, Tables};

use crate::graph::Components;
use crate::ir::{BuiltIn, Expr, Function, FunctionKind, Node, Statement};

pub(super) fn choose(functions: &mut [Function], tables: &Tables) {
    let is_inverse = |id: &AttributeId| matches!(tables[*id].kind, AttributeKind::Inverse { .. });
    let mut calls = vec![Vec::new(); functions.len()];
    let mut walks_graph = vec![false; functions.len()];
    for (index, function) in functions.iter().enumerate() {
        for node in function.body.iter().map(Node::Statement).flat_map(Node::descendants) {
            walks_graph[index] |= match node {
                Node::Expr(Expr::Call(callee, _)) | Node::Statement(Statement::Call(callee, _)) => {
                    // A constant is computed only once, so using it does not make the caller slow.
                    if functions[callee.index()].kind != FunctionKind::Constant {
                        calls[index].push(callee.index());
                    }
                    false
                }
                Node::Expr(
                    Expr::UsedIn(..) | Expr::BuiltIn(BuiltIn::UsedIn | BuiltIn::RolesOf, _),
                ) => true,
                Node::Expr(Expr::Attribute(_, attribute)) => {
                    attribute.candidates().iter().any(is_inverse)
                }
                _ => false,
            };
        }
    }
    for (component, is_recursive) in Components::of(&calls).iter() {
        let mut near = component.iter().chain(component.iter().flat_map(|&index| &calls[index]));
        let walks = near.any(|&index| walks_graph[index]);
        for &index in component {
            walks_graph[index] = walks;
            functions[index].memoised = match functions[index].kind {
                // The runtime would treat a cached function without parameters as a constant.
                FunctionKind::Function if functions[index].parameters.is_empty() => false,
                FunctionKind::Function => walks || is_recursive,
                FunctionKind::Procedure | FunctionKind::Explorer(_) => false,
                FunctionKind::Constant | FunctionKind::Companion(_) => true,
            };
        }
    }
}
