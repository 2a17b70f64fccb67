//! Group references: `value\entity` (ISO 10303-11, 12.7.4).
//!
//! The usual use is `value\entity.attribute`, to say which supertype's attribute is meant. As an
//! operand of `=` or `||`, it means only the attributes that the entity itself declares. The
//! standard allows no other use, but published rules also have it with `:=:`, `IN` and `USEDIN` and
//! as an argument, where it stands for the whole instance.

use express_parser::ast::{self, ExprKind};
use step_schema::TypeId;

use super::Typed;
use super::frame::Frame;
use crate::ir::{Comparison, Condition, Expr, Ty};
use crate::lint;
use crate::model::Sorts;
use crate::optimise::logic;
use crate::scope::Wanted;

/// A lowered operand, and how it is written.
type Operand<'a> = (Typed, &'a ast::Expr);

impl<'a> Frame<'_, 'a> {
    pub fn group(&mut self, qualified: &'a ast::Qualified) -> Typed {
        let base = self.operand(&qualified.base, Sorts::ENTITY, "an entity");
        let Some(entity) =
            self.model.resolve_optional_type(self.scope, &qualified.name, Wanted::Entity)
        else {
            return Typed::UNKNOWN;
        };
        lint::group(self.model, &base.ty, entity, qualified.name.span);
        // The run-time type test can be left out only for SELF. Other static types cannot be
        // trusted, as published functions pass instances of the wrong entity.
        let is_certain = base.expr == Expr::This
            && self.this.is_some_and(|this| {
                self.model.tables[this].is_entity()
                    && self.model.hierarchy.ancestry(&self.model.tables, this).contains(&entity)
            });
        let expr = if is_certain { base.expr } else { Expr::Group(Box::new(base.expr), entity) };
        Typed::new(expr, Ty::Named(entity))
    }

    /// The entity after the backslash, if the operand is a group reference or an alias of one.
    pub fn group_of(&self, value: &Typed, written: &ast::Expr) -> Option<TypeId> {
        let is_group = matches!(written.kind, ExprKind::Group(_))
            || matches!(value.expr.bare(), Expr::Group(..));
        self.model.entity(&value.ty).filter(|_| is_group)
    }

    /// If the operand is `v\entity`, only the attributes that `entity` declares; else the operand.
    pub fn part(&self, value: Typed, written: &ast::Expr) -> Typed {
        match self.group_of(&value, written) {
            Some(entity) => Typed::new(Expr::Part(Box::new(value.expr), entity), value.ty),
            None => value,
        }
    }

    /// `left = right` or `left <> right`, as `op` says (12.2.1.7).
    pub fn equality(&self, left: Operand<'a>, right: Operand<'a>, op: Comparison) -> Condition {
        let entity = match (self.group_of(&left.0, left.1), self.group_of(&right.0, right.1)) {
            (Some(entity), None) | (None, Some(entity)) => entity,
            (Some(mine), Some(theirs)) if mine == theirs => mine,
            _ => {
                let [left, right] = [left, right].map(|(value, written)| self.part(value, written));
                return logic::compare(op, left.expr, right.expr);
            }
        };
        let equal = Condition::Compare(Comparison::EqualAs(entity), left.0.expr, right.0.expr);
        if op == Comparison::Equal { equal } else { logic::not(equal) }
    }
}
