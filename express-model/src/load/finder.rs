//! The last place in which an interfaced schema is looked for.

use std::fmt::Debug;
use std::hash::{Hash, Hasher};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::PathBuf;
use std::sync::Arc;

/// Finds schemas by their declared names, where no given file or folder has them.
pub trait SchemaFinder: Debug + Send + Sync + UnwindSafe + RefUnwindSafe {
    /// The file that declares the schema `name`, and its text.
    ///
    /// # Errors
    ///
    /// Fails if there is no such file at hand, with advice on how to get it if there is any.
    fn find(&self, name: &str) -> Result<(PathBuf, String), Option<String>>;
}

#[derive(Debug, Clone)]
pub(super) struct Finder(pub Arc<dyn SchemaFinder>);

/// What a finder gives is not known beforehand. A cache must not keep a schema that needed one:
/// see [`FileFacts::is_from_finder`](crate::FileFacts::is_from_finder).
impl Hash for Finder {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}
