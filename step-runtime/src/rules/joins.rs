//! What the optimiser narrows a query or a loop over a set with.

use super::aggregate::Aggregate;
use super::value::Data;
use super::{Built, Context, Range, Value, meter};
use crate::schema::{AggregateKind, AttributeId};
use crate::store::{Index, Use};

/// The candidates for a computed set may far outnumber its members. Finding them is given up after
/// this many steps for each member, so that a small set is simply tested whole.
const STEPS_FOR_EACH_MEMBER: u64 = 64;

/// The values of a loop's counter: all from a range, or a chosen few.
type Indices<'m> = std::iter::Chain<Range<'m>, std::vec::IntoIter<Value<'m>>>;

impl<'m> Value<'m> {
    /// Visits each instance that this value is or holds, and says whether it holds nothing else.
    fn each_instance(&self, visit: &mut dyn FnMut(&Self)) -> bool {
        if let Some(aggregate) = self.aggregate() {
            // An empty aggregate is the same as another, though they share no instance.
            let is_empty = |member: &Self| member.aggregate().is_some_and(|it| it.known_len() == 0);
            let mut members = aggregate.iter().filter(Self::exists);
            return members.all(|member| !is_empty(&member) && member.each_instance(visit));
        }
        self.index().map(|_| visit(self)).is_some()
    }

    /// A bag of what may refer to the instances in this value through `attribute`; `?` if the
    /// value is or holds anything else.
    pub fn referrers(&self, attribute: AttributeId) -> Self {
        let mut users = Built::new(Some(AggregateKind::Bag));
        let are_instances = self.each_instance(&mut |target| {
            let Data::Instance(cx, target) = target.data else { return };
            for attribute in [attribute, Use::UNKNOWN] {
                let uses = cx.indexes().slice(cx.indexes().through(cx.uses(target), attribute));
                meter::charge(uses.len());
                uses.iter().for_each(|usage| users.push(cx.instance(usage.user)));
            }
        });
        are_instances.then_some(users).into()
    }

    /// A bag of what the instances in this value refer to through `attribute`; `?` if the value is
    /// or holds anything else.
    pub fn referents(&self, attribute: AttributeId) -> Self {
        if matches!(self.data, Data::Users(_, run, _) if run.len == 0) {
            return Self::of(Data::Empty(Some(AggregateKind::Bag)));
        }
        let mut targets = Built::new(Some(AggregateKind::Bag));
        let are_instances = self.each_instance(&mut |user| {
            let Data::Instance(cx, user) = user.data else { return };
            cx.reads.look_beyond();
            let shape = cx.store.shape(user);
            let cells = cx.store.cells(user);
            let through = shape.position_of(attribute).map_or(&[][..], |at| &cells[at..=at]);
            for &cell in if shape.is_opaque() { cells } else { through } {
                cx.store
                    .arena
                    .each_reference(cell, &mut |target| targets.push(cx.instance(target)));
            }
        });
        (are_instances && meter::charge(targets.items().len())).then_some(targets).into()
    }

    /// As [`referents`](Self::referents), through the attribute that a string names as `USEDIN`
    /// takes it; `?` if it names none.
    pub fn referents_in_role(&self, cx: &Context<'m>, role: impl Into<Self>) -> Self {
        let role = role.into().as_str().and_then(|role| cx.schema().role_named(role));
        role.map(|(_, attribute)| self.referents(attribute)).into()
    }

    /// The members of this set that are among `candidates`, in its order. It is all of them if
    /// that is `?`, or passes a limit that the rule as it is written may never come to.
    #[inline]
    pub fn among(&self, mut candidates: impl FnMut() -> Self) -> Self {
        self.narrowed(&mut candidates)
    }

    /// The indices at which this set has what [`among`](Self::among) gives, in rising order.
    #[inline]
    pub fn indices_among(&self, mut candidates: impl FnMut() -> Self) -> Indices<'m> {
        self.narrowed_indices(&mut candidates)
    }

    fn narrowed(&self, candidates: &mut dyn FnMut() -> Self) -> Self {
        let (Some(found), Some(source)) = (self.try_candidates(candidates), self.aggregate())
        else {
            return self.clone();
        };
        let members: Vec<_> = match self.data {
            Data::Population(cx, entity) => {
                let is_member = |index: &Index| cx.store.shape(*index).types.contains(entity);
                if found.built().and_then(Built::only_instance).as_ref().is_some_and(is_member) {
                    return Self::of(found.data);
                }
                // A population is in the order of the file, so sorting needs no offsets.
                let mut indices: Vec<_> =
                    found.members().filter_map(|it| it.index()).filter(is_member).collect();
                indices.sort_unstable();
                indices.dedup();
                indices.into_iter().map(|index| cx.instance(index)).collect()
            }
            _ => offsets_in(source, &found).into_iter().map(|at| source.get(at)).collect(),
        };
        source.refilled(members.into_iter()).into()
    }

    fn narrowed_indices(&self, candidates: &mut dyn FnMut() -> Self) -> Indices<'m> {
        let (Some(found), Some(source)) = (self.try_candidates(candidates), self.aggregate())
        else {
            return Range::new(1, self.size()).chain(Vec::new());
        };
        let indices = offsets_in(source, &found).into_iter().map(|at| (at as i64 + 1).into());
        Range::new(1, 0).chain(indices.collect::<Vec<_>>())
    }

    /// The aggregate of candidates, if this is one in which they can be looked up.
    fn try_candidates(&self, candidates: &mut dyn FnMut() -> Self) -> Option<Self> {
        let found = match self.data {
            Data::Population(cx, _) if !cx.has_open_populations => meter::tentatively(candidates),
            _ => {
                let is_set = |it: &&Built| it.kind == Some(AggregateKind::Set);
                let set = self.built().filter(is_set).filter(|it| it.holds_only_instances())?;
                let steps = set.items().len() as u64 * STEPS_FOR_EACH_MEMBER;
                let (found, saw_unknown) =
                    meter::contain_unknowns(|| meter::tentatively_within(steps, candidates));
                found.filter(|_| !saw_unknown)
            }
        };
        found.filter(|found| found.aggregate().is_some())
    }
}

/// The rising offsets of the `candidates` that are in `source`, a population or a computed set.
fn offsets_in<'m>(source: Aggregate<'_, 'm>, candidates: &Value<'m>) -> Vec<usize> {
    let offset = |candidate: Value<'m>| match source {
        Aggregate::Population(_, members, _) => members.binary_search(&candidate.index()?).ok(),
        Aggregate::Built(built) => built.position(&candidate),
        _ => None,
    };
    let mut offsets: Vec<_> = candidates.members().filter_map(offset).collect();
    offsets.sort_unstable();
    offsets.dedup();
    offsets
}
