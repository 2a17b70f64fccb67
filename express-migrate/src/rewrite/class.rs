//! Decides what each instance becomes.
//!
//! Instances that have the same entities, and meet the same `WHEN` conditions, form a [`Class`].
//! The decision is made once for each class.

use foldhash::{HashMap, HashSet};
use step_runtime::schema::{AttributeId, TypeId, TypeSet};
use step_runtime::{Id, Model, Record, Schema};

use super::{holds, prune};
use crate::Error;
use crate::map::rules::{Outcome, Replacement};
use crate::migration::Step;

/// A group of instances that are all migrated in the same way.
pub(super) struct Class<'a> {
    /// The names of its most specific old entities, joined by ` & `.
    pub name: String,
    /// The entities that its records name.
    pub parts: Vec<TypeId>,
    /// The old entities and selects that it is a value of.
    pub types: TypeSet,
    /// The original attribute of each value of a record, in order.
    pub slots: Vec<AttributeId>,
    /// The positions of the rules for it: those of earlier maps, and then the more specific, first.
    pub rules: Vec<usize>,
    pub fate: Fate<'a>,
}

/// What becomes of the instances of a class.
pub(super) enum Fate<'a> {
    /// The record does not fit the old schema, so its text is copied unchanged.
    Copied,
    /// It stays an instance, perhaps of other entities.
    Kept(Target),
    /// It is removed, and each reference to it becomes a value.
    Replaced(&'a Replacement),
    /// A map says that it is not needed, and perhaps why.
    Dropped(Option<&'a str>),
    /// It has no place in the new schema. A map may say why.
    Lost(Option<&'a str>),
}

/// What an instance is in the new schema.
pub(super) struct Target {
    /// Its most specific entities, by name.
    pub leaves: Vec<TypeId>,
    /// The entities and selects that it is a value of.
    pub types: TypeSet,
}

pub(super) struct Classes<'a> {
    pub all: Vec<Class<'a>>,
    /// The position in `all` for each record, in the order of the file.
    pub in_order: Vec<usize>,
    by_id: HashMap<Id, usize>,
}

/// The classes found so far for records that name the same entities. Each is keyed by those of
/// `rules_with_outcome` whose conditions hold.
#[derive(Default)]
struct Shape {
    rules_with_outcome: Vec<usize>,
    classes: Vec<(Vec<usize>, usize)>,
}

impl<'a> Classes<'a> {
    pub fn new(step: &'a Step, model: &Model) -> Result<Self, Error> {
        let mut classes = Self { all: Vec::new(), in_order: Vec::new(), by_id: HashMap::default() };
        let mut shapes: HashMap<usize, Shape> = HashMap::default();
        classes.by_id.reserve(model.len());
        for record in model.records() {
            let shape = shapes.entry(record.shape_number()).or_insert_with(|| {
                let mut rules_with_outcome = Class::undecided(step, record).0.rules;
                rules_with_outcome.retain(|&rule| step.plan.rules[rule].outcome.is_some());
                Shape { rules_with_outcome, classes: Vec::new() }
            });
            let mut holding = Vec::new();
            for &rule in &shape.rules_with_outcome {
                holding.extend(holds(step, record, step.plan.rules[rule].guard)?.then_some(rule));
            }
            let known = shape.classes.iter().find(|(rules, _)| *rules == holding).map(|it| it.1);
            let class = known.unwrap_or_else(|| {
                classes.all.push(Class::new(step, record, &holding));
                shape.classes.push((holding, classes.all.len() - 1));
                classes.all.len() - 1
            });
            classes.in_order.push(class);
            // If the file repeats an id, references to it mean the first record.
            classes.by_id.entry(record.id()).or_insert(class);
        }
        let pruned = prune::instances(step, model, &classes);
        classes.lose(model, &pruned);
        Ok(classes)
    }

    /// Moves each of `pruned` to a class like its own, whose instances are lost.
    fn lose(&mut self, model: &Model, pruned: &HashSet<Id>) {
        if pruned.is_empty() {
            return;
        }
        let mut twins = HashMap::default();
        for (record, class) in model.records().zip(&mut self.in_order) {
            if pruned.contains(&record.id()) {
                *class = *twins.entry(*class).or_insert_with(|| {
                    let Class { name, parts, types, slots, .. } = &self.all[*class];
                    self.all.push(Class {
                        name: name.clone(),
                        parts: parts.clone(),
                        types: types.clone(),
                        slots: slots.clone(),
                        rules: Vec::new(),
                        fate: Fate::Lost(Some("it cannot stand without a part that is lost")),
                    });
                    self.all.len() - 1
                });
                self.by_id.insert(record.id(), *class);
            }
        }
    }

    /// `None` for a name that the file does not define.
    pub fn of(&self, id: Id) -> Option<&Class<'a>> {
        self.by_id.get(&id).map(|&class| &self.all[class])
    }
}

