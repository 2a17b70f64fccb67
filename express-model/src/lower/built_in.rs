//! Built-in functions (ISO 10303-11, clause 15).

use express_parser::Span;
use express_parser::ast::{self, Ident};
use step_schema::AggregateKind;

use super::Typed;
use super::frame::Frame;
use crate::ir::{BuiltIn, Condition, Expr, Literal, Ty};
use crate::lint;
use crate::model::Sorts;
use crate::optimise::type_tests;

/// The sorts of value that a parameter accepts, and their description for an error message.
type Operand = (Sorts, &'static str);

const ANY: Operand = (Sorts::ALL, "a value");
const NUMBER: Operand = (Sorts::NUMBER, "a number");
const STRING: Operand = (Sorts::STRING, "a string");
const BINARY: Operand = (Sorts::BINARY, "a binary");
const AGGREGATE: Operand = (Sorts::AGGREGATE, "an aggregate");

/// A built-in function: its name, its node (none for `EXISTS`) and its parameters.
pub(super) struct Function(&'static str, Option<BuiltIn>, &'static [Operand]);

/// Searched in order, so the commonest come first.
const FUNCTIONS: &[Function] = &[
    Function("TYPEOF", Some(BuiltIn::TypeOf), &[ANY]),
    Function("SIZEOF", Some(BuiltIn::SizeOf), &[AGGREGATE]),
    Function("USEDIN", Some(BuiltIn::UsedIn), &[ANY, STRING]),
    Function("EXISTS", None, &[ANY]),
    Function("ABS", Some(BuiltIn::Abs), &[NUMBER]),
    Function("ACOS", Some(BuiltIn::Acos), &[NUMBER]),
    Function("ASIN", Some(BuiltIn::Asin), &[NUMBER]),
    Function("ATAN", Some(BuiltIn::Atan), &[NUMBER, NUMBER]),
    Function("BLENGTH", Some(BuiltIn::BLength), &[BINARY]),
    Function("COS", Some(BuiltIn::Cos), &[NUMBER]),
    Function("EXP", Some(BuiltIn::Exp), &[NUMBER]),
    Function("FORMAT", Some(BuiltIn::Format), &[NUMBER, STRING]),
    Function("HIBOUND", Some(BuiltIn::HiBound), &[AGGREGATE]),
    Function("HIINDEX", Some(BuiltIn::HiIndex), &[AGGREGATE]),
    Function("LENGTH", Some(BuiltIn::Length), &[STRING]),
    Function("LOBOUND", Some(BuiltIn::LoBound), &[AGGREGATE]),
    Function("LOINDEX", Some(BuiltIn::LoIndex), &[AGGREGATE]),
    Function("LOG", Some(BuiltIn::Log), &[NUMBER]),
    Function("LOG2", Some(BuiltIn::Log2), &[NUMBER]),
    Function("LOG10", Some(BuiltIn::Log10), &[NUMBER]),
    Function("NVL", Some(BuiltIn::Nvl), &[ANY, ANY]),
    Function("ODD", Some(BuiltIn::Odd), &[NUMBER]),
    Function("ROLESOF", Some(BuiltIn::RolesOf), &[ANY]),
    Function("SIN", Some(BuiltIn::Sin), &[NUMBER]),
    Function("SQRT", Some(BuiltIn::Sqrt), &[NUMBER]),
    Function("TAN", Some(BuiltIn::Tan), &[NUMBER]),
    Function("VALUE", Some(BuiltIn::Value), &[STRING]),
    Function("VALUE_IN", Some(BuiltIn::ValueIn), &[AGGREGATE, ANY]),
    Function("VALUE_UNIQUE", Some(BuiltIn::ValueUnique), &[AGGREGATE]),
];

pub(super) fn named(name: &Ident) -> Option<&'static Function> {
    BuiltInName::of(name).map(|found| &FUNCTIONS[found.0])
}

/// Which built-in function a name is.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct BuiltInName(usize);

impl BuiltInName {
    pub fn of(name: &Ident) -> Option<Self> {
        FUNCTIONS.iter().position(|function| name.is(function.0)).map(Self)
    }

    /// Its node in the IR. `EXISTS` has none.
    pub fn node(self) -> Option<BuiltIn> {
        FUNCTIONS[self.0].1
    }
}

