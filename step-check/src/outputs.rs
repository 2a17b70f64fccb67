//! The guard that every output has to pass, so that writing one never destroys a user's work.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use expressc_support::files::{self, is_stream};
use step_runtime::files::has_exchange_extension;

use crate::{Cache, Catalog};

/// The files that one job writes, and those that it must leave alone.
///
/// [`claim`](Self::claim) each output before the work starts, so that a mistake costs no time. Paths
/// are compared after links and `..` are resolved.
///
/// ```
/// use step_check::{Content, Outputs};
///
/// # let folder = tempfile::tempdir()?;
/// # let (notes, page) = (folder.path().join("notes.txt"), folder.path().join("report.html"));
/// # std::fs::write(&notes, "")?;
/// let mut outputs = Outputs::new();
/// outputs.protect([&notes]);
/// assert!(outputs.claim("the log", &notes, Content::Report).is_err());
/// assert!(outputs.claim("the log", "house.ifc", Content::Report).is_err());
///
/// let page = outputs.claim("the page", &page, Content::Report)?;
/// outputs.write(&page, "<p>No faults.")?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Outputs {
    inputs: Vec<PathBuf>,
    cache: Cache,
    claimed: Vec<Output>,
}

/// A file that [`Outputs::claim`] has accepted.
#[derive(Debug, Clone)]
pub struct Output {
    purpose: &'static str,
    path: PathBuf,
    /// The file that a write would replace. `None` for a pipe or a device, where nothing is lost.
    place: Option<PathBuf>,
}

/// What an output is to hold.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Content {
    /// An exchange file. It may replace another exchange file, unless that is an input.
    ExchangeFile,
    /// Anything else, such as a page, a table or generated code. It never replaces an exchange file.
    Report,
    /// A schema. It may replace another schema, unless that is an input or in the cache.
    Schema,
}

/// Why an output was not written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum OutputError {
    /// Writing it would destroy something.
    #[error("will not write {}, as {reason}", path.display())]
    Refused {
        /// The output's path, as it was given.
        path: PathBuf,
        /// What is in the way.
        reason: Refusal,
    },
    /// The system could not write it. The old file, if there was one, is unchanged.
    #[error("cannot write {}: {cause}", path.display())]
    Write {
        /// The output's path, as it was given.
        path: PathBuf,
        /// What the system said.
        cause: io::Error,
    },
}

/// What is in the way of an output.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Refusal {
    /// The job reads the same file.
    #[error("it is one of the files read")]
    Input,
    /// The path is where the cache keeps a published schema.
    #[error("the cache keeps a fetched schema there")]
    FetchedSchema,
    /// The path is that of an existing `.exp` file.
    #[error("it is a schema")]
    Schema,
    /// The path ends in `.stp`, `.ifc` or the like. A shell turns `--html *.ifc` into such a path.
    #[error("it has the name of an exchange file")]
    NamedAsExchangeFile,
    /// The file has another name, but starts as an exchange file does.
    #[error("it is an exchange file")]
    ExchangeFile,
    /// Two outputs, whose purposes these are, would go to one file.
    #[error("{0} and {1} both name it")]
    Shared(&'static str, &'static str),
}

impl Default for Outputs {
    fn default() -> Self {
        Self::new()
    }
}

impl Outputs {
    /// A guard that knows of no inputs yet, apart from the schemas in the user's cache.
    pub fn new() -> Self {
        Self { inputs: Vec::new(), cache: Cache::of_user(), claimed: Vec::new() }
    }

    /// Adds files that the job reads. Outputs that are already claimed will not replace them either.
    pub fn protect(&mut self, inputs: impl IntoIterator<Item = impl AsRef<Path>>) {
        self.inputs.extend(inputs.into_iter().map(|input| input.as_ref().to_owned()));
    }

