//! Values that were written, and that the new schema derives. One is lost only if it derives another.

use step_runtime::schema::AttributeId;
use step_runtime::{Id, Model, Parameter};

use crate::migration::Step;
use crate::note::excerpt;
use crate::{Action, Error, Note};

/// The share of a real by which it may differ from a computed one, which has rounding errors.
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
