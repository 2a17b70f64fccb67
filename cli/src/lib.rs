//! Compiles EXPRESS schemas to Rust, and validates STEP and IFC files.
