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
//!   IF parent IN path THEN RETURN (?); END_IF;
//!   above := USEDIN(parent, 'S.LINK.CHILD');
//!   REPEAT i := 1 TO HIINDEX(above);
//!     calls := calls + [[path + parent, [above[i].parent]]];
//!   END_REPEAT;
//!   RETURN ([tested, calls]);
//! ```
//!
//! The runtime runs it once for each list of arguments, with an empty path. If no instance that a call
//! adds to the path is tested below that call, and none that `path` starts with, `f` returns TRUE at
//! once. Otherwise `f` runs as it is written, and each call in it has the fast path again. A function
//! that is FALSE when there is no cycle is treated alike, with FALSE as its *passing* result.
//!
//! Condition: the path is only added to, passed on in its own position, and tested by `x IN path` or
//! by a loop that compares `x` with each member. Then, as long as no test finds what a caller added
//! and every call gives the passing result, `f` takes the same branches whatever the path is, and
//! those are the ones that the explorer takes.

mod explorer;

use step_schema::{AggregateKind, FunctionId, Logical};

use super::flow::{self, Variables};
use crate::ir::{
    Comparison, Condition, CycleTest, Element, Expr, Function, FunctionKind, Literal, Node,
    NodeMut, Statement, Ty, Variable, VariableId,
};
use explorer::Explorer;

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
        if let Some((explorer, pattern)) = paths.find_map(|path| explored(function, id, path)) {
            let explorer_id = FunctionId::at(functions.len());
            functions.push(explorer);
            pattern.add_fast_path(&mut functions[id.index()], explorer_id);
        }
    }
}

/// The parts that the parameters and the locals of a test for cycles play.
struct Pattern {
    function: FunctionId,
    /// What it returns when there is no cycle.
    passing: bool,
    /// The parameter that holds the path.
    path: VariableId,
    /// That, and the locals that may hold it with more added.
    paths: Variables,
    /// Each other parameter, with all that the function reads of it.
    reads: Vec<(VariableId, Expr)>,
}

impl Pattern {
    fn passing_result(&self) -> Expr {
        Expr::Literal(Literal::Logical(Logical::from(self.passing)))
    }

    fn add_fast_path(self, function: &mut Function, explorer: FunctionId) {
        let [variable, passes] =
            ["call", "passes"].map(|name| Variable::add(&mut function.variables, name, &Ty::Any));
        let argument = |position: usize| {
            let index = Expr::Literal(Literal::Integer(position as i64 + 1));
            Expr::Index(Box::new(Expr::Variable(variable)), Box::new(index))
        };
        let mut arguments: Vec<_> = (0..self.reads.len()).map(argument).collect();
        arguments.insert(self.path.index(), Expr::empty_set());
        let result = vec![Statement::Return(Some(self.passing_result()))];
        let test = CycleTest {
            function: self.function,
            path: Expr::Variable(self.path),
            arguments: list(self.reads.into_iter().map(|(_, read)| read)),
            variable,
            explore: Expr::Call(explorer, arguments),
        };
        let fast_path = [
            Statement::Declare(passes, Expr::Acyclic(Box::new(test))),
            Statement::If(Condition::Value(Expr::Variable(passes)), result, Vec::new()),
        ];
        function.body.splice(0..0, fast_path);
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

/// The explorer of `function`, if it meets the module's condition with this `path`.
fn explored(function: &Function, id: FunctionId, path: VariableId) -> Option<(Function, Pattern)> {
    let (mut variables, mut body) = (function.variables.clone(), function.body.clone());
    let parameters = (0..function.parameters.len() as u32).map(VariableId);
    let reads: Vec<_> = (parameters.filter(|&it| it != path))
        .map(|parameter| (parameter, only_read(&function.body, parameter)))
        .collect();
    for (parameter, read) in &reads {
        if let Expr::Attribute(..) = read {
            let value = Expr::Variable(*parameter);
            body.iter_mut().for_each(|it| flow::replace(NodeMut::Statement(it), read, &value));
            let Variable { name, ty } = &mut variables[parameter.index()];
            (*name, *ty) = (format!("read_of_{name}"), Ty::Any);
        }
    }
    let paths = holders_of(path, &body);
    let passing = result_on_cycle(&body, &paths).is_none_or(|result| !result);
    let pattern = Pattern { function: id, passing, path, paths, reads };
    let body = Explorer::body(&pattern, &body, &mut variables)?;
    let explorer = Function {
        name: format!("{}_moves", function.name),
        kind: FunctionKind::Explorer(id),
        parameters: function.parameters.clone(),
        variables,
        result: Ty::Aggregate(Some(AggregateKind::List), Box::new(Ty::Any)),
        signature: None,
        body,
        memoised: false,
        has_side_effects: false,
    };
    Some((explorer, pattern))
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
    // One that this order misses has a statement that the explorer refuses.
    for node in flow::nodes(body) {
        let (variable, value) = match node {
            Node::Statement(Statement::Declare(variable, value)) => (*variable, value),
            Node::Statement(Statement::Assign(place, value)) => (place.variable, value),
            _ => continue,
        };
        let is_verdict = matches!(value, Expr::Condition(_) | Expr::Call(..));
        if !is_verdict && flow::free(Node::Expr(value)).iter().any(|it| holders.contains(it)) {
            holders.insert(variable);
        }
    }
    holders
}

/// A guess at what the function returns when it finds an instance on its path. If that is wrong, the
/// fast path is never taken.
fn result_on_cycle(body: &[Statement], paths: &Variables) -> Option<bool> {
    flow::nodes(body).find_map(|node| match node {
        Node::Statement(Statement::Return(Some(Expr::Condition(result)))) => {
            on_cycle(result, paths)
        }
        Node::Statement(Statement::If(test, then, otherwise)) => {
            let branch = if on_cycle(test, paths)? { then } else { otherwise };
            flow::nodes(branch).find_map(|node| match node {
                Node::Expr(Expr::Literal(Literal::Logical(result))) => Some(result.is_true()),
                _ => None,
            })
        }
        _ => None,
    })
}

/// What `condition` tends to when its first test of the path finds an instance.
fn on_cycle(condition: &Condition, paths: &Variables) -> Option<bool> {
    crate::descend(|| match condition {
        Condition::Compare(Comparison::In | Comparison::Same, ..) => {
            paths.iter().any(|&path| Node::Condition(condition).mentions(path)).then_some(true)
        }
        Condition::Not(inner) => on_cycle(inner, paths).map(|result| !result),
        Condition::And(all) | Condition::Or(all) => all.iter().find_map(|it| on_cycle(it, paths)),
        Condition::Any(filter) => on_cycle(&filter.condition, paths),
        _ => None,
    })
}
