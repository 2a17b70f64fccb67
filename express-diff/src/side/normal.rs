//! Writes code in a normal form, so that two ways to spell the same thing compare equal.
//!
//! The form is a list of [`Token`]s in which each operator comes before its operands. These pairs
//! have the same normal form:
//!
//! | One spelling | Another |
//! |---|---|
//! | `SELF\wall.height` | `Height` |
//! | `QUERY(a <* items \| a > 0)` | `QUERY(b <* items \| b > 0)` |
//! | `(a AND b) AND c` | `a AND (b AND c)` |
//! | `'IFC2X3.' + 'IFCWALL'` | `'IFC4.IFCWALL'`, each in its own schema |
//!
//! This file handles expressions; `statements` and `strings` handle the rest.

use express_parser::ast::{
    BinaryOp, Call, Element, Expr, ExprKind, Ident, Locals, Operation, Qualified, Type,
};
use step_schema::{AttributeId, TypeId};

use super::strings::{StringUse, is_literal_text, is_type_of};
use super::{Code, Side, Token};

/// Builds the normal form of one unit, in `code`.
pub(super) struct Writer<'s, 'a> {
    pub side: &'s Side<'a>,
    pub code: Code,
    /// The names in scope, innermost last.
    pub scope: Vec<Variable<'a>>,
    /// How many variables have a number.
    numbered: usize,
    /// The local variables and nested functions that have been used, but whose declarations are not
    /// written yet, by position in `scope`.
    pub undeclared: Vec<usize>,
    /// How the strings in the current operand or argument are used.
    pub string_use: StringUse,
}

pub(super) struct Variable<'a> {
    pub name: &'a Ident,
    pub ty: Option<&'a Type>,
    pub local: Option<&'a Locals>,
    pub number: Option<usize>,
}

impl<'s, 'a> Writer<'s, 'a> {
    pub fn new(side: &'s Side<'a>, owner: Option<TypeId>) -> Self {
        let (code, scope, undeclared) = (Code { owner, ..Code::default() }, Vec::new(), Vec::new());
        Self { side, code, scope, numbered: 0, undeclared, string_use: StringUse::Unknown }
    }

    pub fn push(&mut self, token: Token) {
        self.code.tokens.push(token);
    }

    pub fn mark(&mut self, mark: &'static str) {
        self.push(Token::Mark(mark));
    }

    /// Brings a name into scope, with the next number.
    pub fn bind(&mut self, name: &'a Ident, ty: Option<&'a Type>) {
        self.scope.push(Variable { name, ty, local: None, number: Some(self.numbered) });
        self.numbered += 1;
    }

    pub fn variable(&self, name: &Ident) -> Option<usize> {
        self.scope.iter().rposition(|variable| variable.name.is(name.as_str()))
    }

    /// Numbering locals as they are used makes the order of their declarations irrelevant.
    fn use_variable(&mut self, position: usize) {
        let number = *self.scope[position].number.get_or_insert_with(|| {
            self.undeclared.push(position);
            self.numbered += 1;
            self.numbered - 1
        });
        self.push(Token::Variable(number));
    }

    pub fn own_attribute(&self, name: &Ident) -> Option<AttributeId> {
        self.side.attributes_named(self.code.owner?, name.as_str()).first().copied()
    }

    pub fn type_name(&mut self, name: &Ident) {
        let declared = self.side.find_type(name.as_str()).map(|id| self.side.name(id));
        self.push(Token::Name(declared.unwrap_or(name.as_str()).to_ascii_lowercase().into()));
    }

    /// Writes a bare name, or that of a called function.
    fn name(&mut self, name: &Ident, is_called: bool) {
        if let Some(position) = self.variable(name) {
            self.use_variable(position);
        } else if !is_called && self.own_attribute(name).is_some() {
            self.push(Token::Attribute(name.key()));
            self.mark("SELF");
        } else if let Some(routines) = self.side.routine_names.get(name.key().as_str()) {
            self.code.calls.extend(routines);
            self.push(Token::Routine(name.key()));
        } else {
            let named = self.side.find_type(name.as_str()).filter(|_| !is_called);
            self.code.populations.extend(named.filter(|&id| self.side.tables[id].is_entity()));
            self.type_name(name);
        }
    }

    pub fn call(&mut self, call: &'a Call) {
        self.mark("(");
        self.name(&call.name, true);
        let outer = self.string_use;
        for (position, argument) in call.args.iter().enumerate() {
            let is_role = position == 1 && call.name.is("USEDIN");
            self.string_use = if is_role { StringUse::Name } else { StringUse::Unknown };
            self.expr(argument);
        }
        self.string_use = outer;
        self.mark(")");
    }

    pub fn optional(&mut self, expr: Option<&'a Expr>) {
        match expr {
            Some(expr) => self.expr(expr),
            None => self.mark("none"),
        }
    }

