//! The file of each page, and the link to each symbol.

use express_model::index::{Index, SymbolId, SymbolKind};
use foldhash::{HashMap, HashSet};
use maud::{Markup, html};
use step_schema::{AttributeId, TypeId};

use super::Site;
use super::frame::breakable;

/// The folder that holds the pages of declarations, so that none can clash with `index.html`.
pub const FOLDER: &str = "declarations";

/// File systems take 255 bytes.
const LONGEST_STEM: usize = 200;

#[derive(Debug)]
pub struct Addresses(HashMap<SymbolId, String>);

/// The name of a declaration in the root, which an interface may have changed.
pub fn title(index: &Index, symbol: SymbolId) -> &str {
    index[symbol].type_id().map_or(index[symbol].name.as_str(), |id| &index.tables[id].name)
}

/// The declaration outside algorithms that `symbol` is, or is a part of. A schema is in none.
pub fn page_of(index: &Index, symbol: SymbolId) -> Option<SymbolId> {
    let outermost = index.enclosing(symbol).take_while(|&it| index[it].parent.is_some()).last()?;
    Some(index[outermost].type_id().map_or(outermost, |id| index.of_type(id)))
}

impl Addresses {
    /// File names are in lower case, since not every file system tells `A.html` from `a.html`.
    pub fn new(index: &Index, pages: &[SymbolId]) -> Self {
        // Windows has devices of these names in every folder.
        let ports = (0..10).flat_map(|number| [format!("com{number}"), format!("lpt{number}")]);
        let mut taken: HashSet<_> =
            ["con", "prn", "aux", "nul"].map(String::from).into_iter().chain(ports).collect();
        let mut file = |page| {
            let mut stem = title(index, page).to_ascii_lowercase();
            stem.truncate(LONGEST_STEM);
            let mut stems =
                std::iter::once(stem.clone()).chain((2..).map(|it| format!("{stem}-{it}")));
            stems.find(|stem| taken.insert(stem.clone())).unwrap_or_default() + ".html"
        };
        Self(pages.iter().map(|&page| (page, file(page))).collect())
    }

    pub fn file(&self, page: SymbolId) -> &str {
        &self.0[&page]
    }
}

impl Site<'_> {
    /// The id of the place where `symbol` is declared, in the EXPRESS of its page.
    pub(super) fn anchor(&self, symbol: SymbolId) -> Option<String> {
        let (index, declared) = (self.index, &self.index[symbol]);
        let page = page_of(index, symbol).filter(|&page| page != symbol)?;
        // A correction, or a rule from a rules file, is not in that text.
        index[page].span.contains(declared.name_span).then_some(())?;
        let name = declared.name.to_ascii_lowercase();
        Some(match declared.kind {
            SymbolKind::Attribute if declared.parent == Some(page) => format!("attribute-{name}"),
            SymbolKind::Item if declared.parent == Some(page) => format!("item-{name}"),
            _ => format!("{name}-{}", declared.name_span.start - index[page].span.start),
        })
    }

    /// The link to `symbol` from the page of a declaration. A pruned declaration has none.
    pub(super) fn address(&self, symbol: SymbolId) -> Option<String> {
        let Some(page) = page_of(self.index, symbol) else {
            return Some(format!("../index.html#{}", self.schema_anchor(symbol)));
        };
        let file = self.addresses.0.get(&page)?;
        Some(self.anchor(symbol).map_or_else(|| file.clone(), |anchor| format!("{file}#{anchor}")))
    }

    pub(super) fn schema_anchor(&self, schema: SymbolId) -> String {
        format!("schema-{}", self.index[schema].name.to_ascii_lowercase())
    }

    pub(super) fn link(&self, symbol: SymbolId) -> Markup {
        html! { a href=[self.address(symbol)] { (breakable(title(self.index, symbol))) } }
    }

    pub(super) fn type_link(&self, id: TypeId) -> Markup {
        self.link(self.index.of_type(id))
    }

    /// `entity.attribute`, as one link.
    pub(super) fn role_link(&self, id: AttributeId) -> Markup {
        let (tables, symbol) = (&self.index.tables, self.index.of_attribute(id));
        let role = format!("{}.{}", tables[tables[id].owner].name, self.index[symbol].name);
        html! { a href=[self.address(symbol)] { (breakable(&role)) } }
    }
}
