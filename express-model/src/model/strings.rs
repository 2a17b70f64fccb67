//! What the strings given to `TYPEOF` tests and `USEDIN` name (ISO 10303-11, 15.25 and 15.26).

use step_schema::TypeId;

use super::Model;
use crate::ir::Role;
use crate::name::Name;
use crate::scope::ScopeId;

/// What a string names, in any letter case.
pub(crate) type Meaning<'s, T> = Result<T, Miss<'s>>;

/// Why a string names nothing in the tables.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Miss<'s> {
    /// It lacks a part of `SCHEMA.TYPE` or `SCHEMA.ENTITY.ATTRIBUTE`.
    Unqualified,
    Schema(&'s str),
    Type(&'s str),
    /// A loaded schema has the type, but the root does not interface it; or a rules file can do
    /// without it.
    Pruned,
    Attribute(TypeId, &'s str),
    /// The attribute is derived or inverse.
    NotExplicit(TypeId, &'s str),
}

impl Model<'_> {
    /// The type that `SCHEMA.TYPE`, or the name of a built-in type, means in `scope`.
    pub fn type_string<'s>(&self, scope: ScopeId, text: &'s str) -> Meaning<'s, TypeId> {
        match text.split_once('.') {
            Some((schema, name)) => self.qualified_type(scope, schema, name),
            None => TypeId::built_in(text).ok_or(Miss::Unqualified),
        }
    }

    /// The role that `SCHEMA.ENTITY.ATTRIBUTE` means in `scope`.
    pub fn role_string<'s>(&self, scope: ScopeId, text: &'s str) -> Meaning<'s, Role> {
        let (qualified, name) = text.rsplit_once('.').ok_or(Miss::Unqualified)?;
        let (schema, entity) = qualified.split_once('.').ok_or(Miss::Unqualified)?;
        let entity = self.qualified_type(scope, schema, entity)?;
        let found = self.attribute_of(entity, name).ok_or(Miss::Attribute(entity, name))?;
        let attribute = self.tables.original(found.declaration);
        if self.tables[attribute].is_explicit() {
            Ok(Role { entity, attribute })
        } else {
            Err(Miss::NotExplicit(entity, name))
        }
    }

    /// The schema that declares what `name` most likely means in `scope`.
    pub fn home_of(&self, scope: ScopeId, name: &str) -> Option<ScopeId> {
        let scopes = &self.scopes;
        let declares = |&schema: &ScopeId| scopes.local(schema, Name(name)).is_some();
        let own = Some(scopes[scope].schema).filter(declares);
        let all = || (0..scopes.units.len()).map(ScopeId).filter(declares);
        own.or_else(|| all().find(|&schema| scopes.sees(scope, schema))).or_else(|| all().next())
    }

    /// The type that `schema.name` means in `scope`.
    pub fn qualified_type<'s>(
        &self,
        scope: ScopeId,
        schema: &'s str,
        name: &'s str,
    ) -> Meaning<'s, TypeId> {
        let scopes = &self.scopes;
        let unit = &scopes.units[scopes[scope].schema.0];
        let qualifier = if unit.ast.name.is(schema) {
            scopes[scope].schema
        } else {
            scopes.schema(schema).ok_or(Miss::Schema(schema))?
        };
        let declared = scopes.local(qualifier, Name(name));
        match declared.or_else(|| scopes.find_listed(qualifier, name)) {
            Some(decl) if scopes.is_type(decl) => self.type_id(decl).ok_or(Miss::Pruned),
            _ => match self.type_names.get(&Name(name)) {
                Some(&id) => Ok(id),
                None if declared.is_none() && scopes.is_declared(name) => Err(Miss::Pruned),
                None if scopes.is_optional(scope, name) => Err(Miss::Pruned),
                None => Err(Miss::Type(name)),
            },
        }
    }
}
