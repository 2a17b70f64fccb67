//! What all records with the same entity names have in common. Simple and complex instances differ
//! only here.

use expressc_support::text::{counted, with_article};

use super::usual::Usual;
use super::{Use, combination};
use crate::finding::excerpt;
use crate::schema::{
    AttributeId, AttributeKind, Bound, Domain, DomainId, Form, RuleId, TypeId, TypeSet,
};
use crate::{Fault, Finding, Schema};

/// How a record is written.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Mapping {
    /// `A(…)`: the internal mapping.
    Simple,
    /// `(A(…)B(…))`: the external mapping.
    Complex,
    /// Text that could not be parsed, or whose name is taken. Its one value lists what it refers to.
    Unreadable,
    /// A name that the `REFERENCE` section gives to an instance in another file.
    External,
    /// Nothing any more. The row stays, so that indices do.
    Removed,
}

/// The mapping of a record, then the name and the number of values of each part, as bytes to hash.
#[derive(Debug, Clone)]
pub(crate) struct ShapeKey {
    mapping: Mapping,
    bytes: Vec<u8>,
}

impl ShapeKey {
    pub fn new(mapping: Mapping) -> Self {
        Self { mapping, bytes: vec![mapping as u8] }
    }

    pub fn of(shape: &Shape) -> Self {
        let mut key = Self::new(shape.mapping);
        shape.parts.iter().for_each(|part| key.push(part.name.as_bytes(), part.values));
        key
    }

    #[inline]
    pub fn reset(&mut self, mapping: Mapping) {
        self.mapping = mapping;
        self.bytes.clear();
        self.bytes.push(mapping as u8);
    }

    #[inline]
    pub fn push(&mut self, name: &[u8], values: usize) {
        self.bytes.extend_from_slice(name);
        self.bytes.push(0);
        self.bytes.extend_from_slice(&(values as u32).to_le_bytes());
    }

    #[inline]
    pub fn as_bytes(&self) -> &[u8] {
        &self.bytes
    }

    fn parts(&self) -> impl Iterator<Item = (&[u8], usize)> {
        let mut rest = &self.bytes[1..];
        std::iter::from_fn(move || {
            let (name, after) = rest.split_at(memchr::memchr(0, rest)?);
            let (values, after) = after[1..].split_first_chunk()?;
            rest = after;
            Some((name, u32::from_le_bytes(*values) as usize))
        })
    }
}

#[derive(Debug, Clone)]
pub(crate) struct Part {
    /// In upper case.
    pub name: Box<str>,
    pub entity: Option<TypeId>,
    pub values: usize,
}

/// What one value of a record must be.
#[derive(Debug, Clone)]
pub(crate) struct Slot {
    pub original: AttributeId,
    /// The declaration that decides the value. The slot is `*` if this is derived.
    pub effective: AttributeId,
    /// The other explicit declarations, which hold as well: a redeclaration only adds constraints.
    pub also: Box<[AttributeId]>,
    /// False in a part with the wrong number of values, where the attribute is only a guess.
    pub is_certain: bool,
    pub usual: Usual,
}

/// An inverse declaration that limits how many users an instance has.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Inverse {
    pub id: AttributeId,
    /// The users' attribute.
    pub through: AttributeId,
    pub bounds: (Bound, Bound),
}

impl Inverse {
    fn of(schema: &Schema, id: AttributeId) -> Option<Self> {
        let tables = schema.tables();
        let AttributeKind::Inverse { through, .. } = tables[id].kind else { return None };
        let bounds = match tables[tables[id].domain] {
            Domain::Aggregate(aggregate) => (aggregate.lower, aggregate.upper),
            _ => (Bound::Fixed(1), Bound::Fixed(1)),
        };
        (bounds != (Bound::Fixed(0), Bound::Unbounded)).then_some(Self { id, through, bounds })
    }
}

/// The commonest types of attribute, whose values are read without resolving the domain.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Shortcut {
    /// An entity or a select.
    Reference(TypeId),
    /// An aggregate of no defined type, with constant bounds.
    List,
    None,
}

impl Shortcut {
    fn of(schema: &Schema, domain: DomainId) -> Self {
        let declared = schema.resolve(domain);
        match declared.form {
            Form::Entity(named) | Form::Select(named) => Self::Reference(named),
            Form::Aggregate(_) if declared.defined.is_none() && !declared.has_computed_bounds => {
                Self::List
            }
            _ => Self::None,
        }
    }
}

/// How to get the value of an attribute.
#[derive(Debug, Clone, Copy)]
#[repr(u8)]
pub(crate) enum Access {
    Stored {
        position: u32,
        domain: DomainId,
        shortcut: Shortcut,
    },
    /// By this derived or inverse declaration.
    Computed(AttributeId),
    /// The record lacks it.
    Missing,
}

