//! Lists, and the types that they stand in.

use super::gaps::Gap;
use super::layout::{Doc, Layout};
use crate::lexer::Tok;

/// How the items of a list share lines, once they do not all fit on one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Packing {
    OneToALine,
    AsManyAsFit,
}

impl<'a> Layout<'a> {
    /// Items with a `separator` between each two.
    pub fn separated(
        &mut self,
        separator: Tok,
        packing: Packing,
        mut item: impl FnMut(&mut Self) -> Doc<'a>,
    ) -> Doc<'a> {
        let mut parts = vec![item(self)];
        while self.peek() == separator {
            // A comma that a remark has pushed to the start of a line does not get that to itself.
            let gap = if self.is_after_remark_line() { Gap::Space } else { Gap::Line };
            parts.push(self.after(Gap::None));
            let next = self.after_with(gap, &mut item);
            parts.push(if packing == Packing::AsManyAsFit { self.group(&[next]) } else { next });
        }
        self.join(&parts)
    }

    /// A list in parentheses that follows a name or a keyword, with the `gap` before it. If it is
    /// too long, it starts a line and has an item on each, as in ISO's schemas.
    pub fn stacked(&mut self, gap: Gap, separator: Tok, item: fn(&mut Self) -> Doc<'a>) -> Doc<'a> {
        if self.peek() != Tok::OpenParen {
            return self.nothing;
        }
        let is_broken = std::mem::take(&mut self.breaks_next_list);
        let (force, open) =
            (if is_broken { self.too_wide() } else { self.nothing }, self.after(gap));
        let items = match self.peek() {
            Tok::CloseParen => self.nothing,
            _ => {
                self.after_with(Gap::None, |it| it.separated(separator, Packing::OneToALine, item))
            }
        };
        let close = self.after_if(Tok::CloseParen, Gap::None);
        self.hanging(&[force, open, self.nest(1, &[items]), close])
    }

    /// `(a, b AS c)`, with the gap before it.
    pub fn name_list(&mut self) -> Doc<'a> {
        self.stacked(Gap::Line, Tok::Comma, Self::name)
    }

    /// A name, with all that may belong to one: `SELF\entity.name RENAMED other`, `name AS other`
    /// or `VAR name`.
    pub fn name(&mut self) -> Doc<'a> {
        let mut parts = Vec::new();
        if self.peek() == Tok::Var {
            parts.extend([self.token(), self.gap(Gap::Space)]);
        }
        parts.push(self.token());
        loop {
            let gaps = match self.peek() {
                Tok::Backslash | Tok::Dot => [Gap::None; 2],
                Tok::Renamed | Tok::As => [Gap::Line, Gap::Space],
                _ => return self.join(&parts),
            };
            let more = gaps.map(|gap| self.after(gap));
            parts.push(self.hanging(&more));
        }
    }

    /// `a, b`
    pub fn names(&mut self) -> Doc<'a> {
        let names = self.separated(Tok::Comma, Packing::AsManyAsFit, Self::name);
        self.indented(&[names])
    }

    /// A type, with any `OPTIONAL` before it; or the body of an enumeration or a select.
    pub fn data_type(&mut self) -> Doc<'a> {
        let mut parts = vec![self.type_word()];
        loop {
            let previous = self.source.tokens.kind_before(self.at, 1);
            let part = match self.peek() {
                Tok::Semicolon | Tok::Assign | Tok::CloseParen | Tok::For | Tok::Eof => {
                    return self.join(&parts);
                }
                Tok::OpenParen if matches!(previous, Tok::Select | Tok::Of | Tok::With) => {
                    self.name_list()
                }
                Tok::OpenParen => self.after_with(Gap::None, |it| it.enclosed(Tok::CloseParen).doc),
                Tok::OpenBracket => self.after_with(Gap::Space, Self::index),
                Tok::Colon => self.after(Gap::None),
                _ if previous == Tok::Colon => self.after(Gap::None),
                Tok::BasedOn => {
                    let base = [self.after(Gap::Line), self.after(Gap::Space)];
                    self.hanging(&base)
                }
                _ if previous == Tok::Of => {
                    let member = self.after_with(Gap::Line, Self::type_word);
                    self.hanging(&[member])
                }
                _ => self.after_with(Gap::Space, Self::type_word),
            };
            parts.push(part);
        }
    }

    fn type_word(&mut self) -> Doc<'a> {
        if self.peek() == Tok::GenericEntity {
            self.token_as("GENERIC_ENTITY")
        } else {
            self.token()
        }
    }
}
