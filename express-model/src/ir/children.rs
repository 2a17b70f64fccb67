//! What lies directly below each node, listed once for shared and for mutable walks.

use super::{
    Argument, Condition, Conversion, Counter, CycleTest, Element, Expr, Filter, Finds, KeyLookup,
    Node, NodeMut, Repeat, Statement, Step, Walk,
};

macro_rules! children {
    ($node:ident $($mut:tt)?) => {
        impl<'a> $node<'a> {
            /// Visits the nodes directly below this one, from left to right.
            pub fn for_each_child(self, visit: &mut impl FnMut(Self)) {
                match self {
                    Self::Expr(expr) => Self::below_expr(expr, visit),
                    Self::Condition(condition) => Self::below_condition(condition, visit),
                    Self::Statement(statement) => Self::below_statement(statement, visit),
                }
            }

            fn exprs(
                all: impl IntoIterator<Item = &'a $($mut)? Expr>,
                visit: &mut impl FnMut(Self),
            ) {
                all.into_iter().map(Self::Expr).for_each(visit);
            }

            fn below_expr(expr: &'a $($mut)? Expr, visit: &mut impl FnMut(Self)) {
                match expr {
                    Expr::Literal(_)
                    | Expr::This
                    | Expr::Variable(_)
                    | Expr::Population(_)
                    | Expr::Faulty => {}
                    Expr::Condition(condition) => visit(Self::Condition(condition)),
                    Expr::Attribute(value, _)
                    | Expr::At(_, value)
                    | Expr::Group(value, _)
                    | Expr::Part(value, _)
                    | Expr::Share(value)
                    | Expr::Content(value)
                    | Expr::Negate(value)
                    | Expr::CountTypes(value, _)
                    | Expr::UsedIn(value, _)
                    | Expr::UsersOfTypes(value, _)
                    | Expr::Referrers(value, _)
                    | Expr::Referents(value, _)
                    | Expr::Blame(value) => visit(Self::Expr(value)),
                    Expr::Index(a, b)
                    | Expr::Arithmetic(_, a, b)
                    | Expr::TypesAmong(a, b)
                    | Expr::ReferentsInRole(a, b)
                    | Expr::CountDistinct(a, b)
                    | Expr::Among(a, b) => Self::exprs([&$($mut)? **a, b], visit),
                    Expr::Slice(a, b, c) => Self::exprs([&$($mut)? **a, b, c], visit),
                    Expr::Search(walk) => {
                        let Walk { start, next, finds, .. } = &$($mut)? **walk;
                        let (Finds::AllBut(last) | Finds::Each(last)) = finds;
                        Self::exprs([start, next, last], visit);
                    }
                    Expr::Acyclic(test) => {
                        let CycleTest { path, arguments, explore, .. } = &$($mut)? **test;
                        Self::exprs([path, arguments, explore], visit);
                    }
                    Expr::WithEqualKey(lookup) => {
                        let KeyLookup { source, wanted, key, .. } = &$($mut)? **lookup;
                        Self::exprs([source, wanted, key], visit);
                    }
                    Expr::Kept(cache, value) => {
                        Self::exprs(&$($mut)? cache.inputs, visit);
                        visit(Self::Expr(value));
                    }
                    Expr::Aggregate(elements) => {
                        for Element { value, repetition } in elements {
                            visit(Self::Expr(value));
                            Self::exprs(repetition, visit);
                        }
                    }
                    Expr::Query(filter) | Expr::Count(filter) => Self::below_filter(filter, visit),
                    Expr::Call(_, all) | Expr::BuiltIn(_, all) | Expr::Construct(_, all) => {
                        Self::exprs(all, visit);
                    }
                    Expr::Convert(value, conversion) => {
                        visit(Self::Expr(value));
                        let mut conversion = conversion;
                        while let Conversion::Elements(inner) = conversion {
                            conversion = inner;
                        }
                        if let Conversion::Array(first, last) | Conversion::Bounds(first, last) =
                            conversion
                        {
                            Self::exprs([&$($mut)? **first, last], visit);
                        }
                    }
                }
            }

            fn below_filter(filter: &'a $($mut)? Filter, visit: &mut impl FnMut(Self)) {
                visit(Self::Expr(&$($mut)? filter.source));
                visit(Self::Condition(&$($mut)? filter.condition));
            }

            fn below_condition(condition: &'a $($mut)? Condition, visit: &mut impl FnMut(Self)) {
                match condition {
                    Condition::Value(value)
                    | Condition::Exists(value)
                    | Condition::Is(value, _) => visit(Self::Expr(value)),
                    Condition::Not(inner) => visit(Self::Condition(inner)),
                    Condition::And(all) | Condition::Or(all) => {
                        IntoIterator::into_iter(all).map(Self::Condition).for_each(visit);
                    }
                    Condition::Xor(a, b) => {
                        visit(Self::Condition(a));
                        visit(Self::Condition(b));
                    }
                    Condition::Compare(_, a, b) | Condition::IsNamed(a, b) => {
                        Self::exprs([a, b], visit);
                    }
                    Condition::Interval(low, _, item, _, high) => {
                        Self::exprs([low, item, high], visit);
                    }
                    Condition::Any(filter) | Condition::Forbid(filter) => {
                        Self::below_filter(filter, visit);
                    }
                }
            }

            fn below_statement(statement: &'a $($mut)? Statement, visit: &mut impl FnMut(Self)) {
                match statement {
                    Statement::Escape | Statement::Skip => {}
                    Statement::Declare(_, value)
                    | Statement::Update(_, _, value)
                    | Statement::Remove(_, value) => visit(Self::Expr(value)),
                    Statement::Return(value) => Self::exprs(value, visit),
                    Statement::Insert(_, member, position) => Self::exprs([member, position], visit),
                    Statement::Assign(place, value) => {
                        for step in &$($mut)? place.path {
                            match step {
                                Step::Attribute(_) | Step::Content => {}
                                Step::Index(index) => visit(Self::Expr(index)),
                                Step::Range(first, last) => Self::exprs([first, last], visit),
                            }
                        }
                        visit(Self::Expr(value));
                    }
                    Statement::If(condition, then, otherwise) => {
                        visit(Self::Condition(condition));
                        [then, otherwise].into_iter().flatten().map(Self::Statement).for_each(visit);
                    }
                    Statement::Repeat(repeat) => {
                        let Repeat { counter, while_true, until, body } = &$($mut)? **repeat;
                        if let Some(Counter { from, to, step, candidates, .. }) = counter {
                            Self::exprs([from, to].into_iter().chain(step).chain(candidates), visit);
                        }
                        let controls = [while_true, until].into_iter().flatten().map(Self::Condition);
                        let body = IntoIterator::into_iter(body).map(Self::Statement);
                        controls.chain(body).for_each(visit);
                    }
                    Statement::Kept(cache, _, block) => {
                        Self::exprs(&$($mut)? cache.inputs, visit);
                        IntoIterator::into_iter(block).map(Self::Statement).for_each(visit);
                    }
                    Statement::Call(_, arguments) => {
                        for argument in arguments {
                            if let Argument::Value(value) = argument {
                                visit(Self::Expr(value));
                            }
                        }
                    }
                }
            }
        }
    };
}

children!(Node);
children!(NodeMut mut);
