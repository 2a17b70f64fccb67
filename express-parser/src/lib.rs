//! Parses and prints EXPRESS (ISO 10303-11).

pub mod ast;
mod source;

pub use source::{FileId, Location, SourceFile, Sources, Span};
