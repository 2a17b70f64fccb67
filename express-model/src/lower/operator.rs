//! Logical, arithmetic, string and aggregate operators (ISO 10303-11, 12.1 and 12.3 to 12.6).

use express_parser::Span;
use express_parser::ast::{self, BinaryOp};
use step_schema::AggregateKind;

use super::Typed;
use super::convert::Target;
use super::frame::Frame;
use crate::ir::{Arithmetic, BuiltIn, Condition, Element, Expr, Ty};
use crate::model::{Model, Sorts};
use crate::optimise::{fold, logic, type_tests};
use crate::{Code, Diagnostic, Severity, lint};

fn is_type_of(expr: &Expr) -> bool {
    matches!(expr, Expr::BuiltIn(BuiltIn::TypeOf, _))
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
        let (mut left, mut right) = if matches!(op, Add | Subtract | Multiply) {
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
            Add | Subtract | Multiply => self.overloaded_type(op, &left, &right, span),
            Arithmetic::Divide => Ty::Real,
            Arithmetic::IntegerDivide | Arithmetic::Modulo => Ty::Integer,
            _ => Ty::Number,
        };
        if matches!(op, Add | Subtract) {
            right = self.joining(right, &left.ty, span);
            left = self.joining(left, &right.ty, span);
        }
        if matches!(op, Add | Subtract) && self.is_row_of(&right, &left.ty) {
            right.expr = singleton(right.expr);
        }
        Typed::new(Expr::Arithmetic(op, Box::new(left.expr), Box::new(right.expr)), ty)
    }

    /// `value`, with the defined type that it or its members need in `whole`, if that is an
    /// aggregate of a select.
    fn joining(&self, value: Typed, whole: &Ty, span: Span) -> Typed {
        let Some((_, select)) = self.model.aggregate(whole).filter(|it| self.model.is_select(it.1))
        else {
            return value;
        };
        let ty = value.ty.clone();
        let expr = if self.model.aggregate(&ty).is_some() {
            let members = Ty::Aggregate(None, Box::new(select.clone()));
            self.convert(value, &Target { ty: members, bounds: Vec::new() }, span)
        } else {
            self.with_defined_type(value)
        };
        Typed::new(expr, ty)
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

    /// Whether `value` is an aggregate that is surely one element of `whole`, which the runtime
    /// could not tell from the values when either is empty.
    fn is_row_of(&self, value: &Typed, whole: &Ty) -> bool {
        let depth = |ty: &Ty| {
            let levels = std::iter::successors(Some(ty), |ty| Some(self.model.aggregate(ty)?.1));
            let (depth, bottom) = levels.enumerate().take(Model::MOST_LEVELS).last()?;
            (!self.model.sorts(bottom).overlaps(Sorts::AGGREGATE)).then_some(depth)
        };
        self.model.aggregate(&value.ty).is_some()
            && depth(&value.ty).zip(depth(whole)).is_some_and(|(row, whole)| row + 1 == whole)
    }

    /// INTEGER, REAL or NUMBER.
    pub fn number_type(&self, ty: &Ty) -> Ty {
        match self.model.shape(ty) {
            known @ (Ty::Integer | Ty::Real) => known.clone(),
            _ => Ty::Number,
        }
    }

    /// The type of `+`, `-` or `*`.
    fn overloaded_type(&self, op: Arithmetic, left: &Typed, right: &Typed, span: Span) -> Ty {
        let (a, b) = (self.model.sorts(&left.ty), self.model.sorts(&right.ty));
        let (simple, aggregates) = match op {
            Arithmetic::Add => (Sorts::NUMBER | Sorts::STRING | Sorts::BINARY, a | b),
            Arithmetic::Subtract => (Sorts::NUMBER, a),
            _ => (Sorts::NUMBER, a & b),
        };
        match a & b & simple | aggregates & Sorts::AGGREGATE {
            Sorts::NUMBER => match (self.number_type(&left.ty), self.number_type(&right.ty)) {
                (Ty::Integer, Ty::Integer) => Ty::Integer,
                (Ty::Real, _) | (_, Ty::Real) => Ty::Real,
                _ => Ty::Number,
            },
            Sorts::STRING => Ty::String,
            Sorts::BINARY => Ty::Binary,
            Sorts::AGGREGATE => self.aggregate_type(op, left, right),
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
        }
    }

    fn aggregate_type(&self, op: Arithmetic, left: &Typed, right: &Typed) -> Ty {
        let model = self.model;
        let is_element = |operand: &Typed| !model.sorts(&operand.ty).overlaps(Sorts::AGGREGATE);
        let kind_of = |operand: &Typed| model.aggregate(&operand.ty).and_then(|(kind, _)| kind);
        let is_initialiser = |operand: &Typed| matches!(operand.expr, Expr::Aggregate(_));
        let kind = match kind_of(left) {
            _ if is_element(left) || is_initialiser(left) => kind_of(right),
            // The intersection of a bag and a set is a set.
            Some(AggregateKind::Bag) if op == Arithmetic::Multiply => {
                kind_of(right).filter(|&kind| kind == AggregateKind::Bag)
            }
            Some(AggregateKind::Array) => None,
            kind => kind,
        };
        let members = |operand: &Typed| match &operand.expr {
            Expr::Aggregate(elements) if elements.is_empty() => None,
            _ if is_element(operand) || self.is_row_of(operand, &left.ty) => {
                Some(operand.ty.clone())
            }
            _ => Some(model.element(&operand.ty)),
        };
        let added = members(right).filter(|_| op == Arithmetic::Add);
        let element = members(left).into_iter().chain(added).reduce(|a, b| model.join(&a, &b));
        Ty::Aggregate(kind, Box::new(element.unwrap_or(Ty::Any)))
    }
}
