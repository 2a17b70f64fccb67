//! Prints a part of a rule in EXPRESS, without schema prefixes and with deeply nested parts left out.

use express_model::ir::{
    Arithmetic, AttributeRef, BuiltIn, Comparison, Condition, Expr, Filter, Literal, Node,
    Statement, VariableId,
};
use expressc_support::text::shortened;
use step_runtime::schema::{Tables, TypeId};

use crate::trace::{Scope, Term, as_written, condition_as_written};

const DEEPEST: usize = 9;
const LONGEST: usize = 300;

pub fn in_express<'m>(node: Node<'m>, scope: &Scope<'m>) -> String {
    let printer = Printer { scope, depth: 0 };
    let text = match node {
        Node::Expr(expr) => printer.expr(expr),
        Node::Condition(condition) => printer.condition(condition),
        Node::Statement(statement) => printer.statement(statement),
    };
    shortened(&text, LONGEST)
}

pub(super) fn operator(operator: Arithmetic) -> &'static str {
    match operator {
        Arithmetic::Add | Arithmetic::Union | Arithmetic::Append | Arithmetic::Prepend => "+",
        Arithmetic::Subtract | Arithmetic::Difference | Arithmetic::Remove => "-",
        Arithmetic::Multiply => "*",
        Arithmetic::Divide => "/",
        Arithmetic::IntegerDivide => "DIV",
        Arithmetic::Modulo => "MOD",
        Arithmetic::Power => "**",
        Arithmetic::Combine => "||",
    }
}

/// Whether `operand` needs parentheses on one side of `outer`.
pub(super) fn needs_parentheses(outer: Arithmetic, operand: &Expr, is_left: bool) -> bool {
    let level = |op| match operator(op) {
        "+" | "-" => 0,
        "**" => 2,
        _ => 1,
    };
    match as_written(operand) {
        Expr::Arithmetic(inner, ..) if is_left && outer != Arithmetic::Power => {
            level(*inner) < level(outer)
        }
        Expr::Arithmetic(inner, ..) => level(*inner) <= level(outer),
        other => matches!(other, Expr::Condition(_)),
    }
}

pub(super) fn built_in_name(function: BuiltIn) -> String {
    match function {
        BuiltIn::ValueIn => "VALUE_IN".to_owned(),
        BuiltIn::ValueUnique => "VALUE_UNIQUE".to_owned(),
        other => format!("{other:?}").to_ascii_uppercase(),
    }
}

pub(super) fn attribute_name<'t>(tables: &'t Tables, attribute: &AttributeRef) -> &'t str {
    attribute.candidates().first().map_or("(no such attribute)", |&id| &tables[id].name)
}

fn relation(comparison: Comparison) -> &'static str {
    match comparison {
        Comparison::Equal | Comparison::EqualAs(_) => "=",
        Comparison::NotEqual => "<>",
        Comparison::Less => "<",
        Comparison::LessOrEqual => "<=",
        Comparison::Greater => ">",
        Comparison::GreaterOrEqual => ">=",
        Comparison::Same => ":=:",
        Comparison::NotSame => ":<>:",
        Comparison::In => "IN",
        Comparison::Like => "LIKE",
    }
}

#[derive(Clone, Copy)]
struct Printer<'s, 'm> {
    scope: &'s Scope<'m>,
    depth: usize,
}

