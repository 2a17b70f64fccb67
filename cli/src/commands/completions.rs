//! `expressc completions`: a script with which a shell completes this command line.

use clap::CommandFactory;
use clap_complete::Shell;
use serde_json::json;
use step_runtime::console::Status;

use crate::arguments::Arguments;
use crate::error::Result;
use crate::output::{Format, Output, json_line};

const EXAMPLES: &str = "\
Examples:
  source <(expressc completions bash)
  expressc completions fish > ~/.config/fish/completions/expressc.fish";

/// Print a completion script for a shell
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Completions {
    shell: Shell,
}

impl Completions {
    pub fn run(&self, output: Output) -> Result<Status> {
        // Into memory, because the generator panics if a write fails.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Arguments::command(), "expressc", &mut script);
        let script = String::from_utf8_lossy(&script);
        match output.format {
            Format::Text => output.write(&script)?,
            Format::Json => output
                .write(&json_line(&json!({"shell": self.shell.to_string(), "script": script})))?,
        }
        Ok(Status::Clean)
    }
}
