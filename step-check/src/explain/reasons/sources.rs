//! Says which values of the file a computed value came from, since only those can be mended.

use std::collections::HashSet;

use express_model::ir::{Arithmetic, BuiltIn, Expr, Node, Statement};
use expressc_support::text::{counted, first_few};
use step_runtime::Id;
use step_runtime::rules::Value;

use super::claim::{self, Claim};
use super::collection::Collection;
use super::{branches, comparisons};
use crate::explain::trace::{Inquiry, Origin, Place, Run, Term, unwrapped};
use crate::explain::words::listed;

/// How many calls and derived attributes are followed, and how many references up from an instance.
const LONGEST_CHAIN: usize = 24;

/// A longer name, which has just been given, is replaced by "that".
const LONGEST_REPEATED_NAME: usize = 44;

/// Nothing for a value that the file has as it is.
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
        Expr::Index(aggregate, _) => of(&term.part(aggregate)),
        Expr::Count(_) => counted_members(&term),
        Expr::BuiltIn(BuiltIn::SizeOf | BuiltIn::HiIndex, all) => of(&term.part(&all[0])),
        Expr::BuiltIn(BuiltIn::TypeOf, arguments) => stated(&term.part(&arguments[0]), true),
        Expr::BuiltIn(_, arguments) => {
            claim::all_of(arguments.iter().flat_map(|it| stated(&term.part(it), false)))
        }
        Expr::Negate(value) => stated(&term.part(value), false),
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
    let (resolved, sources) = (operand.resolved(), of(operand));
    let is_intermediate =
        matches!(resolved.expr, Expr::Arithmetic(..) | Expr::BuiltIn(..) | Expr::Negate(_));
    if operand.is_literal()
        || matches!(resolved.origin(), Some(Origin::Literal(_)))
        || (is_intermediate && !sources.is_empty())
    {
        return sources;
    }
    let own = format!("{} {}", operand.name(), operand.state(&operand.value(), shows_type));
    fact(operand, own).pop().map(|claim| claim.because(sources)).into_iter().collect()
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
        Some(Origin::Literal(at)) => claim::settle(branches::to_assignment(&at, variable)),
        Some(Origin::Steps(last)) => {
            gathered(variable, &last, &variable.name()).into_iter().collect()
        }
        _ => Vec::new(),
    }
}

/// Follows calls and derived attributes to the expression that gave the value.
fn of_computation(start: &Term<'_>) -> Vec<Claim> {
    let inquiry = start.inquiry();
    let value = start.value();
    let (mut end, mut given) = (start.clone(), Vec::new());
    for _ in 0..LONGEST_CHAIN {
        let instances = instances_given_to(&end);
        if !instances.is_empty() {
            given = instances;
        }
        // How a function walks the references says less than the references themselves.
        if let Some(size) = value.size().as_integer().filter(|_| reads_users(inquiry, end.expr, 2))
        {
            let chains = given.iter().filter(|_| size == 0).map(|&id| users_above(inquiry, id));
            return claim::all_of(chains.flat_map(|chain| fact(start, chain)));
        }
        let Some(next) = end.formula().or_else(|| Run::result_of(&end)) else { break };
        if let Some(place) =
            next.scope.place.as_ref().filter(|_| next.is_literal() && !value.exists())
        {
            return claim::settle(branches::to_return(place, &next));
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
        let (name, value) = (stored.name(), inquiry.brief(&stored.value()));
        let is_direct = stored.attribute().map(|(_, id)| &inquiry.tables()[id].name);
        let name = is_direct.map_or(name, |it| format!("{}.{it}", inquiry.brief(&holder)));
        return fact(&end, format!("{that} is {lead}{name}, which is {value}"));
    }
    if let Some(Origin::Steps(last)) = end.origin()
        && let Some(claim) = gathered(&end, &last, that)
    {
        return vec![claim];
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
    let users =
        |id| inquiry.model.record(id).into_iter().flat_map(|it| it.users()).map(|it| it.id());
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

/// The attributes that a loop added to `variable` with the statement at `last`: `sum := sum + x.a`.
fn gathered<'m>(variable: &Term<'m>, last: &Place<'m>, name: &str) -> Option<Claim> {
    let (inquiry, statement) = (variable.inquiry(), last.statement()?);
    let added = match statement {
        Statement::Update(_, Arithmetic::Add | Arithmetic::Append, added) => added,
        Statement::Assign(_, sum) => match unwrapped(sum) {
            Expr::Arithmetic(Arithmetic::Add | Arithmetic::Append, _, added) => &**added,
            _ => return None,
        },
        _ => return None,
    };
    let added = Term::new(added, &last.scope());
    let (Expr::Attribute(owner, _), (_, attribute)) = (unwrapped(added.expr), added.attribute()?)
    else {
        return None;
    };
    let (mut owners, mut values) = (Vec::new(), Vec::<Value>::new());
    variable.scope.place.as_ref()?.replay(|running, frame| {
        if std::ptr::eq(running, statement) {
            owners.push(frame.value(owner));
            values.push(frame.value(added.expr));
        }
    });
    let attribute = &inquiry.tables()[attribute].name;
    let owner = |at: usize| inquiry.brief(&owners[at]);
    let size = variable.value().size().as_integer();
    let repeat =
        size.and_then(|_| comparisons::first_repeat(inquiry, &values, |a, b| a.same_as(b)));
    let fact = match repeat {
        Some((first, second)) => {
            let (value, first, second) =
                (inquiry.brief(&values[first]), owner(first), owner(second));
            let has_lost_some = size.is_some_and(|size| (size as usize) < values.len());
            let effect = if has_lost_some { ", which counts only once" } else { "" };
            format!("{first} and {second} have the same {attribute}, {value}{effect}")
        }
        None => {
            let each = (0..values.len())
                .map(|at| format!("{} (in {})", inquiry.brief(&values[at]), owner(at)));
            let verb = if size.is_some() { "collects" } else { "adds up" };
            format!("{name} {verb} each {attribute}: {}", first_few(each, 5, ", "))
        }
    };
    Claim::fact(Node::Statement(statement), &variable.scope, fact)
}
