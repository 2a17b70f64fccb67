//! From a Rust program's [`Parameter`] to the value that rules see.

use std::cell::RefCell;

use expressc_support::text::{counted, with_article};
use foldhash::HashMap;

use super::declared::{Members, Target};
use super::loose::LooseEntities;
use super::{Built, Cx, NotEvaluated, Value, deeper};
use crate::schema::{AggregateKind, AttributeId, Form, Resolved, TypeId, whole};
use crate::store::logical_named;
use crate::{AccessError, Error, Id, Logical, Mismatch, Parameter};

/// Converts values for one context.
pub(crate) struct Importer<'a, 'm> {
    cx: Cx<'m>,
    loose: Option<&'a LooseEntities>,
    /// Each loose entity is built once, so that two references to it are to the same value.
    pub(super) built: RefCell<HashMap<Id, Value<'m>>>,
}

impl<'a, 'm> Importer<'a, 'm> {
    /// For values that refer only to instances of the model.
    pub fn new(cx: Cx<'m>) -> Self {
        Self { cx, loose: None, built: RefCell::default() }
    }

    /// For values that may also refer to `loose`.
    pub fn with_loose(cx: Cx<'m>, loose: &'a LooseEntities) -> Self {
        Self { loose: Some(loose), ..Self::new(cx) }
    }

