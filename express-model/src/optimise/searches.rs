//! Gives functions that search the graph of instances a fast path. Both kinds are recognised from
//! the function's [summary](super::summary), and so however they are spelt.
//!
//! **A search with its own list of visited instances**, as STEP's `using_items`:
//!
//! ```text
//! f(item, checked): for each n in next(item) that is not in checked + item:
//!                     add n, and add f(n, checked + item)
//! ```
//!
//! As written it follows every path, which is exponential at worst, and no result can be kept since
//! the list differs on each. It becomes one depth-first walk, which finds the same instances in the
//! same order.
//!
//! **A function that gathers something from all that such a search finds**, as
//! `using_representations`:
//!
//! ```text
//! g(item): for each n in f(item, []): add own(n)
//! ```
//!
//! As written, each call walks all that lies above its item, and so N items beneath N shared users
//! take N² steps. But what an instance contributes is `own` of it and what its successors
//! contribute, which the runtime works out once for each instance in the file.
//!
//! The function's own body stays, behind the fast path. It runs if the search meets anything but
//! instances, such as `?`, for which the summary need not hold.

use std::collections::HashMap;

use step_schema::FunctionId;

use super::logic;
use super::summary::{self, Action, Summary, Test, is_empty, unconverted, without_brackets};
use crate::ir::{
    Arithmetic, Comparison, Condition, Conversion, Expr, Filter, Finds, Function, Node, NodeMut,
    Statement, Ty, Variable, VariableId, Visit, Walk,
};

/// A search with its own list of visited instances.
struct Search {
    /// The parameters, in either order.
    item: VariableId,
    checked: VariableId,
    /// What follows `item`.
    next: Expr,
    visit: Visit,
    variables: Vec<Variable>,
}

pub(super) fn rewrite(functions: &mut [Function]) {
    let ids = (0..).map(FunctionId);
    let summaries = ids.zip(&*functions).filter(|(_, function)| !function.has_side_effects);
    let summaries: Vec<_> = summaries.filter_map(|(id, it)| Some((id, summary::of(it)?))).collect();
    let copiers: Vec<_> = (summaries.iter())
        .filter_map(|(id, it)| {
            (functions[id.index()].parameters.len() == 1 && copies(it)).then_some(*id)
        })
        .collect();
    let searches: HashMap<_, _> = (summaries.iter())
        .filter(|(id, _)| functions[id.index()].parameters.len() == 2)
        .filter_map(|(id, summary)| {
            Some((*id, Builder::new(*id, summary, &copiers).search(&summary.actions)?))
        })
        .collect();
    for (id, summary) in &summaries {
        let mut builder = Builder::new(*id, summary, &copiers);
        let fast = match searches.get(id) {
            Some(search) => {
                let finds =
                    |_: &mut Builder, _| Some(Finds::AllBut(Expr::Variable(search.checked)));
                builder.walk(search, Expr::Variable(search.item), finds)
            }
            None => builder.gathering(&summary.actions, &searches),
        };
        if let Some(fast) = fast {
            builder.put_in_front(fast, &mut functions[id.index()]);
        }
    }
}

/// Whether the function only makes a set of its first parameter, as `bag_to_set` does.
fn copies(summary: &Summary) -> bool {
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
    let bound: Vec<_> =
        Node::Expr(expr).descendants().filter_map(Node::binds).chain([only]).collect();
    let is_free = |node| matches!(node, Node::Expr(Expr::Variable(it)) if !bound.contains(it));
    !Node::Expr(expr).descendants().any(is_free)
}

fn substituted(expr: &Expr, variable: VariableId, value: &Expr) -> Expr {
    let mut copy = expr.clone();
    NodeMut::Expr(&mut copy).replace(&mut |part| {
        (*part == Expr::Variable(variable)).then(|| *part = value.clone()).is_some()
    });
    copy
}

fn union(left: Expr, right: Expr) -> Expr {
    Expr::Arithmetic(Arithmetic::Union, Box::new(left), Box::new(right))
}

