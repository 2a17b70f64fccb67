//! The page of one declaration.

use express_codegen::api::Subject;
use express_model::FileRole;
use express_model::index::{Index, SymbolId, SymbolKind};
use express_parser::Excerpt;
use maud::{Markup, html};
use step_schema::{
    AttributeId, AttributeKind, Constraint, FunctionId, Hierarchy, TypeId, TypeKind,
};

use super::Site;
use super::addresses::title;
use super::frame::{Section, breakable, names, remark, sections};
use crate::describe::Attributes;

impl Site<'_> {
    pub(super) fn page(&self, page: SymbolId) -> Markup {
        let (index, declared, name) = (self.index, &self.index[page], title(self.index, page));
        let section = |id, title, content| Section { id, title, content };
        let mut all = Vec::new();
        if let Some(id) = declared.type_id() {
            let Attributes { slots, derived, inverses } = if index.tables[id].is_entity() {
                self.all.attributes(id)
            } else {
                Attributes::default()
            };
            all.extend([
                section("diagram", "Diagram", self.diagram(id)),
                section("slots", "Slots", self.attributes(id, &slots, true)),
                section("derived", "Derived", self.attributes(id, &derived, false)),
                section("inverses", "Inverses", self.attributes(id, &inverses, false)),
                section("items", "Items", self.items(id)),
                section("members", "Members", self.members(id)),
                section(
                    "subtypes",
                    "Subtypes",
                    self.sorted_links(None, index.hierarchy.subtypes(id)),
                ),
            ]);
        }
        all.extend([
            section("rules", "Rules", self.rules(page)),
            section("express", "EXPRESS", self.code(declared.span, Excerpt::Declarations)),
            section("users", "Used by", self.users(page)),
        ]);
        let supertypes = declared
            .type_id()
            .filter(|&id| index.tables[id].is_entity())
            .map(|id| self.all.declarers(id));
        let supertypes: Vec<_> = supertypes.iter().flatten().rev().skip(1).collect();
        let content = html! {
            p.kind {
                (self.kind_name(page))
                @if let Some(schema) = declared.parent.filter(|&it| !index[it].name.is_empty()) {
                    " of " (self.link(schema))
                }
            }
            h1 { (breakable(name)) }
            dl.facts {
                @if !supertypes.is_empty() {
                    dt { "Supertypes" }
                    dd {
                        @for (at, &&supertype) in supertypes.iter().enumerate() {
                            @if at > 0 { ", " }
                            (self.type_link(supertype))
                        }
                    }
                }
                @if let Some(rust) = self.rust_name(page) { dt { "Rust" } dd { code { (rust) } } }
            }
            @if let Some(reason) = self.slip_of(name) {
                p.slip {
                    span.tag { "known slip" }
                    " This is a correction of the published schema: " (reason) "."
                }
            } @else if self.all.compilation.roles[declared.span.file.0 as usize] == FileRole::Errata {
                p.slip { "This is no part of the published schema. A correction needs it." }
            }
            (remark(declared.doc.as_deref()))
            (sections(all))
        };
        self.frame(&format!("{name} · {}", self.all.schema_name()), "../", content)
    }

    pub(super) fn kind_name(&self, page: SymbolId) -> &'static str {
        let is_abstract =
            self.index[page].type_id().is_some_and(|id| self.index.tables[id].is_abstract());
        match self.index[page].kind {
            SymbolKind::Entity if is_abstract => "abstract entity",
            kind => kind.noun(),
        }
    }

    fn rust_name(&self, page: SymbolId) -> Option<&str> {
        let declared = &self.index[page];
        let path = |subject| self.rust_names.get(&subject).map(String::as_str);
        if let Some(id) = declared.type_id() {
            return path(Subject::Type(id));
        }
        if let Some(&Constraint::Where(clause)) = self.own_rules(page).first() {
            return Some(path(Subject::Rule(clause))?.rsplit_once("::")?.0);
        }
        let function =
            self.index.origins.functions.iter().position(|it| it.span == declared.span)?;
        path(Subject::Function(FunctionId::at(function)))
    }

    /// A table of some attributes of `entity`. Those of a record are numbered.
    fn attributes(&self, entity: TypeId, attributes: &[AttributeId], are_slots: bool) -> Markup {
        let Index { tables, origins, .. } = self.index;
        let rust = |id| {
            let original = tables.original(id);
            let subjects =
                [Subject::Field(entity, original), Subject::Method(id), Subject::Method(original)];
            let path = subjects.iter().find_map(|subject| self.rust_names.get(subject))?;
            Some(path.rsplit_once('.').map_or_else(
                || format!("{}()", path.rsplit(':').next().unwrap_or(path)),
                |(_, field)| field.to_owned(),
            ))
        };
        html! {
            @if !attributes.is_empty() {
                table.attributes {
                    thead {
                        tr {
                            @if are_slots { th { "#" } }
                            th { "Name" } th { "Type" } th { "From" } th { "Rust" }
                        }
                    }
                    tbody {
                        @for (&id, position) in attributes.iter().zip(1..) {
                            @let row = &tables[id];
                            @let said = origins.attributes[id.index()].doc.as_deref();
                            tr.inherited[row.owner != entity] {
                                @if are_slots { td.position { (position) } }
                                td.name { (self.link(self.index.of_attribute(id))) }
                                td.type { code { (self.attribute_type(id, are_slots)) } (remark(said)) }
                                td.from { @if row.owner != entity { (self.type_link(row.owner)) } }
                                td.rust { @if let Some(rust) = rust(id) { code { (rust) } } }
                            }
                        }
                    }
                }
            }
        }
    }

    fn attribute_type(&self, id: AttributeId, is_slot: bool) -> Markup {
        let tables = &self.index.tables;
        let (row, text) = (&tables[id], tables.describe(tables[id].domain));
        let named = tables.named_in(row.domain);
        // The name of the type is the last word.
        let before =
            named.and_then(|named| text.strip_suffix(&*tables[named].name)).unwrap_or(&text);
        html! {
            @if row.kind == AttributeKind::Optional { "OPTIONAL " }
            @if is_slot && !row.is_explicit() { "* as a derived " }
            (before)
            @if let Some(named) = named { (self.type_link(named)) }
            @if let AttributeKind::Inverse { through, .. } = row.kind {
                " FOR " (self.link(self.index.of_attribute(through)))
            }
            @if self.all.published(Constraint::Inverse(id)).is_some() { " " span.tag { "known slip" } }
        }
    }

    fn items(&self, id: TypeId) -> Markup {
        let (index, base) = (self.index, Hierarchy::base(&self.index.tables, id));
        let TypeKind::Enumeration(items) = &index.tables[base].kind else { return html! {} };
        let declared = index.children(index.of_type(base)).iter().map(|&it| &index[it]);
        html! {
            @if !items.is_empty() {
                table {
                    thead { tr { th { "In a file" } th { "Rust" } th { "Remark" } } }
                    tbody {
                        @for &item in items.iter() {
                            @let name = &index.tables[item];
                            @let own = declared.clone().find(|it| it.name.eq_ignore_ascii_case(name));
                            @let rust = self.rust_names.get(&Subject::Item(base, item));
                            @let variant = rust.and_then(|path| path.rsplit(':').next());
                            tr {
                                td { code { "." (name) "." } }
                                td.rust { code { (variant.unwrap_or_default()) } }
                                td { (remark(own.and_then(|it| it.doc.as_deref()))) }
                            }
                        }
                    }
                }
            }
        }
    }

    fn members(&self, id: TypeId) -> Markup {
        let (tables, base) = (&self.index.tables, Hierarchy::base(&self.index.tables, id));
        let TypeKind::Select(members) = &tables[base].kind else { return html! {} };
        let mut nested = Hierarchy::leaves(tables, base);
        nested.retain(|leaf| !members.contains(leaf));
        html! {
            (self.sorted_links(None, members))
            (self.sorted_links(Some("Through the selects among them"), &nested))
        }
    }

    fn sorted_links(&self, title: Option<&str>, types: &[TypeId]) -> Markup {
        let mut types = types.to_vec();
        types.sort_by_cached_key(|&it| self.index.tables[it].name.to_ascii_lowercase());
        names(title, &types.into_iter().map(|it| self.type_link(it)).collect::<Vec<_>>())
    }
}
