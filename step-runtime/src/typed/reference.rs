//! Typed references.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::marker::PhantomData;

use crate::{Id, Is};

/// The name of an instance of the entity `T`. [`Model::get`](crate::Model::get) follows it.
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

    /// The name of the instance.
    pub const fn id(self) -> Id {
        self.id
    }

    /// The same instance as one of a supertype, which the compiler checks.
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

// Derived, each of these would ask the same of `T`.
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
