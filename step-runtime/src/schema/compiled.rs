//! The evaluator of generated code: tables of functions.

use super::{ConstantId, Evaluator, FormulaId, Logical, RuleId};
use crate::rules::{Cx, Value};
use crate::{Finding, Model, Options};

/// The function for one row of the rule table.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub enum CompiledRule {
    /// A rule of an entity or a defined type.
    Local(for<'m> fn(Cx<'m>, &Value<'m>) -> Logical),
    /// A clause of a global rule.
    Global(for<'m> fn(Cx<'m>) -> Logical),
    /// A rule that was left out. It counts as unchecked.
    Omitted,
}

/// The function for a derived attribute or a computed bound.
pub type CompiledFormula = for<'m> fn(Cx<'m>, &Value<'m>) -> Value<'m>;

/// The function for a constant.
pub type CompiledConstant = for<'m> fn(Cx<'m>) -> Value<'m>;

/// The function that says why rules are broken: it fills in [`Finding::because`].
pub type Explainer = fn(&mut [Finding], &Model, &Options);

/// The functions of one generated schema. Whatever lies past the end of a table was left out.
#[derive(Debug, Clone, Copy)]
pub struct Compiled {
    rules: &'static [CompiledRule],
    formulas: &'static [Option<CompiledFormula>],
    constants: &'static [Option<CompiledConstant>],
    explainer: Option<Explainer>,
}

impl Compiled {
    /// No functions at all, so that every rule of the tables counts as unchecked.
    pub const NOTHING: Self = Self::new(&[], &[]);

    /// Takes the function of each rule and of each formula, in the order of their [`RuleId`]s and
    /// [`FormulaId`]s. A formula is a derived attribute or a computed bound.
    pub const fn new(
        rules: &'static [CompiledRule],
        formulas: &'static [Option<CompiledFormula>],
    ) -> Self {
        Self { rules, formulas, constants: &[], explainer: None }
    }

    /// Adds the function of each constant, in the order of their [`ConstantId`]s.
    pub const fn with_constants(self, constants: &'static [Option<CompiledConstant>]) -> Self {
        Self { constants, ..self }
    }

    /// Adds the function that every validation passes its findings to.
    pub const fn with_explainer(self, explainer: Explainer) -> Self {
        Self { explainer: Some(explainer), ..self }
    }
}

impl Evaluator for Compiled {
    fn rule<'m>(&'m self, id: RuleId, cx: Cx<'m>, this: &Value<'m>) -> Option<Logical> {
        match self.rules.get(id.index())? {
            CompiledRule::Local(rule) => Some(rule(cx, this)),
            CompiledRule::Global(rule) => Some(rule(cx)),
            CompiledRule::Omitted => None,
        }
    }

    fn formula<'m>(&'m self, id: FormulaId, cx: Cx<'m>, this: &Value<'m>) -> Option<Value<'m>> {
        self.formulas.get(id.index())?.map(|formula| formula(cx, this))
    }

    fn constant<'m>(&'m self, id: ConstantId, cx: Cx<'m>) -> Option<Value<'m>> {
        self.constants.get(id.index())?.map(|constant| constant(cx))
    }

    fn explainer(&self) -> Option<Explainer> {
        self.explainer
    }

    fn is_pure(&self) -> bool {
        true
    }
}

/// The versions of the generator's output that this runtime understands.
const GENERATED_VERSIONS: std::ops::RangeInclusive<u32> = 1..=3;

/// Stops the build of code that was generated for another runtime. Generated code calls it in a
/// constant.
///
/// # Panics
///
/// If this runtime does not understand that version of the generator's output. The message says which
/// of the two to update.
pub const fn require_version(generated: u32) {
    assert!(
        generated <= *GENERATED_VERSIONS.end(),
        "this code is from a newer express-codegen than step-runtime: update step-runtime"
    );
    assert!(
        generated >= *GENERATED_VERSIONS.start(),
        "this code is from an older express-codegen than step-runtime: generate it again"
    );
}