/// The tests that `actions` are all under, and those actions.
fn split_tests(mut actions: &[Action]) -> (Vec<&Test>, &[Action]) {
    let mut tests = Vec::new();
    while let [Action::When(test, inner)] = actions {
        tests.push(test);
        actions = inner;
    }
    (tests, actions)
}

/// `actions` without a test that `start` exists, since the fast path is only for an instance.
fn given_instance(actions: &[Action], is_start: impl Fn(&Expr) -> bool) -> &[Action] {
    match actions {
        [Action::When(test, inner)] if matches!(&test.roughly(), Condition::Exists(it) if is_start(it)) => {
            inner
        }
        all => all,
    }
}

/// Builds the fast path of one function.
struct Builder<'a> {
    function: FunctionId,
    variables: Vec<Variable>,
    /// The functions that only make a set of their argument.
    copiers: &'a [FunctionId],
}

impl<'a> Builder<'a> {
    fn new(function: FunctionId, summary: &Summary, copiers: &'a [FunctionId]) -> Self {
        Self { function, variables: summary.variables.clone(), copiers }
    }

    fn add_variable(&mut self, name: &str) -> VariableId {
        self.variables.push(Variable { name: name.to_owned(), ty: Ty::Any });
        VariableId(self.variables.len() as u32 - 1)
    }

    fn put_in_front(mut self, fast: Expr, function: &mut Function) {
        let found = self.add_variable("searched");
        let result = vec![Statement::Return(Some(Expr::Variable(found)))];
        let test = Statement::If(Condition::Exists(Expr::Variable(found)), result, Vec::new());
        function.body.splice(0..0, [Statement::Declare(found, fast), test]);
        function.variables = self.variables;
    }

    /// `expr`, with a conversion in place of each call that only makes a set of instances.
    fn simplified(&self, expr: &Expr) -> Expr {
        let mut copy = expr.clone();
        NodeMut::Expr(&mut copy).replace(&mut |part| {
            if let Expr::Call(callee, arguments) = part
                && self.copiers.contains(callee)
                && is_instances(&arguments[0])
            {
                *part = Expr::Convert(Box::new(arguments.swap_remove(0)), Conversion::Set);
            }
            false
        });
        copy
    }

    /// The members of `source` that pass `tests` when `member` holds them.
    fn filtered(&self, source: &Expr, member: VariableId, tests: &[&Test]) -> Option<Expr> {
        let source = self.simplified(source);
        let Some(condition) = tests.iter().map(|test| test.exactly()).reduce(logic::and) else {
            return Some(source);
        };
        // A query would hide a `?` from the runtime, which must see it to give up.
        is_instances(&source)
            .then(|| Expr::Query(Box::new(Filter { source, variable: member, condition })))
    }

    fn search(self, actions: &[Action]) -> Option<Search> {
        let orders = [(VariableId(0), VariableId(1)), (VariableId(1), VariableId(0))];
        orders.into_iter().find_map(|(item, checked)| self.search_by(actions, item, checked))
    }

    fn search_by(
        &self,
        actions: &[Action],
        item: VariableId,
        checked: VariableId,
    ) -> Option<Search> {
        let [Action::Each(member, source, round)] =
            given_instance(actions, |it| *it == Expr::Variable(item))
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
        let is_new = |test: &&Test| match test.roughly() {
            Condition::Not(inner) => {
                matches!(&*inner, Condition::Compare(Comparison::In, it, all) if *it == reached && is_seen(all))
            }
            _ => false,
        };
        let is_recursion = |expr: &Expr| {
            matches!(unconverted(expr), Expr::Call(callee, arguments)
                if *callee == self.function && arguments[item.index()] == reached && is_seen(&arguments[checked.index()]))
        };
        let (tests, round) = split_tests(round);
        let (new, others): (Vec<_>, Vec<_>) = tests.into_iter().partition(is_new);
        // To note as seen what has just been found only spares paths that find nothing new.
        let is_harmless = |action: &&Action| matches!(action, Action::Grow(list, added) if is_seen(list) && (*added == reached || is_recursion(added)));
        let visit = match round.iter().filter(|action| !is_harmless(action)).collect::<Vec<_>>()[..]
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
        (!new.is_empty()).then(|| Search {
            item,
            checked,
            next,
            visit,
            variables: self.variables.clone(),
        })
    }

