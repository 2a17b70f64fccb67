//! Rust expressions with their precedence and ownership, so that each use of one adds only the `&`,
//! `.clone()` or parentheses that it needs.

use proc_macro2::TokenStream;
use quote::quote;

/// How tightly an expression binds, from loosest to tightest.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Precedence {
    Or,
    And,
    Xor,
    Sum,
    Product,
    Prefix,
    Atom,
}

/// A Rust expression of any type.
pub(crate) struct Term {
    pub tokens: TokenStream,
    pub precedence: Precedence,
}

impl Term {
    pub fn atom(tokens: TokenStream) -> Self {
        Self { tokens, precedence: Precedence::Atom }
    }

    /// The tokens, in parentheses unless they bind at least as tightly as `needed`.
    pub fn at_least(self, needed: Precedence) -> TokenStream {
        let tokens = self.tokens;
        if self.precedence < needed { quote!((#tokens)) } else { tokens }
    }

    pub fn negated(self) -> Self {
        let operand = self.at_least(Precedence::Prefix);
        Self { tokens: quote!(!#operand), precedence: Precedence::Prefix }
    }

    /// `!self` for a `bool`, or `x` if it is `!x` already.
    pub fn opposite(self) -> TokenStream {
        match self.precedence {
            Precedence::Prefix => self.tokens.into_iter().skip(1).collect(),
            _ => self.negated().tokens,
        }
    }
}

/// A Rust expression for an EXPRESS value.
pub(crate) enum Operand {
    /// A `Value` that nothing else holds.
    Temporary(Term),
    /// A variable of type `Value`.
    Variable(TokenStream),
    /// A variable of type `&Value`.
    Reference(TokenStream),
    /// A variable of type `&mut Value`.
    MutableReference(TokenStream),
    /// Something that `Value::from` takes, such as a literal; and the path of the type `Value`.
    Convertible(TokenStream, TokenStream),
}

impl Operand {
    pub fn temporary(tokens: TokenStream) -> Self {
        Self::Temporary(Term::atom(tokens))
    }

    /// As the receiver of a method that takes `&self`.
    pub fn receiver(self) -> TokenStream {
        match self {
            Self::Variable(name) | Self::Reference(name) | Self::MutableReference(name) => name,
            other => other.owned_term().at_least(Precedence::Atom),
        }
    }

    pub fn owned_term(self) -> Term {
        match self {
            Self::Temporary(term) => term,
            Self::Convertible(tokens, value) => Term::atom(quote!(#value::from(#tokens))),
            Self::Variable(name) | Self::Reference(name) | Self::MutableReference(name) => {
                Term::atom(quote!(#name.clone()))
            }
        }
    }

    /// As a `Value`.
    pub fn owned(self) -> TokenStream {
        self.owned_term().tokens
    }

    /// As a `&Value`.
    pub fn borrowed(self) -> TokenStream {
        match self {
            Self::Reference(name) | Self::MutableReference(name) => name,
            Self::Variable(name) => quote!(&#name),
            other => {
                let value = other.owned_term().at_least(Precedence::Prefix);
                quote!(&#value)
            }
        }
    }

    /// As anything that is `Into<Value>`.
    pub fn argument_term(self) -> Term {
        match self {
            Self::Temporary(term) => term,
            Self::Convertible(tokens, _) if is_simple(&tokens) => Term::atom(tokens),
            Self::Convertible(tokens, _) => Term { tokens, precedence: Precedence::Or },
            Self::Reference(name) => Term::atom(name),
            Self::Variable(name) => Term { tokens: quote!(&#name), precedence: Precedence::Prefix },
            Self::MutableReference(name) => {
                Term { tokens: quote!(&*#name), precedence: Precedence::Prefix }
            }
        }
    }

    pub fn argument(self) -> TokenStream {
        self.argument_term().tokens
    }

    /// As an argument that borrows no variable, for a method that takes one as `&mut self`.
    pub fn detached(self) -> TokenStream {
        match self {
            Self::Variable(_) | Self::MutableReference(_) => self.owned(),
            other => other.argument(),
        }
    }

    /// On the left of an operator, which is defined for `Value` and `&Value`.
    pub fn left(self) -> Term {
        match self {
            Self::Convertible(..) => self.owned_term(),
            other => other.argument_term(),
        }
    }
}

/// Whether it is a literal or a path, rather than a condition.
fn is_simple(tokens: &TokenStream) -> bool {
    let is_group =
        |token: proc_macro2::TokenTree| matches!(token, proc_macro2::TokenTree::Group(_));
    !tokens.clone().into_iter().any(is_group)
}
