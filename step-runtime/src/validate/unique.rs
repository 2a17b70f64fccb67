//! `UNIQUE` rules, by hashing.

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;

use super::worker::Worker;
use crate::rules::{Metered, Value, metered};
use crate::schema::{Constraint, UniqueRule, UniqueRuleId};
use crate::store::Index;
use crate::{Fault, Finding};

/// Distinct values, each with a note of where it was first seen.
pub(super) struct Seen<'m, T>(HashTable<(u64, Value<'m>, T)>);

impl<'m, T: Copy> Seen<'m, T> {
    pub fn with_capacity(capacity: usize) -> Self {
        Self(HashTable::with_capacity(capacity))
    }

    /// The note of an earlier value that is the same. A value with `?` in it is the same as none.
    pub fn earlier(&mut self, value: Value<'m>, note: T) -> Option<T> {
        let hash = value.identity_hash()?;
        let is_same = |(other_hash, other, _): &(u64, Value<'m>, T)| {
            *other_hash == hash && other.same_as(&value).is_true()
        };
        match self.0.entry(hash, is_same, |(hash, ..)| *hash) {
            Entry::Occupied(entry) => Some(entry.get().2),
            Entry::Vacant(entry) => {
                entry.insert((hash, value, note));
                None
            }
        }
    }
}

impl<'m> Worker<'_, 'm> {
    /// Reports each instance of a clash but the lowest-numbered.
    pub fn check_unique(&mut self, id: UniqueRuleId) {
        let (store, rule) = (self.store, &self.tables[id]);
        // Sorting hashes takes a third of the memory of a table of all the values, and less time.
        let population = store.indexes().population(store, rule.owner);
        let mut hashes = Vec::with_capacity(population.len());
        for &index in population {
            match self.count(self.unique_value(rule, index)) {
                Some(Ok(value)) => hashes.extend(value.identity_hash().map(|hash| (hash, index))),
                Some(Err(cause)) => self.report_unique(id, index, Err(cause)),
                None => {}
            }
        }
        hashes.sort_unstable_by_key(|&(hash, _)| hash);
        for suspects in hashes.chunk_by_mut(|a, b| a.0 == b.0).filter(|run| run.len() > 1) {
            suspects.sort_by_key(|&(_, index)| (store.id(index), index));
            let mut seen = Seen::with_capacity(1);
            for &(_, index) in &*suspects {
                let clash = self.unique_value(rule, index).map(|value| seen.earlier(value, index));
                if let Some(clash) = clash.transpose() {
                    self.report_unique(id, index, clash);
                }
            }
        }
    }

    /// What no other instance may share with this one.
    #[inline]
    fn unique_value(&self, rule: &UniqueRule, index: Index) -> Metered<Value<'m>> {
        let this = self.cx.instance(index);
        metered(self.budget.steps, || match *rule.attributes {
            [] => self.cx.refuse_faulty(),
            [attribute] => this.get(attribute),
            ref several => Value::list(several.iter().map(|&attribute| this.get(attribute))),
        })
    }

    /// `clash` is the earlier instance with the same value, or why that is not known.
    #[cold]
    fn report_unique(&mut self, id: UniqueRuleId, index: Index, clash: Metered<Index>) {
        let (tables, attributes) = (self.tables, &*self.tables[id].attributes);
        let names = attributes.iter().map(|&id| &*tables[id].name).collect::<Vec<_>>().join(", ");
        let mut finding = match clash.map(|first| self.store.id(first)) {
            Ok(first) => {
                let finding = Finding { witnesses: vec![first], ..Finding::of(Fault::NotUnique) };
                finding.since(format!("{first} has the same {names}"))
            }
            Err(cause) => Finding::of(Fault::UnevaluatedRule).since(cause),
        };
        if let &[only] = attributes {
            finding = self.in_attribute(finding, &tables[only]);
        }
        finding.rule_text = Some(format!("UNIQUE {names}").into());
        self.add(index, self.against(finding, Constraint::Unique(id)));
    }
}
