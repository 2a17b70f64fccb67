//! Checks at compile time that the Rust type of a field can hold its attribute.
//!
//! A macro sees only the spelling of a type, so it cannot resolve aliases or the user's own types.
//! Instead it emits the attribute's type as a [`Shape`] constant, with an assertion that the field
//! type's shape [holds](Shape::holds) it. rustc evaluates that assertion.

use std::borrow::Cow;
use std::marker::PhantomData;

use crate::{Binary, Derivable, Entity, Id, Key, Logical, Model, Number, Parameter, Ref};

/// Describes the set of values of a Rust type or of an EXPRESS type, so that the two can be compared.
#[derive(Debug, Clone, Copy)]
#[allow(missing_docs)] // The simple ones are the EXPRESS types of those names.
pub enum Shape {
    Integer,
    Real,
    Number,
    Boolean,
    Logical,
    String,
    Binary,
    /// Any value. It also stands for a Rust type whose shape is unknown, which is then accepted.
    Any,
    /// A type that matches nothing, because it is known to differ from the one wanted.
    Other,
    /// Any instance.
    Instance,
    /// The instances of an entity, by its name. For an EXPRESS type, its supertypes' names follow.
    Entity(&'static [&'static str]),
    /// An enumeration, by the names of its items in upper case.
    Enumeration(&'static [&'static str]),
    /// An enumeration in one of several editions of a schema. A Rust enum must have all these items,
    /// and may have more for the other editions.
    SomeItems(&'static [&'static str]),
    Select(&'static [Member]),
    List(&'static Shape),
    Optional(&'static Shape),
}

/// A member type of an EXPRESS select, or a variant of the Rust enum for one.
#[derive(Debug, Clone, Copy)]
pub enum Member {
    /// An instance, as in [`Shape::Entity`].
    Entity(&'static [&'static str]),
    /// A value of a defined type, which a file writes with the type's name. For an EXPRESS type, the
    /// names of its underlying types follow.
    Typed(&'static [&'static str]),
    /// Any instance.
    Instance,
    /// Any value.
    Any,
}

// Iterators and `PartialEq` are not `const`.
macro_rules! any {
    ($each:ident in $all:expr => $test:expr) => {{
        let mut rest = $all;
        loop {
            let [$each, others @ ..] = rest else { break false };
            if $test {
                break true;
            }
            rest = others;
        }
    }};
}

const fn share_a_name(these: &[&str], those: &[&str]) -> bool {
    any!(this in these => any!(that in those => this.eq_ignore_ascii_case(that)))
}

const fn is_subset(these: &[&str], those: &[&str]) -> bool {
    !any!(this in these => !share_a_name(&[*this], those))
}

impl Member {
    /// Whether this variant holds any of the members of the schema's `select`.
    pub const fn is_within(self, select: Shape) -> bool {
        matches!(select, Shape::Select(members) if any!(member in members => self.holds(*member)))
    }

