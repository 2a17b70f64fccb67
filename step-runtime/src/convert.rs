//! How the arguments of generated constructors and setters become the values of fields.
//!
//! Code that was generated with `full_api` takes each argument as `impl IntoValue<T>`:
//!
//! | The field's type `T` | Takes |
//! |---|---|
//! | `Ref<E>` | A `Ref` or an `&Instance` of `E` or of a subtype |
//! | A select | The same for any of its entities, a struct of any of its defined types, or its enum |
//! | A defined type | Its struct, or whatever the value within it takes: `2.5`, `"text"`, `[1, 2]` |
//! | `Vec<T>` | An array, a `Vec`, a slice or an iterator of whatever `T` takes, or a [`list!`](crate::list) |
//! | `Option<T>` | Whatever `T` takes, an `Option` of that, or [`Unset`] |
//!
//! To assign to a field in the same way, call [`into_value`](IntoValue::into_value):
//!
//! ```
//! use step_runtime::convert::IntoValue;
//!
//! let rows: Vec<Vec<Option<String>>> = [["a", "b"], ["c", "d"]].into_value();
//! assert_eq!(rows[1][0].as_deref(), Some("c"));
//! ```

use crate::traits::Fits;
use crate::{Binary, Id, Instance, Is, Logical, Number, Parameter, Ref, Unset};

/// A value that a field of type `T` takes. It is to [`FromValue`] as `Into` is to `From`.
#[diagnostic::on_unimplemented(
    message = "an attribute of type `{T}` cannot take `{Self}`",
    note = "the module `step_runtime::convert` lists what each type takes"
)]
pub trait IntoValue<T> {
    /// Converts it to the field's type.
    fn into_value(self) -> T;
}

impl<S, T: FromValue<S>> IntoValue<T> for S {
    #[inline]
    fn into_value(self) -> T {
        T::from_value(self)
    }
}

/// The type of a field that takes an `S`.
#[diagnostic::on_unimplemented(
    message = "an attribute of type `{Self}` cannot take `{S}`",
    note = "the module `step_runtime::convert` lists what each type takes"
)]
pub trait FromValue<S> {
    /// Converts `value` to this type.
    fn from_value(value: S) -> Self;
}

/// One value that is not a reference: a number, a string, or a generated type that is no entity.
#[doc(hidden)]
#[diagnostic::on_unimplemented(
    message = "`{Self}` is neither a single value nor a reference",
    note = "an entity's struct must be added to the model first, which gives a `Ref`"
)]
pub trait Plain {}

/// A value of one of the member types of the select `S`.
#[doc(hidden)]
#[diagnostic::on_unimplemented(message = "`{Self}` is no member of the select `{S}`")]
pub trait Member<S> {
    fn select(self) -> S;
}

impl<M: Plain, S: From<M>> Member<S> for M {
    #[inline]
    fn select(self) -> S {
        self.into()
    }
}

/// What an `Option<T>` takes.
#[doc(hidden)]
#[diagnostic::on_unimplemented(
    message = "an optional attribute of type `{T}` cannot take `{Self}`"
)]
pub trait Optional<T> {
    fn optional(self) -> Option<T>;
}

impl<T, S: Optional<T>> FromValue<S> for Option<T> {
    #[inline]
    fn from_value(value: S) -> Self {
        value.optional()
    }
}

impl<S: Plain, T: FromValue<S>> Optional<T> for S {
    #[inline]
    fn optional(self) -> Option<T> {
        Some(T::from_value(self))
    }
}

impl<S, T: FromValue<S>> Optional<T> for Option<S> {
    #[inline]
    fn optional(self) -> Option<T> {
        self.map(T::from_value)
    }
}

impl<T> Optional<T> for Unset {
    #[inline]
    fn optional(self) -> Option<T> {
        None
    }
}

macro_rules! plain {
    ($($target:ty: $($source:ty),+ => |$value:ident| $converted:expr;)*) => {$($(
        impl FromValue<$source> for $target {
            #[inline]
            fn from_value($value: $source) -> Self {
                $converted
            }
        }
    )+)*};
}

