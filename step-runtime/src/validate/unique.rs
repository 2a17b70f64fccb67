//! `UNIQUE` rules, by hashing.

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;

use super::worker::Worker;
use crate::rules::{Value, metered};
use crate::schema::UniqueRule;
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

impl Worker<'_, '_> {
    /// Reports each instance of a clash but the lowest-numbered.
    pub fn check_unique(&mut self, rule: &UniqueRule) {
        let (cx, store, tables) = (self.cx, self.store, self.tables);
        let mut population = store.indexes().population(store, rule.owner).to_vec();
        population.sort_by_key(|&index| store.id(index));
        let mut seen = Seen::with_capacity(population.len());
        for index in population {
            let this = cx.instance(index);
            let outcome = metered(self.budget.steps, || match *rule.attributes {
                [] => cx.refuse_faulty(),
                [attribute] => this.get(attribute),
                ref several => Value::list(several.iter().map(|&attribute| this.get(attribute))),
            });
            let Some(clash) =
                self.count(outcome).map(|key| key.map(|key| seen.earlier(key, index)))
            else {
                continue;
            };
            let Some(clash) = clash.transpose() else { continue };

            let name = format!("{}.{}", tables[rule.owner].name, rule.label);
            let attributes: Vec<_> = rule.attributes.iter().map(|&id| &*tables[id].name).collect();
            let attributes = attributes.join(", ");
            let finding = match clash {
                Ok(first) => {
                    let fault = format!(
                        "{name} is broken, as {} has the same {attributes}",
                        store.id(first)
                    );
                    Finding {
                        witnesses: vec![store.id(first)],
                        ..self.finding(Code::Unique, index, &fault)
                    }
                }
                Err(cause) => self.finding(
                    Code::NotEvaluated,
                    index,
                    &format!("{name} was not evaluated, as {cause}"),
                ),
            };
            let rule_text = Some(format!("UNIQUE {attributes}").into());
            self.report.findings.push(Finding { rule: Some(name), rule_text, ..finding });
        }
    }
}
