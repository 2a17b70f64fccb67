//! Telling which subtype an instance is of, as an enum to `match` on.

use expressc_support::text::with_article;

use super::fields::require_entity;
use crate::finding::list_some;
use crate::schema::TypeId;
use crate::{AccessError, Entity, Id, Model, Record, Ref};

/// An entity that has subtypes, and an enum of them for [`Model::kind`]. `Builder::kinds` of
/// `express-codegen` generates the enums, in the module `kinds`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no enum of kinds",
    note = "an entity has one if it has subtypes, and the code is generated with `Builder::kinds` or `--kinds`"
)]
pub trait Supertype: Entity {
    /// The enum, with a variant for each direct subtype.
    type Kind;

    /// The variant for a direct subtype, or for the entity itself, if there is one.
    #[doc(hidden)]
    fn variant(entity: TypeId, id: Id) -> Option<Self::Kind>;

    /// The variant for an instance of several direct subtypes, if the schema allows any.
    #[doc(hidden)]
    fn several(_kinds: Vec<Self::Kind>) -> Option<Self::Kind> {
        None
    }
}

impl Model {
    /// Which direct subtype of `T` an instance is of. Unlike a chain of [casts](Self::cast), a
    /// `match` on the result does not compile while it misses a case.
    ///
    /// | Variant | The instance is |
    /// |---|---|
    /// | One for each direct subtype | Of that subtype or one of its own subtypes, and of no other variant |
    /// | `Several(kinds)` | Of more than one, as a B-spline may be both rational and with knots |
    /// | `Other` | Of none: a plain `T`, or of a subtype that a subset leaves out |
    ///
    /// The last two exist only where the schema allows such an instance.
    ///
    /// ```text
    /// match model.kind(conic)? {
    ///     ConicKind::Circle(circle) => println!("radius {}", model.get(circle)?.radius),
    ///     ConicKind::Ellipse(_) | ConicKind::Other(_) => println!("no circle"),
    /// }
    /// ```
    ///
    /// # Errors
    ///
    /// [`AccessError::Missing`] or [`AccessError::WrongEntity`] if the reference does not lead to
    /// a `T`, and [`AccessError::Malformed`] if the schema forbids the instance's combination of
    /// entities, so that no variant fits.
    pub fn kind<T: Supertype>(&self, instance: Ref<T>) -> Result<T::Kind, AccessError> {
        let record = self.existing(instance.id())?;
        require_entity(record, T::KEY)?;
        let entity = T::KEY.require(self.schema())?;
        let variants = subtypes(record, entity).filter_map(|it| T::variant(it, record.id()));
        let mut kinds: Vec<_> = variants.collect();
        let kind = match kinds.len() {
            0 => T::variant(entity, record.id()),
            1 => kinds.pop(),
            _ => T::several(kinds),
        };
        kind.ok_or_else(|| forbidden(record, entity))
    }
}

/// The direct subtypes of `entity` that the instance is of.
fn subtypes(record: Record<'_>, entity: TypeId) -> impl Iterator<Item = TypeId> {
    let all = record.model.schema().hierarchy().subtypes(entity).iter().copied();
    all.filter(move |&subtype| record.shape().types.contains(subtype))
}

fn forbidden(record: Record, entity: TypeId) -> AccessError {
    let tables = record.model.schema().tables();
    let names: Vec<_> = subtypes(record, entity).map(|id| &tables[id].name).collect();
    let entity = with_article(&tables[entity].name);
    let reason = match names.is_empty() {
        true => format!("{entity} is abstract, and needs a subtype"),
        false => format!("{entity} cannot be all of {}", list_some(names.iter())),
    };
    AccessError::Malformed { id: record.id(), reason }
}
