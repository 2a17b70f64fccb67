//! The exchange structure of ISO 10303-21: bytes to a store, and back.

#[cfg(feature = "zip")]
mod archive;
mod buffer;
mod code_page;
#[cfg(feature = "files")]
mod excerpts;
mod header;
mod input;
mod locator;
mod numbers;
mod on_disk;
mod parameter;
mod plain;
mod quirk;
mod reader;
mod record;
mod recovery;
mod scanner;
mod strings;
mod writer;

#[cfg(feature = "files")]
pub(crate) use excerpts::excerpts;
pub use header::{Header, HeaderField, HeaderRecord};
pub use input::Input;
pub use parameter::{Binary, Id, Parameter};
pub(crate) use reader::read;
pub(crate) use recovery::keywords;
pub(crate) use scanner::{is_foreign, is_keyword, is_type_name};
pub use writer::Revision;
pub(crate) use writer::{record as write_record, value as write_value, write, write_revised};

use std::collections::{BTreeMap, BTreeSet};

use crate::Position;
use crate::store::Index;

/// The keywords that cannot stand in the header, and so end one that lacks its `ENDSEC`.
const AFTER_HEADER: [&str; 4] = ["ANCHOR", "DATA", "END-ISO-10303-21", "REFERENCE"];

/// All of a file but its instances, kept so that it can be written back.
#[derive(Debug, Clone, Default)]
pub(crate) struct Frame {
    pub header: Header,
    /// Header text that is no record, each with the number of records before it.
    pub header_scraps: Vec<(usize, Box<[u8]>)>,
    /// The instances that the `ANCHOR` section refers to.
    pub anchored: BTreeSet<Id>,
    /// Each address in the `REFERENCE` section, such as `parts.stp#bolt`, and where it is.
    pub addresses: Vec<(String, Position)>,
    /// What stands between instances, each before the row that it is paired with.
    pub interludes: Vec<(Index, Interlude)>,
    /// The text of each unreadable record.
    pub unreadable: BTreeMap<Index, Box<[u8]>>,
    /// What follows the end of the exchange structure, such as signatures.
    pub trailer: Box<[u8]>,
}

#[derive(Debug, Clone)]
pub(crate) enum Interlude {
    /// The start of a `DATA` section, with its name and schema if it has them.
    Section(Vec<Parameter>),
    /// An entry of the `ANCHOR` or the `REFERENCE` section, as it was written.
    Link { section: &'static str, text: Box<[u8]> },
    /// Text that is no record and has no name.
    Scrap(Box<[u8]>),
}
