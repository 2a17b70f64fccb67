//! Writes the body of an explorer from that of a test for cycles.

use super::{Pattern, list, recursion};
use crate::ir::{
    Arithmetic, BuiltIn, Comparison, Condition, Conversion, Counter, Expr, Filter, Literal, Node,
    NodeMut, Repeat, Statement, Ty, Variable, VariableId,
};
use crate::optimise::summary::unconverted;
use crate::optimise::{flow, logic, statements};

const GIVE_UP: Statement = Statement::Return(Some(Expr::Literal(Literal::Indeterminate)));

/// Each method gives `None` if the code does not meet the condition in the [module's docs](super).
pub(super) struct Explorer<'a> {
    pattern: &'a Pattern,
    variables: &'a mut Vec<Variable>,
    /// The list of what is looked for on the path.
    tested: VariableId,
    /// The list of the recursive calls.
    calls: VariableId,
}

impl<'a> Explorer<'a> {
    pub fn body(
        pattern: &'a Pattern,
        original: &[Statement],
        variables: &'a mut Vec<Variable>,
    ) -> Option<Vec<Statement>> {
        let [tested, calls] = ["tested", "calls"].map(|it| Variable::add(variables, it, &Ty::Any));
        let mut explorer = Self { pattern, variables, tested, calls };
        let block = explorer.block(original)?;
        let is_useful = [tested, calls].iter().all(|list| flow::changed(&block).contains(list));
        let empty = Expr::Convert(Box::new(list([])), Conversion::List);
        let lists = [tested, calls].map(|list| Statement::Declare(list, empty.clone()));
        is_useful.then(|| lists.into_iter().chain(block).collect())
    }

    /// Whether `node` has nothing to do with the path, nor calls the function.
    fn is_apart(&self, node: Node<'_>) -> bool {
        !self.pattern.paths.iter().any(|&path| node.mentions(path))
            && !node.descendants().any(|it| recursion(it, self.pattern.function).is_some())
    }

    /// Whether `expr` is the path with nothing done to it but adding.
    fn is_path(&self, expr: &Expr) -> bool {
        use Arithmetic::{Add, Append, Prepend, Union};
        crate::descend(|| match unconverted(expr) {
            Expr::Variable(variable) => self.pattern.paths.contains(variable),
            Expr::Arithmetic(Add | Append | Prepend | Union, left, right) => {
                [(left, right), (right, left)]
                    .iter()
                    .any(|(path, added)| self.is_apart(Node::Expr(added)) && self.is_path(path))
            }
            _ => false,
        })
    }

    fn block(&mut self, block: &[Statement]) -> Option<Vec<Statement>> {
        let mut explored = Vec::new();
        for statement in block {
            crate::descend(|| self.statement(statement, &mut explored))?;
        }
        statements::drop_unreachable(&mut explored);
        Some(explored)
    }

    fn statement(&mut self, statement: &Statement, explored: &mut Vec<Statement>) -> Option<()> {
        match statement {
            Statement::Return(result) => {
                let result = logic::condition(result.clone()?);
                let passes = if self.pattern.passing { result } else { logic::not(result) };
                let moves = list([self.tested, self.calls].map(Expr::Variable));
                let branches = [vec![Statement::Return(Some(moves))], vec![GIVE_UP]];
                self.branch(&passes, branches, explored)
            }
            Statement::If(test, then, otherwise) => {
                let branches = [self.block(then)?, self.block(otherwise)?];
                self.branch(test, branches, explored)
            }
            Statement::Repeat(repeat) => self.repeat(repeat, explored),
            other => {
                let mut other = other.clone();
                if !self.only_adds_to_path(&other) {
                    self.without_recursion(&mut other, explored)?;
                }
                explored.push(other);
                Some(())
            }
        }
    }

