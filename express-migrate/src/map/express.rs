//! Turns a map's expressions into EXPRESS that the compiler checks against the old schema.
//!
//! ```text
//! MAP order;                    ENTITY map_0_at_4 ABSTRACT SUBTYPE OF (order);
//!   pieces := 12 * dozens;      DERIVE at_23 : GENERIC := 12 * dozens;
//! END_MAP;                      END_ENTITY;
//! ```
//!
//! No instance is of that entity. Its formulas are run on the instances of its supertype.

use express_model::{Compilation, Diagnostic, Loader};
use express_parser::{FileId, parse_expression};
use step_runtime::Schema;
use step_runtime::schema::{AttributeKind, FormulaId, Tables, TypeId};

use super::syntax::{Block, Term, TextRange};
use super::{MAX_ERRORS, Map};
use crate::MapError;

/// The EXPRESS for all the maps of a step.
pub(crate) struct Code<'a>(pub(super) Vec<Express<'a>>);

impl<'a> Code<'a> {
    pub fn new(maps: &'a [Map], new: &Tables) -> Self {
        Self(maps.iter().enumerate().map(|(number, map)| Express::new(map, number, new)).collect())
    }

    pub fn is_empty(&self) -> bool {
        self.0.iter().all(|it| it.text.is_empty())
    }

    pub fn syntax_errors(&self) -> impl Iterator<Item = MapError> {
        self.0.iter().flat_map(|it| it.errors.iter().cloned())
    }

    pub fn add_to(&self, old: Loader) -> Loader {
        let written = self.0.iter().filter(|it| !it.text.is_empty());
        written.fold(old, |old, it| old.rules_text(it.file_name(), &it.text))
    }

    pub fn faults(&self, compilation: &Compilation) -> impl Iterator<Item = MapError> {
        self.0.iter().flat_map(|it| it.faults(compilation))
    }
}

/// The EXPRESS for one map.
pub(super) struct Express<'a> {
    map: &'a Map,
    /// The position of the map among those of its step.
    number: usize,
    text: String,
    /// For each range that was copied from the map, its offset in `text`. This maps errors back to
    /// the map.
    copied: Vec<(usize, TextRange)>,
    errors: Vec<MapError>,
}

/// The defined type of the new schema that `name(…)` makes a value of, if it is one.
pub(super) fn defined_type(new: &Tables, name: &str) -> Option<TypeId> {
    new.type_ids().find(|&id| new[id].name.eq_ignore_ascii_case(name) && !new[id].is_entity())
}

impl<'a> Express<'a> {
    fn new(map: &'a Map, number: usize, new: &Tables) -> Self {
        let (text, copied, errors) = Default::default();
        let mut express = Self { map, number, text, copied, errors };
        for &declaration in &map.syntax.declarations {
            express.copy(declaration, "\n");
        }
        for block in &map.syntax.blocks {
            express.block(block, new);
        }
        express
    }

    /// What the compiler calls this text.
    fn file_name(&self) -> String {
        format!("map {}", self.number)
    }

    fn entity_name(&self, block: &Block) -> String {
        format!("map_{}_at_{}", self.number, block.from.start)
    }

    fn copy(&mut self, piece: TextRange, after: &str) {
        self.copied.push((self.text.len(), piece));
        self.text += self.map.text(piece);
        self.text += after;
    }

