//! Generates Rust from EXPRESS schemas.