    /// The name of the variant's type, or `select` if the variant holds several types.
    pub const fn name_or(self, select: &'static str) -> &'static str {
        match self {
            Self::Entity([name, ..]) | Self::Typed([name, ..]) => name,
            _ => select,
        }
    }

    /// Whether this variant holds every value of the schema's member `wanted`.
    const fn holds(self, wanted: Self) -> bool {
        match (self, wanted) {
            (Self::Any, _) | (Self::Instance, Self::Entity(_) | Self::Instance) => true,
            (Self::Entity(own), Self::Entity(names)) | (Self::Typed(own), Self::Typed(names)) => {
                share_a_name(own, names)
            }
            _ => false,
        }
    }
}

impl Shape {
    /// Whether this Rust type holds every value of the EXPRESS type `wanted`.
    pub const fn holds(self, wanted: Self) -> bool {
        match (self, wanted) {
            (Self::Any, _)
            | (Self::Integer, Self::Integer)
            | (Self::Real, Self::Real | Self::Number)
            | (Self::Number, Self::Number)
            | (Self::Boolean, Self::Boolean)
            | (Self::Logical, Self::Logical)
            | (Self::String, Self::String)
            | (Self::Binary, Self::Binary) => true,
            (Self::List(own), Self::List(wanted))
            | (Self::Optional(own), Self::Optional(wanted)) => own.holds(*wanted),
            (Self::Enumeration(own), Self::Enumeration(wanted)) => {
                is_subset(own, wanted) && is_subset(wanted, own)
            }
            (Self::Enumeration(own), Self::SomeItems(wanted)) => is_subset(wanted, own),
            (Self::Instance, _) => Self::Select(&[Member::Instance]).holds(wanted),
            (Self::Entity(names), _) => covers(&[Member::Entity(names)], wanted),
            (Self::Select(variants), _) => covers(variants, wanted),
            _ => false,
        }
    }
}

const fn covers(variants: &[Member], wanted: Shape) -> bool {
    let members = match wanted {
        Shape::Select(members) => members,
        Shape::Entity(names) => &[Member::Entity(names)],
        Shape::Instance => &[Member::Instance],
        _ => return false,
    };
    !any!(member in members => !any!(variant in variants => variant.holds(*member)))
}

/// A type whose shape is known.
pub trait Described {
    /// The values that the type can hold.
    const SHAPE: Shape;
}

macro_rules! described {
    ($($shape:ident: $($rust:ty),*;)*) => {$($(
        impl Described for $rust {
            const SHAPE: Shape = Shape::$shape;
        }
    )*)*};
}

described! {
    Integer: i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize;
    Real: f32, f64;
    Number: Number;
    Boolean: bool;
    Logical: Logical;
    String: String;
    Binary: Binary;
    Instance: Id;
    Any: Parameter;
}

impl<T: Described> Described for Option<T> {
    const SHAPE: Shape = Shape::Optional(&T::SHAPE);
}

impl<T: Described> Described for Vec<T> {
    const SHAPE: Shape = Shape::List(&T::SHAPE);
}

impl<T: Described, const N: usize> Described for [T; N] {
    const SHAPE: Shape = Shape::List(&T::SHAPE);
}

impl<T: Described> Described for Derivable<T> {
    const SHAPE: Shape = T::SHAPE;
}

impl<T: Entity> Described for Ref<T> {
    const SHAPE: Shape = Shape::Entity(&[name_of(T::KEY)]);
}

/// [`Key::name`], in a constant.
const fn name_of(key: Key) -> &'static str {
    match key {
        Key::Named(name) => name,
        Key::Generated(tables, id) => {
            let rows = match &tables.types {
                Cow::Borrowed(rows) => *rows,
                Cow::Owned(rows) => rows.as_slice(),
            };
            match &rows[id.index()].name {
                Cow::Borrowed(name) => name,
                Cow::Owned(name) => name.as_str(),
            }
        }
    }
}

/// Finds the shape of a type that may not implement [`Described`].
///
/// `Probe::<T>::SHAPE` resolves to the inherent constant, `Some`, if `T: Described`. Otherwise that
/// impl does not apply, and the name resolves to [`Undescribed::SHAPE`], which is `None`.
#[derive(Debug)]
pub struct Probe<T>(PhantomData<T>);

impl<T: Described> Probe<T> {
    /// The shape of `T`.
    pub const SHAPE: Option<Shape> = Some(T::SHAPE);
}

/// The fallback of a [`Probe`], for types that do not implement [`Described`].
pub trait Undescribed {
    /// Always `None`.
    const SHAPE: Option<Shape> = None;
}

impl<T> Undescribed for Probe<T> {}

impl Shape {
    /// The shape that a probe found, or else this one.
    pub const fn unless(self, found: Option<Self>) -> Self {
        match found {
            Some(shape) => shape,
            None => self,
        }
    }

    /// The shape of a variant's `Ref`, as a member of a select.
    pub const fn member(self) -> Member {
        match self {
            Self::Entity(names) => Member::Entity(names),
            _ => Member::Instance,
        }
    }

    /// Whether a file writes its values without the name of a type, even in a select.
    pub const fn is_select_like(self) -> bool {
        matches!(self, Self::Select(_) | Self::Entity(_) | Self::Instance)
    }

    /// The index of the variant of this select for `value`. A variant with exactly the name of the
    /// value's type comes first. Otherwise it is the first variant that can hold the value.
    pub fn variant(self, value: &Parameter, model: &Model) -> Option<usize> {
        let Self::Select(variants) = self else { return None };
        let is_named = |variant: &Member| match (variant, value) {
            (Member::Typed(names), Parameter::Typed(name, _)) => share_a_name(names, &[name]),
            _ => false,
        };
        let admits = |variant: &Member| match (variant, value) {
            (Member::Any, _) | (Member::Instance, Parameter::Reference(_)) => true,
            (Member::Entity(names), Parameter::Reference(_))
            | (Member::Typed(names), Parameter::Typed(..)) => {
                names.iter().any(|name| value.is(Key::Named(name), model))
            }
            _ => false,
        };
        variants.iter().position(is_named).or_else(|| variants.iter().position(admits))
    }
}
