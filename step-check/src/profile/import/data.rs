//! What `import.toml` says. That file explains its keys.

use std::sync::LazyLock;

use serde::Deserialize;
use step_runtime::schema::TypeId;
use step_runtime::{Record, Schema};
use toml::Spanned;

use crate::profile::choices::{Choice, Choices};
use crate::profile::names::AttributeName;

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Data {
    pub adds: Vec<String>,
    pub needed: Needed,
    pub aside: Aside,
    pub labels: Labels,
    pub classes: Classes,
    #[serde(rename = "aspect")]
    pub aspects: Vec<Aspect>,
    tolerate: Vec<Spanned<Choice>>,
    insist: Vec<Spanned<Choice>>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Needed {
    pub shapes: Entities,
    pub bare_shapes: Entities,
    pub roots: Entities,
    pub links: Entities,
    pub held_by_products: Entities,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Aside {
    pub presentation: Entities,
    pub paperwork: Entities,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Labels {
    pub attributes: Vec<AttributeName>,
    pub records: Entities,
    pub except: Vec<AttributeName>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Classes {
    pub declared_by: Entities,
    pub attributes: Vec<AttributeName>,
    pub placements: Entities,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Aspect {
    pub name: String,
    pub entities: Entities,
}

/// Some entities, each with its subtypes.
#[derive(Debug, Deserialize)]
pub struct Entities(Vec<String>);

impl Entities {
    pub fn hold(&self, record: Record) -> bool {
        self.0.iter().any(|name| record.is(name))
    }

    pub fn include(&self, entity: TypeId, schema: &Schema) -> bool {
        self.found_in(schema).any(|listed| schema.hierarchy().is_a(entity, listed))
    }

    pub fn found_in(&self, schema: &Schema) -> impl Iterator<Item = TypeId> {
        self.0.iter().filter_map(|name| schema.find_entity(name))
    }
}

impl Data {
    pub fn built_in() -> &'static Self {
        static DATA: LazyLock<Data> = LazyLock::new(|| {
            toml::from_str(expressc_schemas::IMPORT_PROFILE).expect("import.toml is sound")
        });
        &DATA
    }

    pub fn exceptions(&self) -> Choices {
        Choices::new(self.tolerate.clone(), self.insist.clone())
    }
}
