//! Leaves out each rule, formula or body that has a syntax error, so that an entity is not lost
//! because of one faulty rule.

use std::ops::Range;

use super::{Gap, Kept, end_of_heading, is_label, parse_filled, stuck};
use crate::lexer::{Tok, Tokens};
use crate::parser::{Failure, MAX_ERRORS};

/// Parses the tokens `item` again, with each faulty expression replaced by `?` and each faulty body
/// left empty. `None` if there is an error anywhere else.
pub fn faulty_code(tokens: &Tokens<'_>, item: Range<usize>, first: &Failure) -> Option<Kept> {
    let (mut gaps, mut errors) = (vec![gap_for(tokens, &item, first)?], vec![first.error.clone()]);
    while gaps.len() < MAX_ERRORS {
        let failure = match parse_filled(tokens, &item, &gaps) {
            Ok(item) => {
                let skipped = gaps.iter().map(|gap| gap.span(tokens)).collect();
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

/// The clause or the body that holds the fault.
fn gap_for(tokens: &Tokens<'_>, item: &Range<usize>, failure: &Failure) -> Option<Gap> {
    use Tok::{Derive, Function, Inverse, Procedure, Rule, Semicolon, Unique, Where};
    let stuck = stuck(tokens, failure);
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

/// The expression around `stuck`, with its semicolon, in the section whose keyword is at `section`.
fn clause(tokens: &Tokens<'_>, section: usize, stuck: usize, closing: usize) -> Option<Gap> {
    use Tok::{Assign, Derive, Inverse, Question, Semicolon, Unique, Where};
    let is_label = |at| is_label(tokens, at);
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
