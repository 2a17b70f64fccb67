//! Where each value of a new record comes from. It is the same for all instances of a class.

use step_runtime::Schema;
use step_runtime::schema::{AttributeId, AttributeKind, Domain, TypeId, TypeSet};

use super::class::{Class, Fate, Target, leaves};
use super::unchanged::Unchanged;
use crate::migration::Step;
use crate::schemas::{attribute_name, domain_of};

#[derive(Default)]
pub(super) struct Layout {
    /// Each entity that the record names, in upper case, with the number of its values.
    pub parts: Vec<(String, usize)>,
    pub slots: Vec<Slot>,
    /// `entity.attribute` for each value of the old record.
    pub old_names: Vec<String>,
    /// The old values that have no slot, and the attribute that now derives each.
    pub now_derived: Vec<(usize, AttributeId)>,
    /// The names of its new entities, if they are not the old ones.
    pub new_name: Option<String>,
    /// Whether the record names the same entities as before.
    pub has_same_parts: bool,
    /// Whether each record stays as it is.
    pub is_untouched: bool,
}

/// One value of the new record.
pub(super) struct Slot {
    pub original: AttributeId,
    /// `entity.attribute`.
    pub name: String,
    /// That of the original attribute, which decides how a value is written.
    pub domain: Domain,
    /// As it is declared for this class.
    pub kind: AttributeKind,
    pub source: Source,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Source {
    None,
    /// The old record's value at this position, as it is.
    Same(usize),
    /// That value, which is of this old type and may have to be written differently.
    Converted(usize, Domain),
    /// This attribute, which the old schema derived.
    Derived(AttributeId),
}

impl Layout {
    pub fn new(step: &Step, class: &Class, unchanged: &mut Unchanged<'_>) -> Self {
        let (old, new) = (&step.schemas.old, &step.schemas.new);
        let old_names = class.slots.iter().map(|&id| attribute_name(old, id)).collect();
        let mut layout = Self { old_names, ..Self::default() };
        let Fate::Kept(target) = &class.fate else { return layout };

        let pairs = pair_attributes(step, class, target);
        let entities = written_entities(step, class, target);
        let (tables, hierarchy) = (new.tables(), new.hierarchy());
        for &entity in &entities {
            let originals: Vec<_> = match entities.len() {
                1 => hierarchy.slots(tables, entity).collect(),
                _ => hierarchy.own_slots(tables, entity).collect(),
            };
            layout.parts.push((tables[entity].name.to_ascii_uppercase(), originals.len()));
            for original in originals {
                let kind = kind_in(new, &target.types, original);
                let (name, domain) = (attribute_name(new, original), domain_of(new, original));
                let paired = pairs.iter().find(|pair| pair.1 == original).map(|pair| pair.0);
                let mut slot = Slot { original, name, domain, kind, source: Source::None };
                slot.source =
                    paired.map_or(Source::None, |was| slot.source(old, class, was, unchanged));
                layout.slots.push(slot);
            }
        }
        for &(was, is) in &pairs {
            let is_derived =
                |schema, types, id| matches!(kind_in(schema, types, id), AttributeKind::Derived(_));
            if is_derived(new, &target.types, is) && !is_derived(old, &class.types, was) {
                layout
                    .now_derived
                    .extend(class.slots.iter().position(|&id| id == was).map(|at| (at, is)));
            }
        }

        let names = |schema: &Schema, ids: &[TypeId]| -> Vec<_> {
            ids.iter().map(|&id| schema.tables()[id].name.to_string()).collect()
        };
        let (before, after) = (names(old, &leaves(old, &class.parts)), names(new, &target.leaves));
        let is_same = |a: &[String], b: &[String]| a.join(" ").eq_ignore_ascii_case(&b.join(" "));
        layout.new_name = (!is_same(&before, &after)).then(|| after.join(" & "));
        layout.has_same_parts = is_same(&names(old, &class.parts), &names(new, &entities));
        layout.is_untouched = layout.has_same_parts
            && class.rules.is_empty()
            && layout
                .slots
                .iter()
                .map(|slot| slot.source)
                .eq((0..class.slots.len()).map(Source::Same))
            && layout.has_same_sizes(old, class);
        layout
    }

    /// Whether each part of a complex record has as many values as before.
    pub fn has_same_sizes(&self, old: &Schema, class: &Class) -> bool {
        let sizes =
            class.parts.iter().map(|&id| old.hierarchy().own_slots(old.tables(), id).count());
        self.parts.len() == 1 || sizes.eq(self.parts.iter().map(|part| part.1))
    }
}

impl Slot {
    pub fn is_derived(&self) -> bool {
        matches!(self.kind, AttributeKind::Derived(_))
    }

