//! Explains a literal result of a function, such as `RETURN (FALSE)`, by the branches that led there.
//!
//! Two kinds of branch decide it: the innermost `IF` whose `THEN` it is in, and each `IF` or loop
//! since then that was passed over and would have given another result.

use std::collections::HashMap;

use express_model::ir::{Expr, Node, Statement};
use step_runtime::Logical;

use super::claim::{Claim, Role};
use super::loops::ROUNDS_SHOWN;
use super::test::{Form, Test};
use super::ways_to_mend;
use crate::trace::{Moment, Place, Term, as_written};

/// Enough for every label of a long `CASE`.
const MOST_BRANCHES: usize = 60;

/// What would have kept a function from the `RETURN` of the literal `result`, at `place`.
pub fn to_return<'m>(place: &Place<'m>, result: &Term<'m>) -> Vec<Claim> {
    let returns_other = |statement: &Statement| matches!(statement, Statement::Return(Some(other)) if as_written(other) != as_written(result.expr));
    decisions(place.enclosing().collect(), Moment::default(), place, returns_other)
}

/// What would have given `variable` another value than the literal of `assignment`.
pub fn to_assignment<'m>(assignment: &Place<'m>, variable: &Term<'m>) -> Vec<Claim> {
    let Some((id, here)) = variable.as_local() else { return Vec::new() };
    let assigned = |statement: &'m Statement| match statement {
        Statement::Assign(_, value) | Statement::Declare(_, value) => Some(as_written(value)),
        _ => None,
    };
    let literal = assignment.statement().and_then(assigned);
    let changes_it = |statement: &'m Statement| {
        Node::Statement(statement).changes().any(|it| it == id) && assigned(statement) != literal
    };
    // A branch that holds both the assignment and the use did not decide between values, unless it
    // returns: `result := FALSE; RETURN (result);`.
    let returns = matches!(here.statement(), Some(Statement::Return(_)));
    let shared: Vec<_> = here.enclosing().filter(|_| !returns).map(|it| it.moment).collect();
    let enclosing = assignment.enclosing().filter(|it| !shared.contains(&it.moment));
    decisions(enclosing.collect(), assignment.moment, here, changes_it)
}

/// What held in the innermost `IF` that `place` is within.
pub fn guard<'m>(place: &Place<'m>) -> Option<Test<'m>> {
    let parent = place.enclosing().next()?;
    let test = opposite_branch_test(&parent)
        .filter(|_| matches!(parent.statement(), Some(Statement::If(..))))?;
    Some(Test { want: !test.want, ..test }).filter(Test::passes)
}

/// The premises of the `IF`s that `place` is within, such as the label of a `CASE`.
pub fn context(place: &Place<'_>) -> Vec<Claim> {
    premises(&place.enclosing().collect::<Vec<_>>())
}

