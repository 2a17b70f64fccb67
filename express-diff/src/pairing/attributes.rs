//! Follows each attribute through renames and moves, as each entity sees it.

use std::collections::{BTreeMap, BTreeSet};

use foldhash::{HashMap, HashSet};
use step_schema::{AggregateKind, AttributeId, AttributeKind, Domain, Hierarchy, TypeId};

use super::{Matching, Pairing};
use crate::compare::domains::is_distinct;
use crate::side::{Side, Unit};

/// Ids are of original attributes, but for those in [`Declarations`].
#[derive(Default)]
pub(crate) struct Attributes {
    /// Old and new, wherever they are the same.
    pub links: BTreeSet<(AttributeId, AttributeId)>,
    /// The links between attributes of different entities, with the old entities that have both.
    pub moves: BTreeMap<(AttributeId, AttributeId), Vec<TypeId>>,
    /// The attributes that their own entity still has, on each side.
    pub old_kept: HashSet<AttributeId>,
    pub new_kept: HashSet<AttributeId>,
    /// By the old attribute.
    pub renames: HashMap<AttributeId, Vec<Rename>>,
    /// The old attributes that were renamed to each new one.
    pub renamed_from: HashMap<AttributeId, Vec<AttributeId>>,
    /// By the old entity.
    pub views: BTreeMap<TypeId, View>,
    /// The old entities in which each pair of declarations holds.
    pub declarations: BTreeMap<Declarations, Vec<TypeId>>,
}

/// Names in lower case, and the attribute in the new schema.
pub(crate) struct Rename {
    pub from: String,
    pub to: String,
    pub original: AttributeId,
}

/// The declarations or redeclarations that decide an attribute in some entity.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Declarations {
    pub old: AttributeId,
    pub new: AttributeId,
}

/// How the slots of one entity's record change.
pub(crate) struct View {
    pub new_entity: TypeId,
    /// Old attributes.
    pub lost: Vec<AttributeId>,
    /// New attributes.
    pub gained: Vec<AttributeId>,
    /// The old attributes whose rank among those that stay is another.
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
            let pairs = self.pairs_in(was, is, &kept);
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
        entities.iter().for_each(|&(was, is)| self.add_view(was, is, &kept));
        (self.attributes.old_kept, self.attributes.new_kept) = kept.into_iter().unzip();
    }

    /// The attributes that one entity has on both sides, from one owner or under one name.
    fn pairs_in(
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

    /// An explicit attribute was renamed if one of its type took its slot; any other, if one of its
    /// type has its value.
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
        // Its place among the entity's own attributes says nothing once the supertypes are others.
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

    /// Whether both are inverses that gather the same instances.
    pub fn same_inverse(&self, old: AttributeId, new: AttributeId) -> bool {
        use AttributeKind::Inverse;
        matches!(
            (self.old.tables[old].kind, self.new.tables[new].kind),
            (Inverse { entity: was, through: from }, Inverse { entity: is, through: to })
                if self.types.to_new(was) == Some(is) && self.same_attribute(from, to)
        )
    }

    /// Whether only one of two inverses is a `BAG`, which holds a user once for each reference,
    /// and a user may have several.
    pub fn counts_differently(&self, old: AttributeId, new: AttributeId) -> bool {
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

    fn add_view(&mut self, was: TypeId, is: TypeId, kept: &HashMap<AttributeId, AttributeId>) {
        let (old, new) = (self.old, self.new);
        let mut slots: HashMap<AttributeId, AttributeId> = HashMap::default();
        for (from, to) in self.pairs_in(was, is, kept) {
            if kept.get(&from) != Some(&to) {
                self.attributes.moves.entry((from, to)).or_default().push(was);
            }
            let pair = Declarations { old: old.effective(was, from), new: new.effective(is, to) };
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
        self.attributes.views.insert(was, View { new_entity: is, lost, gained, reordered });
    }
}
