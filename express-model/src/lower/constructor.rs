//! Entity constructors and `||` (ISO 10303-11, 9.2.6 and 12.10).

use express_parser::Span;
use express_parser::ast;
use step_schema::{AttributeId, TypeId};

use super::convert::Target;
use super::frame::Frame;
use super::{INDETERMINATE, Typed};
use crate::Code;
use crate::ir::{Arithmetic, Expr, Ty};
use crate::model::Sorts;

impl<'a> Frame<'_, 'a> {
    /// `entity(arguments)`. The standard's constructor takes only the entity's own attributes.
    /// Other lists are also accepted, and are told apart by the number of arguments.
    pub fn constructor(&mut self, entity: TypeId, call: &'a ast::Call, span: Span) -> Typed {
        let (model, count) = (self.model, call.args.len());
        let (tables, hierarchy) = (&model.tables, &model.hierarchy);
        let own: Vec<_> = hierarchy.own_slots(tables, entity).collect();
        if own.len() == count {
            return self.construct(vec![entity], &own, call);
        }
        let ancestry = hierarchy.ancestry(tables, entity).to_vec();
        let all: Vec<_> = hierarchy.slots(tables, entity).collect();
        if all.len() == count {
            return self.construct(ancestry, &all, call);
        }
        let is_member = |owner| hierarchy.is_a(entity, owner);
        let mut given = all;
        given.retain(|&id| tables[hierarchy.effective(tables, id, is_member)].is_explicit());
        if given.len() == count {
            return self.construct(ancestry, &given, call);
        }
        let mut written = hierarchy.own_attributes(entity).to_vec();
        written.retain(|&id| tables[id].is_explicit());
        if written.len() == count {
            let message = "a redeclared attribute is not an argument here; its value is ignored";
            model.report.warning(Code::ArgumentCount, span, message.to_owned());
            return self.construct(vec![entity], &written, call);
        }
        if model.incomplete.contains(entity) {
            return self.check_only(&call.args);
        }
        let decl = model.types[entity.index()].decl;
        self.has_arguments(&call.name, Some(decl), own.len(), &call.args, span);
        Typed::UNKNOWN
    }

    /// Builds a value of the entities `parts`, the last of which is the one called. The call's
    /// arguments are for the attributes `given`, and any other attribute is `?`.
    fn construct(
        &mut self,
        parts: Vec<TypeId>,
        given: &[AttributeId],
        call: &'a ast::Call,
    ) -> Typed {
        let (model, tables) = (self.model, &self.model.tables);
        let mut values = Vec::new();
        for (&id, argument) in given.iter().zip(&call.args) {
            let value = self.converted(argument, &Target::of_domain(model, tables[id].domain));
            values.extend(tables[id].is_slot().then_some((id, value)));
        }
        let mut values = values.into_iter().peekable();
        let slots = parts.iter().flat_map(|&part| model.hierarchy.own_slots(tables, part));
        let value =
            |slot| values.next_if(|&(id, _)| id == slot).map_or(INDETERMINATE, |(_, value)| value);
        let arguments = slots.map(value).collect();
        let ty = parts.last().copied().map_or(Ty::AnyEntity, Ty::Named);
        Typed::new(Expr::Construct(parts, arguments), ty)
    }

    /// `a || b`, which joins partial entity values into one complex value.
    pub fn combine(&mut self, operation: &'a ast::Operation) -> Typed {
        let left = self.operand(&operation.left, Sorts::ENTITY, "an entity");
        let right = self.operand(&operation.right, Sorts::ENTITY, "an entity");
        let (left, right) = (self.part(left, &operation.left), self.part(right, &operation.right));
        let ty = match (self.model.entity(&left.ty), self.model.entity(&right.ty)) {
            (Some(a), Some(b)) if self.model.hierarchy.is_a(b, a) => right.ty,
            (Some(a), Some(b)) if self.model.hierarchy.is_a(a, b) => left.ty,
            _ => Ty::AnyEntity,
        };
        let expr = match (left.expr, right.expr) {
            (Expr::Construct(mut parts, mut arguments), Expr::Construct(more, more_arguments))
                if more.iter().all(|part| !parts.contains(part)) =>
            {
                parts.extend(more);
                arguments.extend(more_arguments);
                Expr::Construct(parts, arguments)
            }
            (left, right) => Expr::Arithmetic(Arithmetic::Combine, Box::new(left), Box::new(right)),
        };
        Typed::new(expr, ty)
    }
}
