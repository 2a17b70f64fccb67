//! The schemas that a checker has compiled, each once however many threads ask for it.

use std::collections::BTreeMap;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use express_model::snapshot::Snapshot;
use express_model::{Compilation, Correction, Loader};
use expressc_schemas::Bundled;
use expressc_support::threads;
use step_explain::Rulebook;
use step_runtime::Schema;

use crate::snapshots::Slot;
use crate::{Cache, Erratum, SchemaError, Source};

/// How each schema is compiled.
#[derive(Debug, Default)]
pub struct Recipe {
    /// Lacks only its main file.
    pub loader: Loader,
    /// Whether published schemas go without their errata.
    pub is_as_written: bool,
    /// The bundled rules that the profile adds.
    pub added_rules: Vec<&'static Bundled>,
}

/// A schema that is ready to run.
#[derive(Debug)]
pub struct Compiled {
    /// Its bundled or catalogue name.
    pub name: Option<&'static str>,
    pub schema: Schema,
    pub rulebook: Arc<Rulebook>,
    /// Those that were applied to it.
    pub errata: Vec<&'static Erratum>,
    /// The constraints that they correct, which run in both versions.
    pub corrections: Vec<Correction>,
    /// Kept only where it has errors, which the loader was told to go past.
    pub faults: Option<Arc<Compilation>>,
    pub files_read: Vec<PathBuf>,
    /// Whether a file was checked against it, and it was not merely tried.
    is_used: AtomicBool,
}

impl Compiled {
    fn new(source: &Source, recipe: &Recipe, cache: &Cache) -> Result<Self, SchemaError> {
        let errata = match source {
            Source::Published(catalog, entry, _) if !recipe.is_as_written => {
                catalog.errata_of(entry)
            }
            _ => Vec::new(),
        };
        let mut loader = source.add_to(recipe.loader.clone().docs(true))?;
        for &rules in &recipe.added_rules {
            loader = Source::Bundled(rules).add_as_rules_to(loader)?;
        }
        if !errata.is_empty() {
            loader = source.add_errata_to(loader).keep_published_rules(true);
        }
        let Parts { snapshot, faults, files_read } = Parts::of(loader, cache, |_| true)?;
        let Snapshot { tables, program, corrections, remarks } = snapshot;
        let rulebook = Arc::new(Rulebook::new(tables, program, remarks));
        Ok(Self {
            name: source.name(),
            schema: rulebook.schema().clone(),
            rulebook,
            errata,
            corrections,
            files_read,
            faults,
            is_used: AtomicBool::new(false),
        })
    }

    pub fn mark_used(&self) {
        self.is_used.store(true, Relaxed);
    }
}

/// The schema of `loader`, by way of the cache. See [`Checker::schema_with`](crate::Checker::schema_with).
pub fn schema(
    loader: Loader,
    cache: &Cache,
    is_accepted: impl FnOnce(&Compilation) -> bool,
) -> Result<Schema, SchemaError> {
    let Snapshot { tables, program, remarks, .. } = Parts::of(loader, cache, is_accepted)?.snapshot;
    Ok(Rulebook::new(tables, program, remarks).schema().clone())
}

/// What a loader gives.
struct Parts {
    snapshot: Snapshot,
    faults: Option<Arc<Compilation>>,
    files_read: Vec<PathBuf>,
}

