//! Rewrites the instances of a file from one schema to another.
