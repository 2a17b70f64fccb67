//! Statements.

use express_model::ir::{
    Argument, Arithmetic, AttributeRef, Check, Counter, Expr, Function, FunctionKind, Literal,
    Node, Place, Repeat, Statement, Step, VariableId,
};
use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::Lifetime;

use super::bindings::block;
use super::expressions::consuming_method;
use super::operand::Operand;
use super::{Body, Holds};
use crate::emit::Known;

/// What surrounds a block.
#[derive(Clone, Copy, Default)]
struct Context {
    /// Whether it ends the function, so that its `RETURN`s can be written without `return`.
    is_tail: bool,
    /// How many loops it is in.
    loops: usize,
    /// Whether the body of the innermost loop is a labelled block. `SKIP` is then a `break` from it,
    /// because `continue` would miss the `UNTIL` test at the end.
    has_labels: bool,
}

impl Context {
    fn label(self, name: &str) -> Lifetime {
        let depth = if self.loops > 1 { self.loops.to_string() } else { String::new() };
        Lifetime::new(&format!("'{name}{depth}"), Span::call_site())
    }
}

/// Whether every way through `block` ends in a statement for which `ends` holds.
fn always(block: &[Statement], ends: fn(&Statement) -> bool) -> bool {
    block.last().is_some_and(|last| last.always(ends))
}

/// Whether `block` has the statement `wanted`, not counting the loops within it.
fn contains(block: &[Statement], wanted: &Statement) -> bool {
    block.iter().any(|statement| match statement {
        Statement::If(_, then, otherwise) => contains(then, wanted) || contains(otherwise, wanted),
        other => other == wanted,
    })
}

