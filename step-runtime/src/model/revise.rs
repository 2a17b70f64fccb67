//! What `express-migrate` needs to write a model's records for another schema.

use super::{Model, Record};
use crate::part21::{self, Interlude, Revision};
use crate::schema::{AttributeId, FormulaId};
use crate::{AccessError, HeaderField, Id, Parameter, WriteError};

#[doc(hidden)]
impl Model {
    /// The largest id that the file defines or refers to.
    pub fn largest_id(&self) -> Id {
        self.store.largest_name
    }

    /// Writes the file with the records of `revision`. If `schema` is given, the header and each named
    /// `DATA` section declare that schema.
    ///
    /// # Errors
    ///
    /// As [`to_bytes`](Self::to_bytes).
    pub fn to_revised_bytes(
        &self,
        schema: Option<&str>,
        revision: &Revision,
    ) -> Result<Vec<u8>, WriteError> {
        let mut frame = self.frame.clone();
        if let Some(texts) = &revision.description {
            frame.header.set_description(texts);
        }
        if let Some(schema) = schema {
            frame.header.set(HeaderField::SchemaIdentifiers, schema);
            for (_, interlude) in &mut frame.interludes {
                if let Interlude::Section(parameters) = interlude
                    && let [_, declared] = &mut parameters[..]
                {
                    *declared = Parameter::List(vec![Parameter::String(schema.to_owned())]);
                }
            }
        }
        let mut bytes = Vec::new();
        part21::write_revised(&self.store, &frame, revision, &mut bytes).map(|()| bytes)
    }
}

#[doc(hidden)]
impl Record<'_> {
    /// A small number that is equal for records with the same entity names and numbers of values.
    pub fn shape_number(self) -> usize {
        self.model.store.place(self.index).shape.0 as usize
    }

    /// Computes a formula on this instance. Each value of a defined type is wrapped in that type's
    /// name, as in `IFCLABEL('a')`.
    ///
    /// # Errors
    ///
    /// As [`evaluate`](Self::evaluate).
    pub fn typed_formula(self, formula: FormulaId) -> Result<Parameter, AccessError> {
        self.evaluate(|cx, this| cx.formula(formula, this).to_typed_parameter(cx))
    }

    /// As [`typed_formula`](Self::typed_formula), for an attribute of any kind.
    ///
    /// # Errors
    ///
    /// As [`evaluate`](Self::evaluate).
    pub fn typed_attribute(self, original: AttributeId) -> Result<Parameter, AccessError> {
        self.evaluate(|cx, this| this.get(original).to_typed_parameter(cx))
    }
}
