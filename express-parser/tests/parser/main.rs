//! Tests of the public interface, in one binary to keep linking short.

mod corpus;
mod docs;
mod errors;
mod format;
mod grammar;
mod limits;
mod pieces;
mod text;

use express_parser::ast::{Expr, Schema};
use express_parser::{FileId, Parsed, parse, parse_expression};

const FILE: FileId = FileId(3);
const EVERYTHING: &str = include_str!("../inputs/everything.exp");

fn in_schema(body: &str) -> String {
    format!("SCHEMA s;\n{body}\nEND_SCHEMA;")
}

#[track_caller]
fn valid(text: &str) -> Parsed {
    let parsed = parse(FILE, text);
    assert_eq!(parsed.errors, []);
    parsed
}

#[track_caller]
fn expr(text: &str) -> Expr {
    parse_expression(FILE, text).unwrap()
}

fn print(schemas: &[Schema], width: usize) -> String {
    schemas.iter().map(|schema| schema.pretty(width)).collect()
}

/// A tree's `Debug` form without the digits of its spans.
fn shape(tree: &impl std::fmt::Debug) -> String {
    let text = format!("{tree:?}");
    let parts = text
        .split("3:")
        .map(|part| part.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.'));
    parts.collect()
}

/// Printing loses nothing but layout, so printing again changes nothing.
#[track_caller]
fn assert_round_trips(schemas: &[Schema], width: usize) {
    let printed = print(schemas, width);
    let again = valid(&printed).schemas;
    assert!(shape(&again) == shape(&schemas), "the tree changed");
    assert!(print(&again, width) == printed, "the text changed");
}