    /// `IF test THEN … ELSE …`, or only the branch that it takes if every call passes.
    fn branch(
        &mut self,
        test: &Condition,
        [then, otherwise]: [Vec<Statement>; 2],
        explored: &mut Vec<Statement>,
    ) -> Option<()> {
        explored.extend(self.notes(test)?);
        let test = self.assumed(test);
        match constant(&test) {
            Some(is_true) => explored.extend(if is_true { then } else { otherwise }),
            None => explored.push(Statement::If(test, then, otherwise)),
        }
        Some(())
    }

    fn repeat(&mut self, repeat: &Repeat, explored: &mut Vec<Statement>) -> Option<()> {
        if let Some((item, path)) = sought_in_loop(repeat).filter(|it| self.is_path(it.1)) {
            let is_found = Condition::Compare(Comparison::In, item.clone(), path.clone());
            return self.branch(&is_found, [vec![GIVE_UP], Vec::new()], explored);
        }
        let controls = Repeat { body: Vec::new(), ..repeat.clone() };
        self.is_apart(Node::Statement(&Statement::Repeat(Box::new(controls.clone()))))
            .then_some(())?;
        let body = self.block(&repeat.body)?;
        explored.push(Statement::Repeat(Box::new(Repeat { body, ..controls })));
        Some(())
    }

    fn only_adds_to_path(&self, statement: &Statement) -> bool {
        use Arithmetic::{Add, Append, Union};
        let is_apart = |value| self.is_apart(Node::Expr(value));
        let sets_path = |variable, value| {
            self.pattern.paths.contains(variable) && (is_apart(value) || self.is_path(value))
        };
        match statement {
            Statement::Declare(variable, value) => sets_path(variable, value),
            Statement::Assign(to, value) => to.path.is_empty() && sets_path(&to.variable, value),
            Statement::Update(_, Add | Append | Union, added) => is_apart(added),
            _ => false,
        }
    }

    /// Takes the calls out of `ok := ok AND f(…)`, and notes them in `explored`.
    fn without_recursion(
        &mut self,
        statement: &mut Statement,
        explored: &mut Vec<Statement>,
    ) -> Option<()> {
        match statement {
            apart if self.is_apart(Node::Statement(apart)) => {}
            Statement::Assign(to, value)
                if to.path.is_empty() && !self.pattern.paths.contains(&to.variable) =>
            {
                explored.extend(self.notes_of_value(value)?);
                self.assume(NodeMut::Expr(value));
            }
            _ => return None,
        }
        Some(())
    }

    /// Puts the passing result in the place of each recursive call.
    fn assume(&self, node: NodeMut<'_>) {
        node.replace(&mut |part| {
            let is_call = recursion(Node::Expr(part), self.pattern.function).is_some();
            is_call.then(|| *part = self.pattern.passing_result()).is_some()
        });
    }

    fn assumed(&self, condition: &Condition) -> Condition {
        let mut copy = condition.clone();
        self.assume(NodeMut::Condition(&mut copy));
        copy
    }

    /// Statements that record the tests of the path and the calls that evaluating `condition` makes.
    fn notes(&mut self, condition: &Condition) -> Option<Vec<Statement>> {
        crate::descend(|| match condition {
            apart if self.is_apart(Node::Condition(apart)) => Some(Vec::new()),
            Condition::Value(value) => self.notes_of_value(value),
            Condition::Not(inner) => self.notes(inner),
            Condition::Compare(Comparison::In, item, path) => {
                let note = Statement::Update(self.tested, Arithmetic::Union, list([item.clone()]));
                (self.is_apart(Node::Expr(item)) && self.is_path(path)).then(|| vec![note])
            }
            Condition::Compare(_, left, right) => {
                Some([self.notes_of_value(left)?, self.notes_of_value(right)?].concat())
            }
            Condition::And(all) => self.notes_until(all, logic::not),
            Condition::Or(all) => self.notes_until(all, |operand| operand),
            Condition::Any(filter) => self.notes_of_query(filter),
            _ => None,
        })
    }

