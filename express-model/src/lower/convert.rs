//! The conversions that assignments, arguments and results imply (ISO 10303-11, 13.3).

use express_parser::Span;
use express_parser::ast::{self, TypeKind};
use step_schema::{AggregateKind, Bound, Domain, DomainId, TypeId};

use super::frame::Frame;
use super::signature::written_element;
use super::{INDETERMINATE, Typed};
use crate::ir::{Conversion, Expr, Literal, Ty};
use crate::model::{Model, Sorts};
use crate::{Code, Diagnostic, Severity};

/// The declared bounds of an aggregate, then of its elements, and so on.
pub(super) type Bounds = Vec<Option<(Expr, Expr)>>;

/// The declared type of a place that a value flows into.
#[derive(Clone)]
pub(super) struct Target {
    pub ty: Ty,
    pub bounds: Bounds,
}

impl Target {
    /// The type `ty`, which was `written` so. `bound` lowers its bounds.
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
        Self { ty, bounds }
    }

    pub fn of_domain(model: &Model<'_>, domain: DomainId) -> Self {
        let (ty, mut bounds) = (model.domain_ty(domain), Vec::new());
        if model.aggregate(&ty).is_some() {
            push_bounds(model, model.tables[domain], &mut bounds);
        }
        Self { ty, bounds }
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

fn at_level(level: usize, conversion: Conversion) -> Conversion {
    (0..level).fold(conversion, |inner, _| Conversion::Elements(Box::new(inner)))
}

/// Whether the runtime knows the defined type of `expr`, as it comes straight from an instance.
pub(super) fn knows_its_type(mut expr: &Expr) -> bool {
    while let Expr::Index(base, _) = expr {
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

    /// `expr`, as a value for `target`.
    pub fn converted(&mut self, expr: &'a ast::Expr, target: &Target) -> Expr {
        let value = self.expr(expr);
        self.convert(value, target, expr.span)
    }

    pub fn convert(&self, value: Typed, target: &Target, span: Span) -> Expr {
        let model = self.model;
        if !model.sorts(&value.ty).overlaps(model.sorts(&target.ty)) {
            self.mismatch(span, &value.ty, &format!("`{}`", model.describe(&target.ty)));
            return value.expr;
        }
        if target.ty == Ty::Any || model.is_select(&target.ty) {
            return self.with_defined_type(value);
        }
        if value.expr == INDETERMINATE || model.aggregate(&target.ty).is_none() {
            return value.expr;
        }
        let is_empty = matches!(&value.expr, Expr::Aggregate(elements) if elements.is_empty());
        let levels = if is_empty { 1 } else { Model::MOST_LEVELS };
        let (mut from, mut to) = (&value.ty, &target.ty);
        let mut conversions = Vec::new();
        for level in 0..levels {
            let Some((wanted, element)) = model.aggregate(to) else {
                if model.is_select(to) && !knows_its_type(&value.expr) {
                    let defined = self.defined_type(from).map(Conversion::Defined);
                    conversions.extend(defined.map(|conversion| at_level(level, conversion)));
                }
                break;
            };
            let (known, known_element) = model.aggregate(from).unwrap_or((None, &Ty::Any));
            if let Some(kind) = wanted.filter(|_| wanted != known) {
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

    /// `value`, for a place where only the value itself can tell its defined type.
    pub fn with_defined_type(&self, value: Typed) -> Expr {
        match self.defined_type(&value.ty) {
            Some(id) if !knows_its_type(&value.expr) && value.expr != INDETERMINATE => {
                Expr::Convert(Box::new(value.expr), Conversion::Defined(id))
            }
            _ => value.expr,
        }
    }

    fn defined_type(&self, ty: &Ty) -> Option<TypeId> {
        let &Ty::Named(id) = ty else { return None };
        (self.model.entity(ty).is_none() && !self.model.is_select(ty)).then_some(id)
    }

    /// `expr`, which must be able to be one of `sorts`.
    pub fn operand(&mut self, expr: &'a ast::Expr, sorts: Sorts, wanted: &str) -> Typed {
        let value = self.expr(expr);
        self.require(value, expr.span, sorts, wanted)
    }

    /// `value`; with no type if it cannot be one of `sorts`, which is reported.
    pub fn require(&self, value: Typed, span: Span, sorts: Sorts, wanted: &str) -> Typed {
        if self.model.sorts(&value.ty).overlaps(sorts) {
            return value;
        }
        self.mismatch(span, &value.ty, wanted);
        Typed::new(value.expr, Ty::Any)
    }

    /// Published schemas often confuse an instance with an aggregate of them, where the result is
    /// simply `?`. So only a simple value in the wrong place is an error.
    pub fn mismatch(&self, span: Span, found: &Ty, wanted: &str) {
        let is_plain = self.model.sorts(found).is_simple();
        let severity = if is_plain { Severity::Error } else { Severity::Warning };
        let message = format!("expected {wanted}, found `{}`", self.model.describe(found));
        self.model.report.push(Diagnostic::new(severity, Code::TypeMismatch, span, message));
    }
}
