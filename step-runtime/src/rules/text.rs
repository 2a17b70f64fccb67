//! Strings and binaries: length, indexing and `LIKE` (ISO 10303-11, 12.2.5, 12.3 and 12.5).

use super::value::View;
use super::{Value, meter};
use crate::Logical;

impl<'m> Value<'m> {
    /// How many characters a string has, or bits a binary; `?` for any other value. It is
    /// `LENGTH(self)` and `BLENGTH(self)`.
    pub fn length(&self) -> Self {
        match self.view() {
            View::Text(text) | View::Binary(text) => Self::from(text.chars().count() as i64),
            _ => Self::INDETERMINATE,
        }
    }

    /// The part of a string or a binary from `first` to `last`, both included and counted from 1;
    /// `?` if either is out of range. It is `self[first:last]`.
    pub fn slice(&self, first: impl Into<Self>, last: impl Into<Self>) -> Self {
        self.substring(first.into().as_integer(), last.into().as_integer())
    }

    pub(super) fn substring(&self, first: Option<i64>, last: Option<i64>) -> Self {
        match self.view() {
            View::Text(text) => characters(text, first, last).map(str::to_owned).into(),
            View::Binary(bits) => characters(bits, first, last).map(Self::binary).into(),
            _ => Self::INDETERMINATE,
        }
    }

    /// Whether this string matches a pattern of wildcards, such as `*` for any text, `?` for any
    /// character and `#` for a digit; UNKNOWN unless both are strings. It is `self LIKE pattern`.
    pub fn like(&self, pattern: impl Into<Self>) -> Logical {
        let pattern = pattern.into();
        self.as_str().zip(pattern.as_str()).map(|(text, pattern)| is_like(text, pattern)).into()
    }
}

fn characters(text: &str, first: Option<i64>, last: Option<i64>) -> Option<&str> {
    let (first, last) = (usize::try_from(first?).ok()?, usize::try_from(last?).ok()?);
    meter::charge(last.min(text.len()) / 16);
    let mut boundaries = text.char_indices().map(|(offset, _)| offset).chain([text.len()]);
    let start = boundaries.nth(first.checked_sub(1)?)?;
    Some(&text[start..boundaries.nth(last.checked_sub(first)?)?])
}

/// Tracks every position that the pattern so far can reach, so that no pattern backtracks.
fn is_like(text: &str, pattern: &str) -> bool {
    let text: Vec<char> = text.chars().collect();
    let mut reached = vec![false; text.len() + 1];
    reached[0] = true;
    let mut pattern = pattern.chars();
    while let Some(mut symbol) = pattern.next().filter(|_| meter::charge(1 + text.len() / 8)) {
        let is_negated = symbol == '!';
        if is_negated {
            symbol = pattern.next().unwrap_or(symbol);
        }
        let is_escaped = symbol == '\\';
        if is_escaped {
            symbol = pattern.next().unwrap_or(symbol);
        }
        let mut next = vec![false; reached.len()];
        let mut is_open = false;
        for at in 0..reached.len() {
            let character = text.get(at).copied();
            is_open |= reached[at];
            match symbol {
                '*' if !is_escaped => next[at] = is_open,
                '&' if !is_escaped => next[at] = is_open && character.is_none(),
                '$' if !is_escaped => {
                    if character.is_none_or(|character| character == ' ') {
                        // The space that ends a word may be taken with it, as in the standard's example.
                        let ends_word = std::mem::take(&mut is_open);
                        next[at..].iter_mut().take(2).for_each(|end| *end |= ends_word);
                    }
                }
                _ => {
                    if let Some(character) = character.filter(|_| reached[at]) {
                        let fits =
                            if is_escaped { character == symbol } else { fits(symbol, character) };
                        next[at + 1] = fits != is_negated;
                    }
                }
            }
        }
        reached = next;
    }
    reached[text.len()]
}

fn fits(symbol: char, character: char) -> bool {
    match symbol {
        '@' => character.is_alphabetic(),
        '^' => character.is_uppercase(),
        '#' => character.is_ascii_digit(),
        '?' => true,
        _ => character == symbol,
    }
}
