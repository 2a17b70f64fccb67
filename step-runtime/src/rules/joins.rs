//! What the optimiser narrows a query over a population with.

use super::value::Data;
use super::{Built, Value, meter};
use crate::schema::{AggregateKind, AttributeId};
use crate::store::Use;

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

    /// The members of this population that are among `candidates`, in its order; all of them if
    /// that is `?`, or passes a limit that the rule as it is written may never come to.
    #[inline]
    pub fn among(&self, mut candidates: impl FnMut() -> Self) -> Self {
        self.narrowed(&mut candidates)
    }

    fn narrowed(&self, candidates: &mut dyn FnMut() -> Self) -> Self {
        let found = meter::tentatively(candidates).unwrap_or_default();
        let (Data::Population(cx, entity), Some(candidates)) = (&self.data, found.aggregate())
        else {
            return self.clone();
        };
        if cx.has_open_populations {
            return self.clone();
        }
        if let Some(built) = found.built()
            && let [only] = built.items()
            && (built.kind, built.bounds.are_open()) == (Some(AggregateKind::Set), true)
            && only.index().is_some_and(|it| cx.store.shape(it).types.contains(*entity))
        {
            return Self::of(found.data);
        }
        let indices = candidates.iter().filter_map(|candidate| candidate.index());
        let mut members: Vec<_> =
            indices.filter(|&it| cx.store.shape(it).types.contains(*entity)).collect();
        members.sort_unstable();
        members.dedup();
        Built::from_values(Some(AggregateKind::Set), members.into_iter().map(|it| cx.instance(it)))
            .into()
    }
}
