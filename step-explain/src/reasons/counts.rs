//! Explains a wrong number of members: the one that should not be there, or those that came close.

use express_model::ir::{Arithmetic, Expr};
use expressc_support::text::first_few;
use step_runtime::rules::Value;

use super::claim::{self, Claim, Link, Role, Wording};
use super::collection::{Collection, Quantity};
use super::test::{Form, Test};
use super::{branches, routes, sources};
use crate::trace::as_written;

/// How many members are looked at to find those that come closest, and how many are shown.
const CANDIDATES_RANKED: usize = 32;
const CANDIDATES_SHOWN: usize = 3;

pub fn miscount<'m>(test: &Test<'m>, collection: &Collection<'m>, wanted: Quantity) -> Vec<Claim> {
    let (source, inquiry) = (&collection.source, &test.scope.inquiry);
    let unmet = |describes_filter, found| {
        Claim::unmet(test.node, &test.scope, collection.demand(wanted, describes_filter), found)
    };
    let whole = source.value();
    if !whole.exists() {
        return unmet(true, source.state(&whole, false)).into_iter().collect();
    }
    if wanted == Quantity::NONE && collection.filter.is_some() {
        return offender(test, collection, false);
    }
    let matches = collection.members(true);
    let shown = first_few(matches.iter().map(|it| inquiry.brief(it)), 5, ", ");
    let mut found = match matches.len() {
        0 => format!("{} none", collection.verb()),
        count => format!("{} {count}: {shown}", collection.verb()),
    };
    let is_short = matches!(wanted, Quantity::AtLeast(least) | Quantity::Exactly(least)
        if (matches.len() as i64) < least);
    if !is_short {
        let is_limit = matches!(wanted, Quantity::AtMost(_));
        let role = if is_limit { Role::PremiseUnlessLast } else { Role::Fault };
        let is_overlap =
            matches!(source.resolved().expr, Expr::Arithmetic(Arithmetic::Multiply, ..));
        let route = matches.first().and_then(|it| routes::to_overlap(source, it));
        let reasons = match (&route, collection.filter) {
            (Some(route), _) => Vec::from_iter(Claim::fact(test.node, &test.scope, route.clone())),
            (None, None) if !matches.is_empty() && !is_overlap => sources::of(source),
            _ => Vec::new(),
        };
        let fact = route.unwrap_or_else(|| match &matches[..] {
            _ if collection.filter.is_some() => opposite(test),
            [only] => collection.lead(&inquiry.with_kind(only), 1),
            [] => format!("{} {found}", collection.subject()),
            all => {
                let (subject, verb) = (collection.subject(), collection.verb());
                format!("{subject} {verb} {} {}: {shown}", all.len(), collection.noun(true))
            }
        });
        let claim = unmet(true, found).map(|it| Claim { role, fact, reasons, ..it });
        return claim.into_iter().collect();
    }
    let (mut candidates, looked_at) = candidates(collection);
    if candidates.iter().any(|it| it.id().is_none()) {
        found += &format!(" among {}", inquiry.brief(&whole));
        candidates.clear();
    } else if matches.is_empty() && looked_at == 1 {
        found = "the only candidate does not qualify".to_owned();
    } else if matches.is_empty() && looked_at > 1 {
        found = format!("none of the {looked_at} candidates qualifies");
    } else if looked_at > 0 {
        found += &format!(" ({} were looked at)", looked_at + matches.len());
    }
    let describes_filter = candidates.is_empty() || collection.has_simple_filter();
    let Some(claim) = unmet(describes_filter, found) else { return Vec::new() };
    let reasons = match describes_filter {
        _ if candidates.is_empty() => sources::of(source),
        true => claim::all_of(candidates.iter().flat_map(|it| why_it_fails(collection, it))),
        false => how_to_qualify(collection, &candidates),
    };
    vec![Claim { fact: opposite(test), ..claim }.because(reasons)]
}

/// That `test` has the result that is not wanted.
fn opposite(test: &Test<'_>) -> String {
    Test { want: !test.want, ..test.clone() }.describe()
}

