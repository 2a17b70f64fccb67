//! Words the message for a syntax error.

use expressc_support::text::{conflict_marker, joined};

use expressc_support::spelling::nearest_within;

use super::html::escaped_symbol;
use super::recover::{OPENERS, starts_item};
use crate::ast::Ident;
use crate::error::quote;
use crate::lexer::{Tok, Tokens};
use crate::{Span, SyntaxError};

#[rustfmt::skip]
mod groups {
    use crate::lexer::Tok::{self, *};

    pub const EXPRESSION: &[Tok] = &[
        Name, OpenParen, OpenBracket, OpenBrace, Question, Plus, Minus, Not, True, False, Unknown,
        SelfRef, Pi, ConstE, Query,
    ];
    pub const STATEMENT: &[Tok] = &[
        Name, Semicolon, Alias, Begin, Case, Escape, If, Repeat, Return, Skip, Local, Constant,
        Entity, Type, Function, Procedure, SubtypeConstraint,
    ];
    pub const TYPE: &[Tok] = &[
        Name, Aggregate, Array, Bag, Binary, Boolean, Generic, Integer, List, Logical, Number, Real,
        Set, String, Optional, Unique, Enumeration, Select, Extensible,
    ];
    pub const ATTRIBUTE: &[Tok] = &[Name, SelfRef, Derive, Inverse, Unique, Where];
    pub const COMPARISON: &[Tok] = &[
        Equal, NotEqual, Less, LessEqual, Greater, GreaterEqual, InstanceEqual, InstanceNotEqual, In,
        Like,
    ];
    /// The tokens that can follow any expression to continue it. Listing them as expected would not
    /// help.
    pub const CONTINUATION: &[Tok] = &[
        Plus, Minus, Star, Slash, Power, Combine, Div, Mod, And, Or, Xor, Dot, Backslash, OpenBracket,
        OpenParen,
    ];
}

/// The symbols, keywords and name that could have come next.
pub struct Expected(Vec<Tok>);

impl Expected {
    /// From the grammar's terminals, which are spelt as their tokens are, in quotes.
    pub fn from_terminals(terminals: &[String]) -> Self {
        let token = |terminal: &String| match terminal.trim_matches('"') {
            "name" => Some(Tok::Name),
            "GENERIC_ENTITY" => None,
            "\\\\" => Some(Tok::Backslash),
            spelling => Tok::SPELT.iter().find(|known| known.1 == spelling).map(|known| known.0),
        };
        Self(terminals.iter().filter_map(token).collect())
    }

    /// What is expected between the declarations of a schema.
    pub fn items() -> Self {
        Self(OPENERS.to_vec())
    }

    pub fn in_schema() -> Self {
        Self([&OPENERS[..], &[Tok::EndSchema]].concat())
    }

    fn has(&self, kind: Tok) -> bool {
        self.0.contains(&kind)
    }

    /// Whether the parser stopped just after an operand. It may already have reduced past the
    /// operators that bind tightly, so only the loosest one shows that.
    fn follows_operand(&self) -> bool {
        self.has(Tok::Xor) || self.has(Tok::Star)
    }

    /// A short phrase, in which whole constructs stand for the tokens that start them.
    fn describe(&self, found: Tok) -> String {
        let (construct, covered): (_, &[Tok]) = match () {
            () if self.has(Tok::Query) => (Some("an expression"), groups::EXPRESSION),
            () if self.has(Tok::If) => (Some("a statement"), groups::STATEMENT),
            () if self.has(Tok::Integer) => (Some("a type"), groups::TYPE),
            () if self.has(Tok::Use) => (Some("a declaration"), &OPENERS),
            () if self.has(Tok::SelfRef) && self.has(Tok::Name) => {
                (Some("an attribute"), groups::ATTRIBUTE)
            }
            () if self.has(Tok::Name) => (Some("a name"), &[Tok::Name]),
            () if self.has(Tok::Dot) && self.has(Tok::Backslash) => (None, groups::CONTINUATION),
            () if self.follows_operand() => (None, groups::CONTINUATION),
            () => (None, &[]),
        };
        let is_news = |kind: &Tok| {
            !(covered.contains(kind) || self.has(Tok::Like) && groups::COMPARISON.contains(kind))
        };
        let mut rest: Vec<Tok> = self.0.iter().copied().filter(is_news).collect();
        if construct.is_none() {
            // A `(` after a type, and the like, is rarely what was meant.
            let optional = [Tok::OpenParen, Tok::Fixed];
            if rest.iter().any(|kind| !optional.contains(kind)) && self.has(Tok::Semicolon) {
                rest.retain(|kind| !optional.contains(kind));
            }
            if self.has(Tok::Assign) && self.has(Tok::OpenParen) && found == Tok::Equal {
                rest = vec![Tok::Assign];
            }
        }
        let spelt = rest.iter().filter_map(|kind| kind.spelling()).map(|text| format!("`{text}`"));
        let options: Vec<String> =
            construct.map(String::from).into_iter().chain(spelt).take(4).collect();
        if options.is_empty() {
            "an operator".into()
        } else {
            joined(&options, "or", options.len())
        }
    }
}

