//! One module for each command: its arguments, and what it prints.

mod check;
mod validate;

use step_runtime::console::Status;

use crate::error::Result;
use crate::output::Output;

#[derive(Debug, clap::Subcommand)]
pub enum Command {
    Validate(validate::Validate),
    Check(check::Check),
}

impl Command {
    pub fn run(self, output: Output) -> Result<Status> {
        match self {
            Self::Validate(command) => command.run(output),
            Self::Check(command) => command.run(output),
        }
    }
}
