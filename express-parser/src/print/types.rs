//! Types and supertype expressions.

use super::Printer;
use crate::ast::*;

impl Printer {
    pub(super) fn ty(&mut self, ty: &Type) -> &mut Self {
        match &ty.kind {
            TypeKind::Named(name) => self.name(name),
            TypeKind::Boolean => self.text("BOOLEAN"),
            TypeKind::Logical => self.text("LOGICAL"),
            TypeKind::Integer => self.text("INTEGER"),
            TypeKind::Number => self.text("NUMBER"),
            TypeKind::Real(None) => self.text("REAL"),
            TypeKind::Real(Some(precision)) => self.text("REAL(").simple(precision).text(")"),
            TypeKind::String(width) => self.text("STRING").width(width.as_deref()),
            TypeKind::Binary(width) => self.text("BINARY").width(width.as_deref()),
            TypeKind::Aggregate(aggregate) => self
                .aggregate_of(aggregate.kind, aggregate.bounds.as_deref())
                .text_if(aggregate.optional, "OPTIONAL ")
                .text_if(aggregate.unique, "UNIQUE ")
                .ty(&aggregate.element),
            TypeKind::GenericAggregate { label, element } => {
                self.text("AGGREGATE").type_label(label.as_ref()).text(" OF ").ty(element)
            }
            TypeKind::Generic(label) => self.text("GENERIC").type_label(label.as_ref()),
            TypeKind::GenericEntity(label) => {
                self.text("GENERIC_ENTITY").type_label(label.as_ref())
            }
        }
    }

    fn width(&mut self, width: Option<&Width>) -> &mut Self {
        match width {
            Some(width) => {
                self.text("(").simple(&width.width).text(")").text_if(width.fixed, " FIXED")
            }
            None => self,
        }
    }

    fn type_label(&mut self, label: Option<&Ident>) -> &mut Self {
        match label {
            Some(label) => self.text(":").name(label),
            None => self,
        }
    }

    pub(super) fn aggregate_of(
        &mut self,
        kind: AggregateKind,
        bounds: Option<&Bounds>,
    ) -> &mut Self {
        self.text(kind.as_str());
        if let Some(bounds) = bounds {
            self.text(" [").simple(&bounds.lower).text(":").simple(&bounds.upper).text("]");
        }
        self.text(" OF ")
    }

    pub(super) fn underlying(&mut self, underlying: &Underlying) -> &mut Self {
        let (keyword, before_items, body) = match underlying {
            Underlying::Type(ty) => return self.ty(ty),
            Underlying::Enumeration(body) => ("ENUMERATION", " OF ", body),
            Underlying::Select(body) => ("SELECT", " ", body),
        };
        self.text_if(body.extensible, "EXTENSIBLE ")
            .text_if(body.generic_entity, "GENERIC_ENTITY ")
            .text(keyword);
        if let Some(base) = &body.based_on {
            self.text(" BASED_ON ").name(base);
        }
        if !body.items.is_empty() {
            self.text(if body.based_on.is_some() { " WITH " } else { before_items })
                .name_list(&body.items);
        }
        self
    }

    pub(super) fn supertype(&mut self, expr: &SupertypeExpr) -> &mut Self {
        let (operator, operands) = match &expr.kind {
            SupertypeKind::Entity(name) => return self.name(name),
            SupertypeKind::OneOf(operands) => {
                return self.text("ONEOF ").list(operands, |p, operand| _ = p.supertype(operand));
            }
            SupertypeKind::And(operands) => (" AND ", operands),
            SupertypeKind::AndOr(operands) => (" ANDOR ", operands),
        };
        self.separated(operator, operands, |p, operand| {
            let enclose = matches!(
                (&expr.kind, &operand.kind),
                (_, SupertypeKind::AndOr(_)) | (SupertypeKind::And(_), SupertypeKind::And(_))
            );
            p.text_if(enclose, "(").supertype(operand).text_if(enclose, ")");
        })
    }
}
