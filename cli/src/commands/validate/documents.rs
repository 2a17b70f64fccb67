//! `--html` and `--bcf`: the files that a validation writes.

use std::cell::LazyCell;
use std::path::PathBuf;
use std::time::SystemTime;

use expressc_support::files;
use expressc_support::text::{counted, first_few};
use step_check::report::{Batch, Finished, exchange_files};
use step_check::{Cache, Catalog, Checker};
use step_runtime::console::Status;
use step_runtime::console::pieces::has_exchange_extension;

use crate::destination::{is_same_place, refuse_input};
use crate::error::{Error, Result};
use crate::output::{self, Output};

/// The files that a note lists; the rest are counted.
const FILES_SHOWN: usize = 5;

#[derive(Debug, clap::Args)]
pub struct Documents {
    /// Also write one page with search, filters and linked instances
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,

    /// Also write a BCF 2.1 archive, in which BIM tools show the faulty elements of IFC files
    #[arg(long, value_name = "FILE")]
    bcf: Option<PathBuf>,
}

impl Documents {
    fn destinations(&self) -> impl Iterator<Item = &PathBuf> {
        self.html.iter().chain(&self.bcf)
    }

    /// Fails, before any time is spent, if writing would destroy something.
    pub fn check_destinations(&self, paths: &[PathBuf], checker: &Checker) -> Result<()> {
        if let (Some(html), Some(bcf)) = (&self.html, &self.bcf)
            && is_same_place(html, bcf)
        {
            return Err(Error::SameDestination(bcf.clone()));
        }
        // Folders are searched once, and only if something is to be written.
        let inputs = LazyCell::new(|| {
            let cache = Cache::of_user();
            let fetched = Catalog::built_in().entries().iter().flat_map(|it| cache.path(it));
            let mut inputs: Vec<_> = exchange_files(paths).into_iter().flatten().collect();
            inputs.extend(fetched.chain(checker.files_read()));
            inputs
        });
        for destination in self.destinations() {
            refuse_input(destination, &*inputs)?;
            // The shell turns `--html *.ifc` into a model to write over, and others to read.
            if has_exchange_extension(destination) {
                return Err(Error::NamedAsExchangeFile(destination.clone()));
            }
        }
        Ok(())
    }

    pub fn request(&self, batch: &mut Batch) {
        (batch.makes_html, batch.makes_bcf) = (self.html.is_some(), self.bcf.is_some());
    }

    /// Writes each that was asked for, even if the other fails. `schema_files` were read as well.
    pub fn write(&self, finished: &Finished, schema_files: &[PathBuf], output: Output) -> Status {
        let save = |path: &PathBuf, bytes: std::io::Result<Vec<u8>>| {
            refuse_input(path, schema_files)?;
            bytes
                .and_then(|bytes| files::replace_with(path, bytes))
                .map_err(|cause| Error::Write { path: path.clone(), cause })
        };
        let Finished { html, bcf, .. } = finished;
        // With no file at all, the reason has been given already.
        let page = self.html.iter().filter(|_| !html.is_empty());
        let page = page.map(|path| save(path, Ok(html.to_page().into_bytes())));
        let archive = self.bcf.iter().map(|path| {
            if bcf.ifc_files() == 0 {
                return Err(Error::NoIfc(path.clone()));
            }
            if let others @ [_, ..] = bcf.other_files() {
                let count = counted(others.len(), "file");
                let names = first_few(others.iter(), FILES_SHOWN, ", ");
                let note = format!("note: --bcf is for IFC, and leaves out {count}: {names}");
                output::remark(&output::printable_lines(&note));
            }
            save(path, bcf.to_bytes(SystemTime::now()))
        });
        page.chain(archive).filter_map(Result::err).fold(Status::Clean, |_, it| output.fail(&it))
    }
}
