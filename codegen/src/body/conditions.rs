//! Conditions. Where only TRUE or only FALSE matters, they become plain `bool` logic.

use express_model::ir::{Comparison, Condition, Expr, Literal, Node};
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use step_schema::Logical;

use super::Body;
use super::bindings::block;
use super::operand::{Precedence, Term};
use super::width::LINE;
use crate::emit::Known;

/// Whether `condition` is never UNKNOWN, so that a `bool` can hold it.
fn is_two_valued(condition: &Condition) -> bool {
    match condition {
        Condition::Exists(_) | Condition::Is(..) => true,
        Condition::Not(inner) => is_two_valued(inner),
        Condition::And(all) | Condition::Or(all) => all.iter().all(is_two_valued),
        _ => false,
    }
}

/// The operands at the front that are never UNKNOWN, and the rest.
fn split_guards(operands: &[Condition]) -> (&[Condition], &[Condition]) {
    operands.split_at(operands.iter().take_while(|operand| is_two_valued(operand)).count())
}

#[derive(Clone, Copy, PartialEq)]
enum Connective {
    And,
    Or,
}

impl Body<'_> {
    pub(super) fn logical_constant(&self, value: Logical) -> TokenStream {
        let (logical, variant) = (
            self.paths.known(Known::Logical),
            Ident::new(&format!("{value:?}"), Span::call_site()),
        );
        quote!(#logical::#variant)
    }

    /// The end of a rule's function. Type tests at the front become early returns.
    pub(super) fn verdict(&self, condition: &Condition) -> TokenStream {
        let (connective, operands) = match condition {
            Condition::And(operands) if !is_two_valued(condition) => (Connective::And, operands),
            Condition::Or(operands) if !is_two_valued(condition) => (Connective::Or, operands),
            _ => {
                let lets = self.lets(Node::Condition(condition));
                let verdict = self.logical(condition).tokens;
                return quote!(#lets #verdict);
            }
        };
        let (guards, rest) = split_guards(operands);
        let deciding_value = connective == Connective::Or;
        let early = (!guards.is_empty()).then(|| {
            let lets = self.lets_of_operands(guards);
            let test = self.join(deciding_value, connective, guards).tokens;
            let result = self.logical_constant(deciding_value.into());
            quote!(#lets if #test { return #result; })
        });
        let rest = match rest {
            [only] => self.verdict(only),
            several => {
                let lets = self.lets_of_operands(several);
                let verdict = self.chain(connective, several).tokens;
                quote!(#lets #verdict)
            }
        };
        quote!(#early #rest)
    }

    /// The body of a closure that returns what [`test`](Self::test) gives.
    pub(super) fn test_body(&self, wanted: bool, condition: &Condition) -> TokenStream {
        let mut statements = TokenStream::new();
        let result = self.test_in_steps(wanted, condition, &mut statements);
        block(statements, result)
    }

    /// Writes a long `a && b` as `if !a { return false; } b`, so that `b` can have `let`s of its
    /// own, which are evaluated only if `b` is.
    fn test_in_steps(
        &self,
        wanted: bool,
        condition: &Condition,
        statements: &mut TokenStream,
    ) -> TokenStream {
        let (connective, mut rest) = match condition {
            Condition::Not(inner) => return self.test_in_steps(!wanted, inner, statements),
            Condition::And(operands) => (Connective::And, &operands[..]),
            Condition::Or(operands) => (Connective::Or, &operands[..]),
            _ => {
                statements.extend(self.lets(Node::Condition(condition)));
                return self.test(wanted, condition).tokens;
            }
        };
        let needs_all = wanted == (connective == Connective::And);
        let is_wide = |operand: &Condition| self.exceeds(Node::Condition(operand), LINE);
        loop {
            if let [only] = rest {
                return self.test_in_steps(wanted, only, statements);
            }
            statements.extend(self.lets_of_operands(&rest[..1]));
            let narrow = rest[1..].iter().take_while(|operand| !is_wide(operand)).count();
            let (step, later) = rest.split_at(1 + narrow);
            statements.extend(step[1..].iter().map(|it| self.closure_lets(Node::Condition(it))));
            if later.is_empty() {
                return self.join(wanted, connective, step).tokens;
            }
            statements.extend(if needs_all {
                let failures = step.iter().map(|operand| self.test(wanted, operand).opposite());
                quote!(if #(#failures)||* { return false; })
            } else {
                let test = self.join(wanted, connective, step).tokens;
                quote!(if #test { return true; })
            });
            rest = later;
        }
    }

    pub(super) fn bool_or_logical(&self, condition: &Condition) -> TokenStream {
        if is_two_valued(condition) {
            self.test(true, condition).tokens
        } else {
            self.logical(condition).tokens
        }
    }

    /// A `bool` for "`condition` is TRUE" if `wanted`, and else for "`condition` is FALSE". UNKNOWN
    /// gives `false` either way.
    pub(super) fn test(&self, wanted: bool, condition: &Condition) -> Term {
        let is_wanted = if wanted { "is_true" } else { "is_false" };
        let holds = match condition {
            Condition::Not(inner) => return self.test(!wanted, inner),
            Condition::And(operands) => return self.join(wanted, Connective::And, operands),
            Condition::Or(operands) => return self.join(wanted, Connective::Or, operands),
            Condition::Value(value) => return Term::atom(self.method(value, is_wanted, &[])),
            Condition::Exists(value) => self.method(value, "exists", &[]),
            Condition::Is(value, types) => match types[..] {
                [only] => self.method(value, "is", &[self.paths.type_id(only)]),
                _ => self.method(value, "is_any", &[self.types(types)]),
            },
            Condition::Any(filter) if !wanted => {
                let none = self.filter(filter, "none");
                return Term::atom(quote!(#none.is_true()));
            }
            _ => {
                let (logical, is_wanted) = (
                    self.logical(condition).at_least(Precedence::Atom),
                    Ident::new(is_wanted, Span::call_site()),
                );
                return Term::atom(quote!(#logical.#is_wanted()));
            }
        };
        if wanted { Term::atom(holds) } else { Term::atom(holds).negated() }
    }

    /// As [`test`](Self::test), for the `AND` or the `OR` of `operands`.
    fn join(&self, wanted: bool, connective: Connective, operands: &[Condition]) -> Term {
        if let [only] = operands {
            return self.test(wanted, only);
        }
        let needs_all = wanted == (connective == Connective::And);
        let precedence = if needs_all { Precedence::And } else { Precedence::Or };
        let tests = operands.iter().map(|operand| self.test(wanted, operand).at_least(precedence));
        Term {
            tokens: if needs_all { quote!(#(#tests)&&*) } else { quote!(#(#tests)||*) },
            precedence,
        }
    }

    /// A `bool` as a `Logical`.
    fn to_logical(&self, test: Term) -> Term {
        let (logical, test) = (self.paths.known(Known::Logical), test.tokens);
        Term::atom(quote!(#logical::from(#test)))
    }

    /// `condition` as a `Logical`, which may be UNKNOWN.
    fn logical(&self, condition: &Condition) -> Term {
        Term::atom(match condition {
            Condition::Exists(_) | Condition::Is(..) => {
                return self.to_logical(self.test(true, condition));
            }
            _ if is_two_valued(condition) => return self.to_logical(self.test(true, condition)),
            Condition::Not(inner) => match &**inner {
                Condition::Any(filter) => self.filter(filter, "none"),
                _ => return self.logical(inner).negated(),
            },
            Condition::And(operands) => return self.chain(Connective::And, operands),
            Condition::Or(operands) => return self.chain(Connective::Or, operands),
            Condition::Xor(left, right) => {
                let (left, right) = (
                    self.logical(left).at_least(Precedence::Xor),
                    self.logical(right).at_least(Precedence::Sum),
                );
                return Term { tokens: quote!(#left ^ #right), precedence: Precedence::Xor };
            }
            Condition::Value(Expr::Literal(Literal::Logical(constant))) => {
                self.logical_constant(*constant)
            }
            Condition::Value(value) => self.method(value, "logical", &[]),
            Condition::Compare(comparison, left, right) => self.compare(*comparison, left, right),
            Condition::Interval(low, below, item, above, high) => {
                let order = |comparison: &Comparison| {
                    let order = self.paths.known(Known::Order);
                    if *comparison == Comparison::Less {
                        quote!(#order::Less)
                    } else {
                        quote!(#order::AtMost)
                    }
                };
                self.method(
                    item,
                    "within",
                    &[self.argument(low), order(below), order(above), self.argument(high)],
                )
            }
            Condition::IsNamed(value, name) => {
                self.method(value, "is_named", &[self.cx(), self.argument(name)])
            }
            Condition::Any(filter) => self.filter(filter, "any"),
            Condition::Forbid(filter) => self.filter(filter, "forbid"),
        })
    }

    /// `a.and(|| b).and(|| c)`.
    fn chain(&self, connective: Connective, operands: &[Condition]) -> Term {
        let (first, rest) = match split_guards(operands) {
            ([], [first, rest @ ..]) => (self.logical(first), rest),
            (guards, rest) => (self.to_logical(self.join(true, connective, guards)), rest),
        };
        let first = first.at_least(Precedence::Atom);
        let method = if connective == Connective::And { quote!(and) } else { quote!(or) };
        let rest = rest.iter().map(|operand| {
            let node = Node::Condition(operand);
            self.in_scope(&[node], || block(self.lets(node), self.logical(operand).tokens))
        });
        Term::atom(quote!(#first #(.#method(|| #rest))*))
    }

    fn compare(&self, comparison: Comparison, left: &Expr, right: &Expr) -> TokenStream {
        let method = match comparison {
            Comparison::In => match self.uniform_literals(right) {
                Some(literals) => {
                    return self.method(left, "is_one_of", &[quote!(&[#(#literals),*])]);
                }
                None => "is_in",
            },
            Comparison::Equal => "equals",
            Comparison::EqualAs(entity) => {
                return self.method(
                    left,
                    "equals_as",
                    &[self.paths.type_id(entity), self.argument(right)],
                );
            }
            Comparison::NotEqual => "differs_from",
            Comparison::Less => "less_than",
            Comparison::LessOrEqual => "at_most",
            Comparison::Greater => "greater_than",
            Comparison::GreaterOrEqual => "at_least",
            Comparison::Same => "same_as",
            Comparison::NotSame => "not_same_as",
            Comparison::Like => "like",
        };
        self.method(left, method, &[self.argument(right)])
    }

    /// The elements of a list such as `['a', 'b']`, if they are literals of one Rust type.
    fn uniform_literals(&self, expr: &Expr) -> Option<Vec<TokenStream>> {
        let Expr::Aggregate(elements) = expr else { return None };
        let literals = elements.iter().map(|element| match (&element.value, &element.repetition) {
            (
                Expr::Literal(
                    it @ (Literal::String(_)
                    | Literal::Item(_)
                    | Literal::Integer(_)
                    | Literal::Real(_)),
                ),
                None,
            ) => Some(it),
            _ => None,
        });
        let literals = literals.collect::<Option<Vec<_>>>()?;
        let kind = std::mem::discriminant(*literals.first()?);
        let is_uniform = literals.iter().all(|&literal| std::mem::discriminant(literal) == kind);
        is_uniform
            .then(|| literals.iter().map(|literal| self.literal(literal).argument()).collect())
    }
}
