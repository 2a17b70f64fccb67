//! The schemas that a checker has compiled, each once however many threads ask for it.

use std::collections::BTreeMap;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use express_model::snapshot::Snapshot;
use express_model::{Compilation, Loader};
use expressc_support::threads;
use step_runtime::Schema;

use crate::explain::Rulebook;
use crate::snapshots::Slot;
use crate::{Cache, Erratum, SchemaError, Source};

/// How each schema is compiled.
#[derive(Debug, Default)]
pub struct Recipe {
    /// Lacks only its main file.
    pub loader: Loader,
    /// Whether published schemas go without their errata.
    pub is_as_written: bool,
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
        let mut loader = source.add_to(recipe.loader.clone())?;
        if !errata.is_empty() {
            loader = source.add_errata_to(loader).keep_published_rules(true);
        }
        let Parts { snapshot, faults, files_read } = Parts::of(loader, cache)?;
        let Snapshot { tables, program, origins, sources } = snapshot;
        let program = Arc::new(program);
        Ok(Self {
            name: source.name(),
            schema: express_eval::interpret_shared(tables, program.clone()),
            rulebook: Arc::new(Rulebook::new(program, sources, origins)),
            errata,
            files_read,
            faults,
            is_used: AtomicBool::new(false),
        })
    }

    pub fn mark_used(&self) {
        self.is_used.store(true, Relaxed);
    }
}

/// What a loader gives.
struct Parts {
    snapshot: Snapshot,
    faults: Option<Arc<Compilation>>,
    files_read: Vec<PathBuf>,
}

impl Parts {
    /// From the cache, or else compiled and put there. A schema with errors is never kept.
    fn of(mut loader: Loader, cache: &Cache) -> Result<Self, SchemaError> {
        let Some(files_read) = loader.read_files() else {
            return Self::compiled(&loader);
        };
        let slot = Slot::of(&loader, cache);
        if let Some(snapshot) = slot.as_ref().and_then(Slot::read) {
            return Ok(Self { snapshot, faults: None, files_read });
        }
        let parts = Self { files_read, ..Self::compiled(&loader)? };
        if let (Some(slot), None) = (slot, &parts.faults) {
            slot.write(&parts.snapshot);
        }
        Ok(parts)
    }

    fn compiled(loader: &Loader) -> Result<Self, SchemaError> {
        let mut compilation = SchemaError::unless_usable(loader.clone().load()?, loader)?;
        let schema = compilation.schema.take().expect("a usable compilation has a schema");
        let has_errors = compilation.errors().next().is_some();
        let sources = match has_errors {
            true => compilation.sources.clone(),
            false => std::mem::take(&mut compilation.sources),
        };
        let (tables, program, origins) = (schema.tables, schema.program, schema.origins);
        Ok(Self {
            snapshot: Snapshot { tables, program, origins, sources },
            files_read: compilation.files_read.clone(),
            faults: has_errors.then(|| Arc::new(compilation)),
        })
    }
}

type Outcome = Result<Arc<Compiled>, Arc<SchemaError>>;

/// A schema's name, and whether it is a stand-in. A checker has at most one schema that is a file,
/// and so has no name.
type Key = (Option<&'static str>, bool);

#[derive(Debug, Default)]
pub struct Shelf(Mutex<BTreeMap<Key, Arc<OnceLock<Outcome>>>>);

impl Shelf {
    pub fn get(&self, source: &Source, recipe: &Recipe, cache: &Cache) -> Outcome {
        let mut slots = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let key = (source.name(), matches!(source, Source::StandIn(_)));
        let slot = slots.entry(key).or_default().clone();
        // Other schemas may compile while this one does.
        drop(slots);
        let compile = || Compiled::new(source, recipe, cache).map(Arc::new).map_err(Arc::new);
        // A pool's thread that waited for helpers might take up a file that needs this very slot.
        let alone = threads::is_in_pool().then_some(NonZeroUsize::MIN);
        slot.get_or_init(|| threads::with_jobs(alone, compile)).clone()
    }

    pub fn used(&self) -> Vec<Arc<Compiled>> {
        let slots = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let compiled = slots.values().filter_map(|slot| slot.get()?.as_ref().ok());
        compiled.filter(|it| it.is_used.load(Relaxed)).cloned().collect()
    }
}
