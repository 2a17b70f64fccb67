//! Links the names that are written in strings, and in the tags of remarks.

use express_parser::Span;
use express_parser::ast::ExprKind;

use super::builder::Builder;
use super::{Role, SymbolId};
use crate::name::{Map, Name};
use crate::uses::Run;

impl Builder<'_, '_> {
    /// Links the parts of `'SCHEMA.TYPE'` or `'SCHEMA.ENTITY.ATTRIBUTE'`, however it is split.
    pub(super) fn link_strings(&mut self, run: &Run<'_>) {
        let (model, mut whole) = (self.model, run.qualifier.clone());
        // Where each literal starts in `whole`, and where its characters start in the file.
        let mut starts = Vec::new();
        for literal in &run.literals {
            let ExprKind::String(text) = &literal.kind else { continue };
            let written = self.loaded.sources.snippet(literal.span);
            let inside = written.find('\'').map(|quote| quote + 1);
            // An encoded string has no letters to point at, and one with an apostrophe is no name.
            let Some(at) = inside.filter(|&at| written[at..].starts_with(text.as_str())) else {
                return;
            };
            starts.push((whole.len(), literal.span.start + at as u32));
            whole += text;
        }
        let mut parts = whole.split('.');
        let (Some(schema), Some(name)) = (parts.next(), parts.next()) else { return };
        let Some(home) = model.scopes.schema(schema) else { return };
        let named = model.qualified_type(run.scope, schema, name).ok();
        // It may be any text. One in capitals is a name, or the start of one.
        if named.is_none() && !name.is_empty() && schema.bytes().any(|it| it.is_ascii_lowercase()) {
            return;
        }
        let attribute = named.zip(parts.next()).and_then(|(id, name)| model.attribute_of(id, name));
        let symbols = [
            Some(self.of_schema(home)),
            named.map(|id| self.names.types[id.index()]),
            attribute.map(|found| self.names.attributes[found.declaration.index()]),
        ];
        let in_file = |offset: usize| {
            let (start, written_at) = starts.iter().rfind(|(start, _)| *start <= offset)?;
            Some(written_at + (offset - start) as u32)
        };
        let mut start = 0;
        for (part, symbol) in whole.split('.').zip(symbols) {
            if let (Some(symbol), Some(first)) = (symbol, in_file(start))
                && let Some(last) = in_file(start + part.len() - 1)
            {
                let span = Span::new(run.literals[0].span.file, first, last + 1);
                self.occurs(span, Role::InString, symbol);
            }
            start += part.len() + 1;
        }
    }

    /// Links the parts of each `(*"entity.attribute" … *)`. The first is looked for in the innermost
    /// symbol around the remark, and then outwards.
    pub(super) fn link_tags(&mut self) {
        let loaded = self.loaded;
        let remarks = loaded.files.iter().flat_map(|file| &file.parsed.remarks);
        let tags: Vec<_> = remarks.filter_map(|remark| remark.tag).collect();
        if tags.is_empty() {
            return;
        }
        let symbols = &self.names.symbols;
        let by_name: Map<_, _> = (symbols.iter().zip(0..))
            .map(|(symbol, id)| ((symbol.parent, Name(&symbol.name)), SymbolId(id)))
            .collect();
        let mut by_place: Vec<_> = (0..symbols.len() as u32).map(SymbolId).collect();
        by_place.sort_by_key(|&id| (self.names[id].span.file, self.names[id].span.start));
        let mut found = Vec::new();
        for tag in tags {
            let starts_before = |&id: &SymbolId| {
                (self.names[id].span.file, self.names[id].span.start) < (tag.file, tag.start)
            };
            let previous = by_place[..by_place.partition_point(starts_before)].last().copied();
            let around =
                std::iter::successors(previous, |&id| self.names[id].parent).filter(|&id| {
                    self.names[id].span.file == tag.file && tag.end <= self.names[id].span.end
                });
            let (mut scopes, mut start): (Vec<_>, _) =
                (around.map(Some).chain([None]).collect(), tag.start);
            for part in loaded.sources.snippet(tag).split('.') {
                // Annotated schemas write `wr:WR1` for a rule.
                let name = part.rsplit(':').next().unwrap_or(part);
                let Some(&symbol) = scopes.iter().find_map(|&it| by_name.get(&(it, Name(name))))
                else {
                    break;
                };
                let end = start + part.len() as u32;
                found.push((Span::new(tag.file, end - name.len() as u32, end), symbol));
                (scopes, start) = (vec![Some(symbol)], end + 1);
            }
        }
        found.into_iter().for_each(|(span, symbol)| self.occurs(span, Role::InTag, symbol));
    }
}
