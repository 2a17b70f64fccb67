//! Rewrites the IR so that rules run faster and give the same verdicts.
//!
//! Each module's docs give the EXPRESS before, what runs after, and the condition that makes the
//! two equal. The crate's docs have a glossary of EXPRESS.
//!
//! | Module | Rewrite | Applied by |
//! |---|---|---|
//! | `fold` | Computes operators on literals | `lower` |
//! | `logic` | Flattens `AND` and `OR`; stops a count at the first match | `lower` |
//! | `type_tests` | Tests a type without building the set of type names | `lower` |
//! | `statements` | Updates variables in place; drops dead code | `lower` and [`program`] |
//! | `witnesses` | Records which instances break a rule | [`program`] |
//! | `searches` | Turns a recursive graph search into one depth-first walk | [`program`] |
//! | `joins`, `companions` | Looks up a query's candidates in the index of references | [`program`] |
//! | `by_type` | Tests one instance of each type, where only types matter | [`program`] |
//! | `memoise` | Chooses the functions whose results are cached | [`program`] |
//!
//! `canonical` and `summary` rewrite nothing: they normalise code so that `joins` and `searches`
//! can recognise it. `lower` applies its rewrites to each node as it builds it, from the leaves up.
//! [`program`] applies those that need a whole rule or the whole call graph.
//!
//! "Equal" means equal to the reference evaluation ([`Loader::plain`](crate::Loader::plain)),
//! wherever that finishes; optimised code may also finish where the reference runs into a limit.
//! For the reference evaluation, `lower` wraps every expression in an
//! [`Expr::At`](crate::ir::Expr::At), which no rewrite matches, and [`program`] does nothing. Tests
//! compare the two evaluations.
//!
//! Several rewrites skip or repeat a call, which is safe only if it has no side effects. The one
//! side effect that a function can have is to assign to a variable of the function that it is
//! nested in. `lower` wraps such code in `At` too.

mod by_type;
mod canonical;
mod companions;
pub(crate) mod fold;
mod joins;
pub(crate) mod logic;
mod memoise;
mod searches;
pub(crate) mod statements;
mod summary;
pub(crate) mod type_tests;
mod witnesses;

use step_schema::{Hierarchy, Tables};

use crate::ir::Program;

/// Applies the rewrites that need a whole rule or the whole call graph.
pub(crate) fn program(program: &mut Program, tables: &Tables, hierarchy: &Hierarchy) {
    if program.is_plain {
        return;
    }
    for check in &mut program.checks {
        statements::keep_needed(check);
        witnesses::mark(&mut check.condition);
    }
    for function in program.functions.iter_mut().filter(|function| !function.has_side_effects) {
        statements::drop_unused_declarations(&mut function.body);
    }
    searches::rewrite(&mut program.functions);
    joins::narrow(program, tables, hierarchy);
    searches::rewrite_companions(&mut program.functions);
    by_type::mark(program);
    memoise::choose(&mut program.functions, tables);
}
