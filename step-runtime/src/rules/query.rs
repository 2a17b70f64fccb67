//! `QUERY` (ISO 10303-11, 12.6.7), and the loops that tests on its size are folded to.
//!
//! Each takes any closure and hands it on as a trait object, so that thousands of generated rules
//! share one copy of the loop.

use super::aggregate::Aggregate;
use super::value::Data;
use super::{Built, Context, Value, Witnesses, meter};
use crate::Logical;
use crate::schema::AggregateKind;

type Test<'a, 'm> = &'a mut dyn FnMut(&Value<'m>) -> bool;

impl<'m> Value<'m> {
    /// The members of this aggregate that pass `test`: a filter. An array keeps its indices, with
    /// `?` where the test fails. It is `QUERY(x <* self | test)`.
    #[inline]
    pub fn query(&self, mut test: impl FnMut(&Self) -> bool) -> Self {
        self.matches(&mut test)
    }

    /// How many members of this aggregate pass `test`. It is `SIZEOF(QUERY(x <* self | test))`,
    /// without building the aggregate.
    #[inline]
    pub fn count(&self, mut test: impl FnMut(&Self) -> bool) -> Self {
        self.count_matches(&mut test)
    }

    /// Whether any member of this aggregate passes `test`. It is
    /// `SIZEOF(QUERY(x <* self | test)) > 0`, but stops at the first that does.
    #[inline]
    pub fn any(&self, mut test: impl FnMut(&Self) -> bool) -> Logical {
        self.has_match(&mut test)
    }

    /// Whether no member of this aggregate passes `test`. It is
    /// `SIZEOF(QUERY(x <* self | test)) = 0`, but stops at the first that does.
    #[inline]
    pub fn none(&self, mut test: impl FnMut(&Self) -> bool) -> Logical {
        !self.has_match(&mut test)
    }

    /// As [`none`](Self::none), for a rule that any match breaks. The rule's finding then lists the
    /// matching instances as its witnesses.
    #[inline]
    pub fn forbid(&self, mut test: impl FnMut(&Self) -> bool) -> Logical {
        self.forbid_matches(&mut test)
    }

    /// As [`count`](Self::count), for a rule that too many matches break. The rule's finding then
    /// lists the matching instances as its witnesses.
    #[inline]
    pub fn count_blaming(&self, mut test: impl FnMut(&Self) -> bool) -> Self {
        self.count_witnesses(&mut test)
    }

    fn count_witnesses(&self, test: Test<'_, 'm>) -> Self {
        self.count_matches(&mut |member| {
            let is_match = test(member);
            if is_match && Witnesses::are_wanted() {
                Witnesses::add(member.index());
            }
            is_match
        })
    }

    /// This aggregate, unchanged. If the rule is broken, its finding lists the members as its
    /// witnesses.
    pub fn blame(&self) -> Self {
        if Witnesses::are_wanted() {
            self.members().for_each(|member| Witnesses::add(member.index()));
        }
        self.clone()
    }

    fn matches(&self, test: Test<'_, 'm>) -> Self {
        let Some(source) = self.aggregate() else { return Self::INDETERMINATE };
        let mut members = source.iter();
        let mut built = Built::new(source.kind());
        (built.first, built.bounds) = (source.first_index(), source.bounds().of_subset());
        if let Data::Users(..) = self.data {
            // Mostly every user passes, and then no copy is needed.
            let Some(passed) = members.position(|member| !test(&member)) else {
                return Self::of(self.data.clone());
            };
            (0..passed).for_each(|offset| built.push(source.get(offset)));
        }
        for member in members {
            if member.exists() && test(&member) {
                built.push(member);
            } else if built.kind == Some(AggregateKind::Array) {
                built.push(Self::INDETERMINATE);
            }
        }
        built.into()
    }

    fn count_matches(&self, test: Test<'_, 'm>) -> Self {
        let count =
            |source: Aggregate<'_, 'm>| source.iter().filter(|m| m.exists() && test(m)).count();
        self.aggregate().map(count).map(|count| count as i64).into()
    }

    /// One match that owes nothing to the unknown settles it, whatever the other members are.
    fn has_match(&self, test: Test<'_, 'm>) -> Logical {
        let Some(source) = self.aggregate() else { return Logical::Unknown };
        let mut is_in_doubt = source.is_open();
        for offset in (0..source.known_len()).take_while(|_| meter::charge(1)) {
            match try_member(source, offset, test) {
                (true, false) => return Logical::True,
                (_, saw_unknown) => is_in_doubt |= saw_unknown,
            }
        }
        if is_in_doubt {
            meter::see_unknown();
        }
        Logical::False
    }

    fn forbid_matches(&self, test: Test<'_, 'm>) -> Logical {
        let Some(source) = self.aggregate().filter(|_| Witnesses::are_wanted()) else {
            return !self.has_match(test);
        };
        let mut holds = true;
        for offset in (0..source.known_len()).take_while(|_| meter::charge(1)) {
            if try_member(source, offset, test) == (true, false) && meter::halted().is_none() {
                Witnesses::add(source.get(offset).index());
                holds = false;
            }
        }
        holds.into()
    }
}

impl<'m> Context<'m> {
    /// The test of a query that reads nothing of a member but its types. It then runs only once for
    /// all the instances that are of the same entities.
    #[inline]
    pub fn by_type<T: FnMut(&Value<'m>) -> bool>(
        &self,
        mut test: T,
    ) -> impl FnMut(&Value<'m>) -> bool + use<'m, T> {
        let mut verdicts = Vec::new();
        move |member| test_once_for_each_shape(&mut verdicts, member, &mut test)
    }
}

fn test_once_for_each_shape<'m>(
    verdicts: &mut Vec<Option<bool>>,
    member: &Value<'m>,
    test: Test<'_, 'm>,
) -> bool {
    let Data::Instance(cx, index) = member.data else { return test(member) };
    verdicts.resize(cx.store.shapes.len(), None);
    let verdict = &mut verdicts[cx.store.place(index).shape.0 as usize];
    verdict.unwrap_or_else(|| {
        let (passes, saw_unknown) = meter::note_unknowns(|| test(member));
        *verdict = (!saw_unknown).then_some(passes);
        passes
    })
}

/// Whether a member matches, and whether that depends on the unknown.
#[inline(always)]
fn try_member<'m>(source: Aggregate<'_, 'm>, offset: usize, test: Test<'_, 'm>) -> (bool, bool) {
    meter::contain_unknowns(|| {
        let member = source.get(offset);
        member.exists() && test(&member)
    })
}
