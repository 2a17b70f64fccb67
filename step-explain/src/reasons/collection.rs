//! What a rule counts, and how many it wants.

use std::fmt;

use express_model::ir::{BuiltIn, Comparison, Condition, Expr, Filter, Node, Role, Ty};
use expressc_support::text::shortened;
use step_runtime::Id;
use step_runtime::rules::Value;
use step_runtime::schema::{AttributeKind, TypeId};

use super::claim::{Demand, Verb};
use super::test::Test;
use crate::trace::{Scope, Term, as_written};

const LONGEST_CLAUSE: usize = 400;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Quantity {
    Exactly(i64),
    AtLeast(i64),
    AtMost(i64),
    AnyBut(i64),
}

impl Quantity {
    pub const NONE: Self = Self::AtMost(0);
    pub const SOME: Self = Self::AtLeast(1);

    pub fn new(op: Comparison, limit: i64) -> Option<Self> {
        Some(match op {
            Comparison::Equal if limit == 0 => Self::NONE,
            Comparison::Equal => Self::Exactly(limit),
            Comparison::Less => Self::AtMost(limit.checked_sub(1)?),
            Comparison::LessOrEqual => Self::AtMost(limit),
            Comparison::Greater => Self::AtLeast(limit.checked_add(1)?),
            Comparison::GreaterOrEqual => Self::AtLeast(limit),
            _ => return None,
        })
    }

    /// This quantity, or else all others.
    pub fn if_wanted(self, want: bool) -> Self {
        match self {
            _ if want => self,
            Self::Exactly(count) => Self::AnyBut(count),
            Self::AnyBut(count) => Self::Exactly(count),
            Self::AtLeast(count) => Self::AtMost(count.saturating_sub(1)),
            Self::AtMost(count) => Self::AtLeast(count.saturating_add(1)),
        }
    }

    pub fn limit(self) -> i64 {
        let (Self::Exactly(it) | Self::AtLeast(it) | Self::AtMost(it) | Self::AnyBut(it)) = self;
        it
    }
}

impl fmt::Display for Quantity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::AtMost(0) => f.write_str("no"),
            Self::Exactly(count) => write!(f, "exactly {count}"),
            Self::AtLeast(count) => write!(f, "at least {count}"),
            Self::AtMost(count) => write!(f, "at most {count}"),
            Self::AnyBut(count) => write!(f, "other than {count}"),
        }
    }
}

/// Whose members a collection has.
enum Holder<'m> {
    /// The file's instances of an entity.
    File(TypeId),
    /// The instances that refer to a value: `USEDIN`, or an inverse attribute.
    UsersOf(Term<'m>, Option<Role>),
    /// Any other aggregate.
    Aggregate,
}

/// The members of an aggregate, or those of them that pass a query's test.
pub struct Collection<'m> {
    pub source: Term<'m>,
    pub filter: Option<&'m Filter>,
    holder: Holder<'m>,
}

impl<'m> Collection<'m> {
    pub fn of(aggregate: &Term<'m>) -> Self {
        let resolved = aggregate.resolved();
        let Expr::Query(filter) = resolved.expr else {
            return Self { source: aggregate.clone(), filter: None, holder: holder(aggregate) };
        };
        let filtered = Self::filtered(filter, &resolved.scope);
        // On its way into a variable, the query's result may have lost its repeats.
        let size = |term: &Term<'m>| term.known_value().map(|it| it.size().as_integer());
        if std::ptr::eq(aggregate.expr, resolved.expr) || size(aggregate) == size(&resolved) {
            return filtered;
        }
        Self { source: aggregate.clone(), filter: None, holder: Holder::Aggregate }
    }

    pub fn filtered(filter: &'m Filter, scope: &Scope<'m>) -> Self {
        let source = Term::new(&filter.source, scope);
        Self { holder: holder(&source), source, filter: Some(filter) }
    }

