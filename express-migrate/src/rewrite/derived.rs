//! Checks the values that the old file stored and the new schema derives.
//!
//! The new file has `*` for such a value. Nothing is lost if the formula gives the same value,
//! which can only be checked once the new file is complete.

use step_runtime::schema::AttributeId;
use step_runtime::{Id, Model, Parameter};

use crate::migration::Step;
use crate::note::excerpt;
use crate::{Action, Error, Note};

/// The relative difference that is allowed between a stored real and a computed one, for rounding
/// errors.
const TOLERANCE: f64 = 1e-12;

pub(super) struct Pending {
    pub id: Id,
    /// Of the new schema.
    pub attribute: AttributeId,
    /// As the new schema would write it.
    pub value: Parameter,
    /// The name of the old attribute.
    pub item: String,
}

/// A note for each value that the instances in `bytes` do not derive.
pub(super) fn differences(
    step: &Step,
    bytes: &[u8],
    all: Vec<Pending>,
) -> Result<Vec<Note>, Error> {
    if all.is_empty() {
        return Ok(Vec::new());
    }
    let new = &step.schemas.new;
    let model = Model::parse(new, bytes)?;
    let differing = all.into_iter().filter_map(|Pending { id, attribute, value, item }| {
        let derived = model.record(id).and_then(|record| record.typed_attribute(attribute).ok());
        let derived = derived.unwrap_or(Parameter::Unset);
        (!is_same(&model, &value, &derived)).then(|| {
            let (was, is) = (excerpt(&value), excerpt(derived.bare()));
            let message = format!("{item} was {was}, and {} derives {is}", new.name());
            let reason = step.reason_for(&item);
            Note::new(Action::Lost, id, item, message).because(reason)
        })
    });
    Ok(differing.collect())
}

fn is_same(model: &Model, written: &Parameter, derived: &Parameter) -> bool {
    match (written.bare(), derived.bare()) {
        (Parameter::List(a), Parameter::List(b)) => {
            a.len() == b.len() && a.iter().zip(b).all(|(a, b)| is_same(model, a, b))
        }
        // A formula builds a value that equals the instance, and cannot give the instance itself.
        (Parameter::Reference(id), Parameter::Built(_, attributes)) => {
            model.record(*id).is_some_and(|record| {
                attributes
                    .iter()
                    .all(|(name, b)| record.get(name).is_ok_and(|a| is_same(model, &a, b)))
            })
        }
        (a @ Parameter::Integer(_), b @ Parameter::Integer(_)) => a == b,
        (a, b) => match (a.as_f64(), b.as_f64()) {
            (Some(a), Some(b)) => (a - b).abs() <= TOLERANCE * a.abs().max(b.abs()),
            _ => a == b,
        },
    }
}
