//! Conversions between Rust values and the values of a record.

use expressc_support::text::with_article;

use super::placeholder::NO_INSTANCE;
use crate::schema::{Hierarchy, Tables, TypeId};
use crate::store::logical_named;
use crate::{Binary, Entity, Id, Key, Logical, Mismatch, Model, Parameter, Ref, Schema};

/// A Rust type that a field of an entity can have. It converts from and to a [`Parameter`].
///
/// ```
/// use step_runtime::{Codec, Model, Schema};
///
/// let value = vec![Some(1.5), None].encode();
/// assert_eq!(value.to_string(), "(1.5,$)");
/// assert!(Vec::<f64>::decode(value, &Model::new(&Schema::empty())).is_err());
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot hold the value of an attribute",
    note = "use an integer or float type, `bool`, `Logical`, `String`, `Binary`, `Ref<T>`, `Id`, `Parameter`, an enumeration or a select, or an `Option` or `Vec` of these"
)]
pub trait Codec: Sized {
    /// Whether this type can represent `*`, which a file writes where a subtype computes the
    /// attribute. If not, `decode` is given the computed value instead.
    const HOLDS_DERIVED: bool = false;

    /// Converts a record's value to this type. A select needs `model` to look up the entity of a
    /// referenced instance, which decides its variant.
    ///
    /// # Errors
    ///
    /// A [`Mismatch`] if this type cannot hold the value.
    fn decode(value: Parameter, model: &Model) -> Result<Self, Mismatch>;

    /// Converts this to the value that a record holds.
    fn encode(&self) -> Parameter;
}

/// A Rust enum for an EXPRESS enumeration.
pub trait Enumeration: Copy + PartialEq + 'static {
    /// The EXPRESS name of the enumeration.
    const NAME: &'static str;

    /// Every variant, with its EXPRESS name in upper case.
    const ITEMS: &'static [(Self, &'static str)];

    /// This variant's item as a file writes it, without the dots: `ON_HOLD`.
    fn as_str(self) -> &'static str {
        Self::ITEMS.iter().find(|(variant, _)| *variant == self).map_or("", |(_, item)| item)
    }
}

impl Mismatch {
    /// Creates the error for the value `found`. `expected` describes the field's type: "a string".
    pub fn new(expected: &str, found: &Parameter) -> Self {
        Self { expected: expected.to_owned(), found: found.describe() }
    }
}

impl Parameter {
    /// Strips the names of types from the value, so `IFCLABEL('a')` becomes `'a'`.
    pub fn untyped(self) -> Self {
        match self {
            Self::Typed(_, inner) => inner.untyped(),
            plain => plain,
        }
    }

    /// Whether this value is of the entity or defined type that `key` stands for, or of a subtype.
    /// If the model's schema lacks that type, the names are compared. A select uses this to choose
    /// its variant.
    pub fn is(&self, key: Key, model: &Model) -> bool {
        let schema = model.schema();
        let wanted = match key {
            Key::Generated(..) => key.find(schema),
            Key::Named(name) => schema.find_type(name),
        };
        let is_a = |name: &str| match schema.find_type(name).zip(wanted) {
            Some((actual, wanted)) => schema.hierarchy().is_a(actual, wanted),
            None => name.eq_ignore_ascii_case(key.name()),
        };
        match self {
            Self::Reference(id) => match model.record(*id) {
                Some(record) => key.admits(record),
                // The placeholder of `Model::update` passes for any entity.
                None => {
                    *id == NO_INSTANCE
                        && wanted.is_some_and(|it| Hierarchy::is_select_like(schema.tables(), it))
                }
            },
            Self::Typed(name, _) => is_a(name),
            Self::Built(entities, _) => entities.iter().any(|name| is_a(name)),
            _ => false,
        }
    }

    /// The most specific type of this value among the members of the generated `select`, including
    /// those of nested selects.
    #[doc(hidden)]
    pub fn member(&self, tables: &'static Tables, select: TypeId, model: &Model) -> Option<TypeId> {
        let is_mine = |member| self.is(Key::Generated(tables, member), model);
        model
            .schema()
            .is_from(tables)
            .then(|| most_specific_member(model.schema(), select, is_mine))?
    }

    /// The id in this reference. Panics on any other value, which `entity_select!` never passes.
    #[doc(hidden)]
    pub fn expect_id(self) -> Id {
        match self {
            Self::Reference(id) => id,
            other => unreachable!("a select of entities holds {other}"),
        }
    }

    /// This value as a typed reference. What it leads to is checked only when it is followed.
    ///
    /// # Errors
    ///
    /// A [`Mismatch`] if the value is no reference.
    pub fn to_ref<T>(&self) -> Result<Ref<T>, Mismatch> {
        match self {
            Self::Reference(id) => Ok(Ref::new(*id)),
            // In a select, a reference to an entity that a function built has that entity's name.
            Self::Typed(_, inner) if inner.as_id().is_some_and(Id::is_loose) => inner.to_ref(),
            other => Err(Mismatch::new("a reference", other)),
        }
    }
}

