//! Logical, arithmetic, string and aggregate operators (ISO 10303-11, 12.1 and 12.3 to 12.6).

use express_parser::Span;
use express_parser::ast::{self, BinaryOp};

use super::Typed;
use super::frame::Frame;
use crate::ir::{Arithmetic, BuiltIn, Condition, Element, Expr, Ty};
use crate::model::{Model, Sorts};
use crate::optimise::{fold, logic, type_tests};
use crate::{Code, Diagnostic, Severity, lint};

fn is_type_of(expr: &Expr) -> bool {
    matches!(expr.bare(), Expr::BuiltIn(BuiltIn::TypeOf, _))
}

fn singleton(value: Expr) -> Expr {
    Expr::Aggregate(vec![Element { value, repetition: None }])
}

impl<'a> Frame<'_, 'a> {
    pub fn operation(&mut self, operation: &'a ast::Operation, span: Span) -> Typed {
        let join = match operation.op {
            BinaryOp::And => logic::and,
            BinaryOp::Or => logic::or,
            BinaryOp::Xor => |a, b| Condition::Xor(Box::new(a), Box::new(b)),
            op => {
                return match Model::arithmetic(op) {
                    Some(Arithmetic::Combine) => self.combine(operation),
                    Some(op) => self.arithmetic(op, operation, span),
                    None => self.comparison(operation, span),
                };
            }
        };
        let left = self.condition(&operation.left);
        Typed::condition(join(left, self.condition(&operation.right)))
    }

    fn arithmetic(&mut self, op: Arithmetic, operation: &'a ast::Operation, span: Span) -> Typed {
        use Arithmetic::{Add, Multiply, Subtract};
        let (left, right) = if matches!(op, Add | Subtract | Multiply) {
            (self.expr(&operation.left), self.expr(&operation.right))
        } else {
            let left = self.operand(&operation.left, Sorts::NUMBER, "a number");
            (left, self.operand(&operation.right, Sorts::NUMBER, "a number"))
        };
        if let (Expr::Literal(a), Expr::Literal(b)) = (&left.expr, &right.expr)
            && let Some(literal) = fold::arithmetic(op, a, b)
        {
            return Typed::literal(literal);
        }
        if op == Multiply && is_type_of(&left.expr) != is_type_of(&right.expr) {
            return if is_type_of(&left.expr) {
                self.types_among(left, right, &operation.right)
            } else {
                self.types_among(right, left, &operation.left)
            };
        }
        let ty = match op {
            Add | Subtract | Multiply => match self.overloaded_type(op, &left, &right, span) {
                Some(ty) => ty,
                None => return self.on_aggregates(op, left, right, span),
            },
            Arithmetic::Divide => Ty::Real,
            Arithmetic::IntegerDivide | Arithmetic::Modulo => Ty::Integer,
            _ => Ty::Number,
        };
        Typed::new(Expr::Arithmetic(op, Box::new(left.expr), Box::new(right.expr)), ty)
    }

    /// `names * TYPEOF(value)`.
    fn types_among(&self, type_of: Typed, mut names: Typed, written: &ast::Expr) -> Typed {
        if self.model.sorts(&names.ty) == Sorts::STRING {
            let message = "this string is read as an aggregate of one".to_owned();
            self.model.report.warning(Code::TypeMismatch, written.span, message);
            names.expr = singleton(names.expr);
        } else {
            names = self.require(names, written.span, Sorts::AGGREGATE, "an aggregate");
        }
        if self.is_plain() {
            let (types, names) = (Box::new(type_of.expr), Box::new(names.expr));
            return Typed::new(Expr::Arithmetic(Arithmetic::Multiply, types, names), type_of.ty);
        }
        lint::type_strings(
            self.model,
            self.scope,
            &names.expr,
            written,
            self.type_of_operand(&type_of.expr),
        );
        let value = type_tests::operand(type_of.expr);
        Typed::new(Expr::TypesAmong(Box::new(value), Box::new(names.expr)), type_of.ty)
    }

    /// INTEGER, REAL or NUMBER.
    pub fn number_type(&self, ty: &Ty) -> Ty {
        match self.model.shape(ty) {
            known @ (Ty::Integer | Ty::Real) => known.clone(),
            _ => Ty::Number,
        }
    }

    /// The type of `+`, `-` or `*`; `None` if it is surely an aggregate.
    fn overloaded_type(
        &self,
        op: Arithmetic,
        left: &Typed,
        right: &Typed,
        span: Span,
    ) -> Option<Ty> {
        let (a, b) = (self.model.sorts(&left.ty), self.model.sorts(&right.ty));
        let (simple, aggregates) = match op {
            Arithmetic::Add => (Sorts::NUMBER | Sorts::STRING | Sorts::BINARY, a | b),
            Arithmetic::Subtract => (Sorts::NUMBER, a),
            _ => (Sorts::NUMBER, a & b),
        };
        Some(match a & b & simple | aggregates & Sorts::AGGREGATE {
            Sorts::NUMBER => match (self.number_type(&left.ty), self.number_type(&right.ty)) {
                (Ty::Integer, Ty::Integer) => Ty::Integer,
                (Ty::Real, _) | (_, Ty::Real) => Ty::Real,
                _ => Ty::Number,
            },
            Sorts::STRING => Ty::String,
            Sorts::BINARY => Ty::Binary,
            Sorts::AGGREGATE => return None,
            Sorts::NONE => {
                let severity =
                    if (a | b).is_simple() { Severity::Error } else { Severity::Warning };
                let [a, b] = [left, right].map(|operand| self.model.describe(&operand.ty));
                let message = format!("this operator does not apply to `{a}` and `{b}`");
                self.model.report.push(Diagnostic::new(
                    severity,
                    Code::TypeMismatch,
                    span,
                    message,
                ));
                Ty::Any
            }
            _ => Ty::Any,
        })
    }
}
