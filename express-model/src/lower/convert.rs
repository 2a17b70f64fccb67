//! The conversions that assignments, arguments and results imply (ISO 10303-11, 13.3).

use express_parser::Span;
use express_parser::ast::{self, TypeKind};
use step_schema::{AggregateKind, Bound, Domain, DomainId, TypeId};

use super::frame::{Access, Frame};
use super::signature::written_element;
use super::{INDETERMINATE, Typed};
use crate::ir::{AttributeRef, BuiltIn, Conversion, Expr, Literal, Ty};
use crate::model::{Model, Sorts};
use crate::{Code, Diagnostic, Severity, lint};

/// The declared bounds of an aggregate, then of its elements, and so on.
pub(super) type Bounds = Vec<Option<(Expr, Expr)>>;

/// The declared type of a place that a value flows into.
#[derive(Clone)]
pub(super) struct Target {
    pub ty: Ty,
    pub bounds: Bounds,
    /// Whether it is a parameter or a local, whose declared bounds are known wherever it is read.
    pub is_variable: bool,
}

impl Target {
    /// The type `ty`, with no bounds.
    pub fn of(ty: Ty) -> Self {
        Self { ty, bounds: Vec::new(), is_variable: false }
    }

    /// The type `ty`, with the bounds in `written`, which is its syntax. `bound` lowers each bound.
    pub fn new<'a>(
        model: &Model<'a>,
        ty: Ty,
        mut written: &'a ast::Type,
        mut bound: impl FnMut(&'a ast::Expr) -> Expr,
    ) -> Self {
        let (mut bounds, mut bottom) = (Vec::new(), &ty);
        while let (Some(element), Ty::Aggregate(_, inner)) = (written_element(written), bottom) {
            let own = match &written.kind {
                TypeKind::Aggregate(aggregate) => aggregate.bounds.as_deref(),
                _ => None,
            };
            bounds.push(own.map(|own| (bound(&own.lower), bound(&own.upper))));
            (written, bottom) = (element, inner);
        }
        if let (&Ty::Named(id), Some(_)) = (bottom, model.aggregate(bottom)) {
            push_bounds(model, Domain::Named(id), &mut bounds);
        }
        Self { ty, bounds, is_variable: false }
    }

    pub fn of_domain(model: &Model<'_>, domain: DomainId) -> Self {
        let (ty, mut bounds) = (model.domain_ty(domain), Vec::new());
        if model.aggregate(&ty).is_some() {
            push_bounds(model, model.tables[domain], &mut bounds);
        }
        Self { ty, bounds, is_variable: false }
    }
}

fn push_bounds(model: &Model<'_>, mut domain: Domain, bounds: &mut Bounds) {
    let expr = |bound| match bound {
        Bound::Fixed(number) => Expr::Literal(Literal::Integer(number)),
        Bound::Unbounded | Bound::Computed(_) => INDETERMINATE,
    };
    while bounds.len() < Model::MOST_LEVELS {
        domain = match domain {
            Domain::Aggregate(aggregate) => {
                bounds.push(Some((expr(aggregate.lower), expr(aggregate.upper))));
                model.tables[aggregate.element]
            }
            Domain::Named(id) => match model.tables[id].kind {
                step_schema::TypeKind::Defined(underlying) => model.tables[underlying],
                _ => return,
            },
            _ => return,
        };
    }
}

/// The conversion to an array with `bounds`.
pub(super) fn array(bounds: Option<&Option<(Expr, Expr)>>) -> Conversion {
    let (first, last) = bounds.cloned().flatten().unwrap_or((INDETERMINATE, INDETERMINATE));
    Conversion::Array(Box::new(first), Box::new(last))
}

/// `conversion`, applied to the elements `level` aggregates deep.
pub(super) fn at_level(level: usize, conversion: Conversion) -> Conversion {
    (0..level).fold(conversion, |inner, _| Conversion::Elements(Box::new(inner)))
}

/// Whether the value of `expr` is already tagged with its defined type at run time, as one that is
/// read from an instance is.
pub(super) fn carries_defined_type(mut expr: &Expr) -> bool {
    while let Expr::Index(base, _) | Expr::At(_, base) = expr {
        expr = base;
    }
    matches!(expr, Expr::Attribute(..) | Expr::This | Expr::Convert(_, Conversion::Defined(_)))
}

