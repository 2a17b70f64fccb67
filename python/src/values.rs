//! Turns the values of a record into Python's.

use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyDict, PyTuple};
use step_runtime::schema::{Domain, Hierarchy, TypeKind};
use step_runtime::{Model, Parameter};

pub struct Converter<'a, 'py> {
    pub model: &'a Model,
    /// Makes an `Instance` from its number.
    pub instance: &'a Bound<'py, PyAny>,
}

impl<'py> Converter<'_, 'py> {
    /// `domain` is the declared type, where it is known. It tells the item `.T.` of an enumeration
    /// from TRUE. The runtime limits how deeply values nest, and so how deeply this recurses.
    pub fn value(&self, value: &Parameter, domain: Option<Domain>) -> PyResult<Bound<'py, PyAny>> {
        let (py, schema) = (self.instance.py(), self.model.schema());
        let tables = schema.tables();
        let domain = domain.map(|domain| Hierarchy::underlying(tables, domain));
        match value {
            Parameter::Unset | Parameter::Derived => Ok(py.None().into_bound(py)),
            Parameter::Integer(integer) => integer.into_bound_py_any(py),
            Parameter::Real(real) => real.into_bound_py_any(py),
            Parameter::String(text) => text.into_bound_py_any(py),
            Parameter::Binary(bits) => {
                let digits = bits.0.iter().map(|&bit| if bit { '1' } else { '0' });
                digits.collect::<String>().into_bound_py_any(py)
            }
            Parameter::Enumeration(item) => {
                let is_item = matches!(domain, Some(Domain::Named(id))
                    if matches!(tables[id].kind, TypeKind::Enumeration(_)));
                match item.to_ascii_uppercase().as_str() {
                    "T" if !is_item => true.into_bound_py_any(py),
                    "F" if !is_item => false.into_bound_py_any(py),
                    "U" if !is_item => classes(py)?.getattr("UNKNOWN"),
                    item => item.into_bound_py_any(py),
                }
            }
            Parameter::Reference(id) if self.model.record(*id).is_some() => {
                self.instance.call1((id.0,))
            }
            Parameter::List(members) => {
                let element = match domain {
                    Some(Domain::Aggregate(aggregate)) => Some(tables[aggregate.element]),
                    _ => None,
                };
                Ok(self.tuple(members, element)?.into_any())
            }
            Parameter::Typed(name, inner) => {
                let named = schema.find_type(name);
                let name = named.map_or(name.as_str(), |id| &tables[id].name);
                let inner = self.value(inner, named.map(Domain::Named))?;
                classes(py)?.call_method1("Typed", (name, inner))
            }
            Parameter::Built(entities, values) => {
                let attributes = PyDict::new(py);
                for (name, value) in values {
                    attributes.set_item(name, self.value(value, None)?)?;
                }
                classes(py)?.call_method1("Built", (entities.join(" & "), attributes))
            }
            _ => classes(py)?.call_method1("Unresolved", (value.to_string(),)),
        }
    }

    pub fn tuple(
        &self,
        members: &[Parameter],
        element: Option<Domain>,
    ) -> PyResult<Bound<'py, PyTuple>> {
        let members = members.iter().map(|member| self.value(member, element));
        PyTuple::new(self.instance.py(), members.collect::<PyResult<Vec<_>>>()?)
    }
}

/// The module that has classes for the values that Python has no type for.
fn classes(py: Python<'_>) -> PyResult<&Bound<'_, PyModule>> {
    static MODULE: PyOnceLock<Py<PyModule>> = PyOnceLock::new();
    Ok(MODULE.get_or_try_init(py, || py.import("expressc._values").map(Bound::unbind))?.bind(py))
}
