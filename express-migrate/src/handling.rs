//! Says which of a diff's changes a migration takes care of.

use express_diff::{Action, Change, Diff, Handling, Subject};
use express_eval::interpret;
use step_runtime::schema::{
    AggregateDomain, AggregateKind, AttributeId, AttributeKind, Bound, Domain, Hierarchy, TypeId,
    Width,
};

use crate::Map;
use crate::map::syntax::{Block, Rename, TextRange};
use crate::schemas::{Form, Schemas, domain_of, element_of, items_of};

/// Marks each change in `diff` that breaks data with what a migration that uses `maps` would do
/// about it. See [`Change::handling`].
///
/// ```
/// use express_diff::Handling;
///
/// let load = |text| express_model::Loader::new().text("shop.exp", text).load();
/// let old = load("SCHEMA shop; ENTITY order; END_ENTITY; END_SCHEMA;")?;
/// let new = load("SCHEMA shop; ENTITY order; note : OPTIONAL STRING; END_ENTITY; END_SCHEMA;")?;
/// let mut diff = express_diff::compare(&old, &new)?;
/// express_migrate::describe_handling(&mut diff, &[]);
/// assert!(diff.changes().iter().all(|change| change.handling == Some(Handling::Automatic)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn describe_handling(diff: &mut Diff<'_>, maps: &[Map]) {
    let (old, new) = diff.schemas();
    let schemas = Schemas::new(interpret(old.clone()), interpret(new.clone()));
    let judge = Judge { schemas: &schemas, maps };
    diff.set_handling(|change| judge.handling(change));
}

struct Judge<'a> {
    schemas: &'a Schemas,
    maps: &'a [Map],
}

