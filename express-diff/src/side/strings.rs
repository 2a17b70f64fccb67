//! Strings in the normal form.

use express_model::ir::Ty;
use express_parser::ast::{BinaryOp, CompactString, Expr, ExprKind, TypeKind as Written};
use step_schema::{Domain, Hierarchy};

use super::Token;
use super::normal::{Writer, operands};

/// Whether a string may be the name of a type, judging by where it is used.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum StringUse {
    /// It is compared with an attribute, and so names no type.
    Text,
    /// It is looked for in `TYPEOF`, or is the role of `USEDIN`, where letter case does not count.
    Name,
    /// Anywhere else. It counts as a name if it is in capitals, as the results of `TYPEOF` are.
    Unknown,
}

impl<'a> Writer<'_, 'a> {
    /// Writes a chain of `+`, with adjacent string literals joined. They are joined only while all
    /// terms so far are strings, since `set + 'a' + 'b'` adds two members.
    pub fn sum(&mut self, whole: &'a Expr) {
        let is_text = operands(whole, BinaryOp::Add, true).iter().all(|it| self.is_string(it));
        let terms = operands(whole, BinaryOp::Add, is_text);
        let strings = terms.iter().take_while(|term| self.is_string(term)).count();
        let joins = |a: &&Expr, b: &&Expr| literal(a).is_some() && literal(b).is_some();
        let runs: Vec<_> =
            terms[..strings].chunk_by(joins).chain(terms[strings..].chunks(1)).collect();
        (1..runs.len()).for_each(|_| self.mark("+"));
        for run in runs {
            match run {
                [only] => self.expr(only),
                _ => self.string(&run.iter().filter_map(|it| literal(it)).collect::<String>()),
            }
        }
    }

    fn is_string(&self, expr: &Expr) -> bool {
        let tables = self.side.tables;
        let is_string_type =
            |domain| matches!(Hierarchy::underlying(tables, domain), Domain::String(_));
        let ExprKind::Name(name) = &expr.kind else { return literal(expr).is_some() };
        if let Some(position) = self.variable(name) {
            return self.scope[position].ty.is_some_and(|ty| match &ty.kind {
                Written::Named(ty) => {
                    self.side.find_type(ty.as_str()).map(Domain::Named).is_some_and(is_string_type)
                }
                kind => matches!(kind, Written::String(_)),
            });
        }
        if let Some(attribute) = self.own_attribute(name) {
            return is_string_type(tables[tables[attribute].domain]);
        }
        let routine = self.side.routine_names.get(name.key().as_str()).and_then(|all| all.first());
        routine
            .is_some_and(|id| self.side.schema.program.functions[id.index()].result == Ty::String)
    }

    /// Writes a string. In `'SCHEMA.TYPE'` and `'SCHEMA.ENTITY.ATTRIBUTE'` the schema's name is
    /// dropped, as it changes with each edition. The name of a schema that is not loaded is kept,
    /// because such a string never matches.
    pub fn string(&mut self, text: &str) {
        let schemas = &self.side.tables.schemas;
        let may_be_name = match self.string_use {
            StringUse::Text => false,
            StringUse::Name => true,
            StringUse::Unknown => !text.contains(char::is_lowercase),
        };
        let qualified = text.split_once('.').filter(|(qualifier, _)| {
            may_be_name && schemas.iter().any(|it| it.eq_ignore_ascii_case(qualifier))
        });
        let Some((_, rest)) = qualified else { return self.push(Token::Text(text.into())) };
        let (name, attribute) = rest.split_once('.').map_or((rest, None), |(a, b)| (a, Some(b)));
        let id = self.side.find_type(name);
        if let Some(attribute) = attribute {
            let found = id.map_or(Vec::new(), |id| self.side.attributes_named(id, attribute));
            let attribute = CompactString::from(attribute).to_ascii_lowercase();
            if !found.iter().any(|&it| self.side.tables[it].is_explicit()) {
                self.code.missing_roles.extend(id.map(|entity| (entity, attribute.clone())));
            }
            self.code.reads.extend(found);
            self.push(Token::Attribute(attribute));
        }
        self.code.types.extend(id);
        self.mark("schema");
        self.push(Token::Name(
            id.map_or(name, |id| self.side.name(id)).to_ascii_lowercase().into(),
        ));
    }
}

fn literal(expr: &Expr) -> Option<&str> {
    if let ExprKind::String(text) = &expr.kind { Some(text) } else { None }
}

pub(super) fn is_literal_text(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Aggregate(elements) => elements.iter().all(|it| is_literal_text(&it.value)),
        _ => operands(expr, BinaryOp::Add, true).into_iter().all(|term| literal(term).is_some()),
    }
}

pub(super) fn is_type_of(expr: &Expr) -> bool {
    matches!(&expr.kind, ExprKind::Call(call) if call.name.is("TYPEOF"))
}
