//! Decides what to report of the tests that have one outcome only.
//!
//! One fault gives one finding. It is about the rule where the test decides a whole rule, and else
//! about the innermost test, since those around it merely follow.

use express_parser::Span;
use express_parser::ast::{self, DomainRule};
use step_schema::TypeId;

use super::Analyser;
use super::facts::{Facts, Outcomes};
use super::value::{Detail, Members, Value};
use super::wording::quoted;
use crate::{Code, Diagnostic};

const LONGEST_TEST_QUOTED: usize = 40;

/// A test with one outcome only.
pub(super) struct Settled {
    span: Span,
    /// Its text, if that is short enough for a message.
    quote: Option<String>,
    kind: Kind,
    /// Such as "always FALSE".
    outcome: &'static str,
    /// `None` where an earlier pass has a finding within the test, which says why.
    reason: Option<String>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Kind {
    Plain,
    /// One that the tests before it have ruled out. Under `NOT`, that is a guard.
    Refuted,
    /// A label of a `CASE`.
    Label,
    /// One that makes sure of what is known already, which does no harm.
    Guard,
}

/// What is known of a test, if it is never TRUE or never FALSE.
pub(super) fn fixed_outcome(outcomes: &Outcomes) -> Option<&'static str> {
    let Outcomes { when_true, when_false, when_unknown, .. } = outcomes;
    match [when_true, when_false, when_unknown].map(Option::is_some) {
        [true, true, _] | [false, false, false] => None,
        [true, false, false] => Some("always TRUE"),
        [true, false, true] => Some("never FALSE"),
        [false, true, false] => Some("always FALSE"),
        [false, true, true] => Some("never TRUE"),
        [false, false, true] => Some("always UNKNOWN"),
    }
}

/// Whether what is known of `value` rests on the tests before it.
pub(super) fn is_narrowed(value: &Value<'_>, facts: &Facts) -> bool {
    let counted =
        if let Detail::SizeOf(counted) = &value.detail { counted.members() } else { None };
    facts.get(value.term).is_some()
        || matches!(counted, Some(Members::TypesAmong(subject, _)) if facts.get(subject.term).is_some())
}

impl<'a> Analyser<'_, 'a> {
    pub fn warn(&self, code: Code, span: Span, message: impl FnOnce() -> String) {
        if !self.is_quiet && self.pass.reported_within(span).next().is_none() {
            self.pass.warn(code, span, message());
        }
    }

    /// Notes the test `expr` if it has one outcome only.
    pub fn settle(
        &mut self,
        expr: &ast::Expr,
        outcomes: &Outcomes,
        kind: Kind,
        reason: impl FnOnce(&Self) -> String,
    ) {
        let Some(outcome) = fixed_outcome(outcomes).filter(|_| !self.is_quiet) else { return };
        let span = expr.span;
        let is_inside =
            |inner: &Settled| span.start <= inner.span.start && inner.span.end <= span.end;
        let first = self.settled.iter().rposition(|it| !is_inside(it)).map_or(0, |at| at + 1);
        let inner = &mut self.settled[first..];
        if inner.is_empty() {
            let is_explained = self.pass.reported_within(span).next().is_some();
            let reason = (!is_explained).then(|| reason(self));
            let quote = (span.range().len() <= LONGEST_TEST_QUOTED).then(|| quoted(expr));
            self.settled.push(Settled { span, quote, kind, outcome, reason });
        } else if kind == Kind::Plain
            && inner.iter().all(|it| it.kind == Kind::Guard)
            && is_compound(expr)
        {
            // In `(a <> x) OR (a <> y)` the second test looks like a guard, but spoils the whole.
            inner.iter_mut().last().into_iter().for_each(|it| it.kind = Kind::Plain);
        }
    }

    /// Notes that the test `operand` stands under `NOT`.
    pub fn negate_settled(&mut self, operand: &ast::Expr) {
        let last = self.settled.last_mut().filter(|last| last.span == operand.span);
        if let Some(last) = last.filter(|last| last.kind == Kind::Refuted) {
            last.kind = Kind::Guard;
        }
    }

    /// The outcomes of the test of an `IF`, a `WHILE` or an `UNTIL`.
    pub fn condition(&mut self, expr: &'a ast::Expr, facts: &Facts) -> Outcomes {
        let outcomes = self.test(expr, facts);
        self.report_settled();
        outcomes
    }

    pub fn report_settled(&mut self) {
        if self.is_quiet {
            return;
        }
        for Settled { span, kind, outcome, reason, .. } in self.settled.drain(..) {
            let Some(reason) = reason else { continue };
            let (code, message) = match kind {
                Kind::Plain | Kind::Refuted => {
                    (Code::ConstantTest, format!("{reason}, so this is {outcome}"))
                }
                Kind::Label => {
                    (Code::ConstantTest, format!("{reason}, so this label never matches"))
                }
                Kind::Guard => (Code::NeedlessGuard, format!("{reason}, so this is {outcome}")),
            };
            self.pass.warn(code, span, message);
        }
    }

    /// Reports the tests of `rule` that have one outcome, or the rule if it has. Says whether it has.
    pub fn report_constant_rule(&mut self, rule: &DomainRule, outcomes: &Outcomes) -> bool {
        let Some(outcome) = fixed_outcome(outcomes) else {
            self.report_settled();
            return false;
        };
        let mut causes = std::mem::take(&mut self.settled);
        causes.sort_by_key(|cause| cause.kind);
        if causes.iter().any(|cause| cause.reason.is_none()) {
            return true;
        }
        let (code, claim) = match outcomes.when_false {
            Some(_) => (Code::NeverHolds, "can never hold"),
            None => (Code::NeverFails, "can never fail"),
        };
        let span = rule.expr.span;
        let message = match causes.first() {
            Some(cause @ Settled { reason: Some(reason), .. }) if cause.span != span => {
                let effect =
                    cause.quote.as_ref().map(|it| format!(", so {it} is {}", cause.outcome));
                format!("this rule {claim}: {reason}{}", effect.unwrap_or_default())
            }
            Some(Settled { reason: Some(reason), .. }) => {
                format!("this rule {claim}: {reason}, so it is {outcome}")
            }
            _ => format!("this rule {claim}: it is {outcome}"),
        };
        let parts = causes.iter().filter(|cause| cause.span != span);
        self.pass.push(parts.fold(Diagnostic::warning(code, span, message), |warning, cause| {
            warning.with_related(cause.span, format!("this is {}", cause.outcome))
        }));
        true
    }

    pub fn report_impossible_group(
        &self,
        group: &'a ast::Qualified,
        base: &Value<'a>,
        entity: TypeId,
    ) {
        self.warn(Code::ImpossibleType, group.name.span, || {
            format!("{}, so this is always `?`", self.describe_type(&group.base, base, entity))
        });
    }

    pub fn report_empty_loop(
        &self,
        increment: &'a ast::Increment,
        ends: [&Value<'a>; 2],
        facts: &Facts,
    ) {
        self.warn(Code::Unreachable, increment.span, || {
            let operands = [(&increment.from, ends[0]), (&increment.to, ends[1])];
            match ends.iter().all(|end| end.constant().is_some()) {
                true => {
                    format!("this loop starts past {}, so it never runs", quoted(&increment.to))
                }
                false => format!("{}, so this loop never runs", self.describe(facts, &operands)),
            }
        });
    }
}

fn is_compound(expr: &ast::Expr) -> bool {
    use ast::BinaryOp::{And, Or, Xor};
    matches!(&expr.kind, ast::ExprKind::Operation(it) if matches!(it.op, And | Or | Xor))
}
