//! `UNIQUE` rules, by hashing.

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;

use super::worker::Worker;
use crate::rules::{Metered, Value, metered};
use crate::schema::UniqueRule;
use crate::store::Index;
use crate::{Code, Finding};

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
    pub fn check_unique(&mut self, rule: &UniqueRule) {
        let store = self.store;
        // Sorting hashes takes a third of the memory of a table of all the values, and less time.
        let population = store.indexes().population(store, rule.owner);
        let mut hashes = Vec::with_capacity(population.len());
        for &index in population {
            match self.count(self.unique_value(rule, index)) {
                Some(Ok(value)) => hashes.extend(value.identity_hash().map(|hash| (hash, index))),
                Some(Err(cause)) => self.report_unique(rule, index, Err(cause)),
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
                    self.report_unique(rule, index, clash);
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
    fn report_unique(&mut self, rule: &UniqueRule, index: Index, clash: Metered<Index>) {
        let tables = self.tables;
        let name = format!("{}.{}", tables[rule.owner].name, rule.label);
        let attributes: Vec<_> = rule.attributes.iter().map(|&id| &*tables[id].name).collect();
        let attributes = attributes.join(", ");
        let finding = match clash.map(|first| self.store.id(first)) {
            Ok(first) => {
                let fault = format!("{name} is broken, as {first} has the same {attributes}");
                Finding { witnesses: vec![first], ..self.finding(Code::Unique, index, &fault) }
            }
            Err(cause) => {
                let fault = format!("{name} was not evaluated, as {cause}");
                self.finding(Code::NotEvaluated, index, &fault)
            }
        };
        let rule_text = Some(format!("UNIQUE {attributes}").into());
        self.report.findings.push(Finding { rule: Some(name), rule_text, ..finding });
    }
}
