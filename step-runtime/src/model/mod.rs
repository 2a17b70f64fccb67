//! [`Model`], the instances of one file with their schema: reading, validating and writing.

mod builder;
mod copy;
mod delete;
mod detach;
mod edit;
mod navigate;
mod record;
mod references;
mod remove;
mod revise;
mod stored;
mod trial;

use std::path::Path;
use std::{fmt, io};

use expressc_support::files;

pub use builder::ModelBuilder;
pub use delete::DeleteOptions;
pub use record::Record;
pub use references::Reference;
pub use stored::Stored;
pub(crate) use trial::Trial;

use crate::part21::{self, Frame};
use crate::store::Store;
use crate::validate::schema_mismatch;
use crate::{Finding, Header, Input, Options, ReadError, Report, Schema, UnknownRule, WriteError};

/// The instances of one exchange file, read from it or built by a program. It is `Send` and `Sync`.
///
/// Reading keeps everything, including records that the schema does not know or that could not be
/// parsed. [`validate`](Self::validate) says what is wrong.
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
    /// Whether the first of `read_findings` says that the file names another schema.
    names_other_schema: bool,
}

impl Model {
    /// Creates a model with no instances, and a header that names `schema`.
    pub fn new(schema: &Schema) -> Self {
        let frame = Frame { header: Header::new(schema.name()), ..Frame::default() };
        Self {
            store: Store::new(schema.clone()),
            frame,
            read_findings: Vec::new(),
            names_other_schema: false,
        }
    }

    /// Reads the file at `path` with whichever of `schemas` its header names, in any letter case.
    ///
    /// This is the safe way to read. With another edition's schema, most records have the wrong
    /// number of values, and a program finds few instances or none.
    ///
    /// ```no_run
    /// # use step_runtime::{Model, Schema};
    /// # let (ifc2x3, ifc4) = (&Schema::empty(), &Schema::empty());
    /// let model = Model::open(&[ifc2x3, ifc4], "house.ifc")?;
    /// println!("{} instances of {}", model.len(), model.schema().name());
    /// # Ok::<(), step_runtime::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`ReadError::WrongSchema`] if the header names none of them; otherwise as [`read`](Self::read).
    pub fn open(schemas: &[&Schema], path: impl AsRef<Path>) -> Result<Self, ReadError> {
        let input = Input::open(path)?;
        Ok(Self::from_input(input.header().choose(schemas)?, &input))
    }

    /// Reads the file at `path` with `schema`, whatever its header names. If the header names
    /// another schema, the first of the [`read_findings`](Self::read_findings) says so. Use
    /// [`open`](Self::open) to refuse such a file.
    ///
    /// # Errors
    ///
    /// [`ReadError::Io`] if the file cannot be opened or read; otherwise as [`parse`](Self::parse).
    pub fn read(schema: &Schema, path: impl AsRef<Path>) -> Result<Self, ReadError> {
        Ok(Self::from_input(schema, &Input::open(path)?))
    }

    /// As [`read`](Self::read), from the bytes of a file.
    ///
    /// # Errors
    ///
    /// [`ReadError::NotPart21`] if the bytes are of another format, [`ReadError::Archive`] if they
    /// cannot be unpacked, and [`ReadError::TooLarge`] if there are too many. A faulty record is not
    /// an error: it becomes a finding.
    pub fn parse(schema: &Schema, bytes: impl AsRef<[u8]>) -> Result<Self, ReadError> {
        Ok(Self::from_input(schema, &Input::new(bytes.as_ref())?))
    }

    /// As [`read`](Self::read), from an [`Input`], which can set the encoding and the threads.
    pub fn from_input(schema: &Schema, input: &Input) -> Self {
        let (store, frame, read_findings) = part21::read(schema, input);
        Self { store, frame, read_findings, names_other_schema: false }.with_header_checked()
    }

    /// The model that the same text gives under another schema, without parsing it again.
    #[doc(hidden)]
    #[must_use]
    pub fn under(mut self, schema: &Schema) -> Self {
        self.store.rebind(schema);
        self.with_header_checked()
    }

    /// Makes the first finding say so, if the header names another schema than the model's.
    fn with_header_checked(mut self) -> Self {
        let has_schema = !self.store.schema.name().is_empty();
        let mismatch = schema_mismatch(&self.store, &self.frame.header).filter(|_| has_schema);
        let had_mismatch = std::mem::replace(&mut self.names_other_schema, mismatch.is_some());
        self.read_findings.splice(..usize::from(had_mismatch), mismatch);
        self
    }

    /// The schema that the model was read or made with.
    pub fn schema(&self) -> &Schema {
        &self.store.schema
    }

    /// The file's header: its name, author, schema and so on.
    pub fn header(&self) -> &Header {
        &self.frame.header
    }

    /// The file's header, to change before writing.
    pub fn header_mut(&mut self) -> &mut Header {
        &mut self.frame.header
    }

    /// The faults found while reading: a header that names another schema, text that is not a
    /// record, repeated ids and nonstandard syntax. [`validate`](Self::validate) reports these too.
    pub fn read_findings(&self) -> &[Finding] {
        &self.read_findings
    }

    /// Checks every constraint of the schema, on every core.
    ///
    /// ```
    /// use step_runtime::{Code, Model, Schema};
    ///
    /// let report = Model::parse(&Schema::empty(), "DATA; #1=POINT(); ENDSEC;")?.validate();
    /// assert!(report.errors().any(|finding| finding.code == Code::UnknownEntity));
    /// # Ok::<(), step_runtime::Error>(())
    /// ```
    pub fn validate(&self) -> Report {
        self.validate_with(&Options::new()).unwrap_or_else(|_| unreachable!("no rule was named"))
    }

    /// As [`validate`](Self::validate), with `options` that can skip rules, add your own, or limit
    /// the threads.
    ///
    /// # Errors
    ///
    /// [`UnknownRule`] if `options` allow a rule that neither they nor the schema have.
    pub fn validate_with(&self, options: &Options) -> Result<Report, UnknownRule> {
        // Validation checks the schema in the header again, since the header may have been edited
        // and the options may accept another name. So the finding from reading is dropped.
        let read_findings = &self.read_findings[usize::from(self.names_other_schema)..];
        crate::validate::validate(self, read_findings, options)
    }

    /// Writes an exchange file. Everything that was read is kept, except comments and layout.
    ///
    /// # Errors
    ///
    /// [`WriteError::Io`] if `out` fails, and [`WriteError::Header`] if the header has been given a
    /// value that a file cannot hold.
    pub fn write(&self, out: impl io::Write) -> Result<(), WriteError> {
        part21::write(&self.store, &self.frame, out)
    }

    /// As [`write`](Self::write), into a new `Vec`.
    ///
    /// # Errors
    ///
    /// [`WriteError::Header`], as [`write`](Self::write).
    pub fn to_bytes(&self) -> Result<Vec<u8>, WriteError> {
        let mut bytes = Vec::new();
        self.write(&mut bytes).map(|()| bytes)
    }

    /// Writes the file at `path` atomically: it holds either all of the old file or all of the new.
    ///
    /// # Errors
    ///
    /// [`WriteError::Save`] if the system refuses, and [`WriteError::Header`] as [`write`](Self::write).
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
