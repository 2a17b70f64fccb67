//! Semantic tokens. Keywords, literals and remarks are among them, so that an editor needs no grammar.

use express_model::index::{Index, Role, SymbolKind};
use express_parser::Span;
use express_parser::scan::{self, Class};
use expressc_support::threads;
use lsp_types::{Position, Range};
use serde_json::{Value, json};

use super::SchemaView;
use crate::lines::Lines;

const BYTES_PER_TASK: usize = 128 << 10;

/// In the order of [`TYPES`].
#[derive(Clone, Copy)]
enum TokenType {
    Namespace,
    Class,
    Interface,
    Enum,
    Type,
    TypeParameter,
    Function,
    Event,
    Property,
    EnumMember,
    Parameter,
    Variable,
    Keyword,
    Number,
    String,
    Comment,
}

const TYPES: [&str; 16] = [
    "namespace",
    "class",
    "interface",
    "enum",
    "type",
    "typeParameter",
    "function",
    "event",
    "property",
    "enumMember",
    "parameter",
    "variable",
    "keyword",
    "number",
    "string",
    "comment",
];

/// The bits of the modifiers.
const DECLARATION: u32 = 1;
const READ_ONLY: u32 = 2;
const BUILT_IN: u32 = 4;

pub fn legend() -> Value {
    json!({ "tokenTypes": TYPES, "tokenModifiers": ["declaration", "readonly", "defaultLibrary"] })
}

fn type_of(kind: SymbolKind) -> TokenType {
    match kind {
        SymbolKind::Schema => TokenType::Namespace,
        SymbolKind::Entity => TokenType::Class,
        SymbolKind::Select => TokenType::Interface,
        SymbolKind::Enumeration => TokenType::Enum,
        SymbolKind::DefinedType => TokenType::Type,
        SymbolKind::TypeLabel => TokenType::TypeParameter,
        SymbolKind::Function | SymbolKind::Procedure => TokenType::Function,
        SymbolKind::GlobalRule | SymbolKind::SubtypeConstraint | SymbolKind::Clause => {
            TokenType::Event
        }
        SymbolKind::Attribute => TokenType::Property,
        SymbolKind::Item => TokenType::EnumMember,
        SymbolKind::Parameter => TokenType::Parameter,
        _ => TokenType::Variable,
    }
}

/// A token, or the part of one that is on one line. Not every editor takes a token of several.
#[derive(Clone, Copy)]
struct Token {
    start: Position,
    length: u32,
    kind: TokenType,
    modifiers: u32,
}

impl SchemaView<'_> {
    /// The tokens on the lines of `range`, or else all of them, as the JSON of the result.
    pub fn tokens(&self, range: Option<Range>) -> String {
        let (text, lines, index, file) = (self.text(), self.lines(), self.index, self.file);
        let whole_lines = |it: Range| {
            Range::new(Position::new(it.start.line, 0), Position::new(it.end.line, u32::MAX))
        };
        let wanted = range.map_or(0..text.len(), |range| lines.offsets(text, whole_lines(range)));
        let starts = wanted.clone().step_by(BYTES_PER_TASK).map(|at| self.boundary_before(at));
        let mut bounds: Vec<_> = starts.chain([wanted.end]).collect();
        bounds.dedup();
        let stretches: Vec<_> =
            bounds.windows(2).map(|it| Span::new(file, it[0] as u32, it[1] as u32)).collect();
        // Each token is placed relative to the one before, so the first of a stretch is written later.
        let written = threads::map(threads::jobs_for(stretches.len()), &stretches, |&stretch| {
            let tokens = tokens_in(stretch, wanted.start, text, lines, index);
            let mut json = String::new();
            tokens.windows(2).for_each(|pair| write(&mut json, pair[0].start, pair[1]));
            Some((*tokens.first()?, json, tokens.last()?.start))
        });
        let (mut json, mut previous) = (String::from(r#"{"data":["#), Position::default());
        for (first, others, last) in written.into_iter().flatten() {
            write(&mut json, previous, first);
            (json, previous) = (json + &others, last);
        }
        json.truncate(json.trim_end_matches(',').len());
        json + "]}"
    }
}

/// The tokens of `stretch` that start at the offset `from` or later.
fn tokens_in(stretch: Span, from: usize, text: &str, lines: &Lines, index: &Index) -> Vec<Token> {
    let (mut names, mut tokens, mut line) = (index.within(stretch), Vec::new(), 0);
    for (class, token) in scan::classified(&text[stretch.range()]) {
        let mut start = stretch.start as usize + token.start;
        names = &names[names.iter().take_while(|it| (it.span.start as usize) < start).count()..];
        let name = names.iter().take_while(|it| it.span.start as usize == start).last();
        let (kind, modifiers) = match (class, name) {
            (Class::Name | Class::BuiltIn, Some(name)) => {
                let kind = index[name.symbol].kind;
                let declaration = if name.role == Role::Declaration { DECLARATION } else { 0 };
                let constant = if kind == SymbolKind::Constant { READ_ONLY } else { 0 };
                (type_of(kind), declaration | constant)
            }
            (Class::BuiltIn, None) => (TokenType::Function, BUILT_IN),
            (Class::Keyword, _) => (TokenType::Keyword, 0),
            (Class::Number, _) => (TokenType::Number, 0),
            (Class::String, _) => (TokenType::String, 0),
            (Class::Remark, _) => (TokenType::Comment, 0),
            (Class::Name | Class::Punctuation, _) => continue,
        };
        let pieces =
            text.as_bytes()[start..][..token.len()].split(|it| matches!(it, b'\n' | b'\r'));
        for piece in pieces {
            if !piece.is_empty() && start >= from {
                let at = lines.position_from(line, start);
                let length =
                    lines.position_from(at.line, start + piece.len()).character - at.character;
                tokens.push(Token { start: at, length, kind, modifiers });
                line = at.line;
            }
            start += piece.len() + 1;
        }
    }
    tokens
}

/// Adds the five numbers of `token` to `json`, each with a comma after it.
fn write(json: &mut String, previous: Position, Token { start, length, kind, modifiers }: Token) {
    let line = start.line - previous.line;
    let column = start.character - if line == 0 { previous.character } else { 0 };
    for number in [line, column, length, kind as u32, modifiers] {
        // A large schema has a million, and nearly all are small.
        match [number / 10, number % 10].map(|digit| char::from_digit(digit, 10)) {
            [Some('0'), Some(ones)] => json.push(ones),
            [Some(tens), Some(ones)] => json.extend([tens, ones]),
            _ => json.push_str(&number.to_string()),
        }
        json.push(',');
    }
}
