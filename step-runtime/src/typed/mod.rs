//! The traits and types that generated and derived structs are made of.

mod codec;
mod complex;
mod entity;
mod fields;
mod instance;
mod macros;
mod reference;
mod wrappers;

pub use codec::{Codec, Enumeration};
pub use complex::{Complex, Part};
pub(crate) use complex::{Draft, name_narrowed};
pub use entity::{Entity, Is, Key};
pub use fields::{Field, Fields, FieldsMut};
pub use instance::Instance;
pub use reference::Ref;
pub use wrappers::{Computed, Derivable, Number};
