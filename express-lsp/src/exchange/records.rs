//! Where the instance names and the values of a file are. The runtime's reader keeps no such places,
//! and drops a record with a syntax error, which is the usual state of the one being typed.

use std::ops::Range;

use logos::{Lexer, Logos};
use step_runtime::Id;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Logos)]
#[logos(skip r"[ \t\r\n]+")]
enum Token {
    #[regex("#[0-9]+")]
    Name,
    #[regex("!?[A-Za-z_][A-Za-z0-9_]*")]
    Keyword,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token(",")]
    Comma,
    #[token(";")]
    Semicolon,
    #[token("=")]
    Equals,
    #[token("/*", |lexer| pass(lexer, "*/"))]
    Comment,
    /// A string with a doubled apostrophe is two of these.
    #[token("'", |lexer| pass(lexer, "'"))]
    #[regex(r"[-+.0-9][-+.0-9A-Za-z_]*")]
    Other,
}

/// Moves past `closer`. If a line that starts an instance comes first, `closer` is taken to be missing,
/// so that a string which is still being typed does not turn the rest of the file inside out.
fn pass(lexer: &mut Lexer<'_, Token>, closer: &str) {
    let rest = lexer.remainder().as_bytes();
    let starts_instance = |line: &[u8]| {
        let name = line.strip_prefix(b"#").unwrap_or_default();
        let digits = name.iter().take_while(|byte| byte.is_ascii_digit()).count();
        digits > 0 && name[digits..].trim_ascii_start().starts_with(b"=")
    };
    // Only a string ends early, since whole instances are often put in a comment.
    let is_string = closer == "'";
    let end =
        memchr::memchr2_iter(closer.as_bytes()[0], b'\n', rest).find_map(|at| match rest[at] {
            b'\n' => (is_string && starts_instance(&rest[at + 1..])).then_some(at),
            _ => rest[at..].starts_with(closer.as_bytes()).then_some(at + closer.len()),
        });
    lexer.bump(end.unwrap_or(rest.len()));
}

/// The tokens from `start` on, without comments.
fn tokens(text: &str, start: usize) -> impl Iterator<Item = (Token, Range<usize>)> {
    let all = Token::lexer(&text[start..]).spanned();
    let all = all
        .map(move |(token, at)| (token.unwrap_or(Token::Other), start + at.start..start + at.end));
    all.filter(|(token, _)| *token != Token::Comment)
}

/// A `#12` in the text.
#[derive(Debug, Clone, Copy)]
pub struct Name {
    pub id: Id,
    start: u32,
    end: u32,
}

impl Name {
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// Both lists are in the order of the text.
#[derive(Debug, Default)]
pub struct Names {
    /// Those before an `=`.
    pub definitions: Vec<Name>,
    pub references: Vec<Name>,
}

impl Names {
    pub fn of(text: &str) -> Self {
        let (mut names, mut tokens) = (Self::default(), tokens(text, 0).peekable());
        while let Some((token, at)) = tokens.next() {
            if token == Token::Name
                && let Ok(number) = text[at.start + 1..at.end].parse()
            {
                let is_definition = tokens.peek().is_some_and(|next| next.0 == Token::Equals);
                let list =
                    if is_definition { &mut names.definitions } else { &mut names.references };
                list.push(Name { id: Id(number), start: at.start as u32, end: at.end as u32 });
            }
        }
        names
    }

    /// The name that is at `offset`, or that ends there.
    pub fn at(&self, offset: usize) -> Option<Name> {
        let within = |list: &[Name]| {
            Some(list[Self::last_before(list, offset)?]).filter(|it| offset <= it.range().end)
        };
        within(&self.definitions).or_else(|| within(&self.references))
    }

    /// The position in `list` of the last name that starts at or before `offset`.
    pub fn last_before(list: &[Name], offset: usize) -> Option<usize> {
        list.partition_point(|it| it.range().start <= offset).checked_sub(1)
    }

    /// The record of the definition at this position. It ends where the next one starts, at the latest.
    pub fn record(&self, text: &str, position: usize) -> Record {
        let end = self.definitions.get(position + 1).map_or(text.len(), |next| next.range().start);
        Record::read(&text[..end], self.definitions[position])
    }

    pub fn record_around(&self, text: &str, offset: usize) -> Option<Record> {
        Some(self.record(text, Self::last_before(&self.definitions, offset)?))
            .filter(|it| offset <= it.end)
    }
}

pub struct Record {
    pub name: Name,
    pub end: usize,
    /// A simple record has one.
    pub parts: Vec<Part>,
}

pub struct Part {
    pub entity: Range<usize>,
    pub values: Vec<Range<usize>>,
}

impl Record {
    fn read(text: &str, name: Name) -> Self {
        let mut record = Self { name, end: name.range().end, parts: Vec::new() };
        // The depth counts from the parenthesis after the name of an entity.
        let (mut depth, mut is_in_value, mut follows_entity) = (0_usize, false, false);
        for (token, at) in tokens(text, name.range().end) {
            record.end = at.end;
            match (token, depth) {
                (Token::Semicolon, _) => break,
                (Token::Keyword, 0) => record.parts.push(Part { entity: at, values: Vec::new() }),
                (Token::Open, 0) => (depth, is_in_value) = (usize::from(follows_entity), false),
                (_, 0) => {}
                (Token::Close, 1) => depth = 0,
                (Token::Comma, 1) => is_in_value = false,
                _ => {
                    depth = depth + usize::from(token == Token::Open)
                        - usize::from(token == Token::Close);
                    if let Some(Part { values, .. }) = record.parts.last_mut() {
                        match values.last_mut().filter(|_| is_in_value) {
                            Some(value) => value.end = at.end,
                            None => values.push(at),
                        }
                    }
                    is_in_value = true;
                }
            }
            follows_entity = token == Token::Keyword;
        }
        record
    }

    pub fn range(&self) -> Range<usize> {
        self.name.range().start..self.end
    }
}
