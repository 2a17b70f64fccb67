//! Statements, and the blocks that hold them.

use super::gaps::Gap;
use super::layout::{Doc, INDENT, Layout};
use super::lists::Packing;
use crate::lexer::Tok;

impl<'a> Layout<'a> {
    /// The items of a block, indented and each on its own line.
    pub fn block(&mut self, item: fn(&mut Self) -> Doc<'a>) -> Doc<'a> {
        let mut parts = Vec::new();
        while !ends_block(self.peek()) {
            let gap = if parts.is_empty() { Gap::First } else { Gap::Item };
            parts.push(self.after_with(gap, |it| it.deeper(item)));
        }
        self.indented(&parts)
    }

    /// A keyword such as `END_IF`, on its own line, with its `;`.
    pub fn closer(&mut self) -> Doc<'a> {
        let parts = [self.after(Gap::Closer), self.semicolon()];
        self.join(&parts)
    }

    /// The `keyword` that starts a clause and that clause's items, if it comes next.
    pub fn clause(&mut self, keyword: Tok, item: fn(&mut Self) -> Doc<'a>) -> Doc<'a> {
        if self.peek() != keyword {
            return self.nothing;
        }
        let parts = [self.after(Gap::Closer), self.block(item)];
        self.join(&parts)
    }

    /// A statement, or a declaration within an algorithm.
    pub fn statement(&mut self) -> Doc<'a> {
        match self.peek() {
            Tok::If => self.if_statement(),
            Tok::Case => self.case(),
            Tok::Repeat | Tok::Alias | Tok::Begin => self.statement_with_body(),
            _ if self.is_at_item() => self.item(),
            _ => self.simple_statement(),
        }
    }

    fn simple_statement(&mut self) -> Doc<'a> {
        let mut parts = match self.peek() {
            Tok::Semicolon => return self.token(),
            Tok::Return if self.ahead(1) == Tok::OpenParen => {
                vec![self.token(), self.after_with(Gap::Space, Self::expression)]
            }
            _ => vec![self.expression()],
        };
        if self.peek() == Tok::Assign {
            parts.extend([self.after(Gap::Space), self.value()]);
        }
        parts.push(self.semicolon());
        self.join(&parts)
    }

    /// `IF condition THEN` or `CASE selector OF`. After a long expression the second keyword has
    /// its own line, which sets the body apart.
    fn heading(&mut self) -> Doc<'a> {
        let (first, condition) = (self.token(), self.after_with(Gap::Space, Self::expression));
        let second = self.after(Gap::Line);
        self.group(&[first, condition, second])
    }

    fn if_statement(&mut self) -> Doc<'a> {
        let (heading, then) = (self.heading(), self.block(Self::statement));
        let parts = [heading, then, self.clause(Tok::Else, Self::statement), self.closer()];
        self.join(&parts)
    }

    fn case(&mut self) -> Doc<'a> {
        let parts = [self.heading(), self.block(Self::case_action), self.closer()];
        self.join(&parts)
    }

    fn case_action(&mut self) -> Doc<'a> {
        let labels = self.separated(Tok::Comma, Packing::AsManyAsFit, Self::expression);
        let (colon, action) = (self.after(Gap::Space), self.after_with(Gap::Line, Self::statement));
        self.join(&[labels, colon, self.hanging(&[action])])
    }

    /// `REPEAT`, `ALIAS` or `BEGIN`.
    fn statement_with_body(&mut self) -> Doc<'a> {
        let has_controls = self.peek() != Tok::Begin;
        let keyword = self.token();
        let controls = if has_controls { self.controls() } else { self.nothing };
        let parts = [keyword, controls, self.block(Self::statement), self.closer()];
        self.join(&parts)
    }

    /// What follows `REPEAT` or `ALIAS`, up to the `;`.
    fn controls(&mut self) -> Doc<'a> {
        let mut parts = Vec::new();
        while !matches!(self.peek(), Tok::Semicolon | Tok::Eof) {
            let gap =
                if parts.is_empty() || self.peek() == Tok::Assign { Gap::Space } else { Gap::Line };
            let has_value = !matches!(self.peek(), Tok::Name | Tok::GenericEntity);
            let word = self.after(gap);
            let value = if has_value {
                self.after_with(Gap::Space, Self::expression)
            } else {
                self.nothing
            };
            parts.push(self.group(&[word, value]));
        }
        parts.push(self.semicolon());
        self.nest(2 * INDENT, &parts)
    }
}

fn ends_block(kind: Tok) -> bool {
    use Tok::*;
    matches!(
        kind,
        Derive
            | Inverse
            | Unique
            | Where
            | Else
            | Eof
            | End
            | EndAlias
            | EndCase
            | EndConstant
            | EndEntity
            | EndFunction
            | EndIf
            | EndLocal
            | EndProcedure
            | EndRepeat
            | EndRule
            | EndSchema
            | EndSubtypeConstraint
            | EndType
    )
}
