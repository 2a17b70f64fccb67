//! Derived attributes that are computed from each other, within one instance.

use express_parser::ast::{Expr, ExprKind, Ident};
use express_parser::visit::{self, Visit};
use step_schema::{AttributeId, AttributeKind, TypeId};

use super::Pass;
use crate::graph::Components;
use crate::model::Model;
use crate::name::Map;
use crate::scope::DeclId;
use crate::{Code, Diagnostic};

pub(super) fn check(pass: &Pass<'_, '_>, decl: DeclId) {
    let (model, tables) = (pass.model, &pass.model.tables);
    let Some(entity) = model.type_id(decl) else { return };
    let is_derived = |&id: &AttributeId| matches!(tables[id].kind, AttributeKind::Derived(_));
    let own = model.hierarchy.own_attributes(entity).iter().copied();
    let mut nodes: Vec<_> = own.filter(is_derived).collect();
    let (own, mut edges) = (nodes.len(), Vec::new());
    if own == 0 {
        return;
    }
    // An inherited formula may read an attribute that this entity derives, so follow those too.
    let mut positions: Map<_, _> = nodes.iter().copied().zip(0..).collect();
    while let Some(&attribute) = nodes.get(edges.len()) {
        let in_entity = |original| {
            model.hierarchy.effective(tables, original, |it| model.hierarchy.is_a(entity, it))
        };
        let read = read_by(model, attribute).into_iter().map(in_entity).filter(is_derived);
        let position = |next| {
            *positions.entry(next).or_insert_with(|| {
                nodes.push(next);
                nodes.len() - 1
            })
        };
        edges.push(read.map(position).collect());
    }
    // A cycle among inherited attributes alone is reported for the supertype.
    for cycle in Components::of(&edges).cycles().filter(|cycle| cycle[0] < own) {
        let name = |&node: &usize| model.attributes[nodes[node].index()].name.effective();
        let first = name(&cycle[0]);
        let message = format!("`{first}` is derived from itself, so it never has a value");
        let warning = Diagnostic::warning(Code::DerivedCycle, first.span, message);
        pass.push(warning.through(cycle[1..].iter().map(name)));
    }
}

/// The original attributes of `SELF` that the formula of `attribute` reads.
fn read_by(model: &Model<'_>, attribute: AttributeId) -> Vec<AttributeId> {
    let AttributeKind::Derived(formula) = model.tables[attribute].kind else { return Vec::new() };
    let formula = &model.formulas[formula.index()];
    let mut walk = Walk { model, owner: formula.owner, hidden: Vec::new(), read: Vec::new() };
    walk.visit_expr(formula.value);
    walk.read
}

struct Walk<'m, 'a> {
    model: &'m Model<'a>,
    owner: TypeId,
    /// The variables of the queries around the expression.
    hidden: Vec<&'a Ident>,
    read: Vec<AttributeId>,
}

impl<'a> Walk<'_, 'a> {
    fn note(&mut self, entity: Option<TypeId>, name: &Ident) {
        let found = entity.and_then(|entity| self.model.attribute_of(entity, name.as_str()));
        self.read.extend(found.map(|found| self.model.tables.original(found.declaration)));
    }

    /// The entity as which `expr` sees `SELF`, if it is `SELF` or `SELF\entity`.
    fn view_of_self(&self, expr: &'a Expr) -> Option<TypeId> {
        match &expr.kind {
            ExprKind::SelfRef => Some(self.owner),
            ExprKind::Group(group) if group.base.kind == ExprKind::SelfRef => {
                self.model.find_type(self.model.declaration(self.owner).1, &group.name)
            }
            _ => None,
        }
    }
}

impl<'a> Visit<'a> for Walk<'_, 'a> {
    fn visit_expr(&mut self, expr: &'a Expr) {
        crate::descend(|| match &expr.kind {
            ExprKind::Name(name) if !self.hidden.iter().any(|it| it.is(name.as_str())) => {
                self.note(Some(self.owner), name);
            }
            ExprKind::Attribute(qualified) => {
                self.note(self.view_of_self(&qualified.base), &qualified.name);
                self.visit_expr(&qualified.base);
            }
            ExprKind::Query(query) => {
                self.visit_expr(&query.source);
                self.hidden.push(&query.variable);
                self.visit_expr(&query.condition);
                self.hidden.pop();
            }
            _ => visit::walk_expr(self, expr),
        });
    }
}
