//! The Rust type of a value.

use express_model::ir::Ty;
use step_schema::{Domain, DomainId, Tables, TypeId, TypeKind};

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum RustType {
    Integer,
    Real,
    Number,
    Boolean,
    Logical,
    String,
    Binary,
    /// Any instance.
    Id,
    /// Any value.
    Parameter,
    /// A generated struct or enum.
    Named(TypeId),
    Ref(TypeId),
    Computed(TypeId),
    /// A function's result that is or holds an entity. It borrows the model for `'m`.
    Evaluated(TypeId),
    Vec(Box<Self>),
    Option(Box<Self>),
    Derivable(Box<Self>),
}

/// The traits that a type can derive besides `Debug`, `Clone` and `PartialEq`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Traits {
    pub is_copy: bool,
    pub is_hashable: bool,
}

impl RustType {
    pub fn of(tables: &Tables, domain: DomainId) -> Self {
        match tables[domain] {
            Domain::Integer => Self::Integer,
            Domain::Real => Self::Real,
            Domain::Number => Self::Number,
            Domain::Boolean => Self::Boolean,
            Domain::Logical => Self::Logical,
            Domain::String(_) => Self::String,
            Domain::Binary(_) => Self::Binary,
            Domain::AnyEntity => Self::Id,
            Domain::Any => Self::Parameter,
            Domain::Named(named) => Self::named(tables, named),
            Domain::Aggregate(aggregate) => Self::Vec(Box::new(
                Self::of(tables, aggregate.element).optional_if(aggregate.optional),
            )),
        }
    }

    /// For a type that is neither named nor an aggregate.
    pub fn of_simple(ty: &Ty) -> Self {
        match ty {
            Ty::Integer => Self::Integer,
            Ty::Real => Self::Real,
            Ty::Number => Self::Number,
            Ty::Boolean => Self::Boolean,
            Ty::Logical => Self::Logical,
            Ty::String => Self::String,
            Ty::Binary => Self::Binary,
            Ty::AnyEntity => Self::Id,
            _ => Self::Parameter,
        }
    }

    pub fn named(tables: &Tables, named: TypeId) -> Self {
        if tables[named].is_entity() { Self::Ref(named) } else { Self::Named(named) }
    }

    /// What the tuple struct of a defined type holds, given its `base`. Those in between are skipped, so
    /// `positive_length = length` and `length = REAL` both hold an `f64`.
    pub fn underlying(tables: &Tables, base: TypeId) -> Self {
        match tables[base].kind {
            TypeKind::Defined(underlying) => Self::of(tables, underlying),
            _ => Self::named(tables, base),
        }
    }

    /// The type of the value that a file stores: this one, without any `Derivable`.
    pub fn given(&self) -> &Self {
        if let Self::Derivable(inner) = self { inner } else { self }
    }

    /// The named type within all of its wrappers, if there is one.
    pub fn innermost(&self) -> Option<TypeId> {
        match self {
            Self::Named(id) | Self::Ref(id) => Some(*id),
            Self::Vec(inner) | Self::Option(inner) | Self::Derivable(inner) => inner.innermost(),
            _ => None,
        }
    }

    pub fn is_optional(&self) -> bool {
        matches!(self.given(), Self::Option(_))
    }

    pub fn optional_if(self, is_optional: bool) -> Self {
        if is_optional { Self::Option(Box::new(self)) } else { self }
    }

    /// The type to use in place of this where a formula may construct the entities in the value.
    pub fn for_constructed(self, holds_entities: &impl Fn(TypeId) -> bool) -> Self {
        match self {
            Self::Ref(entity) => Self::Computed(entity),
            Self::Id => Self::Parameter,
            Self::Named(named) if holds_entities(named) => Self::Parameter,
            Self::Vec(inner) => Self::Vec(Box::new(inner.for_constructed(holds_entities))),
            Self::Option(inner) => inner.for_constructed(holds_entities).optional_if(true),
            plain => plain,
        }
    }

    pub fn traits(&self, tables: &Tables) -> Traits {
        let (is_copy, is_hashable) = match self {
            Self::Integer | Self::Boolean | Self::Logical | Self::Id | Self::Ref(_) => (true, true),
            Self::Real | Self::Number => (true, false),
            Self::String | Self::Binary => (false, true),
            Self::Named(named) if matches!(tables[*named].kind, TypeKind::Enumeration(_)) => {
                (true, true)
            }
            _ => (false, false),
        };
        Traits { is_copy, is_hashable }
    }
}
