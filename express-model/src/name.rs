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
        // Upper and lower case differ only in bit 0x20 of a byte, so setting it ignores case.
        const CASE: u64 = 0x2020_2020_2020_2020;
        let bytes = self.0.as_bytes();
        let (words, _) = bytes.as_chunks::<8>();
        for word in words {
            state.write_u64(u64::from_le_bytes(*word) | CASE);
        }
        let last = match bytes.last_chunk() {
            Some(overlapping) => u64::from_le_bytes(*overlapping),
            None => bytes.iter().fold(0, |word, &byte| word << 8 | u64::from(byte)),
        };
        state.write_u64(last | CASE);
    }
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
}
