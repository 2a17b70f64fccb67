//! Names an expression by what it is in the file: `#12.bounds`, where the rule has `f.bounds`.

use express_model::ir::{Arithmetic, BuiltIn, Expr, Literal, Node, VariableId};
use expressc_support::text::first_few;

use super::express::{attribute_name, built_in_name, needs_parentheses, operator};
use super::in_express;
use super::values::quoted;
use crate::reasons::Collection;
use crate::trace::{Origin, Term, as_written};

const DEEPEST: usize = 8;
/// A variable keeps its own name if what it stands for takes longer to say.
const LONGEST_SUBSTITUTE: usize = 100;

impl<'m> Term<'m> {
    pub fn name(&self) -> String {
        self.name_within(DEEPEST)
    }

    /// Its name, for a sentence that goes on to give its value. A variable that stands for a literal
    /// keeps its own name, so that the sentence is "criterion is 0" and not "0 is 0".
    pub fn name_as_subject(&self) -> String {
        match as_written(self.expr) {
            Expr::Variable(_) if matches!(self.resolved().expr, Expr::Literal(_)) => {
                in_express(Node::Expr(self.expr), &self.scope)
            }
            _ => self.name(),
        }
    }

    /// Its name, and its value if that says more: `#3.limit (99.5)`.
    pub fn name_and_value(&self) -> String {
        let name = self.name();
        let is_spelt_out = self.is_literal() || matches!(self.resolved().expr, Expr::Construct(..));
        match self.known_value().filter(|_| !is_spelt_out).map(|it| self.inquiry().brief(&it)) {
            Some(value) if name.strip_prefix("the member ").unwrap_or(&name) == value => name,
            Some(value) if value.starts_with('(') => format!("{name}, which is {value}"),
            Some(value) if value.starts_with('#') => format!("{name} ({value})"),
            Some(value) => match self.holder_suffix(&name).strip_prefix(" (") {
                Some(place) => format!("{name} ({value}, {place}"),
                None => format!("{name} ({value})"),
            },
            _ => name,
        }
    }

    /// `\entity`, for an attribute that its name alone would not tell from another.
    pub fn qualifier(&self) -> String {
        let tables = self.inquiry().tables();
        let declarer = self.ambiguous_attribute().map(|it| &tables[tables[it].owner].name);
        declarer.map(|name| format!("\\{name}")).unwrap_or_default()
    }

