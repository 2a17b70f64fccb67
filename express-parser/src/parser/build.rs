//! What the grammar's actions call.

use std::ops::Deref;

use super::MAX_DEPTH;
use super::height::Nests;
use crate::SyntaxError;
use crate::ast::*;
use crate::lexer::literal;

/// What one run of the generated parser reads.
pub enum Item {
    SchemaStart(Box<(Ident, Option<CompactString>)>),
    SchemaEnd,
    Interface(Box<Interface>),
    Constants(Vec<Decl>),
    Decl(Decl),
    Expr(Expr),
}

pub type Unboxed<T> = <T as Deref>::Target;

/// Appends `item` to `list`. Most lists have one or two items, so this avoids the capacity of four
/// that `Vec` starts with.
pub fn push<T>(mut list: Vec<T>, item: T) -> Vec<T> {
    if list.len() < 2 {
        list.reserve_exact(1);
    }
    list.push(item);
    list
}

pub fn extend<T>(mut list: Vec<T>, items: Vec<T>) -> Vec<T> {
    list.extend(items);
    list
}

/// Builds nodes for the grammar's actions. An action cannot fail, so on an error this records it
/// and returns a placeholder. The whole item is then discarded.
pub struct Builder<'a> {
    file: FileId,
    text: &'a str,
    /// The first error in the item.
    pub error: Option<SyntaxError>,
}

impl<'a> Builder<'a> {
    pub fn new(file: FileId, text: &'a str) -> Self {
        Self { file, text, error: None }
    }

    #[inline]
    pub fn span(&self, start: u32, end: u32) -> Span {
        Span::new(self.file, start, end)
    }

    #[inline]
    pub fn ident(&self, start: u32, end: u32) -> Ident {
        Ident { text: self.slice(start, end).into(), span: self.span(start, end) }
    }

    pub fn leaf<K>(&self, span: Span, kind: K) -> Node<K> {
        Node { kind, span, height: 1 }
    }

    /// Makes a node. One that nests too deeply is replaced at once, while dropping it cannot yet
    /// overflow the stack.
    #[inline]
    pub fn node<K: Nests>(&mut self, start: u32, kind: K, end: u32) -> Node<K> {
        let span = self.span(start, end);
        let height = kind.height_below() + 1;
        if usize::from(height) <= MAX_DEPTH {
            return Node { kind, span, height };
        }
        self.too_deep(span);
        self.leaf(span, K::stand_in())
    }

    #[cold]
    fn too_deep(&mut self, span: Span) {
        self.error.get_or_insert_with(|| {
            // Only its first character: the whole may be megabytes on one line.
            let start = Span { end: span.start + 1, ..span };
            SyntaxError::new(start, format!("this is nested more than {MAX_DEPTH} levels deep"))
                .with_help("each operator or qualifier in a chain is a level; split it into parts")
        });
    }

    /// Joins the operands of `AND` or `ANDOR`, unless there is only one.
    pub fn chain(
        &mut self,
        start: u32,
        join: fn(Vec<SupertypeExpr>) -> SupertypeKind,
        operands: Vec<SupertypeExpr>,
        end: u32,
    ) -> SupertypeExpr {
        match <[_; 1]>::try_from(operands) {
            Ok([only]) => only,
            Err(operands) => self.node(start, join(operands), end),
        }
    }

    pub fn constructed(
        &self,
        start: u32,
        (extensible, generic_entity): (bool, bool),
        items: Option<Box<(Option<Ident>, Vec<Ident>)>>,
        end: u32,
    ) -> Constructed {
        let (based_on, items) = items.map(|items| *items).unwrap_or_default();
        Constructed { extensible, generic_entity, based_on, items, span: self.span(start, end) }
    }

    pub fn integer(&mut self, start: u32, end: u32) -> ExprKind {
        self.literal(start, end, literal::integer, ExprKind::Integer)
    }

    pub fn real(&mut self, start: u32, end: u32) -> ExprKind {
        self.literal(start, end, literal::real, ExprKind::Real)
    }

    pub fn binary(&mut self, start: u32, end: u32) -> ExprKind {
        self.literal(start, end, literal::binary, ExprKind::Binary)
    }

    pub fn encoded_string(&mut self, start: u32, end: u32) -> ExprKind {
        self.literal(start, end, literal::encoded_string, ExprKind::String)
    }

    pub fn simple_string(&self, start: u32, end: u32) -> CompactString {
        literal::simple_string(self.slice(start, end))
    }

    fn literal<T>(
        &mut self,
        start: u32,
        end: u32,
        read: fn(&str, Span) -> Result<T, SyntaxError>,
        wrap: fn(T) -> ExprKind,
    ) -> ExprKind {
        read(self.slice(start, end), self.span(start, end)).map(wrap).unwrap_or_else(|error| {
            self.error.get_or_insert(error);
            ExprKind::stand_in()
        })
    }

    #[inline]
    fn slice(&self, start: u32, end: u32) -> &'a str {
        &self.text[start as usize..end as usize]
    }
}
