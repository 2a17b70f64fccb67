//! Tokens to a tree.
//!
//! The generated parser reads one item at a time: the head or end of a schema, an interface, a
//! constant block or a declaration. This module puts the items together, and carries on after one
//! that fails.

mod ahead;
mod build;
mod explain;
mod foreign;
#[rustfmt::skip]
#[allow(clippy::all, unused, unreachable_pub)]
mod grammar;
mod height;
mod html;
mod recover;
mod skip;

use std::ops::Range;

use lalrpop_util::ParseError;

use crate::ast::{Expr, Ident, Schema};
use crate::lexer::{Tok, Tokens, tokenize};
use crate::{FileId, Remark, Span, SyntaxError, scan};
use ahead::Ahead;
pub(crate) use ahead::item_starts;
use build::{Builder, Item};
use explain::Expected;
pub(crate) use recover::Nesting;

/// The most nodes on any path down a tree, counting declarations, statements, types and
/// expressions together. A deeper tree is a syntax error, so later passes may recurse.
pub const MAX_DEPTH: usize = 500;

/// After this many errors in one file, parsing stops with one more that says so.
pub const MAX_ERRORS: usize = 100;

/// What [`parse`] found in a file.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Parsed {
    /// The schemas, with as much of each as could be read.
    pub schemas: Vec<Schema>,
    /// The remarks, in order.
    pub remarks: Vec<Remark>,
    /// The errors, in order. A declaration has at most one, unless its faulty parts are skipped.
    pub errors: Vec<SyntaxError>,
    /// Slips with one clear meaning, which the tree has been given.
    pub warnings: Vec<SyntaxError>,
    /// The text that [`parse_skipping_faulty_code`] or [`ParseOptions::skip_faulty_clauses`] passed
    /// over, each piece for one of the errors.
    pub skipped: Vec<Span>,
}

/// Parses a file of one or more schemas. Spans are byte offsets into `text`.
pub fn parse(file: FileId, text: &str) -> Parsed {
    ParseOptions::new().parse(file, text)
}

/// As [`parse`], but the declarations need no `SCHEMA` round them. If they have none, they make one
/// schema that [is not named](Schema::is_named).
///
/// ```
/// # use express_parser::{FileId, parse_declarations};
/// let parsed = parse_declarations(FileId(0), "TYPE price = REAL; END_TYPE;");
/// assert!(parsed.errors.is_empty());
/// assert_eq!(parsed.schemas[0].decls[0].span.range(), 0..28);
/// ```
pub fn parse_declarations(file: FileId, text: &str) -> Parsed {
    ParseOptions::new().bare_declarations(true).parse(file, text)
}

/// As [`parse`], but keeps a declaration whose syntax errors are all within its code. A faulty
/// `WHERE` clause or derived attribute is then `?`, and a faulty body of a function, a procedure or
/// a rule is empty. [`Parsed::skipped`] says where those are.
pub fn parse_skipping_faulty_code(file: FileId, text: &str) -> Parsed {
    ParseOptions::new().skip_faulty_code(true).parse(file, text)
}

/// Combines what [`parse_declarations`] and [`parse_skipping_faulty_code`] each allow.
#[derive(Clone, Copy, Debug, Default)]
#[must_use]
pub struct ParseOptions {
    allows_bare_declarations: bool,
    skips_faulty_code: bool,
    skips_faulty_clauses: bool,
}

impl ParseOptions {
    /// The options of [`parse`].
    pub fn new() -> Self {
        Self::default()
    }

    /// Whether declarations may stand without a schema, as in [`parse_declarations`].
    pub fn bare_declarations(self, allows_bare_declarations: bool) -> Self {
        Self { allows_bare_declarations, ..self }
    }

    /// Whether to keep a declaration with faulty code, as [`parse_skipping_faulty_code`] does.
    pub fn skip_faulty_code(self, skips_faulty_code: bool) -> Self {
        Self { skips_faulty_code, ..self }
    }

    /// Whether to keep all that can be read of a faulty declaration, for tools that check or edit
    /// it. An attribute or a variable whose type is faulty is then `GENERIC`, a faulty rule is `?`,
    /// and other faulty clauses and statements are missing. Such a tree is not fit to run.
    ///
    /// ```
    /// # use express_parser::{FileId, ParseOptions};
    /// let options = ParseOptions::new().bare_declarations(true).skip_faulty_clauses(true);
    /// let parsed = options.parse(FileId(0), "ENTITY box; width REAL; depth : REAL END_ENTITY;");
    /// assert_eq!(parsed.errors.len(), 2);
    /// let kept = parsed.schemas[0].decls[0].to_string();
    /// assert_eq!(kept, "ENTITY box;\n  width : GENERIC;\n  depth : REAL;\nEND_ENTITY;");
    /// ```
    pub fn skip_faulty_clauses(self, skips_faulty_clauses: bool) -> Self {
        Self { skips_faulty_clauses, ..self }
    }

