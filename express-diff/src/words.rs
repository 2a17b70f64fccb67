//! Pieces of sentences.

use expressc_support::text::joined;

/// The most names that a sentence lists.
const LISTED: usize = 6;

/// Joins names as `a, b and c`. A long list ends in a count: `a, b and 9 more`.
pub(crate) fn list<T: AsRef<str>>(names: impl IntoIterator<Item = T>) -> String {
    joined(names.into_iter().map(|name| name.as_ref().to_owned()), "and", LISTED)
}

/// `gains a and b`, or nothing without names.
pub(crate) fn clause<T: AsRef<str>>(
    verb: &str,
    names: impl IntoIterator<Item = T>,
) -> Option<String> {
    let names = list(names);
    (!names.is_empty()).then(|| format!("{verb} {names}"))
}
