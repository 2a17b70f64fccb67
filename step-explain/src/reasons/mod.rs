//! Works out which parts of a rule decided its verdict.
//!
//! Each function here takes a [`Test`] that did not give what the rule needs, and returns the
//! [`Claim`]s that say so.

mod branches;
mod claim;
mod collection;
mod comparisons;
mod counts;
mod loops;
mod routes;
mod sources;
mod test;

pub use claim::{Claim, Link};
pub use collection::Collection;
pub use test::Test;

use claim::Role;
use express_model::ir::{BuiltIn, Condition, Expr, Node};
use test::Form;

use super::trace::{Origin, Run, Term};

/// How many of the failed operands of an `AND` are explained.
const MOST_CONJUNCTS: usize = 3;

/// The calls that are followed form a linked list. Freeing a longer one could overflow the stack.
const MOST_TAIL_CALLS: usize = 200;

/// Why `test` fails.
pub fn of(test: &Test<'_>) -> Vec<Claim> {
    let Form::All(parts) = test.form() else {
        return claim::arrange_alternatives(ways_to_mend(test));
    };
    let mut all = Vec::new();
    for part in failed(&parts).take(MOST_CONJUNCTS) {
        let mut claims = test.scope.inquiry.deeper(|| of(part));
        // A value that is missing altogether fails every later test of it too.
        if !all.is_empty() && claims.first().is_some_and(Claim::is_about_missing_value) {
            continue;
        }
        if let Some(first) = claims.first_mut().filter(|_| !all.is_empty()) {
            first.link = Link::And;
        }
        all.extend(claims);
    }
    all
}

/// The parts that give the opposite of what is wanted; if there are none, those that give UNKNOWN.
fn failed<'t, 'm>(parts: &'t [Test<'m>]) -> impl Iterator<Item = &'t Test<'m>> {
    let mut refuted = parts.iter().filter(|part| part.is_refuted()).peekable();
    let has_none = refuted.peek().is_none();
    refuted.chain(parts.iter().filter(move |part| has_none && !part.passes()))
}

/// One claim for each alternative that would make `test` pass, and the facts that led there.
fn ways_to_mend(test: &Test<'_>) -> Vec<Claim> {
    test.scope.inquiry.deeper(|| match test.form() {
        Form::All(parts) => failed(&parts).next().map(ways_to_mend).unwrap_or_default(),
        Form::Either(parts) => parts.iter().flat_map(alternative).collect(),
        Form::Parity(parts) => parity(test, &parts),
        Form::Truth(term, want) => truth(test, &term, want),
        Form::Count(collections, quantity) => {
            collections.iter().flat_map(|it| counts::miscount(test, it, quantity)).collect()
        }
        Form::Every(collection) => counts::offender(test, &collection, true),
        form => comparisons::mismatch(test, &form),
    })
}

/// The ways to pass one operand of an `OR`. If it is an `AND`, mending one part may not be enough.
fn alternative(test: &Test<'_>) -> Vec<Claim> {
    let mut ways = ways_to_mend(test);
    if let (Form::All(parts), [only]) = (test.form(), &mut ways[..])
        && only.role == Role::Fault
    {
        let rest = parts.iter().filter(|it| it.is_refuted()).skip(1).take(MOST_CONJUNCTS - 1);
        for mut claims in rest.map(of) {
            if let Some(first) = claims.first_mut().filter(|it| !it.is_about_missing_value()) {
                first.link = Link::Then;
                only.reasons.extend(claims);
            }
        }
    }
    ways
}

/// Explains an `XOR`, which would pass if any one operand had the other result.
fn parity<'m>(test: &Test<'m>, operands: &[Test<'m>]) -> Vec<Claim> {
    let flipped: Vec<_> = operands.iter().map(Test::flipped).collect();
    let holding: Vec<_> = flipped.iter().filter(|it| !it.want).collect();
    // `a XOR b XOR c` would also pass with all three, but it is written to mean one of them.
    if holding.len() != 2 || !matches!(test.node, Node::Condition(Condition::Xor(..))) {
        return flipped.iter().flat_map(ways_to_mend).collect();
    }
    let claim = Claim::fact(test.node, &test.scope, "only one of these may be so".to_owned());
    let facts = holding.into_iter().flat_map(ways_to_mend).map(Claim::into_fact);
    let claim = claim.map(|claim| Claim { role: Role::Fault, ..claim });
    claim.map(|claim| claim.because(claim::all_of(facts))).into_iter().collect()
}

/// Why a call, a variable or an attribute is not `want`.
fn truth<'m>(test: &Test<'m>, term: &Term<'m>, want: bool) -> Vec<Claim> {
    let resolved = term.resolved();
    let by_statements = match resolved.origin() {
        Some(Origin::Literal(assignment)) => branches::to_assignment(&assignment, &resolved),
        Some(Origin::Steps(_)) => loops::verdict(&resolved, want),
        _ => Vec::new(),
    };
    if !by_statements.is_empty() {
        return by_statements;
    }
    if let (Expr::BuiltIn(BuiltIn::ValueUnique, arguments), true) = (resolved.expr, want) {
        return comparisons::repeat(test, &resolved.part(&arguments[0]));
    }
    let value = term.value();
    let Some(result) = Run::result_of(&resolved).or_else(|| resolved.formula()) else {
        return comparisons::mismatch(test, &Form::Truth(term.clone(), want));
    };
    let fact = format!("{} {}", resolved.name(), resolved.state(&value, false));
    let claim = Claim::fact(Node::Expr(resolved.expr), &resolved.scope, fact);
    let claim = claim.map(|claim| Claim { role: Role::Fault, ..claim });
    claim
        .map(|claim| claim.because(of_result(&skip_tail_calls(&resolved, result), want)))
        .into_iter()
        .collect()
}

/// Follows `RETURN (f(…))` from `f` to itself, and gives the first result that is anything else.
fn skip_tail_calls<'m>(call: &Term<'m>, mut result: Term<'m>) -> Term<'m> {
    let Expr::Call(function, _) = call.expr else { return result };
    for _ in 0..MOST_TAIL_CALLS {
        let next = result.resolved();
        let is_recursive = matches!(next.expr, Expr::Call(it, _) if it == function);
        let Some(inner) = is_recursive.then(|| Run::result_of(&next)).flatten() else { break };
        result = inner;
    }
    result
}

/// Why the expression that a function returned is not `want`.
fn of_result(result: &Term<'_>, want: bool) -> Vec<Claim> {
    match &result.scope.place {
        Some(place) if result.is_literal() => {
            claim::arrange_alternatives(branches::to_return(place, result))
        }
        place => {
            let mut claims = of(&Test::new(Node::Expr(result.expr), &result.scope, want));
            claim::add_context(&mut claims, place.iter().flat_map(branches::context));
            claim::add_context(&mut claims, place.iter().flat_map(branches::undecided));
            claims
        }
    }
}