    /// The notes of each of `operands`, unless `decides` is TRUE of an earlier one.
    fn notes_until(
        &mut self,
        operands: &[Condition],
        decides: fn(Condition) -> Condition,
    ) -> Option<Vec<Statement>> {
        operands.iter().rev().try_fold(Vec::new(), |later, operand| {
            let mut notes = Vec::new();
            match later[..] {
                [] => notes = self.notes(operand)?,
                _ => self.branch(&decides(operand.clone()), [Vec::new(), later], &mut notes)?,
            }
            Some(notes)
        })
    }

    fn notes_of_query(&mut self, filter: &Filter) -> Option<Vec<Statement>> {
        self.is_apart(Node::Expr(&filter.source)).then_some(())?;
        let [all, index] = ["all", "index"].map(|it| Variable::add(self.variables, it, &Ty::Any));
        let member = Expr::Index(Box::new(Expr::Variable(all)), Box::new(Expr::Variable(index)));
        let mut test = filter.condition.clone();
        flow::replace(NodeMut::Condition(&mut test), &Expr::Variable(filter.variable), &member);
        let body = vec![Statement::If(Condition::Exists(member), self.notes(&test)?, Vec::new())];
        let [from, to] = [BuiltIn::LoIndex, BuiltIn::HiIndex]
            .map(|limit| Expr::BuiltIn(limit, vec![Expr::Variable(all)]));
        let counter = Some(Counter { variable: index, from, to, step: None, candidates: None });
        let repeat = Repeat { counter, while_true: None, until: None, body };
        Some(vec![
            Statement::Declare(all, filter.source.clone()),
            Statement::Repeat(Box::new(repeat)),
        ])
    }

    fn notes_of_value(&mut self, value: &Expr) -> Option<Vec<Statement>> {
        let arguments = match value {
            apart if self.is_apart(Node::Expr(apart)) => return Some(Vec::new()),
            Expr::Condition(condition) => return self.notes(condition),
            call => recursion(Node::Expr(call), self.pattern.function)?,
        };
        let path = Some(&arguments[self.pattern.path.index()]).filter(|it| self.is_path(it))?;
        let others = self.pattern.reads.iter().map(|(parameter, read)| {
            let argument = &arguments[parameter.index()];
            let is_apart = self.is_apart(Node::Expr(argument));
            is_apart.then(|| flow::replaced(read, &Expr::Variable(*parameter), argument))
        });
        let call = list([path.clone(), list(others.collect::<Option<Vec<_>>>()?)]);
        Some(vec![Statement::Update(self.calls, Arithmetic::Append, call)])
    }
}

/// Whether `condition` is TRUE, if it is a logical literal, or `NOT` of one.
fn constant(condition: &Condition) -> Option<bool> {
    let literal = |condition: &Condition| match condition {
        Condition::Value(Expr::Literal(Literal::Logical(value))) => Some(*value),
        _ => None,
    };
    match condition {
        Condition::Not(inner) => Some(literal(inner)?.is_false()),
        other => Some(literal(other)?.is_true()),
    }
}

/// `x` and `all`, for `REPEAT i := 1 TO SIZEOF(all); IF x :=: all[i] THEN … END_IF; END_REPEAT;`.
fn sought_in_loop(repeat: &Repeat) -> Option<(&Expr, &Expr)> {
    let counter = repeat.counter.as_ref()?;
    let [Statement::If(Condition::Compare(Comparison::Same, left, right), _, otherwise)] =
        &repeat.body[..]
    else {
        return None;
    };
    let all = counter.source().filter(|_| otherwise.is_empty())?;
    let member = Expr::Index(Box::new(all.clone()), Box::new(Expr::Variable(counter.variable)));
    let (_, item) = [(left, right), (right, left)].into_iter().find(|(it, _)| **it == member)?;
    (!Node::Expr(item).mentions(counter.variable)).then_some((item, all))
}
