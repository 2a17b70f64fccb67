//! Says which values of the file a computed value came from, since only those can be mended.

use std::collections::HashSet;

use express_model::ir::{Arithmetic, BuiltIn, Expr, Node, Statement};
use expressc_support::text::{counted, first_few};
use step_runtime::Id;

use super::claim::{self, Claim};
use super::collection::Collection;
use super::{branches, loops, routes};
use crate::trace::{Inquiry, Origin, Run, Term};
use crate::words::listed;

/// How many calls and derived attributes are followed, and how many references up from an instance.
const LONGEST_CHAIN: usize = 24;

/// A longer name, which has just been given, is replaced by "that".
const LONGEST_REPEATED_NAME: usize = 44;

/// Explains where the value of `term` came from. A value that the file stores needs no explanation.
pub fn of(term: &Term<'_>) -> Vec<Claim> {
    let term = term.resolved();
    term.inquiry().deeper(|| match term.expr {
        Expr::Variable(_) => of_variable(&term),
        Expr::Call(..) => of_computation(&term),
        Expr::Attribute(..) if term.holder().is_some() => Vec::new(),
        Expr::Attribute(owner, _) => match term.attribute() {
            Some((instance, _)) if instance.id().is_some() => of_computation(&term),
            _ => of(&term.part(owner)),
        },
        Expr::Index(aggregate, _) => match routes::to_instance(&term) {
            Some(route) => fact(&term, route),
            // The other members say nothing about an instance that is named.
            None if term.value().id().is_some() && term.part(aggregate).as_local().is_some() => {
                Vec::new()
            }
            None => of(&term.part(aggregate)),
        },
        Expr::Count(_) => counted_members(&term),
        Expr::BuiltIn(BuiltIn::SizeOf | BuiltIn::HiIndex, all) => of_size(&term.part(&all[0])),
        Expr::BuiltIn(BuiltIn::TypeOf, arguments) => stated(&term.part(&arguments[0]), true),
        Expr::BuiltIn(_, arguments) => {
            claim::all_of(arguments.iter().flat_map(|it| stated(&term.part(it), false)))
        }
        Expr::Negate(value) => stated(&term.part(value), false),
        // In `f(seen + x)`, `seen` is the same sum from the call before. Showing each would repeat it.
        Expr::Arithmetic(_, left, _)
            if std::ptr::eq(term.part(left).resolved().expr, term.expr) =>
        {
            Vec::new()
        }
        Expr::Arithmetic(op, left, right) if *op != Arithmetic::Combine => {
            claim::all_of([left, right].into_iter().flat_map(|it| stated(&term.part(it), false)))
        }
        _ => Vec::new(),
    })
}

fn fact(term: &Term<'_>, fact: String) -> Vec<Claim> {
    Claim::fact(Node::Expr(term.expr), &term.scope, fact).into_iter().collect()
}

/// The value of an operand, or where it came from if it is computed itself.
fn stated(operand: &Term<'_>, shows_type: bool) -> Vec<Claim> {
    let (resolved, name, value) = (operand.resolved(), operand.name(), operand.value());
    if let Some(Origin::Literal(at)) = resolved.origin() {
        // A counter that never left its first value is not at fault.
        let is_initial = matches!(at.statement(), Some(Statement::Declare(..)));
        let choice = if is_initial { Vec::new() } else { of(operand) };
        return choice.into_iter().map(Claim::into_fact).collect();
    }
    // The name of a value that the rule builds already spells it out.
    let parts = match resolved.expr {
        Expr::Construct(_, values) => Some(values.iter().collect()),
        Expr::Arithmetic(Arithmetic::Combine, left, right) => Some(vec![&**left, &**right]),
        _ => None,
    };
    if let Some(parts) = parts.filter(|_| !shows_type && operand.as_local().is_none()) {
        return claim::all_of(parts.into_iter().flat_map(|it| stated(&resolved.part(it), false)));
    }
    let sources = of(operand);
    let is_intermediate =
        matches!(resolved.expr, Expr::Arithmetic(..) | Expr::BuiltIn(..) | Expr::Negate(_));
    let is_evident = !shows_type && name == operand.inquiry().brief(&value);
    if resolved.is_literal() || is_evident || (is_intermediate && !sources.is_empty()) {
        return sources;
    }
    let own = format!("{name} {}", operand.state(&value, shows_type));
    fact(operand, own).pop().map(|claim| claim.because(sources)).into_iter().collect()
}

