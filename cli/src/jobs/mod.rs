//! The work of the commands that join several libraries. Nothing here parses arguments or prints,
//! so the Python package calls it too.

pub mod diff;
pub mod maps;
pub mod migrate;
