//! Calls of built-in functions, and of the schema's own.

use express_parser::ast::{self, DeclKind, ExprKind};
use step_schema::AggregateKind;

use super::facts::Facts;
use super::range::Range;
use super::set::{Constant, Values};
use super::term::{Term, TermId};
use super::value::{Aggregate, Form, Members, Value};
use super::{Analyser, Frame};
use crate::ir::BuiltIn;
use crate::lower::BuiltInName;
use crate::model::Sorts;
use crate::scope::DeclId;

/// A function with no more text than this is run anew for the arguments of each call in a rule.
const LONGEST_FOLLOWED: u32 = 1000;

impl<'a> Analyser<'_, 'a> {
    fn built_in_called(&self, call: &ast::Call) -> Option<BuiltInName> {
        let is_hidden = || self.model.scopes.declares_algorithm(self.frame.scope, &call.name);
        BuiltInName::of(&call.name).filter(|_| !is_hidden())
    }

    /// The `x` of `EXISTS(x)`.
    pub fn asked_by_exists<'e>(&self, expr: &'e ast::Expr) -> Option<&'e ast::Expr> {
        let ExprKind::Call(call) = &expr.kind else { return None };
        let is_exists = call.name.is("EXISTS") && self.built_in_called(call).is_some();
        call.args.first().filter(|_| is_exists)
    }

    pub fn call(&mut self, call: &'a ast::Call, facts: &Facts) -> Value<'a> {
        let arguments: Vec<_> = call.args.iter().map(|it| self.value(it, facts)).collect();
        if let Some(name) = self.built_in_called(call) {
            let term = self.terms.call(Term::BuiltIn(name), arguments.iter().map(|it| it.term));
            let known = name.node().and_then(|node| self.built_in(node, term, &arguments, facts));
            return known.unwrap_or_else(|| Value::new(term, Values::ANY, Form::UNKNOWN));
        }
        match self.model.scopes.find(self.frame.scope, &call.name).decl() {
            Some(decl) => self.call_function(decl, arguments, facts),
            None => self.unknown(),
        }
    }

    fn built_in(
        &mut self,
        function: BuiltIn,
        term: TermId,
        arguments: &[Value<'a>],
        facts: &Facts,
    ) -> Option<Value<'a>> {
        let first = arguments.first()?;
        let may_fail = first.may_be_indeterminate();
        Some(match function {
            BuiltIn::SizeOf => self.size_of(first, facts),
            BuiltIn::HiIndex if self.aggregate(first)?.first_index == Some(1) => {
                self.size_of(first, facts)
            }
            BuiltIn::LoIndex => {
                let range = Range::of_integer(self.aggregate(first)?.first_index?);
                self.number(term, range, Form::INTEGER, may_fail)
            }
            BuiltIn::HiIndex => self.number(term, Range::ALL, Form::INTEGER, true),
            BuiltIn::Length => {
                let may_fail = may_fail || self.sorts(first.form) != Sorts::STRING;
                self.number(term, self.length_of(first.form), Form::INTEGER, may_fail)
            }
            BuiltIn::Abs => {
                let form = if self.is_integer(first.form) { Form::INTEGER } else { Form::NUMBER };
                let may_fail = may_fail || !self.is_number(first);
                self.number(term, first.values.range.absolute(), form, may_fail)
            }
            BuiltIn::Sqrt | BuiltIn::Exp => {
                self.number(term, Range::NOT_NEGATIVE, Form::NUMBER, true)
            }
            BuiltIn::Sin | BuiltIn::Cos => {
                self.number(term, Range { low: -1.0, high: 1.0 }, Form::NUMBER, true)
            }
            BuiltIn::Nvl if !may_fail => first.clone(),
            BuiltIn::Nvl => {
                let second = arguments.get(1)?;
                let mut values = first.values.join(&second.values);
                values.may_be_indeterminate = second.may_be_indeterminate();
                Value::new(
                    term,
                    values,
                    Form::Sort(self.sorts(first.form) | self.sorts(second.form)),
                )
            }
            BuiltIn::TypeOf => {
                let has_type = !may_fail && self.named_type(first).is_some();
                let most = if first.is_indeterminate() { 0.0 } else { f64::INFINITY };
                let size = Range { low: f64::from(has_type), high: most };
                let (kind, members) = (Some(AggregateKind::Set), Members::TypesOf(first.clone()));
                Value::of_aggregate(
                    term,
                    Aggregate { kind, size, first_index: None, members },
                    false,
                )
            }
            BuiltIn::UsedIn => {
                let role = match arguments.get(1)?.constant() {
                    Some(Constant::Text(text)) => {
                        self.model.role_string(self.frame.scope, &text).ok()
                    }
                    _ => None,
                };
                let user = role.map_or(Form::Sort(Sorts::ENTITY), |role| Form::named(role.entity));
                let (kind, may_fail) = (Some(AggregateKind::Bag), may_fail || role.is_none());
                self.collection(term, kind, Range::NOT_NEGATIVE, user, may_fail)
            }
            _ => return None,
        })
    }

    pub fn call_function(
        &mut self,
        decl: DeclId,
        arguments: Vec<Value<'a>>,
        facts: &Facts,
    ) -> Value<'a> {
        let scopes = &self.model.scopes;
        let (ast, scope) = (scopes[decl].ast, scopes[decl].inner);
        let DeclKind::Function(function) = &ast.kind else { return self.unknown() };
        // A nested function may read variables that change between two calls.
        if scopes[scopes[decl].outer].owner.is_some() {
            return self.unknown();
        }
        let term = self.terms.call(Term::Function(decl), arguments.iter().map(|it| it.term));
        let mut result = self.declared(term, self.form_of(scope, &function.result), true);
        let is_in_rule = self.frame.this.is_some() || scopes.rule(self.frame.scope).is_some();
        if is_in_rule
            && self.sorts(result.form) == Sorts::LOGICAL
            && ast.span.end - ast.span.start <= LONGEST_FOLLOWED
            && !self.pass.has_error(decl)
            && let Some(Some(values)) = self.quietly(|analyser| {
                analyser.within(Frame::new(scope), |it| it.results_of(ast, arguments, facts))
            })
        {
            result.values =
                values.meet(&result.values, self.model).map_or(result.values, Into::into);
        }
        result
    }
}
