//! From `#12` to its record and to its users, and from an entity to its declaration.

use std::ops;
use std::path::Path;

use express_doc::Declaration;
use lsp_types::{DocumentHighlight, DocumentHighlightKind, Location, Position, Range};

use super::ExchangeView;
use super::records::{Name, Record};
use crate::uris::uri_of;

impl ExchangeView<'_> {
    fn location(&self, name: &Name) -> Location {
        Location { uri: self.document.uri.clone(), range: self.document.lines.range(name.range()) }
    }

    /// Those of `names` that have the id of the name at `offset`.
    fn namesakes<'n>(
        &self,
        offset: usize,
        names: &'n [Name],
    ) -> impl Iterator<Item = &'n Name> + use<'n> {
        let id = self.names().at(offset).map(|name| name.id);
        names.iter().filter(move |name| Some(name.id) == id)
    }

    pub fn definitions(&self, offset: usize) -> Vec<Location> {
        let mut found: Vec<_> =
            self.namesakes(offset, &self.names().definitions).map(|it| self.location(it)).collect();
        let record = self.names().record_around(&self.document.text, offset);
        // A bundled schema is in no file.
        if let Some((_, entity)) = record.and_then(|record| self.entity_at(&record, offset))
            && let Ok(file) = std::path::absolute(&entity.file)
            && Path::is_file(&file)
        {
            let start = Position::new(entity.line.saturating_sub(1) as u32, 0);
            found
                .extend(uri_of(&file).map(|uri| Location { uri, range: Range::new(start, start) }));
        }
        found
    }

    /// The entity whose name is at `offset`, and where that name is.
    pub(super) fn entity_at(
        &self,
        record: &Record,
        offset: usize,
    ) -> Option<(ops::Range<usize>, Declaration)> {
        let name =
            record.parts.iter().map(|part| part.entity.clone()).find(|it| it.contains(&offset))?;
        let entity = self
            .exchange
            .chosen
            .as_ref()?
            .declarations()?
            .find(&self.document.text[name.clone()])
            .ok()?;
        Some((name, entity))
    }

    pub fn references(&self, offset: usize, includes_definition: bool) -> Vec<Location> {
        let names = self.names();
        let definitions =
            self.namesakes(offset, &names.definitions).filter(|_| includes_definition);
        let mut all: Vec<_> = definitions
            .chain(self.namesakes(offset, &names.references))
            .map(|it| self.location(it))
            .collect();
        all.sort_by_key(|it| it.range.start);
        all
    }

    pub fn highlights(&self, offset: usize) -> Vec<DocumentHighlight> {
        let names = self.names();
        let lists = [
            (&names.definitions, DocumentHighlightKind::WRITE),
            (&names.references, DocumentHighlightKind::READ),
        ];
        let highlights = lists.into_iter().flat_map(|(list, kind)| {
            self.namesakes(offset, list).map(move |it| DocumentHighlight {
                range: self.document.lines.range(it.range()),
                kind: Some(kind),
            })
        });
        highlights.collect()
    }
}