/// Of the members of `select` and of the selects within it, the most specific for which `is_of` holds.
pub(crate) fn most_specific_member(
    schema: &Schema,
    select: TypeId,
    is_of: impl Fn(TypeId) -> bool,
) -> Option<TypeId> {
    let members = Hierarchy::leaves_where(schema.tables(), select, is_of).into_iter();
    members.reduce(|best, member| if schema.hierarchy().is_a(member, best) { member } else { best })
}

impl Codec for Parameter {
    fn decode(value: Parameter, _: &Model) -> Result<Self, Mismatch> {
        Ok(value)
    }

    fn encode(&self) -> Parameter {
        self.clone()
    }
}

macro_rules! simple {
    ($($rust:ty, $what:literal, |$own:ident| $encode:expr, { $($arms:tt)* })*) => {$(
        impl Codec for $rust {
            fn decode(value: Parameter, _: &Model) -> Result<Self, Mismatch> {
                let read = |value: Parameter| -> Result<Self, Parameter> {
                    match value {
                        $($arms)*
                        other => Err(other),
                    }
                };
                read(value.untyped()).map_err(|found| Mismatch::new($what, &found))
            }

            fn encode(&self) -> Parameter {
                let $own = self;
                $encode
            }
        }
    )*};
}

simple! {
    i64, "an integer", |own| Parameter::Integer(*own), {
        Parameter::Integer(integer) => Ok(integer),
    }
    f64, "a real", |own| Parameter::Real(*own), {
        Parameter::Real(real) => Ok(real),
        Parameter::Integer(integer) => Ok(integer as f64),
    }
    String, "a string", |own| Parameter::String(own.clone()), {
        Parameter::String(text) => Ok(text),
    }
    Binary, "a binary", |own| Parameter::Binary(own.clone()), {
        Parameter::Binary(binary) => Ok(binary),
    }
    Id, "a reference", |own| Parameter::Reference(*own), {
        Parameter::Reference(id) => Ok(id),
    }
    Logical, ".T., .F. or .U.", |own| Parameter::Enumeration(own.to_string()[..1].to_owned()), {
        Parameter::Enumeration(item) => logical_named(&item).ok_or(Parameter::Enumeration(item)),
    }
    bool, ".T. or .F.", |own| Logical::from(*own).encode(), {
        Parameter::Enumeration(item) => match logical_named(&item) {
            Some(Logical::True) => Ok(true),
            Some(Logical::False) => Ok(false),
            _ => Err(Parameter::Enumeration(item)),
        },
    }
}

// Otherwise any type that is no `Codec` is said to lack `Enumeration`.
#[diagnostic::do_not_recommend]
impl<T: Enumeration> Codec for T {
    fn decode(value: Parameter, _: &Model) -> Result<Self, Mismatch> {
        let value = value.untyped();
        let is_it = |item: &str| matches!(&value, Parameter::Enumeration(found) if found == item);
        let found = T::ITEMS.iter().find(|(_, item)| is_it(item)).map(|&(variant, _)| variant);
        found.ok_or_else(|| Mismatch::new(&with_article(T::NAME), &value))
    }

    fn encode(&self) -> Parameter {
        Parameter::Enumeration(self.as_str().to_owned())
    }
}

/// The target is checked only when the reference is followed, so a faulty instance does not stop
/// the instances that refer to it from being read.
impl<T: Entity> Codec for Ref<T> {
    fn decode(value: Parameter, _: &Model) -> Result<Self, Mismatch> {
        value.to_ref()
    }

    fn encode(&self) -> Parameter {
        Parameter::Reference(self.id())
    }
}

impl<T: Codec> Codec for Option<T> {
    fn decode(value: Parameter, model: &Model) -> Result<Self, Mismatch> {
        match value {
            Parameter::Unset => Ok(None),
            value => T::decode(value, model).map(Some),
        }
    }

    fn encode(&self) -> Parameter {
        self.as_ref().map_or(Parameter::Unset, T::encode)
    }
}

fn members(value: Parameter) -> Result<Vec<Parameter>, Mismatch> {
    match value.untyped() {
        Parameter::List(members) => Ok(members),
        other => Err(Mismatch::new("a list", &other)),
    }
}

impl<T: Codec> Codec for Vec<T> {
    fn decode(value: Parameter, model: &Model) -> Result<Self, Mismatch> {
        // A plain loop compiles faster than adapters, and a schema has hundreds of element types.
        let members = members(value)?;
        let mut decoded = Self::with_capacity(members.len());
        for member in members {
            decoded.push(T::decode(member, model)?);
        }
        Ok(decoded)
    }

    fn encode(&self) -> Parameter {
        let mut members = Vec::with_capacity(self.len());
        for member in self {
            members.push(member.encode());
        }
        Parameter::List(members)
    }
}

impl<T: Codec, const N: usize> Codec for [T; N] {
    fn decode(value: Parameter, model: &Model) -> Result<Self, Mismatch> {
        Vec::decode(value, model)?.try_into().map_err(|found: Vec<T>| Mismatch {
            expected: format!("a list of {N}"),
            found: format!("a list of {}", found.len()),
        })
    }

    fn encode(&self) -> Parameter {
        Parameter::List(self.iter().map(T::encode).collect())
    }
}
