//! Tests a set of entities against a supertype expression (ISO 10303-11, 9.2.5 and annex B).
//!
//! The legal sets are never listed, as there are exponentially many.

use crate::{Combination, CombinationId, Tables, TypeId, TypeSet};

/// How an instance stands to one node of a supertype expression.
#[derive(Debug, Clone)]
#[doc(hidden)]
pub struct Presence {
    /// The distinct subtypes beneath the node that the instance has.
    pub present: Vec<TypeId>,
    /// Why the node does not allow them.
    pub conflict: Option<Conflict>,
}

/// Why a supertype expression does not allow some subtypes together.
#[derive(Debug, Clone)]
#[doc(hidden)]
pub enum Conflict {
    /// These are in different operands of a `ONEOF`.
    Exclusive(Vec<TypeId>),
    /// An `AND` asks for a further subtype.
    Incomplete,
}

impl Presence {
    /// How an instance of exactly the entities `members` stands to `node`.
    pub fn of(tables: &Tables, node: CombinationId, members: &TypeSet) -> Self {
        let operands = match &tables[node] {
            Combination::Entity(entity) => {
                let present = if members.contains(*entity) { vec![*entity] } else { Vec::new() };
                return Self { present, conflict: None };
            }
            Combination::OneOf(all) | Combination::And(all) | Combination::AndOr(all) => all,
        };
        let each = operands.iter().map(|&operand| Self::of(tables, operand, members));
        let mut taken: Vec<_> = each.filter(|operand| !operand.present.is_empty()).collect();
        let mut present: Vec<_> =
            taken.iter().flat_map(|operand| &operand.present).copied().collect();
        present.sort_unstable();
        present.dedup();

        let conflict = match &tables[node] {
            _ if taken.is_empty() => None,
            // A subtype may stand in several operands, so any one that accounts for all will do.
            Combination::OneOf(_) => {
                taken.retain(|operand| operand.present.len() == present.len());
                match taken.into_iter().min_by_key(|operand| operand.conflict.is_some()) {
                    Some(best) => best.conflict,
                    None => Some(Conflict::Exclusive(present.clone())),
                }
            }
            Combination::And(_) if taken.len() < operands.len() => Some(Conflict::Incomplete),
            _ => taken.into_iter().find_map(|operand| operand.conflict),
        };
        Self { present, conflict }
    }
}
