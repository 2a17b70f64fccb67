//! What there is to say about each declaration of an EXPRESS schema: as data, as text, and with the
//! feature `site` as a static site with EXPRESS-G diagrams.
//!
//! ```
//! use express_doc::Declarations;
//!
//! let text = "SCHEMA shop;
//!     ENTITY order; quantity : INTEGER; END_ENTITY;
//!     ENTITY rush_order SUBTYPE OF (order); days : INTEGER; END_ENTITY;
//! END_SCHEMA;";
//! let compilation = express_model::Loader::new().text("shop.exp", text).index(true).load()?;
//! let rush = Declarations::of(&compilation).expect("there is an index").find("RUSH_ORDER")?;
//! assert_eq!((&*rush.slots[0].name, &*rush.slots[0].from), ("quantity", "order"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod declaration;
mod describe;
mod lookup;
#[cfg(feature = "site")]
mod site;
mod structure;
mod text;

pub use declaration::{Attribute, Declaration, Kind, Rule};
pub use describe::Declarations;
pub use lookup::UnknownName;
#[cfg(feature = "site")]
pub use site::{Site, SiteError};
pub use structure::{Limit, Structure};
