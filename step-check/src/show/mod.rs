//! What `expressc show` prints: a declaration of a schema, or an instance of a file.
//!
//! Each is plain data that serialises as the command's JSON, and displays as its text.
//!
//! ```
//! use step_check::show::Declarations;
//!
//! let source = step_check::Source::find("ifc_draughting")?;
//! let declarations = Declarations::load(&source, express_model::Loader::new(), false)?;
//! let point = declarations.find("ifccartesianpoint")?;
//! assert_eq!(point.slots[0].name, "Coordinates");
//! println!("{point}");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod declaration;
mod instance;
mod lookup;
mod text;

pub use declaration::{Attribute, Declaration, Kind, Rule};
pub use instance::{Instance, Link, Value};
pub use lookup::{Declarations, UnknownName};