plain! {
    i64: i64, &i64 => |value| value.to_owned();
    f64: f64, &f64 => |value| value.to_owned();
    bool: bool, &bool => |value| value.to_owned();
    Number: i64, &i64, f64, &f64 => |value| value.to_owned().into();
    Logical: bool => |value| value.into();
    String: &str, &&str, &String => |value| value.to_string();
    Number: Number => |value| value;
    Logical: Logical => |value| value;
    String: String => |value| value;
    Binary: Binary => |value| value;
    Id: Id => |value| value;
    Parameter: Parameter => |value| value;
}

macro_rules! mark_plain {
    ($($source:ty),*) => { $(impl Plain for $source {})* };
}

mark_plain!(i64, f64, bool, Number, Logical, String, Binary, Id, Parameter);
mark_plain!(&i64, &f64, &bool, &str, &&str, &String);

macro_rules! references {
    ($($source:ty),*) => {$(
        impl<T, U: Is<T>> FromValue<$source> for Ref<T> {
            #[inline]
            fn from_value(value: $source) -> Self {
                Self::new(value.id())
            }
        }

        impl<U> FromValue<$source> for Id {
            #[inline]
            fn from_value(value: $source) -> Self {
                value.id()
            }
        }

        impl<U: Fits<S>, S: From<Ref<U::Member>>> Member<S> for $source {
            #[inline]
            fn select(self) -> S {
                Ref::new(self.id()).into()
            }
        }

        impl<U, T: FromValue<Self>> Optional<T> for $source {
            #[inline]
            fn optional(self) -> Option<T> {
                Some(T::from_value(self))
            }
        }
    )*};
}

references!(Ref<U>, &Ref<U>, &Instance<'_, U>);

impl<I: IntoIterator, T: FromValue<I::Item>> FromValue<I> for Vec<T> {
    #[inline]
    fn from_value(members: I) -> Self {
        members.into_iter().map(T::from_value).collect()
    }
}

/// What `list![]` makes.
#[doc(hidden)]
#[derive(Debug, Clone, Copy)]
pub struct End;

/// What `list![first, rest…]` makes.
#[doc(hidden)]
#[derive(Debug, Clone, Copy)]
pub struct Link<First, Rest>(pub First, pub Rest);

impl<T> FromValue<End> for Vec<T> {
    #[inline]
    fn from_value(_: End) -> Self {
        Self::new()
    }
}

impl<T: FromValue<First>, First, Rest> FromValue<Link<First, Rest>> for Vec<T>
where
    Self: FromValue<Rest>,
{
    #[inline]
    fn from_value(Link(first, rest): Link<First, Rest>) -> Self {
        let mut members = Self::from_value(rest);
        members.insert(0, T::from_value(first));
        members
    }
}

/// The members of an aggregate, where they are of different Rust types or there are none. An array
/// would not compile in either case.
///
/// ```
/// use step_runtime::convert::IntoValue;
/// use step_runtime::{Number, list};
///
/// let sizes: Vec<Number> = list![1, 2.5].into_value();
/// assert_eq!(sizes, [Number::Integer(1), Number::Real(2.5)]);
/// ```
#[macro_export]
macro_rules! list {
    () => { $crate::convert::End };
    ($first:expr $(, $rest:expr)* $(,)?) => { $crate::convert::Link($first, $crate::list![$($rest),*]) };
}

/// Implements `FromValue` for a generated enumeration, defined type or select.
#[macro_export]
#[doc(hidden)]
macro_rules! from_value {
    (enumeration $name:ty) => {
        impl $crate::convert::Plain for $name {}

        impl $crate::convert::FromValue<$name> for $name {
            #[inline]
            fn from_value(value: $name) -> Self {
                value
            }
        }
    };
    (defined $name:ty, $inner:ty) => {
        $crate::from_value!(enumeration $name);

        impl<_S> $crate::convert::FromValue<_S> for $name
        where
            $inner: $crate::convert::FromValue<_S>,
        {
            #[inline]
            fn from_value(value: _S) -> Self {
                Self(<$inner as $crate::convert::FromValue<_S>>::from_value(value))
            }
        }
    };
    (select $name:ty) => {
        impl $crate::convert::Plain for $name {}

        impl<_M: $crate::convert::Member<Self>> $crate::convert::FromValue<_M> for $name {
            #[inline]
            fn from_value(member: _M) -> Self {
                member.select()
            }
        }
    };
}
