//! Resolves EXPRESS schemas and lowers their rules to a typed IR.

pub mod ir;