    /// The walk of `search` from `start`. `finds` is given the variable that holds each instance.
    fn walk(
        &mut self,
        search: &Search,
        start: Expr,
        finds: impl FnOnce(&mut Self, VariableId) -> Option<Finds>,
    ) -> Option<Expr> {
        let variable = self.add_variable("reached");
        // The search may be that of another function, so its queries get variables of this one.
        let mut next = search.next.clone();
        let mut renamed = HashMap::from([(search.item, variable)]);
        NodeMut::Expr(&mut next).for_each_filter(&mut |filter| {
            let name = &search.variables[filter.variable.index()].name;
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
            visit: search.visit,
            variable,
            next,
            finds,
        })))
    }

    /// The result of a function that loops once over what one of `searches` finds.
    fn gathering(
        &mut self,
        actions: &[Action],
        searches: &HashMap<FunctionId, Search>,
    ) -> Option<Expr> {
        let (position, (search, start)) = (given_instance(actions, |_| true).iter().enumerate())
            .find_map(|(position, action)| Some((position, searched_by(action, searches)?)))?;
        let actions = given_instance(actions, |it| it == start);
        let Action::Each(member, source, round) = actions.get(position)? else { return None };
        // A loop over a query of what the search finds is a loop over all of it, with a test.
        let (source, round) = match unconverted(source) {
            Expr::Query(filter) => {
                let test = Expr::Condition(Box::new(filter.condition.clone()));
                let condition =
                    logic::condition(substituted(&test, filter.variable, &Expr::Variable(*member)));
                (
                    &filter.source,
                    &vec![Action::When(Test { condition, holds: true }, round.clone())],
                )
            }
            _ => (source, round),
        };
        let own = self.added(round, *member).filter(|own| depends_only_on(own, *member))?;
        let each = |_: &mut Self, variable| {
            Some(Finds::Each(substituted(&own, *member, &Expr::Variable(variable))))
        };
        let mut found = self.walk(search, start.clone(), each)?;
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

    /// An aggregate of all that `actions` add, where `reached` holds an instance.
    fn added(&mut self, actions: &[Action], reached: VariableId) -> Option<Expr> {
        let each = actions.iter().map(|action| match action {
            Action::Add(value) => Some(self.simplified(value)),
            Action::Each(member, source, round) => {
                let (tests, round) = split_tests(round);
                (*round == [Action::Add(Expr::Variable(*member))]).then_some(())?;
                self.filtered(source, *member, &tests)
            }
            Action::When(test, inner) => {
                let (variable, condition) = (self.add_variable("member"), test.exactly());
                let source = match self.added(inner, reached)? {
                    only if only == Expr::Variable(reached) => union(Expr::empty_set(), only),
                    all => Some(all).filter(is_instances)?,
                };
                Some(Expr::Query(Box::new(Filter { source, variable, condition })))
            }
            Action::Grow(..) => None,
        });
        match <[_; 1]>::try_from(each.collect::<Option<Vec<_>>>()?) {
            Ok([only]) => Some(only),
            Err(all) => Some(all.into_iter().fold(Expr::empty_set(), union)),
        }
    }
}

/// The search and its start, if `action` loops over `f(start, [])`, or over that with `start` added.
fn searched_by<'s>(
    action: &'s Action,
    searches: &'s HashMap<FunctionId, Search>,
) -> Option<(&'s Search, &'s Expr)> {
    let Action::Each(_, source, _) = action else { return None };
    let call = |expr: &'s Expr| {
        let Expr::Call(callee, arguments) = unconverted(expr) else { return None };
        let search = searches.get(callee)?;
        is_empty(&arguments[search.checked.index()])
            .then(|| (search, &arguments[search.item.index()]))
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
