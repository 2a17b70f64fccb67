//! From a name to its declaration, and to its other uses.

use express_model::index::{Occurrence, Role, SymbolId};
use express_parser::Span;
use lsp_types::{DocumentHighlight, DocumentHighlightKind, Location};

use super::SchemaView;

impl<'s> SchemaView<'s> {
    /// What the name at `offset` means. In a redeclaration, that is the attribute that is redeclared.
    pub(super) fn meanings(&self, offset: usize) -> Vec<SymbolId> {
        let all = self.at(offset);
        let is_used = all.iter().any(|it| it.role != Role::Declaration);
        all.iter()
            .filter(|it| (it.role != Role::Declaration) == is_used)
            .map(|it| it.symbol)
            .collect()
    }

    pub fn definitions(&self, offset: usize) -> Vec<Location> {
        let mut spans: Vec<_> =
            self.meanings(offset).iter().map(|&it| self.index[it].name_span).collect();
        spans.sort_unstable();
        self.locations(spans)
    }

    /// The occurrences of what is named at `offset`. An attribute and its redeclarations are one.
    pub(super) fn occurrences(
        &self,
        offset: usize,
    ) -> impl Iterator<Item = &'s Occurrence> + use<'s> {
        let index = self.index;
        let originals: Vec<_> =
            self.at(offset).iter().map(|it| index.original(it.symbol)).collect();
        let is_meant: Vec<_> =
            index.symbols().map(|(id, _)| originals.contains(&index.original(id))).collect();
        index.occurrences().iter().filter(move |it| is_meant[it.symbol.index()])
    }

    pub fn references(&self, offset: usize, includes_declaration: bool) -> Vec<Location> {
        let wanted = self
            .occurrences(offset)
            .filter(|it| includes_declaration || it.role != Role::Declaration);
        let mut spans: Vec<Span> = wanted.map(|it| it.span).collect();
        spans.dedup();
        self.locations(spans)
    }

    pub fn highlights(&self, offset: usize) -> Vec<DocumentHighlight> {
        let mut here: Vec<_> =
            self.occurrences(offset).filter(|it| it.span.file == self.file).collect();
        here.dedup_by_key(|it| it.span);
        let highlight = |it: &Occurrence| {
            let kind = if it.role == Role::Declaration {
                DocumentHighlightKind::WRITE
            } else {
                DocumentHighlightKind::READ
            };
            DocumentHighlight { range: self.range(it.span), kind: Some(kind) }
        };
        here.into_iter().map(highlight).collect()
    }
}
