//! Which maps apply to each step of a migration.

use std::path::{Path, PathBuf};

use step_check::SchemaError;

use crate::{Error, Leg, Map, route};

/// The maps that a [`Migrator`](crate::Migrator) uses: your own files, and then the bundled maps.
///
/// ```
/// use express_migrate::Maps;
///
/// assert_eq!(Maps::new().between("IFC2X3", "IFC4X3_ADD2")?.len(), 2);
/// assert!(Maps::new().bundled(false).between("IFC2X3", "IFC4")?.is_empty());
/// # Ok::<(), express_migrate::Error>(())
/// ```
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct Maps {
    files: Vec<PathBuf>,
    omits_bundled: bool,
}

/// The catalogue name of the edition that a step leads to, unless it is the last, and its maps.
type Stage = (Option<&'static str>, Vec<Map>);

impl Maps {
    /// The bundled maps alone.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a map of your own. Where two cover the same attribute or entity, the earlier one wins.
    pub fn file(mut self, path: impl Into<PathBuf>) -> Self {
        self.files.push(path.into());
        self
    }

    /// Whether to use the bundled maps. On by default.
    pub fn bundled(self, uses_bundled: bool) -> Self {
        Self { omits_bundled: !uses_bundled, ..self }
    }

    /// The paths of your own maps.
    pub fn files(&self) -> &[PathBuf] {
        &self.files
    }

    /// Reads the maps of every step between the schemas called `from` and `to`.
    ///
    /// # Errors
    ///
    /// [`Error::Check`] for a file that cannot be read, [`Error::Map`] for a syntax error, and
    /// [`Error::MapOfNoStep`] if there are several steps and a map does not say which it is for.
    pub fn between(&self, from: &str, to: &str) -> Result<Vec<Map>, Error> {
        Ok(self.stages(from, to)?.into_iter().flat_map(|(_, maps)| maps).collect())
    }

    pub(crate) fn stages(&self, from: &str, to: &str) -> Result<Vec<Stage>, Error> {
        let own: Vec<_> = self.files.iter().map(|path| read_map(path)).collect::<Result<_, _>>()?;
        let legs = route(from, to)?;
        let is_for = |map: &Map, leg: &Leg| map.is_for(&leg.from, &leg.to) == Some(true);
        if self.omits_bundled {
            return Ok(vec![(None, own)]);
        }
        if let Some(stray) =
            own.iter().find(|map| legs.len() > 1 && !legs.iter().any(|leg| is_for(map, leg)))
        {
            let lines: Vec<_> =
                legs.iter().map(|leg| format!("`MIGRATE {} TO {};`", leg.from, leg.to)).collect();
            let (map, headings) = (stray.name().to_owned(), lines.join(" or "));
            return Err(Error::MapOfNoStep { map, headings });
        }
        let maps = |leg: &Leg| {
            let own = own.iter().filter(|map| legs.len() == 1 || is_for(map, leg));
            own.chain(&leg.map).cloned().collect()
        };
        Ok(legs.iter().map(|leg| (leg.edition, maps(leg))).collect())
    }
}

fn read_map(path: &Path) -> Result<Map, Error> {
    let bytes =
        std::fs::read(path).map_err(|cause| SchemaError::Read { path: path.into(), cause })?;
    Ok(Map::parse(path, express_parser::decode(&bytes))?)
}
