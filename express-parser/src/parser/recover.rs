//! Error recovery: where to resume after a syntax error, and which names to keep.
//!
//! An *item* is what the parser takes at a time: a declaration, a block of constants, or a `USE` or
//! `REFERENCE`.

use std::ops::Range;

use super::explain::likely_keyword;
use crate::ast::{Broken, DeclKeyword, DeclKind, Ident, Node, Schema};
use crate::lexer::{Tok, Tokens};

/// The keywords that open an item inside a schema.
pub const OPENERS: [Tok; 9] = {
    use Tok::*;
    [Entity, Type, Function, Procedure, Rule, SubtypeConstraint, Constant, Use, Reference]
};

pub fn opens_item(kind: Tok) -> bool {
    OPENERS.contains(&kind)
}

fn declares(kind: Tok) -> Option<DeclKeyword> {
    Some(match kind {
        Tok::Constant => DeclKeyword::Constant,
        Tok::Type => DeclKeyword::Type,
        Tok::Entity => DeclKeyword::Entity,
        Tok::SubtypeConstraint => DeclKeyword::SubtypeConstraint,
        Tok::Function => DeclKeyword::Function,
        Tok::Procedure => DeclKeyword::Procedure,
        Tok::Rule => DeclKeyword::Rule,
        _ => return None,
    })
}

pub fn ends_declaration(kind: Tok) -> bool {
    use Tok::*;
    matches!(
        kind,
        EndConstant
            | EndType
            | EndEntity
            | EndSubtypeConstraint
            | EndFunction
            | EndProcedure
            | EndRule
    )
}

/// Finds the end of a well-formed item: the first `;` outside every declaration.
#[derive(Default)]
pub struct Nesting {
    depth: usize,
    ended: bool,
}

impl Nesting {
    /// Whether the next token is part of the item.
    pub fn take(&mut self, kind: Tok) -> bool {
        if self.ended {
            return false;
        }
        if kind == Tok::Semicolon {
            self.ended = self.depth == 0;
        } else if declares(kind).is_some() {
            self.depth += 1;
        } else if ends_declaration(kind) {
            self.depth = self.depth.saturating_sub(1);
        }
        true
    }
}

/// Whether an item seems to start here, rather than its keyword being misused as a name.
pub fn starts_item(tokens: &Tokens<'_>, at: usize) -> bool {
    use Tok::*;
    let named = || tokens.kind(at + 1).is_word();
    let then = tokens.kind(at + 2);
    match tokens.kind(at) {
        EndSchema | Eof => true,
        Use | Reference => tokens.kind(at + 1) == From,
        Constant => named() && then == Colon,
        Type => named() && then == Equal,
        Rule | SubtypeConstraint => named() && then == For,
        Schema => named() && matches!(then, Semicolon | StringLiteral),
        Entity | Function | Procedure => {
            named() && (tokens.kind_before(at, 1) == Semicolon || tokens.starts_line(at))
        }
        _ => false,
    }
}

pub fn next_schema(tokens: &Tokens<'_>, from: usize) -> usize {
    let eof = tokens.list.len() - 1;
    (from..eof).find(|&at| tokens.kind(at) == Tok::Schema && starts_item(tokens, at)).unwrap_or(eof)
}

/// Where the next item starts, when the one at `start` could not take the token at `stuck`.
pub fn resume(tokens: &Tokens<'_>, start: usize, stuck: usize) -> usize {
    use Tok::*;
    let eof = tokens.list.len() - 1;
    let stuck = stuck.max(start + 1);
    if matches!(tokens.kind(start), Function | Procedure | Rule)
        && let Some(end) = end_of_algorithm(tokens, start)
        && end >= stuck
    {
        return end;
    }
    let follows_end =
        |at| tokens.kind_before(at, 1) == Semicolon && ends_declaration(tokens.kind_before(at, 2));
    (stuck..eof).find(|&at| starts_item(tokens, at) || follows_end(at)).unwrap_or(eof)
}

/// The token after an algorithm's own end, so that what is nested in it is skipped with it.
fn end_of_algorithm(tokens: &Tokens<'_>, start: usize) -> Option<usize> {
    use Tok::*;
    let mut depth = 1_usize;
    for at in start + 1.. {
        match tokens.kind(at) {
            Function | Procedure if starts_item(tokens, at) => depth += 1,
            EndFunction | EndProcedure | EndRule if depth == 1 => {
                return Some(at + 1 + usize::from(tokens.kind(at + 1) == Semicolon));
            }
            EndFunction | EndProcedure => depth -= 1,
            Rule | Schema | EndSchema | Eof if starts_item(tokens, at) => break,
            _ => {}
        }
    }
    None
}

/// The word at `at` as a name, even if it is reserved.
pub fn name(tokens: &Tokens<'_>, at: usize) -> Option<Ident> {
    tokens.kind(at).is_word().then(|| Ident { text: tokens.text(at).into(), span: tokens.span(at) })
}

/// Adds a [`DeclKind::Broken`] to `schema` for each name that the skipped tokens would have
/// declared, so that uses of the name cause no further errors.
pub fn salvage(tokens: &Tokens<'_>, skipped: Range<usize>, schema: &mut Schema) {
    let opener = match tokens.kind(skipped.start) {
        Tok::Name => likely_keyword(tokens.text(skipped.start), &OPENERS),
        kind => Some(kind),
    };
    let Some(keyword) = opener.and_then(declares) else {
        schema.incomplete = true;
        return;
    };
    let span = tokens.span(skipped.start).to(tokens.span(skipped.end - 1));
    let is_declared = |&at: &usize| {
        at == skipped.start + 1
            || keyword == DeclKeyword::Constant
                && tokens.kind(at + 1) == Tok::Colon
                && (tokens.kind(at - 1) == Tok::Semicolon || tokens.starts_line(at))
    };
    let names =
        (skipped.start + 1..skipped.end).filter(is_declared).filter_map(|at| name(tokens, at));
    let before = schema.decls.len();
    schema.decls.extend(names.map(|name| Node {
        kind: DeclKind::Broken(Box::new(Broken { keyword, name })),
        span,
        height: 1,
    }));
    // An open remark, or an end that belongs to something else, may hide more declarations.
    let hides = |at| {
        let kind = tokens.kind(at);
        kind == Tok::UnterminatedRemark || (at + 2 < skipped.end && ends_declaration(kind))
    };
    schema.incomplete |= schema.decls.len() == before || skipped.clone().any(hides);
}
