//! Lists the structured dimension callouts of an IFC2X3 file with their verdicts on WR31, and then
//! all that is wrong with the file's draughting.

use std::env;
use std::io::{self, Write};
use std::process::ExitCode;

use step_draughting::ifc::{
    self, IfcAnnotationTextOccurrence, IfcDraughtingCalloutElement, IfcStructuredDimensionCallout,
};
use step_draughting::{Instance, Model, Options};

fn main() -> ExitCode {
    let Some(path) = env::args_os().nth(1) else {
        eprintln!("Usage: wr31 FILE.ifc");
        return ExitCode::from(2);
    };
    match ifc::read(path).map_err(Into::into).and_then(|model| show(&model)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::from(2)
        }
    }
}

fn show(model: &Model) -> Result<(), Box<dyn std::error::Error>> {
    let mut out = io::stdout().lock();
    for callout in model.all::<IfcStructuredDimensionCallout>() {
        let names: Vec<_> =
            texts(&callout).map(|text| text.into_inner().name.map(|name| name.0)).collect();
        let verdict = callout.rules().wr31()?;
        writeln!(out, "{} has texts named {names:?}: WR31 is {verdict}", callout.id())?;
    }
    write!(out, "\n{}", model.validate_with(&Options::new().partial(true))?)?;
    Ok(())
}

fn texts<'m>(
    callout: &Instance<'m, IfcStructuredDimensionCallout>,
) -> impl Iterator<Item = Instance<'m, IfcAnnotationTextOccurrence>> {
    callout.contents.iter().filter_map(|element| match element {
        IfcDraughtingCalloutElement::IfcAnnotationTextOccurrence(text) => {
            callout.model().get(*text).ok()
        }
        _ => None,
    })
}
