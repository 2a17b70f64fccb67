//! Rewrites of the IR that keep its meaning.
//!
//! The public modules build single nodes, and `lower` calls them from the leaves up, so that no
//! further walk is needed. [`program`] does what needs a whole rule, or the whole call graph.

pub(crate) mod fold;
pub(crate) mod logic;
mod memoise;
pub(crate) mod statements;
pub(crate) mod type_tests;
mod witnesses;

use step_schema::Tables;

use crate::ir::Program;

pub(crate) fn program(program: &mut Program, tables: &Tables) {
    for check in &mut program.checks {
        statements::keep_needed(check);
        witnesses::mark(&mut check.condition);
    }
    for function in &mut program.functions {
        statements::drop_unused_declarations(&mut function.body);
    }
    memoise::choose(&mut program.functions, tables);
}