#[derive(Debug, Clone)]
pub(crate) struct Shape {
    pub mapping: Mapping,
    pub parts: Box<[Part]>,
    /// What `TYPEOF` holds.
    pub types: TypeSet,
    /// Its entities, supertypes first. None for an instance of which nothing is known.
    pub entities: Box<[TypeId]>,
    /// One for each value; `None` for that of an unknown part, or one too many.
    pub slots: Box<[Option<Slot>]>,
    /// One for each value: the attribute under which the reverse index lists its references.
    pub roles: Box<[AttributeId]>,
    /// Every original attribute, beside `accesses`.
    pub attributes: Box<[AttributeId]>,
    pub accesses: Box<[Access]>,
    pub rules: Box<[RuleId]>,
    pub inverses: Box<[Inverse]>,
    /// What is wrong with every record of this shape, but for unknown entities. The findings are on
    /// no instance yet.
    pub faults: Vec<Finding>,
    pub has_unknown_part: bool,
    /// Whether its most specific entities are all such as the schema only references.
    pub needs_user: bool,
    /// The entity that an unknown part may be a misspelling of, once it has been looked for.
    pub likely_name: std::sync::OnceLock<Option<String>>,
    /// Its most specific entities.
    pub name: Box<str>,
}

impl Shape {
    pub fn new(schema: &Schema, key: &ShapeKey) -> Self {
        let (tables, hierarchy) = (schema.tables(), schema.hierarchy());
        let parts = key.parts().map(|(name, values)| {
            let name = String::from_utf8_lossy(name).to_ascii_uppercase();
            Part { entity: schema.find_entity(&name), name: name.into(), values }
        });
        let parts: Box<[Part]> = parts.collect();

        let (mut types, mut members, mut entities) =
            (TypeSet::default(), TypeSet::default(), vec![]);
        for entity in parts.iter().filter_map(|part| part.entity) {
            types.insert_all(hierarchy.type_of(entity));
            entities
                .extend(hierarchy.ancestry(tables, entity).iter().filter(|&&e| members.insert(e)));
        }

        let is_record = matches!(key.mapping, Mapping::Simple | Mapping::Complex);
        let mut shape = Self {
            mapping: key.mapping,
            has_unknown_part: is_record && parts.iter().any(|part| part.entity.is_none()),
            needs_user: needs_user(schema, &parts, &members),
            name: leaf_names(schema, &parts, &members).into(),
            rules: entities.iter().flat_map(|&entity| schema.rules_of(entity)).copied().collect(),
            parts,
            types,
            entities: entities.into(),
            slots: Box::default(),
            roles: Box::default(),
            attributes: Box::default(),
            accesses: Box::default(),
            inverses: Box::default(),
            faults: Vec::new(),
            likely_name: Default::default(),
        };
        shape.faults = combination::faults(schema, &shape, &members);
        shape.lay_out_slots(schema);
        shape.lay_out_attributes(schema);
        shape
    }

    fn lay_out_slots(&mut self, schema: &Schema) {
        let (tables, hierarchy) = (schema.tables(), schema.hierarchy());
        let mut slots = Vec::new();
        for part in &self.parts {
            let expected: Vec<_> = match (part.entity, self.mapping) {
                (None, _) => Vec::new(),
                (Some(entity), Mapping::Simple) => hierarchy.slots(tables, entity).collect(),
                (Some(entity), _) => hierarchy.own_slots(tables, entity).collect(),
            };
            let is_certain = expected.len() == part.values;
            if let Some(entity) = part.entity.filter(|_| !is_certain) {
                let names: Vec<_> = expected.iter().map(|&id| &*tables[id].name).collect();
                let (name, takes) = (&tables[entity].name, counted(names.len(), "value"));
                let names =
                    if names.is_empty() { "".into() } else { format!(" ({})", names.join(", ")) };
                let finding = Finding::of(Fault::ValueCount).declared_by(name);
                self.faults.push(finding.expecting(takes + &names).having(part.values).worded());
            }
            let slot = |position| Some(self.slot(schema, *expected.get(position)?, is_certain));
            slots.extend((0..part.values).map(slot));
        }
        let unnamed = if self.is_opaque() { Use::UNKNOWN } else { Use::OTHER };
        self.roles = slots.iter().map(|it| it.as_ref().map_or(unnamed, |it| it.original)).collect();
        self.slots = slots.into();
    }

    fn slot(&self, schema: &Schema, original: AttributeId, is_certain: bool) -> Slot {
        let (tables, hierarchy) = (schema.tables(), schema.hierarchy());
        let effective = hierarchy.effective(tables, original, |owner| self.types.contains(owner));
        let mut held = vec![effective];
        for other in self.declarations(schema, original) {
            if tables[other].is_explicit() && !held.iter().any(|&it| implies(schema, it, other)) {
                held.push(other);
            }
        }
        let usual = if held.len() == 1 { Usual::of(schema, effective) } else { Usual::NONE };
        Slot { original, effective, also: held[1..].into(), is_certain, usual }
    }

