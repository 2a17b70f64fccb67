//! The formatter.
//!
//! It works from tokens, since the tree has no remarks, spare parentheses or spellings. Each token
//! is written once and in order, so all that the layout chooses is the space before it.
//!
//! | Module | Holds |
//! |---|---|
//! | `layout` | The walk over the tokens, and the pieces that a layout is made of |
//! | `gaps` | The space and the remarks between two tokens |
//! | `declarations`, `statements`, `expressions`, `lists` | The style |
//! | `output` | Layouts to text |
//! | `verify` | The check that nothing else has changed |

mod declarations;
mod expressions;
mod gaps;
mod layout;
mod lists;
mod output;
mod statements;
mod verify;

use expressc_support::threads;

use crate::decode::Encoded;
use crate::lexer::{Tok, Tokens, tokenize};
use crate::parser::item_starts;
use crate::{FileId, Remark, Span, SyntaxError, parse_declarations, scan};
pub use expressions::{BUILT_INS, built_in};
use layout::Layout;
use output::LineEnd;

/// Fewer take less time to lay out than a thread takes to start.
const TOKENS_PER_THREAD: usize = 16_000;
const ITEMS_PER_TASK: usize = 32;

/// Lays out EXPRESS in one style. It changes only white space, and the case of keywords and of
/// built-in names.
///
/// ```
/// use express_parser::{FileId, Formatter};
///
/// let text = "entity Order; n:integer; -- How many.\nwhere abs((n))>00; end_entity;";
/// let expected = "\
/// ENTITY Order;
///   n : INTEGER; -- How many.
/// WHERE
///   ABS((n)) > 00;
/// END_ENTITY;
/// ";
/// assert_eq!(Formatter::new().format(FileId(0), text)?, expected);
/// # Ok::<(), express_parser::FormatError>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Formatter {
    width: usize,
    keeps_names: bool,
}

/// The kinds of text that [`Formatter::excerpt`] takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Excerpt {
    /// Schemas, interfaces or declarations; or one attribute or constant, with its `;`.
    Declarations,
    /// A statement.
    Statement,
    /// A rule of a `WHERE` or a `UNIQUE` clause, with any label and its `;`.
    Rule,
    /// An expression, or a supertype expression.
    Expression,
    /// A type, or all that follows the `=` in the declaration of one.
    Type,
}

/// Why a file was not formatted.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum FormatError {
    /// It is not EXPRESS, or nests too deeply. There is at least one error.
    #[error("{}", .0[0].message)]
    Syntax(Vec<SyntaxError>),
    /// Some of its bytes are no text in its encoding, and would be lost.
    #[error("it has bytes that are not valid {0}")]
    Encoding(&'static str),
    /// The formatted text would differ from it at this place. That is a fault of the formatter's.
    #[error("formatting would change more than its layout, which is a bug in expressc")]
    Changed(Span),
}

impl Default for Formatter {
    fn default() -> Self {
        Self { width: Self::WIDTH, keeps_names: false }
    }
}

impl Formatter {
    /// The width unless another is chosen.
    pub const WIDTH: usize = 100;

    /// A formatter for [`Self::WIDTH`] columns.
    pub fn new() -> Self {
        Self::default()
    }

    /// The number of columns to fit. Names, strings and remarks are never split, and may run over.
    pub fn width(self, width: usize) -> Self {
        Self { width, ..self }
    }

    /// Leaves the case of built-in names as it is.
    pub(crate) fn keeping_names(self) -> Self {
        Self { keeps_names: true, ..self }
    }

    /// Formats a file of schemas, or of declarations with no `SCHEMA` round them. Its line ends stay.
    ///
    /// # Errors
    ///
    /// Fails if `text` has a syntax error, or if the result has other tokens or remarks than `text`.
    pub fn format(self, file: FileId, text: &str) -> Result<String, FormatError> {
        let errors = parse_declarations(file, text).errors;
        if !errors.is_empty() {
            return Err(FormatError::Syntax(errors));
        }
        let (content, padding) = text.split_at(scan::without_padding(text).len());
        let source = Source::new(file, content, self);
        let starts = item_starts(&source.tokens);
        let tasks: Vec<_> = (0..starts.len()).step_by(ITEMS_PER_TASK).collect();
        let lay_out = |&first: &usize| {
            let end = starts.get(first + ITEMS_PER_TASK).copied();
            let previous = first.checked_sub(1).map(|item| starts[item]);
            source.render(starts[first], |layout| layout.items(previous, end))
        };
        let jobs = threads::jobs_for(source.tokens.list.len() / TOKENS_PER_THREAD);
        let parts: Result<String, _> = threads::map(jobs, &tasks, lay_out).into_iter().collect();
        let formatted = parts.map_err(|error| FormatError::Syntax(vec![error]))?;
        verify::same_but_for_layout(&source, &formatted).map_err(FormatError::Changed)?;
        Ok(formatted + padding)
    }

