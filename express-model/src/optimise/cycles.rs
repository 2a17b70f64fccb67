//! Gives a fast path to a recursive test for cycles that carries the path which led to it.
//!
//! Before, as in STEP's `acyclic_product_definition_relationship`:
//!
//! ```text
//! FUNCTION f(link, path) : BOOLEAN;
//!   IF link.parent IN path THEN RETURN (FALSE); END_IF;
//!   above := USEDIN(link.parent, 'S.LINK.CHILD');
//!   REPEAT i := 1 TO HIINDEX(above);
//!     IF NOT f(above[i], path + link.parent) THEN RETURN (FALSE); END_IF;
//!   END_REPEAT;
//!   RETURN (TRUE);
//! ```
//!
//! This follows every path, which takes exponential time in an assembly of assemblies.
//!
//! After, there is also an *explorer*, which does the work of one call and does not recurse:
//!
//! ```text
//! FUNCTION f_moves(parent, path) : LIST;
//!   tested := tested + [parent];
//!   above := USEDIN(parent, 'S.LINK.CHILD');
//!   REPEAT i := 1 TO HIINDEX(above);
//!     calls := calls + [[path + parent, [above[i].parent]]];
//!   END_REPEAT;
//!   RETURN ([tested, calls]);
//! ```
//!
//! The runtime runs it once for each list of arguments, with an empty path. If no instance that a call
//! adds to the path is tested below that call, and none that `path` starts with, `f` returns TRUE at
//! once. Otherwise `f` runs as it is written, and each call in it has the fast path again.
//!
//! Condition: the path is only added to, passed on in its own position, and tested by `IF x IN path`
//! or by a loop that compares `x` with each member. A call of `f` stands only in `IF NOT f(…)` or
//! `RETURN (f(…))`. Then, as long as no test finds its instance and every call is TRUE, `f` takes the
//! same branches whatever the path is, and those are the ones that the explorer takes.

use step_schema::{AggregateKind, FunctionId, Logical};

use super::flow::{self, Variables};
use super::summary::unconverted;
use super::{canonical, put_in_front};
use crate::ir::{
    Arithmetic, Comparison, Condition, Conversion, CycleTest, Element, Expr, Function,
    FunctionKind, Literal, Node, NodeMut, Repeat, Statement, Ty, Variable, VariableId,
};

const GIVE_UP: Statement = Statement::Return(Some(Expr::Literal(Literal::Indeterminate)));

/// Puts a fast path in front of each function that meets the condition, and adds its explorer.
pub(super) fn rewrite(functions: &mut Vec<Function>) {
    for id in (0..functions.len()).map(FunctionId::at) {
        let function = &functions[id.index()];
        let is_test = function.kind == FunctionKind::Function
            && !function.has_side_effects
            && matches!(function.result, Ty::Boolean | Ty::Logical)
            && flow::nodes(&function.body).any(|node| recursion(node, id).is_some());
        let parameters = (0..function.parameters.len() as u32).map(VariableId).filter(|_| is_test);
        let mut paths =
            parameters.filter(|it| matches!(function.variables[it.index()].ty, Ty::Aggregate(..)));
        if let Some((explorer, builder)) = paths.find_map(|path| explorer(function, id, path)) {
            let explorer_id = FunctionId::at(functions.len());
            functions.push(explorer);
            builder.add_fast_path(&mut functions[id.index()], explorer_id);
        }
    }
}

/// The arguments, if `node` is a call of `function`.
fn recursion(node: Node<'_>, function: FunctionId) -> Option<&[Expr]> {
    match node {
        Node::Expr(Expr::Call(callee, arguments)) if *callee == function => Some(arguments),
        _ => None,
    }
}

fn list(values: impl IntoIterator<Item = Expr>) -> Expr {
    Expr::Aggregate(values.into_iter().map(|value| Element { value, repetition: None }).collect())
}

