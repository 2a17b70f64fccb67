//! Compares two schemas, measures the changes on a file, and says which of them `migrate` handles.

use std::path::{Path, PathBuf};

use express_diff::Diff;
use express_migrate::Maps;
use express_model::{Compilation, Loader};
use expressc_support::threads;
use step_check::explain::Explain;
use step_check::{Checker, SchemaError, Source};
use step_runtime::Options;

use crate::error::{Error, Result, Side};

/// Two schemas to compare.
#[derive(Debug)]
pub struct Job {
    /// The earlier schema, as [`Source::find`] takes it.
    pub old: PathBuf,
    pub new: PathBuf,
    /// These two have no main file.
    pub old_loader: Loader,
    pub new_loader: Loader,
    /// An exchange file of the old schema, on which to measure the changes.
    pub data: Option<PathBuf>,
    /// Whether to keep only the changes that cause errors in `data`.
    pub is_failing_only: bool,
    /// The declarations whose changes to keep. With none, all are kept.
    pub only: Vec<String>,
    pub maps: Maps,
}

impl Job {
    /// Compiles the old schema and the new one, for [`compare`](Self::compare).
    pub fn load_both(&self) -> Result<(Compilation, Compilation)> {
        let (old, new) = threads::both(|| self.load(Side::Old), || self.load(Side::New));
        let usable = |(compilation, loader)| SchemaError::unless_usable(compilation, &loader);
        Ok((usable(old?)?, usable(new?)?))
    }

    pub fn compare<'a>(&self, old: &'a Compilation, new: &'a Compilation) -> Result<Diff<'a>> {
        let mut diff = express_diff::compare(old, new)?;
        diff.set_editions(edition(&self.old)?, edition(&self.new)?);
        if let Some(path) = &self.data {
            let input = super::read(path, None).map_err(|error| Error::Data(Box::new(error)))?;
            // As `validate --schema NEW` checks it, with the errata of a published schema.
            let checker = Checker::new().loader(self.new_loader.clone()).explain(Explain::First(0));
            let checker = checker.schema(Source::find(&self.new)?);
            let report = checker.check_input(input.clone(), &Options::new())?.report;
            diff.measure_with(&path.to_string_lossy(), &input, &report);
        }
        let (old_schema, new_schema) = diff.schemas();
        let maps = self.maps.between(old_schema.tables.name(), new_schema.tables.name())?;
        express_migrate::describe_handling(&mut diff, &maps);
        if !self.only.is_empty() {
            diff.retain_named(&self.only)?;
        }
        if self.is_failing_only {
            diff.retain_failing();
        }
        Ok(diff)
    }

    fn load(&self, side: Side) -> Result<(Compilation, Loader)> {
        let (schema, loader) = match side {
            Side::Old => (&self.old, &self.old_loader),
            Side::New => (&self.new, &self.new_loader),
        };
        let loader = Source::find(schema)?.add_to(loader.clone())?;
        let compilation = loader.clone().load().map_err(|cause| Error::LoadSide { side, cause })?;
        Ok((compilation, loader))
    }
}

/// The catalogue's title for `schema`, if that names a published one.
fn edition(schema: &Path) -> Result<Option<&'static str>> {
    Ok(match Source::find(schema)? {
        Source::Published(_, entry, _) => Some(&entry.title),
        _ => None,
    })
}
