//! Cascading deletion: instances go even if others refer to them, along with the instances that
//! require them and the instances that only they use.
//!
//! A *user* of an instance is another instance that refers to it.

use std::collections::BTreeSet;

use super::Model;
use super::detach::Hold;
use crate::schema::{AttributeId, TypeId};
use crate::store::{Cell, Index, Shape, Use};
use crate::{AccessError, EditError, Entity, Id, Key, Role, Schema};

/// How many references to an instance are searched for one that proves that the instance must stay.
/// The search is only a shortcut, and an instance may have millions of users.
const USES_TRIED: usize = 8;

/// Tells [`Model::delete_with`] which instances own which others. A schema does not say that.
///
/// ```
/// let options = step_runtime::DeleteOptions::new().keep("project").weak("styled_item", "item");
/// ```
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct DeleteOptions {
    kept: Vec<String>,
    weak: Vec<(String, String)>,
    kept_structs: Vec<Key>,
    weak_roles: Vec<(Key, AttributeId)>,
}

impl DeleteOptions {
    /// The options that [`Model::delete`] uses: an instance stays as long as any other that stays
    /// refers to it.
    pub fn new() -> Self {
        Self::default()
    }

    /// Keeps the instances of `entity` even when nothing refers to them any more. Use it for roots,
    /// such as the project at the top of a tree.
    pub fn keep(mut self, entity: impl Into<String>) -> Self {
        self.kept.push(entity.into());
        self
    }

    /// Treats `attribute` of `entity` as a weak reference, which does not keep its target from being
    /// removed as unused. Use it for annotations, such as layers and styles.
    ///
    /// An instance of `entity` is deleted too if this attribute would be left unset.
    pub fn weak(mut self, entity: impl Into<String>, attribute: impl Into<String>) -> Self {
        self.weak.push((entity.into(), attribute.into()));
        self
    }

    /// As [`keep`](Self::keep), for the entity of the struct `T`.
    pub fn keep_all<T: Entity>(mut self) -> Self {
        self.kept_structs.push(T::KEY);
        self
    }

    /// As [`weak`](Self::weak), with a generated constant for the attribute: `StyledItem::ITEM`.
    pub fn weak_role<T: Entity, Target>(mut self, role: Role<T, Target>) -> Self {
        self.weak_roles.push((T::KEY, role.attribute));
        self
    }

    fn resolve(&self, schema: &Schema) -> Result<Ownership, AccessError> {
        let entity = |name: &String| schema.find_entity(name).ok_or_else(|| schema.lacks(name));
        let weak = self.weak.iter().map(|(owner, attribute)| {
            let owner = entity(owner)?;
            Ok((owner, schema.require_explicit(owner, attribute)?))
        });
        let structs = self.kept_structs.iter().map(|key| key.require(schema));
        let roles = self.weak_roles.iter().map(|&(key, role)| Ok((key.require(schema)?, role)));
        Ok(Ownership {
            kept: self.kept.iter().map(entity).chain(structs).collect::<Result<_, _>>()?,
            weak: weak.chain(roles).collect::<Result<_, AccessError>>()?,
        })
    }
}

/// [`DeleteOptions`], with its names looked up.
#[derive(Default)]
pub(super) struct Ownership {
    kept: Vec<TypeId>,
    weak: Vec<(TypeId, AttributeId)>,
}

impl Ownership {
    fn is_weak(&self, user: &Shape, attribute: AttributeId) -> bool {
        self.weak.iter().any(|&(entity, weak)| weak == attribute && user.types.contains(entity))
    }
}

impl Model {
    /// Deletes instances even if others refer to them. Returns the ids of everything that was
    /// removed, in the order of the file.
    ///
    /// 1. An instance that refers to them, but does not require them, is [detached](Self::detach).
    /// 2. An instance that requires them, such as a relationship that would be left with no member,
    ///    is deleted in the same way.
    /// 3. Any instance that only the deleted ones referred to is removed too.
    ///
    /// `WHERE` rules and the sizes of inverse attributes are not considered. If they tie an instance
    /// to one of these, name it in `ids` too, or use [`delete_with`](Self::delete_with).
    ///
    /// # Errors
    ///
    /// [`EditError::InUse`] if an instance that refers to them is unreadable or of an entity that the
    /// schema lacks, since it is then unknown whether it requires them. Otherwise as
    /// [`remove_all`](Self::remove_all). The model is unchanged after an error.
    pub fn delete(
        &mut self,
        ids: impl IntoIterator<Item = impl Into<Id>>,
    ) -> Result<Vec<Id>, EditError> {
        self.delete_with(ids, &DeleteOptions::new())
    }

