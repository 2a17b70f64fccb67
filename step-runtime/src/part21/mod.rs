//! The exchange structure of ISO 10303-21: bytes to a store, and back.

#[cfg(feature = "zip")]
mod archive;
mod header;
mod input;
mod numbers;
mod parameter;
mod quirk;
mod reader;
mod record;
mod recovery;
mod scanner;
mod strings;
mod writer;

pub use header::{Header, HeaderRecord};
pub use input::Input;
pub use parameter::{Binary, Id, Parameter};
pub(crate) use reader::read;
pub(crate) use scanner::is_keyword;
pub(crate) use writer::{record as write_record, write};

use std::collections::BTreeMap;

use crate::store::Index;

/// All of a file but its instances, kept so that it can be written back.
#[derive(Debug, Clone, Default)]
pub(crate) struct Frame {
    pub header: Header,
    /// Header text that is no record.
    pub header_scraps: Vec<Box<[u8]>>,
    /// The `ANCHOR` and `REFERENCE` sections, as they were written.
    pub linking_sections: Vec<Box<[u8]>>,
    /// The instances that those sections anchor.
    pub anchored: Vec<Id>,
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
    /// Text that is no record and has no name.
    Scrap(Box<[u8]>),
}
