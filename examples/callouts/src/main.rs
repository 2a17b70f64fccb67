//! Writes STEP callouts with the typed API of `step-draughting`; lists and draws them with `step-pmi`.

mod geometry;
mod write;

use std::error::Error;
use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;
use std::{env, fs};

use step_pmi::Pmi;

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
    let pmi = Pmi::read(file)?;
    match writeln!(io::stdout().lock(), "{}{}", pmi.to_table(), pmi.summary()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(()),
    }
}

fn draw_file(file: &Path, out: &Path) -> Result<(), Box<dyn Error>> {
    let pmi = Pmi::read(file)?;
    if !pmi.omissions.is_empty() {
        eprintln!("warning: some parts are left out; `callouts list` says which and why");
    }
    fs::write(out, pmi.to_svg())
        .map_err(|error| format!("cannot write {}: {error}", out.display()).into())
}
