//! What `step-explain` needs in order to run a broken rule again and look at its values.

use super::value::Data;
use super::{Context, Value, meter};
use crate::schema::{AttributeId, ItemId, TypeId};
use crate::validate::Budget;
use crate::{Id, Model, Schema};

#[doc(hidden)]
impl<'m> Context<'m> {
    /// A context like that of a validation of `model`.
    pub fn of(model: &'m Model, is_partial: bool) -> Self {
        Self::new(&model.store, is_partial)
    }

    /// This context, with the rules and formulas of `twin`, whose tables equal the model's.
    pub fn running(self, twin: &'m Schema) -> Self {
        Self { evaluator: twin.evaluator(), ..self }
    }

    /// The steps that a rule may take on this model.
    pub fn steps_of_rule(&self) -> u64 {
        Budget::of(self.store).steps
    }

    /// Runs `work` with a budget of `steps`. Its result is kept even if it was halted.
    pub fn with_budget<T>(&self, steps: u64, work: impl FnOnce() -> T) -> Option<T> {
        let mut result = None;
        let _ = meter::metered(steps, || result = Some(work()));
        self.trim();
        result
    }

    /// Whether a limit has been passed. Every value computed since then is meaningless.
    pub fn is_halted(&self) -> bool {
        meter::halted().is_some()
    }

    /// Whether `test` holds without depending on an unknown instance.
    pub fn surely(&self, test: impl FnOnce() -> bool) -> bool {
        meter::contain_unknowns(test) == (true, false)
    }

    /// The instance called `id`, or `?`.
    pub fn instance_named(&'m self, id: Id) -> Value<'m> {
        self.store.names.get(id).map(|index| self.instance(index)).into()
    }
}

#[doc(hidden)]
impl Value<'_> {
    pub fn as_item(&self) -> Option<ItemId> {
        if let Data::Item(item) = self.data { Some(item) } else { None }
    }

    /// Whether this is a string that `TYPEOF` or `ROLESOF` gave.
    pub fn is_qualified_name(&self) -> bool {
        matches!(self.data, Data::Name(..))
    }

    pub fn defined_type(&self) -> Option<TypeId> {
        self.defined?.defined
    }

    /// The entities of an instance or a constructed value, with their supertypes.
    pub fn entities(&self) -> Vec<TypeId> {
        self.entity().map(|entity| entity.entities()).unwrap_or_default()
    }

    /// The attribute that [`get_through`](Self::get_through) reads.
    pub fn attribute_meant(
        &self,
        declared: Option<TypeId>,
        candidates: &[AttributeId],
    ) -> Option<AttributeId> {
        self.meant(declared, candidates)
    }
}
