//! The schemas that a checker has compiled, each once however many threads ask for it.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use express_model::{Compilation, Loader};
use step_runtime::Schema;

use crate::{SchemaError, Source};

/// A schema that is ready to run.
#[derive(Debug)]
pub struct Compiled {
    /// Its bundled or catalogue name.
    pub name: Option<&'static str>,
    pub schema: Schema,
    /// Kept only where it has errors, which the loader was told to go past.
    pub faults: Option<Arc<Compilation>>,
    /// Whether a file was checked against it, and it was not merely tried.
    is_used: AtomicBool,
}

impl Compiled {
    fn new(source: &Source, loader: &Loader) -> Result<Self, SchemaError> {
        let loader = source.add_to(loader.clone())?;
        let mut compilation = SchemaError::unless_usable(loader.clone().load()?, &loader)?;
        let schema = compilation.schema.take().expect("a usable compilation has a schema");
        let has_errors = compilation.errors().next().is_some();
        Ok(Self {
            name: source.name(),
            schema: express_eval::interpret(schema),
            faults: has_errors.then(|| Arc::new(compilation)),
            is_used: AtomicBool::new(false),
        })
    }

    pub fn mark_used(&self) {
        self.is_used.store(true, Relaxed);
    }
}

type Outcome = Result<Arc<Compiled>, Arc<SchemaError>>;

/// The schemas by name. A checker has at most one that is a file, and so has no name.
#[derive(Debug, Default)]
pub struct Shelf(Mutex<BTreeMap<Option<&'static str>, Arc<OnceLock<Outcome>>>>);

impl Shelf {
    pub fn get(&self, source: &Source, loader: &Loader) -> Outcome {
        let mut slots = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let slot = slots.entry(source.name()).or_default().clone();
        // Other schemas may compile while this one does.
        drop(slots);
        slot.get_or_init(|| Compiled::new(source, loader).map(Arc::new).map_err(Arc::new)).clone()
    }

    pub fn used(&self) -> Vec<Arc<Compiled>> {
        let slots = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let compiled = slots.values().filter_map(|slot| slot.get()?.as_ref().ok());
        compiled.filter(|it| it.is_used.load(Relaxed)).cloned().collect()
    }
}
