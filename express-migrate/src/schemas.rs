//! The two schemas of one step, and what each old type is in the new one.

use express_diff::Correspondence;
use foldhash::HashMap;
use step_runtime::schema::{AttributeId, Domain, DomainId, Hierarchy, TypeId, TypeKind};
use step_runtime::{Parameter, Schema};

pub(crate) struct Schemas {
    /// With the expressions of the maps compiled into it.
    pub old: Schema,
    pub new: Schema,
    /// Whether both have the very same declarations.
    pub are_the_same: bool,
    pub pairs: Correspondence,
    /// What maps rename, from old to new.
    pub renamed_types: HashMap<TypeId, TypeId>,
    /// By the old enumeration and the old item. Items are in upper case.
    pub renamed_items: HashMap<(TypeId, String), String>,
    /// Those of earlier maps come first.
    pub renamed_attributes: Vec<RenamedAttribute>,
}

pub(crate) struct RenamedAttribute {
    /// The old entity. Other entities that inherit the attribute are not affected.
    pub entity: TypeId,
    /// The old original attribute and the new one.
    pub pair: (AttributeId, AttributeId),
}

impl Schemas {
    pub fn new(old: Schema, new: Schema) -> Self {
        let declarations = |it: &Schema| {
            express_model::Schema::without_code(it.tables().clone(), it.hierarchy().clone())
        };
        Self {
            are_the_same: old.tables() == new.tables(),
            pairs: Correspondence::new(&declarations(&old), &declarations(&new)),
            old,
            new,
            renamed_types: HashMap::default(),
            renamed_items: HashMap::default(),
            renamed_attributes: Vec::new(),
        }
    }

    /// What an old entity or type is in the new schema, unless it was removed.
    pub fn counterpart(&self, old: TypeId) -> Option<TypeId> {
        self.renamed_types.get(&old).copied().or_else(|| self.pairs.counterpart(old))
    }

    /// Whether the new type is the old one or is built on it, or the reverse, or both are built on
    /// one type. A positive length and a length are related; a length and a mass are not.
    pub fn are_related(&self, old: Domain, new: Domain) -> bool {
        let beneath: Vec<_> = Hierarchy::chain(self.new.tables(), new).collect();
        Hierarchy::chain(self.old.tables(), old)
            .filter_map(|id| self.counterpart(id))
            .any(|id| beneath.contains(&id))
    }
}

/// `entity.attribute`, with the entity that declares it.
pub(crate) fn attribute_name(schema: &Schema, id: AttributeId) -> String {
    let tables = schema.tables();
    format!("{}.{}", tables[tables[id].owner].name, tables[id].name)
}

pub(crate) fn domain_of(schema: &Schema, id: AttributeId) -> Domain {
    schema.tables()[schema.tables()[id].domain]
}

/// What a type is once its defined types are stripped away: `TYPE length = REAL` has the form of
/// `REAL`.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Form {
    Entity(TypeId),
    Select(TypeId),
    Enumeration(TypeId),
    /// Anything that has no name of its own: a simple type, an aggregate, or `GENERIC`.
    Plain(Domain),
}

impl Form {
    pub fn of(schema: &Schema, domain: Domain) -> Self {
        match Hierarchy::underlying(schema.tables(), domain) {
            Domain::Named(id) => match schema.tables()[id].kind {
                TypeKind::Select(_) => Self::Select(id),
                TypeKind::Enumeration(_) => Self::Enumeration(id),
                _ => Self::Entity(id),
            },
            plain => Self::Plain(plain),
        }
    }
}

/// The type of the members, if `domain` is an aggregate.
pub(crate) fn element_of(schema: &Schema, domain: Domain) -> Option<Domain> {
    match Form::of(schema, domain) {
        Form::Plain(Domain::Aggregate(aggregate)) => Some(schema.tables()[aggregate.element]),
        _ => None,
    }
}

/// The items of an enumeration, in upper case.
pub(crate) fn items_of(schema: &Schema, enumeration: TypeId) -> impl Iterator<Item = &str> {
    let items = match &schema.tables()[enumeration].kind {
        TypeKind::Enumeration(items) => &items[..],
        _ => &[],
    };
    items.iter().map(|&item| &*schema.tables()[item])
}

/// Whether a place of type `domain` can hold a value of the entity or defined type `id`.
///
/// Widths are not compared, as a value of a wider type may be short enough. Validating the result
/// finds one that is not.
pub(crate) fn admits(schema: &Schema, domain: Domain, id: TypeId) -> bool {
    match (domain, Form::of(schema, domain)) {
        (Domain::Any, _) => true,
        (Domain::AnyEntity, _) => schema.tables()[id].is_entity(),
        (_, Form::Entity(wide) | Form::Select(wide)) | (Domain::Named(wide), _) => {
            schema.hierarchy().is_a(id, wide)
        }
        _ => match (Hierarchy::underlying(schema.tables(), Domain::Named(id)), domain) {
            (Domain::String(_), Domain::String(_)) | (Domain::Binary(_), Domain::Binary(_)) => true,
            (underlying, _) => underlying == domain,
        },
    }
}

/// Whether a value that is no reference is of the kind that `domain` takes. Members are not looked at.
pub(crate) fn suits(schema: &Schema, value: &Parameter, domain: Domain) -> bool {
    use {Domain as D, Parameter as P};
    match (value, Form::of(schema, domain)) {
        (P::Typed(name, inner), _) => schema.find_type(name).is_some_and(|id| {
            let is_admitted = matches!(domain, D::Named(wide) if schema.hierarchy().is_a(id, wide));
            (is_admitted || domain == D::Any) && suits(schema, inner, D::Named(id))
        }),
        (P::Enumeration(item), Form::Enumeration(id)) => items_of(schema, id).any(|it| it == item),
        (P::Enumeration(item), Form::Plain(D::Boolean)) => matches!(&**item, "T" | "F"),
        (P::Enumeration(item), Form::Plain(D::Logical)) => matches!(&**item, "T" | "F" | "U"),
        (P::Integer(_), Form::Plain(D::Integer | D::Real | D::Number))
        | (P::Real(_), Form::Plain(D::Real | D::Number))
        | (P::String(_), Form::Plain(D::String(_)))
        | (P::Binary(_), Form::Plain(D::Binary(_)))
        | (P::List(_), Form::Plain(D::Aggregate(_)))
        | (_, Form::Plain(D::Any)) => true,
        _ => false,
    }
}

/// A domain as EXPRESS writes it.
pub(crate) fn describe(schema: &Schema, domain: Domain) -> String {
    let tables = schema.tables();
    match (domain, tables.domains.iter().position(|&it| it == domain)) {
        (Domain::Named(id), _) => tables[id].name.to_string(),
        (_, Some(position)) => tables.describe(DomainId::at(position)),
        (_, None) => "GENERIC".to_owned(),
    }
}
