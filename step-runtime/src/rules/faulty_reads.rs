//! Notes whose missing, mistyped or dangling values a rule reads. All of those read as `?`.

use std::cell::RefCell;
use std::collections::{BTreeSet, HashMap};

use super::{Context, Value, Witnesses, metered};
use crate::Id;
use crate::schema::{AttributeId, AttributeKind, RuleId};
use crate::store::{Cell, Index, Raw};
use crate::validate::Budget;

pub(super) struct FaultyReads {
    /// The instances that have a structural fault.
    faulty: BTreeSet<Index>,
    /// Which of those holds each member of an aggregate, by the address of the member's cell.
    holders: HashMap<usize, Index>,
    read: RefCell<BTreeSet<Index>>,
}

fn address(cell: &Cell) -> usize {
    std::ptr::from_ref(cell).addr()
}

impl<'m> Context<'m> {
    /// This context, ready for [`Self::faults_read_by`] to look for the instances in `faulty`.
    #[doc(hidden)]
    pub fn watching(mut self, faulty: impl Iterator<Item = Id>) -> Self {
        let store = self.store;
        let faulty: BTreeSet<_> = faulty.filter_map(|id| store.names.get(id)).collect();
        let mut holders = HashMap::new();
        for &holder in &faulty {
            let mut pending = store.cells(holder).to_vec();
            while let Some(cell) = pending.pop() {
                match store.arena.unpack(cell) {
                    Raw::Typed(_, inner) => pending.push(inner),
                    Raw::List(run) => {
                        let members = store.arena.slice(run);
                        holders.extend(members.iter().map(|member| (address(member), holder)));
                        pending.extend(members);
                    }
                    _ => {}
                }
            }
        }
        self.faulty_reads = Some(FaultyReads { faulty, holders, read: RefCell::default() });
        self
    }

    /// The watched instances whose faulty values `rule` reads when it runs on `this`.
    #[doc(hidden)]
    pub fn faults_read_by(&'m self, rule: RuleId, this: &Value<'m>) -> Vec<Id> {
        let Some(reads) = &self.faulty_reads else { return Vec::new() };
        reads.read.take();
        // Collecting witnesses keeps the rule from stopping at the first offender.
        Witnesses::collect(|| metered(Budget::of(self.store).steps, || self.rule(rule, this)));
        let read = reads.read.take();
        if !read.is_empty() {
            // A remembered result would hide the same reads from the next rule.
            self.memo.borrow_mut().clear();
        }
        self.trim();
        read.into_iter().map(|index| self.store.id(index)).collect()
    }

    /// Notes that the value at `position` of a record read as `?`, or that the record lacks it.
    #[cold]
    pub(super) fn note_unreadable_slot(&self, holder: Index, position: Option<usize>) {
        let Some(reads) = &self.faulty_reads else { return };
        let is_rightly_unset = |position: usize| {
            let is_required =
                |id: &AttributeId| self.schema().tables()[*id].kind == AttributeKind::Required;
            let slot = self.store.shape(holder).slots[position].as_ref();
            self.store.cells(holder)[position] == Cell::UNSET
                && !slot.is_some_and(|it| it.also.iter().chain([&it.effective]).any(is_required))
        };
        if reads.faulty.contains(&holder) && !position.is_some_and(is_rightly_unset) {
            reads.read.borrow_mut().insert(holder);
        }
    }

    /// Notes that a member of a stored aggregate read as `?`.
    #[cold]
    pub(super) fn note_unreadable_member(&self, member: &Cell, is_optional: bool) {
        if let Some(reads) = &self.faulty_reads
            && !(is_optional && *member == Cell::UNSET)
        {
            reads.read.borrow_mut().extend(reads.holders.get(&address(member)));
        }
    }
}
