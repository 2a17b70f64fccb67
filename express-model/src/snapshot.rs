//! A compiled schema as bytes, which are quicker to read than the schema is to compile.
//!
//! Only the build that wrote them can read them, and they are trusted: the caller must check both.

use std::path::PathBuf;

use express_parser::{FileId, Sources, Span};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use step_schema::Tables;

use crate::ir::Program;
use crate::{Origins, STACK};

/// What running a schema's rules, and explaining them, needs.
#[derive(Debug, Serialize, Deserialize)]
pub struct Snapshot {
    /// As in [`Schema`](crate::Schema).
    pub tables: Tables,
    /// As in [`Schema`](crate::Schema).
    pub program: Program,
    /// As in [`Schema`](crate::Schema).
    pub origins: Origins,
    /// As in [`Compilation`](crate::Compilation).
    #[serde(with = "sources")]
    pub sources: Sources,
}

impl Snapshot {
    /// `None` if the path of a source is not Unicode.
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

pub(crate) mod spans {
    use super::*;

    pub fn serialize<S: Serializer>(spans: &[Span], to: S) -> Result<S::Ok, S::Error> {
        to.collect_seq(spans.iter().map(parts))
    }

    pub fn deserialize<'a, D: Deserializer<'a>>(from: D) -> Result<Vec<Span>, D::Error> {
        Ok(Vec::deserialize(from)?.into_iter().map(whole).collect())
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

mod sources {
    use super::*;

    pub fn serialize<S: Serializer>(sources: &Sources, to: S) -> Result<S::Ok, S::Error> {
        let files: Vec<_> = sources.iter().map(|(_, file)| (file.path(), file.text())).collect();
        files.serialize(to)
    }

    pub fn deserialize<'a, D: Deserializer<'a>>(from: D) -> Result<Sources, D::Error> {
        let mut sources = Sources::new();
        for (path, text) in Vec::<(PathBuf, String)>::deserialize(from)? {
            sources.add(path, text);
        }
        Ok(sources)
    }
}
