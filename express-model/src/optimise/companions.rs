//! Functions that give the candidates for one parameter of a test, from the others.

use step_schema::{AggregateKind, FunctionId, Logical};

use super::joins::Joins;
use crate::ir::{
    Arithmetic, Expr, Function, FunctionKind, Literal, Node, Repeat, Statement, Ty, Variable,
    VariableId,
};

/// How many companions may be under way, one for another.
const CALL_DEPTH: usize = 8;

impl Joins<'_> {
    /// A function that gives the values of one parameter for which `id` may be TRUE.
    pub fn companion(&mut self, id: FunctionId, position: usize) -> Option<FunctionId> {
        if let Some(&known) = self.companions.get(&(id, position)) {
            return known;
        }
        if self.depth >= CALL_DEPTH {
            return None;
        }
        let mut companion = self.functions[id.index()].clone();
        let (body, found) =
            (std::mem::take(&mut companion.body), VariableId(companion.variables.len() as u32));
        let result = Ty::Aggregate(Some(AggregateKind::Set), Box::new(Ty::AnyEntity));
        companion.name += "_candidates";
        companion.variables.push(Variable { name: "candidates".to_owned(), ty: result.clone() });
        // It is entered first, so that it can call itself.
        let own = FunctionId::at(self.functions.len());
        self.functions.push(Function {
            kind: FunctionKind::Companion(id),
            result,
            memoised: true,
            ..companion
        });
        self.companions.insert((id, position), Some(own));

        self.depth += 1;
        let block = self.collecting(&body, VariableId(position as u32), found);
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

    /// `block`, where each test of `y` that would return TRUE adds its candidates and goes on.
    /// Nothing else may depend on `y`, so this takes the way that the original takes for every `y`.
    fn collecting(
        &mut self,
        block: &[Statement],
        y: VariableId,
        found: VariableId,
    ) -> Option<Vec<Statement>> {
        const TRUE: Expr = Expr::Literal(Literal::Logical(Logical::True));
        let add = |candidates| Statement::Update(found, Arithmetic::Add, candidates);
        let mut collecting = Vec::new();
        for statement in block {
            match statement {
                Statement::If(test, then, otherwise) if Node::Condition(test).mentions(y) => {
                    (*then == [Statement::Return(Some(TRUE))]).then_some(())?;
                    collecting.push(add(self.candidates(test, y)?));
                    collecting.extend(self.collecting(otherwise, y, found)?);
                }
                Statement::If(test, then, otherwise) => {
                    let (then, otherwise) =
                        (self.collecting(then, y, found)?, self.collecting(otherwise, y, found)?);
                    collecting.push(Statement::If(test.clone(), then, otherwise));
                }
                Statement::Repeat(repeat) => {
                    let controls = Repeat { body: Vec::new(), ..(**repeat).clone() };
                    (!Node::Statement(&Statement::Repeat(Box::new(controls.clone()))).mentions(y))
                        .then_some(())?;
                    let body = self.collecting(&repeat.body, y, found)?;
                    collecting.push(Statement::Repeat(Box::new(Repeat { body, ..controls })));
                }
                Statement::Return(value) => {
                    match value.as_ref()? {
                        literal @ Expr::Literal(_) if *literal != TRUE => {}
                        test => collecting
                            .push(add(self.candidates(&super::logic::condition(test.clone()), y)?)),
                    }
                    collecting.push(Statement::Return(Some(Expr::Variable(found))));
                }
                other if Node::Statement(other).mentions(y) => return None,
                other => collecting.push(other.clone()),
            }
        }
        Some(collecting)
    }
}
