//! The depth-first walk that the optimiser turns a recursive search into.

use foldhash::HashSet;

use super::memo::Key;
use super::{Built, Context, Value, meter};
use crate::schema::{AggregateKind, FunctionId};
use crate::store::Index;

/// Something that a search works out for each instance, such as those that follow it.
pub(super) type PerInstance<'a, 'm> = &'a mut dyn FnMut(&Value<'m>) -> Value<'m>;

/// Whether an instance adds to the result of a search before or after those that follow it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Visit {
    /// The instance comes before those that it leads to: preorder.
    Before,
    /// The instance comes after those that it leads to: postorder.
    After,
}

/// What a walk found.
pub(super) struct Walked<'m> {
    pub found: Built<'m>,
    /// Whether it met nothing but instances, in aggregates that are indexed from 1.
    pub is_regular: bool,
}

impl<'m> Context<'m> {
    /// The set of all that `next` leads to from `start` without passing through `excluded`, in
    /// depth-first order. The results of `next` are remembered as those of `function`.
    ///
    /// It is `?` if the search meets anything but instances, or passes a limit. The caller then
    /// runs the search as it is written.
    #[inline]
    pub fn search(
        &self,
        function: FunctionId,
        start: &Value<'m>,
        visit: Visit,
        excluded: &Value<'m>,
        mut next: impl FnMut(&Value<'m>) -> Value<'m>,
    ) -> Value<'m> {
        let walked = meter::tentatively(|| self.walk(function, start, visit, excluded, &mut next));
        walked.filter(|walked| walked.is_regular).map(|walked| walked.found).into()
    }

    /// As [`search`](Self::search) in preorder, but it passes over `?` and never gives up.
    /// Generated code of version 1 calls it.
    #[inline]
    pub fn reachable(
        &self,
        function: FunctionId,
        start: &Value<'m>,
        excluded: &Value<'m>,
        mut next: impl FnMut(&Value<'m>) -> Value<'m>,
    ) -> Value<'m> {
        self.walk(function, start, Visit::Before, excluded, &mut next).found.into()
    }

    pub(super) fn walk(
        &self,
        function: FunctionId,
        start: &Value<'m>,
        visit: Visit,
        excluded: &Value<'m>,
        next: PerInstance<'_, 'm>,
    ) -> Walked<'m> {
        let mut found = Built::new(Some(AggregateKind::Set));
        let Some(excluded) = excluded.aggregate().filter(|_| start.exists()) else {
            return Walked { found, is_regular: false };
        };
        let mut is_regular =
            start.index().is_some() && excluded.iter().all(|it| it.index().is_some());
        let mut following = |item: &Value<'m>| match item.index() {
            Some(index) => self.remember(Key::Next(function, index), &mut || next(item)),
            None => next(item),
        };
        let mut seen = HashSet::<Index>::with_capacity_and_hasher(28, Default::default());
        seen.extend(start.index());
        // Each step has an instance, what follows it, and how many of those have been tried.
        let mut path = vec![(Value::INDETERMINATE, following(start), 0)];
        while let Some((_, members, offset)) = path.last_mut().filter(|_| meter::charge(1)) {
            let members = members.aggregate();
            is_regular &= members.is_none_or(|all| all.kind() != Some(AggregateKind::Array));
            let Some(member) =
                members.filter(|all| *offset < all.len()).map(|all| all.get(*offset))
            else {
                let left = path.pop().filter(|(item, ..)| visit == Visit::After && item.exists());
                left.into_iter().for_each(|(item, ..)| found.push(item));
                continue;
            };
            *offset += 1;
            is_regular &= member.index().is_some();
            let is_new = match member.index() {
                Some(index) => seen.insert(index),
                None => {
                    visit == Visit::Before
                        && member.same(start).is_false()
                        && found.position(&member).is_none()
                }
            };
            if is_new && (excluded.len() == 0 || excluded.contains(&member).is_false()) {
                path.push((member.clone(), following(&member), 0));
                if visit == Visit::Before {
                    found.push(member);
                }
            }
        }
        Walked { found, is_regular }
    }
}
