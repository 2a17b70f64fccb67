//! What may be passed to a function of the schema.

use std::sync::Arc;

use super::Evaluated;
use crate::rules::{Loose, LooseEntities};
use crate::store::Shape;
use crate::traits::NewInstance;
use crate::{
    Binary, Codec, Complex, Entity, Error, Id, Instance, Is, Logical, Model, Number, Parameter, Ref,
};

/// A Rust value that a function of the generated module `typed` takes for a parameter of type `T`.
///
/// | `T` | Takes |
/// |---|---|
/// | An entity | A [`Ref`], an `&Instance`, an [`&Evaluated`](Evaluated), a `&Complex` or a reference to a struct, of that entity or a subtype |
/// | A select | Its enum, or any of those for one of its entities |
/// | A defined type | Its struct, or the value that the struct wraps |
/// | An enumeration, a number, a logical | Its Rust type |
/// | `String` | A `String` or a `&str` |
/// | `Vec<T>` | A `Vec`, an array or a slice of whatever `T` takes |
/// | [`Parameter`], for `GENERIC` | A `Parameter` |
///
/// Every parameter also takes an `Option` of these, and [`Unset`]. `None` and `Unset` are `?`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be passed for a parameter of type `{T}`",
    note = "an entity is passed as a `Ref`, an `&Instance`, an `&Evaluated` or a reference to its struct; `Unset` stands for `?`"
)]
pub trait Argument<T> {
    // Without `self`, so that importing the trait adds no method to other types.
    #[doc(hidden)]
    fn pass(argument: &Self, passing: &mut Passing) -> Result<Parameter, Error>;
}

/// An instance of `Self` is a value of `T`, which is its own entity, a supertype, or a select that has
/// one of those as a member.
#[diagnostic::on_unimplemented(message = "an instance of `{Self}` is not a value of `{T}`")]
pub trait Fits<T> {
    /// The entity of the select's variant that holds it.
    #[doc(hidden)]
    type Member;
}

// Otherwise the compiler would say that an entity is "not a subtype" of a select.
#[diagnostic::do_not_recommend]
impl<U: Is<T>, T> Fits<T> for U {
    type Member = T;
}

/// No value: EXPRESS's `?` as an [`Argument`] of any type, or `$` for an optional attribute.
/// A bare `None` would need its type spelt out.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Unset;

/// The entities among the arguments of one call that are not in the model.
pub struct Passing<'m> {
    pub(super) model: &'m Model,
    pub(super) loose: LooseEntities,
}

impl<'m> Passing<'m> {
    pub(super) fn new(model: &'m Model) -> Self {
        Self { model, loose: LooseEntities::default() }
    }

    fn new_instance(&mut self, value: &impl NewInstance) -> Result<Parameter, Error> {
        let draft = NewInstance::draft(value, self.model.schema())?;
        let shape = Shape::new(self.model.schema(), &draft.key);
        let slots = shape.slots.iter().zip(draft.values);
        let values = slots.filter_map(|(slot, value)| Some((slot.as_ref()?.original, value)));
        let loose = Loose { parts: shape.entities.to_vec(), values: values.collect() };
        let id = Id::next_loose();
        self.loose.insert(id, Arc::new(loose));
        Ok(Parameter::Reference(id))
    }

    /// An id means nothing in another model, where it would find an unrelated instance.
    fn require_model(&self, model: &Model) -> Result<(), Error> {
        match std::ptr::eq(self.model, model) {
            true => Ok(()),
            false => Err(crate::AccessError::OtherModel.into()),
        }
    }

    fn list<T, A: Argument<T>>(&mut self, members: &[A]) -> Result<Parameter, Error> {
        let members = members.iter().map(|member| A::pass(member, self));
        members.collect::<Result<_, _>>().map(Parameter::List)
    }
}

