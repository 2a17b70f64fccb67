//! Calls of functions (ISO 10303-11, 12.8).

use express_parser::Span;
use express_parser::ast::{self, DeclKind, Ident};
use expressc_support::text::counted;

use super::frame::Frame;
use super::{INDETERMINATE, Typed, built_in};
use crate::ir::{Conversion, Expr, Ty};
use crate::model::Row;
use crate::scope::{DeclId, Wanted};
use crate::{Code, Diagnostic};

impl<'a> Frame<'_, 'a> {
    pub fn call(&mut self, call: &'a ast::Call, span: Span) -> Typed {
        let (model, name) = (self.model, &call.name);
        if let Some(function) = built_in::named(name)
            && !model.scopes.declares_algorithm(self.scope, name)
        {
            return self.built_in(function, call, span);
        }
        let found = model.scopes.resolve_among(self.scope, name, Wanted::Function, built_in::names);
        match found.map(|decl| (decl, model.rows[decl.0])) {
            Some((decl, Row::Function(_))) => self.call_function(decl, name, &call.args, span),
            Some((_, Row::Type(id))) if model.tables[id].is_entity() => {
                self.constructor(id, call, span)
            }
            Some((decl, Row::Type(id)))
                if self.has_arguments(name, Some(decl), 1, &call.args, span) =>
            {
                let message = format!("`{name}` is a defined type; this is read as a value of it");
                model.report.warning(Code::WrongKind, name.span, message);
                let value = self.expr(&call.args[0]).expr;
                let ty = Ty::Named(id);
                let is_wrapper_type = !model.is_select(&ty) && model.entity(&ty).is_none();
                Typed::new(
                    if is_wrapper_type {
                        Expr::Convert(Box::new(value), Conversion::Defined(id))
                    } else {
                        value
                    },
                    ty,
                )
            }
            Some((_, Row::Type(_))) => Typed::UNKNOWN,
            _ => self.check_only(&call.args),
        }
    }

    pub fn call_function(
        &mut self,
        decl: DeclId,
        name: &Ident,
        arguments: &'a [ast::Expr],
        span: Span,
    ) -> Typed {
        let Row::Function(function) = self.model.rows[decl.0] else {
            // A library's function with parameters was named without any arguments, so `reach` did
            // not count it as used and it has no id.
            self.model.report.error(Code::ArgumentCount, span, format!("`{name}` takes arguments"));
            return Typed::UNKNOWN;
        };
        let signature = self.signatures.get(function);
        if !self.has_arguments(name, Some(decl), signature.parameters.len(), arguments, span) {
            return Typed::UNKNOWN;
        }
        let values: Vec<_> = arguments.iter().map(|argument| self.expr(argument)).collect();
        let ty = signature.result_for(self.model, values.iter().map(|value| &value.ty));
        let given = values.into_iter().zip(arguments).zip(&signature.parameters);
        let mut lowered: Vec<_> = given
            .map(|((value, written), parameter)| {
                self.convert(value, &parameter.target, written.span)
            })
            .collect();
        if !matches!(self.model.scopes[decl].ast.kind, DeclKind::Constant(_)) {
            lowered.extend(self.captured_for(decl));
        }
        Typed::new(Expr::Call(function, lowered), ty)
    }

    /// The extra arguments for a nested algorithm: the outer variables that it captures.
    pub fn captured_for(&self, callee: DeclId) -> impl Iterator<Item = Expr> {
        let wanted = self.signatures.captures(self.model.scopes[callee].outer);
        // If the caller is a nested constant or entity, it has no captures, and passes `?` for
        // each.
        let own = self.captures.iter().zip(wanted).map(|(&variable, capture)| {
            let held = self.held_by(variable);
            if capture.is_changed || capture.is_shared {
                held.expr
            } else {
                self.with_own_bounds(held).expr
            }
        });
        own.chain(std::iter::repeat(INDETERMINATE)).take(wanted.len())
    }

    /// Lowers the arguments of an invalid call, only to report any errors in them.
    pub fn check_only(&mut self, arguments: &'a [ast::Expr]) -> Typed {
        arguments.iter().for_each(|argument| drop(self.expr(argument)));
        Typed::UNKNOWN
    }

    /// Whether there are `wanted` arguments. If not, reports that, and any errors within them.
    pub fn has_arguments(
        &mut self,
        name: &Ident,
        callee: Option<DeclId>,
        wanted: usize,
        arguments: &'a [ast::Expr],
        span: Span,
    ) -> bool {
        if arguments.len() == wanted {
            return true;
        }
        let takes = counted(wanted, "argument");
        let message = format!("`{name}` takes {takes}, but is given {}", arguments.len());
        let error = Diagnostic::error(Code::ArgumentCount, span, message);
        self.model.report.push(callee.into_iter().fold(error, |error, decl| {
            error.with_related(self.model.scopes[decl].ast.name().span, "it is declared here")
        }));
        self.check_only(arguments);
        false
    }
}