    /// The collection whose size `number` is.
    pub fn counted_by(number: &Term<'m>) -> Option<Self> {
        let number = number.resolved();
        let (function, aggregate) = match number.expr {
            Expr::Count(filter) => return Some(Self::filtered(filter, &number.scope)),
            Expr::BuiltIn(function, arguments) => (*function, number.part(arguments.first()?)),
            _ => return None,
        };
        let first = || aggregate.known_value().and_then(|it| it.lo_index().as_integer());
        let is_size = function == BuiltIn::SizeOf
            || (function == BuiltIn::HiIndex && first().is_none_or(|first| first == 1));
        is_size.then(|| Self::of(&aggregate))
    }

    /// The filter's test on `member`, or on any member.
    pub fn test(&self, member: Option<&Value<'m>>, want: bool) -> Option<Test<'m>> {
        let filter = self.filter?;
        Some(Test::of(&filter.condition, &self.source.scope.testing(filter, member.cloned()), want))
    }

    /// The members of the source that pass the filter, or else those that do not.
    pub fn members(&self, is_passing: bool) -> Vec<Value<'m>> {
        let inquiry = self.source.inquiry();
        let Some(filter) = self.filter else {
            return if is_passing { inquiry.members_of(&self.source.value()) } else { Vec::new() };
        };
        if let Some(witnesses) = self.witnesses().filter(|_| is_passing) {
            return witnesses.iter().map(|&id| inquiry.cx.instance_named(id)).collect();
        }
        let source = self.source.value();
        let mut frame = self.source.scope.frame();
        let mut passes = frame.test(filter);
        let members = inquiry.members_of(&source).into_iter().filter(Value::exists);
        members.filter(|member| inquiry.cx.surely(|| passes(member) == is_passing)).collect()
    }

    /// The matches that validation found, if this query is the whole rule.
    fn witnesses(&self) -> Option<&[Id]> {
        let (whole_rule, witnesses) = self.source.inquiry().witnesses.as_ref()?;
        std::ptr::eq(*whole_rule, self.filter?).then_some(witnesses)
    }

    pub fn is_whole_global_rule(&self) -> bool {
        matches!(self.holder, Holder::File(_)) && self.witnesses().is_some()
    }

    /// Whether the filter has no query of its own, and so is short to describe.
    pub fn has_simple_filter(&self) -> bool {
        let nodes = |filter: &'m Filter| Node::Condition(&filter.condition).descendants();
        self.filter.into_iter().flat_map(nodes).all(|node| node.binds().is_none())
    }

    pub fn subject(&self) -> String {
        match &self.holder {
            Holder::File(_) => "the file".to_owned(),
            Holder::UsersOf(used, _) => used.name_and_value(),
            Holder::Aggregate => {
                let name = self.source.name();
                let place = self.source.holder_suffix(&name);
                name + &place
            }
        }
    }

    /// What leads from the subject to the member at fault, the first of `count`.
    pub fn lead(&self, member: &str, count: usize) -> String {
        match (&self.holder, count) {
            (Holder::File(_), 1) => format!("{member}, is at fault"),
            (Holder::File(_), _) => format!("{member}, is the first of {count} at fault"),
            (_, 1) => format!("{} {} {member}", self.subject(), self.verb()),
            _ => format!("{} (the first of {count} at fault)", self.lead(member, 1)),
        }
    }