    /// Reserves `path` for one output. `purpose`, such as `--html`, names that output in errors.
    ///
    /// # Errors
    ///
    /// [`OutputError::Refused`], for any of the [reasons](Refusal), and [`OutputError::Write`] if
    /// the path leads round a circle of links.
    pub fn claim(
        &mut self,
        purpose: &'static str,
        path: impl AsRef<Path>,
        content: Content,
    ) -> Result<Output, OutputError> {
        let path = path.as_ref().to_owned();
        let place = (!is_stream(&path)).then(|| files::destination(&path)).transpose();
        let place = place.map_err(|cause| OutputError::Write { path: path.clone(), cause })?;
        let output = Output { purpose, path, place };
        self.refuse_inputs(&output)?;
        if let Some(reason) = self.obstacle(&output, content) {
            return Err(OutputError::Refused { path: output.path, reason });
        }
        self.claimed.push(output.clone());
        Ok(output)
    }

    /// Replaces the file of `output` with `bytes`, atomically.
    ///
    /// # Errors
    ///
    /// [`OutputError::Refused`] if the file has been [protected](Self::protect) since it was claimed,
    /// and [`OutputError::Write`] if the system cannot write it.
    pub fn write(&self, output: &Output, bytes: impl AsRef<[u8]>) -> Result<(), OutputError> {
        self.refuse_inputs(output)?;
        files::replace_with(&output.path, bytes)
            .map_err(|cause| OutputError::Write { path: output.path.clone(), cause })
    }

    fn refuse_inputs(&self, output: &Output) -> Result<(), OutputError> {
        // A folder may hold many inputs, and none of them is at a place where there is no file.
        let has_file = output.place.as_ref().is_some_and(|place| place.exists());
        match has_file && self.inputs.iter().any(|input| output.replaces(input)) {
            true => Err(OutputError::Refused { path: output.path.clone(), reason: Refusal::Input }),
            false => Ok(()),
        }
    }

    fn obstacle(&self, output: &Output, content: Content) -> Option<Refusal> {
        let (place, is_no_model) = (output.place.as_ref()?, content != Content::ExchangeFile);
        let names = [&output.path, place];
        let is_schema = |name: &&PathBuf| has_extension(name, "exp") && place.is_file();
        if let Some(earlier) = self.claimed.iter().find(|it| it.place == output.place) {
            Some(Refusal::Shared(earlier.purpose, output.purpose))
        } else if self.is_fetched_schema(output) {
            Some(Refusal::FetchedSchema)
        } else if content != Content::Schema && names.iter().any(is_schema) {
            Some(Refusal::Schema)
        } else if is_no_model && names.iter().any(|name| has_exchange_extension(name)) {
            Some(Refusal::NamedAsExchangeFile)
        } else {
            (is_no_model && starts_as_exchange_file(place)).then_some(Refusal::ExchangeFile)
        }
    }

    /// An absent schema counts too: another file in its place would look like a damaged download.
    fn is_fetched_schema(&self, output: &Output) -> bool {
        let mut names = [&output.path].into_iter().chain(&output.place);
        let entries = || Catalog::built_in().entries().iter();
        names.any(|name| has_extension(name, "exp"))
            && entries().flat_map(|entry| self.cache.path(entry)).any(|it| output.replaces(&it))
    }
}

impl Output {
    /// The path, as it was given.
    pub fn path(&self) -> &Path {
        &self.path
    }

    fn replaces(&self, file: &Path) -> bool {
        self.place.is_some() && files::destination(file).ok() == self.place
    }
}

fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|it| it.eq_ignore_ascii_case(extension))
}

fn starts_as_exchange_file(path: &Path) -> bool {
    const BYTES_READ: u64 = 256;
    let mut start = Vec::new();
    let _ = File::open(path).and_then(|file| file.take(BYTES_READ).read_to_end(&mut start));
    // This drops a byte order mark, and the zeros of UTF-16.
    start.retain(u8::is_ascii_graphic);
    start.starts_with(b"ISO-10303-21;")
}
