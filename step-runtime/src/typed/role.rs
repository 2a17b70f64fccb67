//! An attribute that refers to instances, as a typed constant.

use std::fmt;
use std::marker::PhantomData;

use crate::schema::AttributeId;

/// An attribute of the entity `User` that refers to instances of `Target`, which is an entity or a
/// select. EXPRESS calls it the role that they play.
///
/// Code that was generated with `full_api` has a constant for each, such as `Order::BUYER`, for
/// [`Model::used_in`](crate::Model::used_in) and
/// [`DeleteOptions::weak_role`](crate::DeleteOptions::weak_role).
pub struct Role<User, Target> {
    pub(crate) attribute: AttributeId,
    entities: PhantomData<fn(User) -> Target>,
}

impl<User, Target> Role<User, Target> {
    /// `attribute` is the first declaration, in the tables that `User` was generated with.
    #[doc(hidden)]
    pub const fn new(attribute: AttributeId) -> Self {
        Self { attribute, entities: PhantomData }
    }
}

// These are written by hand because `#[derive]` would require the entities to have each trait too.
impl<User, Target> Clone for Role<User, Target> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<User, Target> Copy for Role<User, Target> {}

impl<User, Target> fmt::Debug for Role<User, Target> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Role").field(&self.attribute).finish()
    }
}
