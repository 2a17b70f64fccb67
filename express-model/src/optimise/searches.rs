//! Gives a fast path to functions that search the graph of instances. There are three rewrites.
//! All match the function's [summary](super::summary), so they do not depend on how it is spelt.
//!
//! # A recursive search with a list of visited instances
//!
//! Before, as in STEP's `using_items`:
//!
//! ```text
//! FUNCTION f(item, checked) : SET;
//!   seen := checked + item;
//!   next := USEDIN(item, '');
//!   REPEAT i := 1 TO HIINDEX(next);
//!     IF NOT (next[i] IN seen) THEN found := found + next[i] + f(next[i], seen); END_IF;
//!   END_REPEAT;
//!   RETURN (found);
//! ```
//!
//! `seen` holds only the current path, so this follows every path, which can take exponential time.
//! Caching does not help, since `checked` differs on each path.
//!
//! After: one depth-first walk from `item` that avoids `checked` and visits each instance once.
//!
//! Condition: the result is a set, `next` and any further tests of its members depend only on
//! `item`, and the loop does nothing but add the member and the recursive call, in either order. A
//! second path to an instance then finds nothing new, so the walk gives the same instances in the
//! same order.
//!
//! # Collecting something from each instance that such a search finds
//!
//! Before, as in STEP's `using_representations`:
//!
//! ```text
//! FUNCTION g(item) : SET;
//!   all := f(item, []);
//!   REPEAT i := 1 TO HIINDEX(all); found := found + own(all[i]); END_REPEAT;
//!   RETURN (found);
//! ```
//!
//! Each call walks everything that its item leads to, so N items that share N users take N² steps.
//!
//! After: the runtime computes a total for each instance, which is `own` of it and the totals of
//! the instances that follow it. Totals are cached, so each is computed once for the whole file.
//!
//! Condition: the search starts with an empty `checked`, and what a pass of the loop adds (`own`)
//! depends only on that pass's instance. Where instances form a cycle, the runtime walks them
//! instead of using totals. An inner loop within `own` is taken to add the whole of its aggregate,
//! which assumes that it is an aggregate, indexed from 1.
//!
//! # A companion that calls itself for each instance that follows
//!
//! Before, as in the [companion](super::companions) of STEP's `item_in_context`:
//!
//! ```text
//! FUNCTION c(item) : SET;
//!   found := own(item);
//!   REPEAT i := 1 TO HIINDEX(next(item)); found := found + c(next(item)[i]); END_REPEAT;
//!   RETURN (found);
//! ```
//!
//! After: `own(item)` and the totals of the instances that follow it, as above.
//!
//! Condition: `own` and `next` depend only on `item`. Only companions are rewritten, since the order
//! of candidates does not matter, nor that the original would never end on a cycle.
//!
//! # Falling back
//!
//! Each rewrite puts this in front of the function's own body, which stays:
//!
//! ```text
//! searched := (the walk);
//! IF EXISTS(searched) THEN RETURN (searched); END_IF;
//! ```
//!
//! The walk gives `?` if it meets anything but instances, such as `?` or an array, for which the
//! summary may be wrong. The function then runs as it is written.

use std::collections::HashMap;

use step_schema::FunctionId;

use super::summary::{self, Action, Summary, Test, is_empty, unconverted, without_brackets};
use super::{flow, logic};
use crate::ir::{
    Arithmetic, Comparison, Condition, Conversion, Expr, Filter, Finds, Function, FunctionKind,
    Node, NodeMut, Statement, Ty, Variable, VariableId, Visit, Walk,
};

/// A function that has been recognised as a recursive search.
struct Search {
    route: Route,
    /// The parameter that holds the instances to avoid.
    checked: VariableId,
}

/// Where a search goes.
struct Route {
    /// The parameter that holds the instance to start from.
    item: VariableId,
    /// The aggregate of instances that the search goes to from `item`.
    next: Expr,
    visit: Visit,
    variables: Vec<Variable>,
}

