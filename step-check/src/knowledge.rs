//! What `reports.toml` says. That file explains its keys.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use serde::Deserialize;

use crate::advice::Advice;

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Knowledge {
    #[serde(rename = "product")]
    pub products: Vec<Product>,
    pub ownership: Ownership,
    pub geometry: Geometry,
    pub other_files: OtherFiles,
    pub bcf: Bcf,
    pub advice: Vec<Advice>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Product {
    pub entity: String,
    pub names: Vec<String>,
    pub global_id: Option<String>,
    #[serde(default)]
    pub is_last_resort: bool,
}

/// The names of attributes, by the name of their entity.
pub type Attributes = BTreeMap<String, Vec<String>>;

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Ownership {
    pub unowned: Vec<String>,
    pub belongs_to: Attributes,
    pub joins: Attributes,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Geometry {
    entities: Vec<String>,
    except: Vec<String>,
    pub global_rules: Vec<String>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct OtherFiles {
    pub entity: String,
    pub named_by: String,
    pub location: String,
    pub medium: String,
    pub not_a_file: String,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Bcf {
    pub schema_prefix: String,
    pub project: String,
    pub global_id: String,
    pub spaces: Vec<String>,
    pub openings: Vec<String>,
}

impl Knowledge {
    /// It is parsed when it is first asked for.
    pub fn built_in() -> &'static Self {
        static KNOWLEDGE: LazyLock<Knowledge> = LazyLock::new(|| {
            toml::from_str(expressc_schemas::REPORTS).expect("reports.toml is sound")
        });
        &KNOWLEDGE
    }
}

impl Geometry {
    /// Whether something is geometry, given a test of whether it `is` an entity of some name.
    pub fn includes(&self, is: impl Fn(&str) -> bool) -> bool {
        self.entities.iter().any(|name| is(name)) && !self.except.iter().any(|name| is(name))
    }
}
