//! A tree back to EXPRESS text, without its remarks.
//!
//! Keywords are in upper case and names keep their spelling. Parentheses appear only where the
//! standard's grammar needs them.

mod decl;
mod expr;
mod stmt;
mod types;

use std::fmt;

use crate::ast::*;

/// The width at which `Display` breaks the lines of statements and declarations.
const WIDTH: usize = 100;
const ONE_LINE: usize = usize::MAX;

struct Printer {
    out: String,
    width: usize,
    /// Where the current line starts in `out`.
    line_start: usize,
    /// The indentation of the next line.
    indent: usize,
    /// Whether the innermost group is being put on one line.
    flat: bool,
    /// Whether a group is being tried on one line. The attempt can stop as soon as the line is too
    /// long.
    trying: bool,
}

impl Printer {
    fn run(width: usize, print: impl FnOnce(&mut Self)) -> String {
        let flat = width == ONE_LINE;
        let mut printer =
            Self { out: String::new(), width, line_start: 0, indent: 0, flat, trying: false };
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

    fn newline(&mut self) -> &mut Self {
        self.out.push('\n');
        self.line_start = self.out.len();
        self.out.extend(std::iter::repeat_n(' ', self.indent));
        self
    }

    /// A new line, or `text` if the group is on one line.
    fn break_or(&mut self, text: &str) -> &mut Self {
        if self.flat { self.text(text) } else { self.newline() }
    }

    fn indented(&mut self, print: impl FnOnce(&mut Self)) -> &mut Self {
        self.indent += 2;
        print(self);
        self.indent -= 2;
        self
    }

    /// Prints each item on a line of its own, indented.
    fn lines<T>(&mut self, items: &[T], print: impl Fn(&mut Self, &T)) -> &mut Self {
        self.indented(|p| items.iter().for_each(|item| print(p.newline(), item)))
    }

    fn overflows(&self) -> bool {
        self.out.len() - self.line_start > self.width
    }

    /// Prints on one line if that fits, and otherwise with the group's own breaks taken.
    fn group(&mut self, print: impl Fn(&mut Self)) -> &mut Self {
        if self.flat {
            if !(self.trying && self.overflows()) {
                print(self);
            }
            return self;
        }
        let start = self.out.len();
        (self.flat, self.trying) = (true, true);
        print(self);
        (self.flat, self.trying) = (false, false);
        if self.overflows() {
            self.out.truncate(start);
            print(self);
        }
        self
    }

    /// Items between brackets: on one line, or one to a line.
    fn list<T>(
        &mut self,
        [open, separator, close]: [&str; 3],
        items: &[T],
        print: impl Fn(&mut Self, &T),
    ) -> &mut Self {
        self.group(|p| {
            p.text(open).indented(|p| {
                for (index, item) in items.iter().enumerate() {
                    let first = index == 0;
                    print(
                        p.text_if(!first, separator).break_or(if first { "" } else { " " }),
                        item,
                    );
                }
            });
            p.text(close);
        })
    }

    fn name_list(&mut self, names: &[Ident]) -> &mut Self {
        self.list(PARENS, names, |p, name| _ = p.name(name))
    }

    /// Items that always share a line.
    fn commas<T>(&mut self, items: &[T], print: impl Fn(&mut Self, &T)) -> &mut Self {
        for (index, item) in items.iter().enumerate() {
            print(self.text_if(index > 0, ", "), item);
        }
        self
    }

    fn names(&mut self, names: &[Ident]) -> &mut Self {
        self.commas(names, |p, name| _ = p.name(name))
    }
}

const PARENS: [&str; 3] = ["(", ",", ")"];

macro_rules! printable {
    ($($node:ty: $method:ident, $width:expr;)*) => {$(
        impl $node {
            /// As EXPRESS, in lines that are broken to fit about `width` columns. Names and
            /// literals are never split, and closing brackets may run over.
            pub fn pretty(&self, width: usize) -> String {
                Printer::run(width, |p| _ = p.$method(self))
            }
        }

        impl fmt::Display for $node {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(&self.pretty($width))
            }
        }
    )*};
}

printable! {
    Expr: expr, ONE_LINE;
    Type: ty, ONE_LINE;
    Underlying: underlying, ONE_LINE;
    SupertypeExpr: supertype, ONE_LINE;
    DomainRule: domain_rule, ONE_LINE;
    UniqueRule: unique_rule, ONE_LINE;
    ExplicitAttrs: explicit, ONE_LINE;
    DerivedAttr: derived, ONE_LINE;
    InverseAttr: inverse, ONE_LINE;
    Interface: interface, ONE_LINE;
    Stmt: stmt, WIDTH;
    Decl: decl, WIDTH;
    Schema: schema, WIDTH;
}
