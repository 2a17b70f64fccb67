//! The schema that `schema!` makes of Rust types.

use std::ops::Deref;

use super::rule::{Body, Rules};
use crate::rules::{Cx, Value};
use crate::schema::{ConstantId, Evaluator, FormulaId, RuleId};
use crate::{Instance, Logical, Options, Schema};

/// A schema that [`schema!`](crate::schema!) has made of Rust types. It dereferences to the
/// [`Schema`], and also has its text.
#[derive(Debug)]
pub struct DeclaredSchema {
    schema: Schema,
    express: &'static str,
}

impl DeclaredSchema {
    /// `compiled` was generated from `express`. `add_rules` adds those rules that are Rust functions.
    #[doc(hidden)]
    pub fn new(
        compiled: &'static Schema,
        express: &'static str,
        add_rules: fn(Options) -> Options,
    ) -> Self {
        let evaluator = WithRustRules { compiled: compiled.evaluator(), add_rules };
        Self { schema: Schema::new(compiled.tables().clone(), evaluator), express }
    }

    /// The schema in EXPRESS, for other tools and for `expressc diff`. A rule that is a Rust function
    /// is only named there, in a comment.
    pub fn to_express(&self) -> &'static str {
        self.express
    }
}

impl Deref for DeclaredSchema {
    type Target = Schema;

    fn deref(&self) -> &Schema {
        &self.schema
    }
}

struct WithRustRules {
    compiled: &'static dyn Evaluator,
    add_rules: fn(Options) -> Options,
}

impl Evaluator for WithRustRules {
    fn rule<'m>(&'m self, id: RuleId, cx: Cx<'m>, this: &Value<'m>) -> Option<Logical> {
        self.compiled.rule(id, cx, this)
    }

    fn formula<'m>(&'m self, id: FormulaId, cx: Cx<'m>, this: &Value<'m>) -> Option<Value<'m>> {
        self.compiled.formula(id, cx, this)
    }

    fn constant<'m>(&'m self, id: ConstantId, cx: Cx<'m>) -> Option<Value<'m>> {
        self.compiled.constant(id, cx)
    }

    fn is_pure(&self) -> bool {
        self.compiled.is_pure()
    }

    fn with_own_rules(&self, options: &Options) -> Option<Options> {
        Some((self.add_rules)(options.clone()))
    }
}

/// `options` with those rules of `T` that are Rust functions.
pub fn with_rust_rules<T: Rules>(options: Options) -> Options {
    T::RULES.iter().fold(options, |options, rule| match rule.body {
        Body::Express(..) => options,
        Body::Rust(function) => {
            let name = format!("{}.{}", T::KEY.name(), rule.label);
            options.rule(name, move |it: &Instance<T>| function(it, it.model()))
        }
    })
}
