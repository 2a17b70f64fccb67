//! Whether every value of an old type is still a value of a new one, and means the same.

use foldhash::{HashMap, HashSet};
use step_schema::{
    AggregateDomain, AggregateKind, Bound, Domain, DomainId, Hierarchy, Tables, TypeId, TypeKind,
    TypeSet, Width,
};

use super::order::is_compared_by_order;
use crate::pairing::Pairing;
use crate::side::{Side, Unit};

/// How the values of an old type fare under a new one, from best to worst.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Fit {
    /// All are valid, and mean the same.
    All,
    /// Some may be invalid. Looking at a value tells whether it is.
    Some,
    /// Any may be invalid, or mean something else.
    Unknown,
}

impl Fit {
    fn all_if(holds: bool) -> Self {
        if holds { Self::All } else { Self::Some }
    }
}

/// Two computed bounds count as the same here. Their expressions are compared as [`Unit::Bounds`].
fn same_bound(old: Bound, new: Bound) -> bool {
    old == new || matches!((old, new), (Bound::Computed(_), Bound::Computed(_)))
}

/// Whether the second range, `[least, most]`, includes the first.
pub(crate) fn covers([old_least, old_most]: [Bound; 2], [least, most]: [Bound; 2]) -> bool {
    let lower = match (old_least, least) {
        (_, Bound::Fixed(..=0)) => true,
        (Bound::Fixed(was), Bound::Fixed(is)) => is <= was,
        (was, is) => same_bound(was, is),
    };
    let upper = match (old_most, most) {
        (_, Bound::Unbounded) => true,
        (Bound::Fixed(was), Bound::Fixed(is)) => is >= was,
        (was, is) => same_bound(was, is),
    };
    lower && upper
}

/// The least and the greatest length that a string or a binary may have.
pub(crate) fn lengths(width: Width) -> [Bound; 2] {
    match width {
        Width::Unlimited => [Bound::Fixed(0), Bound::Unbounded],
        Width::AtMost(most) => [Bound::Fixed(0), most],
        Width::Exactly(exact) => [exact, exact],
    }
}

/// The least and the greatest number of members. The bounds of an `ARRAY` are indexes, not sizes.
pub(crate) fn sizes(aggregate: AggregateDomain) -> [Bound; 2] {
    match (aggregate.kind, aggregate.lower, aggregate.upper) {
        (AggregateKind::Array, Bound::Fixed(first), Bound::Fixed(last)) => {
            [Bound::Fixed(last.saturating_sub(first).saturating_add(1)); 2]
        }
        (_, lower, upper) => [lower, upper],
    }
}

pub(crate) fn is_distinct(aggregate: AggregateDomain) -> bool {
    aggregate.unique || aggregate.kind == AggregateKind::Set
}

/// Compares the order, size and uniqueness of two aggregates, but not their element types. Losing
/// the order or shifting the indexes changes what a value means.
fn aggregate_fit(was: AggregateDomain, is: AggregateDomain) -> Fit {
    use AggregateKind::*;
    let first_index = |it: AggregateDomain| match it.kind {
        Array => Some(it.lower),
        List => Some(Bound::Fixed(1)),
        Bag | Set => None,
    };
    match (first_index(was), first_index(is)) {
        (Some(_), None) => Fit::Unknown,
        (Some(old), Some(new)) if !same_bound(old, new) => Fit::Unknown,
        _ => Fit::all_if(
            covers(sizes(was), sizes(is))
                && (is_distinct(was) || !is_distinct(is))
                && (is.optional || !was.optional),
        ),
    }
}

