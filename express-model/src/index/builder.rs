//! The making of an index, while the model still has its links to the syntax trees.

use std::ops;

use express_parser::Span;
use express_parser::ast::{Ident, Type};
use step_schema::{Hierarchy, Tables};

use super::{Index, Occurrence, Role, Symbol, SymbolId, SymbolKind};
use crate::Origins;
use crate::load::Loaded;
use crate::model::Model;
use crate::name::Map;
use crate::reach::Reach;
use crate::scope::{DeclId, ScopeId};

/// An [`Index`] without its tables.
#[derive(Debug, Clone, Default)]
pub(crate) struct Names {
    pub(super) symbols: Vec<Symbol>,
    pub(super) occurrences: Vec<Occurrence>,
    pub(super) children: Map<SymbolId, Vec<SymbolId>>,
    /// By `TypeId`.
    pub(super) types: Vec<SymbolId>,
    /// By `AttributeId`.
    pub(super) attributes: Vec<SymbolId>,
}

pub(super) struct Builder<'b, 'a> {
    pub loaded: &'b Loaded,
    pub model: &'b Model<'a>,
    pub names: Names,
    /// The symbols of variables, type labels and enumeration items, by where they are declared.
    pub declared_at: Map<Span, SymbolId>,
}

impl Names {
    pub(crate) fn of<'a>(loaded: &Loaded, model: &Model<'a>, reach: &Reach<'a>) -> Self {
        let (names, declared_at) = Default::default();
        let mut builder = Builder { loaded, model, names, declared_at };
        builder.declare_all(reach);
        builder.link_all();
        let children = builder
            .names
            .symbols
            .iter()
            .zip(0..)
            .filter_map(|(it, id)| Some((it.parent?, SymbolId(id))));
        for (parent, child) in children {
            builder.names.children.entry(parent).or_default().push(child);
        }
        let Names { symbols, children, .. } = &mut builder.names;
        children
            .values_mut()
            .for_each(|all| all.sort_by_key(|it| symbols[it.0 as usize].name_span));
        builder.link_tags();

        let mut names = builder.names;
        // They are mostly in order already, which a merge sort is quick to see.
        names.occurrences.sort();
        names.occurrences.dedup();
        names
    }

    pub(crate) fn with(self, tables: Tables, hierarchy: Hierarchy, origins: Origins) -> Index {
        Index { tables, hierarchy, origins, names: self }
    }
}

impl ops::Index<SymbolId> for Names {
    type Output = Symbol;

    fn index(&self, id: SymbolId) -> &Symbol {
        &self.symbols[id.0 as usize]
    }
}

impl Builder<'_, '_> {
    /// The schemas are the first symbols, in the order of their scopes.
    pub fn of_schema(&self, scope: ScopeId) -> SymbolId {
        SymbolId(self.model.scopes[scope].schema.0 as u32)
    }

    /// The declarations follow the schemas, in the order of their ids.
    pub fn of_decl(&self, decl: DeclId) -> SymbolId {
        SymbolId((self.model.scopes.units.len() + decl.0) as u32)
    }

    /// Adds a symbol whose whole declaration is at `span`, and gives it to be completed.
    pub fn declare(
        &mut self,
        kind: SymbolKind,
        name: &Ident,
        span: Span,
        parent: Option<SymbolId>,
    ) -> (SymbolId, &mut Symbol) {
        let id = SymbolId(self.names.symbols.len() as u32);
        let docs = &self.loaded.files[span.file.0 as usize].docs;
        let doc = docs.get(name.span).or_else(|| docs.get(span)).map(str::to_owned);
        // Declarations with no `SCHEMA` round them are in a schema whose name is written nowhere.
        if !name.text.is_empty() {
            self.occurs(name.span, Role::Declaration, id);
        }
        self.names.symbols.push(Symbol {
            kind,
            // Errata change the label of a rule that they keep beside its correction.
            name: self.loaded.sources.snippet(name.span).into(),
            name_span: name.span,
            span,
            parent,
            row: None,
            ty: None,
            doc,
            is_compiled: parent.is_none_or(|parent| self.names[parent].is_compiled),
        });
        (id, &mut self.names.symbols[id.0 as usize])
    }

    /// `ty` as it is written, on one line. Printing the tree would take far longer.
    pub fn text_of(&self, ty: &Type) -> String {
        self.loaded.sources.snippet(ty.span).split_whitespace().collect::<Vec<_>>().join(" ")
    }

    pub fn occurs(&mut self, span: Span, role: Role, symbol: SymbolId) {
        self.names.occurrences.push(Occurrence { span, role, symbol });
    }

    pub fn uses(&mut self, name: &Ident, symbol: SymbolId) {
        self.occurs(name.span, Role::Use, symbol);
    }
}
