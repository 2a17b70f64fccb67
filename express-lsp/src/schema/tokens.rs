//! Semantic tokens. Keywords, literals and remarks are among them, so that an editor needs no grammar.

use express_model::index::{Role, SymbolKind};
use express_parser::Span;
use express_parser::scan::{self, Class};
use lsp_types::{Position, Range};
use serde_json::{Value, json};

use super::SchemaView;
use crate::transport::to_json;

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

impl SchemaView<'_> {
    /// The tokens on the lines of `range`, or else all of them, as the JSON of the result.
    pub fn tokens(&self, range: Option<Range>) -> String {
        let (text, lines) =
            (self.text(), self.positions.lines(&self.compilation.sources, self.file));
        let whole_lines = |it: Range| {
            Range::new(Position::new(it.start.line, 0), Position::new(it.end.line, u32::MAX))
        };
        let wanted = range.map_or(0..text.len(), |range| lines.offsets(text, whole_lines(range)));
        let from = self.boundary_before(wanted.start);
        let mut names = self.index.within(Span::new(self.file, from as u32, wanted.end as u32));
        let (mut data, mut last) = (Vec::new(), Position::default());
        for (class, token) in scan::classified(&text[from..wanted.end]) {
            let (start, end) = (from + token.start, from + token.end);
            names =
                &names[names.iter().take_while(|it| (it.span.start as usize) < start).count()..];
            let here = || names.iter().take_while(|it| it.span.start as usize == start);
            let (kind, modifiers) = match (class, here().last()) {
                (Class::Name | Class::BuiltIn, Some(name)) => {
                    let kind = self.index[name.symbol].kind;
                    let declaration = if name.role == Role::Declaration { DECLARATION } else { 0 };
                    (
                        type_of(kind),
                        declaration | if kind == SymbolKind::Constant { READ_ONLY } else { 0 },
                    )
                }
                (Class::BuiltIn, None) => (TokenType::Function, BUILT_IN),
                (Class::Keyword, _) => (TokenType::Keyword, 0),
                (Class::Number, _) => (TokenType::Number, 0),
                (Class::String, _) => (TokenType::String, 0),
                (Class::Remark, _) => (TokenType::Comment, 0),
                (Class::Name | Class::Punctuation, _) => continue,
            };
            // Not every editor takes a token of several lines.
            let mut piece_start = start;
            for piece in text.as_bytes()[start..end].split(|byte| matches!(byte, b'\n' | b'\r')) {
                if !piece.is_empty() && piece_start >= wanted.start {
                    let at = lines.position_from(last.line, piece_start);
                    let length = lines.position_from(at.line, piece_start + piece.len()).character
                        - at.character;
                    let column = if at.line == last.line {
                        at.character - last.character
                    } else {
                        at.character
                    };
                    data.extend([at.line - last.line, column, length, kind as u32, modifiers]);
                    last = at;
                }
                piece_start += piece.len() + 1;
            }
        }
        format!(r#"{{"data":{}}}"#, to_json(&data))
    }
}
