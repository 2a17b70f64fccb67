//! A condition with the result that the rule needs from it, and the forms that conditions take.

use express_model::ir::{
    Arithmetic, BuiltIn, Comparison, Condition, Expr, Filter, Literal, Node, Statement,
};
use step_runtime::Logical;
use step_runtime::schema::TypeId;

use super::claim::Demand;
use super::collection::{Collection, Quantity};
use crate::trace::{Scope, Term, as_written};
use crate::words::in_express;

/// A part of a rule, with the result that it would need for the rule to pass.
#[derive(Clone)]
pub struct Test<'m> {
    /// A condition, an expression that gives a logical, or a counted loop that is to run at all.
    pub node: Node<'m>,
    pub scope: Scope<'m>,
    pub want: bool,
}

/// What a test means, however it is spelt. Each `bool` is the result that is wanted.
pub enum Form<'m> {
    All(Vec<Test<'m>>),
    Either(Vec<Test<'m>>),
    /// `XOR` and its like, where changing any one operand changes the result.
    Parity(Vec<Test<'m>>),
    Exists(Term<'m>, bool),
    /// How many of the types the value is of.
    Types(Term<'m>, &'m [TypeId], Quantity),
    /// A value, and a type's name that is computed or means nothing.
    NamedType(Term<'m>, Term<'m>, bool),
    /// `TYPEOF(a) = TYPEOF(b)`.
    SameType(Term<'m>, Term<'m>, bool),
    /// `TYPEOF(value) <= names`.
    TypesAmong(Term<'m>, Term<'m>, bool),
    /// How many members these have. There are several only where one member in any would do.
    Count(Vec<Collection<'m>>, Quantity),
    /// Every member passes the collection's filter.
    Every(Collection<'m>),
    Compare(Term<'m>, Comparison, Term<'m>, bool),
    /// A value, then its lower and its upper limit.
    Within(Term<'m>, [(Comparison, Term<'m>); 2], bool),
    Truth(Term<'m>, bool),
}

impl<'m> Test<'m> {
    pub fn new(node: Node<'m>, scope: &Scope<'m>, want: bool) -> Self {
        Self { node, scope: scope.clone(), want }
    }

    pub fn of(condition: &'m Condition, scope: &Scope<'m>, want: bool) -> Self {
        Self::new(Node::Condition(condition), scope, want)
    }

    pub fn result(&self) -> Logical {
        match self.node {
            Node::Condition(condition) => self.scope.frame().logical(condition),
            Node::Expr(expr) => self.scope.frame().value(expr).logical(),
            Node::Statement(_) => Logical::Unknown,
        }
    }

    pub fn passes(&self) -> bool {
        self.result() == self.want.into()
    }

    /// Whether it gives the opposite of what is wanted, and not merely UNKNOWN.
    pub fn is_refuted(&self) -> bool {
        self.result() == (!self.want).into()
    }

    /// This test, wanting the result that it does not have.
    pub fn flipped(&self) -> Self {
        Self { want: !self.result().is_true(), ..self.clone() }
    }

    pub fn form(&self) -> Form<'m> {
        let Self { mut node, mut scope, mut want } = self.clone();
        let condition = loop {
            node = match node {
                Node::Condition(Condition::Not(inner)) => {
                    want = !want;
                    Node::Condition(inner)
                }
                Node::Condition(Condition::Value(value)) => Node::Expr(value),
                Node::Condition(other) => break other,
                Node::Expr(expr) => match Term::new(expr, &scope).resolved() {
                    Term { expr: Expr::Condition(inner), scope: origin } => {
                        scope = origin;
                        Node::Condition(inner)
                    }
                    _ => return Form::Truth(Term::new(expr, &scope), want),
                },
                Node::Statement(statement) => return first_round(statement, &scope),
            };
        };
        let term = |expr| Term::new(expr, &scope);
        let tests =
            |all: &'m [Condition]| all.iter().map(|it| Self::of(it, &scope, want)).collect();
        let some = |filter: &'m Filter, want| {
            Form::Count(vec![Collection::filtered(filter, &scope)], Quantity::SOME.if_wanted(want))
        };
        match (condition, want) {
            (Condition::And(all), true) | (Condition::Or(all), false) => Form::All(tests(all)),
            (Condition::And(all), false) | (Condition::Or(all), true) => Form::Either(tests(all)),
            (Condition::Xor(left, right), _) => parity(left, right, &scope),
            (Condition::Exists(value), _) => Form::Exists(term(value), want),
            (Condition::Is(value, types), _) => {
                Form::Types(term(value), types, Quantity::SOME.if_wanted(want))
            }
            (Condition::IsNamed(value, name), _) => Form::NamedType(term(value), term(name), want),
            (Condition::Any(filter), _) => some(filter, want),
            (Condition::Forbid(filter), _) => some(filter, !want),
            (Condition::Interval(low, below, item, above, high), _) => Form::Within(
                term(item),
                [(mirrored(*below), term(low)), (*above, term(high))],
                want,
            ),
            (Condition::Compare(op, left, right), _) => compare(term(left), *op, term(right), want),
            (Condition::Not(_) | Condition::Value(_), _) => {
                unreachable!("the loop went past these")
            }
        }
    }

    /// What passing would mean, as a statement: `its name is 'home'`.
    pub fn describe(&self) -> String {
        let joined = |parts: &[Self], word| {
            parts.iter().map(Self::describe_as_operand).collect::<Vec<_>>().join(word)
        };
        match self.form() {
            Form::All(parts) => joined(&parts, " and "),
            Form::Either(parts) => match as_one_demand(&parts) {
                Some(demand) => demand.as_statement(),
                None => joined(&parts, " or "),
            },
            form => form.demand().map(|it| it.as_statement()).unwrap_or_else(|| {
                let result = Logical::from(self.want);
                format!("{} is {result}", in_express(self.node, &self.scope))
            }),
        }
    }

    pub fn describe_as_operand(&self) -> String {
        match self.form() {
            Form::Either(parts) if as_one_demand(&parts).is_some() => self.describe(),
            Form::All(_) | Form::Either(_) => {
                format!("({})", self.scope.inquiry.deeper(|| self.describe()))
            }
            _ => self.describe(),
        }
    }
}

/// `its name is 'a' or 'b'`, for alternatives that differ only in their objects.
fn as_one_demand(alternatives: &[Test<'_>]) -> Option<Demand> {
    let mut demands = alternatives.iter().map(|it| it.form().demand());
    let mut all = demands.next()??;
    demands.all(|next| next.is_some_and(|next| all.absorb(&next))).then_some(all)
}

fn parity<'m>(mut left: &'m Condition, right: &'m Condition, scope: &Scope<'m>) -> Form<'m> {
    let mut operands = vec![right];
    while let Condition::Xor(earlier, last) = left {
        operands.push(last);
        left = earlier;
    }
    operands.push(left);
    Form::Parity(operands.into_iter().rev().map(|it| Test::of(it, scope, true)).collect())
}

/// The test that a counted loop runs at least once: `to >= from`.
fn first_round<'m>(statement: &'m Statement, scope: &Scope<'m>) -> Form<'m> {
    let Statement::Repeat(repeat) = statement else { return Form::All(Vec::new()) };
    let Some(counter) = &repeat.counter else { return Form::All(Vec::new()) };
    let step = counter.step.as_ref().and_then(|step| Term::new(step, scope).value().as_real());
    let is_downward = step.is_some_and(|step| step < 0.0);
    let op = if is_downward { Comparison::LessOrEqual } else { Comparison::GreaterOrEqual };
    compare(Term::new(&counter.to, scope), op, Term::new(&counter.from, scope), true)
}

fn mirrored(op: Comparison) -> Comparison {
    match op {
        Comparison::Less => Comparison::Greater,
        Comparison::LessOrEqual => Comparison::GreaterOrEqual,
        Comparison::Greater => Comparison::Less,
        Comparison::GreaterOrEqual => Comparison::LessOrEqual,
        other => other,
    }
}

/// Ranks the sides of a comparison, to pick the subject of the sentence. A value from the file
/// ranks above a constant, since the reader can change it.
fn rank_as_subject(term: &Term<'_>) -> u8 {
    match term.resolved().expr {
        _ if term.is_literal() => 0,
        Expr::Construct(..) => 0,
        Expr::BuiltIn(BuiltIn::TypeOf, of) if matches!(as_written(&of[0]), Expr::Construct(..)) => {
            0
        }
        Expr::This | Expr::Variable(_)
            if term.known_value().is_some_and(|it| it.id().is_some()) =>
        {
            1
        }
        Expr::Count(_) => 3,
        _ => 2,
    }
}

fn compare<'m>(left: Term<'m>, op: Comparison, right: Term<'m>, want: bool) -> Form<'m> {
    match op {
        Comparison::In => return Form::Compare(left.as_read(), op, right, want),
        Comparison::Like => return Form::Compare(left, op, right, want),
        Comparison::NotEqual => return compare(left, Comparison::Equal, right, !want),
        Comparison::NotSame => return compare(left, Comparison::Same, right, !want),
        _ if rank_as_subject(&left) < rank_as_subject(&right) => {
            return compare(right, mirrored(op), left, want);
        }
        _ => {}
    }
    let (subject, object) = (left.resolved(), right.resolved());
    let is_condition = |term: &Term| matches!(term.expr, Expr::Condition(_));
    let test = |term: &Term<'m>, want| Test::new(Node::Expr(term.expr), &term.scope, want);
    match (subject.expr, object.expr) {
        (_, Expr::Literal(Literal::Integer(limit))) => {
            let quantity = Quantity::new(op, *limit).map(|it| it.if_wanted(want));
            if let Some(form) = quantity.and_then(|quantity| counted(&subject, quantity)) {
                return form;
            }
        }
        (
            Expr::Call(..) | Expr::Condition(_) | Expr::BuiltIn(BuiltIn::ValueUnique, _),
            Expr::Literal(Literal::Logical(truth)),
        ) if op == Comparison::Equal && *truth != Logical::Unknown => {
            return test(&left, truth.is_true() == want).form();
        }
        _ if op == Comparison::Equal && (is_condition(&subject) || is_condition(&object)) => {
            return Form::Parity(vec![test(&left, true), test(&right, true)]);
        }
        (Expr::BuiltIn(BuiltIn::TypeOf, mine), Expr::BuiltIn(BuiltIn::TypeOf, theirs))
            if op == Comparison::Equal =>
        {
            return Form::SameType(subject.part(&mine[0]), object.part(&theirs[0]), want);
        }
        (Expr::BuiltIn(BuiltIn::TypeOf, of), _) if op == Comparison::LessOrEqual => {
            return Form::TypesAmong(subject.part(&of[0]), right, want);
        }
        (Expr::Count(filter), Expr::BuiltIn(BuiltIn::SizeOf | BuiltIn::HiIndex, _))
            if want && matches!(op, Comparison::Equal | Comparison::GreaterOrEqual) =>
        {
            let size = subject.part(&filter.source).known_value().map(|it| it.size().as_integer());
            if size.is_some() && size == right.known_value().map(|it| it.as_integer()) {
                return Form::Every(Collection::filtered(filter, &subject.scope));
            }
        }
        _ => {}
    }
    // "#7 must not be #7" would not say which reference to change.
    let id = |term: &Term| term.known_value().and_then(|it| it.id());
    if id(&left).is_some() && id(&left) == id(&right) {
        let (left, read) = (left.as_read(), right.as_read());
        return match left.attribute().is_none() && read.attribute().is_some() {
            true => Form::Compare(read, mirrored(op), left, want),
            false => Form::Compare(left, op, right, want),
        };
    }
    Form::Compare(left, op, right, want)
}

/// The form of a test that `number` is `quantity`, if it counts types or members.
fn counted<'m>(number: &Term<'m>, quantity: Quantity) -> Option<Form<'m>> {
    if let Expr::CountTypes(value, types) = number.expr {
        return Some(Form::Types(number.part(value), types, quantity));
    }
    let (mut rest, mut all) = (number.clone(), Vec::new());
    while let Expr::Arithmetic(Arithmetic::Add, left, right) = rest.expr {
        all.push(Collection::counted_by(&rest.part(right))?);
        rest = rest.part(left).resolved();
    }
    all.push(Collection::counted_by(&rest)?);
    all.reverse();
    let is_zero = || number.known_value().is_some_and(|sum| sum.as_integer() == Some(0));
    (all.len() == 1 || is_zero()).then_some(Form::Count(all, quantity))
}
