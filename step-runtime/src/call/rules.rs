//! The rules of an instance as methods, and the validation of that one instance.

use crate::rules::{Cx, Value};
use crate::schema::Tables;
use crate::{
    AccessError, Entity, Error, Instance, Logical, Model, Options, Record, Report, UnknownRule,
};

/// A generated entity whose [`Instance`] has [`rules`](Instance::rules) and
/// [`validate`](Instance::validate). `Builder::full_api` of `express-codegen` implements it.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no typed rules",
    note = "generate the code with `Builder::full_api` or `--full-api`; `step-draughting` has the feature `full-api`"
)]
pub trait Constrained: Entity {
    /// The struct that has a method for each `WHERE` rule of the entity, and one for each supertype
    /// that declares any.
    type Rules<'m>;

    #[doc(hidden)]
    fn rules_of(record: Record<'_>) -> Self::Rules<'_>;
}

/// The [`Rules`](Constrained::Rules) of an entity that neither declares nor inherits any.
#[derive(Debug, Clone, Copy)]
pub struct NoRules;

// The bound keeps these from hiding the methods of a struct that was generated without them.
impl<'m, T: Constrained> Instance<'m, T> {
    /// The instance's `WHERE` rules, each as a method: `order.rules().some()`. Those of a supertype
    /// are under its name: `rush_order.rules().order().some()`.
    pub fn rules(&self) -> T::Rules<'m> {
        T::rules_of(self.record())
    }

    /// Checks this instance alone, as [`Record::validate`] describes. The rules of all its entities
    /// run, and not only those of `T`.
    pub fn validate(&self) -> Report {
        self.record().validate()
    }

    /// As [`validate`](Self::validate), with `options` that can skip rules or add your own.
    ///
    /// # Errors
    ///
    /// [`UnknownRule`] if `options` allow a rule that neither they nor the schema have.
    pub fn validate_with(&self, options: &Options) -> Result<Report, UnknownRule> {
        self.record().validate_with(options)
    }
}

impl Record<'_> {
    /// Runs a generated rule. It takes a pointer, so that each rule does not get its own copy of this.
    #[doc(hidden)]
    pub fn verdict(
        self,
        rule: for<'c> fn(Cx<'c>, &Value<'c>) -> Logical,
    ) -> Result<Logical, AccessError> {
        self.evaluate(rule)
    }
}

impl Model {
    /// Runs a clause of a global rule that was generated with `tables`.
    #[doc(hidden)]
    pub fn verdict(
        &self,
        tables: &'static Tables,
        clause: for<'c> fn(Cx<'c>) -> Logical,
    ) -> Result<Logical, Error> {
        self.schema().require_from(tables, "rule")?;
        Ok(self.evaluate(clause)?)
    }
}