    /// As [`Self::format`], for a file as it is stored. Its encoding and any byte order mark stay.
    ///
    /// ```
    /// # use express_parser::{FileId, Formatter};
    /// let formatted = Formatter::new().format_bytes(FileId(0), b"schema s;end_schema;--\xA9\r\n")?;
    /// assert_eq!(formatted, b"SCHEMA s;\r\n\r\nEND_SCHEMA; --\xA9\r\n");
    /// # Ok::<(), express_parser::FormatError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Fails as [`Self::format`] does, and if the file's bytes cannot all be decoded.
    pub fn format_bytes(self, file: FileId, bytes: &[u8]) -> Result<Vec<u8>, FormatError> {
        let stored = Encoded::of(bytes);
        let formatted = self.format(file, &stored.text)?;
        stored.with_text(&formatted).ok_or(FormatError::Encoding(stored.encoding_name()))
    }

    /// Lays out part of a schema for display, with `\n` between its lines and none at its end.
    /// It does not check the syntax, and gives back as it is what it cannot make sense of.
    ///
    /// ```
    /// use express_parser::{Excerpt, Formatter};
    ///
    /// let rule = "sizeof(query(c<*crates|c.weight>limit))=0";
    /// let laid_out = Formatter::new().width(30).excerpt(Excerpt::Expression, rule);
    /// assert_eq!(laid_out, "SIZEOF(QUERY(c <* crates |\n  c.weight > limit)) = 0");
    /// ```
    #[must_use]
    pub fn excerpt(self, kind: Excerpt, text: &str) -> String {
        if u32::try_from(text.len()).is_err() {
            return text.to_owned();
        }
        let source = Source { line_end: LineEnd::Lf, ..Source::new(FileId(0), text, self) };
        match source.render(0, |layout| layout.excerpt(kind)) {
            Ok(mut laid_out) => {
                laid_out.truncate(laid_out.trim_end().len());
                laid_out
            }
            Err(_) => text.to_owned(),
        }
    }
}

/// The text that is being formatted, and the choices that hold for all of it.
struct Source<'s> {
    tokens: Tokens<'s>,
    remarks: Vec<Remark>,
    /// The built-in functions and procedures whose names the text gives to its own declarations.
    hidden_built_ins: Vec<&'s str>,
    formatter: Formatter,
    line_end: LineEnd,
}

impl<'s> Source<'s> {
    fn new(file: FileId, text: &'s str, formatter: Formatter) -> Self {
        let (mut tokens, remarks) = tokenize(file, text);
        // The lexer drops a quote that is written twice, which must survive here.
        for quote in &tokens.doubled_quotes {
            let string = tokens.list.partition_point(|token| token.start < quote.end);
            tokens.list[string].start = quote.start;
        }
        let is_declared = |&at: &usize| {
            matches!(tokens.kind(at - 1), Tok::Function | Tok::Procedure | Tok::Entity | Tok::As)
        };
        let declared = (1..tokens.list.len()).filter(is_declared).map(|at| tokens.text(at));
        let hidden_built_ins =
            declared.filter(|name| expressions::built_in(name).is_some()).collect();
        Self { tokens, remarks, hidden_built_ins, formatter, line_end: LineEnd::usual_in(text) }
    }

    /// The text of the layout that `build` makes, from the token `start` on.
    fn render(
        &self,
        start: usize,
        build: impl for<'a> FnOnce(&mut Layout<'a>) -> layout::Doc<'a>,
    ) -> Result<String, SyntaxError> {
        let arena = pretty::Arena::new();
        let mut layout = Layout::new(self, &arena, start);
        let doc = build(&mut layout);
        match layout.stuck_at {
            Some(at) => {
                Err(SyntaxError::new(self.tokens.span(at), "this nests too deeply to format"))
            }
            None => Ok(output::text(doc, self.formatter.width, self.line_end)),
        }
    }
}
