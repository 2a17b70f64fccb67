//! The command line as a whole. Each command declares its own arguments.

use crate::commands::Command;
use crate::output::Format;

const AFTER_HELP: &str = "\
Examples:
  expressc validate house.ifc             Check a file against the schema that it names
  expressc show house.ifc 11              Look at an instance, or at an entity or a rule
  expressc fetch ap242                    Download a published schema
  expressc check shop.exp                 Find the faults in a schema
  expressc doc shop.exp -o site           Document a schema, with diagrams
  expressc generate shop.exp -o shop.rs   Turn a schema into Rust
  expressc diff ifc2x3 ifc4               Tell what changed, and what that breaks

Exit codes:
  0  Done, with no errors
  1  Errors were found; for diff, a change of the kind that --fail-on names
  2  The job could not be done";

/// Compiles EXPRESS schemas to Rust, and validates STEP and IFC files
#[derive(Debug, clap::Parser)]
#[command(name = "expressc", version, after_help = AFTER_HELP)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,

    /// How results are written
    #[arg(long, global = true, value_enum, default_value_t, display_order = 100)]
    pub format: Format,
}
