//! `expressc check`: the faults in schemas.

mod inputs;
mod report;

use std::path::PathBuf;

use express_model::{Code, Compilation, Diagnostic, Severity};
use expressc_support::spelling::nearest;
use step_runtime::console::Status;

use crate::error::{Result, hint};
use crate::output::Output;
use crate::schemas::{Includes, Rules};
use inputs::Input;
use report::Totals;

const EXAMPLES: &str = "\
Examples:
  expressc check shop.exp
  expressc check modules --strict --allow string-case
  expressc check 10303-520.exp -I resources
  expressc check step_draughting --rules house_rules.exp --pedantic";

/// Find the faults in EXPRESS schemas
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Check {
    /// Files, folders, or names of bundled or fetched schemas. They may interface each other
    #[arg(required = true, value_name = "SCHEMA|DIR")]
    schemas: Vec<PathBuf>,

    #[command(flatten)]
    includes: Includes,

    #[command(flatten)]
    rules: Rules,

    /// Exit with 1 on warnings too
    #[arg(long)]
    strict: bool,

    /// Also warn of what is needless but harmless, such as an unused variable
    #[arg(long)]
    pedantic: bool,

    /// Leave out the warnings that have this code, such as never-fails
    #[arg(long, value_name = "CODE", value_delimiter = ',', value_parser = code)]
    allow: Vec<Code>,
}

fn code(name: &str) -> Result<Code, String> {
    Code::named(name).ok_or_else(|| {
        let likely = nearest(name, Code::ALL.iter().map(|code| code.as_str())).map(str::to_owned);
        format!("there is no such code; {}", hint(&likely, "a warning has its own in brackets"))
    })
}

impl Check {
    pub fn run(&self, output: Output) -> Result<Status> {
        let mut status = Status::Clean;
        let inputs = inputs::read(&self.schemas, |error| status = output.fail(&error));
        // The user's files are one set. A schema with a name has a library of its own, which may
        // declare the same schemas as another's, so each of those is checked by itself.
        let has_files = inputs.iter().any(Input::is_on_disk);
        let set = has_files.then(|| self.compile(&inputs, |it| it.is_on_disk())).transpose()?;
        for (position, input) in inputs.iter().enumerate() {
            if let Some(set) = set.as_ref().filter(|_| input.is_on_disk()) {
                status = status.max(self.report(output, input, set)?);
                continue;
            }
            match self.compile(&inputs, |other| std::ptr::eq(other, input)) {
                Ok(alone) => {
                    status = status.max(self.report(output, input, &alone)?);
                    // The process is about to end, which frees a large schema sooner.
                    if position + 1 == inputs.len() {
                        std::mem::forget(alone);
                    }
                }
                Err(error) => status = output.fail(&error),
            }
        }
        std::mem::forget(set);
        Ok(status)
    }

    /// Checks the inputs that are `chosen`, which may interface the others.
    fn compile(&self, inputs: &[Input], chosen: impl Fn(&Input) -> bool) -> Result<Compilation> {
        let mut loader = self.rules.add_to(self.includes.loader())?.pedantic(self.pedantic);
        let (own, others): (Vec<_>, Vec<_>) = inputs.iter().partition(|input| chosen(input));
        for (path, text) in own.iter().flat_map(|input| &input.files) {
            loader = loader.text(path, text);
        }
        for (path, text) in others.iter().flat_map(|input| &input.files) {
            loader = loader.include_text(path, text);
        }
        let with_library = |loader, input: &Input| input.source.add_library_to(loader);
        Ok(own.into_iter().chain(others).try_fold(loader, with_library)?.check()?)
    }

    /// Prints the findings in the files of `input`, and in those that were read for them.
    fn report(&self, output: Output, input: &Input, compilation: &Compilation) -> Result<Status> {
        let (sources, own) = (&compilation.sources, input.place.clone());
        let is_shown = |found: &&Diagnostic| {
            own.contains(&(compilation.files[found.span.file.0 as usize].read_for.0 as usize))
                && (found.severity == Severity::Error || !self.allow.contains(&found.code))
        };
        let found: Vec<_> = compilation.diagnostics.iter().filter(is_shown).collect();
        let trees = &compilation.trees()[own.clone()];
        let first =
            trees.first().and_then(|tree| tree.schemas.first()).filter(|_| !input.is_folder);
        let declared = compilation.files[own].iter().map(|file| file.declared).sum();
        let totals =
            Totals::new(input.argument, first.map(|it| it.name.to_string()), declared, &found);
        output.write(&report::render(output, sources, &found, &totals))?;
        let is_faulty = totals.errors > 0 || (self.strict && totals.warnings > 0);
        Ok(if is_faulty { Status::Faulty } else { Status::Clean })
    }
}
