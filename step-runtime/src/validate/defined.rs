//! Checks a value of a defined type that no instance holds.

use std::borrow::Cow;
use std::fmt;

use super::allowed::Allowed;
use super::values::Site;
use super::worker::Worker;
use super::{Budget, Options};
use crate::rules::{Context, Cx, Importer, Target, Value, metered};
use crate::schema::{Attribute, AttributeId, Tables, TypeId};
use crate::store::Store;
use crate::{
    AccessError, Code, Codec, Error, Finding, InvalidValue, Logical, Model, NotEvaluated,
    Parameter, Schema,
};

/// A value of a defined type, with what its rules need in order to run. Generated code calls it.
#[derive(Clone)]
pub struct DefinedValue<'m> {
    /// An empty one if the type cannot refer to an instance.
    store: Result<Cow<'m, Store>, AccessError>,
    named: TypeId,
    value: Parameter,
}

impl<'m> DefinedValue<'m> {
    /// A value of the type `named`, which cannot refer to an instance.
    pub fn alone(schema: &Schema, named: TypeId, value: &impl Codec) -> Self {
        Self { store: Ok(Cow::Owned(Store::new(schema.clone()))), named, value: value.encode() }
    }

    /// A value of the type `named` of `tables`, whose references are to instances of `model`.
    pub fn within(
        model: &'m Model,
        tables: &'static Tables,
        named: TypeId,
        value: &impl Codec,
    ) -> Self {
        let is_own = model.schema().require_from(tables, &tables[named].name);
        Self { store: is_own.map(|()| Cow::Borrowed(&model.store)), named, value: value.encode() }
    }

    /// Runs one rule of the type, or of a type that it is based on.
    ///
    /// # Errors
    ///
    /// If the value holds a number that is not finite or a faulty reference, or if the rule exceeds
    /// one of the [limits](crate::limits).
    pub fn verdict(
        &self,
        rule: for<'c> fn(Cx<'c>, &Value<'c>) -> Logical,
    ) -> Result<Logical, Error> {
        let store = self.store.as_deref().map_err(Clone::clone)?;
        let cx = Context::new(store, false);
        let value = self.import(&cx)?;
        Ok(metered(Budget::of(store).steps, || rule(&cx, &value))?)
    }

    /// Checks all that validation would check if an attribute held the value.
    ///
    /// # Errors
    ///
    /// If anything is wrong, or could not be checked.
    pub fn validate(&self) -> Result<(), InvalidValue> {
        let findings = self
            .findings()
            .unwrap_or_else(|error| vec![Finding::new(Code::Type, error.to_string())]);
        if findings.is_empty() { Ok(()) } else { Err(InvalidValue { findings }) }
    }

    fn findings(&self) -> Result<Vec<Finding>, Error> {
        let store = self.store.as_deref().map_err(Clone::clone)?;
        // Messages start with the name of the attribute. Nothing else of this one is read.
        let attribute = &Attribute::required(self.named, "the value", 0);
        let (cx, allowed) =
            (Context::new(store, false), Allowed::new(&store.schema, &Options::new())?);
        let value = self.import(&cx)?;
        let site = Site {
            holder: None,
            this: &Value::INDETERMINATE,
            attribute,
            original: AttributeId(0),
            is_redeclared: false,
            member: None,
        };
        let mut worker = Worker::new(&cx, Some(&allowed), Budget::of(store));
        worker.check_computed(site, &value, &value, store.schema.named(self.named));
        if worker.report.findings.is_empty() && worker.report.unchecked > 0 {
            let message = format!("the value was not checked, as {}", NotEvaluated::Unchecked);
            return Ok(vec![Finding::new(Code::NotEvaluated, message)]);
        }
        Ok(worker.report.findings)
    }

    fn import<'c>(&self, cx: Cx<'c>) -> Result<Value<'c>, Error> {
        let target = Target::Resolved(cx.schema().named(self.named));
        metered(u64::MAX, || Importer::new(cx).value(&self.value, target))?
    }
}

impl fmt::Debug for DefinedValue<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.value, f)
    }
}