/// The explorer of `function`, if the parameter `path` meets the module's condition.
fn explorer(function: &Function, id: FunctionId, path: VariableId) -> Option<(Function, Builder)> {
    let mut variables = function.variables.clone();
    let result = Ty::Aggregate(Some(AggregateKind::List), Box::new(Ty::Any));
    let [tested, calls] = ["tested", "calls"].map(|it| Variable::add(&mut variables, it, &result));
    let parameters = (0..function.parameters.len() as u32).map(VariableId);
    let reads: Vec<_> = (parameters.filter(|&it| it != path))
        .map(|parameter| (parameter, only_read(&function.body, parameter)))
        .collect();
    let mut body = function.body.clone();
    for (parameter, read) in reads.iter().filter(|(it, read)| *read != Expr::Variable(*it)) {
        let value = Expr::Variable(*parameter);
        body.iter_mut().for_each(|it| flow::replace(NodeMut::Statement(it), read, &value));
        variables[parameter.index()].ty = Ty::Any;
    }
    let paths = holders_of(path, &body);
    let builder = Builder { function: id, path, paths, reads, tested, calls };
    let empty = Expr::Convert(Box::new(list([])), Conversion::List);
    let mut block = Vec::from([tested, calls].map(|it| Statement::Declare(it, empty.clone())));
    block.extend(builder.block(&body)?);
    flow::changed(&block[2..]).contains(&tested).then_some(())?;
    let explorer = Function {
        name: format!("{}_moves", function.name),
        kind: FunctionKind::Explorer(id),
        parameters: function.parameters.clone(),
        variables,
        result,
        signature: None,
        body: block,
        memoised: false,
        has_side_effects: false,
    };
    Some((explorer, builder))
}

/// `parameter.attribute`, if `body` uses the parameter only to read that, and else the parameter. All
/// the links to one parent are then one call to explore.
fn only_read(body: &[Statement], parameter: VariableId) -> Expr {
    let whole = Expr::Variable(parameter);
    let is_parameter = |owner: &Expr| match owner {
        Expr::Group(inner, _) => **inner == whole,
        other => *other == whole,
    };
    let read = flow::nodes(body).find_map(|node| match node {
        Node::Expr(read @ Expr::Attribute(owner, _)) if is_parameter(owner) => Some(read),
        _ => None,
    });
    let count = |expr: &Expr| {
        flow::nodes(body).filter(|it| matches!(it, Node::Expr(it) if *it == expr)).count()
    };
    match read.filter(|_| !flow::changed(body).contains(&parameter)) {
        Some(read) if count(read) == count(&whole) => read.clone(),
        _ => whole,
    }
}

/// `path`, and the locals that are assigned something made from it.
fn holders_of(path: VariableId, body: &[Statement]) -> Variables {
    let mut holders = Variables::from_iter([path]);
    // One that this order misses has a statement that the builder refuses.
    for node in flow::nodes(body) {
        let (variable, value) = match node {
            Node::Statement(Statement::Declare(variable, value)) => (*variable, value),
            Node::Statement(Statement::Assign(place, value)) => (place.variable, value),
            _ => continue,
        };
        if flow::free(Node::Expr(value)).iter().any(|it| holders.contains(it)) {
            holders.insert(variable);
        }
    }
    holders
}

/// Builds the explorer of one function.
struct Builder {
    function: FunctionId,
    /// The parameter that holds the path.
    path: VariableId,
    /// That, and the locals that may hold it with more added.
    paths: Variables,
    /// Each other parameter, with all that the function reads of it.
    reads: Vec<(VariableId, Expr)>,
    tested: VariableId,
    calls: VariableId,
}

impl Builder {
    fn add_fast_path(self, function: &mut Function, explorer: FunctionId) {
        let variable = Variable::add(&mut function.variables, "call", &Ty::Any);
        let argument = |position: usize| {
            let index = Expr::Literal(Literal::Integer(position as i64 + 1));
            Expr::Index(Box::new(Expr::Variable(variable)), Box::new(index))
        };
        let mut arguments: Vec<_> = (0..self.reads.len()).map(argument).collect();
        arguments.insert(self.path.index(), Expr::empty_set());
        let test = CycleTest {
            function: self.function,
            path: Expr::Variable(self.path),
            arguments: list(self.reads.into_iter().map(|(_, read)| read)),
            variable,
            explore: Expr::Call(explorer, arguments),
        };
        put_in_front(function, "explored", Expr::Acyclic(Box::new(test)));
    }

    /// Whether `node` has nothing to do with the path, nor calls the function.
    fn is_apart(&self, node: Node<'_>) -> bool {
        !self.paths.iter().any(|&path| node.mentions(path))
            && !node.descendants().any(|it| recursion(it, self.function).is_some())
    }