    /// `parameter` as a value of the type `target`.
    pub fn value(&self, parameter: &Parameter, target: Target<'_, 'm>) -> Result<Value<'m>, Error> {
        let (schema, form) = (self.cx.schema(), target.form());
        let refusal = |expected| Err(Mismatch::new(expected, parameter).into());
        let mut value = match (parameter, form) {
            (Parameter::Unset, _) => return Ok(Value::INDETERMINATE),
            (Parameter::Reference(id), _) => return self.entity(*id, form),
            (Parameter::Built(entities, values), _) => return self.by_names(entities, values),
            (Parameter::Typed(_, inner), None) => return deeper(|| self.value(inner, target)),
            (Parameter::Typed(name, inner), _) => {
                let Some(named) = schema.find_type(name) else {
                    return refusal("a value of a type that the schema has");
                };
                return deeper(|| self.value(inner, Target::Resolved(schema.selected(named))));
            }
            (Parameter::Integer(integer), _) => (*integer).into(),
            (Parameter::Real(real), _) if !real.is_finite() => return refusal("a finite number"),
            // As a NUMBER that is redeclared as INTEGER is written.
            (Parameter::Real(real), Some(Form::Integer)) => whole(*real).into(),
            (Parameter::Real(real), _) => (*real).into(),
            (Parameter::String(text), _) => text.clone().into(),
            (Parameter::Binary(bits), _) => Value::binary(
                &bits.0.iter().map(|&bit| if bit { '1' } else { '0' }).collect::<String>(),
            ),
            (Parameter::Enumeration(item), Some(Form::Enumeration)) => {
                schema.find_item(item).into()
            }
            (Parameter::Enumeration(item), Some(Form::Any)) => {
                let logical = logical_named(item).map(Value::from);
                match logical.or_else(|| schema.find_item(item).map(Value::from)) {
                    Some(value) => value,
                    None => return refusal("an item that the schema has"),
                }
            }
            // A rule without a schema can only ask whether an item exists.
            (Parameter::Enumeration(item), _) => {
                logical_named(item).unwrap_or(Logical::Unknown).into()
            }
            (Parameter::List(members), _) => deeper(|| self.aggregate(members, target))?,
            _ => return refusal("a value"),
        };
        if let Target::Resolved(declared @ Resolved { defined: Some(_), .. }) = target {
            value.defined = value.exists().then_some(declared);
        }
        Ok(value)
    }

    fn aggregate(&self, members: &[Parameter], target: Target<'_, 'm>) -> Result<Value<'m>, Error> {
        let Members { kind, bounds: [lower, upper], element } = target.members(self.cx.schema());
        let values: Result<Vec<_>, _> = members.iter().map(|it| self.value(it, element)).collect();
        let values = values?.into_iter();
        let is_argument = matches!(target, Target::Spelt(_));
        Ok(match kind {
            // The first index depends on the instance. For an argument, the function sets it.
            AggregateKind::Array if lower.is_none() && !is_argument => {
                return Err(NotEvaluated::Unchecked.into());
            }
            AggregateKind::Array => {
                let size = lower.zip(upper).map(|(first, last)| last.abs_diff(first) as usize + 1);
                if let Some(size) = size.filter(|&size| is_argument && size != members.len()) {
                    let expected = format!("an array of {}", counted(size, "value"));
                    return Err(Mismatch::new(&expected, &Parameter::List(members.to_vec())).into());
                }
                Value::list(values).into_array(lower, Value::INDETERMINATE)
            }
            // An argument becomes a set as it would in a call. An attribute keeps its repeats, as it
            // would in a file.
            AggregateKind::Set if is_argument => {
                Value::list(values).into_set().with_bounds(lower, upper)
            }
            _ => Value::from(Built::from_values(Some(kind), values)).with_bounds(lower, upper),
        })
    }

    /// The loose entity or the instance `id`, which must be of the entity or select in `form`.
    pub fn entity(&self, id: Id, form: Option<Form>) -> Result<Value<'m>, Error> {
        if let Some(loose) = self.loose.and_then(|loose| loose.get(&id)) {
            if let Some(built) = self.built.borrow().get(&id) {
                return Ok(built.clone());
            }
            let built = deeper(|| self.construct(&loose.parts, &loose.values))?;
            self.built.borrow_mut().insert(id, built.clone());
            return Ok(built);
        }
        let index = self.cx.store.names.get(id).ok_or(AccessError::Missing(id))?;
        match form {
            Some(Form::Entity(named) | Form::Select(named)) if !self.cx.may_be(index, named) => {
                let expected = with_article(&self.cx.schema().tables()[named].name);
                let found = self.cx.store.shape(index).description();
                Err(AccessError::WrongEntity { id, expected, found }.into())
            }
            _ => Ok(self.cx.instance(index)),
        }
    }

    /// An entity value of the entities `parts`, with these values of their explicit attributes.
    pub fn construct(
        &self,
        parts: &[TypeId],
        values: &[(AttributeId, Parameter)],
    ) -> Result<Value<'m>, Error> {
        let schema = self.cx.schema();
        let (tables, hierarchy) = (schema.tables(), schema.hierarchy());
        let is_of = |owner| parts.iter().any(|&part| hierarchy.is_a(part, owner));
        let mut fields = Vec::with_capacity(values.len());
        for (slot, value) in values {
            let effective = &tables[hierarchy.effective(tables, *slot, is_of)];
            if effective.is_explicit() {
                let value = self.value(value, Target::of_domain(effective.domain, schema))?;
                fields.push((*slot, value));
            }
        }
        Ok(self.cx.construct_with(parts.to_vec().into(), fields))
    }

    /// The entity value of a [`Parameter::Built`], as a `GENERIC` result has it.
    fn by_names(
        &self,
        entities: &[String],
        values: &[(String, Parameter)],
    ) -> Result<Value<'m>, Error> {
        let schema = self.cx.schema();
        let parts =
            entities.iter().map(|it| schema.find_entity(it).ok_or_else(|| schema.lacks(it)));
        let parts = parts.collect::<Result<Vec<_>, _>>()?;
        let values = values.iter().map(|(name, value)| {
            let found = parts.iter().find_map(|&part| schema.find_attribute(part, name));
            let lacking = || AccessError::NoAttribute { id: Id(0), attribute: name.clone() };
            found.map(|attribute| (attribute, value.clone())).ok_or_else(lacking)
        });
        let values = values.collect::<Result<Vec<_>, _>>()?;
        deeper(|| self.construct(&parts, &values))
    }
}
