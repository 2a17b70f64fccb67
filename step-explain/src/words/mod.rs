//! Puts parts of rules, and values, into words.

mod express;
mod names;
mod values;

use expressc_support::text::joined;
pub use expressc_support::text::with_article;

pub use express::in_express;
pub use values::{NO_VALUE, NOT_SET};

/// `a`, `a or b`, `a, b or c`. A long list ends in a count.
pub fn listed(items: &[String], conjunction: &str) -> String {
    const MOST: usize = 12;
    joined(items, conjunction, MOST)
}

/// `items` without repeats, in order.
pub fn distinct<T: PartialEq>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut kept = Vec::new();
    for item in items {
        if !kept.contains(&item) {
            kept.push(item);
        }
    }
    kept
}
