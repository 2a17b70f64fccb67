//! Completion. The text at the cursor seldom parses, so its tokens are read directly: `context` says
//! what kind of name is wanted, and `typing` what stands before a `.`. All else comes from the index.

mod context;
mod scope;
mod typing;

use std::path::Path;

use express_model::index::{Index, SymbolId, SymbolKind};
use express_parser::scan::{self, Class};
use lsp_types::CompletionItemKind as Icon;
use serde::Serialize;
use step_runtime::schema::{AttributeKind, Hierarchy, TypeId, TypeKind};

use super::SchemaView;
use crate::state::State;
use context::{Tokens, Wanted};
use scope::Scope;

/// The protocol's `CompletionItem`, without its many unused fields.
#[derive(Serialize)]
pub struct Item {
    label: String,
    kind: Icon,
    #[serde(skip_serializing_if = "Option::is_none")]
    detail: Option<String>,
}

const TYPE_KEYWORDS: &str = "ARRAY BAG BINARY BOOLEAN ENUMERATION EXTENSIBLE GENERIC INTEGER \
    LIST LOGICAL NUMBER OPTIONAL REAL SELECT SET STRING";
const EXPRESSION_KEYWORDS: &str = "AND DIV FALSE IN LIKE MOD NOT OR QUERY SELF TRUE UNKNOWN XOR";

/// Whether the last check of `path` is good for completing at `offset`, because nothing but that line
/// has changed since.
pub fn is_typing_on_one_line(state: &State, path: &Path, offset: usize) -> bool {
    let Some(view) = SchemaView::of(state, path).filter(|it| it.project.has(path)) else {
        return false;
    };
    let (then, now) = (view.text().as_bytes(), state.documents[path].text.as_bytes());
    let start = memchr::memrchr2(b'\n', b'\r', &now[..offset]).map_or(0, |at| at + 1);
    let end = memchr::memchr2(b'\n', b'\r', &now[offset..]).map_or(now.len(), |at| offset + at);
    let line_then =
        then.strip_prefix(&now[..start]).and_then(|rest| rest.strip_suffix(&now[end..]));
    // A declaration that is written on one line must be checked before its names can be offered.
    let is_within_one = |line: &[u8]| {
        let ends = |word: &[u8]| word.eq_ignore_ascii_case(b"END_");
        !line.contains(&b'\n') && !line.windows(4).any(ends)
    };
    !state.has_new_links
        && view.project.changed.iter().all(|it| it == path)
        && line_then.is_some_and(is_within_one)
        && is_within_one(&now[start..end])
}

fn icon(kind: SymbolKind) -> Icon {
    match kind {
        SymbolKind::Schema => Icon::MODULE,
        SymbolKind::Entity => Icon::CLASS,
        SymbolKind::Select => Icon::INTERFACE,
        SymbolKind::Enumeration => Icon::ENUM,
        SymbolKind::DefinedType => Icon::STRUCT,
        SymbolKind::Function | SymbolKind::Procedure => Icon::FUNCTION,
        SymbolKind::Constant => Icon::CONSTANT,
        SymbolKind::Item => Icon::ENUM_MEMBER,
        _ => Icon::VARIABLE,
    }
}

fn item(label: &str, kind: Icon) -> Item {
    Item { label: label.to_owned(), kind, detail: None }
}

fn keywords(words: &str) -> impl Iterator<Item = Item> {
    words.split_whitespace().map(|word| item(word, Icon::KEYWORD))
}

