//! Derived attributes that only give another attribute a second name.
//!
//! `SELF\link.source RENAMED whole : part;` came with the second edition of EXPRESS. Long forms in
//! the first edition write it as `DERIVE whole : part := SELF\link.source;`. Code that reads
//! `whole` gets the same value from both.

use express_model::ir::Expr;
use foldhash::HashMap;
use step_schema::{AggregateKind, AttributeId, AttributeKind, Domain, Hierarchy};

use super::Side;

/// For each synonym, the original attribute whose value it has. That is never a synonym itself.
pub(super) fn all(side: &Side<'_>) -> HashMap<AttributeId, AttributeId> {
    let ids = (0..side.tables.attributes.len()).map(AttributeId::at);
    let originals = ids.filter(|&id| side.tables[id].redeclares.is_none());
    let steps: HashMap<_, _> = originals.filter_map(|id| Some((id, step(side, id)?))).collect();
    // Formulas that read each other in a circle have no end, and so no value.
    let end = |id| {
        let chain = std::iter::successors(Some(id), |id| steps.get(id).copied());
        chain.take(steps.len() + 1).find(|id| !steps.contains_key(id))
    };
    steps.keys().filter_map(|&id| Some((id, end(id)?))).collect()
}

/// The attribute that `original` copies, unless a subtype gives it another formula.
fn step(side: &Side<'_>, original: AttributeId) -> Option<AttributeId> {
    let source = copied(side, original)?;
    let mut redeclarations = side.hierarchy.redeclarations(original).iter();
    redeclarations.all(|&id| copied(side, id) == Some(source)).then_some(source)
}

/// The attribute of `SELF` that is the whole formula of the declaration `id`.
fn copied(side: &Side<'_>, id: AttributeId) -> Option<AttributeId> {
    let AttributeKind::Derived(formula) = side.tables[id].kind else { return None };
    let value = &side.schema.program.formulas[formula.index()].value;
    let Expr::Attribute(base, attribute) = unwrapped(value) else { return None };
    let (Expr::This, &[source]) = (unwrapped(base), attribute.candidates()) else { return None };
    let (owner, source) = (side.tables[id].owner, side.tables.original(source));
    // A list that is copied into a set loses its order and its repeats.
    let is_unchanged = || nesting(side, id) == nesting(side, side.effective(owner, source));
    (side.hierarchy.is_a(owner, side.tables[source].owner) && is_unchanged()).then_some(source)
}

fn unwrapped(mut expr: &Expr) -> &Expr {
    while let Expr::At(_, inner) | Expr::Convert(inner, _) | Expr::Kept(_, inner) = expr {
        expr = inner;
    }
    expr
}

/// The kinds of aggregate in the attribute's type, from the outside in.
fn nesting(side: &Side<'_>, id: AttributeId) -> Vec<AggregateKind> {
    let tables = side.tables;
    let aggregate = |domain| match Hierarchy::underlying(tables, tables[domain]) {
        Domain::Aggregate(aggregate) => Some(aggregate),
        _ => None,
    };
    let levels = std::iter::successors(aggregate(tables[id].domain), |it| aggregate(it.element));
    // A type may be a list of itself.
    levels.take(tables.domains.len()).map(|level| level.kind).collect()
}
