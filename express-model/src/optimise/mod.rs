//! Rewrites of the IR that keep its meaning.
//!
//! The public modules build single nodes, and `lower` calls them from the leaves up, so that no
//! further walk is needed. [`program`] does what needs a whole rule, or the whole call graph.
//!
//! In the reference evaluation every expression is within an [`Expr::At`](crate::ir::Expr::At),
//! which no rewrite matches, and [`program`] does nothing. Tests hold each rewrite to that.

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
    memoise::choose(&mut program.functions, tables);
}
