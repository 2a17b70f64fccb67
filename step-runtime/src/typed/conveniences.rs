//! The impls that `Builder::conveniences` of `express-codegen` asks for.

use std::str::FromStr;

use expressc_support::text::with_article;

use crate::finding::excerpt;
use crate::{Enumeration, Id, Mismatch, Number};

impl Mismatch {
    fn of_text(expected: &str, text: &str) -> Self {
        Self { expected: expected.to_owned(), found: format!("'{}'", excerpt(text)) }
    }

    /// Parses `text` as the value of the defined type `name`, for generated code.
    #[doc(hidden)]
    pub fn parse<T: FromStr>(name: &str, text: &str) -> Result<T, Self> {
        text.parse().map_err(|_| Self::of_text(&with_article(name), text))
    }

    /// Parses `text` as an item in any letter case, for generated code.
    #[doc(hidden)]
    pub fn parse_item<T: Enumeration>(text: &str) -> Result<T, Self> {
        let found = T::ITEMS.iter().find(|(_, item)| item.eq_ignore_ascii_case(text));
        found
            .map(|&(variant, _)| variant)
            .ok_or_else(|| Self::of_text(&with_article(T::NAME), text))
    }
}

/// Parses `#42`, or `42`.
impl FromStr for Id {
    type Err = Mismatch;

    fn from_str(text: &str) -> Result<Self, Mismatch> {
        let id = text.strip_prefix('#').unwrap_or(text).parse();
        id.map(Self).map_err(|_| Mismatch::of_text("an id such as #42", text))
    }
}

/// Parses an integer if it can, and otherwise a real.
impl FromStr for Number {
    type Err = Mismatch;

    fn from_str(text: &str) -> Result<Self, Mismatch> {
        let integer = text.parse().map(Self::Integer);
        integer.or_else(|_| Mismatch::parse("number", text).map(Self::Real))
    }
}

/// Gives a generated type the standard traits that suit its kind.
#[macro_export]
#[doc(hidden)]
macro_rules! conveniences {
    (@from_str $name:ty, |$text:ident| $parse:expr) => {
        impl ::core::str::FromStr for $name {
            type Err = $crate::Mismatch;

            #[inline]
            fn from_str($text: &str) -> ::core::result::Result<Self, $crate::Mismatch> {
                $parse
            }
        }
    };
    (@display $name:ty, |$it:ident| $shown:expr) => {
        impl ::core::fmt::Display for $name {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                let $it = self;
                ::core::fmt::Display::fmt(&$shown, f)
            }
        }
    };
    (@equal $($left:ty, $right:ty;)*) => {$(
        impl ::core::cmp::PartialEq<$right> for $left {
            #[inline]
            fn eq(&self, other: &$right) -> bool {
                self[..] == other[..]
            }
        }
    )*};
    (@members $name:ty, $($variant:ident($member:ty))*) => {$(
        impl ::core::convert::From<$member> for $name {
            #[inline]
            fn from(member: $member) -> Self {
                Self::$variant(member)
            }
        }
    )*};
    (enumeration $name:ty) => {
        $crate::conveniences!(@display $name, |it| $crate::Enumeration::as_str(*it));
        $crate::conveniences!(@from_str $name, |text| $crate::Mismatch::parse_item(text));
    };
    (number $name:ty, $express:literal) => {
        $crate::conveniences!(@from_str $name, |text| {
            $crate::Mismatch::parse($express, text).map(Self)
        });
    };
    (text $name:ty) => {
        $crate::conveniences!(@from_str $name, |text| {
            ::core::result::Result::Ok(Self(::core::convert::From::from(text)))
        });
        $crate::conveniences!(@equal $name, str; str, $name; &str, $name;);

        impl ::core::convert::AsRef<str> for $name {
            #[inline]
            fn as_ref(&self) -> &str {
                &self.0
            }
        }
    };
    (select $name:ty, entities($($entity:ident),*), types($($type:ident),*)) => {
        $crate::conveniences!(@display $name, |it| $crate::Codec::encode(it).plain());
        $crate::conveniences!(@members $name, $($entity($crate::Ref<$entity>))* $($type($type))*);
    };
}
