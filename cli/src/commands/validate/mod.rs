//! `expressc validate`: the faults in exchange files.

mod documents;

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};
use std::{io, mem};

use expressc_support::threads;
use step_check::explain::Explain;
use step_check::report::{Batch, Finished};
use step_check::{CacheError, Checker, CustomProfile, SchemaError, Source};
use step_runtime::Options;
use step_runtime::console::{self, Status};

use crate::error::{Error, Result};
use crate::output::{self, Format, Output};
use crate::progress::Progress;
use crate::reading::Reading;
use crate::schemas::Assembly;
use documents::Documents;

const EXAMPLES: &str = "\
Examples:
  expressc validate house.ifc
  expressc validate from-supplier.stp --profile import
  expressc validate house.ifc --html report.html --bcf issues.bcf
  expressc validate exports --profile exchange --format json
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

    /// Run a published schema without the corrections of its known slips
    #[arg(long)]
    as_written: bool,

    /// How much to ask of a file: `full`, where every broken rule is an error; `exchange`, where
    /// missing paperwork is a warning; `import`, where only what would spoil an import is an error; or
    /// a file with your own choices
    #[arg(long, value_name = "full|exchange|import|FILE", default_value = "full")]
    profile: PathBuf,

    /// Say why for this many findings of each rule, and print each of them in full [default: 10, of
    /// which text prints the first]
    #[arg(long, value_name = "N|all")]
    explain: Option<Explain>,

    #[command(flatten)]
    documents: Documents,

    /// Count entities that the schema lacks, instead of reporting them
    #[arg(long)]
    partial: bool,

    #[command(flatten)]
    reading: Reading,

    /// Exit with 1 on warnings too
    #[arg(long)]
    strict: bool,

    /// The most threads to use [default: one for each core]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
}

impl Validate {
    pub fn run(&self, output: Output) -> Result<Status> {
        threads::with_jobs(self.jobs, || self.run_within_budget(output))
    }

    fn run_within_budget(&self, output: Output) -> Result<Status> {
        let mut checker = Checker::new().loader(self.assembly.loader()?);
        let profile = CustomProfile::find(&self.profile)?;
        let mut own_files = self.assembly.rules_files().to_vec();
        own_files.extend(profile.path().map(PathBuf::from));
        checker = checker.as_written(self.as_written).custom_profile(profile);
        checker = checker.explain(self.explain.unwrap_or_default());
        checker = self.allow.iter().fold(checker, Checker::allow);
        if let Some(schema) = &self.schema {
            checker = checker.schema(Source::find(schema)?);
        }
        checker.prepare()?;
        checker.check_allowed()?;
        let schema_files = || [checker.files_read(), own_files.clone()].concat();
        let destinations = self.documents.claim(&self.paths, &schema_files())?;

        let unusable = Unusable::default();
        let finished = self.validate(&checker, &unusable, output)?;
        let status = finished.status.max(destinations.write(&finished, &schema_files(), output));
        checker.faulty_schemas().iter().for_each(|schema| output::show_errors(schema));
        // Only now is it known which schemas the files' headers ask for.
        checker.unknown_in_profile().iter().for_each(output::warn);
        checker.check_allowed()?;
        // The process is about to end, which frees a large schema sooner.
        mem::forget(checker);
        Ok(unusable.into_errors().fold(status, |_, error| output.fail(&error)))
    }

    fn validate(&self, checker: &Checker, unusable: &Unusable, output: Output) -> Result<Finished> {
        let progress = Progress::start("Validating".to_owned());
        let mut batch = Batch::new(checker);
        batch.validator.format = match output.format {
            Format::Json => console::Format::Json,
            Format::Text if output.is_coloured => console::Format::ColouredText,
            Format::Text => console::Format::Text,
        };
        batch.validator.is_strict = self.strict;
        batch.validator.encoding = self.reading.encoding;
        batch.validator.progress = progress.reporter().map(|reporter| Arc::new(reporter) as _);
        batch.options = Options::new().partial(self.partial);
        batch.prints_every_explanation = self.explain.is_some();
        self.documents.request(&mut batch);
        let describe_failure = |error| unusable.explain(error);
        batch.describe_failure = &describe_failure;
        let (mut out, mut errors) = (progress.around(io::stdout()), progress.around(io::stderr()));
        batch.run(&self.paths, &mut out, &mut errors).map_err(Error::Output)
    }
}

/// The schemas that did not compile. Their diagnostics are shown once, after all the files.
#[derive(Default)]
struct Unusable(Mutex<Vec<Arc<SchemaError>>>);

impl Unusable {
    /// Says why a file was not validated, and remembers a faulty schema.
    fn explain(&self, error: step_check::Error) -> String {
        if let step_check::Error::Schema(cause) = &error {
            let mut known = self.0.lock().unwrap_or_else(PoisonError::into_inner);
            match **cause {
                SchemaError::Cache(CacheError::Absent(_)) => {
                    return format!("{cause}, or use --schema");
                }
                SchemaError::Faulty { .. } if !known.iter().any(|it| Arc::ptr_eq(it, cause)) => {
                    known.push(cause.clone());
                }
                _ => {}
            }
        }
        Error::from(error).to_string()
    }

    fn into_errors(self) -> impl Iterator<Item = Error> {
        self.0.into_inner().unwrap_or_else(PoisonError::into_inner).into_iter().map(Error::Schema)
    }
}