    /// `original` and its redeclarations in this shape, with subtypes before their supertypes.
    fn declarations(&self, schema: &Schema, original: AttributeId) -> Vec<AttributeId> {
        let rank =
            |id: AttributeId| self.entities.iter().position(|&it| it == schema.tables()[id].owner);
        let mut all = schema.hierarchy().redeclarations(original).to_vec();
        all.retain(|&id| self.types.contains(schema.tables()[id].owner));
        all.sort_by_key(|&id| std::cmp::Reverse(rank(id)));
        all.push(original);
        all
    }

    fn lay_out_attributes(&mut self, schema: &Schema) {
        let (tables, hierarchy) = (schema.tables(), schema.hierarchy());
        let declared = self.entities.iter().flat_map(|&entity| hierarchy.own_attributes(entity));
        let mut originals: Vec<_> =
            declared.copied().filter(|&id| tables[id].redeclares.is_none()).collect();
        // Rules mostly read explicit attributes, and `access` searches from the front.
        originals.sort_by_key(|&id| !tables[id].is_explicit());

        let mut inverses = Vec::new();
        let accesses = originals.iter().map(|&original| {
            let effective =
                hierarchy.effective(tables, original, |owner| self.types.contains(owner));
            let attribute = &tables[effective];
            if matches!(attribute.kind, AttributeKind::Inverse { .. }) {
                inverses.extend(self.declarations(schema, original));
            }
            match self.position_of(original) {
                _ if !attribute.is_explicit() => Access::Computed(effective),
                Some(at) => Access::Stored {
                    position: at as u32,
                    domain: attribute.domain,
                    shortcut: Shortcut::of(schema, attribute.domain),
                },
                None => Access::Missing,
            }
        });
        self.accesses = accesses.collect();
        self.attributes = originals.into();
        self.inverses = inverses.into_iter().filter_map(|id| Inverse::of(schema, id)).collect();
    }

    /// Each part with its share of a record's `values`.
    pub fn split<'a, T>(
        &'a self,
        mut values: &'a [T],
    ) -> impl Iterator<Item = (&'a Part, &'a [T])> {
        self.parts
            .iter()
            .map(move |part| (part, values.split_off(..part.values).unwrap_or_default()))
    }

    /// Which of the record's values is that of `original`.
    pub fn position_of(&self, original: AttributeId) -> Option<usize> {
        self.slots.iter().position(|slot| slot.as_ref().is_some_and(|s| s.original == original))
    }

    #[inline(always)]
    pub fn access(&self, original: AttributeId) -> Option<Access> {
        self.attributes.iter().position(|&id| id == original).map(|at| self.accesses[at])
    }

    /// Whether nothing is known of its types.
    #[inline]
    pub fn is_opaque(&self) -> bool {
        self.entities.is_empty()
    }

    /// Its most specific entities, with an article.
    pub fn description(&self) -> String {
        match self.mapping {
            Mapping::Simple | Mapping::Complex => with_article(&self.name),
            Mapping::Unreadable => "an unreadable record".to_owned(),
            Mapping::External => "an instance in another file".to_owned(),
            Mapping::Removed => "a removed instance".to_owned(),
        }
    }
}

/// Whether every value that suits the declaration `narrow` is plainly one that suits `wide`.
fn implies(schema: &Schema, narrow: AttributeId, wide: AttributeId) -> bool {
    let (tables, is_original) = (schema.tables(), schema.tables()[wide].redeclares.is_none());
    let (narrow, wide, is_same) = (&tables[narrow], &tables[wide], narrow == wide);
    let is_as_strict = narrow.kind == wide.kind || narrow.kind == AttributeKind::Required;
    is_same
        || is_as_strict
            && match (tables[narrow.domain], tables[wide.domain]) {
                (Domain::Named(mine), Domain::Named(theirs)) if tables[theirs].is_entity() => {
                    tables[mine].is_entity() && schema.hierarchy().is_a(mine, theirs)
                }
                // The original also decides how the value is written.
                (mine, theirs) => mine == theirs && !is_original,
            }
}

fn has_subtype(schema: &Schema, entity: TypeId, members: &TypeSet) -> bool {
    schema.hierarchy().subtypes(entity).iter().any(|&subtype| members.contains(subtype))
}

fn needs_user(schema: &Schema, parts: &[Part], members: &TypeSet) -> bool {
    let is_dependent = |entity: TypeId| {
        schema.tables()[entity].is_only_referenced || has_subtype(schema, entity, members)
    };
    !parts.is_empty() && parts.iter().all(|part| part.entity.is_some_and(is_dependent))
}

fn leaf_names(schema: &Schema, parts: &[Part], members: &TypeSet) -> String {
    const SHOWN: usize = 8;
    let leaves = parts.iter().filter_map(|part| match part.entity {
        Some(entity) if has_subtype(schema, entity, members) => None,
        Some(entity) => Some(schema.tables()[entity].name.to_string()),
        None => Some(excerpt(&part.name)),
    });
    leaves.take(SHOWN).collect::<Vec<_>>().join(" & ")
}
