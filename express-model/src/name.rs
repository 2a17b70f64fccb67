//! Names as keys, ignoring letter case (ISO 10303-11, 7.4).

use std::hash::{Hash, Hasher};

use express_parser::ast::Ident;

pub(crate) use foldhash::{HashMap as Map, HashSet as Set};

/// A borrowed name that is equal to itself in any letter case.
#[derive(Debug, Clone, Copy, Eq)]
pub(crate) struct Name<'a>(pub &'a str);

impl<'a> From<&'a Ident> for Name<'a> {
    fn from(ident: &'a Ident) -> Self {
        Self(ident.as_str())
    }
}

impl PartialEq for Name<'_> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0 || self.0.eq_ignore_ascii_case(other.0)
    }
}

impl Hash for Name<'_> {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        // The two cases of a letter differ in this bit alone.
        const CASE: u64 = 0x2020_2020_2020_2020;
        let (words, rest) = self.0.as_bytes().as_chunks::<8>();
        for word in words {
            state.write_u64(u64::from_le_bytes(*word) | CASE);
        }
        state.write_u64(rest.iter().fold(0, |word, &byte| word << 8 | u64::from(byte)) | CASE);
    }
}

/// The candidate that `name` most likely misspells.
pub(crate) fn closest<'c>(
    name: &str,
    candidates: impl IntoIterator<Item = &'c str>,
) -> Option<&'c str> {
    if name.len() > 200 {
        return None;
    }
    let limit = (name.len() / 3).clamp(1, 2);
    let letters = |text: &str| text.bytes().fold(0u32, |set, byte| set | 1 << (byte & 31));
    let (lower, own_letters) = (name.to_ascii_lowercase(), letters(name));
    let near = candidates.into_iter().filter(|candidate| {
        candidate.len().abs_diff(name.len()) <= limit
            && (letters(candidate) ^ own_letters).count_ones() as usize <= 2 * limit
            && surplus(name, candidate) <= 2 * limit
    });
    near.map(|candidate| (strsim::osa_distance(&lower, &candidate.to_ascii_lowercase()), candidate))
        .filter(|&(distance, _)| (1..=limit).contains(&distance) && distance < name.len())
        .min()
        .map(|(_, candidate)| candidate)
}

/// How many letters either has that the other lacks: at most twice their distance, and far cheaper.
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
    fn letter_case_is_ignored() {
        let names: Set<_> = [Name("IfcCartesianPoint_3D")].into_iter().collect();
        assert!(names.contains(&Name("IFCCARTESIANPOINT_3d")));
        assert!(!names.contains(&Name("IfcCartesianPoint_2D")));
    }

    #[test]
    fn only_a_near_name_is_suggested() {
        assert_eq!(closest("LABLE", ["text", "label"]), Some("label"));
        assert_eq!(closest("colour", ["text", "label"]), None);
        assert_eq!(closest("x", ["y"]), None);
    }
}
