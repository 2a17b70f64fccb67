//! Finds the entities and types that were renamed.
//!
//! A removed declaration and an added one count as a rename if they have the same structure, and
//! one of these holds:
//!
//! - The rest of the schema uses the new one where it used the old one.
//! - No other removed or added declaration has that structure, and it is distinctive.

use std::collections::BTreeSet;

use step_schema::{AggregateKind, AttributeKind, Domain, DomainId, Tables, TypeId, TypeKind};

use super::TypeMap;
use crate::groups::grouped;
use crate::side::Side;

/// One token of a declaration's structure. Its own name is not among them.
#[derive(PartialEq, Eq, Hash, PartialOrd, Ord)]
enum Piece {
    Mark(&'static str),
    /// An attribute or an enumeration item, in lower case.
    Name(String),
    /// A type that it refers to, by its id in the old schema. `None` for any unpaired type.
    Type(Option<TypeId>),
}

/// Gives the old schema's id for a type that both schemas have.
type Shared<'a> = &'a dyn Fn(TypeId) -> Option<TypeId>;

impl TypeMap {
    /// Pairs renamed declarations, in rounds: once a type is paired, the entities that use it have
    /// the same structure, and can be paired too.
    pub(super) fn pair_renamed(&mut self, old: &Side<'_>, new: &Side<'_>) {
        loop {
            let found = self.find_renames(old, new);
            if found.is_empty() {
                return;
            }
            for (was, is) in found {
                (self.to_new[was.index()], self.to_old[is.index()]) = (Some(is), Some(was));
                self.renamed.push((was, is));
            }
        }
    }

    fn find_renames(&self, old: &Side<'_>, new: &Side<'_>) -> Vec<(TypeId, TypeId)> {
        let (in_old, in_new) = (|id| self.to_new(id).and(Some(id)), |id| self.to_old(id));
        let unpaired = |side: &Side<'_>, shared: Shared<'_>| {
            let ids = side.tables.type_ids().filter(|&id| shared(id).is_none());
            grouped(ids.map(|id| (structure(side, id, shared), id)))
        };
        let (removed, added) = (unpaired(old, &in_old), unpaired(new, &in_new));
        if !removed.keys().any(|structure| added.contains_key(structure)) {
            return Vec::new();
        }
        let substituted = self.substitutions(old, new);
        let mut found = Vec::new();
        for (structure, before) in &removed {
            let Some(after) = added.get(structure) else { continue };
            let all = before.iter().flat_map(|&was| after.iter().map(move |&is| (was, is)));
            let mut likely: Vec<_> = all.filter(|pair| substituted.contains(pair)).collect();
            if let (&[was], &[is], true) = (&before[..], &after[..], is_distinctive(structure)) {
                likely = vec![(was, is)];
            }
            let is_sole = |&&(was, is): &&(TypeId, TypeId)| {
                likely.iter().filter(|other| other.0 == was || other.1 == is).count() == 1
            };
            let keeps_instances =
                |&&(was, is): &&(TypeId, TypeId)| !old.is_concrete(was) || new.is_concrete(is);
            found.extend(likely.iter().filter(is_sole).filter(keeps_instances));
        }
        found.sort_unstable();
        found
    }

