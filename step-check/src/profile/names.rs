//! The names that a profile holds, and whether a schema has them.

use expressc_support::spelling::nearest;
use step_runtime::schema::AttributeId;
use step_runtime::{Record, Schema};

/// `name`, which is that attribute of any entity, or `product.name`.
#[derive(Debug, Clone, PartialEq, Eq, serde::Deserialize)]
#[serde(from = "String")]
pub struct AttributeName {
    pub entity: Option<String>,
    pub attribute: String,
}

impl From<String> for AttributeName {
    fn from(name: String) -> Self {
        match name.split_once('.') {
            Some((entity, attribute)) => {
                Self { entity: Some(entity.to_owned()), attribute: attribute.to_owned() }
            }
            None => Self { entity: None, attribute: name },
        }
    }
}

impl AttributeName {
    /// Whether it names the `attribute` of `record`.
    pub fn is_of(&self, record: Record, attribute: &str) -> bool {
        self.attribute.eq_ignore_ascii_case(attribute)
            && self.entity.as_ref().is_none_or(|entity| record.is(entity))
    }

    /// The original attribute, if the name has an entity and `schema` has both.
    pub fn find(&self, schema: &Schema) -> Option<AttributeId> {
        let entity = schema.find_entity(self.entity.as_ref()?)?;
        Some(schema.tables().original(schema.find_attribute(entity, &self.attribute)?))
    }
}

/// A name that a schema lacks.
pub struct Miss {
    /// Such as ``the entity `palet` ``.
    what: String,
    pub likely: Option<String>,
}

impl Miss {
    pub fn of_rule(name: &str, schema: &Schema) -> Option<Self> {
        let likely = schema.check_rule_name(name).err()?.suggestion;
        Some(Self { what: format!("the rule `{name}`"), likely })
    }

    pub fn of_entity(name: &str, schema: &Schema) -> Option<Self> {
        let entities = schema.tables().types.iter().filter(|it| it.is_entity());
        Self::unless_among("entity", name, entities.map(|it| &*it.name).collect())
    }

    pub fn of_attribute(name: &AttributeName, schema: &Schema) -> Option<Self> {
        let owner = name.entity.as_ref().map(|entity| (entity, schema.find_entity(entity)));
        let owner = match owner {
            Some((entity, None)) => return Self::of_entity(entity, schema),
            Some((_, found)) => found,
            None => None,
        };
        // An instance of a subtype counts as one of its supertype, and has attributes of its own.
        let is_related = |other| {
            let hierarchy = schema.hierarchy();
            owner.is_none_or(|owner| hierarchy.is_a(owner, other) || hierarchy.is_a(other, owner))
        };
        let attributes = schema.tables().attributes.iter().filter(|it| is_related(it.owner));
        let known = attributes.map(|it| &*it.name).collect();
        let mut miss = Self::unless_among("attribute", &name.attribute, known)?;
        miss.what.extend(name.entity.iter().map(|entity| format!(" in `{entity}`")));
        Some(miss)
    }

    fn unless_among(noun: &str, name: &str, known: Vec<&str>) -> Option<Self> {
        if known.iter().any(|it| it.eq_ignore_ascii_case(name)) {
            return None;
        }
        let likely = nearest(name, known).map(str::to_owned);
        Some(Self { what: format!("the {noun} `{name}`"), likely })
    }

    pub fn message(&self) -> String {
        let hint = self.likely.as_ref().map(|likely| format!("; did you mean `{likely}`?"));
        format!("no schema in use has {}{}", self.what, hint.unwrap_or_default())
    }
}
