//! Lets [`joins`](super::joins) narrow a query whose test is a function call.
//!
//! For the query `QUERY(y <* part | owns(x, y))`, it derives from `owns` a *companion*: a function
//! that takes the other arguments and returns every `y` for which `owns` could be TRUE.
//!
//! Before:
//!
//! ```text
//! FUNCTION owns(x, y) : BOOLEAN;
//!   IF y.owner :=: x THEN RETURN (TRUE); END_IF;
//!   IF x.is_closed THEN RETURN (FALSE); END_IF;
//!   RETURN (x IN y.guests);
//! ```
//!
//! After, `owns` is unchanged and still tests each candidate, and there is also:
//!
//! ```text
//! FUNCTION owns_candidates(x, unused) : SET;
//!   candidates := [] + (the instances whose `owner` is x);
//!   IF x.is_closed THEN RETURN (candidates); END_IF;
//!   candidates := candidates + (the instances whose `guests` include x);
//!   RETURN (candidates);
//! ```
//!
//! Condition: `y` appears only in `IF test THEN RETURN (TRUE)` and in `RETURN (test)`, and `joins`
//! can find the candidates of each such test. No other branch, loop or variable depends on `y`, so
//! the companion follows the same branches as the original function, and finds every instance that
//! the original could accept. Any other function gets no companion, and the query is left as it is.

use step_schema::{AggregateKind, FunctionId, Logical};

use super::joins::Joins;
use crate::ir::{
    Arithmetic, Expr, Function, FunctionKind, Literal, Node, Repeat, Statement, Ty, Variable,
    VariableId,
};

/// Building a companion builds those of the functions that it calls. This limits that nesting.
const MAX_CALL_DEPTH: usize = 8;

impl Joins<'_> {
    /// The companion of function `id` for its parameter at `position`, built on first use. `None`
    /// if the function does not meet the module's condition.
    pub fn companion(&mut self, id: FunctionId, position: usize) -> Option<FunctionId> {
        if !self.may_follow_calls {
            return None;
        }
        if let Some(&known) = self.companions.get(&(id, position)) {
            return known;
        }
        if self.depth >= MAX_CALL_DEPTH {
            return None;
        }
        let mut companion = self.functions[id.index()].clone();
        let body = std::mem::take(&mut companion.body);
        let result = Ty::Aggregate(Some(AggregateKind::Set), Box::new(Ty::AnyEntity));
        companion.name += "_candidates";
        let found = Variable::add(&mut companion.variables, "candidates", &result);
        // Register the companion before building its body, so that a recursive call finds it.
        let own = FunctionId::at(self.functions.len());
        self.functions.push(Function {
            kind: FunctionKind::Companion(id),
            result,
            signature: None,
            memoised: true,
            ..companion
        });
        self.companions.insert((id, position), Some(own));

        self.depth += 1;
        let block = self.companion_block(&body, VariableId(position as u32), found);
        self.depth -= 1;
        let Some(mut block) = block else {
            self.functions.truncate(own.index());
            self.companions.retain(|_, companion| companion.is_none_or(|it| it < own));
            self.companions.insert((id, position), None);
            return None;
        };
        block.insert(0, Statement::Declare(found, Expr::empty_set()));
        self.functions[own.index()].body = block;
        Some(own)
    }

    /// Rewrites `block` for the companion: where the original tests `y` to return TRUE, the
    /// companion adds that test's candidates to `found` and carries on. `None` if anything else
    /// depends on `y`.
    fn companion_block(
        &mut self,
        block: &[Statement],
        y: VariableId,
        found: VariableId,
    ) -> Option<Vec<Statement>> {
        const TRUE: Expr = Expr::Literal(Literal::Logical(Logical::True));
        let add = |candidates| Statement::Update(found, Arithmetic::Add, candidates);
        let mut rewritten = Vec::new();
        for statement in block {
            match statement {
                Statement::If(test, then, otherwise) if Node::Condition(test).mentions(y) => {
                    (*then == [Statement::Return(Some(TRUE))]).then_some(())?;
                    rewritten.push(add(self.candidates(test, y)?));
                    rewritten.extend(self.companion_block(otherwise, y, found)?);
                }
                Statement::If(test, then, otherwise) => {
                    let (then, otherwise) = (
                        self.companion_block(then, y, found)?,
                        self.companion_block(otherwise, y, found)?,
                    );
                    rewritten.push(Statement::If(test.clone(), then, otherwise));
                }
                Statement::Repeat(repeat) => {
                    let controls = Repeat { body: Vec::new(), ..(**repeat).clone() };
                    (!Node::Statement(&Statement::Repeat(Box::new(controls.clone()))).mentions(y))
                        .then_some(())?;
                    let body = self.companion_block(&repeat.body, y, found)?;
                    rewritten.push(Statement::Repeat(Box::new(Repeat { body, ..controls })));
                }
                Statement::Return(value) => {
                    match value.as_ref()? {
                        literal @ Expr::Literal(_) if *literal != TRUE => {}
                        test => rewritten
                            .push(add(self.candidates(&super::logic::condition(test.clone()), y)?)),
                    }
                    rewritten.push(Statement::Return(Some(Expr::Variable(found))));
                }
                other if Node::Statement(other).mentions(y) => return None,
                other => rewritten.push(other.clone()),
            }
        }
        Some(rewritten)
    }
}
