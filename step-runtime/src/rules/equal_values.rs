//! Finds the members of a set whose key is equal in value (`=`) to a given one, by hashing.

use std::hash::BuildHasher;

use foldhash::fast::FixedState;

use super::entity::Entity;
use super::memo::Key;
use super::search::PerInstance;
use super::value::{Data, View};
use super::{Built, Context, Hashing, Value, meter};
use crate::schema::{AggregateKind, CacheId};

/// What is known of the values for which `value = other` is TRUE.
#[derive(Clone, Copy)]
enum Equals {
    /// There are none, as it is or holds `?`.
    Nothing,
    /// They all have this hash.
    Hashed(i64),
    /// They may have any hash, as a string from `TYPEOF` has many spellings.
    Unknown,
}

fn hashed(parts: impl std::hash::Hash) -> i64 {
    FixedState::default().hash_one(parts).cast_signed()
}

impl<'m> Context<'m> {
    /// A bag that includes each member of `source` for which `key(member) = wanted` is TRUE; `?` if
    /// that cannot be told. `key` must depend on the member alone.
    #[inline]
    pub fn with_equal_key(
        &self,
        cache: CacheId,
        source: &Value<'m>,
        wanted: &Value<'m>,
        mut key: impl FnMut(&Value<'m>) -> Value<'m>,
    ) -> Value<'m> {
        self.look_up_key(cache, source, wanted, &mut key)
    }

    fn look_up_key(
        &self,
        cache: CacheId,
        source: &Value<'m>,
        wanted: &Value<'m>,
        key: PerInstance<'_, 'm>,
    ) -> Value<'m> {
        let table = self.kept(cache, &[source], || self.grouped(source, key).into());
        let (hashes, groups) = (table.at(1), table.at(2));
        let position = match self.equals_of(wanted) {
            _ if !table.exists() => return Value::INDETERMINATE,
            Equals::Unknown => return Value::INDETERMINATE,
            Equals::Nothing => None,
            Equals::Hashed(hash) => hashes.built().and_then(|all| all.position(&hash.into())),
        };
        position.map_or_else(Value::empty_set, |at| groups.at(at as i64 + 1))
    }

    /// A pair: the set of the hashes of the keys, and for each hash the members that have it.
    fn grouped(&self, source: &Value<'m>, key: PerInstance<'_, 'm>) -> Option<Value<'m>> {
        let (mut hashes, mut groups) = (Built::new(Some(AggregateKind::Set)), Vec::new());
        for member in source.members() {
            let hash = match self.equals_of(&key(&member)) {
                Equals::Nothing => continue,
                Equals::Hashed(hash) => hash,
                Equals::Unknown => return None,
            };
            let position = hashes.find_or_push(hash.into()).unwrap_or_else(|new| {
                groups.push(Built::new(Some(AggregateKind::Bag)));
                new
            });
            groups[position].push(member);
        }
        Some(Value::list([hashes.into(), Value::list(groups.into_iter().map(Value::from))]))
    }

    fn equals_of(&self, value: &Value<'m>) -> Equals {
        match value.view() {
            _ if matches!(value.data, Data::Name(..)) => Equals::Unknown,
            View::Entity(entity) => {
                let hash = &mut || self.hash_of_entity(entity, value).into();
                // Instances that refer to each other in a circle halt this, and the join with it.
                let hash = match value.index() {
                    Some(index) => self.remember(Key::ValueHash(index), hash),
                    None => meter::nested(hash),
                };
                hash.as_integer().map_or(Equals::Unknown, Equals::Hashed)
            }
            // A sum, since a list equals a set of its members in any order.
            View::Aggregate(aggregate) => {
                let mut sum = 0_i64;
                for member in aggregate.iter() {
                    match self.equals_of(&member) {
                        Equals::Hashed(hash) => sum = sum.wrapping_add(hash),
                        other => return other,
                    }
                }
                Equals::Hashed(hashed(sum))
            }
            _ => (Hashing::UNORDERED.hash(value))
                .map_or(Equals::Nothing, |hash| Equals::Hashed(hash.cast_signed())),
        }
    }

    fn hash_of_entity(&self, entity: Entity<'_, 'm>, value: &Value<'m>) -> Option<i64> {
        let entities = entity.entities();
        let mut hash = hashed(&entities);
        for slot in entity.slots(&entities) {
            match self.equals_of(&value.get(slot)) {
                Equals::Hashed(of_slot) => hash = hashed((hash, of_slot)),
                // `? = ?` is UNKNOWN, so an entity with an unset attribute equals only itself.
                Equals::Nothing => return Some(hashed(value.index())),
                Equals::Unknown => return None,
            }
        }
        Some(hash)
    }
}