/// Puts a fast path in front of each function that matches one of the first two patterns. Gives
/// the functions that only copy their argument into a set.
pub(super) fn rewrite(functions: &mut [Function]) -> Vec<FunctionId> {
    let ids = (0..).map(FunctionId);
    let summaries = ids.zip(&*functions).filter(|(_, function)| !function.has_side_effects);
    let summaries: Vec<_> = summaries.filter_map(|(id, it)| Some((id, summary::of(it)?))).collect();
    let set_copiers: Vec<_> = (summaries.iter())
        .filter_map(|(id, it)| {
            (functions[id.index()].parameters.len() == 1 && only_copies_to_set(it)).then_some(*id)
        })
        .collect();
    let searches: HashMap<_, _> = (summaries.iter())
        .filter(|(id, _)| functions[id.index()].parameters.len() == 2)
        .filter_map(|(id, summary)| {
            Some((*id, Builder::new(*id, summary, &set_copiers).search(&summary.actions)?))
        })
        .collect();
    for (id, summary) in &summaries {
        let mut builder = Builder::new(*id, summary, &set_copiers);
        let fast = match searches.get(id) {
            Some(search) => {
                let finds =
                    |_: &mut Builder, _| Some(Finds::AllBut(Expr::Variable(search.checked)));
                builder.walk(&search.route, Expr::Variable(search.route.item), finds)
            }
            None => builder.gathering(&summary.actions, &searches),
        };
        if let Some(fast) = fast {
            builder.put_in_front(fast, &mut functions[id.index()]);
        }
    }
    set_copiers
}

/// Puts a fast path in front of each companion that matches the third pattern.
pub(super) fn rewrite_companions(functions: &mut [Function]) {
    for (id, function) in (0..).map(FunctionId).zip(functions) {
        if matches!(function.kind, FunctionKind::Companion(_))
            && let Some(summary) = summary::of(function)
        {
            let mut builder = Builder::new(id, &summary, &[]);
            if let Some(fast) = builder.recursive_union(&summary.actions) {
                builder.put_in_front(fast, function);
            }
        }
    }
}

/// `next` as one node, if it is the users of an instance that are of certain types. A walk visits
/// each instance once, so it does not matter that the node drops repeats.
fn fused(next: Expr) -> Expr {
    if let Expr::Query(filter) = unconverted(&next)
        && let Expr::UsedIn(used, None) = unconverted(&filter.source)
        && let Condition::Is(Expr::Variable(tested), types) = &filter.condition
        && *tested == filter.variable
    {
        return Expr::UsersOfTypes(used.clone(), types.clone());
    }
    next
}

/// Whether the function only copies its first parameter into a set, as STEP's `bag_to_set` does.
fn only_copies_to_set(summary: &Summary) -> bool {
    matches!(&summary.actions[..], [Action::Each(member, Expr::Variable(VariableId(0)), body)]
        if body[..] == [Action::Add(Expr::Variable(*member))])
}

/// Whether `expr` is surely an aggregate of instances, with no `?` among them.
fn is_instances(expr: &Expr) -> bool {
    match unconverted(expr) {
        Expr::UsedIn(..) | Expr::Search(_) => true,
        Expr::Query(filter) => is_instances(&filter.source),
        Expr::Arithmetic(Arithmetic::Union, left, right) => {
            is_instances(left) && is_instances(right)
        }
        other => is_empty(other),
    }
}

/// Whether `expr` mentions no variable but `only` and those of its own queries.
fn depends_only_on(expr: &Expr, only: VariableId) -> bool {
    flow::free(Node::Expr(expr)).iter().all(|&variable| variable == only)
}

/// `expr` with `value` in place of each use of `variable`.
fn substituted(expr: &Expr, variable: VariableId, value: &Expr) -> Expr {
    flow::replaced(expr, &Expr::Variable(variable), value)
}

fn union(left: Expr, right: Expr) -> Expr {
    Expr::Arithmetic(Arithmetic::Union, Box::new(left), Box::new(right))
}

/// Strips the `When`s that enclose all of `actions`, and returns their tests and what is inside.
fn split_tests(mut actions: &[Action]) -> (Vec<&Test>, &[Action]) {
    let mut tests = Vec::new();
    while let [Action::When(test, inner)] = actions {
        tests.push(test);
        actions = inner;
    }
    (tests, actions)
}

