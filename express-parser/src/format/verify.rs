//! Checks that formatted text says what its original does.

use super::Source;
use crate::Span;
use crate::lexer::{Tok, is_space};

/// Fails with the place of the first token or remark of `original` that `formatted` does not have
/// in the same order.
pub(super) fn same_but_for_layout(original: &Source<'_>, formatted: &str) -> Result<(), Span> {
    let formatted = Source::new(original.tokens.file, formatted, original.formatter);
    let (old, new) = (&original.tokens, &formatted.tokens);
    // Both lists end in `Eof`, so a difference in their lengths shows as one in their kinds.
    for (at, (before, after)) in old.list.iter().zip(&new.list).enumerate() {
        let (was, is) = (old.text(at), new.text(at));
        let may_change_case = || before.kind.is_keyword() || original.built_in_at(at).is_some();
        if before.kind != after.kind
            || was != is && !(was.eq_ignore_ascii_case(is) && may_change_case())
        {
            return Err(old.span(at));
        }
    }
    let mut new_remarks = placed_remarks(&formatted);
    match placed_remarks(original)
        .zip(&original.remarks)
        .find(|(it, _)| new_remarks.next() != Some(*it))
    {
        Some((_, lost)) => Err(lost.span),
        None if new_remarks.next().is_some() => Err(old.span(old.list.len())),
        None => Ok(()),
    }
}

/// The text of each remark, and the number of tokens before it.
fn placed_remarks<'s>(source: &'s Source<'_>) -> impl Iterator<Item = (&'s str, usize)> {
    let tokens = &source.tokens;
    source.remarks.iter().map(|remark| {
        let is_before =
            |it: &crate::lexer::Token| it.kind != Tok::Eof && it.start < remark.span.start;
        (
            tokens.text[remark.span.range()].trim_end_matches(is_space),
            tokens.list.partition_point(is_before),
        )
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{FileId, Formatter};

    #[test]
    fn any_change_but_to_space_or_the_case_of_a_reserved_word_is_found() {
        let original = Source::new(FileId(0), "if abs(x) (* a *) > 1.0 -- b", Formatter::new());
        let place = |formatted| same_but_for_layout(&original, formatted).err().map(|it| it.start);
        assert_eq!(place("IF ABS (x)\n(* a *)>1.0 -- b  \n"), None);
        assert_eq!(place("IF ABS(X) (* a *) > 1.0 -- b"), Some(7));
        assert_eq!(place("IF ABS(x) (* a *) > 1. -- b"), Some(20));
        assert_eq!(place("IF ABS(x) > (* a *) 1.0 -- b"), Some(10));
        assert_eq!(place("IF ABS(x) (* a *) > 1.0"), Some(24));
        assert!(place("IF ABS(x) (* a *) > 1.0; -- b").is_some());
        assert!(place("IF ABS(x) (* a *) > 1.0 -- b\n-- c").is_some());
    }
}
