//! Goes only once through the users of an instance that many others refer to.
//!
//! Before, each of the N uses of a part looks at all N:
//!
//! ```text
//! FUNCTION f(use) : BOOLEAN;
//!   uses := USEDIN(use.part, 'S.USE.PART');
//!   REPEAT i := 1 TO HIINDEX(uses); shapes := shapes + …; END_REPEAT;
//!   IF use.parent IN shapes THEN …
//! ```
//!
//! Caching `f` does not help, since its argument differs each time. After, the first two statements
//! are within a [`Statement::Kept`] whose input is `use.part`. A query or a call on such users, in any
//! rule or function, is within an [`Expr::Kept`] likewise.
//!
//! Condition: the code starts by reading the users of an attribute's value or of a member, so the input is read
//! whether or not it runs. It depends on nothing else but numbers, strings and logicals, which are
//! further inputs, and on locals that still have a constant first value. Statements must not return,
//! and only one variable that they change may be read afterwards.

use step_schema::{AttributeId, AttributeKind, Tables};

use super::flow::{self, Code, Variables};
use super::{Caches, kept};
use crate::ir::{
    BuiltIn, Condition, Conversion, Expr, Function, FunctionKind, Literal, Node, NodeMut, Program,
    Statement, Ty, Variable, VariableId,
};

/// The runtime remembers every result only for this many inputs.
const MOST_INPUTS: usize = 3;

pub(super) fn keep(program: &mut Program, tables: &Tables, caches: &mut Caches) {
    // The caller of a procedure may read what it changes.
    let functions = program.functions.iter_mut().filter(|it| it.kind == FunctionKind::Function);
    for function in functions.filter(|it| flow::is_open_to_rewrites(it)) {
        keep_statements(function, tables, caches);
    }
    for code in Code::all(program) {
        code.walk(|node, variables, _| {
            let (work, source) = match &*node {
                NodeMut::Statement(Statement::Kept(..)) => return false,
                NodeMut::Condition(it @ (Condition::Any(filter) | Condition::Forbid(filter))) => {
                    (Node::Condition(it), &filter.source)
                }
                NodeMut::Expr(
                    it @ (Expr::Query(_)
                    | Expr::Count(_)
                    | Expr::Call(..)
                    | Expr::Blame(_)
                    | Expr::Convert(_, Conversion::Set)),
                ) => (Node::Expr(it), &**it),
                _ => return true,
            };
            let inputs = shared_owners(source, tables).find_map(|owner| {
                let mut rest = match work {
                    Node::Condition(it) => Expr::Condition(Box::new(it.clone())),
                    _ => source.clone(),
                };
                flow::replace(NodeMut::Expr(&mut rest), owner, &BLANK);
                let others = flow::free(Node::Expr(&rest));
                inputs(owner, others, variables).filter(|_| !flow::mentions_self(Node::Expr(&rest)))
            });
            inputs.map(|inputs| kept(node, caches.with_inputs(inputs))).is_none()
        });
    }
}

/// Takes the place of the shared instance, to show what else the code depends on.
const BLANK: Expr = Expr::Literal(Literal::Indeterminate);

/// If `expr` starts by reading the users of `x.a.b`, the paths `x.a.b` and `x.a`. In `USEDIN(x[i], '')`
/// the member counts as a path too.
fn shared_owners<'a>(mut expr: &'a Expr, tables: &Tables) -> impl Iterator<Item = &'a Expr> {
    let is_inverse = |id: &AttributeId| matches!(tables[*id].kind, AttributeKind::Inverse { .. });
    let used = loop {
        expr = match expr {
            Expr::UsedIn(used, _) => break Some(&**used),
            Expr::BuiltIn(BuiltIn::UsedIn, arguments) => break arguments.first(),
            Expr::Attribute(used, attribute) if attribute.candidates().iter().all(is_inverse) => {
                break Some(&**used);
            }
            Expr::Query(filter) | Expr::Count(filter) => &filter.source,
            Expr::Convert(inner, _) => inner,
            Expr::Blame(count) if matches!(**count, Expr::Count(_)) => count,
            Expr::Call(_, arguments) if !arguments.is_empty() => &arguments[0],
            _ => break None,
        };
    };
    // Users in any role are many wherever a file shares an item, such as an origin, among its parts.
    let is_in_any_role = matches!(expr, Expr::UsedIn(_, None));
    let owners = std::iter::successors(used, |&path| match path {
        Expr::Attribute(owner, _) | Expr::Group(owner, _) | Expr::Index(owner, _) => Some(owner),
        _ => None,
    });
    owners.filter(move |path| match path {
        Expr::Index(all, _) => is_in_any_role && matches!(**all, Expr::Variable(_)),
        other => matches!(other, Expr::Attribute(..)),
    })
}

