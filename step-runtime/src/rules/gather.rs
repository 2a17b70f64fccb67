//! Gathers something from every instance that a search reaches, once for the whole graph.
//!
//! The *total* of an instance is what it contributes itself, with the totals of those that follow
//! it. Totals are remembered, and instances with the same total share one set. So the points of a
//! solid with a thousand coloured faces don't each visit the thousand colours again.

use std::rc::Rc;

use foldhash::HashSet;

use super::aggregate::Aggregate;
use super::memo::Key;
use super::search::{PerInstance, Visit};
use super::value::Data;
use super::{Context, Cx, Value, meter};
use crate::schema::{AggregateKind, FunctionId};
use crate::store::Index;

/// Why totals cannot give the result.
enum Stop {
    /// The instances follow each other in a circle.
    Circle,
    /// Something is no instance, or a limit has been passed.
    Irregular,
}

/// An instance whose total is being worked out.
struct Pending<'m> {
    index: Index,
    /// The aggregate of those that follow it, and how many of them are in `total`.
    following: Value<'m>,
    merged: usize,
    total: Value<'m>,
    saw_unknown: bool,
}

struct Gathering<'a, 'm> {
    cx: Cx<'m>,
    function: FunctionId,
    visit: Visit,
    next: PerInstance<'a, 'm>,
    own: PerInstance<'a, 'm>,
}

impl<'m> Context<'m> {
    /// The set of `own` of each instance that [`search`](Self::search) finds from `start`, with
    /// nothing excluded. `next` and `own` must be the same for every call with this `function`.
    ///
    /// It is `?` if either gives anything but instances, or passes a limit. The caller then runs
    /// the function as it is written.
    #[inline]
    pub fn gather(
        &'m self,
        function: FunctionId,
        start: &Value<'m>,
        visit: Visit,
        mut next: impl FnMut(&Value<'m>) -> Value<'m>,
        mut own: impl FnMut(&Value<'m>) -> Value<'m>,
    ) -> Value<'m> {
        Gathering { cx: self, function, visit, next: &mut next, own: &mut own }.beyond(start)
    }
}

impl Pending<'_> {
    #[inline]
    fn next_following(&mut self) -> Result<Option<Index>, Stop> {
        let Some(all) = self.following.aggregate().filter(|all| self.merged < all.len()) else {
            return Ok(None);
        };
        self.merged += 1;
        all.get(self.merged - 1).index().ok_or(Stop::Irregular).map(Some)
    }
}

/// `total` with the members of the set `more`; the very same set if that adds nothing.
#[inline]
fn merged<'m>(total: Value<'m>, more: Value<'m>) -> Value<'m> {
    match (&total.data, &more.data) {
        (Data::Indeterminate, _) => more,
        (_, Data::Indeterminate) => total,
        (Data::Shared(mine), Data::Shared(theirs)) if Rc::ptr_eq(mine, theirs) => total,
        _ if more.at_most(&total).is_true() => total,
        _ => total.union(more),
    }
}

