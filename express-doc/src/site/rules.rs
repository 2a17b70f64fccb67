//! The rules of a page, with their known slips.

use express_codegen::api::Subject;
use express_model::index::{SymbolId, SymbolKind};
use express_parser::Excerpt;
use maud::{Markup, html};
use step_schema::{Constraint, TypeId};

use super::Site;
use super::addresses::title;
use super::frame::{breakable, names, remark};

impl Site<'_> {
    pub(super) fn own_rules(&self, page: SymbolId) -> Vec<Constraint> {
        match (self.index[page].type_id(), self.index[page].kind) {
            (Some(id), _) => self.all.rules_of(id).to_vec(),
            (None, SymbolKind::GlobalRule) => self.all.clauses_of(page),
            _ => Vec::new(),
        }
    }

    /// The inverse attributes of `page` whose bounds errata correct.
    fn corrected_inverses(&self, page: SymbolId) -> impl Iterator<Item = Constraint> {
        let attributes =
            self.index.children(page).iter().filter_map(|&it| self.index[it].attribute_id());
        attributes.map(Constraint::Inverse).filter(|&it| self.all.published(it).is_some())
    }

    pub(super) fn has_slip(&self, page: SymbolId) -> bool {
        let is_corrected = |&rule: &Constraint| self.all.published(rule).is_some();
        self.slip_of(title(self.index, page)).is_some()
            || self.corrected_inverses(page).next().is_some()
            || self.own_rules(page).iter().any(is_corrected)
    }

    pub(super) fn slip_of(&self, name: &str) -> Option<&str> {
        self.slips.get(&name.to_ascii_lowercase()).map(String::as_str)
    }

    pub(super) fn rule_anchor(&self, rule: Constraint) -> String {
        format!("rule-{}", self.index.tables.constraint_name(rule).label.to_ascii_lowercase())
    }

    /// The rules of `page` in full, and then those that it inherits by name.
    pub(super) fn rules(&self, page: SymbolId) -> Markup {
        let id = self.index[page].type_id();
        let declarers =
            id.into_iter().flat_map(|id| self.all.declarers(id)).filter(|&it| Some(it) != id);
        let inherited: Vec<_> = declarers.flat_map(|declarer| self.rule_links(declarer)).collect();
        html! {
            @for rule in self.own_rules(page).into_iter().chain(self.corrected_inverses(page)) {
                (self.rule(page, rule))
            }
            (names(Some("Inherited"), &inherited))
        }
    }

    fn rule_links(&self, declarer: TypeId) -> impl Iterator<Item = Markup> {
        self.all.rules_of(declarer).iter().map(move |&rule| {
            let file = self.address(self.index.of_type(declarer));
            html! {
                a href=[file.map(|file| format!("{file}#{}", self.rule_anchor(rule)))] {
                    (breakable(&self.index.tables.constraint_name(rule).to_string()))
                }
                @if self.all.published(rule).is_some() { " " span.tag { "known slip" } }
            }
        })
    }

    fn rule(&self, page: SymbolId, rule: Constraint) -> Markup {
        let (name, published) = (self.index.tables.constraint_name(rule), self.all.published(rule));
        let code = |rule| {
            let excerpt = if matches!(rule, Constraint::Where(_)) {
                Excerpt::Expression
            } else {
                Excerpt::Rule
            };
            self.code(self.all.span_of(rule), excerpt)
        };
        // A clause without a remark has that of its global rule, which is at the top of the page.
        let said =
            self.all.remark_on(rule).filter(|&it| Some(it) != self.index[page].doc.as_deref());
        let rust = if let Constraint::Where(id) = rule {
            self.rust_names.get(&Subject::Rule(id))
        } else {
            None
        };
        let reason = self.slip_of(&format!("{}.{}", name.owner, name.label));
        html! {
            article id=(self.rule_anchor(rule)) {
                h3 {
                    @if matches!(rule, Constraint::Unique(_)) { "UNIQUE " }
                    (name.label)
                    @if published.is_some() { " " span.tag { "known slip" } }
                    @if let Some(rust) = rust { " " code.rust title="In generated Rust" { (rust) } }
                }
                (remark(said))
                @if let Some(published) = published {
                    p.slip {
                        "The published rule has a slip"
                        @if let Some(reason) = reason { ": " (reason) }
                        "."
                    }
                    (code(published))
                    p { code { "expressc validate" } " corrects it to:" }
                }
                (code(rule))
            }
        }
    }
}