/// Explains the size of an aggregate. If a loop collected its instances, they are listed and the
/// loop is not explained.
fn of_size(aggregate: &Term<'_>) -> Vec<Claim> {
    let (resolved, value) = (aggregate.resolved(), aggregate.value());
    let is_gathered = matches!(resolved.origin(), Some(Origin::Steps(_)));
    if is_gathered && value.members().next().is_some_and(|it| it.id().is_some()) {
        return fact(aggregate, format!("{} {}", aggregate.name(), aggregate.state(&value, false)));
    }
    of(aggregate)
}

fn counted_members(count: &Term<'_>) -> Vec<Claim> {
    let members = Collection::counted_by(count).map(|it| it.members(true)).unwrap_or_default();
    if members.is_empty() {
        return Vec::new();
    }
    let shown = first_few(members.iter().map(|it| count.inquiry().brief(it)), 5, ", ");
    fact(count, format!("that counts {shown}"))
}

fn of_variable(variable: &Term<'_>) -> Vec<Claim> {
    match variable.origin() {
        Some(Origin::Literal(at)) => {
            claim::arrange_alternatives(branches::to_assignment(&at, variable))
        }
        Some(Origin::Steps(last)) => loops::gathered(variable, &last, &variable.name()),
        _ => Vec::new(),
    }
}

/// Follows calls and derived attributes to the expression that gave the value.
fn of_computation(start: &Term<'_>) -> Vec<Claim> {
    let inquiry = start.inquiry();
    let value = start.value();
    let (mut end, mut given, mut is_on_vectors) = (start.clone(), Vec::new(), false);
    for _ in 0..LONGEST_CHAIN {
        is_on_vectors |= takes_vectors(&end);
        let instances = instances_given_to(&end);
        if !instances.is_empty() {
            given = instances;
        }
        // For a function that searches through `USEDIN`, show who uses the instance, not its code.
        if let Some(size) = value.size().as_integer().filter(|_| reads_users(inquiry, end.expr, 2))
        {
            let chains = given.iter().filter(|_| size == 0).map(|&id| users_above(inquiry, id));
            return claim::all_of(chains.flat_map(|chain| fact(start, chain)));
        }
        let Some(next) = end.formula().or_else(|| Run::result_of(&end)) else { break };
        if let Some(place) =
            next.scope.place.as_ref().filter(|_| next.is_literal() && !value.exists())
        {
            return claim::arrange_alternatives(branches::to_return(place, &next));
        }
        end = next.resolved();
    }
    let that = Some(start.name()).filter(|name| name.len() <= LONGEST_REPEATED_NAME);
    let that = that.as_deref().unwrap_or("that");
    if std::ptr::eq(start.expr, end.expr) && matches!(start.expr, Expr::Attribute(..)) {
        return Vec::new();
    }
    let (lead, stored) = match end.expr {
        Expr::BuiltIn(BuiltIn::SizeOf | BuiltIn::HiIndex, all) => {
            ("the size of ", end.part(&all[0]))
        }
        _ => ("", end.clone()),
    };
    if let Some(holder) = stored.holder() {
        let (name, value) = (stored.name(), stored.value());
        let state = match value.exists() {
            true => format!("is {}", inquiry.brief(&value)),
            false => stored.state(&value, false),
        };
        let is_direct = stored.attribute().map(|(_, id)| &inquiry.tables()[id].name);
        let name = is_direct
            .map_or(name, |it| format!("{}{}.{it}", inquiry.brief(&holder), stored.qualifier()));
        return fact(&end, format!("{that} is {lead}{name}, which {state}"));
    }
    // For a call on instances or vectors, quoting those is clearer than retracing its arithmetic.
    let is_from_records =
        is_on_vectors || (!given.is_empty() && matches!(start.expr, Expr::Call(..)));
    let steps = match (end.origin(), end.expr) {
        (Some(Origin::Steps(last)), _) => {
            let is_of_attributes = last.added().is_some_and(|it| it.attribute().is_some());
            let is_wanted = is_of_attributes || !is_from_records || value.size().exists();
            if is_wanted { loops::gathered(&end, &last, that) } else { Vec::new() }
        }
        (_, Expr::Arithmetic(op, ..)) if *op != Arithmetic::Combine && !is_from_records => {
            let formula = fact(&end, format!("{that} is {}", end.name()));
            formula.into_iter().map(|claim| claim.because(of(&end))).collect()
        }
        _ => Vec::new(),
    };
    if !steps.is_empty() {
        return steps;
    }
    let records: Vec<_> = given.iter().map(|&id| format!("{id}={}", inquiry.record(id))).collect();
    match (&records[..], start.expr) {
        ([], Expr::Call(_, arguments)) => {
            claim::all_of(arguments.iter().flat_map(|it| stated(&start.part(it), false)))
        }
        ([], _) => Vec::new(),
        _ => fact(start, format!("{that} is worked out from {}", listed(&records, "and"))),
    }
}

