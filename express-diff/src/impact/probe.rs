//! Ways to find the instances that a change touches.

use step_runtime::Model;
use step_schema::{AttributeId, Domain, Presence, SubtypeConstraint, TypeId, TypeSet};

use crate::Diff;

/// Describes a set of instances that a change touches. Ids are of the old schema, unless a variant
/// says otherwise.
pub(crate) enum Probe {
    /// Instances of any of these, subtypes included.
    Instances(Vec<TypeId>),
    /// Records that name any of these, alone or as a part.
    Records(Vec<TypeId>),
    /// Complex records with a part for this.
    Complex(TypeId),
    /// Instances of this and of none of its subtypes.
    WithoutSubtype(TypeId),
    /// Instances that the constraints on this new supertype refuse.
    Combination(TypeId),
    /// Instances of `holders` whose value of an attribute passes a test.
    Attribute { holders: TypeSet, original: AttributeId, test: Test },
    /// Instances that hold a value of this type that passes a test.
    Type(TypeId, Test),
}

/// Which values a change touches.
#[derive(Clone, Copy)]
pub(crate) enum Test {
    Unset,
    Set,
    /// Those that are written with their type's name.
    Named,
    /// Those that this type of the new schema may refuse.
    Misfit(Domain),
}

/// What is worked out once for all records that name the same entities. A change is identified by
/// its position in the diff.
pub(super) struct Shape {
    /// Whether the old schema has all those entities.
    pub is_known: bool,
    /// The changes that touch every such record, whatever its values.
    pub hits: Vec<usize>,
    pub parts: Vec<Vec<Slot>>,
}

pub(super) struct Slot {
    pub domain: Domain,
    /// The changes that touch the record if this value passes the test.
    pub tests: Vec<(usize, Test)>,
}

impl Shape {
    pub fn new(diff: &Diff<'_>, model: &Model, names: &[&str]) -> Self {
        let (tables, hierarchy) = (&diff.old.tables, &diff.old.hierarchy);
        let found: Vec<_> = names.iter().map(|name| model.schema().find_entity(name)).collect();
        let named: Vec<_> = found.iter().flatten().copied().collect();
        let members: TypeSet =
            named.iter().flat_map(|&id| hierarchy.ancestry(tables, id)).copied().collect();
        let is_bare = |id| !hierarchy.subtypes(id).iter().any(|&it| members.contains(it));
        let is_complex = names.len() > 1;
        let probes = diff.detections.iter().enumerate();
        let probes =
            probes.flat_map(|(change, it)| it.probes.iter().map(move |probe| (change, probe)));

        let hits = probes.clone().filter(|(_, probe)| match probe {
            Probe::Instances(all) => all.iter().any(|&id| members.contains(id)),
            Probe::Records(all) => all.iter().any(|id| named.contains(id)),
            Probe::Complex(id) => is_complex && members.contains(*id),
            Probe::WithoutSubtype(id) => members.contains(*id) && is_bare(*id),
            Probe::Combination(supertype) => is_refused(diff, *supertype, &named),
            Probe::Attribute { .. } | Probe::Type(..) => false,
        });
        let slot = |id| {
            let tests = probes.clone().filter_map(|(change, probe)| match probe {
                Probe::Attribute { holders, original, test } if *original == id => {
                    named.iter().any(|&it| holders.contains(it)).then_some((change, *test))
                }
                _ => None,
            });
            let effective = hierarchy.effective(tables, id, |owner| members.contains(owner));
            Slot { domain: tables[tables[effective].domain], tests: tests.collect() }
        };
        let parts = found.iter().map(|entity| match *entity {
            Some(id) if is_complex => hierarchy.own_slots(tables, id).map(slot).collect(),
            Some(id) => hierarchy.slots(tables, id).map(slot).collect(),
            None => Vec::new(),
        });
        Self {
            is_known: !names.is_empty() && named.len() == names.len(),
            hits: hits.map(|(change, _)| change).collect(),
            parts: parts.collect(),
        }
    }
}

/// Whether the new schema's constraints on `supertype` forbid an instance of the old entities
/// `named`.
fn is_refused(diff: &Diff<'_>, supertype: TypeId, named: &[TypeId]) -> bool {
    let (tables, hierarchy) = (&diff.new.tables, &diff.new.hierarchy);
    let kept = named.iter().filter_map(|&id| diff.types.to_new(id));
    let members: TypeSet = kept.flat_map(|id| hierarchy.ancestry(tables, id)).copied().collect();
    members.contains(supertype)
        && tables.subtype_constraints.iter().any(|constraint| match constraint {
            SubtypeConstraint::Expression(owner, root) => {
                *owner == supertype && Presence::of(tables, *root, &members).conflict.is_some()
            }
            SubtypeConstraint::TotalOver(owner, all) => {
                *owner == supertype && !all.iter().any(|&id| members.contains(id))
            }
        })
}
