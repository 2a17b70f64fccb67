//! The trait that maps a Rust struct to an entity of a schema.

use expressc_support::text::counted;

use crate::schema::{Tables, TypeId};
use crate::{AccessError, Fields, FieldsMut, Record, Schema};

/// A struct that holds the explicit attributes of an entity, or some of them.
///
/// An entity is EXPRESS's class, and its explicit attributes are the values that a file stores.
/// Generated code and `#[derive(StepEntity)]` implement this trait. By hand, it looks like this:
///
/// ```
/// use step_runtime::{AccessError, Entity, Field, Fields, FieldsMut, Id, Key, Model, Schema};
///
/// struct Circle(f64);
///
/// impl Entity for Circle {
///     const KEY: Key = Key::Named("circle");
///
///     fn read(from: &Fields) -> Result<Self, AccessError> {
///         from.get(Field::At(0, 1)).map(Self)
///     }
///
///     fn write(&self, to: &mut FieldsMut) {
///         to.set(Field::At(0, 1), &self.0);
///     }
/// }
///
/// let model = Model::parse(&Schema::empty(), "DATA; #1=CIRCLE(2.); ENDSEC;")?;
/// assert_eq!(model.find::<Circle>(Id(1))?.0, 2.0);
/// # Ok::<(), step_runtime::Error>(())
/// ```
pub trait Entity: Sized {
    /// Which entity of a schema the struct stands for.
    const KEY: Key;

    /// The names of the fields, for a derived struct that matches them by position.
    #[doc(hidden)]
    const POSITIONAL_FIELDS: &'static [&'static str] = &[];

    /// Reads the struct from an instance of that entity.
    ///
    /// # Errors
    ///
    /// The first error of [`Fields::get`].
    fn read(from: &Fields) -> Result<Self, AccessError>;

    /// Calls [`FieldsMut::set`] for each field, always in the same order.
    fn write(&self, to: &mut FieldsMut);
}

/// Checks a derived struct whose fields match attributes by position.
///
/// It may have fewer fields than its entity has attributes only if the fields are named after the
/// first attributes. Otherwise its author has probably overlooked the inherited attributes, which
/// come first, and every field would read the wrong value.
pub(crate) fn check_positions<T: Entity>(schema: &Schema) -> Result<(), AccessError> {
    match T::POSITIONAL_FIELDS {
        [] => Ok(()),
        fields => check_field_names(schema, T::KEY, fields),
    }
}

fn check_field_names(schema: &Schema, key: Key, fields: &[&str]) -> Result<(), AccessError> {
    fn letters(name: &str) -> impl Iterator<Item = u8> {
        name.bytes().filter(|&byte| byte != b'_').map(|byte| byte.to_ascii_lowercase())
    }
    let (tables, Some(entity)) = (schema.tables(), key.find(schema)) else { return Ok(()) };
    let attributes = || schema.hierarchy().slots(tables, entity).map(|id| &*tables[id].name);
    let count = attributes().count();
    let misplaced = fields.iter().zip(attributes()).find(|(a, b)| letters(a).ne(letters(b)));
    match misplaced.filter(|_| fields.len() < count) {
        None => Ok(()),
        Some((field, attribute)) => Err(AccessError::TooFewFields(format!(
            "the struct has {}, but {} has {}, so `{field}` would be read from {attribute}",
            counted(fields.len(), "field"),
            tables[entity].name,
            counted(count, "attribute"),
        ))),
    }
}

/// `Self` is the entity `T` or one of its subtypes. Generated code implements it, and
/// [`Ref::upcast`](crate::Ref::upcast) asks for it. As a bound, it lets a function take any subtype:
/// `fn area(face: Ref<impl Is<Face>>)`.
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
    /// An entity in the tables of a generated module. It matches only in models that were read or
    /// created with that module's schema.
    Generated(&'static Tables, TypeId),
    /// A name in any letter case. If the schema lacks it, it matches the records of that name.
    Named(&'static str),
}

impl Key {
    /// The EXPRESS name of the entity.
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

    /// As [`find`](Self::find), with the reason why the schema has no such entity.
    pub(crate) fn require(self, schema: &Schema) -> Result<TypeId, AccessError> {
        self.require_own_module(schema)?;
        self.find(schema).ok_or_else(|| schema.lacks(self.name()))
    }

    /// Fails for a generated struct whose module is not the one that `schema` comes from.
    pub(crate) fn require_own_module(self, schema: &Schema) -> Result<(), AccessError> {
        match self {
            Self::Generated(tables, _) => schema.require_from(tables, self.name()),
            Self::Named(_) => Ok(()),
        }
    }

    /// Whether the instance is of this entity or of a subtype.
    pub(crate) fn admits(self, record: Record) -> bool {
        match self {
            Self::Generated(tables, id) => {
                record.model.schema().is_from(tables) && record.shape().types.contains(id)
            }
            Self::Named(name) => record.is(name),
        }
    }
}
