//! Picks the bundled maps that lead from one schema to another.

use expressc_schemas::migrations::MIGRATIONS;

use crate::{Map, MapError};

/// One step of a migration.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Leg {
    /// The catalogue name of the edition that it leads to. The last one has none.
    pub edition: Option<&'static str>,
    /// The name of the schema that it starts from.
    pub from: String,
    /// The name of the schema that it leads to.
    pub to: String,
    /// Its bundled map, if there is one.
    pub map: Option<Map>,
    /// Whether one direct step, with no bundled map, may replace a route that starts with this leg.
    pub(crate) allows_shortcut: bool,
}

/// Plans a migration between the schemas called `from` and `to`, with the bundled maps.
///
/// There is one step, unless the maps go through another edition, as from IFC2X3 through IFC4 to IFC4X3.
///
/// ```
/// let legs = express_migrate::route("IFC2X3", "IFC4X3_ADD2")?;
/// assert_eq!(legs.iter().map(|leg| leg.edition).collect::<Vec<_>>(), [Some("ifc4"), None]);
/// assert!(express_migrate::route("old", "new")?[0].map.is_none());
/// # Ok::<(), express_migrate::MapError>(())
/// ```
///
/// # Errors
///
/// A syntax error in a bundled map, which the tests rule out.
pub fn route(from: &str, to: &str) -> Result<Vec<Leg>, MapError> {
    let (mut legs, mut from) = (Vec::new(), from.to_owned());
    let names = |all: &[&str], name: &str| all.iter().any(|it| it.eq_ignore_ascii_case(name));
    // The maps are in the order of their editions, so one pass finds a chain.
    for bundled in MIGRATIONS {
        let is_last = names(bundled.to, to);
        if names(bundled.from, &from) && (is_last || names(bundled.on_the_way_to, to)) {
            let map = Some(Map::parse(bundled.name, bundled.text)?);
            let allows_shortcut = bundled.allows_shortcut;
            if is_last {
                legs.push(Leg { edition: None, from, to: to.to_owned(), map, allows_shortcut });
                return Ok(legs);
            }
            let next = bundled.to[0].to_owned();
            let from = std::mem::replace(&mut from, next.clone());
            legs.push(Leg { edition: Some(bundled.edition), from, to: next, map, allows_shortcut });
        }
    }
    legs.push(Leg { edition: None, from, to: to.to_owned(), map: None, allows_shortcut: true });
    Ok(legs)
}