impl Body<'_> {
    pub fn check(&self, check: &Check) -> TokenStream {
        let (statements, condition) =
            (self.block(&check.statements, Context::default()), &check.condition);
        let verdict = self.in_scope(&[Node::Condition(condition)], || self.verdict(condition));
        quote!(#statements #verdict)
    }

    pub fn function(&self, function: &Function) -> TokenStream {
        let parameters = self.locals.iter().take(function.parameters.len());
        let copies = parameters.filter(|local| local.holds == Holds::Value).map(|local| {
            let name = &local.name;
            quote!(let mut #name = #name.clone();)
        });
        let gives_value = function.kind != FunctionKind::Procedure;
        let is_tail =
            gives_value && always(&function.body, |last| matches!(last, Statement::Return(_)));
        let block = self.block(&function.body, Context { is_tail, ..Context::default() });
        let fall_through =
            (gives_value && !is_tail).then(|| self.literal(&Literal::Indeterminate).owned());
        quote!(#(#copies)* #block #fall_through)
    }

    fn block(&self, statements: &[Statement], context: Context) -> TokenStream {
        let statements = statements.iter().enumerate().map(|(position, statement)| {
            let is_tail = context.is_tail && position + 1 == statements.len();
            self.statement(statement, Context { is_tail, ..context })
        });
        statements.collect()
    }

    /// The `let`s for the operand `node` of a statement, and what `write` gives with them in scope.
    fn with_lets(
        &self,
        node: Node,
        may_evaluate: bool,
        write: impl FnOnce() -> TokenStream,
    ) -> (TokenStream, TokenStream) {
        self.in_scope(&[node], || {
            (if may_evaluate { self.lets(node) } else { self.closure_lets(node) }, write())
        })
    }

    /// `target = value;`, where `target` may be a `let`.
    fn set(&self, target: TokenStream, value: &Expr) -> TokenStream {
        let (lets, value) = self.with_lets(Node::Expr(value), true, || self.value(value).owned());
        if self.changes_in_place {
            let value = block(lets, value);
            quote!(#target = #value;)
        } else {
            quote!(#lets #target = #value;)
        }
    }

    /// An `if`, with any `else if`s. Their tests get no `let`s, as there is no place for them.
    fn branches(
        &self,
        test: TokenStream,
        then: &[Statement],
        otherwise: &[Statement],
        context: Context,
    ) -> TokenStream {
        let then = self.block(then, context);
        let rest = match otherwise {
            [] => return quote!(if #test { #then }),
            [Statement::If(condition, then, otherwise)] => {
                self.branches(self.test(true, condition).tokens, then, otherwise, context)
            }
            _ => {
                let otherwise = self.block(otherwise, context);
                quote!({ #otherwise })
            }
        };
        quote!(if #test { #then } else #rest)
    }

    /// A variable on the left of `=` or `+=`.
    fn target(&self, variable: VariableId) -> TokenStream {
        let name = self.name(variable);
        if self.locals[variable.index()].holds == Holds::MutableReference {
            quote!(*#name)
        } else {
            quote!(#name)
        }
    }

    fn statement(&self, statement: &Statement, context: Context) -> TokenStream {
        let first_assignment =
            |variable: &VariableId| self.locals[variable.index()].first_assignment;
        match statement {
            Statement::Declare(variable, _) if first_assignment(variable).is_some() => {
                TokenStream::new()
            }
            Statement::Declare(variable, value) => self.declare(*variable, value),
            Statement::Assign(Place { variable, .. }, value)
                if first_assignment(variable)
                    .is_some_and(|first| std::ptr::eq(first, statement)) =>
            {
                self.declare(*variable, value)
            }
            Statement::Assign(place, value) => self.assign(place, value),
            Statement::Update(variable, operator, value) => {
                let target = self.target(*variable);
                let (lets, value) =
                    self.with_lets(Node::Expr(value), false, || self.argument(value));
                let update = match (consuming_method(*operator), self.variable(*variable)) {
                    (Some(method), Operand::Variable(name)) => {
                        quote!(#name = #name.#method(#value);)
                    }
                    (Some(method), _) => {
                        quote!(#target = ::core::mem::take(&mut #target).#method(#value);)
                    }
                    (None, _) if *operator == Arithmetic::Add => quote!(#target += #value;),
                    (None, _) => quote!(#target -= #value;),
                };
                quote!(#lets #update)
            }
            Statement::If(condition, then, otherwise) => {
                let (lets, test) =
                    self.with_lets(Node::Condition(condition), !self.changes_in_place, || {
                        self.test(true, condition).tokens
                    });
                let branches = self.branches(test, then, otherwise, context);
                quote!(#lets #branches)
            }
            Statement::Repeat(repeat) => self.repeat(repeat, context),
            Statement::Kept(cache, variable, block) => {
                let (block, result) = (self.block(block, Context::default()), self.name(*variable));
                let kept = self.kept(cache, quote!(body));
                quote!(let body = || { #block #result.clone() }; #result = #kept;)
            }
            Statement::Escape => {
                let label = context.has_labels.then(|| context.label("repeat"));
                quote!(break #label;)
            }
            Statement::Skip if context.has_labels => {
                let label = context.label("round");
                quote!(break #label;)
            }
            Statement::Skip => quote!(continue;),
            Statement::Return(None) => quote!(return;),
            Statement::Return(Some(value)) => {
                let (lets, value) =
                    self.with_lets(Node::Expr(value), true, || match self.value(value) {
                        Operand::Variable(local) => local,
                        other => other.owned(),
                    });
                if context.is_tail { quote!(#lets #value) } else { quote!(#lets return #value;) }
            }
            Statement::Call(procedure, arguments) => {
                let (procedure, cx) = (self.function_path(*procedure), self.cx());
                let arguments = arguments.iter().map(|argument| match argument {
                    Argument::Value(value) => self.value(value).borrowed(),
                    Argument::Var(variable) => match self.variable(*variable) {
                        Operand::Variable(name) => quote!(&mut #name),
                        reference => reference.borrowed(),
                    },
                });
                quote!(#procedure(#cx #(, #arguments)*);)
            }
            Statement::Insert(list, member, position) => {
                let (list, member, position) = (
                    self.name(*list),
                    self.value(member).detached(),
                    self.value(position).detached(),
                );
                quote!(#list.insert(#member, #position);)
            }
            Statement::Remove(list, position) => {
                let (list, position) = (self.name(*list), self.value(position).detached());
                quote!(#list.remove(#position);)
            }
        }
    }

    fn declare(&self, variable: VariableId, value: &Expr) -> TokenStream {
        let name = self.name(variable);
        let mutable = self.locals[variable.index()].is_changed.then(|| quote!(mut));
        self.set(quote!(let #mutable #name), value)
    }

    fn assign(&self, place: &Place, value: &Expr) -> TokenStream {
        if place.path.is_empty() {
            return self.set(self.target(place.variable), value);
        }
        let step = self.paths.known(Known::Step);
        let path = place.path.iter().map(|each| {
            let (variant, content) = match each {
                Step::Attribute(AttributeRef::Exact(id)) => {
                    (quote!(Attribute), self.paths.attribute(*id))
                }
                Step::Attribute(AttributeRef::OneOf(ids, declared)) => {
                    let (declared, ids) =
                        (self.paths.optional_type_id(*declared), self.paths.attributes(ids));
                    (quote!(AttributeThrough), quote!(#declared, #ids))
                }
                Step::Content => return quote!(#step::Content),
                Step::Index(index) => (quote!(Index), self.value(index).owned()),
                Step::Range(first, last) => {
                    let (first, last) = (self.value(first).owned(), self.value(last).owned());
                    (quote!(Range), quote!(#first, #last))
                }
            };
            quote!(#step::#variant(#content))
        });
        let (name, value) = (self.name(place.variable), self.value(value).detached());
        quote!(#name.assign(&[#(#path),*], #value);)
    }

    /// An iterator over the values of a loop's counter.
    fn counts(&self, counter: &Counter) -> TokenStream {
        if let Some((source, candidates)) = counter.source().zip(counter.candidates.as_ref()) {
            return self.method(source, "indices_among", &[self.thunk(candidates)]);
        }
        let range = self.paths.known(Known::Range);
        let (from, to) = (self.argument(&counter.from), self.argument(&counter.to));
        let step = counter.step.iter().map(|step| self.argument(step));
        quote!(#range::new(#from, #to)#(.by(#step))*)
    }

    fn repeat(&self, repeat: &Repeat, outer: Context) -> TokenStream {
        let skips = contains(&repeat.body, &Statement::Skip);
        let context = Context {
            is_tail: false,
            loops: outer.loops + 1,
            has_labels: skips && repeat.until.is_some(),
        };
        let mut body = self.block(&repeat.body, context);
        if context.has_labels {
            let label = context.label("round");
            body = quote!(#label: { #body });
        }
        let always_leaves_loop =
            always(&repeat.body, |last| matches!(last, Statement::Return(_) | Statement::Escape));
        if let Some(until) = repeat.until.as_ref().filter(|_| skips || !always_leaves_loop) {
            let test = self.test(true, until).tokens;
            body = quote!(#body if #test { break; });
        }

        let while_test = repeat.while_true.as_ref().map(|condition| self.test(true, condition));
        let mut lets = TokenStream::new();
        let heading = match &repeat.counter {
            Some(counter) => {
                if let Some(while_test) = while_test {
                    let stops = while_test.negated().tokens;
                    body = quote!(if #stops { break; } #body);
                }
                let name = self.name(counter.variable);
                let counts = self.in_scope(&[], || {
                    lets.extend(counter.candidates.iter().map(|it| self.thunk_let(it)));
                    self.counts(counter)
                });
                quote!(for #name in #counts)
            }
            None => {
                let while_test = while_test
                    .into_iter()
                    .map(|test| test.at_least(super::operand::Precedence::And));
                let cx = self.cx();
                quote!(while #cx.step() #(&& #while_test)*)
            }
        };
        let label = (context.has_labels && contains(&repeat.body, &Statement::Escape))
            .then(|| context.label("repeat"));
        let label = label.iter();
        quote!(#lets #(#label:)* #heading { #body })
    }
}
