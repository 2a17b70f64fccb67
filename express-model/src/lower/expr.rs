//! Expressions (ISO 10303-11, clause 12).

use express_parser::ast::{self, ExprKind, UnaryOp};

use super::Typed;
use super::frame::{Access, Binding, Frame};
use crate::Code;
use crate::ir::{Condition, Element, Expr, Filter, Literal, Ty};
use crate::model::{Model, Sorts};
use crate::optimise::{fold, logic};

impl Typed {
    pub(super) fn literal(literal: Literal) -> Self {
        let ty = match literal {
            Literal::Indeterminate | Literal::Item(_) => Ty::Any,
            Literal::Logical(step_schema::Logical::Unknown) => Ty::Logical,
            Literal::Logical(_) => Ty::Boolean,
            Literal::Integer(_) => Ty::Integer,
            Literal::Real(_) => Ty::Real,
            Literal::String(_) => Ty::String,
            Literal::Binary(_) => Ty::Binary,
        };
        Self::new(Expr::Literal(literal), ty)
    }

    pub(super) fn condition(condition: Condition) -> Self {
        Self::new(Expr::Condition(Box::new(condition)), Ty::Logical)
    }
}

impl<'a> Frame<'_, 'a> {
    pub fn condition(&mut self, expr: &'a ast::Expr) -> Condition {
        logic::condition(self.operand(expr, Sorts::LOGICAL, "a logical").expr)
    }

    pub fn expr(&mut self, expr: &'a ast::Expr) -> Typed {
        let mut value = self.bare_expr(expr);
        if self.is_plain() {
            value.expr = Expr::At(expr.span, Box::new(value.expr));
        }
        value
    }

    fn bare_expr(&mut self, expr: &'a ast::Expr) -> Typed {
        crate::descend(|| match &expr.kind {
            ExprKind::SelfRef => self.this(expr),
            ExprKind::Name(name) => self.name(name),
            ExprKind::Call(call) => self.call(call, expr.span),
            ExprKind::Attribute(qualified) => self.attribute(qualified, expr.span),
            ExprKind::Group(qualified) => self.group(qualified),
            ExprKind::Index(index) => self.index(index),
            ExprKind::Unary(op, operand) => self.unary(*op, operand),
            ExprKind::Operation(operation) => self.operation(operation, expr.span),
            ExprKind::Aggregate(elements) => self.initialiser(elements),
            ExprKind::Interval(interval) => self.interval(interval),
            ExprKind::Query(query) => self.query(query),
            _ => Model::literal(expr).map_or(Typed::UNKNOWN, Typed::literal),
        })
    }

    fn this(&self, expr: &ast::Expr) -> Typed {
        let Some(this) = self.this else {
            let message = "SELF has a meaning only in an entity or a defined type".to_owned();
            self.model.report.error(Code::Misplaced, expr.span, message);
            return Typed::UNKNOWN;
        };
        Typed::new(Expr::This, Ty::Named(this))
    }

    fn unary(&mut self, op: UnaryOp, operand: &'a ast::Expr) -> Typed {
        if op == UnaryOp::Not {
            return Typed::condition(logic::not(self.condition(operand)));
        }
        let value = self.operand(operand, Sorts::NUMBER, "a number");
        let ty = self.number_type(&value.ty);
        match value.expr {
            expr if op == UnaryOp::Plus => Typed::new(expr, ty),
            Expr::Literal(literal) if fold::negate(&literal).is_some() => {
                fold::negate(&literal).map_or(Typed::UNKNOWN, Typed::literal)
            }
            expr => Typed::new(Expr::Negate(Box::new(expr)), ty),
        }
    }

    fn index(&mut self, index: &'a ast::Index) -> Typed {
        let text = Sorts::STRING | Sorts::BINARY;
        let base = match index.end {
            None => self.operand(&index.base, text | Sorts::AGGREGATE, "an aggregate or a string"),
            Some(_) => self.operand(&index.base, text, "a string or a binary"),
        };
        let first = Box::new(self.operand(&index.index, Sorts::NUMBER, "an integer").expr);
        let ty = match self.model.shape(&base.ty) {
            text @ (Ty::String | Ty::Binary) => text.clone(),
            other => self.model.element(other),
        };
        let Some(end) = &index.end else {
            return Typed::new(Expr::Index(Box::new(base.expr), first), ty);
        };
        let last = Box::new(self.operand(end, Sorts::NUMBER, "an integer").expr);
        Typed::new(Expr::Slice(Box::new(base.expr), first, last), ty)
    }

    fn initialiser(&mut self, elements: &'a [ast::Element]) -> Typed {
        let mut values = Vec::with_capacity(elements.len());
        for element in elements {
            let value = self.expr(&element.value);
            let value = self.with_own_bounds(value);
            let count = element.repetition.as_deref();
            values
                .push((value, count.map(|it| self.operand(it, Sorts::NUMBER, "an integer").expr)));
        }
        let types = || values.iter().map(|(value, _)| &value.ty);
        let ty = types().cloned().reduce(|so_far, next| self.model.join(&so_far, &next));
        // If the members have different defined types, the aggregate's type cannot say which is
        // which, so tag each member with its own.
        let mut named = types().filter(|ty| matches!(ty, Ty::Named(_)));
        let is_mixed = named.next().is_some_and(|first| named.any(|other| other != first));
        let lowered = values.into_iter().map(|(value, repetition)| Element {
            value: if is_mixed { self.with_defined_type(value) } else { value.expr },
            repetition,
        });
        let ty = Ty::Aggregate(None, Box::new(ty.unwrap_or(Ty::Any)));
        Typed::new(Expr::Aggregate(lowered.collect()), ty)
    }

    fn query(&mut self, query: &'a ast::Query) -> Typed {
        let source = self.operand(&query.source, Sorts::AGGREGATE, "an aggregate");
        let (kind, element) = self.model.aggregate(&source.ty).unwrap_or((None, &Ty::Any));
        let bounds = self.declared_bounds(&source).into_iter().skip(1).collect();
        let ty = Ty::Aggregate(kind, Box::new(element.clone()));
        self.model.notes.variable(&query.variable, element);
        // Fuse `QUERY(b <* QUERY(a <* s | p) | q)` into one filter, `p AND q`, over one variable.
        let (source, variable, earlier) = match source.expr {
            Expr::Query(inner) => (inner.source, inner.variable, Some(inner.condition)),
            other => {
                let name = query.variable.as_str();
                (other, self.add_variable(name, element.clone(), Access::ReadOnly), None)
            }
        };
        self.slots[variable.index()].bounds = bounds;
        let binding = Binding::Variable(variable);
        let own = self.with(&query.variable, binding, |frame| frame.condition(&query.condition));
        let condition = match earlier {
            Some(earlier) => logic::and(earlier, own),
            None => own,
        };
        Typed::new(Expr::Query(Box::new(Filter::new(source, variable, condition))), ty)
    }
}
