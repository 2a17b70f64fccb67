//! Questions about static types.

use express_parser::ast;
use step_schema::{AggregateKind, Domain, DomainId, ItemId, TypeId, TypeKind};

use super::{Model, Sorts};
use crate::ir::Ty;
use crate::scope::{ScopeId, Wanted};

pub(crate) fn aggregate_kind(kind: ast::AggregateKind) -> AggregateKind {
    match kind {
        ast::AggregateKind::Array => AggregateKind::Array,
        ast::AggregateKind::Bag => AggregateKind::Bag,
        ast::AggregateKind::List => AggregateKind::List,
        ast::AggregateKind::Set => AggregateKind::Set,
    }
}

impl<'a> Model<'a> {
    /// How deep to look into aggregates of aggregates, which defined types can nest without limit.
    pub const MOST_LEVELS: usize = 8;

    /// Resolves the written type `ty`. An error in it is reported, and gives [`Ty::Any`].
    pub fn ty(&self, scope: ScopeId, ty: &'a ast::Type) -> Ty {
        let element = |ty| Box::new(crate::descend(|| self.ty(scope, ty)));
        match &ty.kind {
            ast::TypeKind::Named(name) => {
                self.resolve_optional_type(scope, name, Wanted::Type).map_or(Ty::Any, Ty::Named)
            }
            ast::TypeKind::Boolean => Ty::Boolean,
            ast::TypeKind::Logical => Ty::Logical,
            ast::TypeKind::Integer => Ty::Integer,
            ast::TypeKind::Number => Ty::Number,
            ast::TypeKind::Real(_) => Ty::Real,
            ast::TypeKind::String(_) => Ty::String,
            ast::TypeKind::Binary(_) => Ty::Binary,
            ast::TypeKind::Aggregate(aggregate) => {
                Ty::Aggregate(Some(aggregate_kind(aggregate.kind)), element(&aggregate.element))
            }
            ast::TypeKind::GenericAggregate { element: ty, .. } => Ty::Aggregate(None, element(ty)),
            ast::TypeKind::Generic(None) => Ty::Any,
            ast::TypeKind::Generic(Some(label)) => Ty::Labelled(label.key()),
            ast::TypeKind::GenericEntity(_) => Ty::AnyEntity,
        }
    }

    pub fn domain_ty(&self, domain: DomainId) -> Ty {
        self.ty_of(self.tables[domain])
    }

    pub fn ty_of(&self, domain: Domain) -> Ty {
        match domain {
            Domain::Integer => Ty::Integer,
            Domain::Real => Ty::Real,
            Domain::Number => Ty::Number,
            Domain::Boolean => Ty::Boolean,
            Domain::Logical => Ty::Logical,
            Domain::String(_) => Ty::String,
            Domain::Binary(_) => Ty::Binary,
            Domain::Named(id) => Ty::Named(id),
            Domain::Aggregate(aggregate) => {
                Ty::Aggregate(Some(aggregate.kind), Box::new(self.domain_ty(aggregate.element)))
            }
            Domain::AnyEntity => Ty::AnyEntity,
            Domain::Any => Ty::Any,
        }
    }

    /// `ty` with defined types looked through: `REAL`, for `TYPE length = REAL`. The element type
    /// of an aggregate is left as it is.
    pub fn shape<'t>(&'t self, ty: &'t Ty) -> &'t Ty {
        match ty {
            Ty::Named(id) => &self.types[id.index()].shape,
            _ => ty,
        }
    }

    pub fn sorts(&self, ty: &Ty) -> Sorts {
        match ty {
            Ty::Any | Ty::Labelled(_) => Sorts::ALL,
            Ty::AnyEntity => Sorts::ENTITY,
            Ty::Integer | Ty::Real | Ty::Number => Sorts::NUMBER,
            Ty::Boolean | Ty::Logical => Sorts::LOGICAL,
            Ty::String => Sorts::STRING,
            Ty::Binary => Sorts::BINARY,
            Ty::Named(id) => self.types[id.index()].sorts,
            Ty::Aggregate(..) => Sorts::AGGREGATE,
        }
    }

