//! Functions, procedures, constants and the bodies of global rules (ISO 10303-11, 9.4 to 9.6).

use express_parser::ast::{self, DeclKind, Ident};
use step_schema::AggregateKind;

use super::INDETERMINATE;
use super::convert::{Bounds, Target, array};
use super::frame::{Access, Exit, Frame};
use crate::ir::{
    Arithmetic, Conversion, Element, Expr, Function, FunctionKind, Literal, Node, Passing, Place,
    Statement, Ty, VariableId,
};
use crate::model::Row;
use crate::name::{Map, Name};
use crate::scope::{DeclId, Wanted};
use crate::{Severity, mentions};

impl<'a> Frame<'_, 'a> {
    pub fn function(mut self, decl: DeclId) -> Function {
        let ast = self.model.scopes[decl].ast;
        let mut parameters = Vec::new();
        let (kind, mut body) = match &ast.kind {
            DeclKind::Function(function) => {
                parameters = self.add_parameters(decl, Passing::Value);
                (
                    FunctionKind::Function,
                    self.body(&function.params, &function.body, Some(&function.result)),
                )
            }
            DeclKind::Procedure(procedure) => {
                parameters = self.add_parameters(decl, Passing::Var);
                self.exit = Exit::Plain;
                (FunctionKind::Procedure, self.body(&procedure.params, &procedure.body, None))
            }
            DeclKind::Constant(constant) => {
                let target = self.target(&constant.ty);
                let value = self.converted(&constant.value, &target);
                (FunctionKind::Constant, vec![Statement::Return(Some(value))])
            }
            _ => unreachable!("only these have a function id"),
        };
        if self.slots.iter().any(|slot| slot.access == Access::Copied) {
            let nodes = body.iter().map(Node::Statement).flat_map(Node::descendants);
            let is_copy =
                |variable: VariableId| self.slots[variable.index()].access == Access::Copied;
            if nodes.flat_map(Node::changes).any(is_copy) {
                body = vec![Statement::Return(Some(Expr::SideEffect))];
            }
        }
        let result = match self.model.rows[decl.0] {
            Row::Function(id) => self.signatures.get(id).result.clone(),
            _ => Ty::Any,
        };
        let (name, variables) = (ast.name().to_string(), self.variables);
        Function { name, kind, parameters, variables, result, body, memoised: false }
    }

    /// The statements of a global rule. Its locals stay bound, for its clauses.
    pub fn prologue(&mut self, rule: &'a ast::Rule) -> Vec<Statement> {
        for name in &rule.entities {
            self.model.resolve_type(self.scope, name, Wanted::Entity);
        }
        self.body(&[], &rule.body, None)
    }

    /// Adds the declared parameters, and then the captured variables, of which those that
    /// may change are passed as `outer`.
    fn add_parameters(&mut self, decl: DeclId, outer: Passing) -> Vec<Passing> {
        let Row::Function(id) = self.model.rows[decl.0] else { return Vec::new() };
        let (declaration, signatures) = (&self.model.scopes[decl], self.signatures);
        let declared = &signatures.get(id).parameters;
        let names = mentions::variables(declaration.ast).map(|(name, _)| name);
        let own: Vec<_> = (names.zip(declared))
            .map(|(name, parameter)| {
                (
                    name,
                    self.add_variable(name.as_str(), parameter.target.ty.clone(), Access::Writable),
                )
            })
            .collect();
        let mut passing: Vec<_> = declared.iter().map(|parameter| parameter.passing).collect();
        for capture in signatures.captures(declaration.outer) {
            let is_var = outer == Passing::Var && capture.is_changed;
            passing.push(if is_var { Passing::Var } else { Passing::Value });
            let access = if is_var { Access::Writable } else { Access::Copied };
            let variable = self.add_variable(capture.name.as_str(), capture.ty.clone(), access);
            self.bind(capture.name, variable);
            self.captures.push(variable);
        }
        own.into_iter().for_each(|(name, variable)| self.bind(name, variable));
        passing
    }

    fn body(
        &mut self,
        params: &'a [ast::Params],
        body: &'a ast::Body,
        result: Option<&'a ast::Type>,
    ) -> Vec<Statement> {
        let locals = self.add_locals(params, body);
        let mut block = Vec::new();
        let parameter_types = params.iter().flat_map(|group| group.names.iter().map(|_| &group.ty));
        for (slot, ty) in parameter_types.enumerate() {
            let mut bounds = self.pinned_target(ty, &mut block).bounds;
            if let Some((Some(AggregateKind::Array), _)) =
                self.model.aggregate(&self.variables[slot].ty)
            {
                // The caller could not index it by other arguments. From here on it has its bounds.
                let conversion = array(Some(&bounds[0].take()));
                if matches!(&conversion, Conversion::Array(first, _) if !matches!(**first, Expr::Literal(_)))
                {
                    let variable = VariableId(slot as u32);
                    let indexed = Expr::Convert(Box::new(Expr::Variable(variable)), conversion);
                    block.push(Statement::Assign(Place { variable, path: Vec::new() }, indexed));
                }
            }
            self.slots[slot].bounds = bounds;
        }
        let mut uninitialised = Vec::new();
        for (variable, group) in locals {
            let target = self.pinned_target(&group.ty, &mut block);
            let value = group.initial.as_ref().map(|initial| self.converted(initial, &target));
            uninitialised.extend(value.is_none().then_some((variable, block.len())));
            block.push(Statement::Declare(variable, value.unwrap_or(INDETERMINATE)));
            let slot = &mut self.slots[variable.index()];
            (slot.access, slot.bounds) = (Access::Writable, target.bounds);
        }
        if let Some(result) = result {
            self.exit = Exit::With(self.pinned_target(result, &mut block));
        }
        block.extend(self.block(&body.stmts));
        for (variable, position) in uninitialised {
            let (slot, ty) = (&self.slots[variable.index()], &self.variables[variable.index()].ty);
            if slot.is_index_assigned {
                block[position] =
                    Statement::Declare(variable, self.empty_array(ty, &slot.bounds, 0));
            }
        }
        block
    }

    /// Binds every local, as each is in scope in the initialisers of all, and lists the captures.
    fn add_locals(
        &mut self,
        params: &'a [ast::Params],
        body: &'a ast::Body,
    ) -> Vec<(VariableId, &'a ast::Locals)> {
        let mut declared: Map<Name<'a>, (&'a Ident, VariableId)> = Map::default();
        let report = self.model.report;
        let mut declare = |name: &'a Ident, variable| {
            if let Some((first, _)) = declared.insert(name.into(), (name, variable)) {
                report.duplicate(Severity::Error, name.as_str(), name.span, first.span);
            }
        };
        let parameters = params.iter().flat_map(|group| &group.names);
        parameters.zip(0..).for_each(|(name, slot)| declare(name, VariableId(slot)));
        let mut locals = Vec::new();
        for group in &body.locals {
            let ty = self.model.ty(self.scope, &group.ty);
            for name in &group.names {
                let variable = self.add_variable(name.as_str(), ty.clone(), Access::Pending);
                self.bind(name, variable);
                declare(name, variable);
                locals.push((variable, group));
            }
        }
        let own = self.signatures.captures(self.scope).iter().skip(self.captures.len());
        self.captures.extend(own.filter_map(|capture| Some(declared.get(&capture.name.into())?.1)));
        locals
    }

    /// A declared type, with the bounds that it has on entry.
    fn pinned_target(&mut self, ty: &'a ast::Type, block: &mut Vec<Statement>) -> Target {
        let mut target = self.target(ty);
        for (lower, upper) in target.bounds.iter_mut().flatten() {
            self.pin("lower", lower, block);
            self.pin("upper", upper, block);
        }
        target
    }

    /// An array of `?` to assign into; `?` itself if `ty` is not an array with bounds.
    fn empty_array(&self, ty: &Ty, bounds: &Bounds, level: usize) -> Expr {
        let (Some((Some(AggregateKind::Array), element)), Some(Some((lower, upper)))) =
            (self.model.aggregate(ty), bounds.get(level))
        else {
            return INDETERMINATE;
        };
        let value = crate::descend(|| self.empty_array(element, bounds, level + 1));
        let mut rows = Vec::new();
        if value != INDETERMINATE {
            let apply = |op, a, b| Expr::Arithmetic(op, Box::new(a), Box::new(b));
            let span = apply(Arithmetic::Subtract, upper.clone(), lower.clone());
            let repetition = Some(apply(Arithmetic::Add, span, Expr::Literal(Literal::Integer(1))));
            rows.push(Element { value, repetition });
        }
        Expr::Convert(Box::new(Expr::Aggregate(rows)), array(bounds.get(level)))
    }
}
