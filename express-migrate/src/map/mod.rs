//! Maps: files that say how to migrate what comparing the two schemas cannot work out.
//!
//! A map is parsed into [`syntax`] with no schema at hand. [`express`] then turns its expressions
//! into derived attributes that the compiler checks against the old schema, and [`resolve`] checks
//! the rest against both and gives the [`rules`] that a rewrite follows.

pub(crate) mod express;
mod parse;
pub(crate) mod resolve;
mod resolve_terms;
pub(crate) mod rules;
pub(crate) mod syntax;

use std::path::{Path, PathBuf};

use crate::MapError;
use syntax::{Syntax, TextRange};

/// A map that was written for other schemas has an error on every line, and the first few show
/// that.
const MAX_ERRORS: usize = 50;

/// A parsed map. `docs/migrate.md` describes the language.
///
/// ```
/// let map = express_migrate::Map::parse("shop.map", "MAP order;\n  note := ;\nEND_MAP;");
/// assert_eq!(map.unwrap_err().to_string(), "shop.map:2:11: expected a value, found `;`");
/// ```
#[derive(Debug, Clone)]
pub struct Map {
    name: PathBuf,
    text: String,
    pub(crate) syntax: Syntax,
}

impl Map {
    /// Parses `text`. `name` is the file name to give in errors.
    ///
    /// # Errors
    ///
    /// The first syntax error. Names are checked by [`Migration::new`](crate::Migration::new).
    pub fn parse(name: impl Into<PathBuf>, text: impl Into<String>) -> Result<Self, MapError> {
        let mut map = Self { name: name.into(), text: text.into(), syntax: Syntax::default() };
        map.syntax = parse::parse(&map)?;
        Ok(map)
    }

    /// The file name that errors give for this map.
    pub fn name(&self) -> &Path {
        &self.name
    }

    /// Whether its `MIGRATE` line names these two schemas. `None` if it has no such line.
    pub fn is_for(&self, old: &str, new: &str) -> Option<bool> {
        let header = self.syntax.header.as_ref()?;
        let has = |names: &[TextRange], name| names.iter().any(|&it| self.is(it, name));
        Some(has(&header.from, old) && has(&header.to, new))
    }

    pub(crate) fn text(&self, piece: TextRange) -> &str {
        &self.text[piece.start..piece.end]
    }

    pub(crate) fn is(&self, piece: TextRange, name: &str) -> bool {
        self.text(piece).eq_ignore_ascii_case(name)
    }

    /// Whether `name` is `SELF` with no attribute or group after it.
    pub(crate) fn is_whole_self(&self, name: TextRange) -> bool {
        self.is(name, "SELF") && !self.text[name.end..].trim_start().starts_with(['.', '\\'])
    }

    /// What a `LEAVE` statement says of an entity, a type, `entity.attribute` or `entity.rule`.
    pub(crate) fn reason_for(&self, item: &str) -> Option<&str> {
        let mut left = self.syntax.left.iter();
        let found = left.find(|it| it.names.iter().any(|name| name.matches(self, item)));
        found.map(|it| &*it.reason)
    }

    /// `shop.map:3`.
    pub(crate) fn place(&self, piece: TextRange) -> String {
        format!("{}:{}", self.name.display(), self.error(piece.start, String::new()).line)
    }

    pub(crate) fn error(&self, offset: usize, message: String) -> MapError {
        let before = &self.text.as_bytes()[..offset.min(self.text.len())];
        let start = before.iter().rposition(|&byte| byte == b'\n').map_or(0, |end| end + 1);
        MapError {
            file: self.name.clone(),
            line: 1 + before.iter().filter(|&&byte| byte == b'\n').count(),
            column: 1 + String::from_utf8_lossy(&before[start..]).chars().count(),
            message,
        }
    }
}
