//! `expressc validate`: the faults in exchange files.

mod by_header;
mod settings;

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::Arc;
use std::{io, mem};

use step_runtime::console::{self, Chooser, Status, Validator};

use crate::error::{Error, Result};
use crate::output::{Format, Output};
use crate::progress::Progress;
use crate::published::{Cache, Catalog};
use crate::schemas::{Assembly, Source};
use by_header::ByHeader;
use settings::Settings;

const EXAMPLES: &str = "\
Examples:
  expressc validate house.ifc
  expressc validate exports --format json
  expressc validate part.stp --schema ap242 --rules gdt_practices
  expressc validate part.stp --schema aic_520 --partial
  expressc validate part.stp --allow draughting_annotation_occurrence.wr7";

/// Check STEP and IFC files against a schema
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Validate {
    /// Exchange files, or folders to search for them
    #[arg(required = true, value_name = "FILE|DIR")]
    paths: Vec<PathBuf>,

    /// A file, or the name of a bundled or fetched schema [default: each file's FILE_SCHEMA]
    #[arg(long)]
    schema: Option<PathBuf>,

    #[command(flatten)]
    assembly: Assembly,

    /// Skip a rule (`entity.label`), or all those of an entity, type or global rule
    #[arg(long, value_name = "RULE")]
    allow: Vec<String>,

    /// Count entities that the schema lacks, instead of reporting them
    #[arg(long)]
    partial: bool,

    /// The encoding of unescaped bytes in strings, such as gbk, shift_jis or windows-1251
    #[arg(long, value_name = "NAME", value_parser = console::encoding_named)]
    encoding: Option<&'static console::Encoding>,

    /// Exit with 1 on warnings too
    #[arg(long)]
    strict: bool,

    /// The most threads to use [default: one for each core]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
}

impl Validate {
    pub fn run(&self, output: Output) -> Result<Status> {
        let settings =
            Settings { loader: self.assembly.loader()?, allow: &self.allow, partial: self.partial };
        match &self.schema {
            Some(schema) => {
                let choice = settings.choose(&Source::find(schema)?)?;
                settings.check_allowed(&[&choice.schema])?;
                let status = self.validate(output, &|_| Ok(choice.clone()));
                // The process is about to end, which frees a large schema sooner.
                mem::forget(choice);
                status
            }
            None => {
                let chooser = ByHeader::new(&settings, Catalog::built_in(), Cache::of_user());
                let status = self.validate(output, &|header| chooser.choose(header))?;
                // Only now is it known which schemas are in use.
                settings.check_allowed(&chooser.schemas())?;
                let status = chooser.faults().fold(status, |_, fault| output.fail(fault));
                mem::forget(chooser);
                Ok(status)
            }
        }
    }

    fn validate(&self, output: Output, choose: Chooser) -> Result<Status> {
        let progress = Progress::start("Validating".to_owned());
        let mut validator = Validator::default();
        validator.format = match output.format {
            Format::Json => console::Format::Json,
            Format::Text if output.is_coloured => console::Format::ColouredText,
            Format::Text => console::Format::Text,
        };
        validator.is_strict = self.strict;
        validator.jobs = self.jobs;
        validator.encoding = self.encoding;
        validator.progress = progress.reporter().map(|reporter| Arc::new(reporter) as _);
        let (mut out, mut errors) = (progress.around(io::stdout()), progress.around(io::stderr()));
        validator.validate(&self.paths, choose, &mut out, &mut errors).map_err(Error::Output)
    }
}
