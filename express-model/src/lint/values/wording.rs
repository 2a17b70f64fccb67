//! Says in words what is known of a value.

use express_parser::ast::{Expr, ExprKind};
use expressc_support::text::{article, joined, printable, shortened};
use step_schema::{ItemId, TypeId};

use super::Analyser;
use super::facts::Facts;
use super::range::Range;
use super::set::{Constant, Constants};
use super::term::Term;
use super::value::{Detail, Members, Value};
use super::verdicts::is_narrowed;
use crate::model::Model;

const LONGEST_QUOTE: usize = 60;
const MOST_LISTED: usize = 4;

/// `expr` in backticks, cut short if it is long.
pub(super) fn quoted(expr: &Expr) -> String {
    format!("`{}`", printable(&shortened(&expr.to_string(), LONGEST_QUOTE)))
}

/// Such as "at least 1 member".
pub(super) fn members(size: Range) -> String {
    let noun = |count: f64| if count == 1.0 { "member" } else { "members" };
    match size {
        Range { high: 0.0, .. } => "no members".to_owned(),
        Range { low, high } if low == high => format!("{low} {}", noun(low)),
        Range { low: 0.0, high: f64::INFINITY } => "0 or more members".to_owned(),
        Range { low, high: f64::INFINITY } => format!("at least {low} {}", noun(low)),
        Range { low: 0.0, high } => format!("at most {high} {}", noun(high)),
        Range { low, high } => format!("{low} to {high} members"),
    }
}

/// Such as "above 0 and at most 90"; `None` for all numbers.
fn limits(range: Range) -> Option<String> {
    // An open end is the neighbour of a number that is shorter to write.
    let end = |closed: f64, open: f64, words: [&str; 2]| {
        let [closed, open] = [closed, open].map(|number| (number + 0.0).to_string());
        let is_open = open.len() < closed.len();
        format!("{} {}", words[usize::from(is_open)], if is_open { open } else { closed })
    };
    let Range { low, high } = range;
    let low = low.is_finite().then(|| end(low, low.next_down(), ["at least", "above"]));
    let high = high.is_finite().then(|| end(high, high.next_up(), ["at most", "below"]));
    low.into_iter().chain(high).reduce(|low, high| format!("{low} and {high}"))
}

/// The only argument of `expr`, if it is a call such as `SIZEOF(x)`; else `expr`.
fn argument(expr: &Expr) -> &Expr {
    match &expr.kind {
        ExprKind::Call(call) if call.args.len() == 1 => &call.args[0],
        _ => expr,
    }
}

