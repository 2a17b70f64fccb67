//! The features for EXPRESS. All read the [`Index`] of the project that a file is in.

mod completion;
mod diagnostics;
mod format;
mod hierarchy;
mod hover;
mod navigation;
mod outline;
mod project;
mod rename;
mod symbols;
mod tokens;

use std::path::Path;

use express_model::Compilation;
use express_model::index::{Index, Occurrence, SymbolId};
use express_parser::{FileId, Span};
use lsp_types::{Location, Range};

use crate::lines::Lines;
use crate::state::State;
pub use completion::is_typing_on_one_line;
use diagnostics::Positions;
pub use format::format;
pub use hierarchy::Direction;
pub use hover::describe;
pub use outline::{Links, Outline};
use project::Checked;
pub use project::Project;
pub use symbols::workspace_symbols;
pub use tokens::legend;

/// One file of a project, as it was when that was checked.
pub struct SchemaView<'s> {
    state: &'s State,
    project: &'s Project,
    compilation: &'s Compilation,
    positions: &'s Positions,
    index: &'s Index,
    file: FileId,
}

impl<'s> SchemaView<'s> {
    pub fn of(state: &'s State, path: &Path) -> Option<Self> {
        let view = |project: &'s Project| {
            project.links.contains_key(path).then_some(())?;
            let (Checked { compilation, positions }, index) = project.checked()?;
            let (file, _) = compilation.sources.iter().find(|(_, file)| file.path() == path)?;
            Some(Self { state, project, compilation, positions, index, file })
        };
        // The file may also be one that is only interfaced, from the cache or an included folder.
        let own = state.projects.iter().filter(|project| project.has(path));
        own.chain(&state.projects).find_map(view)
    }

    fn text(&self) -> &'s str {
        self.compilation.sources[self.file].text()
    }

    fn snippet(&self, span: Span) -> &'s str {
        self.compilation.sources.snippet(span)
    }

    fn lines(&self) -> &'s Lines {
        self.positions.lines(&self.compilation.sources, self.file)
    }

    fn range(&self, span: Span) -> Range {
        self.positions.range(&self.compilation.sources, span)
    }

    fn at(&self, offset: usize) -> &'s [Occurrence] {
        self.index.at(self.file, offset as u32)
    }

    /// The places of `spans`, which are sorted by file.
    fn locations(&self, spans: impl IntoIterator<Item = Span>) -> Vec<Location> {
        let spans: Vec<_> = spans.into_iter().collect();
        let in_file = |spans: &[Span]| {
            let uri = self.state.uri_of(self.compilation.sources[spans[0].file].path())?;
            let locate = |&span: &Span| Location { uri: uri.clone(), range: self.range(span) };
            Some(spans.iter().map(locate).collect::<Vec<_>>())
        };
        spans.chunk_by(|a, b| a.file == b.file).filter_map(in_file).flatten().collect()
    }

    fn schemas(&self) -> impl Iterator<Item = SymbolId> + use<'s> {
        let (index, file) = (self.index, self.file);
        index.schemas().filter(move |(_, schema)| schema.span.file == file).map(|(id, _)| id)
    }

    /// The start of the last declaration or schema that starts at or before `offset`. The text can be
    /// split into tokens from there, as that is in no string and no remark.
    fn boundary_before(&self, offset: usize) -> usize {
        let index = self.index;
        let symbols = self
            .schemas()
            .flat_map(|schema| index.children(schema).iter().copied().chain([schema]));
        let starts = symbols.map(|symbol| index[symbol].span.start as usize);
        starts.filter(|&start| start <= offset).max().unwrap_or(0)
    }
}
