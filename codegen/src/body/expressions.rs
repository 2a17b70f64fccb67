//! Expressions that give values.

use express_model::ir::{
    Arithmetic, AttributeRef, BuiltIn, Conversion, Element, Expr, Filter, Literal, Node, VariableId,
};
use proc_macro2::{Ident, Literal as Token, Span, TokenStream};
use quote::quote;
use step_schema::{Logical, TypeId};

use super::operand::{Operand, Precedence, Term};
use super::{Body, Holds};
use crate::emit::Known;

/// The method for an operator on aggregates, if it is one that takes its left operand by value.
pub(super) fn consuming_method(operator: Arithmetic) -> Option<TokenStream> {
    Some(match operator {
        Arithmetic::Union => quote!(union),
        Arithmetic::Difference => quote!(difference),
        Arithmetic::Append => quote!(append),
        Arithmetic::Prepend => quote!(prepend_to),
        Arithmetic::Remove => quote!(without),
        _ => return None,
    })
}

impl Body<'_> {
    pub(super) fn convertible(&self, tokens: TokenStream) -> Operand {
        Operand::Convertible(tokens, self.paths.known(Known::Value))
    }

    pub(super) fn variable(&self, id: VariableId) -> Operand {
        let name = self.name(id);
        match self.locals[id.index()].holds {
            Holds::Value => Operand::Variable(quote!(#name)),
            Holds::Reference => Operand::Reference(quote!(#name)),
            Holds::MutableReference => Operand::MutableReference(quote!(#name)),
        }
    }

    /// `receiver.method(arguments)`.
    pub(super) fn method(
        &self,
        receiver: &Expr,
        method: &str,
        arguments: &[TokenStream],
    ) -> TokenStream {
        let (receiver, method) =
            (self.value(receiver).receiver(), Ident::new(method, Span::call_site()));
        quote!(#receiver.#method(#(#arguments),*))
    }

    pub(super) fn argument(&self, expr: &Expr) -> TokenStream {
        self.value(expr).argument()
    }

    /// A list of types, or the local that holds it.
    pub(super) fn types(&self, ids: &[TypeId]) -> TokenStream {
        self.bound_types(ids).map_or_else(|| self.paths.type_ids(ids), |name| quote!(#name))
    }

    /// `source.method(|variable| test)`.
    pub(super) fn filter(&self, filter: &Filter, method: &str) -> TokenStream {
        let mut test = match self.bound_test(filter) {
            Some(name) => quote!(#name),
            None => self.test_closure(filter, TokenStream::new()),
        };
        if filter.is_by_type {
            let cx = self.cx();
            test = quote!(#cx.by_type(#test));
        }
        self.method(&filter.source, method, &[test])
    }

    /// The statements of a function that gives the value of `expr`.
    pub fn formula(&self, expr: &Expr) -> TokenStream {
        self.in_scope(&[Node::Expr(expr)], || {
            let (lets, value) = (self.lets(Node::Expr(expr)), self.value(expr).owned());
            quote!(#lets #value)
        })
    }

    pub(super) fn value(&self, expr: &Expr) -> Operand {
        if let Some(local) = self.bound(expr) {
            return local;
        }
        let paths = self.paths;
        Operand::temporary(match expr {
            Expr::At(_, inner) => return self.value(inner),
            Expr::Literal(literal) => return self.literal(literal),
            Expr::Variable(variable) => return self.variable(*variable),
            Expr::This => {
                self.uses_this.set(true);
                return Operand::Reference(quote!(this));
            }
            Expr::Condition(condition) => return self.convertible(self.bool_or_logical(condition)),
            Expr::Negate(value) => {
                let value = self.value(value).left().at_least(Precedence::Prefix);
                return Operand::Temporary(Term {
                    tokens: quote!(-#value),
                    precedence: Precedence::Prefix,
                });
            }
            Expr::Arithmetic(operator, left, right) => {
                return self.arithmetic(*operator, left, right);
            }
            Expr::Attribute(owner, AttributeRef::Exact(id)) => {
                self.method(owner, "get", &[paths.attribute(*id)])
            }
            Expr::Attribute(owner, AttributeRef::OneOf(ids, declared)) => self.method(
                owner,
                "get_through",
                &[paths.optional_type_id(*declared), paths.attributes(ids)],
            ),
            Expr::Part(value, entity) => self.method(value, "part", &[paths.type_id(*entity)]),
            Expr::Share(value) => self.method(value, "share", &[]),
            Expr::Content(cell) => self.method(cell, "content", &[]),
            Expr::Group(value, entity) => self.method(value, "group", &[paths.type_id(*entity)]),
            Expr::Index(value, index) => self.method(value, "at", &[self.argument(index)]),
            Expr::Slice(value, first, last) => {
                self.method(value, "slice", &[self.argument(first), self.argument(last)])
            }
            Expr::Aggregate(elements) => self.initialiser(elements),
            Expr::Query(filter) => self.filter(filter, "query"),
            Expr::Count(filter) => self.filter(filter, "count"),
            Expr::CountTypes(value, types) => {
                self.method(value, "count_types", &[self.types(types)])
            }
            Expr::TypesAmong(value, names) => {
                self.method(value, "types_among", &[self.cx(), self.argument(names)])
            }
            Expr::UsedIn(value, None) => self.method(value, "users", &[]),
            Expr::UsedIn(value, Some(role)) => self.method(
                value,
                "used_in",
                &[paths.type_id(role.entity), paths.attribute(role.attribute)],
            ),
            Expr::Faulty => {
                let cx = self.cx();
                quote!(#cx.refuse_faulty())
            }
            Expr::Population(entity) => {
                let (cx, entity) = (self.cx(), paths.type_id(*entity));
                quote!(#cx.population(#entity))
            }
            Expr::Call(function, arguments) => {
                let (function, cx) = (self.function_path(*function), self.cx());
                let arguments = arguments.iter().map(|argument| self.value(argument).borrowed());
                quote!(#function(#cx #(, #arguments)*))
            }
            Expr::BuiltIn(function, arguments) => self.built_in(*function, arguments),
            Expr::Construct(parts, values) => {
                let (cx, parts) = (self.cx(), self.types(parts));
                let values = values.iter().map(|value| self.value(value).owned());
                quote!(#cx.construct(#parts, [#(#values),*]))
            }
            Expr::Convert(_, Conversion::Set) if *expr == Expr::empty_set() => {
                let value = paths.known(Known::Value);
                quote!(#value::empty_set())
            }
            Expr::Convert(value, conversion) => self.convert(self.value(value), conversion),
            Expr::Among(set, candidates) => self.method(set, "among", &[self.thunk(candidates)]),
            Expr::WithEqualKey(lookup) => self.with_equal_key(lookup),
            Expr::Kept(cache, value) => self.kept(cache, self.thunk(value)),
            Expr::CountDistinct(aggregate, as_written) => {
                self.method(aggregate, "count_distinct", &[self.thunk(as_written)])
            }
            Expr::Acyclic(test) => self.acyclic(test),
            Expr::UsersOfTypes(value, types) => {
                self.method(value, "users_of_types", &[self.types(types)])
            }
            Expr::Referrers(value, id) => self.method(value, "referrers", &[paths.attribute(*id)]),
            Expr::Referents(value, id) => self.method(value, "referents", &[paths.attribute(*id)]),
            Expr::ReferentsInRole(value, role) => {
                self.method(value, "referents_in_role", &[self.cx(), self.argument(role)])
            }
            Expr::Search(walk) => self.search(walk),
            Expr::Blame(value) => match &**value {
                Expr::Count(filter) => self.filter(filter, "count_blaming"),
                aggregate => self.method(aggregate, "blame", &[]),
            },
        })
    }

    pub(super) fn literal(&self, literal: &Literal) -> Operand {
        let value = self.paths.known(Known::Value);
        let token = match literal {
            Literal::Indeterminate => return Operand::temporary(quote!(#value::INDETERMINATE)),
            Literal::Binary(bits) => return Operand::temporary(quote!(#value::binary(#bits))),
            Literal::Item(item) => return self.convertible(self.paths.item(*item)),
            Literal::Logical(Logical::True) => return self.convertible(quote!(true)),
            Literal::Logical(Logical::False) => return self.convertible(quote!(false)),
            Literal::Logical(Logical::Unknown) => {
                return self.convertible(self.logical_constant(Logical::Unknown));
            }
            Literal::Integer(integer) if i32::try_from(*integer).is_ok() => {
                Token::i64_unsuffixed(*integer)
            }
            Literal::Integer(integer) => Token::i64_suffixed(*integer),
            // `Debug` uses an exponent where the digits would be many.
            Literal::Real(real) => {
                format!("{real:?}").parse().unwrap_or_else(|_| Token::f64_unsuffixed(*real))
            }
            Literal::String(text) => Token::string(text),
        };
        self.convertible(quote!(#token))
    }

    fn arithmetic(&self, operator: Arithmetic, left: &Expr, right: &Expr) -> Operand {
        let method = |name| Operand::temporary(self.method(left, name, &[self.argument(right)]));
        if let Some(method) = consuming_method(operator) {
            let (left, right) =
                (self.value(left).owned_term().at_least(Precedence::Atom), self.argument(right));
            return Operand::temporary(quote!(#left.#method(#right)));
        }
        let (symbol, precedence, tighter) = match operator {
            Arithmetic::Add => (quote!(+), Precedence::Sum, Precedence::Product),
            Arithmetic::Subtract => (quote!(-), Precedence::Sum, Precedence::Product),
            Arithmetic::Multiply => (quote!(*), Precedence::Product, Precedence::Prefix),
            Arithmetic::Divide => (quote!(/), Precedence::Product, Precedence::Prefix),
            Arithmetic::IntegerDivide => return method("quotient"),
            Arithmetic::Modulo => return method("modulo"),
            Arithmetic::Power => return method("pow"),
            _ => return method("combine"),
        };
        let (left, right) = (
            self.value(left).left().at_least(precedence),
            self.value(right).argument_term().at_least(tighter),
        );
        Operand::Temporary(Term { tokens: quote!(#left #symbol #right), precedence })
    }

    fn initialiser(&self, elements: &[Element]) -> TokenStream {
        let value = self.paths.known(Known::Value);
        let values = elements.iter().map(|element| self.value(&element.value).owned());
        if elements.iter().all(|element| element.repetition.is_none()) {
            return quote!(#value::list([#(#values),*]));
        }
        let once = Expr::Literal(Literal::Integer(1));
        let times = elements
            .iter()
            .map(|element| self.value(element.repetition.as_ref().unwrap_or(&once)).owned());
        quote!(#value::repeated([#((#values, #times)),*]))
    }

    fn convert(&self, value: Operand, conversion: &Conversion) -> TokenStream {
        let call = match conversion {
            Conversion::Defined(named) => {
                let (value, cx, named) = (value.receiver(), self.cx(), self.paths.type_id(*named));
                return quote!(#value.with_type(#cx, #named));
            }
            Conversion::Set => quote!(into_set()),
            Conversion::Bag => quote!(into_bag()),
            Conversion::List => quote!(into_list()),
            Conversion::Array(first, last) => {
                let (first, last) = (self.argument(first), self.argument(last));
                quote!(into_array(#first, #last))
            }
            Conversion::Bounds(lower, upper) => {
                let (lower, upper) = (self.argument(lower), self.argument(upper));
                quote!(with_bounds(#lower, #upper))
            }
            Conversion::Elements(inner) => {
                let converted = self.convert(Operand::temporary(quote!(member)), inner);
                quote!(map(|member| #converted))
            }
        };
        let value = value.owned_term().at_least(Precedence::Atom);
        quote!(#value.#call)
    }

    fn built_in(&self, function: BuiltIn, arguments: &[Expr]) -> TokenStream {
        let Some((first, rest)) = arguments.split_first() else {
            return self.literal(&Literal::Indeterminate).owned();
        };
        let name = match function {
            BuiltIn::Nvl => {
                let substitutes = rest.iter().map(|substitute| self.lazy_value(substitute));
                return self.method(first, "or_else", &[quote!(|| #(#substitutes)*)]);
            }
            BuiltIn::TypeOf => return self.method(first, "type_of", &[self.cx()]),
            BuiltIn::Abs => "abs",
            BuiltIn::Acos => "acos",
            BuiltIn::Asin => "asin",
            BuiltIn::Atan => "atan",
            BuiltIn::BLength | BuiltIn::Length => "length",
            BuiltIn::Cos => "cos",
            BuiltIn::Exp => "exp",
            BuiltIn::Format => "format",
            BuiltIn::HiBound => "hi_bound",
            BuiltIn::HiIndex => "hi_index",
            BuiltIn::LoBound => "lo_bound",
            BuiltIn::LoIndex => "lo_index",
            BuiltIn::Log => "log",
            BuiltIn::Log2 => "log2",
            BuiltIn::Log10 => "log10",
            BuiltIn::Odd => "odd",
            BuiltIn::RolesOf => "roles_of",
            BuiltIn::Sin => "sin",
            BuiltIn::SizeOf => "size",
            BuiltIn::Sqrt => "sqrt",
            BuiltIn::Tan => "tan",
            BuiltIn::UsedIn => "used_in_role",
            BuiltIn::Value => "value",
            BuiltIn::ValueIn => "value_in",
            BuiltIn::ValueUnique => "value_unique",
        };
        let rest: Vec<_> = rest.iter().map(|argument| self.argument(argument)).collect();
        let call = self.method(first, name, &rest);
        let is_logical = matches!(function, BuiltIn::ValueIn | BuiltIn::ValueUnique);
        if is_logical { self.convertible(call).owned() } else { call }
    }
}
