//! Compiles EXPRESS schemas to Rust, and validates STEP and IFC files.
//!
//! This is the command line. It is a library only so that the Python package can hold it too.
//! Programs should use `step-check`, `step-pmi`, `express-diff` and `express-migrate`.
//!
//! | Module | Job |
//! |---|---|
//! | `arguments` | The command line as a whole |
//! | `commands` | One module for each command |
//! | `jobs` | The work of `diff`, apart from its arguments and printing |
//! | `schemas` | The arguments that say how to compile a schema |
//! | `reading` | The argument that says how to read an exchange file |
//! | `published` | Downloads of published schemas |
//! | `output`, `findings`, `progress` | Standard output and standard error |

mod arguments;
mod commands;
#[doc(hidden)]
pub mod error;
mod findings;
#[doc(hidden)]
pub mod jobs;
mod output;
mod progress;
mod published;
mod reading;
mod schemas;

use std::ffi::OsString;

use clap::Parser;
use expressc_support::files::{self, unless_closed};
use step_runtime::console::Status;

use arguments::Arguments;
use output::Output;

/// Runs a command line, of which the first word is the program's name.
///
/// It writes to standard output and standard error. The process should end afterwards, because some
/// commands leave their memory for the system to free, and it takes over SIGINT and SIGTERM.
#[doc(hidden)]
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> Status {
    files::finish_writes_before_exiting();
    match Arguments::try_parse_from(arguments) {
        Ok(Arguments { command, format }) => {
            let output = Output::new(format);
            command.run(output).unwrap_or_else(|error| output.fail(&error))
        }
        // Clap echoes arguments as they are, so it may not write to the terminal itself.
        Err(usage) if usage.use_stderr() => {
            output::remark(&output::printable_lines(&usage.render().to_string()));
            Status::Failed
        }
        Err(help) => match unless_closed(help.print()) {
            Ok(()) => Status::Clean,
            Err(cause) => Output::new(output::Format::Text).fail(&error::Error::Output(cause)),
        },
    }
}