/// Whether `term` is a call on a list of numbers, or on an entity value that the rule has built, as
/// a direction often is.
fn takes_vectors(term: &Term<'_>) -> bool {
    let Expr::Call(_, arguments) = term.expr else { return false };
    arguments.iter().map(|it| term.part(it).value()).any(|value| {
        let is_built = value.id().is_none() && !value.entities().is_empty();
        is_built || value.members().next().is_some_and(|first| first.as_real().is_some())
    })
}

/// The instances that a call takes as arguments, or the one whose attribute is derived.
fn instances_given_to(term: &Term<'_>) -> Vec<Id> {
    match term.expr {
        Expr::Call(_, all) => all.iter().filter_map(|it| term.part(it).value().id()).collect(),
        _ => term.formula().and_then(|formula| formula.scope.this.id()).into_iter().collect(),
    }
}

/// Whether `expr` calls a function that looks up the users of an instance, within `depth` calls.
fn reads_users(inquiry: &Inquiry<'_>, expr: &Expr, depth: usize) -> bool {
    let Expr::Call(id, _) = expr else { return matches!(expr, Expr::UsedIn(..) | Expr::Search(_)) };
    let body = inquiry.program.functions[id.index()].body.iter().map(Node::Statement);
    depth > 0
        && (body.flat_map(Node::descendants))
            .any(|node| matches!(node, Node::Expr(inner) if reads_users(inquiry, inner, depth - 1)))
}

/// Where the references to an instance lead: `#5 is used by #7, an edge, which nothing uses`.
fn users_above(inquiry: &Inquiry<'_>, start: Id) -> String {
    let users = |id| {
        let all = inquiry.model.record(id).map(|it| it.users());
        inquiry.charge(all.as_ref().map_or(0, ExactSizeIterator::len));
        all.into_iter().flatten().map(|it| it.id())
    };
    let described = |id| inquiry.with_kind(&inquiry.cx.instance_named(id));
    let direct: Vec<_> = users(start).collect();
    let Some(&first) = direct.first() else { return format!("nothing in the file uses {start}") };
    let (mut top, mut seen) = (first, HashSet::from([start, first]));
    while let Some(next) = users(top).find(|&it| seen.len() < LONGEST_CHAIN && seen.insert(it)) {
        top = next;
    }
    let mut chain = match direct.len() {
        1 => format!("{start} is used only by {}", described(first)),
        count => format!(
            "{start} is used by {}, such as {}",
            counted(count, "instance"),
            described(first)
        ),
    };
    if top != first {
        chain += &format!(", and that leads up to {}", described(top));
    }
    if users(top).next().is_none() {
        chain += ", which nothing uses";
    }
    chain
}
