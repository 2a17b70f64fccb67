//! Lets `Model::update` read a struct from an instance that has a faulty attribute.
//!
//! The faulty field gets a placeholder: a value that no program would assign, such as a NaN. After
//! the update, a field that is unchanged keeps the file's faulty value. A changed field that still
//! contains a placeholder was computed from one, as by `radius *= 2.0`, and is refused.

use crate::schema::{Domain, DomainId, Form, Hierarchy};
use crate::{AccessError, Code, EditError, Entity, Fields, Id, Parameter, Record, Schema};

/// The placeholder for a reference: the largest possible id.
pub(super) const NO_INSTANCE: Id = Id(u64::MAX);

/// The placeholder for a string. U+FDD0 is a noncharacter, which Unicode reserves for internal use.
const NO_TEXT: &str = "\u{FDD0}faulty\u{FDD0}";

/// How deeply a placeholder may nest. A limit is needed because a type may be a list of itself.
const DEEPEST: u8 = 4;

/// The labels of the fields that were read as placeholders.
pub(crate) struct Placeholders(Vec<String>);

/// The struct, with a placeholder in each field whose value does not fit.
pub(crate) fn read_for_update<T: Entity>(record: Record) -> Result<(T, Placeholders), AccessError> {
    super::check_positions::<T>(record.model.schema())?;
    let (mut labels, mut last_fault) = (Vec::new(), None);
    loop {
        let fault = match T::read(&Fields::stored(record, T::KEY)?.with_placeholders(&labels)) {
            Ok(entity) => return Ok((entity, Placeholders(labels))),
            Err(fault) => fault,
        };
        let AccessError::Value { attribute, .. } = &fault else { return Err(fault) };
        if labels.contains(attribute) || record.model.record(NO_INSTANCE).is_some() {
            // The file's own value makes a better message than the placeholder that did not fit.
            return Err(last_fault.unwrap_or(fault));
        }
        labels.push(attribute.clone());
        last_fault = Some(fault);
    }
}

/// A placeholder of this type, if it has one.
pub(super) fn placeholder(schema: &Schema, domain: DomainId) -> Option<Parameter> {
    of_form(schema, schema.resolve(domain).form, DEEPEST)
}

fn of_form(schema: &Schema, form: Form, depth: u8) -> Option<Parameter> {
    let (tables, depth) = (schema.tables(), depth.checked_sub(1)?);
    match form {
        Form::Real | Form::Number => Some(Parameter::Real(f64::NAN)),
        Form::String(_) => Some(Parameter::String(NO_TEXT.to_owned())),
        Form::Entity(_) | Form::AnyEntity | Form::Any => Some(Parameter::Reference(NO_INSTANCE)),
        Form::Aggregate(id) => {
            let Domain::Aggregate(aggregate) = tables[id] else { return None };
            let member = of_form(schema, schema.resolve(aggregate.element).form, depth)?;
            Some(Parameter::List(vec![member]))
        }
        Form::Select(select) => Hierarchy::leaves(tables, select).into_iter().find_map(|member| {
            let value = of_form(schema, schema.selected(member).form, depth)?;
            let name = tables[member].name.to_ascii_uppercase();
            Some(if tables[member].is_entity() { value } else { Parameter::typed(&name, value) })
        }),
        Form::Integer | Form::Boolean | Form::Logical | Form::Binary(_) | Form::Enumeration => None,
    }
}

impl Placeholders {
    /// Refuses a new value that was made from a placeholder.
    pub fn refuse_in(&self, value: &Parameter) -> Result<(), EditError> {
        if self.0.is_empty() || !holds_placeholder(value) {
            return Ok(());
        }
        let reason = format!("the new value is made from the faulty {}", self.0.join(" or "));
        Err(EditError::Illegal { code: Code::Type, reason })
    }
}

fn holds_placeholder(value: &Parameter) -> bool {
    match value {
        Parameter::Real(real) => real.is_nan(),
        Parameter::String(text) => text.contains('\u{FDD0}'),
        Parameter::Reference(id) => *id == NO_INSTANCE,
        Parameter::List(members) => members.iter().any(holds_placeholder),
        Parameter::Typed(_, inner) => holds_placeholder(inner),
        _ => false,
    }
}
