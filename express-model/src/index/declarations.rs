//! The symbols of schemas, of declarations and of their members.

use express_parser::ast::{Decl, DeclKeyword, DeclKind, Underlying};
use step_schema::AttributeId;

use super::builder::Builder;
use super::{Row, SymbolKind};
use crate::reach::Reach;
use crate::scope::DeclId;

impl<'a> Builder<'_, 'a> {
    pub(super) fn declare_all(&mut self, reach: &Reach<'a>) {
        let (model, scopes) = (self.model, &self.model.scopes);
        for unit in &scopes.units {
            self.declare(SymbolKind::Schema, &unit.ast.name, unit.ast.span, None);
        }
        let decls = || (0..scopes.decls.len()).map(DeclId);
        decls().for_each(|decl| self.declaration(decl, reach));
        decls().for_each(|decl| self.members(decl));
        self.names.types = model.types.iter().map(|facts| self.of_decl(facts.decl)).collect();
        for (source, id) in model.attributes.iter().zip((0..).map(AttributeId::at)) {
            let owner = Some(self.names.types[model.tables[id].owner.index()]);
            let name = source.name.effective();
            let (symbol, attribute) = self.declare(SymbolKind::Attribute, name, source.span, owner);
            attribute.row = Some(Row::Attribute(id));
            self.names.attributes.push(symbol);
        }
    }

    fn declaration(&mut self, decl: DeclId, reach: &Reach<'a>) {
        let (model, scopes) = (self.model, &self.model.scopes);
        let (ast, outer) = (scopes[decl].ast, scopes[decl].outer);
        let parent = scopes[outer].owner.map_or(self.of_schema(outer), |owner| self.of_decl(owner));
        let ty = match &ast.kind {
            DeclKind::Constant(constant) => Some(self.text_of(&constant.ty)),
            DeclKind::Function(function) => Some(self.text_of(&function.result)),
            _ => None,
        };
        let (_, symbol) = self.declare(kind_of(ast), ast.name(), ast.span, Some(parent));
        symbol.is_compiled = reach.has(decl) || model.type_id(decl).is_some();
        symbol.row = model.type_id(decl).map(Row::Type);
        symbol.ty = ty;
    }

    /// The items and the labelled rules of `decl`.
    fn members(&mut self, decl: DeclId) {
        let (ast, parent) = (self.model.scopes[decl].ast, Some(self.of_decl(decl)));
        let mut unique_rules = &[][..];
        match &ast.kind {
            DeclKind::Entity(entity) => unique_rules = &entity.unique_rules,
            DeclKind::Type(defined) => {
                if let Underlying::Enumeration(enumeration) = &defined.underlying {
                    for item in &enumeration.items {
                        let (id, _) = self.declare(SymbolKind::Item, item, item.span, parent);
                        self.declared_at.insert(item.span, id);
                    }
                }
            }
            _ => {}
        }
        let unique = unique_rules.iter().map(|rule| (&rule.label, rule.span));
        for (label, span) in
            unique.chain(ast.where_rules().iter().map(|rule| (&rule.label, rule.span)))
        {
            if let Some(label) = label {
                self.declare(SymbolKind::Clause, label, span, parent);
            }
        }
    }
}

fn kind_of(decl: &Decl) -> SymbolKind {
    match (&decl.kind, decl.keyword()) {
        (DeclKind::Type(defined), _) => match defined.underlying {
            Underlying::Type(_) => SymbolKind::DefinedType,
            Underlying::Enumeration(_) => SymbolKind::Enumeration,
            Underlying::Select(_) => SymbolKind::Select,
        },
        (_, DeclKeyword::Type) => SymbolKind::DefinedType,
        (_, DeclKeyword::Entity) => SymbolKind::Entity,
        (_, DeclKeyword::Constant) => SymbolKind::Constant,
        (_, DeclKeyword::Function) => SymbolKind::Function,
        (_, DeclKeyword::Procedure) => SymbolKind::Procedure,
        (_, DeclKeyword::Rule) => SymbolKind::GlobalRule,
        (_, DeclKeyword::SubtypeConstraint) => SymbolKind::SubtypeConstraint,
    }
}