impl Parts {
    /// From the cache, or else compiled and put there. A schema with errors is never kept, nor one
    /// that interfaces a fetched schema, since its key does not cover that. One that is not
    /// `is_accepted` is an error.
    fn of(
        mut loader: Loader,
        cache: &Cache,
        is_accepted: impl FnOnce(&Compilation) -> bool,
    ) -> Result<Self, SchemaError> {
        let files_read = loader.read_files();
        let slot = files_read.as_ref().and_then(|_| Slot::of(&loader, cache));
        if let Some(snapshot) = slot.as_ref().and_then(Slot::read) {
            return Ok(Self { snapshot, faults: None, files_read: files_read.unwrap_or_default() });
        }
        let mut compilation = SchemaError::unless_usable(loader.clone().load()?, &loader)?;
        if !is_accepted(&compilation) {
            let compilation = Box::new(compilation);
            return Err(SchemaError::Faulty { compilation, could_keep_going: false });
        }
        let snapshot = compilation.schema.take().expect("a usable compilation has a schema").into();
        let files_read = files_read.into_iter().flatten().chain(compilation.files_read.clone());
        let files_read = files_read.collect();
        let is_keyed = !compilation.files.iter().any(|file| file.is_from_finder);
        let has_errors = compilation.errors().next().is_some();
        if let Some(slot) = slot.filter(|_| is_keyed && !has_errors) {
            slot.write(&snapshot, &compilation.sources);
        }
        Ok(Self { snapshot, files_read, faults: has_errors.then(|| Arc::new(compilation)) })
    }
}

type Outcome = Result<Arc<Compiled>, Arc<SchemaError>>;

/// A schema's name, and whether it is a stand-in. A checker has at most one schema that is a file,
/// and so has no name.
type Key = (Option<&'static str>, bool);

/// The place of one schema, which is empty while that is being compiled.
#[derive(Debug, Clone)]
struct Place {
    outcome: Arc<OnceLock<Outcome>>,
    /// The id of the process that compiles it.
    process: u32,
}

impl Default for Place {
    fn default() -> Self {
        Self { outcome: Arc::default(), process: std::process::id() }
    }
}

#[derive(Debug, Default)]
pub struct Shelf(Mutex<BTreeMap<Key, Place>>);

impl Shelf {
    pub fn get(&self, source: &Source, recipe: &Recipe, cache: &Cache) -> Outcome {
        let mut places = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let place =
            places.entry((source.name(), matches!(source, Source::StandIn(_)))).or_default();
        // The child of a `fork` lacks the thread that was compiling, and would wait for it for ever.
        if place.outcome.get().is_none() && place.process != std::process::id() {
            *place = Place::default();
        }
        let outcome = place.outcome.clone();
        // Other schemas may compile while this one does.
        drop(places);
        let compile = || Compiled::new(source, recipe, cache).map(Arc::new).map_err(Arc::new);
        // A pool's thread that waited for helpers might take up a file that needs this very schema.
        let alone = threads::is_in_pool().then_some(NonZeroUsize::MIN);
        outcome.get_or_init(|| threads::with_jobs(alone, compile)).clone()
    }

    pub fn used(&self) -> Vec<Arc<Compiled>> {
        let places = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let compiled = places.values().filter_map(|place| place.outcome.get()?.as_ref().ok());
        compiled.filter(|it| it.is_used.load(Relaxed)).cloned().collect()
    }
}

#[cfg(test)]
mod tests {
    use std::sync::mpsc;

    use super::*;

    #[test]
    fn a_schema_that_the_parent_of_a_fork_was_compiling_is_compiled_again() {
        let source = Source::Bundled(expressc_schemas::find("ifc_draughting").unwrap());
        let parents = Place { process: std::process::id().wrapping_add(1), ..Place::default() };
        let (outcome, (started, has_started)) = (parents.outcome.clone(), mpsc::channel());
        // To the child, the compiling thread is one that never goes on.
        std::thread::spawn(move || {
            outcome.get_or_init(|| {
                started.send(()).unwrap();
                loop {
                    std::thread::park();
                }
            });
        });
        has_started.recv().unwrap();

        let shelf = Shelf(Mutex::new([((source.name(), false), parents)].into()));
        let (folder, (done, is_done)) = (tempfile::tempdir().unwrap(), mpsc::channel());
        let cache = Cache::at(folder.path());
        std::thread::spawn(move || {
            done.send(shelf.get(&source, &Recipe::default(), &cache).is_ok())
        });
        assert_eq!(is_done.recv_timeout(std::time::Duration::from_secs(120)), Ok(true));
    }
}
