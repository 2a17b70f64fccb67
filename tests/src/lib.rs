//! Tests that cross the crates of expressc.
