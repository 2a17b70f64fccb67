//! Parses a declaration again without the parts that have a syntax error, so that the rest of it
//! is not lost.
//!
//! | Module | Leaves out | For |
//! |---|---|---|
//! | `code` | A whole rule, formula or body | Running the rest of a schema |
//! | `clauses` | As little as it can, of any attribute, rule or statement | Checking the rest of a declaration |

mod clauses;
mod code;

use std::ops::Range;

use super::Failure;
use super::build::Item;
use crate::lexer::{Tok, Tokens};
use crate::{Span, SyntaxError};
pub use clauses::faulty_clauses;
pub use code::faulty_code;

/// A declaration that parsed once its faulty parts were left out.
pub struct Kept {
    pub item: Item,
    pub errors: Vec<SyntaxError>,
    pub skipped: Vec<Span>,
}

/// Tokens that are left out, and those that the parser is given in their place.
#[derive(Clone)]
struct Gap {
    tokens: Range<usize>,
    filling: &'static [Tok],
}

impl Gap {
    /// A gap without tokens is just after the token before it.
    fn span(&self, tokens: &Tokens<'_>) -> Span {
        let last = tokens.span(self.tokens.end - 1);
        let start =
            if self.tokens.is_empty() { last.end } else { tokens.span(self.tokens.start).start };
        Span { start, ..last }
    }
}

/// Parses the tokens of `item`, with each gap filled.
fn parse_filled<'g>(
    tokens: &Tokens<'_>,
    item: &Range<usize>,
    gaps: impl IntoIterator<Item = &'g Gap>,
) -> Result<Item, Failure> {
    let real =
        |range: Range<usize>| tokens.list[range].iter().map(|it| (it.start, it.kind, it.end));
    let (mut input, mut next) = (Vec::new(), item.start);
    for gap in gaps {
        let span = gap.span(tokens);
        input.extend(real(next..gap.tokens.start));
        input.extend(gap.filling.iter().map(|&kind| (span.start, kind, span.end)));
        next = gap.tokens.end;
    }
    input.extend(real(next..item.end));
    super::run(tokens, item.start, input.into_iter())
}

/// The token at which `failure` is.
fn stuck(tokens: &Tokens<'_>, failure: &Failure) -> usize {
    let at_error = || tokens.list.partition_point(|token| token.start < failure.error.span.start);
    failure.stuck_at.unwrap_or_else(at_error)
}

/// The token after the first semicolon that is outside the list of parameters.
fn end_of_heading(tokens: &Tokens<'_>, mut before_fault: Range<usize>) -> Option<usize> {
    let mut depth = 0_usize;
    let semicolon = before_fault.find(|&at| {
        match tokens.kind(at) {
            Tok::OpenParen => depth += 1,
            Tok::CloseParen => depth = depth.saturating_sub(1),
            _ => {}
        }
        depth == 0 && tokens.kind(at) == Tok::Semicolon
    });
    Some(semicolon? + 1)
}

fn is_label(tokens: &Tokens<'_>, at: usize) -> bool {
    tokens.kind(at) == Tok::Name && tokens.kind(at + 1) == Tok::Colon
}