    /// As [`delete`](Self::delete), with `options` that name the entities to keep and the
    /// references that are weak.
    ///
    /// # Errors
    ///
    /// As [`delete`](Self::delete), and [`AccessError::UnknownName`] if the model's schema lacks a
    /// name in `options`.
    pub fn delete_with(
        &mut self,
        ids: impl IntoIterator<Item = impl Into<Id>>,
        options: &DeleteOptions,
    ) -> Result<Vec<Id>, EditError> {
        let ownership = options.resolve(self.schema())?;
        let mut newest = self.indices(ids.into_iter().map(Into::into))?;
        let mut doomed = newest.clone();
        // An unused instance may still have weak references to it. Deleting their holders can leave
        // more instances unused, so this repeats until nothing is added.
        while !newest.is_empty() {
            self.add_dependants(&mut doomed, newest, &ownership)?;
            newest = self.only_used_by(&doomed, &ownership);
            doomed.extend(&newest);
        }
        doomed.iter().try_for_each(|&index| self.refuse_linked(index))?;
        self.detach_users(&doomed)?;
        Ok(self.discard(&doomed))
    }

    /// Adds to `doomed` every instance that requires one of `newest`, directly or through others.
    fn add_dependants(
        &mut self,
        doomed: &mut BTreeSet<Index>,
        mut newest: BTreeSet<Index>,
        ownership: &Ownership,
    ) -> Result<(), EditError> {
        while !newest.is_empty() {
            for user in self.users_outside(&std::mem::take(&mut newest), doomed) {
                match self.try_detaching(user, doomed) {
                    Ok(cells) if !self.unsets_weak_attribute(user, &cells, ownership) => {}
                    Ok(_) | Err(Hold::Needed) => _ = newest.insert(user),
                    Err(Hold::Unknown) => return Err(self.still_used(doomed, &[user])),
                }
            }
            doomed.extend(&newest);
        }
        Ok(())
    }

    fn unsets_weak_attribute(&self, user: Index, new: &[Cell], ownership: &Ownership) -> bool {
        let shape = self.store.shape(user);
        shape.slots.iter().zip(self.store.cells(user).iter().zip(new)).any(|(slot, (old, new))| {
            let is_weak = slot.as_ref().is_some_and(|slot| ownership.is_weak(shape, slot.original));
            is_weak && *new == Cell::UNSET && old != new
        })
    }

    /// The instances that `doomed` reach through references, and that no other instance reaches.
    /// That includes instances that only refer to each other in a cycle.
    pub(super) fn only_used_by(
        &self,
        doomed: &BTreeSet<Index>,
        ownership: &Ownership,
    ) -> BTreeSet<Index> {
        let (store, indexes) = (&self.store, self.store.indexes());
        let is_strong = |usage: &Use| !ownership.is_weak(store.shape(usage.user), usage.attribute);
        let owned_by = |user, found: &mut Vec<Index>| {
            store.each_use_by(user, |target, usage| {
                found.extend(is_strong(&usage).then_some(target))
            });
        };

        // A root is an instance that nothing refers to, such as a relationship. The search below can
        // never reach a root, so whatever a root refers to stays. Stopping at such instances keeps
        // the search from covering most of the model.
        let is_held_by_root = |index| {
            indexes.slice(indexes.uses(index)).iter().take(USES_TRIED).any(|usage| {
                indexes.uses(usage.user).len == 0
                    && !doomed.contains(&usage.user)
                    && is_strong(usage)
            })
        };

        // First, collect everything that the doomed instances reach.
        let (mut unused, mut pending) = (BTreeSet::new(), Vec::new());
        doomed.iter().for_each(|&user| owned_by(user, &mut pending));
        while let Some(index) = pending.pop() {
            let is_kept = ownership.kept.iter().any(|&it| store.shape(index).types.contains(it));
            if !is_kept
                && !self.is_linked(index)
                && !doomed.contains(&index)
                && !is_held_by_root(index)
                && unused.insert(index)
            {
                owned_by(index, &mut pending);
            }
        }

        // Then take back whatever a surviving instance also reaches.
        let stays = |usage: &Use| !unused.contains(&usage.user) && !doomed.contains(&usage.user);
        pending.extend(unused.iter().copied().filter(|&index| {
            indexes.slice(indexes.uses(index)).iter().any(|usage| stays(usage) && is_strong(usage))
        }));
        while let Some(index) = pending.pop() {
            if unused.remove(&index) {
                owned_by(index, &mut pending);
            }
        }
        unused
    }
}
