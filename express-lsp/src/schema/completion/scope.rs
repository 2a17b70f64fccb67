//! The declarations that can be named at the cursor.

use express_model::index::{Index, SymbolId, SymbolKind};
use express_parser::ast::{InterfaceKind, Schema};
use express_parser::scan::Tok;
use step_runtime::schema::{Hierarchy, ItemId, TypeId, TypeKind, TypeSet};

use super::context::Tokens;
use super::entities_of;
use crate::schema::SchemaView;

pub struct Scope<'s> {
    pub index: &'s Index,
    pub tokens: &'s Tokens<'s>,
    /// Each declaration, under its name in the schema of the cursor.
    pub visible: Vec<(&'s str, SymbolId)>,
    /// What `SELF` is.
    pub this: Option<TypeId>,
}

/// What `schema` declares and interfaces.
pub fn visible<'s>(view: &SchemaView<'s>, schema: SymbolId) -> Vec<(&'s str, SymbolId)> {
    let index = view.index;
    let tree = |schema: SymbolId| -> Option<&'s Schema> {
        let span = index[schema].span;
        view.compilation.trees()[span.file.0 as usize].schemas.iter().find(|it| it.span == span)
    };
    let (mut all, mut schemas, mut next) = (Vec::new(), vec![schema], 0);
    while let Some(&current) = schemas.get(next) {
        next += 1;
        all.extend(index.children(current).iter().map(|&it| (index[it].name.as_str(), it)));
        let interfaces = tree(current).into_iter().flat_map(|it| &it.interfaces);
        // Only what a schema has by `USE` is passed on.
        for interface in interfaces.filter(|it| current == schema || it.kind == InterfaceKind::Use)
        {
            let meaning =
                |name: &express_parser::ast::Ident| Some(index.within(name.span).first()?.symbol);
            match &interface.items {
                None => {
                    schemas.extend(meaning(&interface.schema).filter(|it| !schemas.contains(it)))
                }
                Some(items) => {
                    let names = items.iter().map(|item| item.alias.as_ref().unwrap_or(&item.name));
                    all.extend(names.filter_map(|name| Some((name.as_str(), meaning(name)?))));
                }
            }
        }
    }
    all
}

pub fn items_in(index: &Index, enumeration: SymbolId) -> impl Iterator<Item = SymbolId> {
    index.children(enumeration).iter().copied().filter(|&it| index[it].kind == SymbolKind::Item)
}

impl<'s> Scope<'s> {
    pub fn new(view: &SchemaView<'s>, schema: Option<SymbolId>, tokens: &'s Tokens<'s>) -> Self {
        let visible = schema.map(|schema| visible(view, schema)).unwrap_or_default();
        let scope = Self { index: view.index, tokens, visible, this: None };
        let this = matches!(tokens.kind(0), Tok::Entity | Tok::Type)
            .then(|| scope.type_called(tokens.text(1)));
        Self { this: this.flatten(), ..scope }
    }

    pub fn symbol_called(&self, name: &str) -> Option<SymbolId> {
        self.visible.iter().find(|it| it.0.eq_ignore_ascii_case(name)).map(|it| it.1)
    }

    /// The type of that name, even if it is not interfaced.
    pub fn type_called(&self, name: &str) -> Option<TypeId> {
        let tables = &self.index.tables;
        let anywhere = || tables.type_ids().find(|&it| tables[it].name.eq_ignore_ascii_case(name));
        self.symbol_called(name).and_then(|it| self.index[it].type_id()).or_else(anywhere)
    }

    pub fn schema_called(&self, name: &str) -> Option<SymbolId> {
        self.index.schemas().find(|(_, it)| it.name.eq_ignore_ascii_case(name)).map(|(id, _)| id)
    }

    /// The items of the enumeration that `id` is, with those of its extensions; or else none.
    pub fn items_of(&self, id: TypeId) -> Vec<SymbolId> {
        let (index, tables, base) =
            (self.index, &self.index.tables, Hierarchy::base(&self.index.tables, id));
        let TypeKind::Enumeration(items) = &tables[base].kind else { return Vec::new() };
        let own: Vec<_> = items_in(index, index.of_type(base)).collect();
        let any =
            || index.symbols().filter(|(_, it)| it.kind == SymbolKind::Item).map(|(id, _)| id);
        let declared = |&item: &ItemId| {
            own.iter()
                .copied()
                .chain(any())
                .find(|&it| index[it].name.eq_ignore_ascii_case(&tables[item]))
        };
        items.iter().filter_map(declared).collect()
    }

    /// What may follow a `\` after a value of `id`: its supertypes, the nearest first.
    pub fn groups(&self, id: TypeId, includes_subtypes: bool) -> Vec<TypeId> {
        let Index { tables, hierarchy, .. } = self.index;
        let (mut all, mut seen) = (entities_of(self.index, id), TypeSet::default());
        all.retain(|&it| seen.insert(it));
        let mut next = 0;
        while let Some(&entity) = all.get(next).filter(|_| includes_subtypes) {
            next += 1;
            all.extend(hierarchy.subtypes(entity).iter().filter(|&&it| seen.insert(it)));
        }
        let supertypes: Vec<_> =
            all.iter().flat_map(|&it| hierarchy.ancestry(tables, it).iter().rev()).collect();
        let mut seen = TypeSet::default();
        supertypes.into_iter().copied().filter(|&it| seen.insert(it)).collect()
    }
}
