//! A compiled schema as bytes, which are quicker to read than the schema is to compile.
//!
//! Only the build that wrote them can read them, and they are trusted: the caller must check both.

use express_parser::{FileId, Span};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use step_schema::Tables;

use crate::ir::Program;
use crate::{Correction, STACK, Schema};

/// What running a schema's rules, and explaining them, needs.
#[derive(Debug, Serialize, Deserialize)]
pub struct Snapshot {
    /// As in [`Schema`].
    pub tables: Tables,
    /// As in [`Schema`].
    pub program: Program,
    /// As in [`Schema`].
    pub corrections: Vec<Correction>,
    /// What the schema's author wrote beside each `WHERE` clause, by its id.
    pub remarks: Vec<Option<String>>,
}

impl From<Schema> for Snapshot {
    fn from(Schema { tables, program, origins, corrections, .. }: Schema) -> Self {
        let remarks = origins.rules.into_iter().map(|origin| origin.doc).collect();
        Self { tables, program, corrections, remarks }
    }
}

impl Snapshot {
    /// `None` if it cannot be encoded.
    pub fn to_bytes(&self) -> Option<Vec<u8>> {
        stacker::grow(STACK, || postcard::to_allocvec(self).ok())
    }

    /// `None` if `bytes` are no snapshot.
    pub fn from_bytes(bytes: &[u8]) -> Option<Self> {
        stacker::grow(STACK, || postcard::from_bytes(bytes).ok())
    }
}

// The parser's types are converted here, so that the parser needs no serde.

fn parts(span: &Span) -> [u32; 3] {
    [span.file.0, span.start, span.end]
}

fn whole([file, start, end]: [u32; 3]) -> Span {
    Span::new(FileId(file), start, end)
}

pub(crate) mod span {
    use super::*;

    pub fn serialize<S: Serializer>(span: &Span, to: S) -> Result<S::Ok, S::Error> {
        parts(span).serialize(to)
    }

    pub fn deserialize<'a, D: Deserializer<'a>>(from: D) -> Result<Span, D::Error> {
        Deserialize::deserialize(from).map(whole)
    }
}

pub(crate) mod label {
    use express_parser::ast::CompactString;

    use super::*;

    pub fn serialize<S: Serializer>(label: &str, to: S) -> Result<S::Ok, S::Error> {
        label.serialize(to)
    }

    pub fn deserialize<'a, D: Deserializer<'a>>(from: D) -> Result<CompactString, D::Error> {
        String::deserialize(from).map(Into::into)
    }
}