    /// Whether `expr` is the path with nothing done to it but adding.
    fn is_path(&self, expr: &Expr) -> bool {
        use Arithmetic::{Add, Append, Prepend, Union};
        crate::descend(|| match unconverted(expr) {
            Expr::Variable(variable) => self.paths.contains(variable),
            Expr::Arithmetic(Add | Append | Prepend | Union, left, right) => {
                [(left, right), (right, left)]
                    .iter()
                    .any(|(path, added)| self.is_apart(Node::Expr(added)) && self.is_path(path))
            }
            _ => false,
        })
    }

    fn block(&self, block: &[Statement]) -> Option<Vec<Statement>> {
        let mut explored = Vec::new();
        for statement in block {
            crate::descend(|| self.statement(statement, &mut explored))?;
        }
        super::statements::drop_unreachable(&mut explored);
        Some(explored)
    }

    fn statement(&self, statement: &Statement, explored: &mut Vec<Statement>) -> Option<()> {
        use Arithmetic::{Add, Append, Union};
        let moves = || Statement::Return(Some(list([self.tested, self.calls].map(Expr::Variable))));
        match statement {
            Statement::Return(Some(Expr::Literal(Literal::Logical(Logical::True)))) => {
                explored.push(moves());
            }
            Statement::Return(Some(call @ Expr::Call(id, _))) if *id == self.function => {
                explored.extend([self.note_call(call)?, moves()]);
            }
            Statement::Return(_) => explored.push(GIVE_UP),
            Statement::If(test, then, otherwise) if self.is_apart(Node::Condition(test)) => {
                explored.push(Statement::If(
                    test.clone(),
                    self.block(then)?,
                    self.block(otherwise)?,
                ));
            }
            Statement::If(Condition::Compare(Comparison::In, item, path), _, otherwise) => {
                explored.extend(self.note_test(item, path)?);
                explored.extend(self.block(otherwise)?);
            }
            Statement::If(test, _, otherwise) => {
                let Condition::Not(call) = canonical::when(test, true) else { return None };
                let Condition::Value(call) = *call else { return None };
                explored.push(self.note_call(&call)?);
                explored.extend(self.block(otherwise)?);
            }
            Statement::Repeat(repeat) => match sought_in_loop(repeat) {
                Some((item, path)) if self.is_path(path) => {
                    explored.extend(self.note_test(item, path)?);
                }
                _ => {
                    let controls = Repeat { body: Vec::new(), ..(**repeat).clone() };
                    let bare = Statement::Repeat(Box::new(controls.clone()));
                    self.is_apart(Node::Statement(&bare)).then_some(())?;
                    let body = self.block(&repeat.body)?;
                    explored.push(Statement::Repeat(Box::new(Repeat { body, ..controls })));
                }
            },
            other => {
                let is_apart = |value| self.is_apart(Node::Expr(value));
                let sets_path = |variable, value| {
                    self.paths.contains(variable) && (is_apart(value) || self.is_path(value))
                };
                let only_adds = match other {
                    Statement::Declare(variable, value) => sets_path(variable, value),
                    Statement::Assign(to, value) => {
                        to.path.is_empty() && sets_path(&to.variable, value)
                    }
                    Statement::Update(_, Add | Append | Union, added) => is_apart(added),
                    _ => false,
                };
                (only_adds || self.is_apart(Node::Statement(other))).then_some(())?;
                explored.push(other.clone());
            }
        }
        Some(())
    }

    /// Records that `item` is looked for. The explorer gives up if this very call added it to `path`.
    fn note_test(&self, item: &Expr, path: &Expr) -> Option<[Statement; 2]> {
        (self.is_apart(Node::Expr(item)) && self.is_path(path)).then(|| {
            let is_found = Condition::Compare(Comparison::In, item.clone(), path.clone());
            [
                Statement::Update(self.tested, Arithmetic::Union, list([item.clone()])),
                Statement::If(is_found, vec![GIVE_UP], Vec::new()),
            ]
        })
    }

    fn note_call(&self, call: &Expr) -> Option<Statement> {
        let arguments = recursion(Node::Expr(call), self.function)?;
        let path = Some(&arguments[self.path.index()]).filter(|it| self.is_path(it))?;
        let others = self.reads.iter().map(|(parameter, read)| {
            let argument = &arguments[parameter.index()];
            let is_apart = self.is_apart(Node::Expr(argument));
            is_apart.then(|| flow::replaced(read, &Expr::Variable(*parameter), argument))
        });
        let call = list([path.clone(), list(others.collect::<Option<Vec<_>>>()?)]);
        Some(Statement::Update(self.calls, Arithmetic::Append, call))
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
