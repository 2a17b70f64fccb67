//! One module for each command: its arguments, and what it prints.

mod check;
mod completions;
mod diff;
mod doc;
mod fetch;
mod fmt;
mod generate;
mod longform;
mod lsp;
mod migrate;
mod pmi;
mod show;
mod validate;

use step_runtime::console::Status;

use crate::error::Result;
use crate::output::Output;

#[derive(Debug, clap::Subcommand)]
pub enum Command {
    Validate(validate::Validate),
    Show(show::Show),
    Check(check::Check),
    Fmt(fmt::Fmt),
    Longform(longform::Longform),
    Doc(doc::Doc),
    Lsp(lsp::Lsp),
    Generate(generate::Generate),
    Diff(diff::Diff),
    Migrate(migrate::Migrate),
    Pmi(pmi::Pmi),
    Fetch(fetch::Fetch),
    Completions(completions::Completions),
}

impl Command {
    pub fn run(self, output: Output) -> Result<Status> {
        match self {
            Self::Validate(command) => command.run(output),
            Self::Show(command) => command.run(output),
            Self::Check(command) => command.run(output),
            Self::Fmt(command) => command.run(output),
            Self::Longform(command) => command.run(output),
            Self::Doc(command) => command.run(output),
            Self::Lsp(command) => command.run(),
            Self::Generate(command) => command.run(output),
            Self::Diff(command) => command.run(output),
            Self::Migrate(command) => command.run(output),
            Self::Pmi(command) => command.run(output),
            Self::Fetch(command) => command.run(output),
            Self::Completions(command) => command.run(output),
        }
    }
}
