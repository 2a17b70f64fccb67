//! The EXPRESS schemas that `expressc` bundles, and its catalogue of published ones.
//!
//! ```
//! let aic = expressc_schemas::find("aic_504").unwrap();
//! assert_eq!(aic.schema, "aic_draughting_annotation");
//! ```

pub mod migrations;
#[doc(hidden)]
pub mod slips;

/// The text of `catalog.toml`: where published schemas are, and their SHA-256 sums.
pub const CATALOG: &str = include_str!("catalog.toml");

/// The text of `errata.toml`: the slips of published schemas, and their corrections.
pub const ERRATA: &str = include_str!("errata.toml");

/// The text of `exchange.toml`: the rules that the profile of that name tolerates.
pub const EXCHANGE_PROFILE: &str = include_str!("exchange.toml");

/// The text of `import.toml`: what the profile of that name knows of STEP and IFC.
pub const IMPORT_PROFILE: &str = include_str!("import.toml");

/// The text of `reports.toml`: what counts as a product, and which rules are about geometry.
pub const REPORTS: &str = include_str!("reports.toml");

/// A file of one schema, which may interface the others.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Bundled {
    /// The file's name without `.exp`.
    pub name: &'static str,
    /// The name of the schema that it declares.
    pub schema: &'static str,
    /// Its EXPRESS.
    pub text: &'static str,
}

impl Bundled {
    /// The amendments with which it accepts what any edition of the published schemas accepts, for
    /// when it stands in for one. They are in the form that `Loader::errata_text` takes.
    pub fn widening(&self) -> Option<&'static str> {
        (self.name == "step_draughting").then_some(include_str!("widened/step_draughting.exp"))
    }
}

macro_rules! bundle {
    ($($name:literal declares $schema:literal,)*) => {
        &[$(Bundled { name: $name, schema: $schema, text: include_str!(concat!($name, ".exp")) }),*]
    };
}

/// Every bundled file, in order of name.
pub static BUNDLED: &[Bundled] = bundle! {
    "aic_504" declares "aic_draughting_annotation",
    "aic_506" declares "aic_draughting_elements",
    "aic_520" declares "aic_associative_draughting_elements",
    "gdt_practices" declares "gdt_practices",
    "ifc_draughting" declares "ifc_draughting",
    "ifc_soundness" declares "ifc_soundness",
    "step_callouts" declares "step_callouts",
    "step_core" declares "step_core",
    "step_draughting" declares "step_draughting",
    "step_geometry" declares "step_geometry",
    "step_models" declares "step_models",
    "step_pmi" declares "step_pmi",
    "step_presentation" declares "step_presentation",
    "step_solids" declares "step_solids",
    "step_soundness" declares "step_soundness",
    "step_tolerances" declares "step_tolerances",
};

/// The file that has this name or declares this schema, in any letter case.
pub fn find(name: &str) -> Option<&'static Bundled> {
    let is_called = |known: &str| known.eq_ignore_ascii_case(name);
    BUNDLED.iter().find(|file| is_called(file.name) || is_called(file.schema))
}

#[cfg(test)]
mod tests {
    use super::BUNDLED;

    #[test]
    fn no_file_is_missing() {
        let entries = std::fs::read_dir(env!("CARGO_MANIFEST_DIR")).unwrap();
        let files = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap());
        let mut names: Vec<_> =
            files.filter_map(|file| file.strip_suffix(".exp").map(str::to_owned)).collect();
        names.sort();
        assert_eq!(names, BUNDLED.iter().map(|file| file.name).collect::<Vec<_>>());
    }

    #[test]
    fn each_file_declares_its_schema() {
        for file in BUNDLED {
            let heading = format!("SCHEMA {};", file.schema);
            assert!(file.text.lines().any(|line| line == heading), "{}", file.name);
        }
    }
}