    /// What comes between the subject and a member or a number.
    pub fn verb(&self) -> &'static str {
        if matches!(self.holder, Holder::UsersOf(..)) { "is used by" } else { "has" }
    }

    /// The one type that the filter asks for before all else.
    fn leading_type(&self) -> Option<(TypeId, &'m [Condition])> {
        let filter = self.filter?;
        let (first, rest) = match &filter.condition {
            Condition::And(all) => all.split_first()?,
            only => (only, &[][..]),
        };
        let Condition::Is(value, types) = first else { return None };
        let is_member = *as_written(value) == Expr::Variable(filter.variable);
        (is_member && types.len() == 1).then(|| (types[0], rest))
    }

    /// `face`, `instances of face`, `members`.
    pub fn noun(&self, is_plural: bool) -> String {
        let inquiry = self.source.inquiry();
        let (entity, plain) = match &self.holder {
            Holder::File(entity) => (Some(*entity), "instance"),
            Holder::UsersOf(_, role) => (role.map(|it| it.entity), "instance"),
            Holder::Aggregate => (self.element_of_result(), "member"),
        };
        let entity = self.leading_type().map(|it| it.0).or(entity);
        let noun = match (entity.and_then(|id| inquiry.type_name(id)), is_plural) {
            (Some(name), false) => name.to_owned(),
            (Some(name), true) => format!("instances of {name}"),
            (None, false) => plain.to_owned(),
            (None, true) => format!("{plain}s"),
        };
        match &self.holder {
            Holder::UsersOf(_, Some(role)) => {
                format!("{noun} (in its {})", inquiry.tables()[role.attribute].name)
            }
            _ => noun,
        }
    }

    /// The entity that a function is declared to give an aggregate of.
    fn element_of_result(&self) -> Option<TypeId> {
        let Expr::Call(id, _) = self.source.resolved().expr else { return None };
        let inquiry = self.source.inquiry();
        let Ty::Aggregate(_, element) = &inquiry.program.functions[id.index()].result else {
            return None;
        };
        let Ty::Named(named) = **element else { return None };
        inquiry.tables()[named].is_entity().then_some(named)
    }

    /// ` where its name is 'home'`, for what the noun does not say.
    fn clause(&self) -> String {
        let Some(test) = self.test(None, true) else { return String::new() };
        let described = test.scope.inquiry.deeper(|| match self.leading_type() {
            Some((_, rest)) => {
                let all = rest.iter().map(|it| Test::of(it, &test.scope, true));
                all.map(|it| it.describe_as_operand()).collect::<Vec<_>>().join(" and ")
            }
            None => test.describe(),
        });
        if described.is_empty() {
            return described;
        }
        let described = shortened(&described, LONGEST_CLAUSE);
        match described.strip_prefix("it ") {
            Some(predicate) => format!(" that {predicate}"),
            None => format!(" where {described}"),
        }
    }

    /// That it has `quantity` members. The filter is spelt out, or else called "suitable".
    pub fn demand(&self, quantity: Quantity, describes_filter: bool) -> Demand {
        let want = !matches!(quantity, Quantity::AnyBut(_));
        let (noun, quantity) = (self.noun(quantity.limit() > 1), quantity.if_wanted(want));
        let object = match describes_filter {
            true => format!("{quantity} {noun}{}", self.clause()),
            false => format!("{quantity} suitable {noun}"),
        };
        match self.holder {
            Holder::UsersOf(..) => {
                Demand::new(self.subject(), want, Verb::Be, format!("used by {object}"))
            }
            _ => Demand::new(self.subject(), want, Verb::Have, object),
        }
    }

    /// `members of #3.items where …`, to follow "the".
    pub fn plural(&self) -> String {
        let noun = self.noun(true);
        let members = match &self.holder {
            Holder::File(_) => format!("{noun} in the file"),
            Holder::UsersOf(used, _) => format!("{noun} that use {}", used.name()),
            Holder::Aggregate => format!("{noun} in {}", self.source.name()),
        };
        members + &self.clause()
    }
}

fn holder<'m>(source: &Term<'m>) -> Holder<'m> {
    let source = source.resolved();
    match source.expr {
        Expr::Population(entity) => Holder::File(*entity),
        Expr::UsedIn(used, role) => Holder::UsersOf(source.part(used), *role),
        Expr::Attribute(owner, attribute) => match attribute.candidates() {
            &[only] => match source.inquiry().tables()[only].kind {
                AttributeKind::Inverse { entity, through } => {
                    Holder::UsersOf(source.part(owner), Some(Role { entity, attribute: through }))
                }
                _ => Holder::Aggregate,
            },
            _ => Holder::Aggregate,
        },
        // Schemas convert the bag that `USEDIN` gives with a function of their own.
        Expr::Call(_, arguments) if arguments.len() == 1 => {
            let argument = source.part(&arguments[0]);
            let is_same = || {
                let [given, taken] = [&source, &argument].map(|it| it.known_value());
                given.zip(taken).is_some_and(|(a, b)| a.into_set().same_as(b.into_set()).is_true())
            };
            match argument.resolved().expr {
                Expr::UsedIn(..) if is_same() => holder(&argument),
                _ => Holder::Aggregate,
            }
        }
        _ => Holder::Aggregate,
    }
}
