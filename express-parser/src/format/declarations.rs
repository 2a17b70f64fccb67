//! Schemas, interfaces and declarations.

use super::gaps::Gap;
use super::layout::{Doc, Layout};
use super::lists::Packing;
use crate::lexer::Tok;
use crate::parser::Nesting;

fn is_interface(kind: Tok) -> bool {
    matches!(kind, Tok::Use | Tok::Reference)
}

impl<'a> Layout<'a> {
    /// The items of a file, up to the token `end` or else to the file's end. `previous` is the
    /// first token of the item before them.
    pub fn items(&mut self, previous: Option<usize>, end: Option<usize>) -> Doc<'a> {
        let mut previous = previous.map(|at| self.source.tokens.kind(at));
        let mut parts = Vec::new();
        while !self.is_at_end() && Some(self.at) != end {
            let is_in_run = previous.is_some_and(is_interface) && is_interface(self.peek());
            previous = Some(self.peek());
            parts.push(
                self.after_with(if is_in_run { Gap::Item } else { Gap::Paragraph }, Self::item),
            );
        }
        if end.is_none() {
            parts.push(self.gap(Gap::Item));
        }
        self.join(&parts)
    }

    pub fn is_at_item(&self) -> bool {
        use Tok::*;
        matches!(
            self.peek(),
            Schema
                | Use
                | Reference
                | Constant
                | Local
                | Type
                | Entity
                | SubtypeConstraint
                | Function
                | Procedure
                | Rule
        )
    }

    pub fn item(&mut self) -> Doc<'a> {
        let parts = match self.peek() {
            Tok::Use | Tok::Reference => {
                let words = [self.token(), self.after(Gap::Space), self.after(Gap::Space)];
                [self.join(&words), self.name_list(), self.semicolon()]
            }
            Tok::Constant | Tok::Local => {
                [self.token(), self.block(Self::attribute), self.closer()]
            }
            Tok::Schema => {
                let words = [self.token(), self.after(Gap::Space)];
                [self.join(&words), self.after_if(Tok::StringLiteral, Gap::Space), self.semicolon()]
            }
            _ if self.is_at_item() => return self.declaration(),
            _ => [self.token(), self.semicolon(), self.nothing],
        };
        self.join(&parts)
    }

    fn declaration(&mut self) -> Doc<'a> {
        let keyword = self.peek();
        let head = self.head();
        let body = self.block(match keyword {
            Tok::Entity => Self::attribute,
            Tok::SubtypeConstraint => Self::constraint,
            _ => Self::statement,
        });
        let parts = [
            head,
            body,
            self.clause(Tok::Derive, Self::attribute),
            self.clause(Tok::Inverse, Self::attribute),
            self.clause(Tok::Unique, Self::rule),
            self.clause(Tok::Where, Self::rule),
            self.closer(),
        ];
        self.join(&parts)
    }

    /// A declaration up to the `;` before its body.
    fn head(&mut self) -> Doc<'a> {
        let (keyword, (line_end, breaks_list)) = (self.peek(), self.respect_remarks());
        let mut parts = vec![self.token(), self.after(Gap::Space)];
        self.one_line_until = self.one_line_until.max(line_end);
        self.breaks_next_list = breaks_list && keyword != Tok::Entity;
        match keyword {
            Tok::Entity => parts.push(self.supertypes_and_subtypes()),
            Tok::Type => {
                parts.extend([self.after(Gap::Space), self.after_with(Gap::Space, Self::data_type)])
            }
            Tok::Rule => parts.extend([self.after(Gap::Space), self.name_list()]),
            Tok::SubtypeConstraint => {
                let entity = [self.after(Gap::Line), self.after(Gap::Space)];
                parts.push(self.hanging(&entity));
            }
            _ => parts.push(self.stacked(Gap::Soft, Tok::Semicolon, Self::typed_names)),
        }
        if self.peek() == Tok::Colon {
            parts.extend([self.after(Gap::Space), self.after_with(Gap::Space, Self::data_type)]);
        }
        self.breaks_next_list = false;
        parts.push(self.semicolon());
        self.join(&parts)
    }

    /// A remark at the end of a line documents a declaration only if that starts on the same line.
    /// So where one follows the head or the whole of the next declaration, that keeps its one line,
    /// or its several. Gives the token after the one line, and whether the head must have several.
    fn respect_remarks(&self) -> (usize, bool) {
        let tokens = &self.source.tokens;
        let (mut nesting, mut brackets, mut head_end) = (Nesting::default(), 0_isize, None);
        let (name, mut at, mut is_one_line) = (tokens.text(self.at + 1), self.at, true);
        while tokens.kind(at) != Tok::Eof && nesting.take(tokens.kind(at)) {
            is_one_line &= at == self.at || !tokens.starts_line(at);
            match tokens.kind(at) {
                Tok::OpenParen => brackets += 1,
                Tok::CloseParen => brackets -= 1,
                Tok::Semicolon if brackets == 0 => _ = head_end.get_or_insert((at, is_one_line)),
                _ => {}
            }
            if head_end.is_some() && !is_one_line {
                break;
            }
            at += 1;
        }
        match head_end.filter(|&(end, _)| self.remark_after(end).is_some()) {
            _ if is_one_line && self.remark_after(at - 1).is_some_and(|it| describes(it, name)) => {
                (at, false)
            }
            Some((end, true)) => (end, false),
            head_end => (0, head_end.is_some()),
        }
    }

    fn supertypes_and_subtypes(&mut self) -> Doc<'a> {
        let mut parts = Vec::new();
        while !matches!(self.peek(), Tok::Semicolon | Tok::Eof) {
            let is_after = |kind| self.source.tokens.kind_before(self.at, 2) == kind;
            parts.push(match self.peek() {
                Tok::OpenParen if is_after(Tok::Subtype) => self.name_list(),
                Tok::OpenParen => self.after_with(Gap::Space, Self::expression),
                Tok::Subtype => self.after(Gap::First),
                _ => self.after(if parts.is_empty() { Gap::First } else { Gap::Space }),
            });
        }
        self.indented(&parts)
    }

    /// `a, b : type`
    fn typed_names(&mut self) -> Doc<'a> {
        let (names, colon) = (self.names(), self.after_if(Tok::Colon, Gap::Space));
        let ty = self.after_with(Gap::Line, Self::data_type);
        self.join(&[names, colon, self.hanging(&[ty])])
    }

    /// An attribute of any kind, a constant or a local.
    pub fn attribute(&mut self) -> Doc<'a> {
        let typed = self.typed_names();
        let rest = match self.peek() {
            Tok::Assign => [self.after(Gap::Space), self.value()],
            Tok::For => {
                let target = [self.after(Gap::Line), self.after_with(Gap::Space, Self::name)];
                [self.hanging(&target), self.nothing]
            }
            _ => [self.nothing; 2],
        };
        let end = self.semicolon();
        self.join(&[typed, rest[0], rest[1], end])
    }

    /// A rule of a `WHERE` or a `UNIQUE` clause.
    pub fn rule(&mut self) -> Doc<'a> {
        let mut parts = Vec::new();
        if self.ahead(1) == Tok::Colon {
            parts.extend([self.token(), self.after(Gap::Space), self.gap(Gap::Space)]);
        }
        let mut first = Some(self.expression());
        if self.peek() == Tok::Comma {
            let next = |it: &mut Self| first.take().unwrap_or_else(|| it.expression());
            let all = self.separated(Tok::Comma, Packing::AsManyAsFit, next);
            parts.push(self.indented(&[all]));
        }
        parts.extend(first);
        parts.push(self.semicolon());
        self.join(&parts)
    }

    /// One part of a `SUBTYPE_CONSTRAINT`.
    fn constraint(&mut self) -> Doc<'a> {
        let parts = match self.peek() {
            Tok::Abstract => [self.token(), self.after(Gap::Space), self.semicolon()],
            Tok::TotalOver => [self.token(), self.name_list(), self.semicolon()],
            _ => [self.expression(), self.semicolon(), self.nothing],
        };
        self.join(&parts)
    }
}

/// Long forms end each declaration with its name, or with its source: `-- 10303-42: geometry_schema`.
fn describes(remark: &str, name: &str) -> bool {
    let remark = remark.trim();
    !remark.eq_ignore_ascii_case(name) && !remark.starts_with("10303-")
}
