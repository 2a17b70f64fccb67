//! What refers to each declaration.

use express_model::index::{Role, SymbolId, SymbolKind};
use express_parser::ast::DeclKind;
use foldhash::{HashMap, HashSet};
use maud::{Markup, html};
use step_schema::{AttributeId, Constraint, TypeId, TypeKind};

use super::Site;
use super::addresses::page_of;
use super::frame::names;
use crate::Declarations;

#[derive(Debug, Default)]
pub struct Users {
    /// The attributes whose type is each one, or an aggregate of it.
    attributes: HashMap<TypeId, Vec<AttributeId>>,
    /// The selects that list each type, and the defined types that are built on it.
    types: HashMap<TypeId, Vec<TypeId>>,
    /// The pages whose rules, formulas or statements name each page or a part of it.
    code: HashMap<SymbolId, Vec<SymbolId>>,
    /// The entities that a global rule is for, the attributes that a rule of their own entity reads,
    /// and the defined types with rules. EXPRESS-G gives these an asterisk.
    pub constrained: HashSet<SymbolId>,
}

impl Users {
    pub fn new(all: &Declarations<'_>, pages: &[SymbolId]) -> Self {
        let mut users = Self::default();
        for &page in pages {
            users.add_code(all, page);
            all.index[page].type_id().into_iter().for_each(|id| users.add_type(all, id));
        }
        users
    }

    fn add_type(&mut self, all: &Declarations<'_>, id: TypeId) {
        let (index, tables) = (all.index, &all.index.tables);
        let held = match &tables[id].kind {
            TypeKind::Select(members) => members.to_vec(),
            TypeKind::Defined(domain) => Vec::from_iter(tables.named_in(*domain)),
            TypeKind::Entity { .. } | TypeKind::Enumeration(_) => Vec::new(),
        };
        held.into_iter().for_each(|member| self.types.entry(member).or_default().push(id));
        for &attribute in index.hierarchy.own_attributes(id) {
            if let Some(named) = tables.named_in(tables[attribute].domain)
                && !all.is_superseded(Constraint::Inverse(attribute))
            {
                self.attributes.entry(named).or_default().push(attribute);
            }
        }
        let read = all.rules_of(id).iter().flat_map(|&rule| index.within(all.span_of(rule)));
        let page = index.of_type(id);
        self.constrained
            .extend(read.map(|it| it.symbol).filter(|&it| index[it].parent == Some(page)));
        self.constrained
            .extend((!tables[id].is_entity() && !all.rules_of(id).is_empty()).then_some(page));
    }

    fn add_code(&mut self, all: &Declarations<'_>, page: SymbolId) {
        let (index, Some(tree)) = (all.index, all.tree_of(page)) else { return };
        let mut spans: Vec<_> = tree.where_rules().iter().map(|rule| rule.span).collect();
        match &tree.kind {
            DeclKind::Entity(entity) => spans.extend(entity.derived.iter().map(|it| it.value.span)),
            DeclKind::Type(_) => {}
            _ => spans.push(tree.span),
        }
        if let DeclKind::Rule(rule) = &tree.kind {
            let entities = rule.entities.iter().flat_map(|name| index.within(name.span));
            self.constrained.extend(entities.map(|it| it.symbol));
        }
        let named = spans
            .into_iter()
            .flat_map(|span| index.within(span))
            .filter(|it| it.role != Role::InTag);
        // An attribute may be that of many entities, of which most are not meant.
        let named = named.filter(|it| {
            index[it.symbol].kind != SymbolKind::Attribute || index.within(it.span).len() == 1
        });
        for used in named.filter_map(|it| page_of(index, it.symbol)).filter(|&used| used != page) {
            let users = self.code.entry(used).or_default();
            users.extend((users.last() != Some(&page)).then_some(page));
        }
    }
}

impl Site<'_> {
    pub(super) fn users(&self, page: SymbolId) -> Markup {
        let (Users { attributes, types, code, .. }, tables) = (&self.users, &self.index.tables);
        let id = self.index[page].type_id();
        let attributes = id.and_then(|id| attributes.get(&id)).into_iter().flatten();
        let attributes: Vec<_> = attributes.map(|&it| self.role_link(it)).collect();
        let types = |is_select| -> Vec<_> {
            let all = id.and_then(|id| types.get(&id)).into_iter().flatten();
            let wanted =
                all.filter(|&&it| matches!(tables[it].kind, TypeKind::Select(_)) == is_select);
            wanted.map(|&it| self.type_link(it)).collect()
        };
        let code: Vec<_> = code.get(&page).into_iter().flatten().map(|&it| self.link(it)).collect();
        let ancestry = id.filter(|&id| tables[id].is_entity()).map(|id| self.all.declarers(id));
        let is_held = |it: &TypeId| {
            Some(*it) != id
                && (self.users.attributes.contains_key(it) || self.users.types.contains_key(it))
        };
        let inherited: Vec<_> = (ancestry.into_iter().flatten().rev().filter(is_held))
            .map(|it| {
                let address = self.address(self.index.of_type(it)).map(|file| file + "#users");
                html! { a href=[address] { (tables[it].name) } }
            })
            .collect();
        html! {
            (names(Some("Attributes of this type"), &attributes))
            (names(Some("Selects that list it"), &types(true)))
            (names(Some("Types that are built on it"), &types(false)))
            (names(Some("Whatever refers to these supertypes"), &inherited))
            (names(Some("Rules and code that name it"), &code))
        }
    }
}