    /// Parses a file. Spans are byte offsets into `text`.
    pub fn parse(self, file: FileId, text: &str) -> Parsed {
        let is_bare = self.allows_bare_declarations && !scan::opens_with_schema(text);
        // Zero bytes are dropped as padding only from EXPRESS text. Elsewhere they stay, so that
        // a binary file is reported as one.
        let is_text = is_bare || scan::schema_names(text).next().is_some();
        let text = if is_text { scan::without_padding(text) } else { text };
        if let Err(error) =
            foreign::check_size(file, text.len()).and_then(|()| foreign::check_format(file, text))
        {
            return Parsed { errors: vec![error], ..Parsed::default() };
        }
        let (tokens, remarks) = tokenize(file, text);
        let mut parser = Parser::new(&tokens, Ahead::new(&tokens));
        parser.options = self;
        let schemas = if is_bare { vec![parser.bare_declarations()] } else { parser.schemas() };
        if parser.gave_up() && tokens.kind(parser.at) != Tok::Eof {
            let message = format!("stopped reading this file after {MAX_ERRORS} errors");
            parser.errors.push(SyntaxError::new(tokens.span(parser.at), message));
        }
        let warnings = tokens.doubled_quotes.iter().copied().map(explain::doubled_quote).collect();
        Parsed { schemas, remarks, errors: parser.errors, warnings, skipped: parser.skipped }
    }
}

/// Parses text that is one expression and nothing else.
///
/// ```
/// # use express_parser::{FileId, parse_expression};
/// let expr = parse_expression(FileId(0), "((a*b)) + (c)")?;
/// assert_eq!(expr.to_string(), "a * b + c");
/// # Ok::<(), express_parser::SyntaxError>(())
/// ```
pub fn parse_expression(file: FileId, text: &str) -> Result<Expr, SyntaxError> {
    foreign::check_size(file, text.len())?;
    let (tokens, _) = tokenize(file, text);
    if let Some(&span) = tokens.doubled_quotes.first() {
        return Err(explain::doubled_quote(span));
    }
    let before_eof = &tokens.list[..tokens.list.len() - 1];
    let input = before_eof.iter().map(|token| (token.start, token.kind, token.end));
    match run(&tokens, 0, std::iter::once((0, Tok::Draw, 0)).chain(input)) {
        Ok(Item::Expr(expr)) => Ok(expr),
        Ok(_) => unreachable!("only an expression starts with `<*`"),
        Err(failure) => Err(failure.error),
    }
}

/// Why an item was refused.
struct Failure {
    error: SyntaxError,
    /// The token that the grammar could not take; `None` if it took them all.
    stuck_at: Option<usize>,
}

/// Runs the generated parser on the tokens of the item that starts at `start`.
fn run(
    tokens: &Tokens<'_>,
    start: usize,
    input: impl Iterator<Item = (u32, Tok, u32)>,
) -> Result<Item, Failure> {
    let mut builder = Builder::new(tokens.file, tokens.text);
    let result = grammar::ItemParser::new().parse(&mut builder, input);
    let (offset, expected) = match result {
        Ok(item) => {
            return builder.error.map_or(Ok(item), |error| Err(Failure { error, stuck_at: None }));
        }
        Err(ParseError::UnrecognizedToken { token, expected }) => (token.0, expected),
        Err(ParseError::UnrecognizedEof { location, expected }) => (location, expected),
        Err(ParseError::ExtraToken { token }) => (token.0, Vec::new()),
        Err(ParseError::InvalidToken { .. } | ParseError::User { .. }) => {
            unreachable!("neither the tokens nor the actions can fail")
        }
    };
    let at = tokens.list.partition_point(|token| token.start < offset);
    let explained = || explain::unexpected(tokens, start, at, &Expected::from_terminals(&expected));
    Err(Failure { error: builder.error.unwrap_or_else(explained), stuck_at: Some(at) })
}

/// The item whose first token is `start`, and the token after the last that it took.
fn item_at(tokens: &Tokens<'_>, start: usize) -> (Result<Item, Failure>, usize) {
    let mut nesting = Nesting::default();
    let mut end = start;
    let input = tokens.list[start..].iter().map_while(|token| {
        nesting.take(token.kind).then(|| {
            end += 1;
            (token.start, token.kind, token.end)
        })
    });
    (run(tokens, start, input), end)
}

fn empty_schema(span: Span) -> Schema {
    let (name, interfaces, decls) = (Ident { text: "".into(), span }, Vec::new(), Vec::new());
    Schema { name, version: None, interfaces, decls, incomplete: false, span }
}

struct Parser<'a> {
    tokens: &'a Tokens<'a>,
    ahead: Ahead,
    /// The first token of the next item.
    at: usize,
    errors: Vec<SyntaxError>,
    options: ParseOptions,
    skipped: Vec<Span>,
}

