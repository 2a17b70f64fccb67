//! What makes a struct an entity.

use crate::schema::{Tables, TypeId};
use crate::{AccessError, Fields, FieldsMut, Record, Schema};

/// A struct that holds the explicit attributes of an entity, or some of them.
///
/// Generated code and `#[derive(StepEntity)]` implement it.
pub trait Entity: Sized {
    /// Which entity it is.
    const KEY: Key;

    /// Reads the struct from an instance of that entity.
    fn read(from: &Fields) -> Result<Self, AccessError>;

    /// Gives each field, always in the same order.
    fn write(&self, to: &mut FieldsMut);
}

/// Every instance of `Self` is an instance of the entity `T`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a subtype of `{T}`",
    note = "`Model::cast` tests at run time whether one instance is of another entity too"
)]
pub trait Is<T> {}

impl<T> Is<T> for T {}

/// How the entity of a struct is found in the schema of a model.
#[derive(Debug, Clone, Copy)]
#[non_exhaustive]
pub enum Key {
    /// A row of generated tables. A model of any other schema has no such instances.
    Generated(&'static Tables, TypeId),
    /// A name in any letter case. If the schema lacks it, it matches the records of that name.
    Named(&'static str),
}

impl Key {
    /// The name of the entity.
    pub fn name(self) -> &'static str {
        match self {
            Self::Generated(tables, id) => &tables[id].name,
            Self::Named(name) => name,
        }
    }

    pub(crate) fn find(self, schema: &Schema) -> Option<TypeId> {
        match self {
            Self::Generated(tables, id) => schema.is_from(tables).then_some(id),
            Self::Named(name) => schema.find_entity(name),
        }
    }

    pub(crate) fn admits(self, record: Record) -> bool {
        match self {
            Self::Generated(tables, id) => {
                record.model.schema().is_from(tables) && record.shape().types.contains(id)
            }
            Self::Named(name) => record.is(name),
        }
    }
}
