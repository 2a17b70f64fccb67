//! Calls of procedures (ISO 10303-11, 13.8), and the built-in `INSERT` and `REMOVE` (clause 16).

use express_parser::Span;
use express_parser::ast;

use super::Typed;
use super::built_in::{PROCEDURES, is_built_in_procedure};
use super::convert::Target;
use super::frame::Frame;
use crate::ir::{Argument, Expr, Node, Passing, Place, Statement, Ty, VariableId};
use crate::model::{Row, Sorts};
use crate::scope::Wanted;

/// An argument, before it is known whether it can be passed in place.
enum Given {
    Value(Expr),
    Var(Place, Typed),
    /// A `VAR` argument whose aggregate kind or bounds differ from the parameter's: the place, its
    /// value converted for the parameter, and the place's own type, to convert back to.
    Converted(Place, Typed, Target),
}

impl<'a> Frame<'_, 'a> {
    pub fn procedure_call(&mut self, call: &'a ast::Call, span: Span, block: &mut Vec<Statement>) {
        let (model, name) = (self.model, &call.name);
        if is_built_in_procedure(name) && !self.model.scopes.declares_algorithm(self.scope, name) {
            return self.list_edit(call, span, block);
        }
        let built_in = || PROCEDURES.to_vec();
        let found = model.scopes.resolve_among(self.scope, name, Wanted::Procedure, built_in);
        let Some((decl, Row::Function(procedure))) = found.map(|decl| (decl, model.rows[decl.0]))
        else {
            self.check_only(&call.args);
            return;
        };
        let parameters = &self.signatures.get(procedure).parameters;
        if !self.has_arguments(name, Some(decl), parameters.len(), &call.args, span) {
            return;
        }
        let mut given = Vec::new();
        for (argument, parameter) in call.args.iter().zip(parameters) {
            match parameter.passing {
                Passing::Value => {
                    given.push(Given::Value(self.converted(argument, &parameter.target)))
                }
                Passing::Var => {
                    let changed =
                        self.var_argument(argument, model.sorts(&parameter.target.ty), block);
                    given.extend(changed.map(|(place, value, own)| {
                        self.slots[place.variable.index()].is_index_assigned |=
                            place.path.is_empty();
                        self.by_reference(place, value, own, &parameter.target, argument.span)
                    }));
                }
            }
        }
        let captures = self.signatures.captures(model.scopes[decl].outer);
        let captured: Vec<_> = (self.captured_for(decl).zip(captures))
            .map(|(expr, capture)| match expr {
                Expr::Variable(variable) if capture.is_changed => {
                    Given::Var(Place { variable, path: Vec::new() }, self.held_by(variable))
                }
                expr => Given::Value(expr),
            })
            .collect();
        // Captured variables are written back before declared arguments, so that if one variable is
        // both, the argument's value wins.
        let declared = given.len();
        given.extend(captured);
        let (arguments, mut write_backs) = self.pass(given, span, block);
        write_backs.sort_by_key(|&(position, _)| position < declared);
        block.push(Statement::Call(procedure, arguments));
        block.extend(write_backs.into_iter().map(|(_, statement)| statement));
    }

    /// The argument for a `VAR` parameter of type `wanted`, from a place of type `own`.
    fn by_reference(
        &self,
        place: Place,
        value: Typed,
        own: Target,
        wanted: &Target,
        span: Span,
    ) -> Given {
        let kind = |ty| self.model.aggregate(ty).map(|(kind, _)| kind);
        let differs = match (kind(&value.ty), kind(&wanted.ty)) {
            (Some(mine), Some(Some(theirs))) => {
                mine != Some(theirs) || self.may_hide_set(&value.expr, 0)
            }
            _ => false,
        };
        if !differs && self.bounds_to_attach(&value, wanted).is_empty() {
            return Given::Var(place, value);
        }
        Given::Converted(
            place,
            Typed::new(self.convert(value, wanted, span), wanted.ty.clone()),
            own,
        )
    }

    fn list_edit(&mut self, call: &'a ast::Call, span: Span, block: &mut Vec<Statement>) {
        let is_insert = call.name.is("INSERT");
        if !self.has_arguments(&call.name, None, 2 + usize::from(is_insert), &call.args, span) {
            return;
        }
        let list = self.var_argument(&call.args[0], Sorts::AGGREGATE, block);
        let element = is_insert.then(|| {
            let ty = list.as_ref().map_or(Ty::Any, |(_, list, _)| self.model.element(&list.ty));
            self.converted(&call.args[1], &Target::of(ty))
        });
        let position =
            self.operand(&call.args[call.args.len() - 1], Sorts::NUMBER, "an integer").expr;
        let Some((place, list, _)) = list else { return };
        let edit = |variable| match element {
            Some(element) => Statement::Insert(variable, element, position),
            None => Statement::Remove(variable, position),
        };
        if place.path.is_empty() {
            block.push(edit(place.variable));
        } else {
            let (variable, write_back) = self.through_temporary(place, list, block);
            block.extend([edit(variable), write_back]);
        }
    }

    /// Lowers an argument that the call assigns to. Returns its place, current value and type.
    fn var_argument(
        &mut self,
        argument: &'a ast::Expr,
        sorts: Sorts,
        block: &mut Vec<Statement>,
    ) -> Option<(Place, Typed, Target)> {
        let value = self.pinned_place(argument, block);
        let value = self.require(value, argument.span, sorts, "a variable of the parameter's type");
        let (place, target) = self.place(value.clone(), argument.span)?;
        Some((place, value, target))
    }

    /// Returns the arguments, and the assignments that copy temporaries back after the call, each
    /// with the position of its argument. Only a whole variable that no other argument mentions is
    /// passed in place.
    fn pass(
        &mut self,
        given: Vec<Given>,
        span: Span,
        block: &mut Vec<Statement>,
    ) -> (Vec<Argument>, Vec<(usize, Statement)>) {
        let mut uses = vec![0usize; self.variables.len()];
        for argument in &given {
            let (Given::Value(expr)
            | Given::Var(_, Typed { expr, .. })
            | Given::Converted(_, Typed { expr, .. }, _)) = argument;
            for node in Node::Expr(expr).descendants() {
                if let Node::Expr(Expr::Variable(variable)) = node {
                    uses[variable.index()] += 1;
                }
            }
        }
        let mut write_backs = Vec::new();
        let arguments = given.into_iter().enumerate().map(|(position, argument)| match argument {
            Given::Value(expr) => Argument::Value(expr),
            Given::Var(place, _) if place.path.is_empty() && uses[place.variable.index()] == 1 => {
                Argument::Var(place.variable)
            }
            Given::Var(place, value) => {
                let (variable, write_back) = self.through_temporary(place, value, block);
                write_backs.push((position, write_back));
                Argument::Var(variable)
            }
            Given::Converted(place, value, own) => {
                let variable = self.temporary("changed", value, block);
                let result = self.convert(self.read(variable), &own, span);
                write_backs.push((position, Statement::Assign(place, result)));
                Argument::Var(variable)
            }
        });
        (arguments.collect(), write_backs)
    }

    fn through_temporary(
        &mut self,
        place: Place,
        value: Typed,
        block: &mut Vec<Statement>,
    ) -> (VariableId, Statement) {
        let variable = self.temporary("changed", value, block);
        (variable, Statement::Assign(place, Expr::Variable(variable)))
    }
}
