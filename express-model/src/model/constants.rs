//! The values of expressions that are known from the schema alone.

use express_parser::ast::{self, BinaryOp, ExprKind, UnaryOp};
use step_schema::{Logical, TypeId};

use super::Model;
use crate::ir::{Arithmetic, Literal};
use crate::optimise::fold;
use crate::scope::ScopeId;

impl<'a> Model<'a> {
    /// The value of `expr` if it is constant. An attribute of `owner` shadows a constant of its
    /// name.
    pub fn constant_value(
        &self,
        scope: ScopeId,
        owner: Option<TypeId>,
        expr: &'a ast::Expr,
    ) -> Option<Literal> {
        let value = |expr| crate::descend(|| self.constant_value(scope, owner, expr));
        match &expr.kind {
            ExprKind::Name(name) => {
                let decl = self.scopes.find(scope, name).decl()?;
                let literal = self.constants.get(&decl)?;
                let is_hidden =
                    owner.is_some_and(|owner| self.has_attribute_in_syntax(owner, name));
                (!is_hidden).then(|| literal.clone())
            }
            ExprKind::Unary(UnaryOp::Plus, operand) => value(operand).filter(fold::is_number),
            ExprKind::Unary(UnaryOp::Minus, operand) => fold::negate(&value(operand)?),
            ExprKind::Operation(operation) => {
                let op = Self::arithmetic(operation.op)?;
                fold::arithmetic(op, &value(&operation.left)?, &value(&operation.right)?)
            }
            _ => Self::literal(expr),
        }
    }

    /// Whether `owner` has an attribute `name`. This reads the syntax tree, since bounds are folded
    /// before the table of attributes is filled.
    fn has_attribute_in_syntax(&self, owner: TypeId, name: &ast::Ident) -> bool {
        let mut seen = step_schema::TypeSet::default();
        let mut pending = vec![owner];
        while let Some(id) = pending.pop() {
            if let (ast::DeclKind::Entity(entity), true) =
                (&self.declaration(id).0.kind, seen.insert(id))
            {
                let explicit = entity.explicit.iter().flat_map(|group| &group.names);
                let mut all = explicit.chain(entity.derived.iter().map(|derived| &derived.name));
                if all.any(|attribute| attribute.effective().is(name.as_str())) {
                    return true;
                }
                pending.extend(self.tables[id].supertypes());
            }
        }
        false
    }

    /// The value of a literal or a built-in constant.
    pub fn literal(expr: &ast::Expr) -> Option<Literal> {
        Some(match &expr.kind {
            ExprKind::Integer(number) => Literal::Integer(*number),
            ExprKind::Real(number) => Literal::Real(*number),
            ExprKind::String(text) => Literal::String(text.as_str().to_owned()),
            ExprKind::Binary(bits) => {
                Literal::Binary(bits.iter().map(|&bit| if bit { '1' } else { '0' }).collect())
            }
            ExprKind::Logical(ast::Logical::False) => Literal::Logical(Logical::False),
            ExprKind::Logical(ast::Logical::Unknown) => Literal::Logical(Logical::Unknown),
            ExprKind::Logical(ast::Logical::True) => Literal::Logical(Logical::True),
            ExprKind::Indeterminate => Literal::Indeterminate,
            ExprKind::Pi => Literal::Real(std::f64::consts::PI),
            ExprKind::ConstE => Literal::Real(std::f64::consts::E),
            _ => return None,
        })
    }

    /// The operator, if it is one that gives a value and not a condition.
    pub fn arithmetic(op: BinaryOp) -> Option<Arithmetic> {
        Some(match op {
            BinaryOp::Add => Arithmetic::Add,
            BinaryOp::Subtract => Arithmetic::Subtract,
            BinaryOp::Multiply => Arithmetic::Multiply,
            BinaryOp::Divide => Arithmetic::Divide,
            BinaryOp::Div => Arithmetic::IntegerDivide,
            BinaryOp::Mod => Arithmetic::Modulo,
            BinaryOp::Power => Arithmetic::Power,
            BinaryOp::Combine => Arithmetic::Combine,
            _ => return None,
        })
    }
}
