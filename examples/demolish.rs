//! Deletes a wall of an IFC2X3 building with its doors and windows, marks the walls that were joined
//! to it, and saves the building unless that has made anything wrong with it.
//!
//! `cargo run --example demolish -- examples/ifc/hut.ifc '#10' smaller.ifc`

use std::collections::HashSet;
use std::env;
use std::error::Error;
use std::io::{self, Write};

use step_runtime::traits::Follow;
use step_runtime::{Code, DeleteOptions, Id, Model, Options, Ref, StepEntity, embed_schema};

#[derive(StepEntity)]
#[step(schema = "../ifc/2x3.exp")]
struct IfcElement {
    description: Option<String>,
    has_openings: Vec<Ref<IfcRelVoidsElement>>,
}

#[derive(StepEntity)]
#[step(schema = "../ifc/2x3.exp")]
struct IfcRelVoidsElement {
    related_opening_element: Ref<IfcElement>,
}

#[derive(StepEntity)]
#[step(schema = "../ifc/2x3.exp")]
struct IfcRelFillsElement {
    related_building_element: Ref<IfcElement>,
}

#[derive(StepEntity)]
#[step(schema = "../ifc/2x3.exp")]
struct IfcRelConnectsPathElements {
    relating_element: Ref<IfcElement>,
    related_element: Ref<IfcElement>,
}

fn main() -> Result<(), Box<dyn Error>> {
    let [_, input, wall, output] = &env::args().collect::<Vec<_>>()[..] else {
        return Err("usage: demolish IN.ifc '#WALL' OUT.ifc".into());
    };
    let mut model = Model::open(&[embed_schema!("../ifc/2x3.exp")], input)?;
    let before = faults(&model)?;
    let removed = demolish(&mut model, wall.parse()?)?;
    if let Some((code, instance, _)) = faults(&model)?.difference(&before).next() {
        let place = instance.map_or("the file".to_owned(), |id| id.to_string());
        return Err(format!("nothing was saved, as {place} has a new `{code}` fault").into());
    }
    model.save(output)?;
    writeln!(io::stdout(), "removed {} instances", removed.len())?;
    Ok(())
}

/// Gives the ids of all that went with the wall.
pub fn demolish(model: &mut Model, wall: Id) -> Result<Vec<Id>, step_runtime::Error> {
    let wall = model.find::<IfcElement>(wall)?.to_ref();
    for joint in model.users::<IfcRelConnectsPathElements>(wall).collect::<Vec<_>>() {
        let joint = joint.follow(model)?;
        for end in [joint.relating_element, joint.related_element] {
            model.update(end, |end| end.description = Some("Make good the joint".into()))?;
        }
    }

    let mut elements = vec![wall];
    for void in wall.follow(model)?.has_openings.follow(model)? {
        elements.push(void.related_opening_element);
        for fill in model.users::<IfcRelFillsElement>(void.related_opening_element) {
            elements.push(fill.follow(model)?.related_building_element);
        }
    }

    // Relationships, properties and geometry go with the elements, where nothing else needs them.
    let options = DeleteOptions::new()
        .keep("IfcElement")
        .weak("IfcPresentationLayerAssignment", "AssignedItems")
        .weak("IfcStyledItem", "Item")
        .weak("IfcRelSpaceBoundary", "RelatedBuildingElement");
    Ok(model.delete_with(elements, &options)?)
}

/// Each finding as its code, instance and rule.
pub type Faults = HashSet<(Code, Option<Id>, Option<String>)>;

/// What is wrong with the building, as far as its schema can tell.
pub fn faults(model: &Model) -> Result<Faults, Box<dyn Error>> {
    let report = model.validate_with(&Options::new().partial(true))?;
    Ok(report.findings.into_iter().map(|it| (it.code, it.instance, it.rule)).collect())
}