impl<'m> Printer<'_, 'm> {
    fn inner(self) -> Option<Self> {
        (self.depth < DEEPEST).then_some(Self { depth: self.depth + 1, ..self })
    }

    fn variable(self, id: VariableId) -> &'m str {
        &self.scope.declared[id.index()].name
    }

    fn list(self, exprs: impl IntoIterator<Item = &'m Expr>) -> String {
        exprs.into_iter().map(|it| self.expr(it)).collect::<Vec<_>>().join(", ")
    }

    fn type_string(self, id: TypeId) -> String {
        format!("'{}'", self.scope.inquiry.type_name(id).unwrap_or("…").to_ascii_uppercase())
    }

    fn count_types(self, value: &'m Expr, types: &[TypeId]) -> String {
        let names: Vec<_> = types.iter().map(|&id| self.type_string(id)).collect();
        format!("SIZEOF([{}] * TYPEOF({}))", names.join(", "), self.expr(value))
    }

    fn query(self, Filter { source, variable, condition, .. }: &'m Filter) -> String {
        let variable = self.variable(*variable);
        format!("QUERY({variable} <* {} | {})", self.expr(source), self.condition(condition))
    }

    fn expr(self, expr: &'m Expr) -> String {
        let Some(p) = self.inner() else { return "…".to_owned() };
        let (inquiry, tables) = (&self.scope.inquiry, self.scope.inquiry.tables());
        match as_written(expr) {
            Expr::Literal(Literal::Item(item)) => tables[*item].to_string(),
            literal @ Expr::Literal(_) => Term::new(literal, self.scope).name(),
            Expr::This => "SELF".to_owned(),
            Expr::Variable(id) => self.variable(*id).to_owned(),
            Expr::Population(entity) => tables[*entity].name.to_string(),
            Expr::Condition(condition) => p.condition(condition),
            Expr::Attribute(owner, attribute) => match as_written(owner) {
                Expr::This => attribute_name(tables, attribute).to_owned(),
                _ => format!("{}.{}", p.expr(owner), attribute_name(tables, attribute)),
            },
            Expr::Index(base, index) => format!("{}[{}]", p.expr(base), p.expr(index)),
            Expr::Slice(base, first, last) => {
                format!("{}[{}:{}]", p.expr(base), p.expr(first), p.expr(last))
            }
            Expr::Negate(value) => format!("-{}", p.operand(Arithmetic::Power, value, false)),
            Expr::Arithmetic(op, left, right) => {
                let (left, right) = (p.operand(*op, left, true), p.operand(*op, right, false));
                format!("{left} {} {right}", operator(*op))
            }
            Expr::Aggregate(all) => format!("[{}]", p.list(all.iter().map(|it| &it.value))),
            Expr::Query(filter) => p.query(filter),
            Expr::Count(filter) => format!("SIZEOF({})", p.query(filter)),
            Expr::CountTypes(value, types) => p.count_types(value, types),
            Expr::TypesAmong(value, names) => {
                format!("{} * TYPEOF({})", p.expr(names), p.expr(value))
            }
            Expr::UsedIn(value, role) => {
                let role = role
                    .map(|it| format!("{}.{}", tables[it.entity].name, tables[it.attribute].name));
                let role = role.unwrap_or_default().to_ascii_uppercase();
                format!("USEDIN({}, '{role}')", p.expr(value))
            }
            Expr::Call(id, arguments) => {
                let name = &inquiry.program.functions[id.index()].name;
                match arguments[..] {
                    [] => name.clone(),
                    _ => format!("{name}({})", p.list(arguments)),
                }
            }
            Expr::BuiltIn(function, arguments) => {
                format!("{}({})", built_in_name(*function), p.list(arguments))
            }
            Expr::Construct(parts, values) => {
                let name = parts.last().map_or("", |&id| &tables[id].name);
                format!("{name}({})", p.list(values))
            }
            _ => "…".to_owned(),
        }
    }

    fn operand(self, op: Arithmetic, operand: &'m Expr, is_left: bool) -> String {
        let text = self.expr(operand);
        if needs_parentheses(op, operand, is_left) { format!("({text})") } else { text }
    }

    fn enclosed(self, condition: &'m Condition) -> String {
        let text = self.condition(condition);
        match condition {
            Condition::Exists(_) | Condition::Not(_) | Condition::Interval(..) => text,
            Condition::Value(value) if !matches!(as_written(value), Expr::Condition(_)) => text,
            _ => format!("({text})"),
        }
    }

    fn condition(self, condition: &'m Condition) -> String {
        let Some(p) = self.inner() else { return "…".to_owned() };
        let joined = |all: &'m [Condition], word| {
            all.iter().map(|it| p.enclosed(it)).collect::<Vec<_>>().join(word)
        };
        let side = |expr| p.operand(Arithmetic::Add, expr, true);
        match condition {
            Condition::Value(value) => self.expr(value),
            Condition::Not(inner) => match condition_as_written(inner) {
                Condition::Any(filter) => format!("SIZEOF({}) = 0", p.query(filter)),
                other => format!("NOT {}", p.enclosed(other)),
            },
            Condition::And(all) => joined(all, " AND "),
            Condition::Or(all) => joined(all, " OR "),
            Condition::Xor(left, right) => {
                format!("{} XOR {}", p.enclosed(left), p.enclosed(right))
            }
            Condition::Compare(op, left, right) => {
                format!("{} {} {}", side(left), relation(*op), side(right))
            }
            Condition::Interval(low, below, item, above, high) => {
                let (below, above) = (relation(*below), relation(*above));
                format!("{{{} {below} {} {above} {}}}", side(low), side(item), side(high))
            }
            Condition::Exists(value) => format!("EXISTS({})", p.expr(value)),
            Condition::Is(value, types) => match types[..] {
                [only] => format!("{} IN TYPEOF({})", p.type_string(only), p.expr(value)),
                _ => format!("{} > 0", p.count_types(value, types)),
            },
            Condition::IsNamed(value, name) => {
                format!("{} IN TYPEOF({})", p.expr(name), p.expr(value))
            }
            Condition::Any(filter) => format!("SIZEOF({}) > 0", p.query(filter)),
            Condition::Forbid(filter) => format!("SIZEOF({}) = 0", p.query(filter)),
        }
    }

    /// The head of a loop, or an assignment.
    fn statement(self, statement: &'m Statement) -> String {
        match statement {
            Statement::Repeat(repeat) => match &repeat.counter {
                Some(it) => {
                    let (from, to) = (self.expr(&it.from), self.expr(&it.to));
                    format!("REPEAT {} := {from} TO {to}", self.variable(it.variable))
                }
                None => "REPEAT".to_owned(),
            },
            Statement::Update(id, op, value) => {
                let (name, value) = (self.variable(*id), self.operand(*op, value, false));
                format!("{name} := {name} {} {value}", operator(*op))
            }
            Statement::Assign(place, value) => {
                format!("{} := {}", self.variable(place.variable), self.expr(value))
            }
            _ => "…".to_owned(),
        }
    }
}
