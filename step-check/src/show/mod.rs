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

mod declarations;
mod instance;
mod text;

#[doc(hidden)]
pub use crate::values::attributes_of_parts;
pub use declarations::Declarations;
pub use express_doc::{Attribute, Declaration, Kind, Rule, UnknownName};
pub use instance::{Instance, Link, Value};
