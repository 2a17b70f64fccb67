//! What the tag of a remark names (clause 7.1.6.3).
//!
//! Beyond the standard's dotted names, this reads those of annotated schemas: `entity.wr:WR1` for a
//! rule, and `entity.ip:IP1`, `entity.__note` or `entity.__example` for more about the entity.

use super::Finder;
use crate::Span;
use crate::ast::Ident;
use crate::visit::{self, Visit};

pub(super) enum Tagged {
    Subject(usize),
    /// Something that has no documentation of its own, such as a variable or a figure.
    Other,
    Nothing,
}

impl Finder<'_> {
    /// Looks a tag up from the innermost scope around the remark outwards.
    pub(super) fn tagged(&self, tag: &str, previous: Option<usize>, remark: Span) -> Tagged {
        let around = self.around(previous, remark).map(Some).chain([None]);
        let mut found = around.map(|scope| self.tagged_in(scope, tag));
        found.find(|it| !matches!(it, Tagged::Nothing)).unwrap_or(Tagged::Nothing)
    }

    fn tagged_in(&self, mut scope: Option<usize>, tag: &str) -> Tagged {
        let mut parts = tag.split('.');
        while let Some(part) = parts.next() {
            let (kind, name) = part.split_once(':').unwrap_or(("", part));
            let is_prose =
                ["__note", "__example"].contains(&name) || kind.eq_ignore_ascii_case("ip");
            scope = match (scope, self.scopes.get(&(scope, name.to_ascii_lowercase().into()))) {
                (Some(owner), _) if is_prose => return Tagged::Subject(owner),
                (_, Some(&inner)) => Some(inner),
                (Some(_), None) if name.starts_with("__") => return Tagged::Other,
                (Some(owner), None) if self.has_name(owner, parts.next_back().unwrap_or(name)) => {
                    return Tagged::Other;
                }
                _ => return Tagged::Nothing,
            };
        }
        scope.map_or(Tagged::Nothing, Tagged::Subject)
    }

    /// Whether `name` is written in the declaration `owner`, or in an interface of that schema.
    fn has_name(&self, owner: usize, name: &str) -> bool {
        struct Search<'n>(&'n str, bool);

        impl<'a> Visit<'a> for Search<'_> {
            fn visit_ident(&mut self, found: &'a Ident) {
                self.1 |= found.is(self.0);
            }
        }

        let (mut search, subject) = (Search(name, false), &self.subjects[owner]);
        subject.decl.into_iter().for_each(|decl| visit::walk_decl(&mut search, decl));
        subject.interfaces.iter().for_each(|it| visit::walk_interface(&mut search, it));
        search.1
    }
}
