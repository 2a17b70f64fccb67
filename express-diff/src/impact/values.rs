//! Tests the values of a record against the types of either schema.

use foldhash::HashSet;
use step_runtime::{Model, Parameter};
use step_schema::{Bound, Domain, Hierarchy, TypeId, TypeKind, TypeSet};

use super::Test;
use crate::Diff;
use crate::compare::domains::{covers, is_distinct, lengths, sizes};

pub(super) struct Values<'a> {
    pub diff: &'a Diff<'a>,
    /// Read against the old schema.
    pub model: &'a Model,
}

/// A callback that takes an old type, a value of that type, and whether the file wrote the name of
/// the type.
type Visit<'v> = &'v mut dyn FnMut(TypeId, &Parameter, bool);

impl Values<'_> {
    pub fn passes(&self, test: Test, value: &Parameter, is_named: bool) -> bool {
        match (test, value) {
            (_, Parameter::Derived) => false,
            (Test::Unset, _) | (_, Parameter::Unset) => {
                matches!((test, value), (Test::Unset, Parameter::Unset))
            }
            (Test::Set, _) => true,
            (Test::Named, _) => is_named,
            (Test::Misfit(domain), _) => !self.fits(value, domain),
        }
    }

    /// Visits each named type that `value`, or a value within it, has under the old schema.
    pub fn walk(&self, value: &Parameter, domain: Domain, visit: Visit<'_>) {
        self.walk_from(value, domain, false, visit);
    }

    fn walk_from(
        &self,
        value: &Parameter,
        mut domain: Domain,
        mut is_named: bool,
        visit: Visit<'_>,
    ) {
        let tables = &self.diff.old.tables;
        while let Domain::Named(id) = domain {
            visit(id, value, std::mem::take(&mut is_named));
            match &tables[id].kind {
                TypeKind::Defined(underlying) => domain = tables[*underlying],
                TypeKind::Select(members) => return self.walk_select(value, members, visit),
                _ => return,
            }
        }
        if let (Domain::Aggregate(aggregate), Parameter::List(all)) = (domain, value) {
            all.iter().for_each(|member| self.walk(member, tables[aggregate.element], visit));
        }
    }

    fn walk_select(&self, value: &Parameter, members: &[TypeId], visit: Visit<'_>) {
        let (tables, hierarchy) = (&self.diff.old.tables, &self.diff.old.hierarchy);
        let own = self.types_of(value);
        let (mut pending, mut seen) = (members.to_vec(), TypeSet::default());
        while let Some(next) = pending.pop() {
            let base = Hierarchy::base(tables, next);
            if let TypeKind::Select(inner) = &tables[base].kind
                && own.iter().any(|&id| hierarchy.is_a(id, next))
                && seen.insert(next)
            {
                visit(next, value, false);
                pending.extend(if base == next { &**inner } else { std::slice::from_ref(&base) });
            }
        }
        if let (Parameter::Typed(_, inner), [id]) = (value, &own[..]) {
            self.walk_from(inner, Domain::Named(*id), true, visit);
        }
    }

    /// The old entities of the instance that `value` refers to, or the type that it names.
    fn types_of(&self, value: &Parameter) -> Vec<TypeId> {
        let schema = self.model.schema();
        match value {
            Parameter::Reference(id) => {
                let names = self.model.record(*id).map_or("", |record| record.type_name());
                names.split(" & ").filter_map(|name| schema.find_type(name)).collect()
            }
            Parameter::Typed(name, _) => schema.find_type(name).into_iter().collect(),
            _ => Vec::new(),
        }
    }

    /// Whether `value` is certainly of the new schema's `domain`.
    fn fits(&self, value: &Parameter, domain: Domain) -> bool {
        let (tables, hierarchy) = (&self.diff.new.tables, &self.diff.new.hierarchy);
        let is_within = |size: usize, range| covers([Bound::Fixed(size as i64); 2], range);
        match (value, Hierarchy::underlying(tables, domain)) {
            (_, Domain::Any)
            | (Parameter::Reference(_), Domain::AnyEntity)
            | (Parameter::Integer(_), Domain::Integer | Domain::Real | Domain::Number)
            | (Parameter::Real(_), Domain::Real | Domain::Number) => true,
            (Parameter::Enumeration(item), Domain::Boolean) => matches!(&**item, "T" | "F"),
            (Parameter::Enumeration(item), Domain::Logical) => matches!(&**item, "T" | "F" | "U"),
            (Parameter::String(text), Domain::String(it)) => {
                is_within(text.chars().count(), lengths(it))
            }
            (Parameter::Binary(bits), Domain::Binary(it)) => is_within(bits.0.len(), lengths(it)),
            (Parameter::List(all), Domain::Aggregate(aggregate)) => {
                let mut seen = HashSet::default();
                is_within(all.len(), sizes(aggregate))
                    && all.iter().all(|member| match member {
                        Parameter::Unset => aggregate.optional,
                        _ if is_distinct(aggregate) && !seen.insert(member.to_string()) => false,
                        _ => self.fits(member, tables[aggregate.element]),
                    })
            }
            (_, Domain::Named(id)) => match (value, &tables[id].kind) {
                (Parameter::Enumeration(item), TypeKind::Enumeration(items)) => {
                    items.iter().any(|&it| tables[it].eq_ignore_ascii_case(item))
                }
                (_, TypeKind::Enumeration(_)) => false,
                _ => (self.types_of(value).into_iter())
                    .filter_map(|was| self.diff.types.to_new(was))
                    .any(|is| hierarchy.is_a(is, id)),
            },
            _ => false,
        }
    }
}