/// The error for the token at `at`, in the item that starts at `start`.
pub fn unexpected(
    tokens: &Tokens<'_>,
    start: usize,
    at: usize,
    expected: &Expected,
) -> SyntaxError {
    if let Some(error) = merge_conflict(tokens, at)
        .or_else(|| bad_token(tokens, at))
        .or_else(|| reserved_word(tokens, start, at, expected))
    {
        return error;
    }
    let (found, before) = (tokens.kind(at), tokens.kind_before(at, 1));
    let found_text = match found {
        Tok::Eof => "the end of the text".into(),
        _ => quote(tokens.text(at)),
    };
    let after = match at > start && before != Tok::Semicolon {
        true => format!(" after {}", quote(tokens.text(at - 1))),
        false => String::new(),
    };
    let message = format!("expected {}{after}, found {found_text}", expected.describe(found));
    let advice = advice(tokens, at, expected);
    let misspelt = advice.is_none().then(|| misspelling(tokens, start, at, expected)).flatten();
    let help = advice.or(misspelt.map(|(word, keyword)| {
        format!("did you mean `{keyword}` instead of `{}`?", tokens.text(word))
    }));

    // The place for a missing `;` is the end of the line before.
    let lacks_semicolon = help.is_none()
        && !after.is_empty()
        && expected.has(Tok::Semicolon)
        && tokens.starts_line(at);
    let span = tokens.span(if lacks_semicolon { at - 1 } else { at });
    let misspelt = misspelt.map(|(word, keyword)| (tokens.span(word), keyword));
    SyntaxError { span, message, help, misspelt }
}

pub fn outside_schema(tokens: &Tokens<'_>, at: usize) -> SyntaxError {
    let mut error = unexpected(tokens, at, at, &Expected(vec![Tok::Schema]));
    if error.help.is_none() {
        error.help = Some(match starts_item(tokens, at) {
            true => "declarations go between `SCHEMA name;` and `END_SCHEMA;`".into(),
            false => "outside a schema there can only be remarks: `(* … *)` or `-- …`".into(),
        });
    }
    error
}

pub fn unclosed_schema(name: &Ident, last_token: Span) -> SyntaxError {
    let schema = match name.as_str() {
        "" => "this schema".into(),
        name => format!("the schema {}", quote(name)),
    };
    SyntaxError::new(last_token, format!("expected `END_SCHEMA;` to end {schema}"))
}

pub fn doubled_quote(span: Span) -> SyntaxError {
    SyntaxError::new(span, "this string opens with two quotes").with_help("remove one")
}

/// The error for a token on a line that starts with a merge conflict's marker.
fn merge_conflict(tokens: &Tokens<'_>, at: usize) -> Option<SyntaxError> {
    // A marker is lexed as operators, and the parser may take the first before it fails.
    let first = (at.saturating_sub(1)..=at).rfind(|&it| tokens.starts_line(it))?;
    let span = tokens.span(first);
    let marker = conflict_marker(&tokens.text.as_bytes()[span.start as usize..])?;
    let span = Span { end: span.start + marker.len() as u32, ..span };
    let error = SyntaxError::new(span, format!("`{marker}` marks an unresolved merge conflict"));
    Some(error.with_help("keep one side, and remove the markers"))
}

fn bad_token(tokens: &Tokens<'_>, at: usize) -> Option<SyntaxError> {
    let span = tokens.span(at);
    let opener = |length| Span { end: span.start + length, ..span };
    Some(match tokens.kind(at) {
        Tok::UnterminatedString => SyntaxError::new(opener(1), "this string is never closed")
            .with_help(match tokens.text(at).starts_with('"') {
                true => "an encoded string ends with `\"` on the same line",
                false => "end it with `'`; an apostrophe inside a string is written `''`",
            }),
        Tok::UnterminatedRemark => SyntaxError::new(opener(2), "this remark is never closed")
            .with_help("remarks nest, so each `(*` inside it needs its own `*)` too"),
        Tok::Stray => {
            escaped_symbol(tokens, at).unwrap_or(stray(tokens.text(at).chars().next()?, span))
        }
        _ => return None,
    })
}

fn stray(c: char, span: Span) -> SyntaxError {
    let code = u32::from(c);
    let message = match c {
        _ if c.is_ascii_graphic() => format!("unexpected character `{c}`"),
        // A character is quoted only if it is sure to be visible, and not to reorder the line.
        _ if c.is_alphanumeric() || ('‐'..='‧').contains(&c) => {
            format!("unexpected character `{c}` (U+{code:04X})")
        }
        _ => format!("unexpected character U+{code:04X}"),
    };
    let help = match c {
        '‘' | '’' | '“' | '”' | '`' => {
            Some("strings go between plain apostrophes: `'text'`")
        }
        '‐'..='—' | '−' => Some("a minus sign is `-`, and a tail remark starts with `--`"),
        '_' => Some("a name starts with a letter"),
        '!' => Some("write `<>` for \"not equal\" and `NOT` for negation"),
        '&' => Some("write `AND`"),
        '^' => Some("write `**` for a power"),
        _ if c.is_alphabetic() => Some("a name has only ASCII letters, digits and `_`"),
        _ => None,
    };
    SyntaxError { help: help.map(String::from), ..SyntaxError::new(span, message) }
}

