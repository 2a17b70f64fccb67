//! Explains a test of one value: what it must be, and what it is.

use std::collections::HashMap;

use express_model::ir::{Comparison, Expr};
use step_runtime::Logical;
use step_runtime::rules::Value;
use step_runtime::schema::{Hierarchy, TypeId};

use super::claim::{self, Claim, Demand, Role, Verb};
use super::collection::Quantity;
use super::sources;
use super::test::{Form, Test};
use crate::trace::{Inquiry, Term, as_written};
use crate::words::{distinct, listed, with_article};

/// A select with up to this many members is spelt out.
const LARGEST_SELECT: usize = 8;

impl<'m> Form<'m> {
    /// What the test asks, if one sentence can say it.
    pub fn demand(&self) -> Option<Demand> {
        let be = |term: &Term<'m>, want, object| {
            Demand::new(term.name_as_subject(), want, Verb::Be, object)
        };
        Some(match self {
            Self::Exists(term, want) => be(term, *want, "set".to_owned()),
            Self::Truth(term, want) => be(term, true, Logical::from(*want).to_string()),
            Self::Types(term, types, quantity) => type_demand(term, types, *quantity),
            Self::NamedType(term, name, want) => {
                let object = match name.is_literal() {
                    true => format!("of the type {}, which this schema lacks", name.name()),
                    false => format!("of the type {}", name.name_and_value()),
                };
                be(term, *want, object)
            }
            Self::SameType(term, other, want) => match other.resolved().expr {
                Expr::Construct(parts, _) => {
                    let name = term.inquiry().type_name(*parts.last()?)?;
                    match want {
                        true => be(term, true, format!("a plain {name}, and no subtype")),
                        false => be(term, true, format!("a subtype of {name}")),
                    }
                }
                _ => be(term, *want, format!("of the same type as {}", other.name())),
            },
            Self::TypesAmong(term, names, want) => {
                be(term, *want, format!("of a type that {} lists", names.name()))
            }
            Self::Count(all, quantity) if all.len() == 1 => all[0].demand(*quantity, true),
            Self::Within(term, limits, want) => {
                let limits = limits.each_ref().map(|(op, limit)| relation(*op, limit, false));
                be(term, *want, limits.join(" and "))
            }
            Self::Compare(left, Comparison::Like, right, want) => {
                Demand::new(left.name_as_subject(), *want, Verb::Match, right.name_and_value())
            }
            Self::Compare(member, Comparison::In, all, want) if is_about_aggregate(member, all) => {
                Demand::new(all.name(), *want, Verb::Hold, member.name_and_value())
            }
            Self::Compare(member, Comparison::In, all, want) => match as_written(all.expr) {
                Expr::Aggregate(elements) if !elements.is_empty() => {
                    let objects = elements.iter().map(|it| all.part(&it.value).name_and_value());
                    Demand { objects: distinct(objects), ..be(member, *want, String::new()) }
                }
                _ => be(member, *want, format!("one of {}", all.name_and_value())),
            },
            Self::Compare(left, op, right, want) => {
                let is_aggregate = right.known_value().is_some_and(|it| it.size().exists());
                // "Must not be at most" is hard to read.
                let (op, want) = match (op, want, is_aggregate) {
                    (Comparison::LessOrEqual, false, false) => (Comparison::Greater, true),
                    (Comparison::GreaterOrEqual, false, false) => (Comparison::Less, true),
                    _ => (*op, *want),
                };
                be(left, want, relation(op, right, is_aggregate))
            }
            _ => return None,
        })
    }

    /// The value that the test is about, and those that it is compared with.
    fn operands(&self) -> Vec<&Term<'m>> {
        match self {
            Self::Exists(term, _) | Self::Truth(term, _) | Self::Types(term, ..) => vec![term],
            Self::NamedType(term, ..) | Self::SameType(term, ..) | Self::TypesAmong(term, ..) => {
                vec![term]
            }
            Self::Within(term, [(_, low), (_, high)], _) => vec![term, low, high],
            Self::Compare(member, Comparison::In, all, _) if is_about_aggregate(member, all) => {
                vec![all, member]
            }
            Self::Compare(left, _, right, _) => vec![left, right],
            _ => Vec::new(),
        }
    }
}

