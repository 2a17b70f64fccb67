//! Supertypes and subtypes. The members of a select are below it, and a defined type is below the one
//! that it is built on.

use express_model::index::Index;
use lsp_types::{TypeHierarchyItem, Uri};
use step_runtime::schema::{Domain, TypeId, TypeKind};

use super::SchemaView;
use super::symbols::kind_of;

#[derive(Clone, Copy)]
pub enum Direction {
    Up,
    Down,
}

impl SchemaView<'_> {
    pub fn hierarchy_at(&self, offset: usize) -> Option<Vec<TypeHierarchyItem>> {
        let id = self.at(offset).iter().find_map(|it| self.index[it.symbol].type_id())?;
        Some(vec![self.hierarchy_item(id)?])
    }

    /// The item is found by its name, since edits may have moved it.
    pub fn related(
        &self,
        item: &TypeHierarchyItem,
        direction: Direction,
    ) -> Option<Vec<TypeHierarchyItem>> {
        let Index { tables, hierarchy, .. } = self.index;
        let symbol = |id: TypeId| &self.index[self.index.of_type(id)];
        let namesakes = tables
            .type_ids()
            .filter(|&id| symbol(id).name == item.name && symbol(id).span.file == self.file);
        let id = namesakes.min_by_key(|&id| {
            self.range(symbol(id).name_span).start.line.abs_diff(item.selection_range.start.line)
        })?;
        let built_on = |id: TypeId| match tables[id].kind {
            TypeKind::Defined(domain) => {
                if let Domain::Named(base) = tables[domain] {
                    Some(base)
                } else {
                    None
                }
            }
            _ => None,
        };
        let members = |id: TypeId| {
            if let TypeKind::Select(members) = &tables[id].kind { &members[..] } else { &[] }
        };
        let related: Vec<_> = match direction {
            _ if tables[id].is_entity() => match direction {
                Direction::Up => tables[id].supertypes().to_vec(),
                Direction::Down => hierarchy.subtypes(id).to_vec(),
            },
            Direction::Up => built_on(id)
                .into_iter()
                .chain(tables.type_ids().filter(|&it| members(it).contains(&id)))
                .collect(),
            Direction::Down => members(id)
                .iter()
                .copied()
                .chain(tables.type_ids().filter(|&it| built_on(it) == Some(id)))
                .collect(),
        };
        Some(related.into_iter().filter_map(|it| self.hierarchy_item(it)).collect())
    }

    fn hierarchy_item(&self, id: TypeId) -> Option<TypeHierarchyItem> {
        let symbol = &self.index[self.index.of_type(id)];
        let uri: Uri = self.state.uri_of(self.compilation.sources[symbol.span.file].path())?;
        Some(TypeHierarchyItem {
            name: symbol.name.to_string(),
            kind: kind_of(symbol.kind),
            tags: None,
            detail: symbol.parent.map(|schema| self.index[schema].name.to_string()),
            uri,
            range: self.range(symbol.span),
            selection_range: self.range(symbol.name_span),
            data: None,
        })
    }
}