    pub fn expr(&mut self, expr: &'a Expr) {
        match &expr.kind {
            ExprKind::Integer(value) => self.push(Token::Integer(*value)),
            ExprKind::Real(value) => self.push(Token::RealBits(value.to_bits())),
            ExprKind::String(text) => self.string(text),
            ExprKind::Binary(bits) => {
                self.mark("%");
                self.push(Token::Text(bits.iter().map(|&on| if on { '1' } else { '0' }).collect()));
            }
            ExprKind::Logical(value) => self.mark(value.as_str()),
            ExprKind::Indeterminate => self.mark("?"),
            ExprKind::SelfRef => self.mark("SELF"),
            ExprKind::Pi => self.mark("PI"),
            ExprKind::ConstE => self.mark("CONST_E"),
            ExprKind::Name(name) => self.name(name, false),
            ExprKind::Call(call) => self.call(call),
            ExprKind::Attribute(attribute) => self.attribute(attribute),
            ExprKind::Group(group) => {
                self.mark("\\");
                self.type_name(&group.name);
                self.expr(&group.base);
            }
            ExprKind::Index(index) => {
                self.mark("index");
                self.expr(&index.base);
                self.expr(&index.index);
                self.optional(index.end.as_ref());
            }
            ExprKind::Unary(op, operand) => {
                self.mark("unary");
                self.mark(op.as_str());
                self.expr(operand);
            }
            ExprKind::Operation(operation) => self.operation(expr, operation),
            ExprKind::Aggregate(elements) => {
                self.mark("[");
                for element in elements {
                    self.expr(&element.value);
                    self.optional(element.repetition.as_deref());
                }
                self.mark("]");
            }
            ExprKind::Interval(it) => {
                self.code
                    .tokens
                    .extend(["{", it.low_op.as_str(), it.high_op.as_str()].map(Token::Mark));
                [&it.low, &it.item, &it.high].into_iter().for_each(|operand| self.expr(operand));
            }
            ExprKind::Query(query) => {
                self.mark("QUERY");
                self.expr(&query.source);
                self.bind(&query.variable, None);
                self.expr(&query.condition);
                self.scope.pop();
            }
        }
    }

    /// Writes `base.name`. `x`, `SELF.x` and `SELF\e.x` get the same form, and so do `red` and
    /// `colour.red`.
    fn attribute(&mut self, Qualified { base, name, .. }: &'a Qualified) {
        if let ExprKind::Name(qualifier) = &base.kind
            && self.variable(qualifier).is_none()
            && self.own_attribute(qualifier).is_none()
            && self.side.find_type(qualifier.as_str()).is_some()
        {
            return self.type_name(name);
        }
        // Only entities that the schema does not interface have it, so a long form writes `?`.
        if !self.side.attribute_names.contains(name.key().as_str()) {
            return self.mark("?");
        }
        self.push(Token::Attribute(name.key()));
        if let ExprKind::Group(group) = &base.kind
            && group.base.kind == ExprKind::SelfRef
            && let (Some(owner), Some(id)) =
                (self.code.owner, self.side.find_type(group.name.as_str()))
            && self.side.hierarchy.is_a(owner, id)
            && self.side.attributes_named(owner, name.as_str()).len() == 1
        {
            return self.mark("SELF");
        }
        self.expr(base);
    }

    fn operation(&mut self, whole: &'a Expr, Operation { op, left, right, .. }: &'a Operation) {
        use BinaryOp::*;
        match op {
            And | Or | Xor | Combine => {
                self.mark(op.as_str());
                operands(whole, *op, true).into_iter().for_each(|operand| self.expr(operand));
                self.mark(")");
            }
            Add => self.sum(whole),
            _ => {
                let is_plain = matches!(op, Equal | NotEqual | In | Like)
                    && [left, right].iter().any(|operand| self.is_attribute(operand))
                    && [left, right].iter().any(|operand| is_literal_text(operand));
                let string_use = match is_type_of(left) || is_type_of(right) {
                    true => StringUse::Name,
                    false if is_plain => StringUse::Text,
                    false => StringUse::Unknown,
                };
                let outer = std::mem::replace(&mut self.string_use, string_use);
                self.mark(op.as_str());
                self.operand(left, *op == Multiply);
                self.operand(right, matches!(op, Multiply | In));
                self.string_use = outer;
            }
        }
    }

    /// Writes an operand. If `is_unordered`, a list of strings is sorted: in `['S.A', 'S.B'] *
    /// TYPEOF(x)` their order does not matter.
    fn operand(&mut self, expr: &'a Expr, is_unordered: bool) {
        match &expr.kind {
            ExprKind::Aggregate(elements)
                if is_unordered
                    && elements
                        .iter()
                        .all(|it| it.repetition.is_none() && is_literal_text(&it.value)) =>
            {
                let start = self.code.tokens.len();
                let tokens = |element: &'a Element| {
                    self.expr(&element.value);
                    self.code.tokens.split_off(start)
                };
                let mut each: Vec<_> = elements.iter().map(tokens).collect();
                each.sort_unstable();
                self.mark("[");
                self.code.tokens.extend(each.into_iter().flatten());
                self.mark("]");
            }
            _ => self.expr(expr),
        }
    }

    fn is_attribute(&self, expr: &Expr) -> bool {
        match &expr.kind {
            ExprKind::Attribute(_) => true,
            ExprKind::Name(name) => {
                self.variable(name).is_none() && self.own_attribute(name).is_some()
            }
            _ => false,
        }
    }
}

/// Flattens `a op b op c` into its operands, from left to right. If `is_associative`, `a op (b op
/// c)` is flattened too.
pub(super) fn operands(whole: &Expr, op: BinaryOp, is_associative: bool) -> Vec<&Expr> {
    let (mut all, mut pending) = (Vec::new(), vec![(whole, true)]);
    while let Some((expr, opens)) = pending.pop() {
        match &expr.kind {
            ExprKind::Operation(it) if opens && it.op == op => {
                pending.extend([(&it.right, is_associative), (&it.left, true)]);
            }
            _ => all.push(expr),
        }
    }
    all
}
