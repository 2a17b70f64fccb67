//! Parses, prints and formats EXPRESS (ISO 10303-11, editions of 1994 and 2004).
//!
//! ```text
//! bytes ─ decode ─► text ─ parse ─► ast::Schema ─ Display ─► text
//!                                   + remarks ─► Docs
//!                                   + errors
//! ```
//!
//! ```
//! use express_parser::{Docs, Sources, decode, parse};
//!
//! let bytes = b"SCHEMA shop;
//!     ENTITY order; -- Something bought.
//!       quantity : INTEGER;
//!     END_ENTITY;
//!     TYPE price = REAL END_TYPE;
//! END_SCHEMA;";
//! let mut sources = Sources::new();
//! let file = sources.add("shop.exp", decode(bytes));
//! let parsed = parse(file, sources[file].text());
//!
//! let order = &parsed.schemas[0].decls[0];
//! assert!(order.name().is("ORDER"));
//! assert_eq!(order.to_string(), "ENTITY order;\n  quantity : INTEGER;\nEND_ENTITY;");
//!
//! let docs = Docs::new(sources[file].text(), &parsed);
//! assert_eq!(docs.get(order.span), Some("Something bought."));
//!
//! let error = &parsed.errors[0];
//! assert_eq!(error.message, "expected `;` after `REAL`, found `END_TYPE`");
//! assert_eq!(sources.location(error.span).line, 5);
//! ```
//!
//! [`parse_declarations`] and [`parse_expression`] take smaller pieces, and [`visit`] walks a tree.
//! [`Formatter`] lays text out anew, and keeps its remarks and spellings.

pub mod ast;
mod decode;
mod docs;
mod error;
mod format;
mod lexer;
mod parser;
mod print;
mod remark;
#[doc(hidden)]
pub mod scan;
mod source;
pub mod visit;

pub use decode::decode;
pub use docs::{Allow, Docs};
pub use error::SyntaxError;
pub use format::{Excerpt, FormatError, Formatter};
pub use parser::{
    MAX_DEPTH, MAX_ERRORS, ParseOptions, Parsed, parse, parse_declarations, parse_expression,
    parse_skipping_faulty_code,
};
pub use remark::{Remark, RemarkKind};
pub use source::{FileId, Location, SourceFile, Sources, Span};