/// A keyword used as a name. One that could also stand there as a keyword, like `unique` for an
/// attribute, only shows at the next token.
fn reserved_word(
    tokens: &Tokens<'_>,
    start: usize,
    at: usize,
    expected: &Expected,
) -> Option<SyntaxError> {
    use Tok::*;
    let (found, next) = (tokens.kind(at), tokens.kind(at + 1));
    let is_end = |kind: Tok| kind.spelling().is_some_and(|word| word.starts_with("END_"));
    let follows_name = matches!(next, Colon | Comma | Semicolon | CloseParen | Assign | Dot | Draw)
        || groups::COMPARISON.contains(&next)
        || at == start + 1 && !matches!(found, Subtype | Supertype | Abstract | For);
    let at = if expected.has(Name) && found.is_keyword() && follows_name && !is_end(found) {
        at
    } else if at > start
        && matches!(found, Colon | Comma | Assign)
        && tokens.kind_before(at, 1).is_keyword()
        && !is_end(tokens.kind_before(at, 1))
        && tokens.kind_before(at, 2) == Semicolon
    {
        at - 1
    } else {
        return None;
    };
    let word = tokens.text(at);
    let error = SyntaxError::new(
        tokens.span(at),
        format!("`{word}` is a reserved word, so it can't be a name"),
    );
    Some(error.with_help(format!("choose another, such as `{word}_`")))
}

fn advice(tokens: &Tokens<'_>, at: usize, expected: &Expected) -> Option<String> {
    use Tok::*;
    let (before, found) = (tokens.kind_before(at, 1), tokens.kind(at));
    let touching = tokens.gap_before(at).is_empty();
    let is_comparison = |kind| groups::COMPARISON.contains(&kind);
    let in_expression = expected.follows_operand();
    let advice = match (before, found) {
        (Equal, Equal) if touching => "equality is a single `=`",
        (_, Equal) if expected.has(Assign) => "assignment is `:=`",
        (_, Assign) if expected.has(Equal) => "write `=`",
        (_, Power) if in_expression => "`**` doesn't chain: add parentheses",
        _ if in_expression && is_comparison(found) && expected.has(Less) && !expected.has(Like) => {
            "an interval has only `<` and `<=`"
        }
        _ if in_expression && is_comparison(found) => {
            "comparisons don't chain, and bind less tightly than `AND` and `OR`: put each in parentheses"
        }
        (IntegerLiteral, Name) if touching && tokens.text(at).starts_with(['e', 'E']) => {
            "a real needs a point before its exponent, as in `1.E5`"
        }
        (_, Dot) if tokens.kind(at + 1) == IntegerLiteral => {
            "a real starts with a digit, as in `0.5`"
        }
        (_, Slash) if matches!(tokens.kind(at + 1), Slash | Star | Power) => {
            "remarks are `-- …` or `(* … *)`"
        }
        (_, Star) if tokens.kind(at + 1) == CloseParen => "this `*)` has no `(*`",
        (Comma, CloseParen | CloseBracket) => "remove the last `,`",
        (Return, _) => "the value goes in parentheses: `RETURN (value);`",
        (_, End) if tokens.kind(at + 1).is_keyword() => {
            let joined = format!("END_{}", tokens.text(at + 1));
            let keyword = Tok::of_word(joined.as_bytes()).spelling()?;
            return Some(format!("`{keyword}` is one word"));
        }
        _ => return None,
    };
    Some(advice.into())
}

/// The token that is a misspelt keyword, and that keyword. It is a name, so the parser may take it,
/// and a `;` after it, before it stops.
fn misspelling(
    tokens: &Tokens<'_>,
    start: usize,
    at: usize,
    expected: &Expected,
) -> Option<(usize, &'static str)> {
    use Tok::*;
    let keywords: Vec<Tok> =
        Tok::SPELT.iter().map(|known| known.0).filter(|kind| kind.is_keyword()).collect();
    let suggest = |at: usize, candidates: &[Tok]| {
        let word = (at >= start && tokens.kind(at) == Name).then(|| tokens.text(at))?;
        Some((at, likely_keyword(word, candidates)?.spelling()?))
    };
    suggest(at, &expected.0).or_else(|| match tokens.kind_before(at, 1) {
        Semicolon if tokens.kind_before(at, 3) == Semicolon => suggest(at - 2, &expected.0),
        Name => suggest(at - 1, &keywords),
        _ => None,
    })
}

/// The keyword among `candidates` that `word` is a slip or two away from.
pub fn likely_keyword(word: &str, candidates: &[Tok]) -> Option<Tok> {
    let slips = match word.len() {
        3..8 => 1,
        8..30 => 2,
        _ => return None,
    };
    let likely = nearest_within(slips, word, candidates.iter().filter_map(|kind| kind.spelling()))?;
    candidates.iter().copied().find(|kind| kind.spelling() == Some(likely))
}
