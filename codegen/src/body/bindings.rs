//! Moves the wide and the repeated parts of an expression into `let`s, so that it stays flat.
//!
//! | Part | Becomes |
//! |---|---|
//! | The wide test of a query | `let face_matches = predicate(\|face\| …);` |
//! | A wide closure for the runtime | `let find_users = \|\| …;` |
//! | A long list of types | `let types = &[ty::LINE, …];` |
//! | A wide operand | `let users = …;`, after a `let` for each operand that is evaluated before it |
//! | An attribute that is read again | `let name = this.get(…);` |
//! | A call that is made again | `let texts = \|\| texts_in(cx, this);`, since each call takes its steps |
//!
//! Defining a closure evaluates nothing, and a value is moved only from where it is always
//! evaluated. So the rule does the same work in the same order as it would without the `let`s.

use std::ptr;

use express_model::ir::{Arithmetic, Condition, Expr, Filter, Literal, Node};
use proc_macro2::TokenStream;
use quote::quote;
use step_schema::TypeId;

use super::Body;
use super::operand::Operand;
use super::order::Operands;
use super::variables::RESERVED;
use super::width::LINE;
use crate::emit::Known;
use crate::plan::Code;
use crate::plan::names::{Case, Name, Scope};

/// An argument that is wider than this gets a name, unless its whole call fits on a line.
const WIDE_ARGUMENT: usize = 44;

/// The test of a query, or a list of types, that is wider than this gets a name.
const WIDE_TEST: usize = 56;

/// What a `let` holds.
#[derive(Debug)]
enum Held {
    /// The value of this one node, which moves it.
    Once(*const Expr),
    /// The value of every expression that equals this.
    Shared(Expr),
    /// A closure that evaluates this.
    Call(Expr),
    /// The test of this query.
    Test(*const Filter),
    /// The closure for this one node.
    Thunk(*const Expr),
    /// This list of types.
    Types(Vec<TypeId>),
}

/// The `let`s that are in scope.
#[derive(Debug, Default)]
pub(super) struct Bindings {
    lets: Vec<(Name, Held)>,
    /// How many of them are outside the innermost callback: see [`Body::in_callback`].
    outside_callback: usize,
    /// What the present scope has more than once.
    repeats: Vec<Expr>,
}

impl Bindings {
    /// The latest `let` for `expr`: the value of a call takes the place of the closure that gave it.
    fn find(&self, expr: &Expr) -> Option<&(Name, Held)> {
        self.lets[self.outside_callback..].iter().rfind(|(_, held)| match held {
            Held::Once(node) => ptr::eq(*node, expr),
            Held::Shared(value) | Held::Call(value) => value == expr,
            Held::Test(_) | Held::Thunk(_) | Held::Types(_) => false,
        })
    }
}

/// The `let`s for one expression, while they are being found.
#[derive(Default)]
struct Lets<'n> {
    code: TokenStream,
    /// The operands that are evaluated before the present node, in order.
    earlier: Vec<&'n Expr>,
}

