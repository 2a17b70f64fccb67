//! The impls that are the same for every generated type of a kind.

/// Declares that an entity is a subtype of others, so that [`Ref::upcast`](crate::Ref::upcast)
/// compiles.
#[macro_export]
#[doc(hidden)]
macro_rules! subtype_of {
    ($entity:ty, $($supertype:ty),+ $(,)?) => {
        $(impl $crate::Is<$supertype> for $entity {})+
    };
}

/// Converts a select whose members are all entities to the [`Id`](crate::Id) that it holds, so that
/// [`Model::find`](crate::Model::find) and similar methods take it without a `match`.
#[macro_export]
#[doc(hidden)]
macro_rules! entity_select {
    ($name:ident) => {
        impl ::core::convert::From<$name> for $crate::Id {
            #[inline]
            fn from(select: $name) -> Self {
                $crate::Codec::encode(&select).expect_id()
            }
        }
    };
}

/// Implements `Codec`, `Deref` and `From` for the tuple struct of a defined type, by delegating to
/// its field. `display` adds `Display`. `text` adds that too, and `From` and `PartialEq` for `&str`.
#[macro_export]
#[doc(hidden)]
macro_rules! defined_type {
    ($name:ident, $inner:ty) => {
        impl $crate::Codec for $name {
            #[inline]
            fn decode(
                value: $crate::Parameter,
                model: &$crate::Model,
            ) -> ::core::result::Result<Self, $crate::Mismatch> {
                ::core::result::Result::Ok(Self($crate::Codec::decode(value, model)?))
            }

            #[inline]
            fn encode(&self) -> $crate::Parameter {
                $crate::Codec::encode(&self.0)
            }
        }

        impl ::core::ops::Deref for $name {
            type Target = $inner;

            #[inline]
            fn deref(&self) -> &$inner {
                &self.0
            }
        }

        impl ::core::convert::From<$inner> for $name {
            #[inline]
            fn from(value: $inner) -> Self {
                Self(value)
            }
        }
    };
    ($name:ident, $inner:ty, display) => {
        $crate::defined_type!($name, $inner);

        impl ::core::fmt::Display for $name {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                ::core::fmt::Display::fmt(&self.0, f)
            }
        }
    };
    ($name:ident, $inner:ty, text) => {
        $crate::defined_type!($name, $inner, display);

        impl ::core::convert::From<&str> for $name {
            #[inline]
            fn from(text: &str) -> Self {
                Self(::core::convert::From::from(text))
            }
        }

        impl ::core::cmp::PartialEq<&str> for $name {
            #[inline]
            fn eq(&self, text: &&str) -> bool {
                self.0 == *text
            }
        }
    };
}

/// The same as `$from.get($attribute)?`. A large schema has thousands of these, and rustc is quicker
/// with a `match` than with the traits behind `?`.
#[macro_export]
#[doc(hidden)]
macro_rules! try_get {
    ($from:ident, $attribute:expr) => {
        match $from.get($attribute) {
            ::core::result::Result::Ok(value) => value,
            ::core::result::Result::Err(error) => return ::core::result::Result::Err(error),
        }
    };
}
