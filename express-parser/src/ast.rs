//! The syntax tree.
//!
//! It records what was written and resolves nothing: `f(x)` may call a function or construct an
//! entity, and `a.b` may be an attribute or an enumeration item. Numbers in brackets are
//! productions in annex A of ISO 10303-11:2004.

mod algorithm;
mod entity;
mod expr;
mod schema;
mod stmt;
mod types;

use std::fmt;

pub use compact_str::CompactString;

pub use self::{algorithm::*, entity::*, expr::*, schema::*, stmt::*, types::*};
pub use crate::source::{FileId, Span};

/// A node of one of the kinds that nest: [`Decl`], [`Expr`], [`Stmt`], [`Type`], [`SupertypeExpr`].
#[derive(Clone, Debug, PartialEq)]
pub struct Node<K> {
    /// The content of the node.
    pub kind: K,
    /// Its place in the source. A declaration or statement includes its last `;`.
    pub span: Span,
    /// The number of nodes on the longest path down from here.
    pub(crate) height: u16,
}

/// A name, spelt as it was written. `==` compares spelling and span: use [`Ident::is`] for names.
#[derive(Clone, PartialEq, Eq)]
pub struct Ident {
    /// The spelling, which is always ASCII.
    pub text: CompactString,
    /// Its place in the source.
    pub span: Span,
}

impl Ident {
    /// The name as it is written, in its own letter case.
    #[inline]
    pub fn as_str(&self) -> &str {
        &self.text
    }

    /// Whether this is `name`, ignoring case.
    #[inline]
    pub fn is(&self, name: &str) -> bool {
        self.text.eq_ignore_ascii_case(name)
    }

    /// The name in lower case, for use as a key.
    pub fn key(&self) -> CompactString {
        self.text.to_ascii_lowercase()
    }
}

impl fmt::Display for Ident {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.text)
    }
}

impl fmt::Debug for Ident {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}@{:?}", self.text, self.span)
    }
}