impl<'a> Parser<'a> {
    fn new(tokens: &'a Tokens<'a>, ahead: Ahead) -> Self {
        Self {
            tokens,
            ahead,
            at: 0,
            errors: Vec::new(),
            options: ParseOptions::new(),
            skipped: Vec::new(),
        }
    }

    fn schemas(&mut self) -> Vec<Schema> {
        let tokens = self.tokens;
        let mut schemas = Vec::new();
        if tokens.kind(0) == Tok::Eof {
            self.errors.push(foreign::empty(tokens.file, tokens.text));
        }
        while tokens.kind(self.at) != Tok::Eof && !self.gave_up() {
            if tokens.kind(self.at) == Tok::Schema {
                schemas.extend(self.schema());
            } else {
                self.errors.push(explain::outside_schema(tokens, self.at));
                self.at = recover::next_schema(tokens, self.at + 1);
            }
        }
        schemas
    }

    /// Reads the whole text as the items of one schema without a name.
    fn bare_declarations(&mut self) -> Schema {
        let tokens = self.tokens;
        let mut schema = empty_schema(Span::new(tokens.file, 0, 0));
        while tokens.kind(self.at) != Tok::Eof && !self.gave_up() {
            self.add_item(&mut schema, Expected::items);
        }
        schema.incomplete |= self.gave_up();
        schema.span.end = tokens.text.len() as u32;
        schema
    }

    /// Reads from `SCHEMA` on. A schema without a name is read only for its errors.
    fn schema(&mut self) -> Option<Schema> {
        let (tokens, start) = (self.tokens, self.at);
        let mut schema = empty_schema(tokens.span(start));
        match self.item() {
            Some(Item::SchemaStart(head)) => (schema.name, schema.version) = *head,
            _ => schema.name = recover::name(tokens, start + 1).unwrap_or(schema.name),
        }
        while self.schema_item(&mut schema) {}
        schema.span = schema.span.to(tokens.span(self.at - 1));
        schema.is_named().then_some(schema)
    }

    /// Adds the next item to `schema`, and says whether more may follow.
    fn schema_item(&mut self, schema: &mut Schema) -> bool {
        let (tokens, start) = (self.tokens, self.at);
        if self.gave_up() {
            schema.incomplete = true;
            return false;
        }
        match tokens.kind(start) {
            Tok::EndSchema => {
                self.item();
                return false;
            }
            Tok::Schema | Tok::Eof => {
                // A broken last item that runs up to here may have hidden the end.
                if !self.errors.is_empty() && tokens.kind(start - 1) != Tok::Semicolon {
                    schema.incomplete = true;
                } else {
                    self.errors
                        .push(explain::unclosed_schema(&schema.name, tokens.span(start - 1)));
                }
                return false;
            }
            _ => self.add_item(schema, Expected::in_schema),
        }
        true
    }

    /// Adds an interface or a declaration to `schema`. `expected` is all that may stand here.
    fn add_item(&mut self, schema: &mut Schema, expected: fn() -> Expected) {
        let (tokens, start) = (self.tokens, self.at);
        let item = if recover::opens_item(tokens.kind(start)) {
            self.item()
        } else {
            self.errors.push(explain::unexpected(tokens, start, start, &expected()));
            self.at = recover::resume(tokens, start, start + 1);
            None
        };
        match item {
            Some(Item::Interface(interface)) => schema.interfaces.push(*interface),
            Some(Item::Constants(constants)) => schema.decls.extend(constants),
            Some(Item::Decl(decl)) => schema.decls.push(decl),
            _ => recover::salvage(tokens, start..self.at, schema),
        }
    }

    /// Reads one item; or reports it, and moves to where the next seems to start.
    fn item(&mut self) -> Option<Item> {
        let (tokens, start) = (self.tokens, self.at);
        let read = self.ahead.take(start).map(|(item, end)| (Ok(item), end));
        let (item, end) = read.unwrap_or_else(|| item_at(tokens, start));
        match item {
            Ok(item) => {
                self.at = end;
                Some(item)
            }
            Err(failure) => {
                self.at = failure.stuck_at.map_or(end, |at| recover::resume(tokens, start, at));
                let Some(kept) = self.without_faults(start..self.at, &failure) else {
                    self.errors.push(failure.error);
                    return None;
                };
                self.errors.extend(kept.errors);
                self.skipped.extend(kept.skipped);
                Some(kept.item)
            }
        }
    }

    fn without_faults(&self, item: Range<usize>, failure: &Failure) -> Option<skip::Kept> {
        let ParseOptions { skips_faulty_code, skips_faulty_clauses, .. } = self.options;
        let clauses = || skip::faulty_clauses(self.tokens, item.clone(), failure);
        let code = || skip::faulty_code(self.tokens, item.clone(), failure);
        let most = skips_faulty_clauses.then(clauses).flatten();
        most.or_else(|| (skips_faulty_clauses || skips_faulty_code).then(code).flatten())
    }

    fn gave_up(&self) -> bool {
        self.errors.len() >= MAX_ERRORS
    }
}
