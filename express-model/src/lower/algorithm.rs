//! Functions, procedures, constants and the bodies of global rules (ISO 10303-11, 9.4 to 9.6).

use express_parser::ast::{self, DeclKind, Ident};
use step_schema::AggregateKind;

use super::INDETERMINATE;
use super::convert::{Bounds, Target, array};
use super::frame::{Access, Exit, Frame};
use crate::ir::{
    Arithmetic, Condition, Conversion, Element, Expr, Function, FunctionKind, Literal, Passing,
    Place, Statement, Ty, VariableId,
};
use crate::model::Row;
use crate::name::{Map, Name};
use crate::scope::{DeclId, Wanted};
use crate::{Severity, mentions};

impl<'a> Frame<'_, 'a> {
    pub fn function(mut self, decl: DeclId) -> Function {
        let ast = self.model.scopes[decl].ast;
        let (kind, parameters) = match &ast.kind {
            DeclKind::Function(_) => {
                (FunctionKind::Function, self.add_parameters(decl, Passing::Value))
            }
            DeclKind::Procedure(_) => {
                (FunctionKind::Procedure, self.add_parameters(decl, Passing::Var))
            }
            _ => (FunctionKind::Constant, Vec::new()),
        };
        let body = self.unless_faulty(|frame| match &ast.kind {
            DeclKind::Function(function) => {
                frame.body(&function.params, &function.body, Some(&function.result))
            }
            DeclKind::Procedure(procedure) => {
                frame.exit = Exit::Plain;
                frame.body(&procedure.params, &procedure.body, None)
            }
            DeclKind::Constant(constant) => {
                vec![Statement::Return(Some(frame.constant_value(decl, constant)))]
            }
            _ => unreachable!("only these have a function id"),
        });
        let is_parsed = self.model.scopes.skipped_within(self.scope, ast.span) == 0;
        let body = body.filter(|_| is_parsed).unwrap_or_else(|| match kind {
            FunctionKind::Procedure => {
                vec![Statement::If(Condition::Value(Expr::Faulty), Vec::new(), Vec::new())]
            }
            _ => vec![Statement::Return(Some(Expr::Faulty))],
        });
        let declaration = &self.model.scopes[decl];
        let own = match self.model.rows[decl.0] {
            Row::Function(id) => Some(self.signatures.get(id)),
            _ => None,
        };
        let result = own.map_or(Ty::Any, |own| own.result.clone());
        let is_nested = self.model.scopes[declaration.outer].owner.is_some();
        let signature =
            own.filter(|_| !is_nested).and_then(|own| own.declared(self.model, declaration.inner));
        let (name, variables) = (ast.name().to_string(), self.variables);
        let (memoised, has_side_effects) = (kind == FunctionKind::Constant, self.has_side_effects);
        Function {
            name,
            kind,
            parameters,
            variables,
            result,
            signature,
            body,
            memoised,
            has_side_effects,
        }
    }

    fn constant_value(&mut self, decl: DeclId, constant: &'a ast::Constant) -> Expr {
        let target = self.target(&constant.ty).with_default_bounds(self.model);
        let value = self.converted(&constant.value, &target);
        match self.model.constants.get(&decl) {
            // `two : REAL := 2` is a real, here as where it is inlined.
            Some(real @ Literal::Real(_)) => Expr::Literal(real.clone()),
            _ => value,
        }
    }

    /// Lowers the statements of a global rule, which run before its `WHERE` clauses. Its locals
    /// stay in scope for those.
    pub fn prologue(&mut self, rule: &'a ast::Rule) -> Vec<Statement> {
        for name in &rule.entities {
            self.model.resolve_type(self.scope, name, Wanted::Entity);
        }
        self.body(&[], &rule.body, None)
    }

    /// Adds the declared parameters, and then one for each variable that is captured from enclosing
    /// algorithms. `outer` says how to pass a captured variable that may be assigned to.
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
            let variable =
                self.add_variable(capture.name.as_str(), capture.ty.clone(), Access::Writable);
            self.slots[variable.index()].is_shared = capture.is_shared;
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
        let (locals, shared) = self.add_locals(params, body);
        let mut block = Vec::new();
        let parameter_types = params.iter().flat_map(|group| group.names.iter().map(|_| &group.ty));
        for (slot, ty) in parameter_types.enumerate() {
            let mut bounds = self.pinned_target(ty, &mut block).bounds;
            if let Some((Some(AggregateKind::Array), _)) =
                self.model.aggregate(&self.variables[slot].ty)
            {
                // The array's first index may depend on other parameters, as in `ARRAY [low:high]`.
                // The caller applies only constant bounds, so apply these here.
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
        let is_local = |variable| locals.iter().any(|&(local, _)| local == variable);
        for &variable in &shared {
            if !is_local(variable) {
                let cell = Expr::Share(Box::new(Expr::Variable(variable)));
                block.push(Statement::Assign(Place { variable, path: Vec::new() }, cell));
            }
            self.slots[variable.index()].is_shared = true;
        }
        let declare = |variable, value| {
            let is_shared = shared.contains(&variable);
            Statement::Declare(
                variable,
                if is_shared { Expr::Share(Box::new(value)) } else { value },
            )
        };
        let mut uninitialised = Vec::new();
        for (variable, group) in locals {
            let target = self.pinned_target(&group.ty, &mut block).with_default_bounds(self.model);
            let target = Target { is_variable: true, ..target };
            let value = group.initial.as_ref().map(|initial| self.converted(initial, &target));
            uninitialised.extend(value.is_none().then_some((variable, block.len())));
            block.push(declare(variable, value.unwrap_or(INDETERMINATE)));
            let slot = &mut self.slots[variable.index()];
            (slot.access, slot.bounds) = (Access::Writable, target.bounds);
        }
        if let Some(result) = result {
            self.exit = Exit::With(self.pinned_target(result, &mut block));
        }
        block.extend(self.block(&body.stmts));
        for (variable, position) in uninitialised {
            let (slot, ty) = (&self.slots[variable.index()], &self.variables[variable.index()].ty);
            if slot.is_index_assigned || slot.is_shared {
                block[position] = declare(variable, self.empty_array(ty, &slot.bounds, 0));
            }
        }
        block
    }

    /// Binds every local before any is initialised, since each is in scope in all the initialisers,
    /// and records which variables nested algorithms capture. Returns the locals, and the variables
    /// that need a shared cell.
    fn add_locals(
        &mut self,
        params: &'a [ast::Params],
        body: &'a ast::Body,
    ) -> (Vec<(VariableId, &'a ast::Locals)>, Vec<VariableId>) {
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
        let mut shared = Vec::new();
        for capture in own {
            let variable = declared.get(&capture.name.into()).map(|&(_, variable)| variable);
            self.captures.extend(variable);
            shared.extend(variable.filter(|_| capture.is_shared));
        }
        (locals, shared)
    }

    /// A declared type whose bounds are evaluated once, on entry, so that later assignments to the
    /// variables in them have no effect.
    fn pinned_target(&mut self, ty: &'a ast::Type, block: &mut Vec<Statement>) -> Target {
        let mut target = self.target(ty);
        for (lower, upper) in target.bounds.iter_mut().flatten() {
            self.pin("lower", lower, block);
            self.pin("upper", upper, block);
        }
        target
    }

    /// The initial value of a local that is filled by index: an array of `?`, or `?` itself if `ty`
    /// is not an array with bounds.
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