pub(super) const PROCEDURES: [&str; 2] = ["INSERT", "REMOVE"];

pub(crate) fn is_built_in_procedure(name: &Ident) -> bool {
    PROCEDURES.iter().any(|procedure| name.is(procedure))
}

/// Whether a built-in function or procedure has this name.
pub(crate) fn is_built_in(name: &Ident) -> bool {
    BuiltInName::of(name).is_some() || is_built_in_procedure(name)
}

pub(super) fn names() -> Vec<&'static str> {
    FUNCTIONS.iter().map(|function| function.0).collect()
}

fn aggregate_of(kind: AggregateKind, element: Ty) -> Ty {
    Ty::Aggregate(Some(kind), Box::new(element))
}

impl<'a> Frame<'_, 'a> {
    pub fn built_in(&mut self, function: &Function, call: &'a ast::Call, span: Span) -> Typed {
        use BuiltIn as B;
        let &Function(_, node, operands) = function;
        if !self.has_arguments(&call.name, None, operands.len(), &call.args, span) {
            return Typed::UNKNOWN;
        }
        let mut values = call
            .args
            .iter()
            .zip(operands)
            .map(|(expr, &(sorts, wanted))| self.operand(expr, sorts, wanted));
        let (first, second) = (values.next().unwrap_or(Typed::UNKNOWN), values.next());
        let Some(node) = node else { return Typed::condition(Condition::Exists(first.expr)) };
        let ty = match (node, &second) {
            (B::SizeOf, _) => return Typed::new(self.size_of(first.expr), Ty::Integer),
            (B::TypeOf, _) => {
                let expr = Expr::BuiltIn(node, vec![self.with_defined_type(first)]);
                return Typed::new(expr, aggregate_of(AggregateKind::Set, Ty::String));
            }
            (B::UsedIn, Some(role)) => {
                return self.used_in(first, role.expr.clone(), call.args[1].span);
            }
            (B::HiBound | B::LoBound, _) => {
                return Typed::new(self.bound_of(node, first), Ty::Integer);
            }
            (B::Nvl, Some(second)) => self.model.join(&first.ty, &second.ty),
            (B::Abs, _) => self.number_type(&first.ty),
            (B::BLength | B::Length | B::HiIndex | B::LoIndex, _) => Ty::Integer,
            (B::Odd | B::ValueIn | B::ValueUnique, _) => Ty::Logical,
            (B::RolesOf, _) => aggregate_of(AggregateKind::Set, Ty::String),
            (B::Format, _) => Ty::String,
            (B::Value, _) => Ty::Number,
            _ => Ty::Real,
        };
        let arguments = [first].into_iter().chain(second).map(|value| match node {
            B::Nvl => self.with_own_bounds(value).expr,
            _ => value.expr,
        });
        Typed::new(Expr::BuiltIn(node, arguments.collect()), ty)
    }

    fn size_of(&self, aggregate: Expr) -> Expr {
        match aggregate {
            // This applies in the reference evaluation too. By the standard, a query of an array
            // keeps the array's size, but published rules expect `SIZEOF` to count the matches.
            Expr::At(_, query) if matches!(*query, Expr::Query(_)) => self.size_of(*query),
            Expr::Query(filter) => Expr::Count(filter),
            other => type_tests::size_of(self.model, self.scope, other),
        }
    }

    /// `USEDIN(value, role)`, where the role is written at `span`.
    fn used_in(&self, value: Typed, role: Expr, span: Span) -> Typed {
        let mut user = Ty::AnyEntity;
        if let Some(Literal::String(text)) = self.constant(&role) {
            let meaning = self.model.role_string(self.scope, &text);
            lint::role_string(self.model, self.scope, &text, meaning, &value.ty, span);
            user = meaning.map_or(user, |role| Ty::Named(role.entity));
            if !self.is_plain() && (text.is_empty() || meaning.is_ok()) {
                let expr = Expr::UsedIn(Box::new(value.expr), meaning.ok());
                return Typed::new(expr, aggregate_of(AggregateKind::Bag, user));
            }
        }
        let expr = Expr::BuiltIn(BuiltIn::UsedIn, vec![value.expr, role]);
        Typed::new(expr, aggregate_of(AggregateKind::Bag, user))
    }
}