    fn source(
        &self,
        old: &Schema,
        class: &Class,
        was: AttributeId,
        unchanged: &mut Unchanged<'_>,
    ) -> Source {
        let position = class.slots.iter().position(|&id| id == was);
        let was_explicit = matches!(
            kind_in(old, &class.types, was),
            AttributeKind::Required | AttributeKind::Optional
        );
        match (position, was_explicit, self.is_derived()) {
            (Some(position), false, true) => Source::Same(position),
            (_, _, true) => Source::None,
            (Some(position), true, _) if unchanged.holds(domain_of(old, was), self.domain) => {
                Source::Same(position)
            }
            (Some(position), true, _) => Source::Converted(position, domain_of(old, was)),
            _ => Source::Derived(was),
        }
    }
}

/// How an original attribute is declared in an instance of `types`.
fn kind_in(schema: &Schema, types: &TypeSet, original: AttributeId) -> AttributeKind {
    let tables = schema.tables();
    tables[schema.hierarchy().effective(tables, original, |owner| types.contains(owner))].kind
}

fn ancestry(schema: &Schema, entities: &[TypeId]) -> Vec<TypeId> {
    let mut seen = TypeSet::default();
    let all = entities.iter().flat_map(|&id| schema.hierarchy().ancestry(schema.tables(), id));
    all.copied().filter(|&id| seen.insert(id)).collect()
}

/// One entity for a simple record, or every entity in the order of their names for a complex one.
fn written_entities(step: &Step, class: &Class, target: &Target) -> Vec<TypeId> {
    let (old, new) = (&step.schemas.old, &step.schemas.new);
    let mut all = ancestry(new, &target.leaves);
    // A record whose entities are unchanged keeps them as they were written, even if that form is
    // unusual.
    let same = class.parts.iter().map(|&id| new.find_entity(&old.tables()[id].name));
    if let Some(same) = same.collect::<Option<Vec<_>>>()
        && leaves(new, &same) == target.leaves
        && all.len() == ancestry(old, &class.parts).len()
        && (same.len() == 1 || same.len() == all.len() || step.schemas.are_the_same)
    {
        return same;
    }
    if target.leaves.len() == 1 {
        return target.leaves.clone();
    }
    all.sort_by_cached_key(|&id| new.tables()[id].name.to_ascii_uppercase());
    all
}

/// Pairs old and new original attributes: first those that a map renames, then those that
/// `express-diff` pairs, then those with the same name.
fn pair_attributes(step: &Step, class: &Class, target: &Target) -> Vec<(AttributeId, AttributeId)> {
    let (old, new) = (&step.schemas.old, &step.schemas.new);
    let attributes = |schema: &Schema, entities: &[TypeId]| -> Vec<_> {
        let tables = schema.tables();
        let all = ancestry(schema, entities).into_iter();
        let all = all.flat_map(|id| schema.hierarchy().own_attributes(id).iter().copied());
        let has_value =
            |&id: &AttributeId| !matches!(tables[id].kind, AttributeKind::Inverse { .. });
        all.filter(|&id| tables[id].redeclares.is_none()).filter(has_value).collect()
    };
    let (mut before, mut after) = (attributes(old, &class.parts), attributes(new, &target.leaves));
    let is_linked = |was, is| step.schemas.pairs.same_attribute(was, is);
    let has_owner = |was: AttributeId, is: AttributeId| {
        step.schemas.counterpart(old.tables()[was].owner) == Some(new.tables()[is].owner)
    };
    let is_namesake = |was: AttributeId, is: AttributeId| {
        old.tables()[was].name.eq_ignore_ascii_case(&new.tables()[is].name)
    };
    // Two parts of a complex instance may each have a `name`, so the owner decides first.
    let rounds: [&dyn Fn(AttributeId, AttributeId) -> bool; 3] = [
        &|was, is| has_owner(was, is) && (is_linked(was, is) || is_namesake(was, is)),
        &is_linked,
        &is_namesake,
    ];
    let mut pairs = Vec::new();
    for renamed in &step.schemas.renamed_attributes {
        let (was, is) = renamed.pair;
        if class.types.contains(renamed.entity) && before.contains(&was) && after.contains(&is) {
            before.retain(|&id| id != was);
            after.retain(|&id| id != is);
            pairs.push(renamed.pair);
        }
    }
    for is_match in rounds {
        before.retain(|&was| {
            let found = after.iter().position(|&is| is_match(was, is));
            pairs.extend(found.map(|at| (was, after.remove(at))));
            found.is_none()
        });
    }
    pairs
}
