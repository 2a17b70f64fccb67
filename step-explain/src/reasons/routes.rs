//! Says how a function got from the instance that it was given to one that it found.
//!
//! Such functions collect the users of an instance in one variable, their users in another, and so
//! on. Those variables mean nothing to the reader, but the two ends of the route do.

use express_model::ir::{Arithmetic, Expr};
use expressc_support::text::first_few;
use step_runtime::Id;
use step_runtime::rules::Value;

use crate::trace::{Origin, Term};

/// How many expressions are followed.
const LONGEST: usize = 48;

/// A route, from the instance that was found back to the start.
#[derive(Default)]
struct Route {
    /// The instances between the two ends.
    through: Vec<Id>,
    /// The attribute by which the found instance refers to the next.
    first_role: Option<String>,
    /// The names of the attributes on the way. The last is one of the start's.
    attributes: Vec<String>,
}

/// `#9.finish is linked to #2.origin by #5`, for an instance that a loop has come to.
pub fn to_instance(found: &Term<'_>) -> Option<String> {
    let id = found.value().id()?;
    let route = Route::of(found, id)?;
    let role = route.first_role.as_ref()?;
    let through = route.through.split_last()?.1;
    linked(&format!("{id}.{role}"), route.attributes.last()?, through)
}

/// `#9.start is linked to #2.goal by #6`, for a `member` of `a * b`.
pub fn to_overlap<'m>(overlap: &Term<'m>, member: &Value<'m>) -> Option<String> {
    let (overlap, id) = (overlap.resolved(), member.id()?);
    let Expr::Arithmetic(Arithmetic::Multiply, left, right) = overlap.expr else { return None };
    let mut sides = [Route::of(&overlap.part(left), id)?, Route::of(&overlap.part(right), id)?];
    sides.sort_by_key(|side| side.attributes.len());
    let [far, near] = sides;
    let through = [&[id][..], far.through.split_last().map_or(&[][..], |it| it.1)].concat();
    linked(near.attributes.first()?, far.attributes.last()?, &through)
}

fn linked(from: &str, to: &str, through: &[Id]) -> Option<String> {
    let shown = first_few(through.iter().map(Id::to_string), 5, ", ");
    (!through.is_empty()).then(|| format!("{from} is linked to {to} by {shown}"))
}

impl Route {
    /// How `sought` got into the value of `term`. `None` if that cannot be told.
    fn of(term: &Term<'_>, mut sought: Id) -> Option<Self> {
        let (mut route, mut term) = (Self::default(), term.clone());
        for _ in 0..LONGEST {
            let here = term.resolved();
            let inquiry = here.inquiry();
            let holds = |value: &Value| {
                let mut members = value.members().take_while(|_| inquiry.cx.step());
                value.id() == Some(sought) || members.any(|it| it.id() == Some(sought))
            };
            let holder = |all: Vec<_>| {
                all.into_iter()
                    .map(|it| here.part(it))
                    .find(|it| it.known_value().is_some_and(|it| holds(&it)))
            };
            term = match here.expr {
                Expr::Query(filter) => here.part(&filter.source),
                Expr::Index(aggregate, _) => here.part(aggregate),
                Expr::Call(_, all) if all.len() == 1 => holder(all.iter().collect())?,
                Expr::Aggregate(all) => holder(all.iter().map(|it| &it.value).collect())?,
                Expr::Arithmetic(_, left, right) => holder(vec![right, left])?,
                Expr::Variable(_) if matches!(here.origin(), Some(Origin::Steps(_))) => {
                    let (id, place) = here.as_local()?;
                    place.change_that_made(id, holds)?.added()?
                }
                Expr::Attribute(..) if is_of_start(&here) => {
                    route.attributes.push(here.name());
                    return Some(route);
                }
                Expr::Attribute(next, _) | Expr::UsedIn(next, _) => {
                    match here.expr {
                        Expr::UsedIn(_, Some(role)) if route.through.is_empty() => {
                            let name = &inquiry.tables()[role.attribute].name;
                            route.first_role = Some(name.to_string());
                        }
                        Expr::Attribute(..) => route.attributes.push(here.name()),
                        _ => {}
                    }
                    sought = here.part(next).known_value()?.id()?;
                    route.through.push(sought);
                    here.part(next)
                }
                _ => return None,
            };
        }
        None
    }
}

/// Whether `attribute` belongs to `SELF`, or to the member that a rule's query is testing.
fn is_of_start(attribute: &Term<'_>) -> bool {
    let Expr::Attribute(owner, _) = attribute.expr else { return false };
    let owner = attribute.part(owner).resolved();
    match owner.expr {
        Expr::Variable(id) => owner.scope.is_query_variable(*id),
        other => *other == Expr::This,
    }
}