/// Whether `member IN all` reads better as "all holds member", since only `all` can be changed.
fn is_about_aggregate(member: &Term<'_>, all: &Term<'_>) -> bool {
    let is_given = matches!(member.resolved().expr, Expr::Variable(_) | Expr::This)
        && member.known_value().is_some_and(|it| it.id().is_some());
    (is_given || member.is_literal()) && !matches!(as_written(all.expr), Expr::Aggregate(_))
}

fn relation(op: Comparison, right: &Term<'_>, is_aggregate: bool) -> String {
    let words = match op {
        Comparison::LessOrEqual if is_aggregate => "a subset of ",
        Comparison::GreaterOrEqual if is_aggregate => "a superset of ",
        Comparison::Less => "less than ",
        Comparison::LessOrEqual => "at most ",
        Comparison::Greater => "more than ",
        Comparison::GreaterOrEqual => "at least ",
        _ if right.is_literal() || right.name() == right.name_and_value() => "",
        _ => "the same as ",
    };
    words.to_owned() + &right.name_and_value()
}

fn type_demand(term: &Term<'_>, types: &[TypeId], quantity: Quantity) -> Demand {
    let inquiry = term.inquiry();
    let name = |&id: &TypeId| inquiry.type_name(id).map(with_article);
    let mut names: Vec<_> = types.iter().filter_map(name).collect();
    if let &[only] = types
        && inquiry.tables().types.get(only.index()).is_some()
        && Hierarchy::is_select_like(inquiry.tables(), only)
    {
        let members = Hierarchy::leaves(inquiry.tables(), only);
        if (1..=LARGEST_SELECT).contains(&members.len()) {
            names = members.iter().filter_map(name).collect();
        }
    }
    if names.is_empty() {
        names.push("of a type that this schema lacks".to_owned());
    }
    let has_several = || {
        let count = term.known_value().and_then(|it| it.count_types(types).as_integer());
        count.is_some_and(|count| count > 1)
    };
    let demand = Demand::new(term.name(), true, Verb::Be, String::new());
    let (is_negated, objects) = match quantity {
        Quantity::NONE => (true, names),
        Quantity::SOME => (false, names),
        Quantity::Exactly(1) if !has_several() => (false, names),
        Quantity::AnyBut(1) if !has_several() => (true, names),
        Quantity::Exactly(all) if all == types.len() as i64 => (false, vec![listed(&names, "and")]),
        _ => (false, vec![format!("{quantity} of these: {}", listed(&names, "or"))]),
    };
    Demand { is_negated, objects, ..demand }
}

pub fn mismatch<'m>(test: &Test<'m>, form: &Form<'m>) -> Vec<Claim> {
    let (Some(demand), operands) = (form.demand(), form.operands()) else { return Vec::new() };
    let Some(subject) = operands.first() else { return Vec::new() };
    let (inquiry, value) = (subject.inquiry(), subject.value());
    let found = found(form, subject, &value);
    let has_fixed_object = operands[1..].iter().all(|it| it.is_literal());
    let is_ordering = matches!(form, Form::Within(..))
        || matches!(form, Form::Compare(_, op, ..) if !matches!(op, Comparison::Equal | Comparison::In));
    let is_premise = demand.is_negated
        && !matches!(form, Form::SameType(..))
        && has_fixed_object
        && !is_ordering;
    // The file cannot change which round a loop is in.
    let is_counter = subject.origin().is_none()
        && subject.as_local().is_some_and(|(id, _)| !subject.scope.is_query_variable(id));
    let role = if is_premise || is_counter { Role::Premise } else { Role::Fault };
    let Some(claim) = Claim::unmet(test.node, &test.scope, demand, found) else {
        return Vec::new();
    };
    let differences = match form {
        Form::SameType(_, other, _) if !matches!(other.resolved().expr, Expr::Construct(..)) => {
            Some(format!("{} {}", other.name(), other.state(&other.value(), true)))
        }
        Form::Compare(_, Comparison::Equal | Comparison::EqualAs(_), other, true) => {
            differences(inquiry, &value, &other.value())
        }
        _ => None,
    };
    let differences = differences.and_then(|fact| Claim::fact(test.node, &test.scope, fact));
    let sources = operands.iter().flat_map(|operand| sources::of(operand));
    vec![Claim { role, ..claim }.because(claim::all_of(differences.into_iter().chain(sources)))]
}

