//! Which maps apply to each step of a migration.

use std::path::{Path, PathBuf};

use step_check::SchemaError;

use crate::{Action, Error, Leg, Map, Note, route};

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

/// The steps of a migration.
pub(crate) struct Way {
    pub stages: Vec<Stage>,
    /// Set if one direct step replaces the several of the bundled maps. It says why.
    pub warning: Option<Note>,
}

impl Way {
    fn shortcut(own: Vec<Map>, reason: String) -> Self {
        let warning = Note {
            action: Action::Warned,
            instance: None,
            item: "FILE_SCHEMA".to_owned(),
            message:
                "the bundled maps were not used, so values may be lost or change their meaning"
                    .to_owned(),
            reason: Some(reason),
        };
        Self { stages: vec![(None, own)], warning: Some(warning) }
    }
}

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
        let stages = self.way(from, to, |_| true)?.stages;
        Ok(stages.into_iter().flat_map(|(_, maps)| maps).collect())
    }

    /// The steps to take. `is_fetched` is asked about each edition that they would pass through.
    pub(crate) fn way(
        &self,
        from: &str,
        to: &str,
        is_fetched: impl Fn(&str) -> bool,
    ) -> Result<Way, Error> {
        let own: Vec<_> = self.files.iter().map(|path| read_map(path)).collect::<Result<_, _>>()?;
        if self.omits_bundled {
            return Ok(Way { stages: vec![(None, own)], warning: None });
        }
        let legs = route(from, to)?;
        let is_for = |map: &Map, leg: &Leg| map.is_for(&leg.from, &leg.to) == Some(true);
        let stray = own.iter().find(|map| !legs.iter().any(|leg| is_for(map, leg)));
        if let Some(stray) = stray.filter(|_| legs.len() > 1) {
            let lines: Vec<_> =
                legs.iter().map(|leg| format!("`MIGRATE {} TO {};`", leg.from, leg.to)).collect();
            let (map, headings) = (stray.name().to_owned(), lines.join(" or "));
            let error = Error::MapOfNoStep { map, headings };
            return match legs[0].allows_shortcut {
                true => Ok(Way::shortcut(own, format!("with them {error}"))),
                false => Err(error),
            };
        }
        let absent: Vec<_> =
            legs.iter().filter_map(|leg| leg.edition).filter(|it| !is_fetched(it)).collect();
        if !absent.is_empty() && own.is_empty() && legs[0].allows_shortcut {
            let advice = format!(
                "they lead through other editions; run `expressc fetch {}`",
                absent.join(" ")
            );
            return Ok(Way::shortcut(own, advice));
        }
        let maps = |leg: &Leg| {
            let own = own.iter().filter(|map| legs.len() == 1 || is_for(map, leg));
            own.chain(&leg.map).cloned().collect()
        };
        Ok(Way { stages: legs.iter().map(|leg| (leg.edition, maps(leg))).collect(), warning: None })
    }
}

fn read_map(path: &Path) -> Result<Map, Error> {
    let bytes =
        std::fs::read(path).map_err(|cause| SchemaError::Read { path: path.into(), cause })?;
    Ok(Map::parse(path, express_parser::decode(&bytes))?)
}
