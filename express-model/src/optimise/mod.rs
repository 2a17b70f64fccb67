//! Rewrites of the IR that keep its meaning.
//!
//! The public modules build single nodes, and `lower` calls them from the leaves up, so that no
//! further walk is needed. [`program`] does what needs a whole rule, or the whole call graph.

mod closure;
mod companions;
pub(crate) mod fold;
mod joins;
pub(crate) mod logic;
mod memoise;
pub(crate) mod statements;
pub(crate) mod type_tests;
mod witnesses;

use step_schema::{FunctionId, Hierarchy, Tables};

use crate::ir::Program;

pub(crate) fn program(program: &mut Program, tables: &Tables, hierarchy: &Hierarchy) {
    for check in &mut program.checks {
        statements::keep_needed(check);
        witnesses::mark(&mut check.condition);
    }
    for (id, function) in (0..).map(FunctionId).zip(&mut program.functions) {
        statements::drop_unused_declarations(&mut function.body);
        closure::rewrite(id, function);
    }
    joins::narrow(program, tables, hierarchy);
    memoise::choose(&mut program.functions, tables);
}
