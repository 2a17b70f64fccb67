//! Parses a declaration again without the code that has a syntax error, so that an entity is
//! not lost because of one faulty rule.

use std::ops::Range;

use super::build::Item;
use super::{Failure, MAX_ERRORS, run};
use crate::lexer::{Tok, Tokens};
use crate::{Span, SyntaxError};

/// A declaration that parsed once its faulty code was left out.
pub struct Kept {
    pub item: Item,
    /// One for each piece that is skipped.
    pub errors: Vec<SyntaxError>,
    pub skipped: Vec<Span>,
}

/// Tokens that are left out, and those that the parser is given in their place.
struct Gap {
    tokens: Range<usize>,
    filling: &'static [Tok],
}

/// Parses the tokens `item` again, with each faulty expression replaced by `?` and each faulty body
/// left empty. `None` if there is an error anywhere else.
pub fn faulty_code(tokens: &Tokens<'_>, item: Range<usize>, first: &Failure) -> Option<Kept> {
    let (mut gaps, mut errors) = (vec![gap_for(tokens, &item, first)?], vec![first.error.clone()]);
    while gaps.len() < MAX_ERRORS {
        let failure = match run(tokens, item.start, filled(tokens, &item, &gaps).into_iter()) {
            Ok(item) => {
                let skipped = gaps.iter().map(|gap| span_of(tokens, gap)).collect();
                return Some(Kept { item, errors, skipped });
            }
            Err(failure) => failure,
        };
        let gap = gap_for(tokens, &item, &failure)?;
        if gaps.last().is_some_and(|last| gap.tokens.start < last.tokens.end) {
            return None;
        }
        gaps.push(gap);
        errors.push(failure.error);
    }
    None
}

fn span_of(tokens: &Tokens<'_>, gap: &Gap) -> Span {
    tokens.span(gap.tokens.start).to(tokens.span(gap.tokens.end - 1))
}

/// The tokens of `item`, with each gap filled.
fn filled(tokens: &Tokens<'_>, item: &Range<usize>, gaps: &[Gap]) -> Vec<(u32, Tok, u32)> {
    let real =
        |range: Range<usize>| tokens.list[range].iter().map(|it| (it.start, it.kind, it.end));
    let (mut input, mut next) = (Vec::new(), item.start);
    for gap in gaps {
        let span = span_of(tokens, gap);
        input.extend(real(next..gap.tokens.start));
        input.extend(gap.filling.iter().map(|&kind| (span.start, kind, span.end)));
        next = gap.tokens.end;
    }
    input.extend(real(next..item.end));
    input
}

/// The clause or the body that holds the fault.
fn gap_for(tokens: &Tokens<'_>, item: &Range<usize>, failure: &Failure) -> Option<Gap> {
    use Tok::{Derive, Function, Inverse, Procedure, Rule, Semicolon, Unique, Where};
    let at_error = || tokens.list.partition_point(|token| token.start < failure.error.span.start);
    let stuck = failure.stuck_at.unwrap_or_else(at_error);
    // The item ends with its `END_…` and a semicolon.
    let closing = item.end.checked_sub(2).filter(|&closing| stuck <= closing)?;
    let is_section = |&at: &usize| matches!(tokens.kind(at), Derive | Inverse | Unique | Where);
    let body = |end: usize| {
        let start = end_of_heading(tokens, item.start..stuck)?;
        Some(Gap { tokens: start..end, filling: &[Semicolon] })
    };
    let gap = match tokens.kind(item.start) {
        Function | Procedure => body(closing)?,
        Rule => match (item.start..closing).rfind(|&at| tokens.kind(at) == Where)? {
            clauses if clauses < stuck => clause(tokens, clauses, stuck, closing)?,
            clauses => body(clauses)?,
        },
        _ => clause(tokens, (item.start..stuck).rfind(is_section)?, stuck, closing)?,
    };
    Some(gap).filter(|gap| !gap.tokens.is_empty())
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

/// The expression around `stuck`, with its semicolon, in the section whose keyword is at `section`.
fn clause(tokens: &Tokens<'_>, section: usize, stuck: usize, closing: usize) -> Option<Gap> {
    use Tok::{Assign, Colon, Derive, Inverse, Name, Question, Semicolon, Unique, Where};
    let is_label = |at: usize| tokens.kind(at) == Name && tokens.kind(at + 1) == Colon;
    let first = (section..stuck).rfind(|&at| tokens.kind(at) == Semicolon).unwrap_or(section) + 1;
    let start = match tokens.kind(section) {
        Where if is_label(first) => first + 2,
        Where => first,
        Derive => (first..stuck).find(|&at| tokens.kind(at) == Assign)? + 1,
        _ => return None,
    };
    let end = (stuck.max(start)..=closing).find_map(|at| match tokens.kind(at) {
        Semicolon => Some(at + 1),
        // The semicolon is missing, so the gap stops before the next section or label.
        Inverse | Unique | Where => Some(at),
        _ if at == closing || (is_label(at) && (at == stuck || tokens.starts_line(at))) => Some(at),
        _ => None,
    });
    Some(Gap { tokens: start..end?, filling: &[Question, Semicolon] })
}