    /// The kind and the element type, if `ty` is surely an aggregate.
    pub fn aggregate<'t>(&'t self, ty: &'t Ty) -> Option<(Option<AggregateKind>, &'t Ty)> {
        match self.shape(ty) {
            Ty::Aggregate(kind, element) => Some((*kind, element)),
            _ => None,
        }
    }

    pub fn element(&self, ty: &Ty) -> Ty {
        self.aggregate(ty).map_or(Ty::Any, |(_, element)| element.clone())
    }

    /// The type at the bottom of the aggregates that `ty` is, or else `ty`.
    pub fn innermost(&self, mut ty: Ty) -> Ty {
        while self.aggregate(&ty).is_some() {
            ty = self.element(&ty);
        }
        ty
    }

    /// The entity, select or enumeration that `ty` is or is built on.
    pub fn base(&self, ty: &Ty) -> Option<TypeId> {
        match self.shape(ty) {
            Ty::Named(id) => Some(*id),
            _ => None,
        }
    }

    pub fn entity(&self, ty: &Ty) -> Option<TypeId> {
        self.base(ty).filter(|&id| self.tables[id].is_entity())
    }

    pub fn is_select(&self, ty: &Ty) -> bool {
        self.base(ty).is_some_and(|id| matches!(self.tables[id].kind, TypeKind::Select(_)))
    }

    /// The items of the enumeration that `ty` is, unless some are unknown.
    pub fn enumeration(&self, ty: &Ty) -> Option<&[ItemId]> {
        let id = self.base(ty).filter(|&id| !self.incomplete.contains(id))?;
        match &self.tables[id].kind {
            TypeKind::Enumeration(items) => Some(items),
            _ => None,
        }
    }

    /// A common supertype of `a` and `b`; [`Ty::Any`] if there is no better one.
    pub fn join(&self, a: &Ty, b: &Ty) -> Ty {
        self.join_within(a, b, Self::MOST_LEVELS)
    }

    fn join_within(&self, a: &Ty, b: &Ty, levels: usize) -> Ty {
        if a == b {
            return a.clone();
        }
        if let Some((select, _)) = [(a, b), (b, a)].into_iter().find(|(a, b)| self.selects(a, b)) {
            return select.clone();
        }
        match (self.shape(a), self.shape(b)) {
            (&Ty::Named(x), &Ty::Named(y)) if self.hierarchy.is_a(x, y) => Ty::Named(y),
            (&Ty::Named(x), &Ty::Named(y)) if self.hierarchy.is_a(y, x) => Ty::Named(x),
            (x, y) if x == y => x.clone(),
            (Ty::Aggregate(k, x), Ty::Aggregate(l, y)) if levels > 0 => {
                Ty::Aggregate(k.filter(|_| k == l), Box::new(self.join_within(x, y, levels - 1)))
            }
            _ => match self.sorts(a) | self.sorts(b) {
                Sorts::NUMBER => Ty::Number,
                Sorts::LOGICAL => Ty::Logical,
                Sorts::ENTITY => Ty::AnyEntity,
                _ => Ty::Any,
            },
        }
    }

    /// Whether `select` is a select type that admits the named type `member`.
    fn selects(&self, select: &Ty, member: &Ty) -> bool {
        let (&Ty::Named(wide), &Ty::Named(narrow)) = (select, member) else { return false };
        self.is_select(select) && self.hierarchy.is_a(narrow, wide)
    }

    /// `ty` as EXPRESS writes it.
    pub fn describe(&self, ty: &Ty) -> String {
        let simple = match ty {
            Ty::Any | Ty::Labelled(_) => "GENERIC",
            Ty::AnyEntity => "GENERIC_ENTITY",
            Ty::Integer => "INTEGER",
            Ty::Real => "REAL",
            Ty::Number => "NUMBER",
            Ty::Boolean => "BOOLEAN",
            Ty::Logical => "LOGICAL",
            Ty::String => "STRING",
            Ty::Binary => "BINARY",
            Ty::Named(id) => &self.tables[*id].name,
            Ty::Aggregate(kind, element) => {
                let kind = kind.map_or("AGGREGATE".to_owned(), |kind| kind.to_string());
                return format!("{kind} OF {}", crate::descend(|| self.describe(element)));
            }
        };
        simple.to_owned()
    }
}