/// The nested selects through which `select` admits a value of the type `value`. Their `WHERE`
/// rules apply to that value. The search stops where several members admit it, as it then need not
/// satisfy any particular one.
fn inner_selects(side: &Side<'_>, mut select: TypeId, value: TypeId) -> Vec<TypeId> {
    let mut all = Vec::new();
    while let TypeKind::Select(members) = &side.tables[select].kind {
        let mut admitting = members.iter().filter(|&&member| side.hierarchy.is_a(value, member));
        let (Some(&only), None) = (admitting.next(), admitting.next()) else { break };
        if !Hierarchy::is_select_like(side.tables, only) || all.contains(&only) {
            break;
        }
        all.extend(Hierarchy::chain(side.tables, Domain::Named(only)));
        select = Hierarchy::base(side.tables, only);
    }
    all
}

impl Pairing<'_> {
    /// Whether two types are written the same way. For a named type only the name is compared,
    /// since changes to it are reported on its declaration.
    pub fn same_domain(&self, mut old: DomainId, mut new: DomainId) -> bool {
        let same_bounds = |a: [Bound; 2], b: [Bound; 2]| (0..2).all(|at| same_bound(a[at], b[at]));
        loop {
            match (self.old.tables[old], self.new.tables[new]) {
                (Domain::Aggregate(was), Domain::Aggregate(is)) => {
                    if (was.kind, was.unique, was.optional) != (is.kind, is.unique, is.optional)
                        || !same_bounds([was.lower, was.upper], [is.lower, is.upper])
                    {
                        return false;
                    }
                    (old, new) = (was.element, is.element);
                }
                (Domain::Named(was), Domain::Named(is)) => {
                    return self.types.to_new(was) == Some(is);
                }
                (Domain::String(was), Domain::String(is))
                | (Domain::Binary(was), Domain::Binary(is)) => {
                    return same_bounds(lengths(was), lengths(is));
                }
                (was, is) => return was == is,
            }
        }
    }

    /// How the values of the type `old` fare under the type `new`.
    pub(crate) fn fit(&self, mut old: Domain, mut new: Domain) -> Fit {
        let (mut fit, mut seen) = (Fit::All, HashSet::default());
        while seen.insert((old, new)) {
            let old_chain: Vec<_> = Hierarchy::chain(self.old.tables, old).collect();
            let new_chain: Vec<_> = Hierarchy::chain(self.new.tables, new).collect();
            let carried: Vec<_> =
                old_chain.iter().filter_map(|&id| self.types.to_new(id)).collect();
            let shared = new_chain.iter().position(|id| carried.contains(id));
            let added = &new_chain[..shared.unwrap_or(new_chain.len())];
            if self.adds_rules(&old_chain, added) || self.is_other_measure(&old_chain, added) {
                return Fit::Unknown;
            }
            if shared.is_some() {
                break;
            }
            let was = Hierarchy::underlying(self.old.tables, old);
            let is = Hierarchy::underlying(self.new.tables, new);
            let (Domain::Aggregate(was), Domain::Aggregate(is)) = (was, is) else {
                return fit.max(self.plain_fit(was, is));
            };
            fit = fit.max(aggregate_fit(was, is));
            (old, new) = (self.old.tables[was.element], self.new.tables[is.element]);
        }
        fit
    }

    /// Whether the new defined types `added` have a rule or a computed bound that the old types in
    /// `old_chain` did not have.
    fn adds_rules(&self, old_chain: &[TypeId], added: &[TypeId]) -> bool {
        let had = |rule| {
            let mut old_rules = old_chain.iter().flat_map(|&id| self.old.rules_of(id));
            old_rules.any(|&old| self.same_code(Unit::Rule(old), Unit::Rule(rule)))
        };
        added.iter().filter(|&&id| !self.new.tables[id].is_entity()).any(|&id| {
            self.new.code.contains_key(&Unit::TypeBounds(id))
                || !self.new.rules_of(id).iter().all(|&rule| had(rule))
        })
    }

    /// Whether the value moves to an unrelated defined type, as from a length to a mass. It is
    /// still valid, but means something else. Both types must be in both schemas, or one could be
    /// the other renamed.
    fn is_other_measure(&self, old_chain: &[TypeId], added: &[TypeId]) -> bool {
        let (Some(&was), Some(&is)) = (old_chain.last(), added.last()) else { return false };
        let is_defined =
            |tables: &Tables, id: TypeId| matches!(tables[id].kind, TypeKind::Defined(_));
        is_defined(self.old.tables, was)
            && is_defined(self.new.tables, is)
            && self.types.to_old(is).is_some()
            && self.types.to_new(was).is_some_and(|kept| !self.new.hierarchy.is_a(kept, is))
            && !old_chain.iter().any(|&id| self.types.to_new(id) == Some(is))
    }

    /// As [`Self::fit`], once defined types and matching aggregates have been stripped away.
    pub(crate) fn plain_fit(&self, was: Domain, is: Domain) -> Fit {
        use Domain::*;
        let (old, new) = (self.old.tables, self.new.tables);
        Fit::all_if(match (was, is) {
            (Named(was), Named(is))
                if self.reorders(was, is) || self.adds_select_rules(was, is) =>
            {
                return Fit::Unknown;
            }
            (_, Any) | (Integer, Real | Number) | (Real, Number) | (Boolean, Logical) => true,
            (String(was), String(is)) | (Binary(was), Binary(is)) => {
                covers(lengths(was), lengths(is))
            }
            (Named(was), AnyEntity) => {
                Hierarchy::leaves(old, was).iter().all(|&id| old[id].is_entity())
            }
            (Named(was), Named(is)) => match (&old[was].kind, &new[is].kind) {
                (TypeKind::Enumeration(before), TypeKind::Enumeration(after)) => {
                    let after: HashSet<_> = after.iter().map(|&item| &new[item]).collect();
                    before.iter().all(|&item| after.contains(&old[item]))
                }
                (TypeKind::Enumeration(_), _) | (_, TypeKind::Enumeration(_)) => false,
                _ => Hierarchy::leaves(old, was).into_iter().all(|leaf| self.admits(is, leaf)),
            },
            (was, is) => was == is,
        })
    }

    /// Whether both are enumerations, and code can tell that their items are in another order.
    fn reorders(&self, was: TypeId, is: TypeId) -> bool {
        self.is_reordered(was, is) && is_compared_by_order(self.new, is)
    }

    pub(crate) fn is_reordered(&self, was: TypeId, is: TypeId) -> bool {
        let (old, new) = (self.old.tables, self.new.tables);
        let (TypeKind::Enumeration(before), TypeKind::Enumeration(after)) =
            (&old[was].kind, &new[is].kind)
        else {
            return false;
        };
        let ranks: HashMap<_, _> = after.iter().map(|&item| &new[item]).zip(0_usize..).collect();
        !before.iter().filter_map(|&item| ranks.get(&old[item])).is_sorted()
    }

    /// Whether a select nested in `is` applies new rules to some value of `was`.
    fn adds_select_rules(&self, was: TypeId, is: TypeId) -> bool {
        let leaves = Hierarchy::leaves(self.old.tables, was).into_iter();
        let values: TypeSet = leaves.flat_map(|leaf| self.old.family(leaf)).collect();
        values.iter().filter(|&id| self.old.is_concrete(id)).any(|value| {
            let Some(kept) = self.types.to_new(value) else { return false };
            let mut had = inner_selects(self.old, was, value);
            had.push(was);
            let mut added = inner_selects(self.new, is, kept);
            // If a select that already applied gains a rule, that is reported on the rule.
            added.retain(|&id| self.types.to_old(id).is_none_or(|id| !had.contains(&id)));
            self.adds_rules(&had, &added)
        })
    }

    /// Whether the new entity or select `is` admits every value of the old type `leaf`.
    fn admits(&self, is: TypeId, leaf: TypeId) -> bool {
        let admitted = |id| self.types.to_new(id).is_some_and(|id| self.new.hierarchy.is_a(id, is));
        let mut concrete = self.old.family(leaf).into_iter().filter(|&id| self.old.is_concrete(id));
        admitted(leaf) || concrete.all(admitted)
    }
}