impl<'a> Analyser<'_, 'a> {
    /// What is known of each of the operands of a test, leaving out those that speak for themselves.
    pub fn describe(&self, facts: &Facts, operands: &[(&Expr, &Value<'a>)]) -> String {
        let values: Vec<_> = operands.iter().map(|(_, value)| *value).collect();
        if let Some((expr, _)) = operands.iter().find(|(_, value)| value.is_indeterminate()) {
            return match expr.kind {
                ExprKind::Indeterminate => "only EXISTS can test for `?`".to_owned(),
                _ => self.in_context(facts, &values, format!("{} is `?`", quoted(expr))),
            };
        }
        if let [left, right] = values[..]
            && self.terms.split(left.term).0 == self.terms.split(right.term).0
            && left.constant().is_none()
        {
            let how = if left.term == right.term { "are the same" } else { "differ by a constant" };
            return format!("the two sides {how}");
        }
        if let [left, right] = values[..]
            && (self.counts_part_of(left, right) || self.counts_part_of(right, left))
            && values.iter().all(|it| facts.get(it.term).is_none())
        {
            return "a query finds no more members than its source has".to_owned();
        }
        let is_literal = |expr: &Expr| {
            Model::literal(expr).is_some() || matches!(expr.kind, ExprKind::Aggregate(_))
        };
        let is_joined_text = |expr: &Expr, value: &Value<'a>| {
            matches!(expr.kind, ExprKind::Operation(_))
                && matches!(value.constant(), Some(Constant::Text(_)))
        };
        let told =
            operands.iter().filter(|(it, value)| !is_literal(it) && !is_joined_text(it, value));
        let clauses = told.filter_map(|(expr, value)| self.clause(expr, value));
        match clauses.reduce(|first, second| format!("{first} and {second}")) {
            Some(reason) => self.in_context(facts, &values, reason),
            None if values.iter().all(|it| it.constant().is_some()) => {
                "both sides are constants".to_owned()
            }
            None => "an earlier test has settled it".to_owned(),
        }
    }

    /// `reason`, with a word on the tests before if it rests on those.
    pub fn in_context(&self, facts: &Facts, values: &[&Value<'a>], reason: String) -> String {
        if values.iter().any(|value| is_narrowed(value, facts)) {
            format!("after the earlier tests {reason}")
        } else {
            reason
        }
    }

    fn clause(&self, expr: &Expr, value: &Value<'a>) -> Option<String> {
        let has_gaps = matches!(&value.values.constants, Constants::Except(all) if !all.is_empty());
        if let (Detail::SizeOf(aggregate), false) = (&value.detail, has_gaps) {
            return Some(self.size_clause(expr, aggregate, value.values.range));
        }
        let list =
            |all: &[Constant]| joined(all.iter().map(|it| self.written(it)), "or", MOST_LISTED);
        let (values, name) = (&value.values, quoted(expr));
        let predicate = match (values.single(), &values.constants, limits(values.range)) {
            // `colour.red` needs no "is RED".
            (Some(Constant::Item(_)), ..)
                if matches!(self.terms.get(value.term), Term::Constant(_)) =>
            {
                let is_variable = matches!(&expr.kind, ExprKind::Name(it) if self.frame.bindings.contains_key(&it.into()));
                format!("is {}", self.written(&values.single().filter(|_| is_variable)?))
            }
            (Some(only), ..) => format!("is {}", self.written(&only)),
            (_, Constants::Among(all), _) => format!("is {}", list(all)),
            (_, Constants::Except(all), Some(limits)) if all.is_empty() => format!("is {limits}"),
            (_, Constants::Except(all), _) if all.is_empty() => {
                format!("has {}", members(self.aggregate(value)?.size))
            }
            (_, Constants::Except(all), None) => format!("is not {}", list(all)),
            (_, Constants::Except(all), Some(limits)) => {
                format!("is {limits} but not {}", list(all))
            }
        };
        Some(format!("{name} {predicate}"))
    }

    fn size_clause(&self, expr: &Expr, aggregate: &Value<'a>, size: Range) -> String {
        let counted = argument(expr);
        match (aggregate.members(), &counted.kind) {
            (Some(Members::TypesAmong(..)), ExprKind::Operation(operation)) => {
                let is_left = matches!(operation.left.kind, ExprKind::Call(_));
                let subject = argument(if is_left { &operation.left } else { &operation.right });
                let count = members(size).replace("no members", "none");
                let count = count.trim_end_matches(" members").trim_end_matches(" member");
                format!("{} is of {count} of these types", quoted(subject))
            }
            (_, ExprKind::Query(query))
                if size.low > 0.0 && size.high.is_infinite() || size.low == 1.0 =>
            {
                format!("the query for `{}` always finds {}", query.variable, members(size))
            }
            (_, ExprKind::Query(query)) => {
                format!("the query for `{}` finds {}", query.variable, members(size))
            }
            (_, _) if std::ptr::eq(counted, expr) => {
                format!("{} counts {}", quoted(expr), members(size))
            }
            _ => format!("{} has {}", quoted(counted), members(size)),
        }
    }

    /// Why `subject`, which `expr` is or takes the type of, surely is or is not a `tested`.
    pub fn describe_type(&self, expr: &Expr, subject: &Value<'a>, tested: TypeId) -> String {
        let (model, values) = (self.model, &subject.values);
        let is_type_of = matches!(&expr.kind, ExprKind::Call(call) if call.name.is("TYPEOF"));
        let written = quoted(if is_type_of { argument(expr) } else { expr });
        let name = |id: TypeId| format!("`{}`", model.tables[id].name);
        let a = |id: TypeId| format!("{} {}", article(&model.tables[id].name), name(id));
        let is_sure = self.is_surely_of(subject, tested);
        let decides = |&id: &TypeId| match is_sure {
            true => model.hierarchy.is_a(id, tested),
            false => model.are_exclusive(id, tested),
        };
        let denied = values.is_not_of.iter().find(|&&wider| model.hierarchy.is_a(tested, wider));
        match (values.is_of.iter().copied().find(decides).or(self.named_type(subject)), denied) {
            _ if subject.is_indeterminate() => format!("{written} is `?`"),
            (_, Some(&wider)) => format!("{written} is no {}", name(wider)),
            (Some(known), _)
                if is_sure && (known == tested || !model.hierarchy.is_a(known, tested)) =>
            {
                format!("{written} can only be {}", a(tested))
            }
            (Some(known), _) => {
                let how = if is_sure { "always" } else { "never" };
                format!("{written} is {}, which is {how} {}", a(known), a(tested))
            }
            (None, _) => format!("{written} is never {}", a(tested)),
        }
    }

    fn written(&self, constant: &Constant) -> String {
        match constant {
            Constant::Logical(truth) => truth.to_string(),
            Constant::Number(bits) => f64::from_bits(*bits).to_string(),
            Constant::Item(item) => self.item_name(*item),
            Constant::Text(text) => format!("'{}'", printable(&shortened(text, LONGEST_QUOTE))),
        }
    }

    fn item_name(&self, item: ItemId) -> String {
        let items = self.model.items.lock();
        let name = items.iter().find(|(_, id)| **id == item).map(|(name, _)| name.0);
        name.unwrap_or_default().to_ascii_uppercase()
    }
}
