//! Writes, lists and draws STEP callouts, with the typed API of `step-draughting`.

mod draw;
mod geometry;
mod list;
mod mark;
mod read;
mod text;
mod write;

use std::error::Error;
use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;
use std::{env, fs};

use step_draughting::step_runtime::Severity;
use step_draughting::{Model, step};

const USAGE: &str = "\
Usage: callouts write OUT.stp       Write a plate with one callout of each kind
       callouts list FILE           List the callouts of a STEP file
       callouts draw FILE OUT.svg   Draw them";

fn main() -> ExitCode {
    let arguments: Vec<_> = env::args_os().skip(1).collect();
    let done = match &arguments[..] {
        [command, out] if command == "write" => write_sample(out.as_ref()),
        [command, file] if command == "list" => list_file(file.as_ref()),
        [command, file, out] if command == "draw" => draw_file(file.as_ref(), out.as_ref()),
        _ => {
            eprintln!("{USAGE}");
            return ExitCode::from(2);
        }
    };
    match done {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::from(2)
        }
    }
}

fn write_sample(out: &Path) -> Result<(), Box<dyn Error>> {
    Ok(write::sample()?.save(out)?)
}

fn list_file(file: &Path) -> Result<(), Box<dyn Error>> {
    let callouts = read::callouts(&open(file)?);
    match write!(io::stdout().lock(), "{}", list::Listing(&callouts)) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(()),
    }
}

fn draw_file(file: &Path, out: &Path) -> Result<(), Box<dyn Error>> {
    let model = open(file)?;
    let callouts = read::callouts(&model);
    if callouts.iter().any(|callout| !callout.omissions.is_empty()) {
        eprintln!("warning: some parts are left out; `callouts list` says which and why");
    }
    let drawing = draw::Drawing::new(&callouts, &read::edges(&model));
    if drawing.lacks_edges {
        let most = draw::MAX_EDGE_POINTS;
        eprintln!(
            "warning: the solid is left out, as its edges would take more than {most} points"
        );
    }
    fs::write(out, drawing.to_string())
        .map_err(|error| format!("cannot write {}: {error}", out.display()).into())
}

/// Reading keeps going past bad records, and any of them may have been a callout.
fn open(file: &Path) -> Result<Model, Box<dyn Error>> {
    let model = step::read(file)?;
    if model.read_findings().iter().any(|finding| finding.severity() == Severity::Error) {
        eprintln!("warning: {} is malformed; `expressc validate` says where", file.display());
    }
    Ok(model)
}