fn premises(enclosing: &[Place<'_>]) -> Vec<Claim> {
    let entered = enclosing.iter().rev().filter(|place| is_entered_if(place));
    let tests = entered.filter_map(opposite_branch_test).flat_map(|test| match test.form() {
        Form::Either(parts) => parts,
        _ => vec![test],
    });
    let simple =
        tests.filter(|it| matches!(it.form(), Form::Types(..) | Form::Compare(..) | Form::All(_)));
    let claims = simple.flat_map(|test| ways_to_mend(&test));
    let premises = claims.filter(|claim| claim.role == Role::Premise);
    premises.map(|claim| Claim { role: Role::Fact, ..claim }).collect()
}

/// What made earlier `IF`s UNKNOWN, so that the function did not return there but came to `place`.
pub fn undecided(place: &Place<'_>) -> Vec<Claim> {
    let returns = |statement: &Statement| matches!(statement, Statement::Return(_));
    let tests = skipped_branches(place, Moment::default(), returns)
        .into_iter()
        .filter_map(|it| opposite_branch_test(&it));
    let unknown =
        tests.filter(|it| matches!(it.node, Node::Condition(_)) && it.result() == Logical::Unknown);
    let claims = unknown.flat_map(|test| ways_to_mend(&test));
    claims.filter(|claim| !claim.is_about_missing_value()).collect()
}

/// The condition of the innermost enclosing `IF` that compares two computed values, as a fact. The
/// deciding branch often makes sense only with it.
fn nearest_relation(enclosing: &[Place<'_>]) -> Vec<Claim> {
    let relates = |test: &Test| match test.form() {
        Form::Compare(_, _, other, _) => !other.is_literal(),
        Form::Count(all, _) => {
            all.iter().any(|it| matches!(it.source.resolved().expr, Expr::Arithmetic(..)))
        }
        _ => false,
    };
    let mut tests =
        enclosing.iter().filter(|it| is_entered_if(it)).filter_map(opposite_branch_test);
    tests.find(relates).iter().flat_map(ways_to_mend).map(Claim::into_fact).collect()
}

fn is_entered_if(place: &Place<'_>) -> bool {
    matches!(place.statement(), Some(Statement::If(..))) && place.was_entered()
}

/// The test that would have sent the `IF` or the loop at `place` the other way.
fn opposite_branch_test<'m>(place: &Place<'m>) -> Option<Test<'m>> {
    let node = match place.statement()? {
        Statement::If(condition, ..) => Node::Condition(condition),
        whole @ Statement::Repeat(repeat) => match (&repeat.counter, &repeat.while_true) {
            (Some(_), None) => Node::Statement(whole),
            (None, Some(condition)) => Node::Condition(condition),
            _ => return None,
        },
        _ => return None,
    };
    Some(Test::new(node, &place.scope(), !place.was_entered()))
}

/// The statements that the `IF` or the loop at `place` did not run.
fn passed_over<'m>(place: &Place<'m>) -> &'m [Statement] {
    match (place.statement(), place.was_entered()) {
        (Some(Statement::If(_, then, _)), false) => then,
        (Some(Statement::If(_, _, otherwise)), true) => otherwise,
        (Some(Statement::Repeat(repeat)), false) => &repeat.body,
        _ => &[],
    }
}

/// The claims for the branches that decided that execution reached `end`.
///
/// `enclosing` has the `IF`s and loops around the statement, innermost first. Skipped branches
/// count from the innermost `IF` whose `THEN` ran, or else from `start`. `would_differ` picks the
/// statements that would have given another result.
fn decisions<'m>(
    enclosing: Vec<Place<'m>>,
    start: Moment,
    end: &Place<'m>,
    would_differ: impl Fn(&'m Statement) -> bool,
) -> Vec<Claim> {
    let innermost = enclosing.iter().position(is_entered_if);
    let (inner, outer) = enclosing.split_at(innermost.map_or(enclosing.len(), |at| at + 1));
    let mut deciding: Vec<_> = inner.iter().rev().cloned().collect();
    deciding.retain(|it| matches!(it.statement(), Some(Statement::If(..))));
    deciding.extend(skipped_branches(
        end,
        innermost.map_or(start, |at| enclosing[at].moment),
        would_differ,
    ));
    deciding.sort_by_key(|place| place.moment);
    deciding.dedup_by_key(|place| place.moment);
    let ways =
        deciding.iter().filter_map(opposite_branch_test).flat_map(|test| ways_to_mend(&test));
    let ways: Vec<_> = ways.collect();
    [premises(outer), nearest_relation(outer), ways].concat()
}

/// The `IF`s and the loops from `start` to `end` that passed over a `wanted` statement, each in its
/// first few rounds.
fn skipped_branches<'m>(
    end: &Place<'m>,
    start: Moment,
    wanted: impl Fn(&'m Statement) -> bool,
) -> Vec<Place<'m>> {
    let mut rounds = HashMap::new();
    let skipped_branches = end.since(start).filter(|place| {
        let skipped = passed_over(place);
        let mut nodes = skipped.iter().map(Node::Statement).flat_map(Node::descendants);
        !skipped.is_empty()
            && *rounds.entry(skipped.as_ptr()).and_modify(|it| *it += 1).or_insert(1)
                <= ROUNDS_SHOWN
            && nodes.any(|node| matches!(node, Node::Statement(it) if wanted(it)))
    });
    skipped_branches.take(MOST_BRANCHES).collect()
}
