//! The rules that a struct of the user's own declares.

use std::fmt;

use crate::rules::{Cx, Value};
use crate::validate::{Outcome, Verdict};
use crate::{Entity, Logical, Model};

/// A struct with rules of its own, for [`Model::validate_as`]. `#[derive(StepEntity)]` implements
/// it.
pub trait Rules: Entity + 'static {
    /// The struct's rules, in the order in which they are declared.
    const RULES: &'static [Rule<Self>];
}

/// One rule of the struct `T`.
pub struct Rule<T> {
    pub(super) label: &'static str,
    pub(super) body: Body<T>,
}

pub(super) enum Body<T> {
    Express(&'static str, for<'m> fn(Cx<'m>, &Value<'m>) -> Logical),
    Rust(fn(&T, &Model) -> Outcome),
}

impl<T> Rule<T> {
    #[doc(hidden)]
    pub const fn express(
        label: &'static str,
        text: &'static str,
        function: for<'m> fn(Cx<'m>, &Value<'m>) -> Logical,
    ) -> Self {
        Self { label, body: Body::Express(text, function) }
    }

    #[doc(hidden)]
    pub const fn rust(label: &'static str, function: fn(&T, &Model) -> Outcome) -> Self {
        Self { label, body: Body::Rust(function) }
    }

    /// The rule's name, as `#[step(rule(…))]` gives it.
    pub const fn label(&self) -> &'static str {
        self.label
    }

    /// The rule's text in EXPRESS; `None` if it is a Rust function.
    pub const fn text(&self) -> Option<&'static str> {
        match self.body {
            Body::Express(text, _) => Some(text),
            Body::Rust(_) => None,
        }
    }
}

impl<T> fmt::Debug for Rule<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Rule").field("label", &self.label).field("text", &self.text()).finish()
    }
}

/// A Rust function that serves as a rule: `fn(&T)` or `fn(&T, &Model)`. `Signature` exists only so
/// that the impls for those two do not overlap.
#[diagnostic::on_unimplemented(
    message = "this is no rule of `{T}`",
    label = "expected `fn(&{T})` or `fn(&{T}, &Model)`",
    note = "it must return `bool`, `Logical`, a `Vec` of the offending instances, or a `Result` of one of these"
)]
pub trait Predicate<T, Signature> {
    /// Runs the rule on `value`.
    fn decide(self, value: &T, model: &Model) -> Outcome;
}

impl<T, V: Verdict, F: FnOnce(&T) -> V> Predicate<T, fn() -> V> for F {
    fn decide(self, value: &T, _: &Model) -> Outcome {
        V::outcome(self(value))
    }
}

impl<T, V: Verdict, F: FnOnce(&T, &Model) -> V> Predicate<T, fn(Model) -> V> for F {
    fn decide(self, value: &T, model: &Model) -> Outcome {
        V::outcome(self(value, model))
    }
}
