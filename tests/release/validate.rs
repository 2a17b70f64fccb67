//! `validate MODULE ARGUMENTS...` validates files with the code that the release generated.

use std::process::ExitCode;
use std::{env, io};

fn main() -> ExitCode {
    let module = env::args().nth(1).expect("the first argument names a module");
    let schema = generated::schema(&module).expect("the module was generated");
    step_runtime::console::run(schema, env::args_os().skip(2), io::stdout(), io::stderr()).into()
}
