//! Compiles a schema so that its declarations can be looked up.

use express_doc::{Declaration, UnknownName};
use express_model::{Compilation, Loader};

use crate::{SchemaError, Source};

/// The declarations of a schema, with their text and remarks.
#[derive(Debug)]
pub struct Declarations {
    /// It has a schema and an index.
    compilation: Compilation,
}

impl Declarations {
    /// Compiles `source` with `loader`, which has no main file. A published schema gets its errata,
    /// as in a [`Checker`](crate::Checker), unless it is wanted as written.
    ///
    /// # Errors
    ///
    /// If the schema cannot be read, or has errors that `loader` does not go past.
    pub fn load(source: &Source, loader: Loader, is_as_written: bool) -> Result<Self, SchemaError> {
        let mut loader = source.add_to(loader.index(true))?;
        if !is_as_written && matches!(source, Source::Published(..)) {
            loader = source.add_errata_to(loader).keep_published_rules(true);
        }
        Ok(Self { compilation: SchemaError::unless_usable(loader.clone().load()?, &loader)? })
    }

    /// The schema's text and diagnostics, among them any errors that the loader went past.
    pub fn compilation(&self) -> &Compilation {
        &self.compilation
    }

    /// The entity, type, global rule, function, procedure or constant called `name`, in any letter
    /// case; or a single rule, by the name that its findings have.
    ///
    /// # Errors
    ///
    /// [`UnknownName`], with suggestions, if the schema declares no such name.
    pub fn find(&self, name: &str) -> Result<Declaration, UnknownName> {
        self.described().find(name)
    }

    /// All else that can be asked of them.
    pub fn described(&self) -> express_doc::Declarations<'_> {
        express_doc::Declarations::of(&self.compilation)
            .expect("a usable compilation has its index")
    }
}
