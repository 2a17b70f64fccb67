//! `expressc fetch`: downloads published schemas, or lists them.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use clap::builder::{PathBufValueParser, TypedValueParser};
use expressc_schemas::BUNDLED;
use expressc_support::text::printable;
use serde::Serialize;
use step_check::{Cache, Catalog, Checker, State};
use step_runtime::console::Status;
use step_runtime::{Input, ReadError};

use crate::error::{Error, Result};
use crate::output::{Format, Output, Summary};
use crate::progress::Progress;
use crate::published::{Fetched, Fetcher, Origin};

const EXAMPLES: &str = "\
Examples:
  expressc fetch
  expressc fetch ifc4 ap242
  expressc fetch --for exports
  expressc fetch aic-520 --mirror /mnt/schemas

EXPRESSC_CACHE overrides the folder that schemas are kept in.";

/// Download published schemas, or list them
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Fetch {
    /// What to download, with all that it interfaces [default: list the catalogue]
    #[arg(value_name = "NAME")]
    names: Vec<String>,

    /// Download what `validate` needs for this file, or for those in this folder
    #[arg(long = "for", value_name = "FILE|DIR", num_args = 1..)]
    files: Vec<PathBuf>,

    /// Take the files from here, and never from their publishers
    #[arg(long, value_name = "URL|DIR", value_parser = PathBufValueParser::new().try_map(Origin::mirror))]
    mirror: Option<Origin>,
}

#[derive(Serialize)]
struct Done<'a> {
    name: &'a str,
    file: Cow<'a, str>,
    result: Fetched,
}

#[derive(Serialize)]
struct Listed<'a> {
    name: &'a str,
    state: &'static str,
    title: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    url: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    sha256: Option<String>,
}

impl Fetch {
    pub fn run(self, output: Output) -> Result<Status> {
        let (catalog, cache) = (Catalog::built_in(), Cache::of_user());
        if self.names.is_empty() && self.files.is_empty() {
            return list(catalog, &cache, output);
        }
        let (mut names, mut status) = (self.names, Status::Clean);
        for file in step_check::report::exchange_files(&self.files) {
            match file.and_then(|file| editions_for(&file)) {
                Ok(editions) => names.extend(editions),
                Err(why) => status = output.fail(&Error::FetchFor(why)),
            }
        }
        if names.is_empty() && status == Status::Clean && output.format == Format::Text {
            output.write("Nothing to fetch: the schemas of these files are bundled\n")?;
        }
        let fetcher = Fetcher::new(catalog, &cache, self.mirror.unwrap_or_default());
        for entry in fetcher.plan(&names)? {
            let progress = Progress::start(format!("Fetching {}", entry.name));
            let result = fetcher.fetch(entry)?;
            drop(progress);
            let path = cache.path(entry)?;
            let done = Done { name: &entry.name, file: path.to_string_lossy(), result };
            let verb = match result {
                Fetched::Kept => "is already in",
                Fetched::Downloaded => "was fetched to",
                Fetched::Replaced => "was damaged, and was fetched again to",
            };
            output.line(
                &format!("{} {verb} {}", done.name, done.file),
                &Summary { summary: &done },
            )?;
        }
        Ok(status)
    }
}

fn editions_for(file: &Path) -> Result<Vec<String>, String> {
    let editions =
        Input::open(file).map_err(Into::into).and_then(|it| Checker::new().editions_for(&it));
    match editions {
        Ok(editions) => Ok(editions.iter().map(|entry| entry.name.clone()).collect()),
        Err(step_check::Error::Read(error @ ReadError::Io { .. })) => Err(error.to_string()),
        Err(error) => Err(format!("{}: {error}", file.display())),
    }
}

fn list(catalog: &Catalog, cache: &Cache, output: Output) -> Result<Status> {
    let write = |row: Listed| {
        output.line(&format!("{:<18} {:<8} {}", row.name, row.state, row.title), &row)
    };
    for entry in catalog.entries() {
        let state = match cache.state(entry)? {
            State::Sound(_) => "fetched",
            State::Absent => "absent",
            State::Damaged => "damaged",
        };
        let (url, sha256) = (Some(entry.url.as_str()), Some(entry.sha256.to_string()));
        write(Listed { name: &entry.name, state, title: &entry.title, url, sha256 })?;
    }
    for file in BUNDLED {
        let title = &format!("SCHEMA {}", file.schema);
        write(Listed { name: file.name, state: "bundled", title, url: None, sha256: None })?;
    }
    if let (Format::Text, Ok(folder)) = (output.format, cache.folder()) {
        let folder = printable(&folder.to_string_lossy());
        output.write(&format!("\n`expressc fetch NAME` downloads one to {folder}\n"))?;
    }
    Ok(Status::Clean)
}