impl Body<'_> {
    /// Runs `write`, which writes the code for `roots`, and then forgets the `let`s that it made.
    pub(super) fn in_scope<T>(&self, roots: &[Node], write: impl FnOnce() -> T) -> T {
        let repeats = self.repeats(roots);
        let outer_repeats = std::mem::replace(&mut self.bindings.borrow_mut().repeats, repeats);
        let outer_lets = self.bindings.borrow().lets.len();
        let code = write();
        let mut bindings = self.bindings.borrow_mut();
        bindings.lets.truncate(outer_lets);
        bindings.repeats = outer_repeats;
        code
    }

    /// Runs `write` for the body of a closure that a query or a search calls. It must read attributes
    /// for itself, since the runtime notes for each call whether it read anything unknown.
    pub(super) fn in_callback(&self, write: impl FnOnce() -> TokenStream) -> TokenStream {
        let lets = self.bindings.borrow().lets.len();
        let outer = std::mem::replace(&mut self.bindings.borrow_mut().outside_callback, lets);
        let code = write();
        self.bindings.borrow_mut().outside_callback = outer;
        code
    }

    /// The closure for the test of a query. `annotation` follows its parameter.
    pub(super) fn test_closure(&self, filter: &Filter, annotation: TokenStream) -> TokenStream {
        let (variable, condition) = (self.name(filter.variable), &filter.condition);
        let body = self.in_callback(|| {
            self.in_scope(&[Node::Condition(condition)], || self.test_body(true, condition))
        });
        quote!(|#variable #annotation| #body)
    }

    /// The local that stands for `expr`, if there is one.
    pub(super) fn bound(&self, expr: &Expr) -> Option<Operand> {
        let bindings = self.bindings.borrow();
        bindings.find(expr).map(|(name, held)| match held {
            Held::Shared(_) => Operand::Variable(quote!(#name)),
            Held::Call(_) => Operand::temporary(quote!(#name())),
            _ => Operand::temporary(quote!(#name)),
        })
    }

    /// The local that holds the test of `filter`, if there is one.
    pub(super) fn bound_test(&self, filter: &Filter) -> Option<Name> {
        self.local_that(|held| matches!(held, Held::Test(it) if ptr::eq(*it, filter)))
    }

    /// The local that holds the closure for `expr`, if there is one.
    pub(super) fn bound_thunk(&self, expr: &Expr) -> Option<Name> {
        self.local_that(|held| matches!(held, Held::Thunk(it) if ptr::eq(*it, expr)))
    }

    /// A `let` for the closure that gives `expr`, if that is wide.
    pub(super) fn thunk_let(&self, expr: &Expr) -> TokenStream {
        let mut lets = Lets::default();
        if self.bound_thunk(expr).is_none() && self.exceeds(Node::Expr(expr), WIDE_TEST) {
            let name = format!("find_{}", self.noun(expr));
            self.define(&name, self.thunk(expr), Held::Thunk(expr), &mut lets);
        }
        lets.code
    }

    /// The local that holds the list `ids`, if there is one.
    pub(super) fn bound_types(&self, ids: &[TypeId]) -> Option<Name> {
        self.local_that(|held| matches!(held, Held::Types(it) if it == ids))
    }

    fn local_that(&self, holds: impl Fn(&Held) -> bool) -> Option<Name> {
        let bindings = self.bindings.borrow();
        bindings.lets.iter().find(|(_, held)| holds(held)).map(|(name, _)| name.clone())
    }

    /// The `let`s to put directly before the code for `node`.
    pub(super) fn lets(&self, node: Node) -> TokenStream {
        let mut lets = Lets::default();
        self.find_lets(node, true, &mut lets);
        lets.code
    }

    /// As [`lets`](Self::lets), but only those that evaluate nothing: closures, and lists of types.
    pub(super) fn closure_lets(&self, node: Node) -> TokenStream {
        let mut lets = Lets::default();
        self.find_lets(node, false, &mut lets);
        lets.code
    }

    /// The `let`s for the operands of `AND` or `OR`, of which only the first is always evaluated.
    pub(super) fn lets_of_operands(&self, operands: &[Condition]) -> TokenStream {
        let mut lets = Lets::default();
        for (position, operand) in operands.iter().enumerate() {
            self.find_lets(Node::Condition(operand), position == 0, &mut lets);
        }
        lets.code
    }

    fn find_lets<'n>(&self, node: Node<'n>, may_evaluate: bool, lets: &mut Lets<'n>) {
        let expr = if let Node::Expr(expr) = node { Some(expr.bare()) } else { None };
        if expr.is_some_and(|expr| self.bound(expr).is_some()) {
            return;
        }
        let repeated = expr.filter(|expr| self.bindings.borrow().repeats.contains(expr));
        if let Some(call @ Expr::Call(..)) = repeated {
            let body = self.in_scope(&[], || block(self.lets(node), self.value(call).owned()));
            return self.define(&self.noun(call), quote!(|| #body), Held::Call(call.clone()), lets);
        }

        let Operands { always, later, filter, thunk, types } = Operands::of(node);
        let (is_wide, outer_operands) = (self.exceeds(node, LINE), lets.earlier.len());
        for (position, operand) in always.into_iter().enumerate() {
            self.find_lets(operand, may_evaluate, lets);
            let Node::Expr(operand) = operand else { continue };
            lets.earlier.push(operand.bare());
            if may_evaluate && is_wide && self.deserves_name(operand.bare(), node, position) {
                self.evaluate_earlier(lets);
            }
        }
        lets.earlier.truncate(outer_operands);
        later.into_iter().for_each(|operand| self.find_lets(operand, false, lets));
        if let Some(filter) = filter.filter(|filter| self.bound_test(filter).is_none())
            && self.exceeds(Node::Condition(&filter.condition), WIDE_TEST)
        {
            self.define_test(filter, lets);
        }
        lets.code.extend(thunk.map(|thunk| self.thunk_let(thunk)));
        if types.len() > 1
            && self.types_width(types) > WIDE_TEST
            && self.bound_types(types).is_none()
        {
            self.define("types", self.paths.type_ids(types), Held::Types(types.to_vec()), lets);
        }

        if let Some(read) = repeated.filter(|_| may_evaluate) {
            self.evaluate_earlier(lets);
            let value = self.value(read).owned();
            self.define(&self.noun(read), value, Held::Shared(read.clone()), lets);
        }
    }

    /// A chain of methods is printed with one on each line, so the receiver of a method can stay
    /// in place, unless it starts with a call whose arguments need lines of their own.
    fn deserves_name(&self, operand: &Expr, parent: Node, position: usize) -> bool {
        let has_receiver = match parent {
            Node::Expr(parent) => match parent.bare() {
                Expr::Call(..) | Expr::Construct(..) | Expr::Aggregate(_) | Expr::Kept(..) => false,
                Expr::Arithmetic(operator, ..) => !is_infix(*operator),
                _ => true,
            },
            _ => true,
        };
        let node = Node::Expr(operand);
        match operand {
            _ if position > 0 || !has_receiver => self.exceeds(node, WIDE_ARGUMENT),
            Expr::Arithmetic(operator, ..) if is_infix(*operator) => {
                self.exceeds(node, WIDE_ARGUMENT)
            }
            Expr::Aggregate(_) => self.exceeds(node, WIDE_ARGUMENT),
            Expr::Call(..)
            | Expr::Construct(..)
            | Expr::Condition(_)
            | Expr::Search(_)
            | Expr::Kept(..) => self.exceeds(node, LINE),
            _ => false,
        }
    }

    /// Gives a `let` to each operand so far, except those whose evaluation does nothing.
    fn evaluate_earlier(&self, lets: &mut Lets) {
        for operand in lets.earlier.clone() {
            let does_nothing = match operand {
                Expr::This | Expr::Variable(_) => true,
                Expr::Literal(literal) => !matches!(literal, Literal::Binary(_)),
                _ => self
                    .bindings
                    .borrow()
                    .find(operand)
                    .is_some_and(|(_, it)| !matches!(it, Held::Call(_))),
            };
            if !does_nothing {
                let value = self.value(operand).owned();
                self.define(&self.noun(operand), value, Held::Once(operand), lets);
            }
        }
    }

    fn define_test(&self, filter: &Filter, lets: &mut Lets) {
        // Rust cannot infer the parameter of a closure that stands alone. A rule's signature may
        // have no lifetime to name in its type, so there a function gives the closure its type.
        let closure = if matches!(self.code, Code::Rule(_)) {
            let closure = self.test_closure(filter, TokenStream::new());
            quote!(predicate(#closure))
        } else {
            let value = self.paths.known(Known::Value);
            self.test_closure(filter, quote!(: &#value<'m>))
        };
        let name = format!("{}_matches", self.name(filter.variable).as_str());
        self.define(&name, closure, Held::Test(filter), lets);
    }

    fn define(&self, noun: &str, value: TokenStream, held: Held, lets: &mut Lets) {
        let mut bindings = self.bindings.borrow_mut();
        let is_taken = |name: &str| {
            RESERVED.contains(&name)
                || (self.is_function() && self.plan.function_scope.holds(name))
                || self.locals.iter().any(|local| local.name.as_str() == name)
                || bindings.lets.iter().any(|(other, _)| other.as_str() == name)
        };
        let name = Scope::new(Case::Snake).claim_numbered(noun, is_taken);
        lets.code.extend(quote!(let #name = #value;));
        bindings.lets.push((name, held));
    }
}

/// Whether the operator is one in Rust too, and not a method.
fn is_infix(operator: Arithmetic) -> bool {
    matches!(
        operator,
        Arithmetic::Add | Arithmetic::Subtract | Arithmetic::Multiply | Arithmetic::Divide
    )
}

/// `value` as one expression, in braces if it needs `statements` before it.
pub(super) fn block(statements: TokenStream, value: TokenStream) -> TokenStream {
    if statements.is_empty() { value } else { quote!({ #statements #value }) }
}