macro_rules! arguments {
    ($(impl[$($generics:tt)*] $target:ty: $($given:ty),+ => |$it:pat_param, $passing:pat_param| $body:expr;)*) => {
        $(arguments!(@each [$($generics)*] $target, |$it, $passing| $body, $($given),+);)*
    };
    (@each $generics:tt $target:ty, |$it:pat_param, $passing:pat_param| $body:expr, $($given:ty),+) => {
        $(arguments!(@one $generics $target, |$it, $passing| $body, $given);)+
    };
    (@one [$($generics:tt)*] $target:ty, |$it:pat_param, $passing:pat_param| $body:expr, $given:ty) => {
        impl<$($generics)*> Argument<$target> for $given {
            fn pass($it: &Self, $passing: &mut Passing) -> Result<Parameter, Error> {
                $body
            }
        }
    };
}

arguments! {
    impl[] i64: i64 => |it, _| Ok(it.encode());
    impl[] f64: f64 => |it, _| Ok(it.encode());
    impl[] Number: Number, i64, f64 => |it, _| Ok(it.encode());
    impl[] bool: bool => |it, _| Ok(it.encode());
    impl[] Logical: Logical, bool => |it, _| Ok(it.encode());
    impl[] String: String, &String, &str => |it, _| Ok(Parameter::String(it.to_string()));
    impl[] Binary: Binary, &Binary => |it, _| Ok(it.encode());
    impl[] Id: Id => |it, _| Ok(it.encode());
    impl[] Parameter: Parameter, &Parameter => |it, _| Ok(it.encode());

    impl[T] T: Unset => |_, _| Ok(Parameter::Unset);
    impl[T, A: Argument<T>] T: Option<A>, &Option<A> => |it, passing| {
        it.as_ref().map_or(Ok(Parameter::Unset), |it| A::pass(it, passing))
    };
    impl[T, A: Argument<T>] Vec<T>: Vec<A>, &Vec<A>, &[A] => |it, passing| passing.list(it);
    impl[T, A: Argument<T>, const N: usize] Vec<T>: [A; N], &[A; N] => |it, passing| {
        passing.list(it.as_slice())
    };

    impl[T, U: Fits<T>] T: Ref<U>, &Ref<U> => |it, _| Ok(Parameter::Reference(it.id()));
    impl[T, U: Fits<T>] T: Instance<'_, U>, &Instance<'_, U> => |it, passing| {
        passing.require_model(it.model()).map(|()| Parameter::Reference(it.id()))
    };
    impl[T, U: Fits<T>] T: Evaluated<'_, U>, &Evaluated<'_, U> => |it, passing| {
        passing.require_model(it.results.model)?;
        passing.loose.extend(it.results.loose.iter().map(|(id, loose)| (*id, loose.clone())));
        Ok(it.source.clone())
    };
    impl[T, U: Entity + Fits<T>] T: &U, &Complex<U> => |it, passing| passing.new_instance(*it);
}

/// Lets a generated type be passed for a parameter of that type, and with it each of the `$other`
/// types, which encode to the same value. `text` adds `&str`.
#[macro_export]
#[doc(hidden)]
macro_rules! argument {
    (@one $name:ty, $given:ty, |$it:ident| $encoded:expr) => {
        impl $crate::traits::Argument<$name> for $given {
            #[inline]
            fn pass(
                $it: &Self,
                _: &mut $crate::__generated::Passing,
            ) -> ::core::result::Result<$crate::Parameter, $crate::Error> {
                ::core::result::Result::Ok($encoded)
            }
        }
    };
    ($name:ty, text) => {
        $crate::argument!($name, ::std::string::String);
        $crate::argument!(@one $name, &str, |it| {
            $crate::Parameter::String(::core::convert::From::from(*it))
        });
    };
    ($name:ty $(, $other:ty)*) => {
        $crate::argument!(@one $name, $name, |it| $crate::Codec::encode(it));
        $crate::argument!(@one $name, &$name, |it| $crate::Codec::encode(*it));
        $($crate::argument!(@one $name, $other, |it| $crate::Codec::encode(it));)*
    };
}

/// Declares the entities whose instances are values of a select, under the member that holds each.
#[macro_export]
#[doc(hidden)]
macro_rules! admits {
    ($select:ty, $($member:ident($($entity:ty),*)),*) => {$($(
        impl $crate::traits::Fits<$select> for $entity {
            type Member = $member;
        }
    )*)*};
}
