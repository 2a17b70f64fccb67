//! Names that two pieces of code both have, but that stand for something else in the new schema.

use std::collections::BTreeSet;

use step_schema::{AttributeId, Hierarchy, TypeId, TypeSet};

use super::{Pairing, TypeMap};
use crate::side::{Code, Side, Token};

/// The types that only one schema has. Code that names one in a string, as in `'S.WALL' IN
/// TYPEOF(x)`, can behave differently though its text is the same. A select counts only if it
/// admits a type that both schemas have.
pub(super) struct UnpairedTypes {
    old: TypeSet,
    new: TypeSet,
}

impl UnpairedTypes {
    pub fn new(old: &Side<'_>, new: &Side<'_>, types: &TypeMap) -> Self {
        let of = |side: &Side<'_>, is_kept: &dyn Fn(TypeId) -> bool| {
            let (kept, alone): (Vec<_>, Vec<_>) =
                side.tables.type_ids().partition(|&id| is_kept(id));
            let has_values = |&id: &TypeId| {
                !Hierarchy::is_select_like(side.tables, id)
                    || kept.iter().any(|&narrow| side.hierarchy.is_a(narrow, id))
            };
            alone.into_iter().filter(has_values).collect()
        };
        Self {
            old: of(old, &|id| types.to_new(id).is_some()),
            new: of(new, &|id| types.to_old(id).is_some()),
        }
    }
}

impl Pairing<'_> {
    /// The names, in lower case, that do not stand for the same thing in `was` and in `is`.
    pub(super) fn shifted_names(&self, was: &Code, is: &Code) -> BTreeSet<String> {
        let all = [self.in_strings(was, is), self.left_behind(was, is), self.reassigned(was, is)];
        all.into_iter().flatten().map(str::to_ascii_lowercase).collect()
    }

    /// The types and roles that strings name, and that match other things than they did. The
    /// compiler accepts a string that names nothing, so a rename can make one stop matching without
    /// any edit to it.
    fn in_strings<'s>(&'s self, was: &'s Code, is: &'s Code) -> Vec<&'s str> {
        let (old, new, unpaired) = (self.old, self.new, &self.unpaired_types);
        let before: BTreeSet<_> = (was.missing_roles.iter())
            .filter_map(|(id, name)| Some((self.types.to_new(*id)?, name.as_str())))
            .collect();
        let after = is.missing_roles.iter().map(|(id, name)| (*id, name.as_str()));
        let after = after.filter(|&(id, _)| self.types.to_old(id).is_some()).collect();
        let mut names: Vec<_> = before.symmetric_difference(&after).map(|role| role.1).collect();
        for (from, to) in &self.types.renamed {
            if was.types.contains(from) != is.types.contains(to) {
                names.push(if was.types.contains(from) { old.name(*from) } else { new.name(*to) });
            }
        }
        for (side, code, unpaired) in [(old, was, &unpaired.old), (new, is, &unpaired.new)] {
            let alone = code.types.iter().filter(|&&id| unpaired.contains(id));
            names.extend(alone.map(|&id| side.name(id)));
        }
        names
    }

    /// The renamed attributes for which the code was not updated. On a select or a `GENERIC` value,
    /// a stale name still compiles, and gives `?`.
    fn left_behind(&self, was: &Code, is: &Code) -> Vec<&str> {
        let lost = was.reads.iter().flat_map(|read| self.attributes.renames.get(read)).flatten();
        let lost = lost.filter(|rename| !is.reads_value_of(self.new, rename.original));
        let gained = is.reads.iter().flat_map(|read| self.attributes.renamed_from.get(read));
        let gained = gained.flatten().filter(|&&original| !was.reads_value_of(self.old, original));
        let gained = gained.flat_map(|original| &self.attributes.renames[original]);
        let gained = gained.filter(|rename| is.reads.contains(&rename.original));
        lost.map(|rename| &*rename.from).chain(gained.map(|rename| &*rename.to)).collect()
    }

    /// The names that `RENAMED` gives to an attribute in one schema, and that the same entity has
    /// for another value in the other schema.
    fn reassigned(&self, was: &Code, is: &Code) -> Vec<&str> {
        let (old, new) = (self.old, self.new);
        let lost = renamings(old, was).filter(|&(owner, name, from)| {
            let now = self.types.to_new(owner).map(|owner| new.attributes_named(owner, name));
            uses(is, name) && now.into_iter().flatten().any(|to| !self.same_value(from, to))
        });
        let gained = renamings(new, is).filter(|&(owner, name, to)| {
            let then = self.types.to_old(owner).map(|owner| old.attributes_named(owner, name));
            uses(was, name) && then.into_iter().flatten().any(|from| !self.same_value(from, to))
        });
        lost.chain(gained).map(|(_, name, _)| name).collect()
    }
}

/// The `RENAMED` redeclarations that `code` reads, as their entity, new name and original.
fn renamings<'a>(
    side: &Side<'a>,
    code: &Code,
) -> impl Iterator<Item = (TypeId, &'a str, AttributeId)> {
    let tables = side.tables;
    let all = code.reads.iter().flat_map(|&read| side.hierarchy.redeclarations(read));
    all.map(|&id| (tables[id].owner, &*tables[id].name, tables.original(id))).filter(
        |&(_, name, original)| {
            !name.eq_ignore_ascii_case(&tables[original].name) && uses(code, name)
        },
    )
}

fn uses(code: &Code, attribute: &str) -> bool {
    let is_it =
        |token: &_| matches!(token, Token::Attribute(it) if it.eq_ignore_ascii_case(attribute));
    code.tokens.iter().any(is_it)
}