    fn block(&mut self, block: &Block, new: &Tables) {
        let guards = block.assignments.iter().map(|it| &it.guard);
        let guards = guards.chain(block.reports.iter().map(|it| &it.guard));
        let guards = guards.chain(block.additions.iter().map(|it| &it.guard));
        let guards = guards.chain(block.drops.iter().map(|it| &it.guard)).chain([&block.guard]);
        let mut expressions: Vec<_> = guards.flatten().map(|guard| guard.text).collect();
        let values = block.assignments.iter().map(|it| &it.value).chain(&block.replacements);
        for term in values.chain(block.additions.iter().map(|it| &it.value)) {
            self.gather(term, new, &mut expressions);
        }
        self.text += &format!("ENTITY {} ABSTRACT SUBTYPE OF (", self.entity_name(block));
        self.copy(block.from, if expressions.is_empty() { ");\n" } else { "); DERIVE\n" });
        for expression in expressions {
            if self.errors.len() < MAX_ERRORS
                && let Err(error) = parse_expression(FileId(0), self.map.text(expression))
            {
                let offset = expression.start + error.span.start as usize;
                let error = self.map.error(offset, with_help(&error.message, &error.help));
                // A block for several entities is compiled once for each.
                self.errors.extend((!self.errors.contains(&error)).then_some(error));
            }
            self.text += &format!("at_{} : GENERIC := ", expression.start);
            self.copy(expression, ";\n");
        }
        self.text += "END_ENTITY;\n";
    }

    fn gather(&self, term: &Term, new: &Tables, expressions: &mut Vec<TextRange>) {
        match term {
            Term::Expression(expression) => expressions.push(expression.text),
            Term::Name(name) => expressions.extend(self.declares(*name).then_some(*name)),
            Term::Call { name, argument, whole } => match defined_type(new, self.map.text(*name)) {
                Some(_) => self.gather(argument, new, expressions),
                None => expressions.push(whole.text),
            },
            Term::Entity(_) | Term::LostName(_) | Term::LostValue(_) => {}
            Term::List(_, all) | Term::ForLost(_, all) => {
                all.iter().for_each(|it| self.gather(it, new, expressions))
            }
            Term::New(_, all) => all.iter().for_each(|it| self.gather(&it.1, new, expressions)),
        }
    }

    /// Whether `name` is a constant or a function of the map.
    pub(super) fn declares(&self, name: TextRange) -> bool {
        self.map.syntax.declared.iter().any(|&it| self.map.is(it, self.map.text(name)))
    }

    /// The formula that `expression` of `block` was compiled to.
    pub(super) fn formula(
        &self,
        old: &Schema,
        block: &Block,
        expression: TextRange,
    ) -> Option<FormulaId> {
        let entity = old.find_entity(&self.entity_name(block))?;
        let attribute = old.find_attribute(entity, &format!("at_{}", expression.start))?;
        match old.tables()[attribute].kind {
            AttributeKind::Derived(formula) => Some(formula),
            _ => None,
        }
    }

    /// The compiler's diagnostics on this text, at their places in the map. Warnings count as
    /// errors, since an expression that can only give `?` would lose data.
    fn faults(&self, compilation: &Compilation) -> Vec<MapError> {
        let is_here = |diagnostic: &&Diagnostic| {
            let file = compilation.sources.get(diagnostic.span.file);
            file.is_some_and(|file| file.path().as_os_str() == &*self.file_name())
        };
        let locate = |diagnostic: &Diagnostic| {
            let at = diagnostic.span.start as usize;
            let piece = self.copied.iter().rfind(|(start, _)| *start <= at).or(self.copied.first());
            let offset =
                piece.map_or(0, |(start, it)| it.end.min(it.start + at.saturating_sub(*start)));
            let message =
                self.map.syntax.blocks.iter().fold(diagnostic.message.clone(), |text, it| {
                    let own = format!("`{}`", self.entity_name(it));
                    text.replace(&own, &format!("`{}`", self.map.text(it.from)))
                });
            self.map.error(offset, with_help(&message, &diagnostic.help))
        };
        compilation.diagnostics.iter().filter(is_here).take(MAX_ERRORS).map(locate).collect()
    }

    pub(super) fn map(&self) -> &'a Map {
        self.map
    }
}

fn with_help(message: &str, help: &Option<String>) -> String {
    help.as_ref().map_or_else(|| message.to_owned(), |help| format!("{message}; {help}"))
}