/// `actions` without an enclosing `IF EXISTS(start)`. The fast path falls back unless `start` is an
/// instance, so it needs no such test.
fn without_exists_test(actions: &[Action], is_start: impl Fn(&Expr) -> bool) -> &[Action] {
    match actions {
        [Action::When(test, inner)] if matches!(&test.canonical(), Condition::Exists(it) if is_start(it)) => {
            inner
        }
        all => all,
    }
}

/// Builds the fast path of one function.
struct Builder<'a> {
    function: FunctionId,
    variables: Vec<Variable>,
    /// The functions that only copy their argument into a set.
    set_copiers: &'a [FunctionId],
}

impl<'a> Builder<'a> {
    fn new(function: FunctionId, summary: &Summary, set_copiers: &'a [FunctionId]) -> Self {
        Self { function, variables: summary.variables.clone(), set_copiers }
    }

    fn add_variable(&mut self, name: &str) -> VariableId {
        Variable::add(&mut self.variables, name, &Ty::Any)
    }

    /// Makes `function` return the value of `fast` unless that is `?`, before running its own body.
    fn put_in_front(mut self, fast: Expr, function: &mut Function) {
        let found = self.add_variable("searched");
        let result = vec![Statement::Return(Some(Expr::Variable(found)))];
        let test = Statement::If(Condition::Exists(Expr::Variable(found)), result, Vec::new());
        function.body.splice(0..0, [Statement::Declare(found, fast), test]);
        function.variables = self.variables;
    }

    /// `expr`, with a plain conversion to a set in place of each call such as `bag_to_set(users)`.
    fn simplified(&self, expr: &Expr) -> Expr {
        let mut copy = expr.clone();
        NodeMut::Expr(&mut copy).replace(&mut |part| {
            if let Expr::Call(callee, arguments) = part
                && self.set_copiers.contains(callee)
                && is_instances(&arguments[0])
            {
                *part = Expr::Convert(Box::new(arguments.swap_remove(0)), Conversion::Set);
            }
            false
        });
        copy
    }

    /// `QUERY(member <* source | tests)`, or just `source` if there are no tests.
    fn filtered(&self, source: &Expr, member: VariableId, tests: &[&Test]) -> Option<Expr> {
        let source = self.simplified(source);
        let Some(condition) = tests.iter().map(|test| test.to_condition()).reduce(logic::and)
        else {
            return Some(source);
        };
        // A query would drop a `?` member, but the runtime must see it in order to fall back.
        is_instances(&source).then(|| Expr::Query(Box::new(Filter::new(source, member, condition))))
    }

    /// Recognises a recursive search, with its two parameters in either order.
    fn search(self, actions: &[Action]) -> Option<Search> {
        let orders = [(VariableId(0), VariableId(1)), (VariableId(1), VariableId(0))];
        orders.into_iter().find_map(|(item, checked)| self.search_by(actions, item, checked))
    }

