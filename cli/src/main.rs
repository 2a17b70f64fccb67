//! The `expressc` command.

use std::process::ExitCode;

/// Compiling a schema is mostly small allocations.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    expressc::run(std::env::args_os()).into()
}
