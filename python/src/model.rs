//! The instances of a file, which Python asks for by number.

use std::collections::HashSet;
use std::sync::OnceLock;

use pyo3::prelude::*;
use pyo3::types::PyTuple;
use step_check::Checked;
use step_runtime::schema::{Attribute, TypeId};
use step_runtime::{AccessError, Id, Record};

use crate::errors::{ReadError, access_error};
use crate::values::Converter;

#[pyclass(frozen, module = "expressc._native")]
pub struct Model {
    model: step_runtime::Model,
    #[pyo3(get)]
    edition: Option<&'static str>,
    #[pyo3(get)]
    note: Option<String>,
    /// The entities of the file's instances in upper case, whether or not the schema has them.
    entities_in_file: OnceLock<HashSet<String>>,
}

#[pymethods]
impl Model {
    #[getter]
    fn schema(&self) -> &str {
        self.model.schema().name()
    }

    fn has(&self, number: u64) -> bool {
        self.model.record(Id(number)).is_some()
    }

    /// The instances of `entity` and its subtypes, or else all, in the order of the file.
    fn numbers(&self, py: Python<'_>, entity: Option<&str>) -> PyResult<Vec<u64>> {
        let find = || {
            if let Some((entity, any)) = entity.zip(self.model.records().next()) {
                self.is(any, entity)?;
            }
            let wanted = self.model.records().filter(|it| entity.is_none_or(|name| it.is(name)));
            Ok(wanted.filter(|&it| self.owns_its_number(it)).map(|it| it.id().0).collect())
        };
        py.detach(find).map_err(access_error)
    }

    fn entity(&self, number: u64) -> PyResult<&str> {
        Ok(self.record(number)?.type_name())
    }

    fn is_a(&self, number: u64, entity: &str) -> PyResult<bool> {
        self.is(self.record(number)?, entity).map_err(access_error)
    }

    fn text(&self, number: u64) -> PyResult<String> {
        Ok(self.record(number)?.to_string())
    }

    fn users(&self, py: Python<'_>, number: u64) -> PyResult<Vec<u64>> {
        let record = self.record(number)?;
        Ok(py.detach(|| record.users().map(|user| user.id().0).collect()))
    }

    /// Each attribute's name, and whether it has a place in the record.
    fn attribute_names(&self, number: u64) -> PyResult<Vec<(&str, bool)>> {
        let schema = self.model.schema();
        let (tables, hierarchy) = (schema.tables(), schema.hierarchy());
        let entities = self.entities(self.record(number)?);
        let owners = entities.flat_map(|entity| hierarchy.ancestry(tables, entity));
        let attributes = owners.flat_map(|&owner| hierarchy.own_attributes(owner));
        Ok(attributes.map(|&id| (&*tables[id].name, tables[id].is_slot())).collect())
    }

    fn get<'py>(
        &self,
        number: u64,
        name: &str,
        instance: &Bound<'py, PyAny>,
    ) -> PyResult<Bound<'py, PyAny>> {
        let record = self.record(number)?;
        let attribute = self.attribute(record, name);
        // Reading a stored value takes less time than getting the GIL back would.
        let value = match attribute.is_none_or(Attribute::is_explicit) {
            true => record.get(name),
            false => instance.py().detach(|| record.get(name)),
        };
        let domain = attribute.map(|it| self.model.schema().tables()[it.domain]);
        Converter { model: &self.model, instance }.value(&value.map_err(access_error)?, domain)
    }

    fn parameters<'py>(
        &self,
        number: u64,
        instance: &Bound<'py, PyAny>,
    ) -> PyResult<Bound<'py, PyTuple>> {
        let values: Vec<_> = self.record(number)?.parts().flat_map(|(_, values)| values).collect();
        Converter { model: &self.model, instance }.tuple(&values, None)
    }

    fn header<'py>(
        &self,
        instance: &Bound<'py, PyAny>,
    ) -> PyResult<Vec<(&str, Bound<'py, PyTuple>)>> {
        let converter = Converter { model: &self.model, instance };
        let records = self.model.header().records.iter();
        records.map(|it| Ok((&*it.name, converter.tuple(&it.parameters, None)?))).collect()
    }

    fn to_bytes(&self, py: Python<'_>) -> PyResult<Vec<u8>> {
        py.detach(|| self.model.to_bytes()).map_err(|error| ReadError::new_err(error.to_string()))
    }
}

impl Model {
    pub fn new(Checked { model, edition, note, .. }: Checked) -> Self {
        Self { model, edition, note, entities_in_file: OnceLock::new() }
    }

    fn record(&self, number: u64) -> PyResult<Record<'_>> {
        self.model.record(Id(number)).ok_or_else(|| access_error(AccessError::Missing(Id(number))))
    }

    /// False for a record that repeats the number of another.
    fn owns_its_number(&self, record: Record) -> bool {
        self.model.record(record.id()).is_some_and(|owner| owner.position() == record.position())
    }

    /// A name is taken for a misspelling only if neither the schema nor the file has it, because a
    /// bundled schema that stands in for a published one knows few of a file's entities.
    fn is(&self, record: Record, entity: &str) -> Result<bool, AccessError> {
        record.try_is(entity).or_else(|unknown| {
            let in_file = self.entities_in_file.get_or_init(|| {
                let kinds: HashSet<_> = self.model.records().map(Record::type_name).collect();
                kinds.iter().flat_map(|it| it.split(" & ")).map(str::to_ascii_uppercase).collect()
            });
            in_file.contains(&entity.to_ascii_uppercase()).then(|| record.is(entity)).ok_or(unknown)
        })
    }

    /// Its most specific entities, as far as the schema has them.
    fn entities<'m>(&'m self, record: Record<'m>) -> impl Iterator<Item = TypeId> + 'm {
        record.type_name().split(" & ").filter_map(|name| self.model.schema().find_entity(name))
    }

    fn attribute<'m>(&'m self, record: Record<'m>, name: &str) -> Option<&'m Attribute> {
        let schema = self.model.schema();
        let id = self.entities(record).find_map(|entity| schema.find_attribute(entity, name))?;
        Some(&schema.tables()[id])
    }
}
