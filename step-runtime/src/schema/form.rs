//! Domains with their chains of defined types followed to the end.

use super::{
    Bound, Domain, DomainId, Hierarchy, ItemId, RuleId, Schema, TypeId, TypeKind, TypeSet, Width,
};

/// How a value is written, whatever its type is called.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Form {
    Integer,
    Real,
    Number,
    Boolean,
    Logical,
    String(Width),
    Binary(Width),
    Enumeration,
    Entity(TypeId),
    Select(TypeId),
    /// The id is of a [`Domain::Aggregate`].
    Aggregate(DomainId),
    AnyEntity,
    Any,
}

/// All that reading and checking a value needs to know of its type.
#[derive(Debug)]
pub(crate) struct Resolved {
    pub form: Form,
    /// The type as it was named, unless it is an entity.
    pub defined: Option<TypeId>,
    /// The named types that `TYPEOF` gives.
    pub type_of: TypeSet,
    /// The items of an enumeration, in order.
    pub items: Box<[ItemId]>,
    /// The rules of the named type and of those beneath it.
    pub rules: Box<[RuleId]>,
    /// The members of a select that are selects, if any of them has rules at any depth.
    pub inner_selects: Box<[TypeId]>,
    /// Whether the type is part of the value's identity, as it is in a select: `BOX_HEIGHT(1.)`
    /// and `BOX_WIDTH(1.)` are two members of one set.
    pub is_selected: bool,
    /// Whether it is an aggregate with a bound, at any depth, that a formula gives.
    pub has_computed_bounds: bool,
}

impl Resolved {
    pub(super) fn of_domain(schema: &Schema, id: DomainId) -> Self {
        let form = match schema.tables()[id] {
            Domain::Named(named) => return Self::of_named(schema, named),
            Domain::Integer => Form::Integer,
            Domain::Real => Form::Real,
            Domain::Number => Form::Number,
            Domain::Boolean => Form::Boolean,
            Domain::Logical => Form::Logical,
            Domain::String(width) => Form::String(width),
            Domain::Binary(width) => Form::Binary(width),
            Domain::Aggregate(_) => Form::Aggregate(id),
            Domain::AnyEntity => Form::AnyEntity,
            Domain::Any => Form::Any,
        };
        Self { has_computed_bounds: has_computed_bounds(schema, id), ..Self::unnamed(form) }
    }

    pub(super) fn of_selected(schema: &Schema, id: TypeId) -> Self {
        Self { is_selected: true, ..Self::of_named(schema, id) }
    }

    fn unnamed(form: Form) -> Self {
        Self {
            form,
            defined: None,
            type_of: TypeSet::default(),
            items: Box::default(),
            rules: Box::default(),
            inner_selects: Box::default(),
            is_selected: false,
            has_computed_bounds: false,
        }
    }

    pub(super) fn of_named(schema: &Schema, id: TypeId) -> Self {
        let tables = schema.tables();
        if tables[id].is_entity() {
            return Self::unnamed(Form::Entity(id));
        }
        let mut rules = Vec::new();
        let mut current = id;
        let base = loop {
            if !tables[current].is_entity() {
                rules.extend_from_slice(schema.rules_of(current));
            }
            match &tables[current].kind {
                TypeKind::Defined(underlying) => match tables[*underlying] {
                    Domain::Named(next) => current = next,
                    _ => break Self::of_domain(schema, *underlying),
                },
                TypeKind::Entity { .. } => break Self::unnamed(Form::Entity(current)),
                TypeKind::Enumeration(items) => {
                    break Self {
                        items: items.as_ref().into(),
                        ..Self::unnamed(Form::Enumeration)
                    };
                }
                TypeKind::Select(members) => {
                    let inner_selects = inner_selects(schema, members);
                    break Self { inner_selects, ..Self::unnamed(Form::Select(current)) };
                }
            }
        };
        let type_of = schema.hierarchy().type_of(id).clone();
        Self { defined: Some(id), type_of, rules: rules.into(), ..base }
    }
}

impl Schema {
    /// Whether a redeclaration narrows `NUMBER` or `REAL`, or aggregates of them, to `INTEGER`.
    /// It does not change how a value is written, so three is still `3.` (ISO 10303-21, 12.2.7).
    pub(crate) fn writes_integers_as_reals(&self, original: DomainId, narrowed: DomainId) -> bool {
        original != narrowed
            && matches!(self.innermost(original), Some(Form::Number | Form::Real))
            && matches!(self.innermost(narrowed), Some(Form::Integer))
    }

    fn innermost(&self, domain: DomainId) -> Option<Form> {
        self.levels(domain).last()
    }

    /// The form of `domain`, then that of its elements, and so on.
    pub(crate) fn levels(&self, domain: DomainId) -> impl Iterator<Item = Form> {
        let within = |&form: &Form| match form {
            Form::Aggregate(id) => match self.tables()[id] {
                Domain::Aggregate(aggregate) => Some(self.resolve(aggregate.element).form),
                _ => None,
            },
            _ => None,
        };
        let levels = std::iter::successors(Some(self.resolve(domain).form), within);
        levels.take(crate::limits::NESTING.into())
    }
}

fn has_computed_bounds(schema: &Schema, id: DomainId) -> bool {
    let tables = schema.tables();
    let aggregate = |id: DomainId| match Hierarchy::underlying(tables, tables[id]) {
        Domain::Aggregate(aggregate) => Some(aggregate),
        _ => None,
    };
    let levels = std::iter::successors(aggregate(id), |outer| aggregate(outer.element));
    let mut bounds = levels.take(crate::limits::NESTING.into()).flat_map(|it| [it.lower, it.upper]);
    bounds.any(|bound| matches!(bound, Bound::Computed(_)))
}

/// The integer that equals `real`.
pub(crate) fn whole(real: f64) -> Option<i64> {
    (real.fract() == 0.0 && real.abs() < 9e18).then_some(real as i64)
}

fn inner_selects(schema: &Schema, members: &[TypeId]) -> Box<[TypeId]> {
    let tables = schema.tables();
    let is_select = |&id: &TypeId| !tables[id].is_entity() && Hierarchy::is_select_like(tables, id);
    let direct: Vec<_> = members.iter().copied().filter(is_select).collect();
    let mut pending = direct.clone();
    let mut seen = TypeSet::default();
    while let Some(next) = pending.pop() {
        if !is_select(&next) || !seen.insert(next) {
            continue;
        }
        if !schema.rules_of(next).is_empty() {
            return direct.into();
        }
        match &tables[next].kind {
            TypeKind::Select(members) => pending.extend(members.iter()),
            TypeKind::Defined(underlying) => {
                if let Domain::Named(named) = tables[*underlying] {
                    pending.push(named);
                }
            }
            _ => {}
        }
    }
    Box::default()
}