/// `owner` and the `others`, if those are few and can hold no instance.
fn inputs(owner: &Expr, others: Vec<VariableId>, variables: &[Variable]) -> Option<Vec<Expr>> {
    use Ty::{Boolean, Integer, Logical, String};
    let is_simple =
        |id: &VariableId| matches!(variables[id.index()].ty, Boolean | Integer | Logical | String);
    (others.len() < MOST_INPUTS && others.iter().all(is_simple)).then(|| {
        [owner.clone()].into_iter().chain(others.into_iter().map(Expr::Variable)).collect()
    })
}

/// Keeps the first run of the function's own statements that meets the module's condition.
fn keep_statements(function: &mut Function, tables: &Tables, caches: &mut Caches) {
    let body = &function.body;
    let found = body.iter().enumerate().find_map(|(start, statement)| {
        let Statement::Assign(place, value) = statement else { return None };
        let mut owners = shared_owners(value, tables).filter(|_| place.path.is_empty());
        owners.find_map(|owner| {
            let goes_on = |it: &&Statement| stays_within(it, owner);
            let longest = body[start..].iter().take_while(goes_on).count();
            (start + 1..=start + longest)
                .rev()
                .find_map(|end| Some((start..end, piece(function, start, end, owner)?)))
        })
    });
    if let Some((range, (inputs, result))) = found {
        let (start, block) = (range.start, function.body.drain(range).collect());
        function.body.insert(start, Statement::Kept(caches.with_inputs(inputs), result, block));
    }
}

/// Whether `statement` always goes on to the next, and leaves the value of `owner` as it is.
fn stays_within(statement: &Statement, owner: &Expr) -> bool {
    let block = std::slice::from_ref(statement);
    let changed = flow::changed(block);
    !matches!(statement, Statement::Declare(..))
        && !flow::nodes(block).any(|node| matches!(node, Node::Statement(Statement::Return(_))))
        && flow::free(Node::Expr(owner)).iter().all(|variable| !changed.contains(variable))
}

/// The inputs and the result of the function's statements `start..end`, if they can be kept.
fn piece(
    function: &Function,
    start: usize,
    end: usize,
    owner: &Expr,
) -> Option<(Vec<Expr>, VariableId)> {
    let (before, after) = (&function.body[..start], &function.body[end..]);
    let mut block = function.body[start..end].to_vec();
    let [result] = Vec::from_iter(&flow::changed(&block) & &flow::needed_by(after))[..] else {
        return None;
    };
    block.iter_mut().for_each(|it| flow::replace(NodeMut::Statement(it), owner, &BLANK));
    // The block may leave the result as it was.
    block.push(Statement::Return(Some(Expr::Variable(result))));
    let mut others = Vec::from_iter(&flow::needed_by(&block) - &constants_after(before));
    others.sort_unstable();
    let inputs = inputs(owner, others, &function.variables)?;
    flow::has_loop(&block).then_some((inputs, result))
}

/// The locals that have the same value after `block` in every call.
fn constants_after(block: &[Statement]) -> Variables {
    let mut constants = Variables::default();
    for statement in block {
        match statement {
            Statement::Declare(variable, value) if flow::free(Node::Expr(value)).is_empty() => {
                constants.insert(*variable);
            }
            other => constants = &constants - &flow::changed(std::slice::from_ref(other)),
        }
    }
    constants
}
