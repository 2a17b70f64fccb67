//! Puts parts of rules, and values, into words.

mod express;
mod names;
mod values;

pub use express::in_express;
pub use values::{NO_VALUE, NOT_SET};

/// `a`, `a or b`, `a, b or c`. Past `MOST` items the rest are counted.
pub fn listed(items: &[String], last_word: &str) -> String {
    const MOST: usize = 12;
    match items {
        [] => String::new(),
        [only] => only.clone(),
        _ if items.len() > MOST + 1 => {
            format!("{} {last_word} {} others", items[..MOST].join(", "), items.len() - MOST)
        }
        [first @ .., last] => format!("{} {last_word} {last}", first.join(", ")),
    }
}

/// `a face`, `an edge`, `a unit`.
pub fn with_article(name: &str) -> String {
    let start = name.get(..3).unwrap_or(name).to_ascii_lowercase();
    let is_vowel = start.starts_with(['a', 'e', 'i', 'o', 'u']) && start != "uni";
    format!("{} {name}", if is_vowel { "an" } else { "a" })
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
