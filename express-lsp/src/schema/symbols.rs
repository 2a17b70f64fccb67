//! The outline of a file, its folds, and the search of the workspace.

use express_model::index::{SymbolId, SymbolKind};
use lsp_types::{FoldingRange, FoldingRangeKind, Location, Range, SymbolKind as Icon};
use serde::Serialize;

use super::SchemaView;
use crate::state::State;

const MOST_FOUND: usize = 200;

/// The protocol's `DocumentSymbol`, without a copy of each name.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct DocumentSymbol<'s> {
    name: &'s str,
    kind: Icon,
    range: Range,
    selection_range: Range,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    children: Vec<DocumentSymbol<'s>>,
}

/// The protocol's `SymbolInformation`, likewise.
#[derive(Serialize)]
pub struct Found<'s> {
    name: &'s str,
    kind: Icon,
    location: Location,
}

pub(super) fn kind_of(kind: SymbolKind) -> Icon {
    match kind {
        SymbolKind::Schema => Icon::MODULE,
        SymbolKind::Entity => Icon::CLASS,
        SymbolKind::Select => Icon::INTERFACE,
        SymbolKind::Enumeration => Icon::ENUM,
        SymbolKind::DefinedType => Icon::STRUCT,
        SymbolKind::Function | SymbolKind::Procedure => Icon::FUNCTION,
        SymbolKind::GlobalRule | SymbolKind::SubtypeConstraint | SymbolKind::Clause => Icon::EVENT,
        SymbolKind::Constant => Icon::CONSTANT,
        SymbolKind::Attribute => Icon::FIELD,
        SymbolKind::Item => Icon::ENUM_MEMBER,
        _ => Icon::VARIABLE,
    }
}

fn is_listed(kind: SymbolKind) -> bool {
    !matches!(kind, SymbolKind::Parameter | SymbolKind::Variable | SymbolKind::TypeLabel)
}

impl<'s> SchemaView<'s> {
    pub fn symbols(&self) -> Vec<DocumentSymbol<'s>> {
        let of_schema = |schema| match self.symbol(schema) {
            unnamed if unnamed.name.is_empty() => unnamed.children,
            named => vec![named],
        };
        self.schemas().flat_map(of_schema).collect()
    }

    fn symbol(&self, id: SymbolId) -> DocumentSymbol<'s> {
        let (index, symbol) = (self.index, &self.index[id]);
        let children = index.children(id).iter().filter(|&&it| is_listed(index[it].kind));
        DocumentSymbol {
            name: &symbol.name,
            kind: kind_of(symbol.kind),
            range: self.range(symbol.span),
            selection_range: self.range(symbol.name_span),
            children: children.map(|&child| self.symbol(child)).collect(),
        }
    }

    /// Each declaration and each remark of several lines.
    pub fn folds(&self) -> Vec<FoldingRange> {
        let is_declaration =
            |kind| is_listed(kind) && !matches!(kind, SymbolKind::Attribute | SymbolKind::Clause);
        let declarations = self
            .index
            .symbols()
            .filter(|(_, it)| it.span.file == self.file && is_declaration(it.kind));
        let tree = &self.compilation.trees()[self.file.0 as usize];
        let remarks = tree.remarks.iter().map(|it| (it.span, Some(FoldingRangeKind::Comment)));
        let folds = declarations.map(|(_, it)| (it.span, None)).chain(remarks).filter_map(
            |(span, kind)| {
                let Range { start, end } = self.range(span);
                (start.line < end.line).then(|| FoldingRange {
                    start_line: start.line,
                    end_line: end.line,
                    kind,
                    ..FoldingRange::default()
                })
            },
        );
        folds.collect()
    }
}

/// The declarations whose names have the letters of `query` in that order, the closest first.
pub fn workspace_symbols<'s>(state: &'s State, query: &str) -> Vec<Found<'s>> {
    let query = query.to_ascii_lowercase();
    let rank = |name: &str| {
        let mut letters = name.bytes().map(|it| it.to_ascii_lowercase());
        query.bytes().all(|wanted| letters.any(|it| it == wanted)).then_some(())?;
        let is_whole = |part: &[u8]| part.eq_ignore_ascii_case(query.as_bytes());
        Some((!name.as_bytes().windows(query.len().max(1)).any(is_whole), name.len()))
    };
    let mut found = Vec::new();
    for (path, outline) in state.workspace.outlines() {
        // The outline of an open file is that of its text when it was opened.
        match state.documents.contains_key(path).then(|| SchemaView::of(state, path)).flatten() {
            Some(view) => {
                let declared = view
                    .schemas()
                    .flat_map(|it| view.index.children(it).iter().copied().chain([it]));
                for symbol in declared.map(|it| &view.index[it]).filter(|it| !it.name.is_empty()) {
                    let range = || view.range(symbol.name_span);
                    found.extend(
                        rank(&symbol.name)
                            .map(|rank| (rank, symbol.name.as_str(), symbol.kind, path, range())),
                    );
                }
            }
            None => {
                let names = outline.names.iter();
                found.extend(names.filter_map(|(kind, name, range)| {
                    Some((rank(name)?, name.as_str(), *kind, path, *range))
                }));
            }
        }
    }
    found.sort_by_key(|it| it.0);
    let found = found.into_iter().take(MOST_FOUND).filter_map(|(_, name, kind, path, range)| {
        Some(Found {
            name,
            kind: kind_of(kind),
            location: Location { uri: state.uri_of(path)?, range },
        })
    });
    found.collect()
}