impl SchemaView<'_> {
    /// `text` is the document as it is now. Up to the line of `offset`, it is what was checked.
    pub fn complete(&self, text: &str, offset: usize) -> Vec<Item> {
        let line =
            memchr::memrchr2(b'\n', b'\r', &text.as_bytes()[..offset]).map_or(0, |at| at + 1);
        let is_checked = self.text().get(..offset) == Some(&text[..offset]);
        let from = self.boundary_before(if is_checked { offset.saturating_sub(1) } else { line });
        let before = &text[from..offset];
        // With a letter after it, a remark that reaches the cursor is one that is still open there.
        if scan::classified(&format!("{before}a")).last().is_some_and(|it| it.0 == Class::Remark) {
            return Vec::new();
        }
        let tokens = Tokens::new(before);
        let schema =
            self.schemas().filter(|&it| self.index[it].span.start as usize <= offset).last();
        let scope = Scope::new(self, schema.or_else(|| self.schemas().next()), &tokens);
        let mut items = self.items(&scope, tokens.wanted());
        let mut seen = foldhash::HashSet::default();
        items.retain(|it| seen.insert(it.label.to_ascii_lowercase()));
        items
    }

    fn items(&self, scope: &Scope<'_>, wanted: Wanted<'_>) -> Vec<Item> {
        use SymbolKind::{Constant, DefinedType, Entity, Enumeration, Function, Procedure, Select};
        let (index, tables) = (self.index, &self.index.tables);
        let declared = |kinds: &[SymbolKind]| -> Vec<Item> {
            let fitting = scope.visible.iter().filter(|(_, it)| kinds.contains(&index[*it].kind));
            fitting.map(|&(name, symbol)| item(name, icon(index[symbol].kind))).collect()
        };
        match wanted {
            Wanted::Nothing => Vec::new(),
            Wanted::Keywords(words) => keywords(words).collect(),
            Wanted::Entity => declared(&[Entity]),
            Wanted::NamedType => declared(&[Entity, Select, Enumeration, DefinedType]),
            Wanted::Type => self
                .items(scope, Wanted::NamedType)
                .into_iter()
                .chain(keywords(TYPE_KEYWORDS))
                .collect(),
            Wanted::Schema => {
                let in_files = self.state.workspace.outlines().flat_map(|(_, it)| &it.names);
                in_files
                    .filter(|it| it.0 == SymbolKind::Schema)
                    .map(|it| item(&it.1, Icon::MODULE))
                    .collect()
            }
            Wanted::DeclaredIn(name) => {
                let all = scope
                    .schema_called(name)
                    .map(|schema| scope::visible(self, schema))
                    .unwrap_or_default();
                all.into_iter().map(|(name, symbol)| item(name, icon(index[symbol].kind))).collect()
            }
            Wanted::Member { dot } => match scope.type_before(dot) {
                Some(id) if scope.is_type_name(dot) && !scope.items_of(id).is_empty() => {
                    self.symbol_items(scope.items_of(id))
                }
                id => self.attributes(id),
            },
            Wanted::Group { backslash } => match scope.type_before(backslash) {
                Some(id) => {
                    let entities = scope.groups(id, !scope.tokens.is_self_before(backslash));
                    entities.into_iter().map(|it| item(&tables[it].name, Icon::CLASS)).collect()
                }
                None => declared(&[Entity]),
            },
            Wanted::OwnAttribute => self.attributes(scope.this),
            Wanted::InString(parts) => {
                let named = |name: &str| scope.type_called(name);
                let mut items = match parts.split('.').collect::<Vec<_>>()[..] {
                    [schema, _] if scope.schema_called(schema).is_some() => {
                        self.items(scope, Wanted::NamedType)
                    }
                    [schema, entity, _] if scope.schema_called(schema).is_some() => {
                        self.attributes(named(entity))
                    }
                    _ => Vec::new(),
                };
                items.iter_mut().for_each(|it| it.label.make_ascii_uppercase());
                items
            }
            Wanted::Value { compared_with, is_statement } => {
                // After `side =`, the items of its enumeration are the only ones that fit.
                let expected = compared_with
                    .and_then(|end| scope.type_before(end))
                    .map(|id| scope.items_of(id));
                let enumerations =
                    scope.visible.iter().filter(|(_, it)| index[*it].kind == Enumeration);
                let any_item =
                    || enumerations.flat_map(|&(_, it)| scope::items_in(index, it)).collect();
                let mut items = self
                    .symbol_items(expected.filter(|it| !it.is_empty()).unwrap_or_else(any_item));
                items.extend(scope.tokens.variables().map(|name| item(name, Icon::VARIABLE)));
                items.splice(0..0, self.attributes(scope.this));
                items.extend(declared(&[Constant, Function, Procedure, Enumeration, Entity]));
                items.extend(scan::BUILT_INS.map(|name| item(name, Icon::FUNCTION)));
                items.extend(keywords(EXPRESSION_KEYWORDS));
                items.extend(keywords(scope.tokens.keywords_after_expression(is_statement)));
                items
            }
        }
    }

    fn symbol_items(&self, symbols: Vec<SymbolId>) -> Vec<Item> {
        let index = self.index;
        let detail = |it: SymbolId| index[it].parent.map(|parent| index[parent].name.to_string());
        symbols
            .into_iter()
            .map(|it| Item { detail: detail(it), ..item(&index[it].name, icon(index[it].kind)) })
            .collect()
    }

    /// The attributes of an entity, its own first; or those of each member of a select.
    fn attributes(&self, of: Option<TypeId>) -> Vec<Item> {
        let Index { tables, hierarchy, .. } = self.index;
        let entities = of.into_iter().flat_map(|id| entities_of(self.index, id));
        let owners = entities.flat_map(|entity| hierarchy.ancestry(tables, entity).iter().rev());
        let mut seen = step_runtime::schema::TypeSet::default();
        let attributes = owners
            .filter(|&&owner| seen.insert(owner))
            .flat_map(|&owner| hierarchy.own_attributes(owner));
        let described = attributes.map(|&id| {
            let (row, optional) = (
                &tables[id],
                if tables[id].kind == AttributeKind::Optional { "OPTIONAL " } else { "" },
            );
            let detail = format!(
                "{optional}{}, from {}",
                tables.describe(row.domain),
                tables[row.owner].name
            );
            Item { detail: Some(detail), ..item(&row.name, Icon::FIELD) }
        });
        described.collect()
    }
}

/// The entity that `id` is, or those that it selects.
fn entities_of(index: &Index, id: TypeId) -> Vec<TypeId> {
    let (tables, base) = (&index.tables, Hierarchy::base(&index.tables, id));
    let mut all = if matches!(tables[base].kind, TypeKind::Select(_)) {
        Hierarchy::leaves(tables, base)
    } else {
        vec![base]
    };
    all.retain(|&it| tables[it].is_entity());
    all
}
