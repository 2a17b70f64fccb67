//! Pairs attributes, through renames and moves.
//!
//! This is done for each entity with all that it inherits. If `name` moves from `wall` up to its
//! supertype `product`, a wall still has its `name`, while a door gains one.

use std::collections::{BTreeMap, BTreeSet};

use foldhash::{HashMap, HashSet};
use step_schema::{AggregateKind, AttributeId, AttributeKind, Domain, Hierarchy, TypeId};

use super::{Matching, Pairing};
use crate::compare::domains::is_distinct;
use crate::side::{Side, Unit};

/// How the attributes of the two schemas correspond. All ids are of original attributes, except
/// those in [`Declarations`].
#[derive(Default)]
pub(crate) struct Attributes {
    /// Each `(old, new)` pair that is the same attribute in at least one entity.
    pub links: BTreeSet<(AttributeId, AttributeId)>,
    /// The links whose two attributes are declared by different entities. Each lists the old
    /// entities in which the one becomes the other.
    pub moves: BTreeMap<(AttributeId, AttributeId), Vec<TypeId>>,
    /// The old attributes that are still declared by the same entity.
    pub old_kept: HashSet<AttributeId>,
    /// The new attributes that were already declared by the same entity.
    pub new_kept: HashSet<AttributeId>,
    /// The new names of each old attribute. Subtypes can rename it differently, so there may be
    /// several.
    pub renames: HashMap<AttributeId, Vec<Rename>>,
    /// The old attributes that were renamed to each new one.
    pub renamed_from: HashMap<AttributeId, Vec<AttributeId>>,
    /// How the record of each old entity changes.
    pub slot_changes: BTreeMap<TypeId, SlotChanges>,
    /// For each pair of declarations, the old entities to which it applies.
    pub declarations: BTreeMap<Declarations, Vec<TypeId>>,
}

/// A new name for an attribute. `from` and `to` are in lower case, and `original` is of the new
/// schema.
pub(crate) struct Rename {
    pub from: String,
    pub to: String,
    pub original: AttributeId,
}

/// The declaration of an attribute that applies to some entity, in each schema. It is a
/// redeclaration where a subtype has narrowed or renamed the attribute.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Declarations {
    pub old: AttributeId,
    pub new: AttributeId,
}

/// How the slots of one entity's record change.
pub(crate) struct SlotChanges {
    pub new_entity: TypeId,
    /// The old attributes that no longer have a slot.
    pub lost: Vec<AttributeId>,
    /// The new attributes that had no slot.
    pub gained: Vec<AttributeId>,
    /// The old attributes whose position has changed, counting only the slots that both records
    /// have.
    pub reordered: Vec<AttributeId>,
}

fn name(side: &Side<'_>, id: AttributeId) -> String {
    side.tables[id].name.to_ascii_lowercase()
}

