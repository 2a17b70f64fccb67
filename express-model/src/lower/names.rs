//! Bare names, and enumeration items (ISO 10303-11, 10.2 and 12.7).

use express_parser::ast::{self, ExprKind, Ident};
use step_schema::{AggregateKind, TypeId};

use super::Typed;
use super::frame::{Binding, Frame};
use crate::ir::{Expr, Literal, Ty};
use crate::model::{Named, Sorts};
use crate::scope::{DeclId, Wanted};
use crate::{Code, Diagnostic};

impl<'a> Frame<'_, 'a> {
    pub fn name(&mut self, name: &'a Ident) -> Typed {
        if let Some(value) = self.variable_or_attribute(name) {
            return value;
        }
        let (model, scopes) = (self.model, &self.model.scopes);
        let rule = scopes.rule(self.scope);
        let is_listed = scopes.is_in_for_list(self.scope, name);
        match model.named(self.scope, name) {
            Some(Named::Item(enumeration)) => {
                let item = Expr::Literal(Literal::Item(model.item_id(name)));
                return Typed::new(item, enumeration.map_or(Ty::Any, Ty::Named));
            }
            Some(Named::Population(entity)) => {
                if let Some(rule) = rule.filter(|_| !is_listed) {
                    let message = format!("`{name}` is not in the FOR list of `{}`", rule.name);
                    model.report.warning(Code::NotInterfaced, name.span, message);
                }
                return population(entity);
            }
            Some(Named::Value(_)) | None => {}
        }
        // In `colour.red`, a rules file may name an enumeration that this edition of the schema lacks.
        if scopes.is_absent(self.scope, name) {
            return Typed::UNKNOWN;
        }
        // An earlier error may be why this name is unknown, so do not report another.
        if is_listed
            || self.this.is_some_and(|this| self.may_hide_attributes(this))
            || scopes.may_hide_items(self.scope)
        {
            return Typed::UNKNOWN;
        }
        let others = || {
            let attributes = self.this.into_iter().flat_map(|this| model.attribute_names_of(this));
            attributes.chain(self.bound_names().map(|name| name as &str)).collect()
        };
        match scopes.resolve_among(self.scope, name, Wanted::Value, others) {
            Some(decl) => self.named_value(decl, name),
            None => Typed::UNKNOWN,
        }
    }

    fn may_hide_attributes(&self, this: TypeId) -> bool {
        self.model.tables[this].is_entity() && self.model.incomplete.contains(this)
    }

    fn variable_or_attribute(&self, name: &'a Ident) -> Option<Typed> {
        match self.binding(name) {
            Some(Binding::Variable(variable)) => Some(self.read(*variable)),
            Some(Binding::Alias(place)) => Some((**place).clone()),
            None => {
                let entity = self.this.filter(|&this| self.model.tables[this].is_entity())?;
                self.attribute_of(Expr::This, entity, name).ok()
            }
        }
    }

    /// A constant, or a call without parentheses.
    fn named_value(&mut self, decl: DeclId, name: &'a Ident) -> Typed {
        let mut value = self.call_function(decl, name, &[], name.span);
        if let Some(literal) = self.model.constants.get(&decl).filter(|_| !self.is_plain()) {
            value.expr = Expr::Literal(literal.clone());
        }
        value
    }

    /// `enumeration.item`, if that is what `qualified` is.
    pub fn qualified_item(&self, qualified: &'a ast::Qualified) -> Option<Typed> {
        let ExprKind::Name(type_name) = &qualified.base.kind else { return None };
        let (model, name) = (self.model, &qualified.name);
        let decl = model.scopes.find(self.scope, type_name).decl()?;
        // A variable shadows a type of its name, unless it cannot have attributes: in
        // `side = side.left`, the second `side` is the enumeration.
        let hiding = self.variable_or_attribute(type_name);
        if hiding.is_some_and(|value| model.sorts(&value.ty).overlaps(Sorts::ENTITY)) {
            return None;
        }
        if !model.scopes.is_sound(decl) {
            return Some(Typed::UNKNOWN);
        }
        let ty = Ty::Named(model.type_id(decl)?);
        if model.sorts(&ty) != Sorts::ITEM {
            return None;
        }
        let item = model.item_id(name);
        if let Some(items) = model.enumeration(&ty).filter(|items| !items.contains(&item)) {
            let known = model.items.lock();
            let own = known.iter().filter(|(_, id)| items.contains(id)).map(|(name, _)| name.0);
            let message = format!("`{type_name}` has no item `{name}`");
            let error = Diagnostic::error(Code::UnknownName, name.span, message);
            model.report.push(error.with_likely(model.report.suggest(name.as_str(), own)));
            return Some(Typed::UNKNOWN);
        }
        Some(Typed::new(Expr::Literal(Literal::Item(item)), ty))
    }
}

fn population(entity: TypeId) -> Typed {
    let ty = Ty::Aggregate(Some(AggregateKind::Set), Box::new(Ty::Named(entity)));
    Typed::new(Expr::Population(entity), ty)
}
