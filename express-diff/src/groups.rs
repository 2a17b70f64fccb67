//! Values gathered by key.

use std::hash::Hash;

use foldhash::HashMap;

/// The values of `pairs` by their keys, each list in the order given.
pub(crate) fn grouped<K: Hash + Eq, V>(
    pairs: impl IntoIterator<Item = (K, V)>,
) -> HashMap<K, Vec<V>> {
    let mut groups: HashMap<K, Vec<V>> = HashMap::default();
    pairs.into_iter().for_each(|(key, value)| groups.entry(key).or_default().push(value));
    groups
}
