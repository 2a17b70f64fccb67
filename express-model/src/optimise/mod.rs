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
//! | `joins`, `companions` | Looks up the candidates of a query or a loop, by reference or by value | [`program`] |
//! | `cycles` | Explores each call of a recursive test for cycles once | [`program`] |
//! | `loops` | Ends a loop once later rounds can change nothing | [`program`] |
//! | `shared` | Keeps what is worked out from the users of a shared instance | [`program`] |
//! | `invariants` | Keeps what is the same in every round of a loop | [`program`] |
//! | `by_type` | Tests one instance of each type, where only types matter | [`program`] |
//! | `memoise` | Chooses the functions whose results are cached | [`program`] |
//!
//! `canonical`, `summary` and `flow` rewrite nothing: they help the others to recognise code.
//! `lower` applies its rewrites to each node as it builds it, from the leaves up.
//! [`program`] applies those that need a whole rule or the whole call graph.
//!
//! "Equal" means equal to the reference evaluation ([`Loader::plain`](crate::Loader::plain)),
//! wherever that finishes; optimised code may also finish where the reference runs into a limit.
//! For the reference evaluation, `lower` wraps every expression in an
//! [`Expr::At`](crate::ir::Expr::At), which no rewrite matches, and [`program`] does nothing. Tests
//! compare the two evaluations.
//!
//! Explanations are made from the optimised code too. So a rewrite of [`program`] leaves the written
//! code in place, with a wrapper around it or a fast path before it.
//!
//! Several rewrites skip or repeat a call, which is safe only if it has no side effects. The one
//! side effect that a function can have is to assign to a variable of the function that it is
//! nested in. `lower` wraps such code in `At` too.

mod by_type;
mod canonical;
mod companions;
mod cycles;
mod flow;
pub(crate) mod fold;
mod invariants;
mod joins;
pub(crate) mod logic;
mod loops;
mod memoise;
mod searches;
mod shared;
pub(crate) mod statements;
mod summary;
pub(crate) mod type_tests;
mod witnesses;

use step_schema::{CacheId, Hierarchy, Tables};

use crate::ir::{Cache, Condition, Expr, NodeMut, Program};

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
    let mut caches = Caches::default();
    let set_copiers = searches::rewrite(&mut program.functions);
    cycles::rewrite(&mut program.functions);
    joins::narrow(program, tables, hierarchy, &set_copiers, &mut caches);
    searches::rewrite_companions(&mut program.functions);
    loops::shorten(program, &set_copiers);
    by_type::mark(program);
    memoise::choose(&mut program.functions, tables);
    shared::keep(program, tables, &mut caches);
    invariants::keep(program, tables, &mut caches);
    program.caches = caches.count;
}

/// Gives each cache an id of its own.
#[derive(Default)]
struct Caches {
    count: u32,
}

impl Caches {
    fn next(&mut self) -> CacheId {
        self.count += 1;
        CacheId(self.count - 1)
    }

    fn with_inputs(&mut self, inputs: Vec<Expr>) -> Cache {
        Cache { id: self.next(), inputs }
    }
}

/// Puts an expression or a condition within an [`Expr::Kept`].
fn kept(node: &mut NodeMut<'_>, cache: Cache) {
    match node {
        NodeMut::Expr(expr) => {
            let value = std::mem::replace(*expr, Expr::This);
            **expr = Expr::Kept(cache, Box::new(value));
        }
        NodeMut::Condition(condition) => {
            let test = std::mem::replace(*condition, Condition::Value(Expr::This));
            let value = Expr::Condition(Box::new(test));
            **condition = Condition::Value(Expr::Kept(cache, Box::new(value)));
        }
        NodeMut::Statement(_) => {}
    }
}