/// The first member for which the filter does not give `want`, and why.
pub fn offender<'m>(test: &Test<'m>, collection: &Collection<'m>, want: bool) -> Vec<Claim> {
    let offenders = collection.members(!want);
    let Some((first, failed)) =
        offenders.first().and_then(|it| Some((it, collection.test(Some(it), want)?)))
    else {
        return Vec::new();
    };
    let inquiry = &test.scope.inquiry;
    let member = if first.id().is_some() { inquiry.with_kind(first) } else { inquiry.brief(first) };
    let wording = Wording::Lead(collection.lead(&member, offenders.len()));
    let is_brief = !want && collection.has_simple_filter();
    let fact = if is_brief { opposite(test) } else { collection.lead(&member, 1) };
    let Some(claim) = Claim::fact(test.node, &test.scope, fact) else { return Vec::new() };
    let reasons = match failed.form() {
        // The member's type has just been given, so tests that only pick out that type are dropped.
        Form::Either(parts) => {
            let picks_type = |part: &&Test<'m>| {
                matches!(part.form(), Form::Types(value, _, Quantity::NONE)
                    if matches!(as_written(value.expr), Expr::Variable(_)))
            };
            let last = parts.len() - 1;
            let rest = parts[..last].iter().filter(|it| !picks_type(it)).chain(&parts[last..]);
            match &rest.collect::<Vec<_>>()[..] {
                [only] => super::of(only),
                rest => claim::arrange_alternatives(
                    rest.iter().copied().flat_map(super::ways_to_mend).collect(),
                ),
            }
        }
        _ => super::of(&failed),
    };
    // The finding's headline has named the one instance at fault.
    if offenders.len() == 1 && collection.is_whole_global_rule() && !reasons.is_empty() {
        return reasons;
    }
    let role = if want { Role::Fault } else { Role::PremiseUnlessLast };
    // A query may have been assigned to a variable in one branch of a function.
    let context =
        collection.source.scope.place.iter().filter(|place| {
            test.scope.place.as_ref().is_some_and(|here| here.moment > place.moment)
        });
    let claim = Claim { role, wording, ..claim }.because(reasons);
    std::iter::once(claim).chain(context.flat_map(branches::context)).collect()
}

/// The members that fail the filter but pass most of its parts, and how many fail in all.
fn candidates<'m>(collection: &Collection<'m>) -> (Vec<Value<'m>>, usize) {
    if collection.filter.is_none() {
        return (Vec::new(), 0);
    }
    let mut failing = collection.members(false);
    let mut count = failing.len();
    // The optimiser leaves out instances that cannot pass, but the reader should see that they exist.
    if let Expr::Among(population, _) = collection.source.expr
        && collection.source.value().size().as_integer() == Some(0)
    {
        failing =
            collection.source.inquiry().members_of(&collection.source.part(population).value());
        count = failing.len();
    }
    failing.truncate(CANDIDATES_RANKED);
    let score = |member: &Value<'m>| match collection.test(Some(member), true).map(|it| it.form()) {
        Some(Form::All(parts)) => parts.iter().filter(|part| part.passes()).count(),
        _ => 0,
    };
    let scores: Vec<_> = failing.iter().map(score).collect();
    let best = failing.into_iter().zip(&scores).filter(|(_, it)| Some(*it) == scores.iter().max());
    let failing = best.map(|(member, _)| member).take(CANDIDATES_SHOWN).collect();
    (failing, count)
}

/// What keeps `member` from passing a filter that has just been described.
fn why_it_fails<'m>(collection: &Collection<'m>, member: &Value<'m>) -> Vec<Claim> {
    let claims = collection.test(Some(member), true).map(|test| super::ways_to_mend(&test));
    claims.into_iter().flatten().map(Claim::into_fact).collect()
}

/// What would make one of `candidates` pass a filter that is too long to describe.
fn how_to_qualify<'m>(collection: &Collection<'m>, candidates: &[Value<'m>]) -> Vec<Claim> {
    let mut all = Vec::new();
    for test in candidates.iter().take(2).filter_map(|it| collection.test(Some(it), true)) {
        let mut claims = super::of(&test);
        if let Some(first) = claims.first_mut().filter(|_| !all.is_empty()) {
            first.link = Link::Or;
        }
        all.extend(claims);
    }
    all
}