    fn name_within(&self, depth: usize) -> String {
        let Some(depth) = depth.checked_sub(1) else { return "…".to_owned() };
        let (inquiry, tables) = (self.inquiry(), self.inquiry().tables());
        let name = |expr: &'m Expr| self.part(expr).name_within(depth);
        let list = |all: &'m [Expr]| first_few(all.iter().map(name), 8, ", ");
        let instance = |term: &Self| Some(term.known_value()?.id()?.to_string());
        match as_written(self.expr) {
            Expr::Literal(Literal::String(text)) => quoted(inquiry.without_schema(text)),
            Expr::Literal(_) => inquiry.brief(&self.value()),
            Expr::This => (instance(self).or_else(|| inquiry.name_of_self.clone()))
                .unwrap_or_else(|| inquiry.brief(&self.scope.this)),
            Expr::Variable(id) => instance(self).unwrap_or_else(|| self.variable_name(*id, depth)),
            Expr::Attribute(owner, attribute) => {
                let attribute = attribute_name(tables, attribute);
                match name(owner).as_str() {
                    "it" => format!("its {attribute}"),
                    owner => format!("{owner}{}.{attribute}", self.qualifier()),
                }
            }
            Expr::Index(base, index) => {
                let index = self.part(index);
                // Which instance a loop has come to says more than the count of its rounds.
                let reached = instance(self).filter(|_| !index.is_literal());
                reached.unwrap_or_else(|| match index.known_value().filter(|it| it.exists()) {
                    Some(position) => format!("{}[{}]", name(base), inquiry.brief(&position)),
                    None => format!("{}[{}]", name(base), name(index.expr)),
                })
            }
            Expr::Slice(base, first, last) => {
                format!("{}[{}:{}]", name(base), name(first), name(last))
            }
            Expr::Negate(value) => {
                format!("-{}", self.operand(Arithmetic::Power, value, false, depth))
            }
            // The left parts of a constructed value are its supertypes, which say little.
            Expr::Arithmetic(Arithmetic::Combine, _, last) => name(last),
            Expr::Arithmetic(Arithmetic::Multiply, left, right)
                if self.known_value().is_some_and(|it| it.size().exists()) =>
            {
                format!("the overlap of {} with {}", name(left), name(right))
            }
            Expr::Arithmetic(op, left, right) => {
                let left = self.operand(*op, left, true, depth);
                format!("{left} {} {}", operator(*op), self.operand(*op, right, false, depth))
            }
            Expr::Aggregate(all) => {
                format!("({})", first_few(all.iter().map(|it| name(&it.value)), 8, ", "))
            }
            Expr::Population(_) | Expr::Query(_) | Expr::UsedIn(..) => {
                format!("the {}", Collection::of(self).plural())
            }
            Expr::Count(_) => match Collection::counted_by(self) {
                Some(collection) => format!("the number of {}", collection.plural()),
                None => in_express(Node::Expr(self.expr), &self.scope),
            },
            Expr::BuiltIn(BuiltIn::SizeOf, arguments) => format!("the size of {}", list(arguments)),
            Expr::BuiltIn(BuiltIn::HiIndex, arguments)
                if Collection::counted_by(self).is_some() =>
            {
                format!("the size of {}", list(arguments))
            }
            Expr::BuiltIn(BuiltIn::Length, arguments) => {
                format!("the length of {}", list(arguments))
            }
            Expr::BuiltIn(BuiltIn::TypeOf, arguments) => {
                format!("the types of {}", list(arguments))
            }
            Expr::BuiltIn(function, arguments) => {
                format!("{}({})", built_in_name(*function), list(arguments))
            }
            Expr::Call(id, arguments) if !arguments.is_empty() => {
                format!("{}({})", inquiry.program.functions[id.index()].name, list(arguments))
            }
            Expr::Construct(parts, values) => {
                format!("{}({})", parts.last().map_or("", |&id| &tables[id].name), list(values))
            }
            Expr::Condition(_) => format!("({})", in_express(Node::Expr(self.expr), &self.scope)),
            other => in_express(Node::Expr(other), &self.scope),
        }
    }

    fn operand(&self, op: Arithmetic, operand: &'m Expr, is_left: bool, depth: usize) -> String {
        let operand = self.part(operand);
        let name = operand.name_within(depth);
        let is_compound = needs_parentheses(op, operand.resolved().expr, is_left);
        if is_compound && name.contains(' ') { format!("({name})") } else { name }
    }

    fn variable_name(&self, id: VariableId, depth: usize) -> String {
        let own = || self.scope.declared[id.index()].name.clone();
        if self.scope.unbound().last() == Some(id) {
            return "it".to_owned();
        }
        if self.scope.is_query_variable(id) {
            let member = self.known_value().map(|it| self.inquiry().brief(&it));
            return member.map_or_else(own, |member| format!("the member {member}"));
        }
        match self.origin() {
            // Through a recursion, the argument `n + 1` would be spelt out as `1 + 1 + 1`.
            Some(Origin::Expression(term))
                if matches!(as_written(term.expr), Expr::Arithmetic(..))
                    && std::ptr::eq(term.scope.declared, self.scope.declared)
                    && Node::Expr(term.expr).mentions(id) =>
            {
                let number = self.known_value().filter(|it| it.as_real().is_some());
                number.map_or_else(own, |it| self.inquiry().brief(&it))
            }
            Some(Origin::Expression(term)) => Some(term.name_within(depth))
                .filter(|name| name.len() <= LONGEST_SUBSTITUTE && !name.contains('…'))
                .unwrap_or_else(own),
            _ => own(),
        }
    }
}
