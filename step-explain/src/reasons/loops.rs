//! Explains a variable that a loop builds up: a verdict, a sum, a count or a collection.

use express_model::ir::{Expr, Node, Statement};
use expressc_support::text::{counted, first_few};
use step_runtime::rules::Value;

use super::claim::{self, Claim};
use super::test::{Form, Test};
use super::{branches, comparisons, ways_to_mend};
use crate::trace::{Place, Term, as_written};

/// How many rounds of a loop are spelt out.
pub const ROUNDS_SHOWN: usize = 3;

/// Why `variable` is not `want`, after rounds of `ok := ok AND …` or `found := found OR …`.
pub fn verdict(variable: &Term<'_>, want: bool) -> Vec<Claim> {
    let Some((id, here)) = variable.as_local() else { return Vec::new() };
    let result = variable.value().logical();
    let has_result = |value: &Value| value.exists() && value.logical() == result;
    let Some(turn) = here.change_that_made(id, has_result) else { return Vec::new() };
    let test =
        |value: Term<'_>| ways_to_mend(&Test::new(Node::Expr(value.expr), &value.scope, want));
    if let Some(value) = turn.assigned().filter(|it| !it.is_literal()) {
        return test(value);
    }
    // It kept its first value, so any one round could have changed it.
    let rounds = here.changes_of(id).filter(|it| it.moment > turn.moment).take(ROUNDS_SHOWN);
    let forms = rounds.filter_map(|round| round.assigned());
    let mut ways = branches::to_assignment(&turn, variable);
    for form in forms.map(|it| Test::new(Node::Expr(it.expr), &it.scope, want).form()) {
        let Form::Either(parts) = form else { continue };
        ways.extend(parts.iter().filter(|it| !it.node.mentions(id)).flat_map(ways_to_mend));
    }
    ways
}

/// What was added to `variable`, which is called `name`, and was last changed at `last`.
pub fn gathered<'m>(variable: &Term<'m>, last: &Place<'m>, name: &str) -> Vec<Claim> {
    let (Some(statement), Some(added)) = (last.statement(), last.added()) else {
        return Vec::new();
    };
    match attributes(variable, statement, &added, name) {
        Some(facts) => {
            let claim = |fact| Claim::fact(Node::Statement(statement), &variable.scope, fact);
            claim::all_of(facts.into_iter().filter_map(claim))
        }
        None => additions(variable, statement, name).into_iter().collect(),
    }
}

/// The first few additions, each with the `IF` that let it happen.
fn additions<'m>(variable: &Term<'m>, last: &'m Statement, name: &str) -> Option<Claim> {
    let (id, here) = variable.as_local()?;
    let start = here.changes_of(id).rfind(|place| place.added().is_none())?;
    let since_start = || here.changes_of(id).filter(|place| place.moment > start.moment);
    let all = || since_start().filter_map(|place| Some((place.added()?, place)));
    let adds_something = |(added, _): &(Term, _)| added.value().size().as_integer() != Some(0);
    let shown = all().take(4 * ROUNDS_SHOWN).filter(adds_something).take(ROUNDS_SHOWN);
    let shown = shown.filter_map(|(added, place)| {
        let cause = branches::guard(&place).map(|test| format!(", as {}", test.describe()));
        let fact = format!("it gains {}{}", added.name_and_value(), cause.unwrap_or_default());
        Claim::fact(Node::Statement(place.statement()?), &added.scope, fact)
    });
    let shown = Some(shown.collect::<Vec<_>>()).filter(|it| !it.is_empty())?;
    let count = all().count();
    let such_as = if count > shown.len() { ", such as" } else { "" };
    let first = start.assigned().filter(|it| !it.is_literal());
    let from = first.map(|it| format!(" from {}", it.name_and_value())).unwrap_or_default();
    let fact = format!("{name} is built up{from} in {}{such_as}", counted(count, "step"));
    Some(Claim::fact(Node::Statement(last), &variable.scope, fact)?.because(shown))
}

/// For `sum := sum + x.a`: each `a` and whose it is, or else those that are the same.
fn attributes<'m>(
    variable: &Term<'m>,
    statement: &'m Statement,
    added: &Term<'m>,
    name: &str,
) -> Option<Vec<String>> {
    let inquiry = variable.inquiry();
    let (Expr::Attribute(owner, _), (_, attribute)) = (as_written(added.expr), added.attribute()?)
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
    let has_lost_some = size.is_some_and(|size| (size as usize) < values.len());
    let effect = if has_lost_some { ", which counts only once" } else { "" };
    let repeats = size.map(|_| comparisons::repeats(inquiry, &values, |a, b| a.same_as(b)));
    let repeats = repeats.into_iter().flatten().take(ROUNDS_SHOWN).map(|(first, second)| {
        let (value, first, second) = (inquiry.brief(&values[first]), owner(first), owner(second));
        match first == second {
            true => format!("{first} is listed more than once"),
            false => format!("{first} and {second} have the same {attribute}, {value}{effect}"),
        }
    });
    let mut facts: Vec<_> = repeats.collect();
    if facts.is_empty() {
        let each = (0..values.len())
            .map(|at| format!("{} (in {})", inquiry.brief(&values[at]), owner(at)));
        let verb = if size.is_some() { "collects" } else { "adds up" };
        facts.push(format!("{name} {verb} each {attribute}: {}", first_few(each, 5, ", ")));
    }
    Some(facts)
}
