//! Hashes that values share if they are the same (`:=:`), for sets and `UNIQUE`.

use std::hash::BuildHasher;

use foldhash::fast::FixedState;

use super::Value;
use super::entity::Entity;
use super::value::View;

/// How the values of one table are hashed.
///
/// The lists `[1, 2]` and `[2, 1]` differ, and should hash apart. But each is the same as the set of
/// 1 and 2. So order counts until the table meets a set or a bag, and from then on it is ignored at
/// that depth of nesting.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Hashing {
    /// A bit for each depth at which order is ignored. The last stands for all deeper ones too.
    unordered: u64,
}

fn bit(depth: u32) -> u64 {
    1 << depth.min(u64::BITS - 1)
}

impl Hashing {
    /// It ignores order everywhere, and so suits every value.
    pub const UNORDERED: Self = Self { unordered: u64::MAX };

    /// This hashing, or the nearest one that suits `value` too.
    #[inline]
    pub fn suiting(self, value: &Value<'_>) -> Self {
        Self { unordered: self.unordered | unordered_depths(value, 0) }
    }

    /// The hash of a value that this suits; `None` for one that is the same as nothing.
    #[inline]
    pub fn hash(self, value: &Value<'_>) -> Option<u64> {
        self.hash_at(value, 0)
    }

    fn hash_at(self, value: &Value<'_>, depth: u32) -> Option<u64> {
        let hasher = FixedState::default();
        Some(match value.view() {
            View::Indeterminate => return None,
            View::Entity(Entity::Stored(_, index)) => hasher.hash_one(index),
            View::Entity(Entity::Built(built)) => hasher.hash_one(std::ptr::from_ref(built)),
            View::Logical(logical) => hasher.hash_one(logical),
            View::Item(item) => hasher.hash_one(item),
            // Adding zero turns -0.0 into 0.0.
            View::Integer(_) | View::Real(_) => hasher.hash_one((value.as_real()? + 0.0).to_bits()),
            View::Text(text) | View::Binary(text) => hasher.hash_one(text),
            View::Aggregate(aggregate) => {
                let is_ordered = self.unordered & bit(depth) == 0;
                let add = |so_far: u64, member: Value<'_>| {
                    let member = self.hash_at(&member, depth + 1)?;
                    Some(match is_ordered {
                        true => hasher.hash_one((so_far, member)),
                        false => so_far.wrapping_add(member),
                    })
                };
                hasher.hash_one(aggregate.iter().try_fold(0, add)?)
            }
        })
    }
}

/// The bits of the depths at which `value`, itself at `depth`, has a set or a bag.
#[inline]
fn unordered_depths(value: &Value<'_>, depth: u32) -> u64 {
    let Some(aggregate) = value.aggregate() else { return 0 };
    let own = if aggregate.is_ordered() { 0 } else { bit(depth) };
    aggregate.iter().fold(own, |depths, member| depths | unordered_depths(&member, depth + 1))
}
