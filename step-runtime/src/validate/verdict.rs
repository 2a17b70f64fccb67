//! What a rule that is written in Rust may return, and the finding that follows from it.

use std::fmt::Display;

use crate::store::{Index, Store};
use crate::{Code, Fault, Finding, Id, Logical};

/// The return type of a rule that is written in Rust, as for [`Options::rule`](crate::Options::rule).
///
/// | Type | The rule is broken if |
/// |---|---|
/// | `bool` | It is `false` |
/// | [`Logical`] | It is `False`. `Unknown` breaks no rule, as in EXPRESS |
/// | `Vec<Ref<T>>`, `Vec<Id>` | It lists any offender. The finding has them as its witnesses |
/// | A `Result` of one of these | Its value says so. An error is reported as a rule that was not evaluated |
#[diagnostic::on_unimplemented(
    message = "a rule cannot return `{Self}`",
    note = "return `bool`, `Logical`, a `Vec` of the offending instances, or a `Result` of one of these"
)]
pub trait Verdict {
    // Without `self`, so that importing the trait adds no method to `bool` or `Vec`.
    #[doc(hidden)]
    fn outcome(verdict: Self) -> Outcome;
}

/// How one run of a rule ended.
#[derive(Debug)]
pub enum Outcome {
    /// The rule holds, or is UNKNOWN.
    Kept,
    /// The rule is FALSE, with the instances that made it so.
    Broken(Vec<Id>),
    /// The rule has no verdict, for this reason.
    NotEvaluated(String),
}

impl Verdict for Outcome {
    fn outcome(verdict: Self) -> Outcome {
        verdict
    }
}

impl Verdict for bool {
    fn outcome(verdict: Self) -> Outcome {
        if verdict { Outcome::Kept } else { Outcome::Broken(Vec::new()) }
    }
}

impl Verdict for Logical {
    fn outcome(verdict: Self) -> Outcome {
        Verdict::outcome(!verdict.is_false())
    }
}

impl<I: Into<Id>> Verdict for Vec<I> {
    fn outcome(offenders: Self) -> Outcome {
        match offenders.is_empty() {
            true => Outcome::Kept,
            false => Outcome::Broken(offenders.into_iter().map(Into::into).collect()),
        }
    }
}

impl<V: Verdict, E: Display> Verdict for Result<V, E> {
    fn outcome(verdict: Self) -> Outcome {
        verdict.map_or_else(|error| Outcome::NotEvaluated(error.to_string()), V::outcome)
    }
}

impl Outcome {
    /// Whether the rule came to a verdict.
    pub(crate) fn is_decided(&self) -> bool {
        !matches!(self, Self::NotEvaluated(_))
    }

    /// The finding on the instance `subject`, or on the whole model, unless the rule was kept.
    pub(crate) fn finding(
        self,
        rule: impl Display,
        store: &Store,
        subject: Option<Index>,
    ) -> Option<Finding> {
        let finding = match self {
            Self::Kept => return None,
            Self::Broken(witnesses) => {
                let first = witnesses.first().and_then(|&id| store.names.get(id));
                let code = if subject.is_some() { Code::Where } else { Code::Global };
                let finding = Finding { code, witnesses, ..Finding::of(Fault::BrokenRule) };
                finding.at(first.and_then(|first| store.position(first)))
            }
            Self::NotEvaluated(cause) => Finding::of(Fault::UnevaluatedRule).since(cause),
        };
        Some(Finding { rule: Some(rule.to_string()), ..finding }.worded_in(store, subject))
    }
}
