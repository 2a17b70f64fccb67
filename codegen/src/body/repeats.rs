//! The calls and attribute reads that one expression has more than once.

use express_model::ir::{Expr, Literal, Node};
use step_schema::{AttributeId, Bound, Domain, DomainId, Tables, TypeKind, TypeSet};

use super::Body;
use super::order::Operands;

/// The search is quadratic, so it gives up after this many distinct candidates.
const MOST_CANDIDATES: usize = 200;

/// A call that is narrower than this is as easy to read as a name for it.
const NARROW_CALL: usize = 40;

impl Body<'_> {
    /// What `roots` have twice or more, outside the tests of their queries.
    pub(super) fn repeats(&self, roots: &[Node]) -> Vec<Expr> {
        let mut seen: Vec<(&Expr, bool)> = Vec::new();
        let mut pending = roots.to_vec();
        while let Some(node) = pending.pop().filter(|_| seen.len() < MOST_CANDIDATES) {
            if let Node::Expr(expr) = node {
                let expr = expr.bare();
                if self.bound(expr).is_some() {
                    continue;
                }
                if let Some((_, is_repeated)) = seen.iter_mut().find(|(other, _)| *other == expr) {
                    *is_repeated = true;
                    continue;
                }
                let is_wide_call =
                    matches!(expr, Expr::Call(..)) && self.exceeds(node, NARROW_CALL);
                if is_wide_call || self.is_stored_read(expr) {
                    seen.push((expr, false));
                }
            }
            let Operands { always, later, .. } = Operands::of(node);
            pending.extend(always.into_iter().chain(later));
        }
        seen.into_iter().filter(|&(_, is_repeated)| is_repeated).map(|it| it.0.clone()).collect()
    }

    /// Whether `expr` is a path such as `item.styles[1].width` that only loads what the file holds.
    /// That takes no steps, so reading it once leaves the rule's budget as reading it twice would.
    pub(super) fn is_stored_read(&self, expr: &Expr) -> bool {
        let is_path = |owner: &Expr| {
            matches!(owner.bare(), Expr::This | Expr::Variable(_)) || self.is_stored_read(owner)
        };
        let tables = self.plan.tables;
        match expr.bare() {
            Expr::Attribute(owner, attribute) => {
                attribute.candidates().iter().all(|&id| self.is_stored(id)) && is_path(owner)
            }
            Expr::Group(owner, _) => self.is_stored_read(owner),
            // Indexing a string builds a new one, so only aggregates count.
            Expr::Index(owner, index) => {
                let is_aggregate =
                    |&id: &AttributeId| matches!(tables[tables[id].domain], Domain::Aggregate(_));
                matches!(index.bare(), Expr::Literal(Literal::Integer(_)))
                    && matches!(owner.bare(), Expr::Attribute(_, attribute)
                        if attribute.candidates().iter().all(is_aggregate))
                    && self.is_stored_read(owner)
            }
            _ => false,
        }
    }

    fn is_stored(&self, attribute: AttributeId) -> bool {
        let tables = self.plan.tables;
        let original = tables.original(attribute);
        let mut declarations =
            self.plan.hierarchy.redeclarations(original).iter().chain([&original]);
        declarations
            .all(|&id| tables[id].is_explicit() && is_free_to_load(tables, tables[id].domain))
    }
}

/// Loading a value takes steps if it unpacks a binary or computes a bound.
fn is_free_to_load(tables: &Tables, domain: DomainId) -> bool {
    let (mut domains, mut types, mut seen) = (vec![domain], Vec::new(), TypeSet::default());
    while let Some(domain) = domains.pop() {
        match tables[domain] {
            Domain::Binary(_) | Domain::Any => return false,
            Domain::Aggregate(aggregate) => {
                if [aggregate.lower, aggregate.upper]
                    .iter()
                    .any(|it| matches!(it, Bound::Computed(_)))
                {
                    return false;
                }
                domains.push(aggregate.element);
            }
            Domain::Named(named) => types.push(named),
            _ => {}
        }
        while let Some(named) = types.pop() {
            match &tables[named].kind {
                TypeKind::Defined(underlying) if seen.insert(named) => domains.push(*underlying),
                TypeKind::Select(members) if seen.insert(named) => types.extend(members.iter()),
                _ => {}
            }
        }
    }
    true
}
