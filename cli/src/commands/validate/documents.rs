//! `--html` and `--bcf`: the files that a validation writes.

use std::path::PathBuf;
use std::time::SystemTime;

use expressc_support::text::{counted, first_few};
use step_check::report::{Batch, Finished, exchange_files};
use step_check::{Content, OutputError, Outputs};
use step_runtime::console::Status;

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

/// The [`Documents`], once it is known that writing them destroys nothing.
pub struct Destinations {
    outputs: Outputs,
    html: Option<step_check::Output>,
    bcf: Option<step_check::Output>,
}

impl Documents {
    /// Fails, before any time is spent, if writing would destroy something. `paths` are the files
    /// and folders to validate.
    pub fn claim(&self, paths: &[PathBuf], schema_files: &[PathBuf]) -> Result<Destinations> {
        let mut outputs = Outputs::new();
        outputs.protect(schema_files);
        // Searching the folders is wasted if nothing is to be written.
        if self.html.is_some() || self.bcf.is_some() {
            outputs.protect(exchange_files(paths).into_iter().flatten());
        }
        let mut claim = |flag, path: &Option<PathBuf>| {
            path.as_ref().map(|path| outputs.claim(flag, path, Content::Report)).transpose()
        };
        let (html, bcf) = (claim("--html", &self.html)?, claim("--bcf", &self.bcf)?);
        Ok(Destinations { outputs, html, bcf })
    }

    pub fn request(&self, batch: &mut Batch) {
        (batch.makes_html, batch.makes_bcf) = (self.html.is_some(), self.bcf.is_some());
    }
}

impl Destinations {
    /// Writes each document, even if the other fails. `schema_files` have been read by now.
    pub fn write(
        mut self,
        finished: &Finished,
        schema_files: &[PathBuf],
        output: Output,
    ) -> Status {
        self.outputs.protect(schema_files);
        let Finished { html, bcf, .. } = finished;
        // With no file at all, the reason has been given already.
        let page = self.html.iter().filter(|_| !html.is_empty());
        let page = page.map(|page| Ok(self.outputs.write(page, html.to_page())?));
        let archive = self.bcf.iter().map(|archive| {
            let path = archive.path().to_owned();
            if bcf.ifc_files() == 0 {
                return Err(Error::NoIfc(path));
            }
            if let others @ [_, ..] = bcf.other_files() {
                let count = counted(others.len(), "file");
                let names = first_few(others.iter(), FILES_SHOWN, ", ");
                let note = format!("note: --bcf is for IFC, and leaves out {count}: {names}");
                output::remark(&output::printable_lines(&note));
            }
            let bytes = bcf.to_bytes(SystemTime::now());
            let bytes = bytes.map_err(|cause| OutputError::Write { path, cause })?;
            Ok(self.outputs.write(archive, bytes)?)
        });
        page.chain(archive).filter_map(Result::err).fold(Status::Clean, |_, it| output.fail(&it))
    }
}
