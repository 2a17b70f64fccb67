//! Compiles EXPRESS schemas to Rust, and validates STEP and IFC files.
//!
//! | Module | Job |
//! |---|---|
//! | `arguments` | The command line as a whole |
//! | `commands` | One module for each command |
//! | `schemas` | The arguments that say how to compile a schema |
//! | `reading` | The argument that says how to read an exchange file |
//! | `published` | Downloads of published schemas |
//! | `output`, `progress` | Standard output and standard error |

mod arguments;
mod commands;
mod destination;
mod error;
mod output;
mod progress;
mod published;
mod reading;
mod schemas;

use std::process::ExitCode;

use clap::Parser;
use expressc_support::files::unless_closed;
use step_runtime::console::Status;

use arguments::Arguments;
use output::Output;

/// Compiling a schema is mostly small allocations.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    let status = match Arguments::try_parse() {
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
    };
    status.into()
}
