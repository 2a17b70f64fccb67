//! An instance seen without a Rust type.

use std::fmt;

use super::{Model, Stored};
use crate::rules::{Context, Cx, Value, metered};
use crate::schema::{AttributeId, Hierarchy, whole};
use crate::store::{Access, Index, Shape};
use crate::validate::Budget;
use crate::{AccessError, Id, Parameter, Position};

/// Any instance of a model, accessed through names rather than a Rust struct. `Display` prints it
/// as it would be written in a file.
///
/// ```
/// use step_runtime::{Id, Model, Parameter, Schema};
///
/// let model = Model::parse(&Schema::empty(), "DATA; #1=PEN('red'); #2=LINE(#1); ENDSEC;")?;
/// let pen = model.record(Id(1)).unwrap();
/// assert!(pen.is("pen"));
/// assert_eq!(pen.parts().next(), Some(("PEN", vec![Parameter::String("red".into())])));
/// assert_eq!(pen.users().map(|user| user.to_string()).collect::<Vec<_>>(), ["#2=LINE(#1);"]);
/// # Ok::<(), step_runtime::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Record<'m> {
    pub(crate) model: &'m Model,
    pub(crate) index: Index,
}

impl<'m> Record<'m> {
    pub(crate) fn shape(self) -> &'m Shape {
        self.model.store.shape(self.index)
    }

    /// The instance's id in the file: `#42`.
    pub fn id(self) -> Id {
        self.model.store.id(self.index)
    }

    /// Where the record starts in the file; `None` for an instance that a program added.
    pub fn position(self) -> Option<Position> {
        self.model.store.position(self.index)
    }

    /// The instance's most specific entity as the schema spells it. For a complex instance, its
    /// several most specific entities, joined by ` & `.
    pub fn type_name(self) -> &'m str {
        &self.shape().name
    }

    /// Whether the instance is of the entity or select called `name`, in any letter case. Subtypes
    /// count. A misspelt name gives `false`; [`try_is`](Self::try_is) gives an error.
    pub fn is(self, name: &str) -> bool {
        match self.model.schema().find_type(name) {
            Some(named) => self.shape().types.contains(named),
            None => self.shape().parts.iter().any(|part| part.name.eq_ignore_ascii_case(name)),
        }
    }

    /// As [`is`](Self::is), but fails if the model's schema does not have the name.
    ///
    /// # Errors
    ///
    /// [`AccessError::UnknownName`], with the likely spelling, if the schema has no such entity or
    /// select.
    pub fn try_is(self, name: &str) -> Result<bool, AccessError> {
        let schema = self.model.schema();
        let named =
            schema.find_type(name).filter(|&id| Hierarchy::is_select_like(schema.tables(), id));
        Ok(self.shape().types.contains(named.ok_or_else(|| schema.lacks(name))?))
    }

    /// The record as it is written: each entity name in upper case, with its values. A simple
    /// instance has one part, and a record that could not be parsed has none.
    pub fn parts(self) -> impl Iterator<Item = (&'m str, Vec<Parameter>)> {
        self.stored_parts().map(|(name, values)| (name, values.map(Stored::to_parameter).collect()))
    }

    /// The value of the explicit, derived or inverse attribute called `name`, in any letter case.
    ///
    /// # Errors
    ///
    /// [`AccessError::NoAttribute`] if the instance has no such attribute, and
    /// [`AccessError::NotEvaluated`] if a derived one cannot be computed.
    pub fn get(self, name: &str) -> Result<Parameter, AccessError> {
        self.value_of(self.attribute_named(name)?)
    }

    pub(crate) fn attribute_named(self, name: &str) -> Result<AttributeId, AccessError> {
        let mut entities = self.shape().entities.iter().rev();
        let found = entities.find_map(|&entity| self.model.schema().find_attribute(entity, name));
        found.ok_or_else(|| AccessError::NoAttribute { id: self.id(), attribute: name.to_owned() })
    }

    pub(crate) fn value_of(self, original: AttributeId) -> Result<Parameter, AccessError> {
        let (store, tables) = (&self.model.store, self.model.schema().tables());
        match self.shape().access(original) {
            Some(Access::Stored { position, domain, .. }) => {
                let mut value = store.parameter(store.cells(self.index)[position as usize]);
                if store.schema.writes_integers_as_reals(tables[original].domain, domain) {
                    make_integers(&mut value);
                }
                Ok(value)
            }
            Some(Access::Computed(effective)) => self
                .evaluate(|cx, this| this.get(original).to_parameter(cx, tables[effective].domain)),
            Some(Access::Missing) | None => Err(AccessError::NoAttribute {
                id: self.id(),
                attribute: tables[original].name.to_string(),
            }),
        }
    }

    /// Runs a computation on the instance, such as a generated function of the schema.
    ///
    /// # Errors
    ///
    /// [`AccessError::NotEvaluated`] if it exceeds one of the [limits](crate::limits) of a rule.
    pub fn evaluate<T>(
        self,
        compute: impl for<'c> FnOnce(Cx<'c>, &Value<'c>) -> T,
    ) -> Result<T, AccessError> {
        let cx = Context::new(&self.model.store, false);
        metered(Budget::of(&self.model.store).steps, || compute(&cx, &cx.instance(self.index)))
            .map_err(|cause| AccessError::NotEvaluated { id: self.id(), cause })
    }

    /// The instances that refer to this one, each once, in the order of the file.
    /// [`uses`](Self::uses) also gives the attribute that holds each reference.
    pub fn users(self) -> impl ExactSizeIterator<Item = Record<'m>> {
        let indexes = self.model.store.indexes();
        let mut users: Vec<_> =
            indexes.slice(indexes.uses(self.index)).iter().map(|it| it.user).collect();
        users.sort_unstable();
        users.dedup();
        users.into_iter().map(move |index| Self { index, ..self })
    }
}

impl fmt::Display for Record<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(text) = self.model.frame.unreadable.get(&self.index) {
            return f.write_str(&String::from_utf8_lossy(text));
        }
        let mut text = String::new();
        crate::part21::write_record(&mut text, &self.model.store, self.index)?;
        write!(f, "{text};")
    }
}

impl fmt::Debug for Record<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// Turns whole reals into integers. A file writes reals where a subtype has narrowed a `NUMBER`
/// attribute to `INTEGER`.
fn make_integers(value: &mut Parameter) {
    match value {
        Parameter::Real(real) => {
            *value = whole(*real).map_or(Parameter::Real(*real), Parameter::Integer)
        }
        Parameter::List(members) => members.iter_mut().for_each(make_integers),
        _ => {}
    }
}
