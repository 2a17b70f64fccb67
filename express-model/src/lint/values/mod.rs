//! One analysis of the values that each expression can have, from the declarations alone.
//!
//! It runs a rule or an algorithm on sets of values in place of values (abstract interpretation).
//! A test gives the [`Facts`] under which it is TRUE, FALSE and UNKNOWN, and the code after it is
//! run with those. An outcome without facts cannot occur, and that is what the lints report.
//!
//! Every set holds at least the values that a file can give if its attributes are of their declared
//! types. So the analysis may miss a fault, but what it calls impossible is so.
//!
//! | Module | Holds |
//! |---|---|
//! | `range`, `set` | Sets of values |
//! | `term`, `facts` | What makes two expressions the same, and what tests have shown of them |
//! | `value`, `declared` | What is known of one expression, and what its type tells |
//! | `expr`, `numbers`, `aggregates`, `calls` | Expressions |
//! | `logic`, `compare`, `type_tests` | Tests |
//! | `statements`, `rules`, `cases` | Algorithms, `WHERE` clauses, and the cases that those forbid |
//! | `verdicts`, `wording` | What to report, and how to say why |

mod aggregates;
mod calls;
mod cases;
mod compare;
mod declared;
mod expr;
mod facts;
mod logic;
mod numbers;
mod range;
mod rules;
mod set;
mod statements;
mod term;
mod type_tests;
mod value;
mod verdicts;
mod wording;

use express_parser::ast::{DeclKind, Ident};
use step_schema::TypeId;

use super::Pass;
use crate::model::Model;
use crate::name::{Map, Name};
use crate::scope::{DeclId, ScopeId};
pub(super) use declared::Limits;
use facts::Facts;
use numbers::Counter;
use statements::Variable;
use term::{TermId, Terms};
use value::Value;
use verdicts::Settled;

pub(super) fn check<'a>(pass: &Pass<'_, 'a>, limits: &Limits, decl: DeclId) {
    let model = pass.model;
    let (ast, scope) = (model.scopes[decl].ast, model.scopes[decl].inner);
    let mut analyser = Analyser::new(pass, limits, scope);
    match &ast.kind {
        DeclKind::Entity(_) | DeclKind::Type(_) => {
            model.type_id(decl).into_iter().for_each(|id| analyser.check_type(id, ast));
        }
        DeclKind::Rule(rule) => analyser.check_global_rule(ast, rule),
        DeclKind::Function(_) | DeclKind::Procedure(_) => analyser.check_algorithm(ast),
        DeclKind::Constant(constant) => analyser.check_formula(&constant.value),
        _ => {}
    }
}

/// The state of the analysis of one declaration.
struct Analyser<'p, 'a> {
    pass: &'p Pass<'p, 'a>,
    model: &'p Model<'a>,
    limits: &'p Limits,
    terms: Terms,
    frame: Frame<'a>,
    /// Whether this run only answers a question about another, and so reports nothing.
    is_quiet: bool,
    /// How many more expressions such runs may take, so that no schema makes them take long.
    spare_steps: usize,
    /// The tests so far that have one outcome only, until it is known what they decide.
    settled: Vec<Settled>,
    /// A member that an aggregate is known to have, such as the variable of an enclosing query.
    known_members: Vec<(TermId, Value<'a>)>,
    /// What the present rule has looked at, which decides the cases in which to run it again.
    noticed: Noticed<'a>,
}

/// The names in one rule or one call.
struct Frame<'a> {
    scope: ScopeId,
    /// `SELF`, and the type whose attributes need no `SELF.` before them.
    this: Option<(Value<'a>, TypeId)>,
    bindings: Map<Name<'a>, Binding<'a>>,
    /// The parameters and locals on the path that is being run.
    variables: Vec<Variable<'a>>,
    /// The counters of the loops that come to this place in every round.
    counters: Vec<Counter<'a>>,
    /// Whether the innermost loop has an `ESCAPE` that can run.
    may_escape: bool,
    /// What the `RETURN`s so far give.
    results: Vec<Value<'a>>,
}

#[derive(Clone)]
enum Binding<'a> {
    /// A position in [`Frame::variables`].
    Variable(usize),
    /// The variable of a query, or the counter of a loop.
    Fixed(Value<'a>),
    /// One whose changes are not followed, so that each read may give anything.
    Unfollowed,
}

#[derive(Default)]
struct Noticed<'a> {
    /// Each value that was tested for a type, with that type.
    type_tests: Vec<(TermId, TypeId)>,
    /// Each value of which a part was read that it may not have, with that part's entity.
    unsure_groups: Vec<(TermId, TypeId)>,
    /// What `EXISTS` was asked of.
    asked_for: Vec<TermId>,
    /// The aggregates that were read at a constant index above their least size.
    overread: Vec<Value<'a>>,
    /// Whether an index was surely out of bounds.
    has_missed_member: bool,
}

impl<'a> Frame<'a> {
    fn new(scope: ScopeId) -> Self {
        Self {
            scope,
            this: None,
            bindings: Map::default(),
            variables: Vec::new(),
            counters: Vec::new(),
            may_escape: false,
            results: Vec::new(),
        }
    }
}

impl<'p, 'a> Analyser<'p, 'a> {
    const SPARE_STEPS: usize = 50_000;

    fn new(pass: &'p Pass<'p, 'a>, limits: &'p Limits, scope: ScopeId) -> Self {
        Self {
            pass,
            model: pass.model,
            limits,
            terms: Terms::new(),
            frame: Frame::new(scope),
            is_quiet: false,
            spare_steps: Self::SPARE_STEPS,
            settled: Vec::new(),
            known_members: Vec::new(),
            noticed: Noticed::default(),
        }
    }

    /// Runs `inside` without findings. `None` if such runs have taken too long already.
    fn quietly<T>(&mut self, inside: impl FnOnce(&mut Self) -> T) -> Option<T> {
        if self.spare_steps == 0 {
            return None;
        }
        let was_quiet = std::mem::replace(&mut self.is_quiet, true);
        let result = inside(self);
        self.is_quiet = was_quiet;
        Some(result)
    }

    /// Runs `inside` with `name` bound, and then restores any binding that this hid.
    fn with<T>(
        &mut self,
        name: &'a Ident,
        binding: Binding<'a>,
        inside: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let hidden = self.frame.bindings.insert(name.into(), binding);
        let result = inside(self);
        match hidden {
            Some(hidden) => self.frame.bindings.insert(name.into(), hidden),
            None => self.frame.bindings.remove(&name.into()),
        };
        result
    }

    /// Runs code that some rounds of the loops around it may pass by.
    fn conditionally<T>(&mut self, inside: impl FnOnce(&mut Self) -> T) -> T {
        let counters = std::mem::take(&mut self.frame.counters);
        let result = inside(self);
        self.frame.counters = counters;
        result
    }

    /// Runs `inside` in another frame.
    fn within<T>(&mut self, frame: Frame<'a>, inside: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.frame, frame);
        let result = inside(self);
        self.frame = outer;
        result
    }

    /// Checks a derived attribute's formula, or a constant's value.
    fn check_formula(&mut self, formula: &'a express_parser::ast::Expr) {
        self.value(formula, &Facts::default());
        self.report_settled();
    }
}
