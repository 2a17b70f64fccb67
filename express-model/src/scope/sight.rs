//! Which schemas each schema interfaces, directly or through others.
//!
//! A whole repository is checked as one model, and what one module declares must not change the
//! meaning of another that knows nothing of it.

use fixedbitset::FixedBitSet;

use super::{ScopeId, Scopes};
use crate::graph::Components;

impl Scopes<'_> {
    /// Whether the schema of `viewer` is that of `other`, or interfaces it however indirectly.
    pub fn sees(&self, viewer: ScopeId, other: ScopeId) -> bool {
        let (viewer, other) = (self[viewer].schema, self[other].schema);
        viewer == other || self.sight()[viewer.0].contains(other.0)
    }

    /// Whether any other loaded schema interfaces that of `scope`.
    pub fn is_interfaced(&self, scope: ScopeId) -> bool {
        let own = self[scope].schema.0;
        self.sight().iter().enumerate().any(|(viewer, seen)| viewer != own && seen.contains(own))
    }

    /// Whether a schema that `scope` sees has a syntax error or interfaces a missing schema, so that
    /// any unknown name might in fact be declared.
    pub fn has_gaps(&self, scope: ScopeId) -> bool {
        self.with_gaps.iter().any(|&schema| self.sees(scope, schema) || self.sees(schema, scope))
    }

    fn sight(&self) -> &[FixedBitSet] {
        self.sight.get_or_init(|| {
            let interfaced = |unit: &super::Unit<'_>| {
                let names = unit.ast.interfaces.iter().map(|interface| interface.schema.as_str());
                let foreign = names.filter_map(|name| self.schema(name)).map(|schema| schema.0);
                // Rules see what the first root sees.
                foreign.chain((unit.role == super::Role::Rules).then_some(0)).collect()
            };
            let edges: Vec<Vec<_>> = self.units.iter().map(interfaced).collect();
            let mut sight = vec![FixedBitSet::new(); edges.len()];
            for (members, _) in Components::of(&edges).iter() {
                let mut seen = FixedBitSet::with_capacity(edges.len());
                for &member in members {
                    seen.insert(member);
                    edges[member].iter().for_each(|&foreign| seen.union_with(&sight[foreign]));
                }
                members.iter().for_each(|&member| sight[member] = seen.clone());
            }
            sight
        })
    }
}
