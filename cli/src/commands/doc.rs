//! `expressc doc`: a static site that documents a schema.

use std::borrow::Cow;
use std::path::PathBuf;

use express_doc::Site;
use expressc_support::text::counted;
use serde::Serialize;
use step_check::Source;
use step_check::show::Declarations;
use step_runtime::console::Status;

use crate::error::Result;
use crate::output::{self, Output, Summary};
use crate::schemas::Assembly;

const EXAMPLES: &str = "\
Examples:
  expressc doc shop.exp -o site
  expressc doc ap242 -o ap242-doc
  expressc doc modules/ap203/mim.exp -I modules -I resources -o site";

/// Write a site with a page and a diagram for each declaration of a schema
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Doc {
    /// A file, or the name of a bundled or fetched schema
    schema: PathBuf,

    /// The folder to write. It replaces no file but those of an earlier site
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,

    #[command(flatten)]
    assembly: Assembly,

    /// Neither mark nor correct the known slips of a published schema
    #[arg(long)]
    as_written: bool,
}

#[derive(Serialize)]
struct Totals<'a> {
    file: Cow<'a, str>,
    schema: &'a str,
    /// The front page.
    output: Cow<'a, str>,
    declarations: usize,
}

impl Doc {
    pub fn run(&self, output: Output) -> Result<Status> {
        let (source, mut loader) = (Source::find(&self.schema)?, self.assembly.loader()?);
        // The pages show a rule both as it is written and as it is meant, so a copy of a published
        // schema gets its errata too.
        if let Some(errata) = source.errata().filter(|_| !self.as_written) {
            loader = loader.errata_text("errata.exp", errata).keep_published_rules(true);
        }
        let declarations = Declarations::load(&source, loader, true)?;
        output::show_errors(declarations.compilation());
        let mut site = Site::new(declarations.compilation())?;
        for erratum in source.known_slips().into_iter().filter(|_| !self.as_written) {
            site = erratum.subjects().fold(site, |site, name| site.slip(name, &erratum.reason));
        }
        site.write(&self.output)?;

        let front_page = self.output.join("index.html");
        let totals = Totals {
            file: self.schema.to_string_lossy(),
            schema: declarations.described().schema_name(),
            output: front_page.to_string_lossy(),
            declarations: site.declarations(),
        };
        let count = counted(totals.declarations, "declaration");
        let text = format!("{}: {count} of {}", totals.output, totals.schema);
        output.line(&text, &Summary { summary: totals })?;
        Ok(Status::Clean)
    }
}
