//! The strings of `TYPEOF`, `ROLESOF` and `USEDIN` (ISO 10303-11, 15.20, 15.25 and 15.26).
//!
//! A type has a name in every schema that interfaces it, so many strings may mean it. They are
//! compared by what they mean: in any letter case, and with any loaded schema as the qualifier.

use super::{AttributeId, Schema, TypeId};

/// What such a string means.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Named {
    Type(TypeId),
    /// An original attribute.
    Role(AttributeId),
}

impl Schema {
    /// The type that `SCHEMA.NAME` or a built-in name means.
    pub(crate) fn type_named(&self, text: &str) -> Option<TypeId> {
        let Some((qualifier, name)) = text.split_once('.') else { return TypeId::built_in(text) };
        let tables = self.tables();
        let is_qualifier = |schema: &super::Text| schema.eq_ignore_ascii_case(qualifier);
        let mut exceptions = tables.qualified_names.iter();
        match exceptions
            .find(|it| it.name.eq_ignore_ascii_case(name) && is_qualifier(&tables[it.schema]))
        {
            Some(exception) => Some(exception.target).filter(|&id| id != TypeId::ABSENT),
            None => self.find_type(name).filter(|_| tables.schemas.iter().any(is_qualifier)),
        }
    }

    /// The entity and the original attribute that `SCHEMA.ENTITY.ATTRIBUTE` means.
    pub(crate) fn role_named(&self, text: &str) -> Option<(TypeId, AttributeId)> {
        let (entity, attribute) = text.rsplit_once('.')?;
        let entity = self.type_named(entity).filter(|id| id.built_in_name().is_none())?;
        Some((entity, self.find_attribute(entity, attribute)?))
    }

    /// What `text` means as a member of `TYPEOF` or `ROLESOF`. A role there is named after the
    /// entity that declares it, and not after a subtype.
    pub(crate) fn meaning(&self, text: &str) -> Option<Named> {
        self.type_named(text).map(Named::Type).or_else(|| {
            let (entity, attribute) = self.role_named(text)?;
            (self.tables()[attribute].owner == entity).then_some(Named::Role(attribute))
        })
    }

    /// The string for `named`, in upper case.
    pub(crate) fn spelling(&self, named: Named) -> &str {
        let tables = self.tables();
        match named {
            Named::Type(id) => id.built_in_name().unwrap_or_else(|| {
                let all = || tables.type_ids().map(|id| self.qualified_name(id)).collect();
                &self.0.type_names.get_or_init(all)[id.index()]
            }),
            Named::Role(id) => {
                let role = |row: &super::Attribute| {
                    let entity = self.spelling(Named::Type(row.owner));
                    format!("{entity}.{}", row.name.to_ascii_uppercase())
                };
                let all = || tables.attributes.iter().map(role).collect();
                &self.0.role_names.get_or_init(all)[id.index()]
            }
        }
    }

    /// After the schema that declares the type, or after the root if that renames it.
    fn qualified_name(&self, id: TypeId) -> String {
        let tables = self.tables();
        let is_renamed = tables.aliases.iter().any(|alias| alias.target == id);
        let schema = if is_renamed { tables.name() } else { &tables[tables[id].schema] };
        format!("{schema}.{}", tables[id].name).to_ascii_uppercase()
    }
}
