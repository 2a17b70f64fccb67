//! Names, attributes and group references.

use express_parser::ast::{self, BinaryOp, DeclKind, ExprKind, Ident, UnaryOp};
use step_schema::{AggregateKind, AttributeId, AttributeKind, Domain, TypeId};

use super::facts::Facts;
use super::range::Range;
use super::set::{Constant, Values};
use super::term::Term;
use super::value::{Form, Source, Value};
use super::{Analyser, Binding};
use crate::ir::Ty;
use crate::mentions;
use crate::model::{Model, Named, Sorts};

impl<'a> Analyser<'_, 'a> {
    /// The value of `expr` where `facts` hold.
    pub fn value(&mut self, expr: &'a ast::Expr, facts: &Facts) -> Value<'a> {
        self.spare_steps = self.spare_steps.saturating_sub(usize::from(self.is_quiet));
        let value = crate::descend(|| match &expr.kind {
            ExprKind::SelfRef => match &self.frame.this {
                Some((this, _)) => this.clone(),
                None => self.unknown(),
            },
            ExprKind::Name(name) => self.name(name, facts),
            ExprKind::Attribute(qualified) => self.attribute(qualified, facts),
            ExprKind::Group(qualified) => self.group(qualified, facts),
            ExprKind::Index(index) => self.index(index, facts),
            ExprKind::Aggregate(elements) => self.initialiser(elements, facts),
            ExprKind::Query(query) => self.query(query, facts),
            _ if self.is_test(expr) => {
                let outcomes = self.test(expr, facts);
                Self::logical(&outcomes)
            }
            ExprKind::Call(call) => self.call(call, facts),
            ExprKind::Unary(op, operand) => self.signed(*op, operand, facts),
            ExprKind::Operation(operation) => self.operation(operation, facts),
            _ => match Model::literal(expr) {
                Some(literal) => self.literal(&literal),
                None => self.unknown(),
            },
        });
        self.current(value, facts)
    }

    /// Whether `expr` is one of the kinds that [`Self::test`] takes apart.
    fn is_test(&self, expr: &ast::Expr) -> bool {
        match &expr.kind {
            ExprKind::Unary(op, _) => *op == UnaryOp::Not,
            ExprKind::Operation(operation) => Model::arithmetic(operation.op).is_none(),
            ExprKind::Interval(_) => true,
            _ => self.asked_by_exists(expr).is_some(),
        }
    }

    fn operation(&mut self, operation: &'a ast::Operation, facts: &Facts) -> Value<'a> {
        let left = self.value(&operation.left, facts);
        let right = self.value(&operation.right, facts);
        let known = match operation.op {
            BinaryOp::Combine => Some(self.unknown()),
            BinaryOp::Add => self.joined_text(&left, &right),
            BinaryOp::Multiply => self.types_among(&left, &right),
            _ => None,
        };
        known.unwrap_or_else(|| self.arithmetic(operation, &left, &right, facts))
    }

    fn joined_text(&mut self, left: &Value<'a>, right: &Value<'a>) -> Option<Value<'a>> {
        const LONGEST: usize = 1024;
        let (Constant::Text(a), Constant::Text(b)) = (left.constant()?, right.constant()?) else {
            return None;
        };
        let text = (a.len() + b.len() <= LONGEST).then(|| [&*a, &*b].concat())?;
        Some(self.constant(Constant::Text(text.into()), Form::Sort(Sorts::STRING)))
    }

    fn name(&mut self, name: &'a Ident, facts: &Facts) -> Value<'a> {
        let (model, scope) = (self.model, self.frame.scope);
        match self.frame.bindings.get(&name.into()) {
            Some(&Binding::Variable(slot)) => return self.frame.variables[slot].value.clone(),
            Some(Binding::Fixed(value)) => return value.clone(),
            Some(Binding::Unfollowed) => return self.unknown(),
            None => {}
        }
        if let Some((this, entity)) = &self.frame.this
            && let Some(found) = model.attribute_of(*entity, name.as_str())
        {
            let this = self.current(this.clone(), facts);
            return self.read(&this, found.declaration, true);
        }
        if self.is_outer_variable(name) {
            return self.unknown();
        }
        match model.named(scope, name) {
            Some(Named::Item(_)) => self.item(name),
            Some(Named::Population(entity)) => {
                let (term, member) = (self.terms.id(Term::Population(entity)), Form::named(entity));
                self.collection(term, Some(AggregateKind::Set), Range::NOT_NEGATIVE, member, false)
            }
            Some(Named::Value(decl)) => {
                match (model.constants.get(&decl), &model.scopes[decl].ast.kind) {
                    (Some(literal), _) => self.literal(literal),
                    (_, DeclKind::Constant(constant)) => {
                        let form = self.form_of(model.scopes[decl].outer, &constant.ty);
                        let term = self.terms.id(Term::Function(decl));
                        self.declared(term, form, true)
                    }
                    _ => self.call_function(decl, Vec::new(), facts),
                }
            }
            None => self.unknown(),
        }
    }

    /// Whether `name` is a variable of an algorithm that encloses this one.
    fn is_outer_variable(&self, name: &Ident) -> bool {
        let scopes = &self.model.scopes;
        let owners = scopes.enclosing(self.frame.scope).skip(1).filter_map(|it| scopes[it].owner);
        let mut variables = owners.flat_map(|owner| mentions::variables(scopes[owner].ast));
        variables.any(|(variable, _)| variable.is(name.as_str()))
    }

    fn item(&mut self, name: &'a Ident) -> Value<'a> {
        let item = self.model.items.lock().get(&name.into()).copied();
        match item {
            Some(item) => self.constant(Constant::Item(item), Form::Sort(Sorts::ITEM)),
            None => self.unknown(),
        }
    }

    fn attribute(&mut self, qualified: &'a ast::Qualified, facts: &Facts) -> Value<'a> {
        let (model, name) = (self.model, &qualified.name);
        let (base, view) = match &qualified.base.kind {
            ExprKind::Group(group) => {
                let Some(entity) = model.find_type(self.frame.scope, &group.name) else {
                    return self.unknown();
                };
                (self.viewed_as(group, entity, facts), Some(entity))
            }
            ExprKind::Name(type_name) if self.is_enumeration(type_name, facts) => {
                return self.item(name);
            }
            _ => (self.value(&qualified.base, facts), None),
        };
        if base.is_indeterminate() {
            return self.indeterminate();
        }
        let declared = self.named_type(&base).filter(|&id| model.tables[id].is_entity());
        let entities = view.into_iter().chain(declared).chain(base.values.is_of.iter().copied());
        let mut found = entities.filter_map(|entity| model.attribute_of(entity, name.as_str()));
        match found.next() {
            Some(found) if found.rival.is_none() => {
                let is_sure = view.is_none_or(|entity| self.is_surely_of(&base, entity));
                self.read(&base, found.declaration, is_sure)
            }
            Some(_) => self.unknown(),
            None => match self.only_attribute(&base, name) {
                Some(attribute) => self.read(&base, attribute, false),
                None => self.unknown(),
            },
        }
    }

    /// Whether `name`, before a `.`, is an enumeration and no instance.
    fn is_enumeration(&mut self, name: &'a Ident, facts: &Facts) -> bool {
        let model = self.model;
        let is_bound = self.frame.bindings.contains_key(&name.into())
            || self
                .frame
                .this
                .as_ref()
                .is_some_and(|it| model.attribute_of(it.1, name.as_str()).is_some());
        if is_bound {
            let form = self.name(name, facts).form;
            if self.sorts(form).overlaps(Sorts::ENTITY) {
                return false;
            }
        }
        let found = model.find_type(self.frame.scope, name);
        found.is_some_and(|id| model.types[id.index()].sorts == Sorts::ITEM)
            && !self.is_outer_variable(name)
    }

    /// The one attribute that `name` can be, in a value that only may have it.
    fn only_attribute(&self, base: &Value<'a>, name: &Ident) -> Option<AttributeId> {
        let (model, tables) = (self.model, &self.model.tables);
        let possible = model.possible(&Ty::Named(self.named_type(base)?))?;
        let named = model.attributes_named(name.as_str()).iter();
        let near = named.filter(|&&id| possible.entities.contains(tables[id].owner));
        let mut originals = near.map(|&id| tables.original(id));
        let first = originals.next().filter(|_| !possible.is_open)?;
        originals.all(|other| other == first).then_some(first)
    }

    /// The attribute that `declaration` declares, of `base`. `is_sure` says that `base` has it.
    pub fn read(&mut self, base: &Value<'a>, declaration: AttributeId, is_sure: bool) -> Value<'a> {
        let (tables, hierarchy) = (&self.model.tables, &self.model.hierarchy);
        let original = tables.original(declaration);
        let is_member = |entity| {
            hierarchy.is_a(tables[declaration].owner, entity) || self.is_surely_of(base, entity)
        };
        let row = &tables[hierarchy.effective(tables, original, is_member)];
        let is_derived = |id: &AttributeId| matches!(tables[*id].kind, AttributeKind::Derived(_));
        // A subtype may derive it, and a formula may give anything.
        let is_computed =
            is_derived(&original) || hierarchy.redeclarations(original).iter().any(is_derived);
        let source = if is_computed { Source::Computed } else { Source::File };
        let may_be_indeterminate = is_computed
            || !is_sure
            || base.may_be_indeterminate()
            || row.kind == AttributeKind::Optional;
        let term = self.terms.id(Term::Attribute(base.term, original));
        self.declared(term, Form::Domain(tables[row.domain], source), may_be_indeterminate)
    }

    /// The value that `group` starts from, or `?` if that is surely no `entity`.
    fn viewed_as(&mut self, group: &'a ast::Qualified, entity: TypeId, facts: &Facts) -> Value<'a> {
        let base = self.value(&group.base, facts);
        if base.is_indeterminate() || self.is_surely_of(&base, entity) {
            return base;
        }
        if self.may_be_of(&base, entity) {
            self.noticed.unsure_groups.push((base.term, entity));
            return base;
        }
        self.report_impossible_group(group, &base, entity);
        // After a finding, nothing is assumed, so that the same fault gives no second one.
        if self.is_quiet { self.indeterminate() } else { self.unknown() }
    }

    fn group(&mut self, group: &'a ast::Qualified, facts: &Facts) -> Value<'a> {
        let Some(entity) = self.model.find_type(self.frame.scope, &group.name) else {
            return self.unknown();
        };
        let base = self.viewed_as(group, entity, facts);
        if base.is_indeterminate() {
            return base;
        }
        let may_fail = base.may_be_indeterminate() || !self.is_surely_of(&base, entity);
        let term = self.terms.id(Term::Group(base.term, entity));
        Value::new(term, Values::EXISTING.or_indeterminate(may_fail), Form::named(entity))
    }

    /// The entity, select or defined type that `value` is declared with.
    pub fn named_type(&self, value: &Value<'a>) -> Option<TypeId> {
        if let Form::Domain(Domain::Named(id), _) = value.form { Some(id) } else { None }
    }
}