/// What `subject` is, in as much detail as the test looks at.
fn found<'m>(form: &Form<'m>, subject: &Term<'m>, value: &Value<'m>) -> String {
    let inquiry = subject.inquiry();
    let bare_instance = value.id().filter(|id| subject.name() == id.to_string());
    match (form, bare_instance) {
        (Form::Types(_, types, _), _) => {
            let (state, kind) =
                (subject.state(value, true), inquiry.kind(value).unwrap_or_default());
            let own =
                types.iter().filter(|&&id| value.is(id)).filter_map(|&id| inquiry.type_name(id));
            let own: Vec<_> = own.collect();
            if own.iter().all(|name| kind.split(' ').any(|shown| shown == *name)) {
                return state;
            }
            let own: Vec<_> = own.into_iter().map(with_article).collect();
            format!("{state}, which is {}", listed(&own, "and"))
        }
        (Form::NamedType(..) | Form::SameType(..) | Form::TypesAmong(..), _) => {
            subject.state(value, true)
        }
        (Form::Compare(_, Comparison::Equal | Comparison::EqualAs(_), ..), Some(id)) => {
            format!("is {}", inquiry.record(id))
        }
        (Form::Compare(_, Comparison::In, all, want), Some(_)) if all.value().exists() => {
            if *want { "is not among them" } else { "is among them" }.to_owned()
        }
        (Form::Compare(_, Comparison::Same, _, false), None) if value.id().is_some() => {
            format!("is {}", inquiry.brief(value))
        }
        _ => subject.state(value, false),
    }
}

/// The attributes in which two values of one entity differ.
fn differences<'m>(inquiry: &Inquiry<'m>, found: &Value<'m>, wanted: &Value<'m>) -> Option<String> {
    let slots = Some(inquiry.slots(found)).filter(|slots| *slots == inquiry.slots(wanted))?;
    let differing = slots.into_iter().filter_map(|slot| {
        let (mine, theirs) = (found.get(slot), wanted.get(slot));
        mine.equals(&theirs).is_false().then(|| {
            let (name, mine) = (&inquiry.tables()[slot].name, inquiry.brief(&mine));
            format!("{name} is {mine} in place of {}", inquiry.brief(&theirs))
        })
    });
    let differing: Vec<_> = differing.take(3).collect();
    (!differing.is_empty()).then(|| format!("its {}", listed(&differing, "and")))
}

/// Why `VALUE_UNIQUE(aggregate)` is not TRUE.
pub fn repeat<'m>(test: &Test<'m>, aggregate: &Term<'m>) -> Vec<Claim> {
    let (inquiry, value) = (aggregate.inquiry(), aggregate.value());
    let members = inquiry.members_of(&value);
    let found = match repeats(inquiry, &members, |a, b| a.equals(b)).next() {
        Some((first, second)) => {
            let [first, second] = [first, second].map(|at| inquiry.brief(&members[at]));
            match first == second {
                true => format!("has {first} more than once"),
                false => format!("has {first} and {second}, which have the same values"),
            }
        }
        None => aggregate.state(&value, false),
    };
    let demand = Demand::new(aggregate.name(), true, Verb::Have, "no two equal members".to_owned());
    let claim = Claim::unmet(test.node, &test.scope, demand, found);
    claim.map(|it| it.because(sources::of(aggregate))).into_iter().collect()
}

/// The positions of pairs of `values` that are `equal`: each repeat, after the first of its like.
pub fn repeats<'m>(
    inquiry: &Inquiry<'m>,
    values: &[Value<'m>],
    equal: impl Fn(&Value<'m>, &Value<'m>) -> Logical,
) -> impl Iterator<Item = (usize, usize)> {
    // Only values that look alike are compared. Instances may be equal whatever their names.
    let mut alike = HashMap::<_, Vec<usize>>::new();
    values.iter().enumerate().filter_map(move |(at, value)| {
        let look =
            if value.id().is_some() { inquiry.kind(value) } else { Some(inquiry.brief(value)) };
        let earlier = alike.entry(look).or_default();
        let mut affordable = earlier.iter().copied().take_while(|_| inquiry.cx.step());
        let first = affordable.find(|&it| equal(&values[it], value).is_true());
        earlier.push(at);
        Some((first?, at))
    })
}
