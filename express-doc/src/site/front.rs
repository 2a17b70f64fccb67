//! The front page, and the names that the search looks through.

use express_model::index::{SymbolId, SymbolKind};
use expressc_support::text::{counted, inert_json};
use maud::{Markup, html};

use super::Site;
use super::addresses::{FOLDER, title};
use super::frame::{Section, breakable, remark, sections};

/// Each kind of declaration, with the id and the title of its list.
const LISTS: [(SymbolKind, &str, &str); 9] = [
    (SymbolKind::Entity, "entities", "Entities"),
    (SymbolKind::Select, "selects", "Selects"),
    (SymbolKind::Enumeration, "enumerations", "Enumerations"),
    (SymbolKind::DefinedType, "types", "Defined types"),
    (SymbolKind::GlobalRule, "rules", "Global rules"),
    (SymbolKind::SubtypeConstraint, "constraints", "Subtype constraints"),
    (SymbolKind::Function, "functions", "Functions"),
    (SymbolKind::Procedure, "procedures", "Procedures"),
    (SymbolKind::Constant, "constants", "Constants"),
];

impl Site<'_> {
    pub(super) fn front_page(&self) -> Markup {
        let index = self.index;
        let list = |pages: Vec<SymbolId>| {
            html! {
                @if !pages.is_empty() {
                    ul.names {
                        @for page in pages {
                            @let address = format!("{FOLDER}/{}", self.addresses.file(page));
                            li { a href=(address) { (breakable(title(index, page))) } }
                        }
                    }
                }
            }
        };
        let pages = |is_wanted: &dyn Fn(SymbolId) -> bool| {
            self.pages.iter().copied().filter(|&page| is_wanted(page)).collect()
        };
        let mut all = Vec::from(LISTS.map(|(kind, id, title)| Section {
            id,
            title,
            content: list(pages(&|page| index[page].kind == kind)),
        }));
        let content = list(pages(&|page| self.has_slip(page)));
        all.push(Section { id: "slips", title: "With known slips", content });

        let mut schemas = index.schemas();
        let root = schemas.next();
        let content = html! {
            @for (id, schema) in schemas.filter(|(_, schema)| !schema.name.is_empty()) {
                h3 id=(self.schema_anchor(id)) { (schema.name) }
                (remark(schema.doc.as_deref()))
            }
        };
        all.push(Section { id: "schemas", title: "Interfaced schemas", content });
        let content = html! {
            p.kind { "schema, with " (counted(self.pages.len(), "declaration")) }
            h1 id=[root.map(|(id, _)| self.schema_anchor(id))] { (self.all.schema_name()) }
            (remark(root.and_then(|(_, root)| root.doc.as_deref())))
            (sections(all))
        };
        self.frame(self.all.schema_name(), "", content)
    }

    /// A script, since a page that is a file may not fetch data. Each row is a name, what it is, and
    /// its address.
    pub(super) fn names_script(&self) -> String {
        let index = self.index;
        let mut rows = Vec::new();
        for &page in &self.pages {
            let (name, file) = (title(index, page), self.addresses.file(page));
            rows.push((name.to_owned(), self.kind_name(page), file.to_owned()));
            for &member in index.children(page) {
                let kind @ (SymbolKind::Attribute | SymbolKind::Item) = index[member].kind else {
                    continue;
                };
                let row =
                    |address| (format!("{name}.{}", index[member].name), kind.noun(), address);
                rows.extend(self.anchor(member).and(self.address(member)).map(row));
            }
            for rule in self.own_rules(page) {
                let label = index.tables.constraint_name(rule).label;
                rows.push((
                    format!("{name}.{label}"),
                    "rule",
                    format!("{file}#{}", self.rule_anchor(rule)),
                ));
            }
        }
        let json = serde_json::to_string(&rows).expect("the rows are strings");
        format!("var schemaNames = {};\n", inert_json(&json, &[]))
    }
}