    /// Recognises a recursive search that starts at the parameter `item` and avoids `checked`.
    fn search_by(
        &self,
        actions: &[Action],
        item: VariableId,
        checked: VariableId,
    ) -> Option<Search> {
        let [Action::Each(member, source, body)] =
            without_exists_test(actions, |it| *it == Expr::Variable(item))
        else {
            return None;
        };
        let reached = Expr::Variable(*member);
        let is_seen = |expr: &Expr| match unconverted(expr) {
            Expr::Arithmetic(Arithmetic::Add | Arithmetic::Union | Arithmetic::Append, a, b) => {
                let (a, b) = (without_brackets(unconverted(a)), without_brackets(unconverted(b)));
                let (item, checked) = (&Expr::Variable(item), &Expr::Variable(checked));
                (a, b) == (checked, item) || (a, b) == (item, checked)
            }
            _ => false,
        };
        let is_new = |test: &&Test| match test.canonical() {
            Condition::Not(inner) => {
                matches!(&*inner, Condition::Compare(Comparison::In, it, all) if *it == reached && is_seen(all))
            }
            _ => false,
        };
        let is_recursion = |expr: &Expr| {
            matches!(unconverted(expr), Expr::Call(callee, arguments)
                if *callee == self.function && arguments[item.index()] == reached && is_seen(&arguments[checked.index()]))
        };
        let (tests, body) = split_tests(body);
        let (new, others): (Vec<_>, Vec<_>) = tests.into_iter().partition(is_new);
        // Some functions also add what they have just found to `seen`. That only prunes paths that
        // would find nothing new, so it can be ignored.
        let only_prunes = |action: &&Action| matches!(action, Action::Grow(list, added) if is_seen(list) && (*added == reached || is_recursion(added)));
        let visit = match body.iter().filter(|action| !only_prunes(action)).collect::<Vec<_>>()[..]
        {
            [Action::Add(first), Action::Add(second)]
                if *first == reached && is_recursion(second) =>
            {
                Visit::Before
            }
            [Action::Add(first), Action::Add(second)]
                if is_recursion(first) && *second == reached =>
            {
                Visit::After
            }
            _ => return None,
        };
        let next =
            self.filtered(source, *member, &others).filter(|next| depends_only_on(next, item))?;
        let route = Route { item, next, visit, variables: self.variables.clone() };
        (!new.is_empty()).then_some(Search { route, checked })
    }

    /// The depth-first walk along `route` from `start`. `finds` builds what the walk
    /// returns, given the variable that holds each instance reached.
    fn walk(
        &mut self,
        route: &Route,
        start: Expr,
        finds: impl FnOnce(&mut Self, VariableId) -> Option<Finds>,
    ) -> Option<Expr> {
        let variable = self.add_variable("reached");
        // `route.next` may come from another function, so renumber its variables into this one.
        let mut next = route.next.clone();
        let mut renamed = HashMap::from([(route.item, variable)]);
        NodeMut::Expr(&mut next).for_each_filter(&mut |filter| {
            let name = &route.variables[filter.variable.index()].name;
            filter.variable =
                *renamed.entry(filter.variable).or_insert_with(|| self.add_variable(name));
        });
        NodeMut::Expr(&mut next).replace(&mut |part| {
            if let Expr::Variable(id) = part {
                *id = renamed[id];
            }
            false
        });
        let finds = finds(self, variable)?;
        Some(Expr::Search(Box::new(Walk {
            function: self.function,
            start,
            visit: route.visit,
            variable,
            next: fused(next),
            finds,
        })))
    }

    /// The fast path of a function that collects something from each instance that one of
    /// `searches` finds: the module's second rewrite.
    fn gathering(
        &mut self,
        actions: &[Action],
        searches: &HashMap<FunctionId, Search>,
    ) -> Option<Expr> {
        let (position, (search, start)) = (without_exists_test(actions, |_| true)
            .iter()
            .enumerate())
        .find_map(|(position, action)| Some((position, search_looped_over(action, searches)?)))?;
        let actions = without_exists_test(actions, |it| it == start);
        let Action::Each(member, source, body) = actions.get(position)? else { return None };
        // Treat a loop over `QUERY(v <* f(…) | test)` as a loop over `f(…)` with an `IF test`
        // inside.
        let (source, body) = match unconverted(source) {
            Expr::Query(filter) => {
                let test = Expr::Condition(Box::new(filter.condition.clone()));
                let condition =
                    logic::condition(substituted(&test, filter.variable, &Expr::Variable(*member)));
                (&filter.source, &vec![Action::When(Test { condition, holds: true }, body.clone())])
            }
            _ => (source, body),
        };
        let own = self.added(body, *member).filter(|own| depends_only_on(own, *member))?;
        let each = |_: &mut Self, variable| {
            Some(Finds::Each(substituted(&own, *member, &Expr::Variable(variable))))
        };
        let mut found = self.walk(&search.route, start.clone(), each)?;
        if let Expr::Arithmetic(_, left, _) = unconverted(source) {
            let of_start = Some(substituted(&own, *member, start)).filter(is_instances)?;
            let is_first = without_brackets(left) == start;
            found = if is_first {
                union(union(Expr::empty_set(), of_start), found)
            } else {
                union(found, of_start)
            };
        }
        let mut around = |actions: &[Action]| -> Option<Vec<_>> {
            let each =
                actions.iter().map(|action| self.added(std::slice::from_ref(action), *member));
            each.map(|added| added.filter(is_instances)).collect()
        };
        let (before, after) = (around(&actions[..position])?, around(&actions[position + 1..])?);
        let first = (!before.is_empty()).then(Expr::empty_set);
        first.into_iter().chain(before).chain([found]).chain(after).reduce(union)
    }

