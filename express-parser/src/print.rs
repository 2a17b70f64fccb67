//! A tree back to EXPRESS text, without its remarks.
//!
//! Keywords are in upper case and names keep their spelling. Parentheses appear only where the
//! standard's grammar needs them. All is printed on one line, which the [`Formatter`] may then break.

mod decl;
mod expr;
mod stmt;
mod types;

use std::fmt;

use crate::ast::*;
use crate::{Excerpt, Formatter};

#[derive(Default)]
struct Printer {
    out: String,
}

impl Printer {
    fn run(print: impl FnOnce(&mut Self)) -> String {
        let mut printer = Self::default();
        print(&mut printer);
        printer.out
    }

    fn text(&mut self, text: &str) -> &mut Self {
        self.out.push_str(text);
        self
    }

    fn text_if(&mut self, condition: bool, text: &str) -> &mut Self {
        self.text(if condition { text } else { "" })
    }

    fn name(&mut self, name: &Ident) -> &mut Self {
        self.text(name.as_str())
    }

    /// Prints each item after a space.
    fn each<T>(&mut self, items: &[T], print: impl Fn(&mut Self, &T)) -> &mut Self {
        items.iter().for_each(|item| print(self.text(" "), item));
        self
    }

    fn separated<T>(
        &mut self,
        separator: &str,
        items: &[T],
        print: impl Fn(&mut Self, &T),
    ) -> &mut Self {
        for (index, item) in items.iter().enumerate() {
            print(self.text_if(index > 0, separator), item);
        }
        self
    }

    fn commas<T>(&mut self, items: &[T], print: impl Fn(&mut Self, &T)) -> &mut Self {
        self.separated(", ", items, print)
    }

    /// Items between parentheses.
    fn list<T>(&mut self, items: &[T], print: impl Fn(&mut Self, &T)) -> &mut Self {
        self.text("(").commas(items, print).text(")")
    }

    fn names(&mut self, names: &[Ident]) -> &mut Self {
        self.commas(names, |p, name| _ = p.name(name))
    }

    fn name_list(&mut self, names: &[Ident]) -> &mut Self {
        self.text("(").names(names).text(")")
    }
}

fn laid_out(kind: Excerpt, width: usize, line: &str) -> String {
    Formatter::new().width(width).keeping_names().excerpt(kind, line)
}

macro_rules! printable {
    ($($node:ty: $method:ident, $kind:ident, $width:expr, $end:literal;)*) => {$(
        impl $node {
            /// As EXPRESS, laid out as [`Formatter`] does for `width` columns.
            pub fn pretty(&self, width: usize) -> String {
                laid_out(Excerpt::$kind, width, &Printer::run(|p| _ = p.$method(self))) + $end
            }
        }

        impl fmt::Display for $node {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(&match $width {
                    Some(width) => self.pretty(width),
                    None => Printer::run(|p| _ = p.$method(self)),
                })
            }
        }
    )*};
}

/// How `Display` breaks lines.
const ONE_LINE: Option<usize> = None;
const BROKEN: Option<usize> = Some(Formatter::WIDTH);

printable! {
    Expr: expr, Expression, ONE_LINE, "";
    Type: ty, Type, ONE_LINE, "";
    Underlying: underlying, Type, ONE_LINE, "";
    SupertypeExpr: supertype, Expression, ONE_LINE, "";
    DomainRule: domain_rule, Rule, ONE_LINE, "";
    UniqueRule: unique_rule, Rule, ONE_LINE, "";
    ExplicitAttrs: explicit, Declarations, ONE_LINE, "";
    DerivedAttr: derived, Declarations, ONE_LINE, "";
    InverseAttr: inverse, Declarations, ONE_LINE, "";
    Interface: interface, Declarations, ONE_LINE, "";
    Stmt: stmt, Statement, BROKEN, "";
    Decl: decl, Declarations, BROKEN, "";
    Schema: schema, Declarations, BROKEN, "\n";
}