impl<'a> Class<'a> {
    /// `holding` are the rules that have an outcome, and whose conditions hold for `record`.
    fn new(step: &'a Step, record: Record<'_>, holding: &[usize]) -> Self {
        let (mut class, is_sound) = Self::undecided(step, record);
        if is_sound {
            class.fate = class.decide(step, holding);
            // If another block decided what the instance becomes, the assignments of this one do
            // not apply either.
            class.rules.retain(|&at| match (&step.plan.rules[at].outcome, &class.fate) {
                (None, _) => true,
                (Some(Outcome::Entity(id)), Fate::Kept(target)) => target.types.contains(*id),
                (Some(Outcome::Value(own)), Fate::Replaced(taken)) => std::ptr::eq(own, *taken),
                _ => false,
            });
        }
        class
    }

    /// The class before its fate is known, and whether the old schema can read its records.
    fn undecided(step: &Step, record: Record<'_>) -> (Self, bool) {
        let old = &step.schemas.old;
        let (tables, hierarchy) = (old.tables(), old.hierarchy());
        let written: Vec<_> =
            record.stored_parts().map(|(name, values)| (name, values.len())).collect();
        let mut class = Self {
            name: record.type_name().to_owned(),
            parts: written.iter().filter_map(|(name, _)| old.find_entity(name)).collect(),
            types: TypeSet::default(),
            slots: Vec::new(),
            rules: Vec::new(),
            fate: Fate::Copied,
        };
        let mut is_sound = !written.is_empty() && class.parts.len() == written.len();
        for (&part, (_, values)) in class.parts.iter().zip(&written) {
            let before = class.slots.len();
            match written.len() {
                1 => class.slots.extend(hierarchy.slots(tables, part)),
                _ => class.slots.extend(hierarchy.own_slots(tables, part)),
            }
            is_sound &= class.slots.len() - before == *values;
            class.types.insert_all(hierarchy.type_of(part));
        }
        if is_sound {
            let rules = &step.plan.rules;
            class.rules =
                (0..rules.len()).filter(|&at| class.types.contains(rules[at].from)).collect();
            class.rules.sort_by_key(|&at| {
                let depth = hierarchy.ancestry(tables, rules[at].from).len();
                (rules[at].map, std::cmp::Reverse(depth))
            });
        }
        (class, is_sound)
    }

    /// Each entity becomes what a rule says, or else its counterpart, or else whatever its
    /// supertypes become.
    fn decide(&self, step: &'a Step, holding: &[usize]) -> Fate<'a> {
        let (old, new) = (&step.schemas.old, &step.schemas.new);
        let (mut pending, mut seen) = (leaves(old, &self.parts), TypeSet::default());
        // An instance of an abstract entity was invalid already, so it may keep that entity.
        let was_abstract = pending.iter().any(|&id| old.tables()[id].is_abstract());
        let mut entities = Vec::new();
        while let Some(entity) = pending.pop() {
            let rule =
                holding.iter().map(|&at| &step.plan.rules[at]).find(|rule| rule.from == entity);
            match (rule.and_then(|rule| rule.outcome.as_ref()), step.schemas.counterpart(entity)) {
                (Some(Outcome::Entity(to)), _) => entities.push(*to),
                (Some(Outcome::Value(replacement)), _) => return Fate::Replaced(replacement),
                (Some(Outcome::Dropped(reason)), _) => return Fate::Dropped(reason.as_deref()),
                (Some(Outcome::Lost(reason)), _) => return Fate::Lost(reason.as_deref()),
                (None, Some(is)) => entities.push(is),
                (None, None) => {
                    let supertypes = old.tables()[entity].supertypes().iter();
                    pending.extend(supertypes.filter(|&&id| seen.insert(id)));
                }
            }
        }
        let mut found = leaves(new, &entities);
        while let Some(at) =
            found.iter().position(|&id| new.tables()[id].is_abstract() && !was_abstract)
        {
            let supertypes = new.tables()[found.swap_remove(at)].supertypes();
            found = leaves(new, &[&found, supertypes].concat());
        }
        let mut types = TypeSet::default();
        found.iter().for_each(|&id| types.insert_all(new.hierarchy().type_of(id)));
        if found.is_empty() {
            Fate::Lost(None)
        } else {
            Fate::Kept(Target { leaves: found, types })
        }
    }

    /// Whether its instances remain instances, and are of the new type `wide` if one is given.
    pub fn stays(&self, wide: Option<TypeId>) -> bool {
        match &self.fate {
            Fate::Copied => true,
            Fate::Kept(target) => wide.is_none_or(|wide| target.types.contains(wide)),
            Fate::Replaced(_) | Fate::Dropped(_) | Fate::Lost(_) => false,
        }
    }
}

/// Those of `entities` that have no subtype among them, each once, by name.
pub(super) fn leaves(schema: &Schema, entities: &[TypeId]) -> Vec<TypeId> {
    let has_subtype = |id: TypeId| {
        entities.iter().any(|&other| other != id && schema.hierarchy().is_a(other, id))
    };
    let mut leaves: Vec<_> = entities.iter().copied().filter(|&id| !has_subtype(id)).collect();
    leaves.sort_by_cached_key(|&id| schema.tables()[id].name.to_ascii_uppercase());
    leaves.dedup();
    leaves
}
