//! `UNIQUE` rules, by hashing.

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;

use super::worker::Worker;
use crate::rules::{Hashing, Metered, Value, metered};
use crate::schema::{Constraint, UniqueRule, UniqueRuleId};
use crate::store::Index;
use crate::{Fault, Finding};

/// Distinct rows of values, each with a note of where it was first seen.
pub(super) struct Seen<'m, T> {
    /// For each column.
    hashings: Vec<Hashing>,
    /// The rows, one after another.
    values: Vec<Value<'m>>,
    /// The hash of each row, where it starts in `values`, and its note.
    rows: HashTable<(u64, usize, T)>,
}

fn hash_of_row(row: &[Value<'_>], hashings: impl Iterator<Item = Hashing>) -> Option<u64> {
    let mut hashes = row.iter().zip(hashings).map(|(value, hashing)| hashing.hash(value));
    hashes.try_fold(0, |so_far: u64, hash| Some(so_far.rotate_left(23) ^ hash?))
}

impl<'m, T: Copy> Seen<'m, T> {
    pub fn with_columns(count: usize) -> Self {
        Self {
            hashings: vec![Hashing::default(); count],
            values: Vec::new(),
            rows: HashTable::new(),
        }
    }

    /// The note of an earlier row that is the same. A row with `?` in it is the same as none.
    pub fn earlier(&mut self, row: &[Value<'m>], note: T) -> Option<T> {
        self.suit(row);
        let hash = hash_of_row(row, self.hashings.iter().copied())?;
        let is_same = |&(other_hash, start, _): &(u64, usize, T)| {
            let mut pairs = self.values[start..].iter().zip(row);
            other_hash == hash && pairs.all(|(other, value)| other.same_as(value).is_true())
        };
        match self.rows.entry(hash, is_same, |&(hash, ..)| hash) {
            Entry::Occupied(entry) => Some(entry.get().2),
            Entry::Vacant(entry) => {
                entry.insert((hash, self.values.len(), note));
                self.values.extend_from_slice(row);
                None
            }
        }
    }

    /// Hashes the earlier rows anew if their hashings do not suit `row`.
    fn suit(&mut self, row: &[Value<'m>]) {
        let mut has_changed = false;
        for (hashing, value) in self.hashings.iter_mut().zip(row) {
            let suiting = hashing.suiting(value);
            has_changed |= std::mem::replace(hashing, suiting) != suiting;
        }
        if has_changed {
            for (_, start, note) in std::mem::take(&mut self.rows) {
                let hash = hash_of_row(&self.values[start..], self.hashings.iter().copied());
                let hash = hash.unwrap_or_default();
                self.rows.insert_unique(hash, (hash, start, note), |&(hash, ..)| hash);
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
        let (mut hashes, mut row) = (Vec::with_capacity(population.len()), Vec::new());
        for &index in population {
            match self.count(self.read_unique(rule, index, &mut row)) {
                Some(Ok(())) => {
                    let hash = hash_of_row(&row, std::iter::repeat(Hashing::UNORDERED));
                    hashes.extend(hash.map(|hash| (hash, index)));
                }
                Some(Err(cause)) => self.report_unique(id, index, Err(cause)),
                None => {}
            }
        }
        hashes.sort_unstable_by_key(|&(hash, _)| hash);
        for suspects in hashes.chunk_by_mut(|a, b| a.0 == b.0).filter(|run| run.len() > 1) {
            suspects.sort_by_key(|&(_, index)| (store.id(index), index));
            let mut seen = Seen::with_columns(rule.attributes.len());
            for &(_, index) in &*suspects {
                let clash =
                    self.read_unique(rule, index, &mut row).map(|()| seen.earlier(&row, index));
                if let Some(clash) = clash.transpose() {
                    self.report_unique(id, index, clash);
                }
            }
        }
    }

    /// Fills `row` with what no other instance may share with this one.
    #[inline]
    fn read_unique(
        &self,
        rule: &UniqueRule,
        index: Index,
        row: &mut Vec<Value<'m>>,
    ) -> Metered<()> {
        let this = self.cx.instance(index);
        row.clear();
        metered(self.budget.steps, || match &*rule.attributes {
            [] => row.push(self.cx.refuse_faulty()),
            attributes => row.extend(attributes.iter().map(|&attribute| this.get(attribute))),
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

#[cfg(test)]
mod tests {
    use super::*;

    fn list(members: [i64; 3]) -> Value<'static> {
        Value::list(members.map(Value::from)).into_list()
    }

    #[test]
    fn lists_that_differ_only_in_order_are_never_compared() {
        let mut seen = Seen::with_columns(2);
        let orders = [[1, 2, 3], [1, 3, 2], [2, 1, 3], [2, 3, 1], [3, 1, 2], [3, 2, 1]];
        for order in orders {
            assert_eq!(seen.earlier(&[list(order), list(order).into_set()], ()), None);
        }
        let mut hashes: Vec<_> = seen.rows.iter().map(|&(hash, ..)| hash).collect();
        hashes.sort_unstable();
        hashes.dedup();
        assert_eq!(hashes.len(), orders.len());
    }

    #[test]
    fn a_set_is_the_same_as_an_earlier_list_in_any_order() {
        let mut seen = Seen::with_columns(1);
        assert_eq!(seen.earlier(&[list([3, 1, 2])], "list"), None);
        assert_eq!(seen.earlier(&[list([1, 2, 3]).into_set()], "set"), Some("list"));
    }
}
