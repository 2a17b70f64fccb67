//! Finds the changes that concern one declaration: its own, and those that it inherits.

use std::collections::BTreeSet;

use express_model::Schema;
use foldhash::HashMap;
use step_schema::{Domain, Hierarchy, TypeId};

use crate::groups::grouped;
use crate::{Action, Change, Diff};

/// The changes of a [`Diff`] by the names of declarations. All names here are in lower case.
pub(crate) struct Concerns<'a> {
    diff: &'a Diff<'a>,
    /// The positions of the changes to each declaration and to its own members.
    own: HashMap<String, Vec<usize>>,
    /// For each name of an entity or a type, what it is in the old schema and in the new. A renamed
    /// one is here under both names.
    types: HashMap<String, [Option<TypeId>; 2]>,
}

impl Change {
    /// Each declaration that it is a change to, with the member if it is to one.
    fn names(&self) -> impl Iterator<Item = (&str, Option<&str>)> {
        let all = [&self.item].into_iter().chain(&self.other_names).chain(&self.subtypes);
        all.map(|name| split(name))
    }

    /// The names of the attribute or rule that it is a change to, in lower case.
    pub(crate) fn members(&self) -> BTreeSet<String> {
        self.names().filter_map(|(_, member)| member).map(str::to_ascii_lowercase).collect()
    }
}

/// `wall.height` as `wall` and `height`.
pub(crate) fn split(name: &str) -> (&str, Option<&str>) {
    name.split_once('.').map_or((name, None), |(owner, member)| (owner, Some(member)))
}

impl<'a> Concerns<'a> {
    pub fn new(diff: &'a Diff<'a>) -> Self {
        let own = grouped(diff.changes.iter().enumerate().flat_map(|(position, change)| {
            change.names().map(move |(owner, _)| (owner.to_ascii_lowercase(), position))
        }));
        let mut types: HashMap<_, [Option<TypeId>; 2]> = HashMap::default();
        let old =
            diff.old.tables.type_ids().map(|id| (diff.old, id, [Some(id), diff.types.to_new(id)]));
        let new =
            diff.new.tables.type_ids().map(|id| (diff.new, id, [diff.types.to_old(id), Some(id)]));
        for (schema, id, [was, is]) in old.chain(new) {
            let ids = types.entry(key(schema, id)).or_default();
            *ids = [ids[0].or(was), ids[1].or(is)];
        }
        Self { diff, own, types }
    }

    /// Every name for which [`Self::changes`] may find something.
    pub fn names(&self) -> BTreeSet<&str> {
        self.own.keys().chain(self.types.keys()).map(String::as_str).collect()
    }

    /// The positions of the changes to the declaration `name` itself, under either of its names.
    pub fn own_changes(&self, name: &str) -> BTreeSet<usize> {
        let ids = self.types.get(name).copied().unwrap_or_default();
        let spellings = self.sides(ids).map(|(schema, id, _)| key(schema, id));
        let lists = spellings.chain([name.to_owned()]).filter_map(|name| self.own.get(&name));
        lists.flatten().copied().collect()
    }

    /// The positions of the changes to the declaration `name`, and of those that it inherits.
    pub fn changes(&self, name: &str) -> BTreeSet<usize> {
        let mut all = self.own_changes(name);
        for (schema, id, foreign) in self.sides(self.types.get(name).copied().unwrap_or_default()) {
            let lineage = lineage(schema, id).into_iter();
            all.extend(lineage.flat_map(|id| self.own_changes(&key(schema, id))).filter(|&at| {
                let change = &self.diff.changes[at];
                change.is_inherited && change.action != foreign
            }));
        }
        all
    }

    /// The declaration `name`, and all that it inherits from in either schema.
    pub fn lineage(&self, name: &str) -> BTreeSet<String> {
        let sides = self.sides(self.types.get(name).copied().unwrap_or_default());
        let all = sides
            .flat_map(|(schema, id, _)| lineage(schema, id).into_iter().map(|id| key(schema, id)));
        all.chain([name.to_owned()]).collect()
    }

    /// Each schema that has the type, with the action whose items that schema lacks. A rule that is
    /// added to a former supertype was never inherited, and will not be.
    fn sides(
        &self,
        [was, is]: [Option<TypeId>; 2],
    ) -> impl Iterator<Item = (&'a Schema, TypeId, Action)> {
        let old = was.map(|id| (self.diff.old, id, Action::Added));
        old.into_iter().chain(is.map(|id| (self.diff.new, id, Action::Removed)))
    }
}

fn key(schema: &Schema, id: TypeId) -> String {
    schema.tables[id].name.to_ascii_lowercase()
}

/// An entity with its supertypes, or a defined type with those that it is built on.
fn lineage(schema: &Schema, id: TypeId) -> Vec<TypeId> {
    match schema.tables[id].is_entity() {
        true => schema.hierarchy.ancestry(&schema.tables, id).to_vec(),
        false => Hierarchy::chain(&schema.tables, Domain::Named(id)).collect(),
    }
}
