//! Expressions.

use std::fmt;

use super::Printer;
use crate::ast::*;

/// How tightly an expression binds, loosest first (clause 12).
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Relation,
    Sum,
    Product,
    Power,
    /// What \[306\] allows neither after a unary operator nor before a qualifier.
    Factor,
    Literal,
    Primary,
}

impl Level {
    fn of(expr: &Expr) -> Self {
        use ExprKind::*;
        match &expr.kind {
            Operation(operation) => operation.op.level(),
            Unary(..) | Aggregate(_) | Interval(_) | Query(_) => Self::Factor,
            Integer(_) | Real(_) | String(_) | Binary(_) | Logical(_) => Self::Literal,
            _ => Self::Primary,
        }
    }
}

impl BinaryOp {
    fn level(self) -> Level {
        use BinaryOp::*;
        match self {
            Power => Level::Power,
            Multiply | Divide | Div | Mod | And | Combine => Level::Product,
            Add | Subtract | Or | Xor => Level::Sum,
            _ => Level::Relation,
        }
    }
}

macro_rules! spelt {
    ($($name:ident { $($variant:ident $text:literal),* })*) => {$(
        impl $name {
            /// How it is written.
            pub fn as_str(self) -> &'static str {
                match self { $(Self::$variant => $text),* }
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(self.as_str())
            }
        }
    )*};
}

spelt! {
    BinaryOp {
        Power "**", Multiply "*", Divide "/", Div "DIV", Mod "MOD", And "AND", Combine "||", Add "+",
        Subtract "-", Or "OR", Xor "XOR", Equal "=", NotEqual "<>", Less "<", LessEqual "<=",
        Greater ">", GreaterEqual ">=", InstanceEqual ":=:", InstanceNotEqual ":<>:", In "IN",
        Like "LIKE"
    }
    UnaryOp { Plus "+", Minus "-", Not "NOT" }
    Logical { False "FALSE", Unknown "UNKNOWN", True "TRUE" }
    AggregateKind { Array "ARRAY", Bag "BAG", List "LIST", Set "SET" }
    InterfaceKind { Use "USE", Reference "REFERENCE" }
    DeclKeyword {
        Constant "CONSTANT", Type "TYPE", Entity "ENTITY", SubtypeConstraint "SUBTYPE_CONSTRAINT",
        Function "FUNCTION", Procedure "PROCEDURE", Rule "RULE"
    }
}

impl Printer {
    pub(super) fn expr(&mut self, expr: &Expr) -> &mut Self {
        match &expr.kind {
            ExprKind::Integer(value) => self.text(&value.to_string()),
            ExprKind::Real(value) => self.real(*value),
            ExprKind::String(value) => self.string(value),
            ExprKind::Binary(bits) => {
                bits.iter().fold(self.text("%"), |p, &bit| p.text(if bit { "1" } else { "0" }))
            }
            ExprKind::Logical(value) => self.text(value.as_str()),
            ExprKind::Indeterminate => self.text("?"),
            ExprKind::SelfRef => self.text("SELF"),
            ExprKind::Pi => self.text("PI"),
            ExprKind::ConstE => self.text("CONST_E"),
            ExprKind::Name(name) => self.name(name),
            ExprKind::Call(call) => self.call(call),
            ExprKind::Attribute(it) => {
                self.operand(&it.base, Level::Primary).text(".").name(&it.name)
            }
            ExprKind::Group(it) => self.operand(&it.base, Level::Primary).text("\\").name(&it.name),
            ExprKind::Index(index) => self.index(index),
            ExprKind::Unary(op, operand) => self
                .text(op.as_str())
                .text_if(*op == UnaryOp::Not, " ")
                .operand(operand, Level::Literal),
            ExprKind::Operation(operation) => self.operation(operation),
            ExprKind::Aggregate(elements) => {
                self.text("[").commas(elements, Self::element).text("]")
            }
            ExprKind::Interval(interval) => self.interval(interval),
            ExprKind::Query(query) => self.query(query),
        }
    }

    /// Where the standard wants a `simple_expression` \[305\].
    pub(super) fn simple(&mut self, expr: &Expr) -> &mut Self {
        self.operand(expr, Level::Sum)
    }

    fn operand(&mut self, expr: &Expr, least: Level) -> &mut Self {
        let enclose = Level::of(expr) < least;
        self.text_if(enclose, "(").expr(expr).text_if(enclose, ")")
    }

    fn operation(&mut self, operation: &Operation) -> &mut Self {
        let level = operation.op.level();
        let (left_level, right_level) = match level {
            Level::Relation => (Level::Sum, Level::Sum),
            Level::Sum => (Level::Sum, Level::Product),
            Level::Product => (Level::Product, Level::Power),
            _ => (Level::Factor, Level::Factor),
        };
        self.operand(&operation.left, left_level).text(" ").text(operation.op.as_str());
        self.text(" ").operand(&operation.right, right_level)
    }

    pub(super) fn call(&mut self, call: &Call) -> &mut Self {
        self.name(&call.name).list(&call.args, |p, arg| _ = p.expr(arg))
    }

    fn index(&mut self, index: &Index) -> &mut Self {
        self.operand(&index.base, Level::Primary).text("[").simple(&index.index);
        if let Some(end) = &index.end {
            self.text(":").simple(end);
        }
        self.text("]")
    }

    fn element(&mut self, element: &Element) {
        self.expr(&element.value);
        if let Some(repetition) = &element.repetition {
            self.text(" : ").simple(repetition);
        }
    }

    fn interval(&mut self, interval: &Interval) -> &mut Self {
        self.text("{").simple(&interval.low);
        for (op, operand) in [(interval.low_op, &interval.item), (interval.high_op, &interval.high)]
        {
            self.text(" ").text(op.as_str()).text(" ").simple(operand);
        }
        self.text("}")
    }

    fn query(&mut self, query: &Query) -> &mut Self {
        self.text("QUERY(").name(&query.variable).text(" <* ").simple(&query.source);
        self.text(" | ").expr(&query.condition).text(")")
    }

    /// EXPRESS needs the point that Rust leaves out of `1e21`.
    fn real(&mut self, value: f64) -> &mut Self {
        let text = format!("{value:?}");
        self.text(&text.replace('e', if text.contains('.') { "E" } else { ".0E" }))
    }

    /// A simple string if the EXPRESS character set has all its characters, or else an encoded one.
    fn string(&mut self, value: &str) -> &mut Self {
        if value.chars().all(|c| matches!(c, ' '..='~' | '\t' | '\n' | '\r')) {
            return self.simple_string(value);
        }
        value
            .chars()
            .fold(self.text("\""), |p, c| p.text(&format!("{:08X}", u32::from(c))))
            .text("\"")
    }

    pub(super) fn simple_string(&mut self, value: &str) -> &mut Self {
        self.text("'").text(&value.replace('\'', "''")).text("'")
    }
}
