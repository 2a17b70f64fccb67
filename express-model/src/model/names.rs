//! What a bare name means, if it is no variable and no attribute (ISO 10303-11, 10.2 and 12.7).

use express_parser::ast::{DeclKind, Ident};
use step_schema::TypeId;

use super::Model;
use crate::scope::{DeclId, Lookup, ScopeId};

/// The meaning of a bare name in an expression.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Named {
    /// An item, with its enumeration if only one has it.
    Item(Option<TypeId>),
    /// All the instances of an entity, in a global rule.
    Population(TypeId),
    /// A constant, or a function without parameters.
    Value(DeclId),
}

impl<'a> Model<'a> {
    /// What `name` means in `scope`. Reports nothing.
    pub fn named(&self, scope: ScopeId, name: &'a Ident) -> Option<Named> {
        let scopes = &self.scopes;
        let found = match scopes.find(scope, name) {
            Lookup::Stray(_) => None,
            found => found.decl(),
        };
        let value = found.filter(|&decl| match &scopes[decl].ast.kind {
            DeclKind::Function(function) => function.params.is_empty(),
            DeclKind::Constant(_) => true,
            _ => false,
        });
        if let Some(decl) = value {
            return Some(Named::Value(decl));
        }
        if let Some(enumeration) = scopes.item(scope, name)
            && !scopes.is_in_for_list(scope, name)
        {
            return Some(Named::Item(enumeration.and_then(|decl| self.type_id(decl))));
        }
        let entity = self.type_id(found?).filter(|&id| self.tables[id].is_entity())?;
        scopes.rule(scope).map(|_| Named::Population(entity))
    }
}