impl Judge<'_> {
    fn handling(&self, change: &Change) -> Handling {
        let item = &*change.item;
        let is_covered = |map: &Map| map.syntax.covered.iter().any(|name| name.matches(map, item));
        let is_automatic = self.is_automatic(change).unwrap_or(false);
        let reason = self.maps.iter().find_map(|map| map.reason_for(item));
        match reason {
            _ if change.subject == Subject::Record => Handling::Automatic,
            Some(reason) if !is_automatic => Handling::Manual(Some(reason.to_owned())),
            _ if self.maps.iter().any(is_covered) => Handling::Mapped,
            _ if is_automatic && change.action != Action::Removed => Handling::Automatic,
            _ if self.is_mapped(change) => Handling::Mapped,
            _ if is_automatic => Handling::Automatic,
            _ if change.is_indirect
                || matches!(
                    change.subject,
                    Subject::Function | Subject::Procedure | Subject::Constant
                ) =>
            {
                Handling::Manual(Some(
                    "a file holds no code, and the result is checked against the new code"
                        .to_owned(),
                ))
            }
            _ => Handling::Manual(None),
        }
    }

    /// The old entity and the new one that the item of a change starts with.
    fn owners(&self, change: &Change) -> (Option<TypeId>, Option<TypeId>) {
        let (schemas, name) = (self.schemas, change.item.split('.').next().unwrap_or_default());
        let is = schemas.new.find_type(name);
        let renamed = || {
            schemas
                .old
                .tables()
                .type_ids()
                .find(|&id| is.is_some() && schemas.counterpart(id) == is)
        };
        let was = schemas.old.find_type(name).or_else(renamed);
        (was, is.or_else(|| schemas.counterpart(was?)))
    }

    /// `None` where the change names nothing that has a value.
    fn is_automatic(&self, change: &Change) -> Option<bool> {
        let (old, new) = (&self.schemas.old, &self.schemas.new);
        let ((was, is), member) = (self.owners(change), change.item.split_once('.').map(|it| it.1));
        Some(match (change.subject, change.action) {
            (Subject::Entity | Subject::Type, Action::Renamed)
            | (Subject::Attribute, Action::Moved) => true,
            (Subject::Entity, Action::Removed) => self.fits_a_supertype(was?),
            (Subject::Type, Action::Changed) => {
                self.always_converts(Domain::Named(was?), Domain::Named(is?), 0)
            }
            (Subject::Attribute, Action::Added) => {
                let id = new.find_attribute(is?, member?)?;
                new.tables()[id].kind == AttributeKind::Optional
            }
            (Subject::Attribute, Action::Changed) => {
                let (from, to) =
                    (old.find_attribute(was?, member?)?, new.find_attribute(is?, member?)?);
                let (from, to) = (effective(old, was?, from), effective(new, is?, to));
                use AttributeKind::*;
                match (old.tables()[from].kind, new.tables()[to].kind) {
                    (Derived(_), Derived(_)) => true,
                    (Required | Derived(_), Required | Optional) | (Optional, Optional) => {
                        self.always_converts(domain_of(old, from), domain_of(new, to), 0)
                    }
                    _ => false,
                }
            }
            _ => false,
        })
    }

    /// Whether a surviving supertype that is not abstract has every attribute of a removed entity.
    fn fits_a_supertype(&self, entity: TypeId) -> bool {
        let (old, new) = (&self.schemas.old, &self.schemas.new);
        let slots = |id| old.hierarchy().slots(old.tables(), id).count();
        old.hierarchy().ancestry(old.tables(), entity).iter().any(|&id| {
            let is_concrete =
                self.schemas.counterpart(id).is_some_and(|is| !new.tables()[is].is_abstract());
            is_concrete && slots(id) == slots(entity)
        })
    }

    /// Whether every value of the old type can be written as a valid one of the new type.
    fn always_converts(&self, was: Domain, is: Domain, depth: u16) -> bool {
        use Domain::*;
        let (old, new) = (&self.schemas.old, &self.schemas.new);
        let always_converts = |was, is| depth < 8 && self.always_converts(was, is, depth + 1);
        let is_a = |id, wide| {
            self.schemas.counterpart(id).is_some_and(|is| new.hierarchy().is_a(is, wide))
        };
        let is_looser = |before, after| before == after || after == Width::Unlimited;
        match (Form::of(old, was), Form::of(new, is)) {
            (Form::Select(select), _) => {
                Hierarchy::leaves(old.tables(), select).into_iter().all(|leaf| {
                    let is_stripped = !old.tables()[leaf].is_entity() && matches!(is, Named(_));
                    (!is_stripped
                        || matches!(Form::of(new, is), Form::Select(_))
                        || self.schemas.are_related(Named(leaf), is))
                        && always_converts(Named(leaf), is)
                })
            }
            (Form::Plain(Aggregate(before)), Form::Plain(Aggregate(after))) => {
                let is_distinct = |it: AggregateDomain| it.unique || it.kind == AggregateKind::Set;
                covers([before.lower, before.upper], [after.lower, after.upper])
                    && (is_distinct(before) || !is_distinct(after))
                    && always_converts(old.tables()[before.element], new.tables()[after.element])
            }
            (_, Form::Plain(Aggregate(after))) => {
                covers([Bound::Fixed(1); 2], [after.lower, after.upper])
                    && always_converts(was, new.tables()[after.element])
            }
            (Form::Entity(id), Form::Entity(wide) | Form::Select(wide)) => is_a(id, wide),
            (_, Form::Select(wide)) => Hierarchy::chain(old.tables(), was).any(|id| is_a(id, wide)),
            (Form::Enumeration(before), Form::Enumeration(after)) => {
                items_of(old, before).all(|item| items_of(new, after).any(|it| it == item))
            }
            (Form::Enumeration(_), Form::Plain(String(_))) => true,
            (Form::Plain(String(before)), Form::Plain(String(after)))
            | (Form::Plain(Binary(before)), Form::Plain(Binary(after))) => is_looser(before, after),
            (Form::Plain(before), Form::Plain(after)) => matches!(
                (before, after),
                (Integer, Integer)
                    | (Integer | Real | Number, Real | Number)
                    | (Boolean, Boolean)
                    | (Boolean | Logical, Logical)
            ),
            _ => false,
        }
    }

    /// Whether a statement of a map is about the item of `change`.
    fn is_mapped(&self, change: &Change) -> bool {
        let Some(was) = self.owners(change).0 else { return false };
        self.maps.iter().any(|map| match (change.subject, change.item.split_once('.')) {
            (Subject::Entity | Subject::Type, None) => self.maps_type(map, was, change.action),
            (Subject::Attribute, Some((_, name))) => {
                self.maps_attribute(map, was, name, change.action)
            }
            _ => false,
        })
    }

    /// The blocks of `map`, each with its old entity.
    fn blocks<'m>(&self, map: &'m Map) -> impl Iterator<Item = (TypeId, &'m Block)> {
        let blocks = map.syntax.blocks.iter();
        blocks.filter_map(|it| Some((self.schemas.old.find_entity(map.text(it.from))?, it)))
    }

    fn maps_type(&self, map: &Map, was: TypeId, action: Action) -> bool {
        let old = &self.schemas.old;
        let is_inherited =
            |id| self.schemas.counterpart(id).is_none() && old.hierarchy().is_a(was, id);
        let is_about_it = |(id, block): (TypeId, &Block)| match action {
            Action::Removed => id == was || (block.decides_fate() && is_inherited(id)),
            _ => id == was && block.decides_fate(),
        };
        map.syntax.renames.iter().any(|it| {
            old.find_type(map.text(it.from.owner)) == Some(was)
                && (it.from.member.is_none() || !old.tables()[was].is_entity())
        }) || self.blocks(map).any(is_about_it)
    }

    fn maps_attribute(&self, map: &Map, owner: TypeId, name: &str, action: Action) -> bool {
        let old = &self.schemas.old;
        let is_related = |id| old.hierarchy().is_a(id, owner) || old.hierarchy().is_a(owner, id);
        let is_renamed = |it: &Rename| {
            old.find_entity(map.text(it.from.owner)).is_some_and(is_related)
                && it.from.member.is_some_and(|from| map.is(from, name) || map.is(it.to, name))
        };
        let held = old.find_attribute(owner, name).filter(|_| action == Action::Changed);
        let held = held.map(|id| domain_of(old, id)).map(|it| element_of(old, it).unwrap_or(it));
        let is_held =
            |id| matches!(held, Some(Domain::Named(wide)) if old.hierarchy().is_a(id, wide));
        map.syntax.renames.iter().any(is_renamed)
            || self.blocks(map).any(|(id, block)| {
                (is_related(id) && mentions(block).any(|it| map.is(it, name)))
                    || (is_held(id) && !block.replacements.is_empty())
            })
    }
}

/// The attributes that a block assigns, reads or drops.
fn mentions(block: &Block) -> impl Iterator<Item = TextRange> {
    let assigned =
        block.assignments.iter().flat_map(|it| [it.attribute].into_iter().chain(it.value.names()));
    let added = block.additions.iter().flat_map(|it| it.value.names());
    assigned
        .chain(added)
        .chain(block.lost)
        .chain(block.drops.iter().flat_map(|it| it.attributes.iter().copied()))
}

fn effective(schema: &step_runtime::Schema, entity: TypeId, original: AttributeId) -> AttributeId {
    let hierarchy = schema.hierarchy();
    hierarchy.effective(schema.tables(), original, |owner| hierarchy.is_a(entity, owner))
}

/// Whether the second range of sizes holds the first.
fn covers([old_least, old_most]: [Bound; 2], [least, most]: [Bound; 2]) -> bool {
    let is_at_most = |a, b| {
        b == Bound::Unbounded || matches!((a, b), (Bound::Fixed(a), Bound::Fixed(b)) if a <= b)
    };
    is_at_most(least, old_least) && is_at_most(old_most, most)
}
