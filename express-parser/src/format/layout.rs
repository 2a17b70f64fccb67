//! The walk over the tokens, and the pieces that a layout is made of.
//!
//! Each method that lays out a construct starts at that construct's first token, and leaves the gap
//! before that token to its caller.

use pretty::{Arena, DocAllocator, RefDoc};

use super::gaps::Gap;
use super::{Excerpt, Source};
use crate::MAX_DEPTH;
use crate::lexer::Tok;

pub(super) type Doc<'a> = RefDoc<'a, ()>;

pub(super) const INDENT: isize = 2;

pub(super) struct Layout<'a> {
    pub source: &'a Source<'a>,
    arena: &'a Arena<'a>,
    /// The next token.
    pub at: usize,
    depth: usize,
    /// Where the layout gave up, and skipped to the end.
    pub stuck_at: Option<usize>,
    /// The tokens before this one all stay on the present line.
    pub one_line_until: usize,
    /// Whether the next list has an item to a line even if it would fit on one.
    pub breaks_next_list: bool,
    pub nothing: Doc<'a>,
    pub space: Doc<'a>,
    pub new_line: Doc<'a>,
    pub space_or_line: Doc<'a>,
    pub nothing_or_line: Doc<'a>,
}

impl<'a> Layout<'a> {
    pub fn new(source: &'a Source<'a>, arena: &'a Arena<'a>, at: usize) -> Self {
        use pretty::Doc::{Append, BorrowedText, FlatAlt, Hardline, Nil};
        let (nothing, space) = (arena.alloc(Nil), arena.alloc(BorrowedText(" ")));
        // A new line takes the indentation of the piece after it, so it brings its own.
        let new_line = arena.alloc(Append(arena.alloc(Hardline), nothing));
        Self {
            source,
            arena,
            at,
            depth: 0,
            stuck_at: None,
            one_line_until: 0,
            breaks_next_list: false,
            nothing,
            space,
            new_line,
            space_or_line: arena.alloc(FlatAlt(new_line, space)),
            nothing_or_line: arena.alloc(FlatAlt(new_line, nothing)),
        }
    }

    /// The kind of the next token.
    pub fn peek(&self) -> Tok {
        self.ahead(0)
    }

    pub fn ahead(&self, distance: usize) -> Tok {
        self.source.tokens.kind(self.at + distance)
    }

    pub fn is_at_end(&self) -> bool {
        self.peek() == Tok::Eof
    }

    /// The next token, without the gap before it.
    pub fn token(&mut self) -> Doc<'a> {
        let (kind, text) = (self.peek(), self.source.tokens.text(self.at));
        self.at += usize::from(kind != Tok::Eof);
        // `GENERIC_ENTITY` may also be a name, so only the layout of types knows it for a keyword.
        let is_keyword = kind.is_keyword() && kind != Tok::GenericEntity;
        let has_lower_case = || text.bytes().any(|byte| byte.is_ascii_lowercase());
        self.text(if is_keyword && has_lower_case() {
            kind.spelling().unwrap_or(text)
        } else {
            text
        })
    }

    /// The next token, spelt as `text`.
    pub fn token_as(&mut self, text: &'a str) -> Doc<'a> {
        self.at += 1;
        self.text(text)
    }

    /// The next token, after a `gap`.
    pub fn after(&mut self, gap: Gap) -> Doc<'a> {
        self.after_with(gap, Self::token)
    }

    /// What `build` lays out, after a `gap`.
    pub fn after_with(&mut self, gap: Gap, build: impl FnOnce(&mut Self) -> Doc<'a>) -> Doc<'a> {
        let gap = self.gap(gap);
        let rest = build(self);
        self.join(&[gap, rest])
    }

    /// The next token after a `gap`, if it is of this `kind`.
    pub fn after_if(&mut self, kind: Tok, gap: Gap) -> Doc<'a> {
        if self.peek() == kind { self.after(gap) } else { self.nothing }
    }

    pub fn semicolon(&mut self) -> Doc<'a> {
        self.after_if(Tok::Semicolon, Gap::None)
    }

    /// Runs `build` one level further into the text's nesting, or gives up if that is too deep.
    pub fn deeper<T>(&mut self, build: impl FnOnce(&mut Self) -> T) -> T {
        if self.depth > MAX_DEPTH {
            self.give_up();
        }
        self.depth += 1;
        let built = build(self);
        self.depth -= 1;
        built
    }

    fn give_up(&mut self) {
        self.stuck_at.get_or_insert(self.at);
        self.at = self.source.tokens.list.len() - 1;
    }

    pub fn excerpt(&mut self, kind: Excerpt) -> Doc<'a> {
        let build = match kind {
            Excerpt::Declarations if self.is_at_item() => return self.items(None, None),
            Excerpt::Declarations => Self::attribute,
            Excerpt::Statement => Self::statement,
            Excerpt::Rule => Self::rule,
            Excerpt::Expression => Self::expression,
            Excerpt::Type => Self::data_type,
        };
        let body = self.after_with(Gap::Item, build);
        if !self.is_at_end() {
            self.give_up();
        }
        let end = self.gap(Gap::Item);
        self.join(&[body, end])
    }

    pub fn text(&self, text: &'a str) -> Doc<'a> {
        match text.is_ascii() {
            true => self.arena.alloc(pretty::Doc::BorrowedText(text)),
            false => self.arena.text(text).into_doc(),
        }
    }

    /// Text that does not count towards the width of its line.
    pub fn uncounted(&self, text: &'a str) -> Doc<'a> {
        let text = self.arena.alloc(pretty::Doc::BorrowedText(text));
        self.arena.alloc(pretty::Doc::RenderLen(0, text))
    }

    pub fn join(&self, parts: &[Doc<'a>]) -> Doc<'a> {
        let parts = parts.iter().rev().filter(|part| !std::ptr::eq(part.0, self.nothing.0));
        let append = |rest, first| self.arena.alloc(pretty::Doc::Append(first, rest));
        parts.copied().reduce(append).unwrap_or(self.nothing)
    }

    /// `parts` on one line if they fit, and else with every gap broken that is in no inner group.
    pub fn group(&self, parts: &[Doc<'a>]) -> Doc<'a> {
        self.arena.alloc(pretty::Doc::Group(self.join(parts)))
    }

    /// `parts`, with their new lines `columns` further in.
    pub fn nest(&self, columns: isize, parts: &[Doc<'a>]) -> Doc<'a> {
        self.arena.alloc(pretty::Doc::Nest(columns, self.join(parts)))
    }

    pub fn indented(&self, parts: &[Doc<'a>]) -> Doc<'a> {
        self.nest(INDENT, parts)
    }

    /// `parts`, which start with a gap: on this line if they fit, and else indented on the next.
    pub fn hanging(&self, parts: &[Doc<'a>]) -> Doc<'a> {
        self.group(&[self.indented(parts)])
    }

    /// Takes no room, but keeps the group that holds it from fitting on one line.
    pub fn too_wide(&self) -> Doc<'a> {
        self.arena.alloc(pretty::Doc::FlatAlt(self.nothing, self.new_line))
    }
}
