//! Runs the rules of an EXPRESS schema without compiling them to Rust.
