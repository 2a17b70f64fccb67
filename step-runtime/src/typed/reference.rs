//! Typed references.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::marker::PhantomData;

use crate::{Id, Instance, Is};

/// The id of an instance of the entity `T`. It does not borrow the model, and is `Copy`.
///
/// [`Model::get`](crate::Model::get) or [`Follow`](crate::traits::Follow) reads the instance.
///
/// ```
/// use step_runtime::{Id, Ref};
///
/// struct Wall;
/// assert_eq!(Ref::<Wall>::new(Id(42)).to_string(), "#42");
/// ```
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(transparent, bound = "")
)]
pub struct Ref<T> {
    id: Id,
    #[cfg_attr(feature = "serde", serde(skip))]
    entity: PhantomData<fn() -> T>,
}

impl<T> Ref<T> {
    /// A reference that is checked only when it is followed or stored.
    /// [`Model::cast`](crate::Model::cast) checks at once.
    pub const fn new(id: Id) -> Self {
        Self { id, entity: PhantomData }
    }

    /// The instance's id in the file: `#42`.
    pub const fn id(self) -> Id {
        self.id
    }

    /// The same reference, typed as one to a supertype. The compiler checks that `U` is one.
    ///
    /// This cannot be an impl of `From`, which would overlap with the standard `From<T> for T`.
    pub const fn upcast<U>(self) -> Ref<U>
    where
        T: Is<U>,
    {
        Ref::new(self.id)
    }
}

impl<T> From<Ref<T>> for Id {
    fn from(reference: Ref<T>) -> Self {
        reference.id
    }
}

/// A reference to the instance, as one of its own entity or of any supertype.
impl<T: Is<U>, U> From<&Instance<'_, T>> for Ref<U> {
    fn from(instance: &Instance<'_, T>) -> Self {
        instance.upcast()
    }
}

// These are written by hand because `#[derive]` would require `T` to implement each trait too.
impl<T> Clone for Ref<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Ref<T> {}

impl<T> PartialEq for Ref<T> {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id
    }
}

impl<T> Eq for Ref<T> {}

impl<T> PartialOrd for Ref<T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<T> Ord for Ref<T> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.id.cmp(&other.id)
    }
}

impl<T> Hash for Ref<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.id.hash(state);
    }
}

impl<T> fmt::Display for Ref<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.id, f)
    }
}

impl<T> fmt::Debug for Ref<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.id, f)
    }
}
