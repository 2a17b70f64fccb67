//! Relational operators (ISO 10303-11, 12.2).

use express_parser::Span;
use express_parser::ast::{self, BinaryOp};

use super::Typed;
use super::convert::carries_defined_type;
use super::frame::Frame;
use crate::goal::Lints;
use crate::ir::{AttributeRef, BuiltIn, Comparison, Condition, Expr, Ty};
use crate::lint;
use crate::model::Sorts;
use crate::optimise::{logic, type_tests};

fn relation(op: BinaryOp) -> Comparison {
    match op {
        BinaryOp::NotEqual => Comparison::NotEqual,
        BinaryOp::Less => Comparison::Less,
        BinaryOp::LessEqual => Comparison::LessOrEqual,
        BinaryOp::Greater => Comparison::Greater,
        BinaryOp::GreaterEqual => Comparison::GreaterOrEqual,
        BinaryOp::InstanceEqual => Comparison::Same,
        BinaryOp::InstanceNotEqual => Comparison::NotSame,
        BinaryOp::In => Comparison::In,
        BinaryOp::Like => Comparison::Like,
        _ => Comparison::Equal,
    }
}

impl<'a> Frame<'_, 'a> {
    pub fn comparison(&mut self, operation: &'a ast::Operation, span: Span) -> Typed {
        use Comparison::{Greater, GreaterOrEqual, In, Less, LessOrEqual, Like};
        let op = relation(operation.op);
        let (mut left, mut right) = match op {
            In => (
                self.expr(&operation.left),
                self.operand(&operation.right, Sorts::AGGREGATE, "an aggregate"),
            ),
            Like => (
                self.operand(&operation.left, Sorts::STRING, "a string"),
                self.operand(&operation.right, Sorts::STRING, "a string"),
            ),
            _ => (self.expr(&operation.left), self.expr(&operation.right)),
        };
        lint::comparison(self.model, op, &left, &right, span);
        if matches!(op, Comparison::Equal | Comparison::NotEqual) {
            let test = self.equality((left, &operation.left), (right, &operation.right), op);
            return Typed::condition(test);
        }
        if op == In && matches!(right.expr, Expr::BuiltIn(BuiltIn::TypeOf, _)) {
            let operand = self.type_of_operand(&right.expr);
            lint::type_strings(self.model, self.scope, &left.expr, &operation.left, operand);
            if self.model.sorts(&left.ty).overlaps(Sorts::STRING) {
                let value = type_tests::operand(right.expr);
                return Typed::condition(type_tests::is(self.model, self.scope, value, left.expr));
            }
        }
        if matches!(op, Less | LessOrEqual | Greater | GreaterOrEqual) {
            self.tag_enumeration(&mut left, &mut right);
        }
        Typed::condition(logic::compare(op, left.expr, right.expr))
    }

    pub fn interval(&mut self, interval: &'a ast::Interval) -> Typed {
        let [mut low, mut item, mut high] =
            [&interval.low, &interval.item, &interval.high].map(|expr| self.expr(expr));
        let (first, second) = (relation(interval.low_op), relation(interval.high_op));
        lint::comparison(self.model, first, &low, &item, interval.low.span.to(interval.item.span));
        lint::comparison(
            self.model,
            second,
            &item,
            &high,
            interval.item.span.to(interval.high.span),
        );
        self.tag_enumeration(&mut item, &mut low);
        self.tag_enumeration(&mut item, &mut high);
        Typed::condition(Condition::Interval(low.expr, first, item.expr, second, high.expr))
    }

    /// For `<` and the like on enumeration items, tags one operand with its enumeration. Items are
    /// shared between enumerations, so the runtime needs the type to know their order.
    fn tag_enumeration(&self, left: &mut Typed, right: &mut Typed) {
        if carries_defined_type(&left.expr) || carries_defined_type(&right.expr) {
            return;
        }
        // Prefer the operand that is not a literal: a literal's type may be a base enumeration that
        // lacks the items of its extensions.
        let is_literal = matches!(left.expr.bare(), Expr::Literal(_));
        let sides = if is_literal { [right, left] } else { [left, right] };
        if let Some(side) = sides.into_iter().find(|side| self.model.sorts(&side.ty) == Sorts::ITEM)
        {
            let value = Typed::new(std::mem::replace(&mut side.expr, Expr::This), side.ty.clone());
            side.expr = self.with_defined_type(value);
        }
    }

    /// The static type of `v` in `TYPEOF(v)`, where that is easily told.
    pub fn type_of_operand(&self, type_of: &Expr) -> Ty {
        let Expr::BuiltIn(_, arguments) = type_of else { return Ty::Any };
        let (mut value, mut indices) = (&arguments[0], 0);
        while let Expr::Index(base, _) = value {
            (value, indices) = (base, indices + 1);
        }
        let ty = match value {
            _ if self.model.goal.lints == Lints::Off => Ty::Any,
            Expr::This => self.this.map_or(Ty::Any, Ty::Named),
            Expr::Variable(variable) => self.variables[variable.index()].ty.clone(),
            Expr::Attribute(_, AttributeRef::Exact(id)) => {
                self.model.domain_ty(self.model.tables[*id].domain)
            }
            Expr::UsedIn(_, Some(role)) => Ty::Aggregate(None, Box::new(Ty::Named(role.entity))),
            _ => Ty::Any,
        };
        (0..indices).fold(ty, |ty, _| self.model.element(&ty))
    }
}
