//! The traits and types that generated and derived structs are made of.

mod codec;
mod complex;
mod computed;
mod conveniences;
mod entity;
mod fields;
mod follow;
mod instance;
mod kind;
mod macros;
mod numbers;
mod placeholder;
mod reference;
mod role;
mod select;
mod wrappers;

pub(crate) use codec::most_specific_member;
pub use codec::{Codec, Enumeration};
pub use complex::{Complex, NewInstance, Part};
pub(crate) use complex::{Draft, name_narrowed};
pub use computed::Computed;
pub(crate) use entity::check_positions;
pub use entity::{Entity, Is, Key};
pub(crate) use fields::require_entity;
pub use fields::{Field, Fields, FieldsMut};
pub use follow::Follow;
pub use instance::Instance;
pub use kind::Supertype;
pub(crate) use placeholder::read_for_update;
pub use reference::Ref;
pub use role::Role;
pub use select::Select;
pub use wrappers::{Derivable, Number};
