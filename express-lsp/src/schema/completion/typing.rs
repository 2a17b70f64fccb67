//! The type of the expression that ends at some token, worked out backwards from there.
//!
//! An aggregate counts as the named type within it, so `points`, `points[1]` and the variable of a
//! query over them are all alike. That is enough to know which attributes to offer.

use express_model::index::Index;
use express_parser::scan::Tok::{self, *};
use step_runtime::schema::{TypeId, TypeKind};

use super::entities_of;
use super::scope::Scope;

/// The most qualifiers and variables that are followed.
const DEEPEST: usize = 64;

impl Scope<'_> {
    /// The type of what ends just before the token `end`.
    pub fn type_before(&self, end: usize) -> Option<TypeId> {
        self.type_within(end, DEEPEST)
    }

    /// Whether a lone name that is a type, and hidden by no variable, stands before the token `end`.
    pub fn is_type_name(&self, end: usize) -> bool {
        self.tokens.before(end, 1) == Name
            && !matches!(self.tokens.before(end, 2), Dot | Backslash)
            && self.type_called(self.tokens.text(end - 1)).is_some()
    }

    fn type_within(&self, end: usize, depth: usize) -> Option<TypeId> {
        let (tokens, last, depth) = (self.tokens, end.checked_sub(1)?, depth.checked_sub(1)?);
        let found = match (tokens.before(last, 1), tokens.kind(last)) {
            (_, SelfRef) => self.this,
            (_, CloseBracket) => self.type_within(tokens.open_bracket(last)?, depth),
            (_, CloseParen) => self.call(tokens.open_bracket(last)?, last, depth),
            (Dot, Name) => self.attribute(self.type_within(last - 1, depth)?, tokens.text(last)),
            (Backslash, Name) => self.type_called(tokens.text(last)),
            (_, Name) => self.name(last, depth),
            _ => None,
        };
        // `TYPE points = LIST OF point` counts as `point`.
        let tables = &self.index.tables;
        let within = |&id: &TypeId| {
            if let TypeKind::Defined(domain) = tables[id].kind {
                tables.named_in(domain)
            } else {
                None
            }
        };
        std::iter::successors(found, within).take(DEEPEST).last()
    }

    /// For the parentheses from `open` to `close`.
    fn call(&self, open: usize, close: usize, depth: usize) -> Option<TypeId> {
        let (tokens, name) = (self.tokens, self.tokens.text(open.wrapping_sub(1)));
        match tokens.before(open, 1) {
            Query => self.type_within(self.next_at_same_level(open + 1, Bar)?, depth),
            Name if name.eq_ignore_ascii_case("NVL") => {
                self.type_within(self.next_at_same_level(open + 1, Comma)?, depth)
            }
            Name if name.eq_ignore_ascii_case("USEDIN") => {
                self.type_called(tokens.string_before(close).rsplit('.').nth(1)?)
            }
            Name => self.declared(name),
            _ => self.type_within(close, depth),
        }
    }

    /// For the bare name at `at`: the nearest variable of that name, or an attribute, or a declaration.
    fn name(&self, at: usize, depth: usize) -> Option<TypeId> {
        let (tokens, name) = (self.tokens, self.tokens.text(at));
        for earlier in (0..at)
            .rev()
            .filter(|&it| tokens.kind(it) == Name && tokens.text(it).eq_ignore_ascii_case(name))
        {
            let source_end = match (tokens.before(earlier, 1), tokens.kind(earlier + 1)) {
                (OpenParen, Draw) => self.next_at_same_level(earlier, Bar),
                (Alias, For) => self.next_at_same_level(earlier, Semicolon),
                _ => None,
            };
            if let Some(end) = source_end.filter(|&end| end < at) {
                return self.type_within(end, depth);
            }
            if let Some(colon) = tokens.colon_after(earlier).filter(|&colon| colon < at) {
                return self.written_type(colon);
            }
        }
        self.this.and_then(|this| self.attribute(this, name)).or_else(|| self.declared(name))
    }

    /// The type that is called `name`, or that of the constant or the function that is.
    fn declared(&self, name: &str) -> Option<TypeId> {
        let written = self.symbol_called(name).and_then(|it| self.index[it].ty.as_deref());
        self.type_called(written.and_then(|ty| ty.rsplit(' ').next()).unwrap_or(name))
    }

    /// The named type in the declaration whose colon is at `colon`.
    fn written_type(&self, colon: usize) -> Option<TypeId> {
        let tokens = self.tokens;
        let ty = (colon + 1..tokens.len())
            .take_while(|&it| !matches!(tokens.kind(it), Semicolon | Assign | For | Generic));
        let mut names = ty.filter(|&it| {
            tokens.kind(it) == Name
                && (it == colon + 1 || matches!(tokens.before(it, 1), Of | Optional | Unique))
        });
        self.type_called(tokens.text(names.next()?))
    }

    fn attribute(&self, of: TypeId, name: &str) -> Option<TypeId> {
        let Index { tables, hierarchy, .. } = self.index;
        // Published rules also take the attributes of subtypes, without a `\`.
        let owners = entities_of(self.index, of).into_iter().flat_map(|it| self.groups(it, false));
        let owners = owners.chain(std::iter::once_with(|| self.groups(of, true)).flatten());
        let mut attributes = owners.flat_map(|owner| hierarchy.own_attributes(owner));
        tables.named_in(
            tables[*attributes.find(|&&it| tables[it].name.eq_ignore_ascii_case(name))?].domain,
        )
    }

    /// The first token of this `kind` from `start` on that is in no further bracket.
    fn next_at_same_level(&self, start: usize, kind: Tok) -> Option<usize> {
        let mut depth = 0_usize;
        for at in start..self.tokens.len() {
            match self.tokens.kind(at) {
                found if found == kind && depth == 0 => return Some(at),
                OpenParen | OpenBracket | OpenBrace => depth += 1,
                CloseParen | CloseBracket | CloseBrace => depth = depth.checked_sub(1)?,
                _ => {}
            }
        }
        None
    }
}
