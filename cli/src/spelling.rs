//! The likely meaning of a misspelt name.

/// The candidate that is a slip or two away from `name`, in any letter case.
pub fn nearest<'c>(name: &str, candidates: impl IntoIterator<Item = &'c str>) -> Option<&'c str> {
    let name = name.to_ascii_lowercase();
    let scored = candidates.into_iter().map(|it| (strsim::osa_distance(&name, it), it));
    let (distance, nearest) = scored.min_by_key(|&(distance, _)| distance)?;
    (distance <= nearest.len().div_ceil(3)).then_some(nearest)
}

/// What ends a message about an unknown name: the likely one, or else `advice`.
pub fn hint(likely: &Option<String>, advice: &str) -> String {
    likely.as_ref().map_or_else(|| advice.to_owned(), |name| format!("did you mean `{name}`?"))
}