    /// The fast path of a companion that adds its own result for each instance that follows: the
    /// module's third rewrite.
    fn recursive_union(&mut self, actions: &[Action]) -> Option<Expr> {
        let [Action::Add(own), Action::Each(member, source, body)] = actions else { return None };
        let (tests, [Action::Add(Expr::Call(callee, arguments))]) = split_tests(body) else {
            return None;
        };
        let item = arguments.iter().position(|it| *it == Expr::Variable(*member))?;
        let (item, next) = (VariableId(item as u32), self.filtered(source, *member, &tests)?);
        let is_search = *callee == self.function
            && is_instances(&next)
            && [own, &next].iter().all(|it| depends_only_on(it, item));
        is_search.then_some(())?;
        let variables = self.variables.clone();
        let route = Route { item, next, visit: Visit::Before, variables };
        let each = |_: &mut Self, reached| {
            Some(Finds::Each(substituted(own, item, &Expr::Variable(reached))))
        };
        let beyond = self.walk(&route, Expr::Variable(item), each)?;
        Some(union(union(Expr::empty_set(), own.clone()), beyond))
    }

    /// One expression for all that `actions` add to the result. `reached` is the loop's variable,
    /// which is known to hold an instance.
    fn added(&mut self, actions: &[Action], reached: VariableId) -> Option<Expr> {
        let each = actions.iter().map(|action| match action {
            Action::Add(value) => Some(self.simplified(value)),
            Action::Each(member, source, body) => {
                let (tests, body) = split_tests(body);
                (*body == [Action::Add(Expr::Variable(*member))]).then_some(())?;
                self.filtered(source, *member, &tests)
            }
            Action::When(test, inner) => {
                let (variable, condition) = (self.add_variable("member"), test.to_condition());
                let source = match self.added(inner, reached)? {
                    only if only == Expr::Variable(reached) => union(Expr::empty_set(), only),
                    all => Some(all).filter(is_instances)?,
                };
                Some(Expr::Query(Box::new(Filter::new(source, variable, condition))))
            }
            Action::Grow(..) => None,
        });
        match <[_; 1]>::try_from(each.collect::<Option<Vec<_>>>()?) {
            Ok([only]) => Some(only),
            Err(all) => Some(all.into_iter().fold(Expr::empty_set(), union)),
        }
    }
}

/// The search `f` and its `start`, if `action` loops over `f(start, [])` or `f(start, []) + start`,
/// or over a query of either.
fn search_looped_over<'s>(
    action: &'s Action,
    searches: &'s HashMap<FunctionId, Search>,
) -> Option<(&'s Search, &'s Expr)> {
    let Action::Each(_, source, _) = action else { return None };
    let call = |expr: &'s Expr| {
        let Expr::Call(callee, arguments) = unconverted(expr) else { return None };
        let search = searches.get(callee)?;
        is_empty(&arguments[search.checked.index()])
            .then(|| (search, &arguments[search.route.item.index()]))
    };
    let source =
        if let Expr::Query(filter) = unconverted(source) { &filter.source } else { source };
    match unconverted(source) {
        Expr::Arithmetic(Arithmetic::Add | Arithmetic::Union, a, b) => {
            [(a, b), (b, a)].into_iter().find_map(|(found, added)| {
                call(found).filter(|(_, start)| without_brackets(added) == *start)
            })
        }
        _ => call(source),
    }
}
