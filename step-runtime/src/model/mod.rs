//! A population of instances with its schema: reading, validating and writing.

mod edit;
mod navigate;
mod record;

use std::path::Path;
use std::{fmt, io};

use expressc_support::files;

pub use record::Record;

use crate::part21::{self, Frame};
use crate::store::Store;
use crate::{Finding, Header, Input, Options, ReadError, Report, Schema, UnknownRule, WriteError};

/// The instances of one exchange file, or of none yet. It is `Send` and `Sync`.
///
/// Reading keeps everything, also what the schema does not know or the parser could not read, and
/// [`validate`](Self::validate) says what is wrong.
///
/// ```
/// use step_runtime::{Id, Model, Schema};
///
/// let model = Model::parse(&Schema::empty(), "DATA; #7=POINT((1.,2.)); ENDSEC;")?;
/// assert_eq!(model.record(Id(7)).unwrap().to_string(), "#7=POINT((1.,2.));");
/// # Ok::<(), step_runtime::Error>(())
/// ```
#[derive(Clone)]
pub struct Model {
    pub(crate) store: Store,
    pub(crate) frame: Frame,
    pub(crate) read_findings: Vec<Finding>,
    /// How many references each instance has, kept from the first removal on.
    use_counts: Option<Vec<u32>>,
}

impl Model {
    /// A model with no instances, and a header that names `schema`.
    pub fn new(schema: &Schema) -> Self {
        let frame = Frame { header: Header::new(schema.name()), ..Frame::default() };
        Self {
            store: Store::new(schema.clone()),
            frame,
            read_findings: Vec::new(),
            use_counts: None,
        }
    }

    /// Reads the file at `path`.
    pub fn read(schema: &Schema, path: impl AsRef<Path>) -> Result<Self, ReadError> {
        Ok(Self::from_input(schema, &Input::open(path)?))
    }

    /// Reads the bytes of a file.
    pub fn parse(schema: &Schema, bytes: impl AsRef<[u8]>) -> Result<Self, ReadError> {
        Ok(Self::from_input(schema, &Input::new(bytes.as_ref())?))
    }

    /// Reads a file that has been opened.
    pub fn from_input(schema: &Schema, input: &Input) -> Self {
        let (store, frame, read_findings) = part21::read(schema, input);
        Self { store, frame, read_findings, use_counts: None }
    }

    /// The schema that it was read against.
    pub fn schema(&self) -> &Schema {
        &self.store.schema
    }

    /// The header.
    pub fn header(&self) -> &Header {
        &self.frame.header
    }

    /// The header, to change.
    pub fn header_mut(&mut self) -> &mut Header {
        &mut self.frame.header
    }

    /// What was wrong with the text of the file. [`validate`](Self::validate) reports these too.
    pub fn read_findings(&self) -> &[Finding] {
        &self.read_findings
    }

    /// Checks every constraint of the schema.
    pub fn validate(&self) -> Report {
        self.validate_with(&Options::new()).unwrap_or_else(|_| unreachable!("no rule was named"))
    }

    /// Checks the constraints that `options` leave in.
    pub fn validate_with(&self, options: &Options) -> Result<Report, UnknownRule> {
        crate::validate::validate(&self.store, self.header(), &self.read_findings, options)
    }

    /// Writes an exchange file. All that was read survives but comments and layout.
    pub fn write(&self, out: impl io::Write) -> Result<(), WriteError> {
        part21::write(&self.store, &self.frame, out)
    }

    /// The bytes that [`write`](Self::write) writes.
    pub fn to_bytes(&self) -> Result<Vec<u8>, WriteError> {
        let mut bytes = Vec::new();
        self.write(&mut bytes).map(|()| bytes)
    }

    /// Writes the file at `path`, which holds either all of the old file or all of the new.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), WriteError> {
        let path = path.as_ref();
        files::replace(path, |file| self.write(file)).map_err(|error| match error {
            WriteError::Io(cause) => WriteError::Save { path: path.to_owned(), cause },
            other => other,
        })
    }
}

impl fmt::Debug for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut model = f.debug_struct("Model");
        model.field("schema", &self.schema().name()).field("instances", &self.len()).finish()
    }
}
