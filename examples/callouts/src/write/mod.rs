//! A plate with one callout of each kind, built from typed entities.

mod curves;
mod figures;
mod pen;
mod plate;
mod product;
mod tolerances;
mod views;

use step_draughting::step_runtime::HeaderField;
use step_draughting::{EditError, Model, step};

type Result<T> = std::result::Result<T, EditError>;

pub fn sample() -> Result<Model> {
    let mut model = step::new_model();
    model.header_mut().set(HeaderField::Name, "callouts.stp");
    model.header_mut().set(HeaderField::Description, "A plate with one callout of each kind");

    let space = product::Space::new(&mut model)?;
    let plate = plate::Plate::new(&mut model, &space)?;
    let shape = product::define(&mut model, plate.representation)?;
    let figures = figures::Figures::new(&mut model, &space)?;
    let draughting = views::draughting_model(&mut model, &space, &figures.all)?;
    views::colour_the_solid(&mut model, &space, plate.solid, draughting)?;
    tolerances::Links { model: &mut model, space: &space, plate: &plate, shape, draughting }
        .present(&figures)?;
    Ok(model)
}
