//! The likely meaning of a misspelt name.

/// No name that anyone types is longer, and distances take quadratic time.
const LONGEST: usize = 200;

/// The candidate that is one or two typing errors away from `name`, ignoring letter case. A tie goes
/// to the first in the alphabet. `name` itself is never suggested.
pub fn nearest<'c>(name: &str, candidates: impl IntoIterator<Item = &'c str>) -> Option<&'c str> {
    nearest_within((name.len() / 3).clamp(1, 2), name, candidates)
}

/// As [`nearest`], but allows more errors. Use it where the candidates are few and dissimilar.
pub fn nearest_of_few<'c>(
    name: &str,
    candidates: impl IntoIterator<Item = &'c str>,
) -> Option<&'c str> {
    nearest_within(1 + name.len() / 4, name, candidates)
}

/// As [`nearest`], with at most `slips` letters added, dropped, changed or swapped.
pub fn nearest_within<'c>(
    slips: usize,
    name: &str,
    candidates: impl IntoIterator<Item = &'c str>,
) -> Option<&'c str> {
    if name.len() > LONGEST {
        return None;
    }
    let letters = |text: &str| text.bytes().fold(0u32, |set, byte| set | 1 << (byte & 31));
    let (lower, own_letters) = (name.to_ascii_lowercase(), letters(name));
    let near = candidates.into_iter().filter(|candidate| {
        candidate.len().abs_diff(name.len()) <= slips
            && (letters(candidate) ^ own_letters).count_ones() as usize <= 2 * slips
            && surplus(name, candidate) <= 2 * slips
    });
    near.map(|candidate| (strsim::osa_distance(&lower, &candidate.to_ascii_lowercase()), candidate))
        .filter(|&(distance, _)| (1..=slips).contains(&distance) && distance < name.len())
        .min()
        .map(|(_, candidate)| candidate)
}

/// How many letters one string has and the other lacks, both ways. It is at most twice their edit
/// distance and far cheaper to compute, so it rules out most candidates first.
fn surplus(a: &str, b: &str) -> usize {
    let mut counts = [0i16; 32];
    a.bytes().for_each(|byte| counts[usize::from(byte & 31)] += 1);
    b.bytes().for_each(|byte| counts[usize::from(byte & 31)] -= 1);
    counts.iter().map(|count| usize::from(count.unsigned_abs())).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_near_name_is_suggested() {
        assert_eq!(nearest("LABLE", ["text", "label"]), Some("label"));
        assert_eq!(nearest("colour", ["text", "label"]), None);
        assert_eq!(nearest("x", ["y"]), None);
        assert_eq!(nearest("Label", ["label"]), None);
    }

    #[test]
    fn the_order_of_the_candidates_does_not_count() {
        assert_eq!(nearest("wr3", ["wr2", "wr1"]), Some("wr1"));
        assert_eq!(nearest("wr3", ["wr1", "wr2"]), Some("wr1"));
    }
}
