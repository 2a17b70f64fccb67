//! Finds the instances that a `PRUNE` statement removes because parts that they need are lost.

use foldhash::{HashMap, HashSet};
use step_runtime::schema::AttributeKind;
use step_runtime::{Id, Model, Record};

use super::class::{Class, Classes, Fate};
use crate::map::syntax::Pruning;
use crate::migration::Step;

/// What an instance cannot do without.
#[derive(Default)]
struct Needs {
    /// It goes with any of these.
    each: HashSet<Id>,
    /// It goes with the last member of any of these sets.
    one_of: Vec<HashSet<Id>>,
}

impl Needs {
    fn of(step: &Step, class: &Class<'_>, record: Record<'_>) -> Self {
        let mut needs = Self::default();
        let named = step.plan.pruned.iter().filter(|(entity, _)| class.types.contains(*entity));
        let prunings: Vec<_> = named.map(|&(_, pruning)| pruning).collect();
        if prunings.is_empty() || !matches!(class.fate, Fate::Kept(_)) {
            return needs;
        }
        let drops = || class.rules.iter().flat_map(|&at| &step.plan.rules[at].drops);
        let values = record.stored_parts().flat_map(|(_, values)| values);
        for (&attribute, value) in class.slots.iter().zip(values) {
            if drops().any(|it| it.guard.is_none() && it.attributes.contains(&attribute)) {
                continue;
            }
            if prunings.contains(&Pruning::Whole) {
                needs.each.extend(value.references());
            } else if step.schemas.old.tables()[attribute].kind == AttributeKind::Required {
                needs.one_of.push(value.references().into_iter().collect());
            }
        }
        needs
    }

    /// Notes that `part` is lost, and tells whether the instance goes with it.
    fn goes_with(&mut self, part: Id) -> bool {
        self.each.contains(&part)
            || self.one_of.iter_mut().any(|parts| parts.remove(&part) && parts.is_empty())
    }
}

/// The instances that are lost only because their parts are.
pub(super) fn instances(step: &Step, model: &Model, classes: &Classes<'_>) -> HashSet<Id> {
    let mut pruned = HashSet::default();
    if step.plan.pruned.is_empty() {
        return pruned;
    }
    let all = model.records().zip(&classes.in_order);
    let lost = all.filter(|&(_, &class)| matches!(classes.all[class].fate, Fate::Lost(_)));
    let mut pending: Vec<_> = lost.map(|(record, _)| record).collect();
    let mut needs = HashMap::default();
    while let Some(part) = pending.pop() {
        for user in part.users() {
            let Some(class) = classes.of(user.id()) else { continue };
            let needs = needs.entry(user.id()).or_insert_with(|| Needs::of(step, class, user));
            if needs.goes_with(part.id()) && pruned.insert(user.id()) {
                pending.push(user);
            }
        }
    }
    pruned
}