impl Pairing<'_> {
    pub(super) fn pair_attributes(&mut self) {
        let (old, new) = (self.old, self.new);
        let entities: Vec<_> =
            self.types.pairs().filter(|&(was, _)| old.tables[was].is_entity()).collect();
        let mut kept = HashMap::default();
        for &(was, is) in &entities {
            let mut own = Matching::new(old.own_attributes(was), new.own_attributes(is));
            kept.extend(own.take(|id| name(old, id), |id| name(new, id), |_, _| true));
        }
        // A name that is still there under another owner was moved, so moves come before renames.
        for &(was, is) in &entities {
            let pairs = self.attribute_pairs(was, is, &kept);
            self.attributes.links.extend(pairs);
        }
        let (old_linked, new_linked): (HashSet<_>, HashSet<_>) =
            self.attributes.links.iter().copied().unzip();
        for is_explicit in [true, false] {
            for &(was, is) in &entities {
                let left = |side: &Side<'_>, linked: &HashSet<AttributeId>, id: &AttributeId| {
                    !linked.contains(id) && side.tables[*id].is_explicit() == is_explicit
                };
                let rest = Matching::new(
                    old.own_attributes(was).filter(|id| left(old, &old_linked, id)),
                    new.own_attributes(is).filter(|id| left(new, &new_linked, id)),
                );
                for (from, to) in self.renamed(rest, is_explicit) {
                    kept.insert(from, to);
                    self.attributes.links.insert((from, to));
                    self.add_rename(Declarations { old: from, new: to });
                }
            }
        }
        entities.iter().for_each(|&(was, is)| self.add_slot_changes(was, is, &kept));
        (self.attributes.old_kept, self.attributes.new_kept) = kept.into_iter().unzip();
    }

    /// Pairs all the attributes of one entity, inherited ones too: first those in `kept`, which
    /// have the same owner on both sides, then the rest by name.
    fn attribute_pairs(
        &self,
        was: TypeId,
        is: TypeId,
        kept: &HashMap<AttributeId, AttributeId>,
    ) -> Vec<(AttributeId, AttributeId)> {
        let (old, new) = (self.old, self.new);
        let mut matching = Matching::new(old.attributes(was), new.attributes(is));
        let mut pairs = matching.take(|id| kept.get(&id).copied(), Some, |_, _| true);
        pairs.extend(matching.take(|id| name(old, id), |id| name(new, id), |_, _| true));
        pairs
    }

    /// The declarations of `from` and of `to` that apply to an entity. Where it inherits two
    /// redeclarations, the first in the text applies, and their order is no change.
    fn applying(&self, [was, is]: [TypeId; 2], from: AttributeId, to: AttributeId) -> Declarations {
        let (old, new) = (self.old, self.new);
        let pair = Declarations { old: old.effective(was, from), new: new.effective(is, to) };
        let by_owner = |side: &Side<'_>, entity, original, owner: Option<TypeId>| {
            let mut all = side.hierarchy.redeclarations(original).iter().copied();
            all.find(|&id| {
                Some(side.tables[id].owner) == owner
                    && side.hierarchy.is_a(entity, side.tables[id].owner)
            })
        };
        let counterpart = by_owner(new, is, to, self.types.to_new(old.tables[pair.old].owner));
        let rival = by_owner(old, was, from, self.types.to_old(new.tables[pair.new].owner));
        let is_peer = |&id: &AttributeId| {
            let [own, chosen] = [id, pair.new].map(|id| &new.tables[id]);
            own.is_explicit() == chosen.is_explicit()
                && !new.hierarchy.is_a(chosen.owner, own.owner)
        };
        Declarations { new: rival.and(counterpart).filter(is_peer).unwrap_or(pair.new), ..pair }
    }

    /// Finds renames among the unpaired attributes of one entity. An explicit attribute is renamed
    /// if one of the same type has its slot. A derived or inverse one is renamed if one of the same
    /// type has the same definition.
    fn renamed(
        &self,
        mut rest: Matching<AttributeId>,
        is_explicit: bool,
    ) -> Vec<(AttributeId, AttributeId)> {
        let (old, new) = (self.old, self.new);
        let same_type = |from: AttributeId, to: AttributeId| {
            self.same_domain(old.tables[from].domain, new.tables[to].domain)
        };
        if !is_explicit {
            let same_value = |from: AttributeId, to: AttributeId| match old.tables[from].kind {
                AttributeKind::Derived(_) => self.same_code(Unit::Formula(from), Unit::Formula(to)),
                _ => self.same_inverse(from, to),
            };
            return rest.take(
                |_| (),
                |_| (),
                |from, to| same_type(from, to) && same_value(from, to),
            );
        }
        let slot = |side: &Side<'_>, id: AttributeId| {
            side.hierarchy.slots(side.tables, side.tables[id].owner).position(|it| it == id)
        };
        let own_slot = |side: &Side<'_>, id: AttributeId| {
            side.hierarchy.own_slots(side.tables, side.tables[id].owner).position(|it| it == id)
        };
        // Inherited slots may have shifted, so the position among the entity's own attributes is
        // tried too. That is evidence only if its supertypes are the same.
        let is_alike = |from: AttributeId, to: AttributeId| {
            let before = old.tables[old.tables[from].owner].supertypes().iter();
            let after = new.tables[new.tables[to].owner].supertypes().iter();
            same_type(from, to)
                && before.map(|&id| self.types.to_new(id)).eq(after.copied().map(Some))
        };
        let mut pairs = rest.take(|id| slot(old, id), |id| slot(new, id), same_type);
        pairs.extend(rest.take(|id| own_slot(old, id), |id| own_slot(new, id), is_alike));
        pairs
    }

    /// Whether both are inverse attributes over the same attribute of the same entity.
    pub fn same_inverse(&self, old: AttributeId, new: AttributeId) -> bool {
        use AttributeKind::Inverse;
        matches!(
            (self.old.tables[old].kind, self.new.tables[new].kind),
            (Inverse { entity: was, through: from }, Inverse { entity: is, through: to })
                if self.types.to_new(was) == Some(is) && self.same_attribute(from, to)
        )
    }

    /// Whether two inverses can have different sizes on the same data. A `BAG` holds an instance
    /// once for each of its references, and a `SET` only once. That matters if just one of the two
    /// is a `BAG`, and an instance can refer to the same target twice.
    pub fn inverse_counts_differ(&self, old: AttributeId, new: AttributeId) -> bool {
        let is_bag = |side: &Side<'_>, id: AttributeId| {
            let domain = side.tables[side.tables[id].domain];
            matches!(domain, Domain::Aggregate(it) if it.kind == AggregateKind::Bag)
        };
        let tables = self.old.tables;
        let AttributeKind::Inverse { through, .. } = tables[old].kind else { return false };
        let is_single = |domain| match Hierarchy::underlying(tables, domain) {
            Domain::Named(id) => Hierarchy::leaves(tables, id).into_iter().all(|leaf| {
                !matches!(Hierarchy::underlying(tables, Domain::Named(leaf)), Domain::Aggregate(_))
            }),
            domain => !matches!(domain, Domain::Aggregate(_) | Domain::Any),
        };
        let refers_once = match Hierarchy::underlying(tables, tables[tables[through].domain]) {
            Domain::Aggregate(all) => is_distinct(all) && is_single(tables[all.element]),
            domain => is_single(domain),
        };
        is_bag(self.old, old) != is_bag(self.new, new) && !refers_once
    }

    fn add_rename(&mut self, Declarations { old, new }: Declarations) {
        let (from, to) = (name(self.old, old), name(self.new, new));
        if from != to {
            let (was, original) = (self.old.tables.original(old), self.new.tables.original(new));
            self.attributes.renames.entry(was).or_default().push(Rename { from, to, original });
            self.attributes.renamed_from.entry(original).or_default().push(was);
        }
    }

    /// Records the moves, the declarations and the [`SlotChanges`] of one entity.
    fn add_slot_changes(
        &mut self,
        was: TypeId,
        is: TypeId,
        kept: &HashMap<AttributeId, AttributeId>,
    ) {
        let (old, new) = (self.old, self.new);
        let mut slots: HashMap<AttributeId, AttributeId> = HashMap::default();
        for (from, to) in self.attribute_pairs(was, is, kept) {
            if kept.get(&from) != Some(&to) {
                self.attributes.moves.entry((from, to)).or_default().push(was);
            }
            let pair = self.applying([was, is], from, to);
            if !self.attributes.declarations.contains_key(&pair) {
                self.add_rename(pair);
            }
            self.attributes.declarations.entry(pair).or_default().push(was);
            if old.tables[from].is_slot() && new.tables[to].is_slot() {
                slots.insert(from, to);
            }
        }
        let targets: HashSet<_> = slots.values().copied().collect();
        let (before, lost): (Vec<_>, _) =
            old.hierarchy.slots(old.tables, was).partition(|id| slots.contains_key(id));
        let (after, gained): (Vec<_>, _) =
            new.hierarchy.slots(new.tables, is).partition(|id| targets.contains(id));
        let ranks = before.into_iter().zip(after);
        let reordered = ranks.filter(|(from, to)| slots[from] != *to).map(|(id, _)| id).collect();
        self.attributes
            .slot_changes
            .insert(was, SlotChanges { new_entity: is, lost, gained, reordered });
    }
}