impl<'a> Frame<'_, 'a> {
    pub fn target(&mut self, ty: &'a ast::Type) -> Target {
        let (model, scope) = (self.model, self.scope);
        let bound = |bound| self.operand(bound, Sorts::NUMBER, "a number").expr;
        Target::new(model, model.ty(scope, ty), ty, bound)
    }

    /// Lowers `expr` and converts it to the type of `target`.
    pub fn converted(&mut self, expr: &'a ast::Expr, target: &Target) -> Expr {
        let value = self.expr(expr);
        self.convert(value, target, expr.span)
    }

    /// Converts `value` to the type of `target`, and reports a mismatch at `span`.
    pub fn convert(&self, value: Typed, target: &Target, span: Span) -> Expr {
        let bounds = self.bounds_to_attach(&value, target).into_iter();
        let convert = |expr, conversion| Expr::Convert(Box::new(expr), conversion);
        bounds.fold(self.convert_kind(value, target, span), convert)
    }

    /// As [`Self::convert`], but without attaching bounds.
    pub fn convert_kind(&self, value: Typed, target: &Target, span: Span) -> Expr {
        let model = self.model;
        if !model.sorts(&value.ty).overlaps(model.sorts(&target.ty)) {
            self.mismatch(span, &value.ty, &format!("`{}`", model.describe(&target.ty)));
            return value.expr;
        }
        lint::conversion(model, &value.ty, &target.ty, span);
        if target.ty.is_generic() || model.is_select(&target.ty) {
            return self.with_defined_type(value);
        }
        if *value.expr.bare() == INDETERMINATE || model.aggregate(&target.ty).is_none() {
            return value.expr;
        }
        let is_empty =
            matches!(value.expr.bare(), Expr::Aggregate(elements) if elements.is_empty());
        let levels = if is_empty { 1 } else { Model::MOST_LEVELS };
        let (mut from, mut to) = (&value.ty, &target.ty);
        let mut conversions = Vec::new();
        for level in 0..levels {
            let Some((wanted, element)) = model.aggregate(to) else {
                if model.is_select(to) && !carries_defined_type(&value.expr) {
                    let defined = self.defined_type(from).map(Conversion::Defined);
                    conversions.extend(defined.map(|conversion| at_level(level, conversion)));
                }
                break;
            };
            let (known, known_element) = model.aggregate(from).unwrap_or((None, &Ty::Any));
            let may_differ = |&kind: &AggregateKind| {
                Some(kind) != known
                    || (kind == AggregateKind::Bag && self.may_hide_set(&value.expr, level))
            };
            if let Some(kind) = wanted.filter(may_differ) {
                let conversion = match kind {
                    AggregateKind::Set => Conversion::Set,
                    AggregateKind::Bag => Conversion::Bag,
                    AggregateKind::List => Conversion::List,
                    AggregateKind::Array => array(target.bounds.get(level)),
                };
                conversions.push(at_level(level, conversion));
            }
            (from, to) = (known_element, element);
        }
        // Inner levels go first, as they decide which members of a set are equal.
        let conversions = conversions.into_iter().rev();
        conversions.fold(value.expr, |expr, conversion| Expr::Convert(Box::new(expr), conversion))
    }

    /// Whether `expr`, whose static type has a `BAG` at `level`, may have a `SET` there, as
    /// an attribute does if a subtype redeclares it so.
    pub fn may_hide_set(&self, expr: &Expr, level: usize) -> bool {
        match expr.bare() {
            Expr::Attribute(_, AttributeRef::Exact(id)) => {
                !self.model.hierarchy.redeclarations(*id).is_empty()
            }
            Expr::Index(base, _) => self.may_hide_set(base, level + 1),
            Expr::Content(cell) => self.may_hide_set(cell, level),
            Expr::Query(filter) => self.may_hide_set(&filter.source, level),
            // A query's variable is bound to each member without any conversion.
            Expr::Variable(variable) => self.slots[variable.index()].access == Access::ReadOnly,
            Expr::Call(function, _) => self.signatures.get(*function).has_generic_result(),
            // An operator converts the outer aggregate to a bag, but not those nested in it.
            Expr::Arithmetic(..) | Expr::Aggregate(_) => level > 0,
            Expr::Attribute(..) | Expr::This | Expr::BuiltIn(BuiltIn::Nvl, _) => true,
            _ => false,
        }
    }

    /// Tags `value` with its defined type, for a place such as a select or a `GENERIC`, whose own
    /// type does not say which that is.
    pub fn with_defined_type(&self, value: Typed) -> Expr {
        match self.defined_type(&value.ty) {
            Some(id)
                if !carries_defined_type(&value.expr) && *value.expr.bare() != INDETERMINATE =>
            {
                Expr::Convert(Box::new(value.expr), Conversion::Defined(id))
            }
            _ => value.expr,
        }
    }

    fn defined_type(&self, ty: &Ty) -> Option<TypeId> {
        let &Ty::Named(id) = ty else { return None };
        (self.model.entity(ty).is_none() && !self.model.is_select(ty)).then_some(id)
    }

    /// Lowers `expr`, and reports it if it cannot be one of `sorts`. `wanted` describes those.
    pub fn operand(&mut self, expr: &'a ast::Expr, sorts: Sorts, wanted: &str) -> Typed {
        let value = self.expr(expr);
        self.require(value, expr.span, sorts, wanted)
    }

    /// Returns `value`. If it cannot be one of `sorts`, reports that and erases its type, so that
    /// no further error follows.
    pub fn require(&self, value: Typed, span: Span, sorts: Sorts, wanted: &str) -> Typed {
        if self.model.sorts(&value.ty).overlaps(sorts) {
            return value;
        }
        self.mismatch(span, &value.ty, wanted);
        Typed::new(value.expr, Ty::Any)
    }

    /// Reports a value of the wrong type. Published schemas often confuse an instance with an
    /// aggregate of them, where the result is simply `?`. So that is a warning, and only a
    /// misplaced simple value, such as a number, is an error.
    pub fn mismatch(&self, span: Span, found: &Ty, wanted: &str) {
        let is_simple = self.model.sorts(found).is_simple();
        let severity = if is_simple { Severity::Error } else { Severity::Warning };
        let message = format!("expected {wanted}, found `{}`", self.model.describe(found));
        self.model.report.push(Diagnostic::new(severity, Code::TypeMismatch, span, message));
    }
}