    /// The `(old, new)` pairs of types where a declaration that both schemas have used the first,
    /// and now uses the second in its place.
    fn substitutions(&self, old: &Side<'_>, new: &Side<'_>) -> BTreeSet<(TypeId, TypeId)> {
        let (before, after) = (old.tables, new.tables);
        let mut pairs = BTreeSet::new();
        let named = |was, is| before.named_in(was).zip(after.named_in(is));
        let only_replacement = |was: &[TypeId], is: &[TypeId]| {
            let lost: Vec<_> = was.iter().filter(|&&id| self.to_new(id).is_none()).collect();
            let gained: Vec<_> = is.iter().filter(|&&id| self.to_old(id).is_none()).collect();
            (lost.len() == 1 && gained.len() == 1).then(|| (*lost[0], *gained[0]))
        };
        for (was, is) in self.pairs() {
            match (&before[was].kind, &after[is].kind) {
                (TypeKind::Defined(was), TypeKind::Defined(is)) => pairs.extend(named(*was, *is)),
                (TypeKind::Select(was), TypeKind::Select(is)) => {
                    pairs.extend(only_replacement(was, is))
                }
                _ => {}
            }
            for from in old.own_attributes(was) {
                let name = &before[from].name;
                let namesake =
                    new.own_attributes(is).find(|&to| after[to].name.eq_ignore_ascii_case(name));
                pairs.extend(namesake.and_then(|to| named(before[from].domain, after[to].domain)));
            }
        }
        // A supertype was replaced if most of its subtypes now have one other supertype.
        for was in before.type_ids().filter(|&id| self.to_new(id).is_none()) {
            let subtypes = old.hierarchy.subtypes(was).iter();
            let kept: Vec<_> = subtypes.filter_map(|&id| self.to_new(id)).collect();
            let heirs = kept.iter().flat_map(|&id| after[id].supertypes()).map(|&id| (id, ()));
            let heirs = grouped(heirs).into_iter().filter(|(_, all)| 2 * all.len() > kept.len());
            pairs.extend(heirs.map(|(is, _)| (was, is)));
        }
        pairs
    }
}

/// Whether the structure has attributes, items or members. Two types that are both just `REAL` are
/// likely to be alike by chance.
fn is_distinctive(structure: &[Piece]) -> bool {
    let is_select = structure.first() == Some(&Piece::Mark("select"));
    structure.iter().any(|piece| match piece {
        Piece::Name(_) => true,
        Piece::Type(shared) => is_select && shared.is_some(),
        Piece::Mark(_) => false,
    })
}

/// How a declaration is built: supertypes and explicit attributes, items, members or base type.
fn structure(side: &Side<'_>, id: TypeId, shared: Shared<'_>) -> Vec<Piece> {
    let tables = side.tables;
    let sorted = |mark, mut pieces: Vec<Piece>| {
        pieces.sort();
        pieces.insert(0, Piece::Mark(mark));
        pieces
    };
    let types = |ids: &[TypeId]| ids.iter().map(|&id| Piece::Type(shared(id))).collect();
    match &tables[id].kind {
        TypeKind::Enumeration(items) => {
            let names = items.iter().map(|&item| Piece::Name(tables[item].to_ascii_lowercase()));
            sorted("enumeration", names.collect())
        }
        TypeKind::Select(members) => sorted("select", types(members)),
        TypeKind::Defined(underlying) => {
            let mut pieces = vec![Piece::Mark("defined")];
            push_domain(tables, *underlying, shared, &mut pieces);
            pieces
        }
        TypeKind::Entity { supertypes, .. } => {
            let mut pieces = sorted("entity", types(supertypes));
            for attribute in side.hierarchy.own_slots(tables, id).map(|id| &tables[id]) {
                pieces.push(Piece::Name(attribute.name.to_ascii_lowercase()));
                pieces.extend(
                    (attribute.kind == AttributeKind::Optional).then_some(Piece::Mark("optional")),
                );
                push_domain(tables, attribute.domain, shared, &mut pieces);
            }
            pieces
        }
    }
}

/// Bounds and widths are left out: a change to them is reported beside the rename.
fn push_domain(tables: &Tables, mut id: DomainId, shared: Shared<'_>, pieces: &mut Vec<Piece>) {
    while let Domain::Aggregate(aggregate) = tables[id] {
        let is_ordered = matches!(aggregate.kind, AggregateKind::List | AggregateKind::Array);
        pieces.push(Piece::Mark(if is_ordered { "ordered" } else { "unordered" }));
        id = aggregate.element;
    }
    pieces.push(match tables[id] {
        Domain::Named(named) => Piece::Type(shared(named)),
        Domain::Integer => Piece::Mark("integer"),
        Domain::Real => Piece::Mark("real"),
        Domain::Number => Piece::Mark("number"),
        Domain::Boolean => Piece::Mark("boolean"),
        Domain::Logical => Piece::Mark("logical"),
        Domain::String(_) => Piece::Mark("string"),
        Domain::Binary(_) => Piece::Mark("binary"),
        Domain::Aggregate(_) | Domain::AnyEntity | Domain::Any => Piece::Mark("generic"),
    });
}