impl<'m> Gathering<'_, 'm> {
    fn beyond(&mut self, start: &Value<'m>) -> Value<'m> {
        let result = meter::tentatively(|| match self.by_totals(start) {
            Err(Stop::Circle) => self.by_walking(start),
            result => result,
        });
        result
            .and_then(Result::ok)
            .map_or(Value::INDETERMINATE, |total| total.or_else(Value::empty_set))
    }

    /// The total of `start` without what it contributes itself. Here `?` stands for an empty set.
    fn by_totals(&mut self, start: &Value<'m>) -> Result<Value<'m>, Stop> {
        let index = start.index().ok_or(Stop::Irregular)?;
        // An instance that contributes nothing has the same total with itself and without.
        let (own, saw_unknown) = meter::contain_unknowns(|| self.own_set(start));
        let is_whole_total = !saw_unknown && own.is_ok_and(|own| !own.exists());
        if is_whole_total && let Some(total) = self.cx.recall(&Key::Total(self.function, index)) {
            return Ok(total);
        }
        let mut current = self.begin(index, false)?;
        let (mut path, mut on_path) = (Vec::new(), HashSet::default());
        while meter::charge(1) {
            let Some(following) = current.next_following()? else {
                let Some(mut outer): Option<Pending> = path.pop() else {
                    if is_whole_total {
                        self.keep(&current);
                    }
                    return Ok(current.total);
                };
                on_path.remove(&outer.index);
                if self.visit == Visit::After {
                    self.add_own(&mut current)?;
                }
                if meter::halted().is_some() {
                    break;
                }
                self.keep(&current);
                outer.saw_unknown |= current.saw_unknown;
                outer.total = merged(outer.total, current.total);
                current = outer;
                continue;
            };
            let (known, saw_unknown) =
                meter::note_unknowns(|| self.cx.recall(&Key::Total(self.function, following)));
            if let Some(total) = known {
                current.saw_unknown |= saw_unknown;
                current.total = merged(current.total, total);
                continue;
            }
            on_path.insert(current.index);
            if on_path.contains(&following) {
                return Err(Stop::Circle);
            }
            let inner = self.begin(following, self.visit == Visit::Before)?;
            path.push(std::mem::replace(&mut current, inner));
        }
        Err(Stop::Irregular)
    }

    fn keep(&self, finished: &Pending<'m>) {
        let key = Key::Total(self.function, finished.index);
        self.cx.keep(&key, finished.total.clone(), finished.saw_unknown);
    }

    /// Within a circle, what an instance contributes first depends on where the search comes from.
    fn by_walking(&mut self, start: &Value<'m>) -> Result<Value<'m>, Stop> {
        let walked = self.cx.walk(self.function, start, self.visit, &Value::empty_set(), self.next);
        let mut total = Value::INDETERMINATE;
        for reached in walked.found.items() {
            total = merged(total, self.own_set(reached)?);
        }
        if walked.is_regular { Ok(total) } else { Err(Stop::Irregular) }
    }

    fn begin(&mut self, index: Index, adds_own: bool) -> Result<Pending<'m>, Stop> {
        let (following, saw_unknown) = meter::note_unknowns(|| {
            let following = (self.next)(&self.cx.instance(index));
            // Reading a stored member may meet the unknown, which the total must record.
            let is_regular = following.aggregate().is_none_or(|all| match all {
                Aggregate::Users(..) => true,
                _ if all.kind() == Some(AggregateKind::Array) => false,
                _ => all.iter().all(|it| it.index().is_some()),
            });
            is_regular.then_some(following)
        });
        let (following, total) = (following.ok_or(Stop::Irregular)?, Value::INDETERMINATE);
        let mut pending = Pending { index, following, merged: 0, total, saw_unknown };
        if adds_own {
            self.add_own(&mut pending)?;
        }
        Ok(pending)
    }

    fn add_own(&mut self, pending: &mut Pending<'m>) -> Result<(), Stop> {
        let (own, saw_unknown) =
            meter::note_unknowns(|| self.own_set(&self.cx.instance(pending.index)));
        pending.saw_unknown |= saw_unknown;
        pending.total = merged(std::mem::take(&mut pending.total), own?);
        Ok(())
    }

    /// What `item` contributes itself: a set of instances, or `?` for none.
    fn own_set(&mut self, item: &Value<'m>) -> Result<Value<'m>, Stop> {
        let own = (self.own)(item);
        match own.aggregate() {
            Some(all) if all.kind() == Some(AggregateKind::Array) => Err(Stop::Irregular),
            Some(all) if all.len() == 0 => Ok(Value::INDETERMINATE),
            Some(all) if all.iter().all(|it| it.index().is_some()) => {
                Ok(Value::empty_set().union(&own))
            }
            None if own.index().is_some() => Ok(Value::empty_set().append(own)),
            _ => Err(Stop::Irregular),
        }
    }
}
