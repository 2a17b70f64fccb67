//! Which maps apply to each step of a migration.

use std::path::{Path, PathBuf};

use express_migrate::{Leg, Map};
use step_check::SchemaError;

use crate::error::{Error, Result};

/// The maps of a migration.
#[derive(Debug)]
pub struct Maps {
    /// The user's own, which come before the bundled ones.
    pub files: Vec<PathBuf>,
    pub uses_bundled: bool,
}

impl Maps {
    /// The steps between two schemas, each with its maps.
    pub fn route(&self, from: &str, to: &str) -> Result<Vec<(Option<&'static str>, Vec<Map>)>> {
        let own: Vec<_> = self.files.iter().map(|path| read_map(path)).collect::<Result<_>>()?;
        let legs = express_migrate::route(from, to).map_err(express_migrate::Error::from)?;
        let is_for = |map: &Map, leg: &Leg| map.is_for(&leg.from, &leg.to) == Some(true);
        if !self.uses_bundled {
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

fn read_map(path: &Path) -> Result<Map> {
    let bytes =
        std::fs::read(path).map_err(|cause| SchemaError::Read { path: path.into(), cause })?;
    Ok(Map::parse(path, express_parser::decode(&bytes)).map_err(express_migrate::Error::from)?)
}
