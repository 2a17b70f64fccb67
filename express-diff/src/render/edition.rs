//! What the page calls the two schemas and their files.

use std::path::{Path, PathBuf};

use crate::Place;
use crate::side::Side;

/// Where one of the two schemas comes from.
pub(crate) struct Edition {
    /// The title of a published schema.
    pub title: Option<String>,
    /// The name after `SCHEMA`, which successive editions often share.
    schema: String,
    file: PathBuf,
}

impl Edition {
    pub fn of(side: &Side<'_>) -> Self {
        let file = side.schema_place().map(|place| place.file).unwrap_or_default();
        Self { title: None, schema: side.tables.name().to_owned(), file }
    }

    /// Its title, or else its schema and as much of its path as tells it from `other`.
    pub(super) fn name_beside(&self, other: &Self) -> String {
        if let Some(title) = &self.title {
            return title.clone();
        }
        let is_namesake = other.title.is_none() && self.file.file_name() == other.file.file_name();
        let shared = self.file.ancestors().skip(1).find(|folder| other.file.starts_with(folder));
        let own = shared.and_then(|folder| self.file.strip_prefix(folder).ok());
        let file = if is_namesake { own.unwrap_or(&self.file) } else { without_folder(&self.file) };
        format!("{} ({})", self.schema, file.display())
    }

    /// `file:line`, without the folder of a published schema.
    pub(super) fn describe(&self, place: &Place) -> String {
        let file = if self.title.is_some() { without_folder(&place.file) } else { &place.file };
        format!("{}:{}", file.display(), place.line)
    }
}

fn without_folder(path: &Path) -> &Path {
    path.file_name().map_or(path, Path::new)
}
