//! Compares schemas through the public interface.

mod attributes;
mod browser;
mod code;
mod corpus;
mod entities;
mod impact;
mod properties;
mod reports;
mod support;
mod types;
