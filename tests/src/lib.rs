//! What the tests that cross crates share.

pub mod random;
mod reference;
mod steps;

use std::path::{Path, PathBuf};

use express_model::Loader;
use step_runtime::{Model, Options, Report, Schema};

pub use reference::Tally;
pub use steps::assert_linear;

/// The seed of the first random schema: `EXPRESSC_SEED`, or a fixed one.
pub fn first_seed() -> u64 {
    env!("FIRST_SEED").parse().unwrap()
}

/// The name of a test schema, its file, any rules file that is added to it, and its generated code.
type Compiled = (&'static str, &'static str, Option<&'static str>, fn() -> &'static Schema);

include!(concat!(env!("OUT_DIR"), "/compiled.rs"));

/// A path beneath `data`.
pub fn data(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("data").join(path)
}

/// A path beneath the folder of published files.
pub fn corpus(path: &str) -> PathBuf {
    PathBuf::from(std::env::var_os("EXPRESS_CORPUS").expect("EXPRESS_CORPUS is set")).join(path)
}

/// A published long form, such as `ap214`.
pub fn long_form(name: &str) -> Loader {
    Loader::new().file(corpus(&format!("schemas/long/{name}.exp")))
}

/// The schema of `loader`, interpreted.
pub fn interpreted(loader: Loader) -> Schema {
    let compilation = loader.load().unwrap();
    let errors: Vec<_> =
        compilation.errors().map(|it| it.render(&compilation.sources, false)).collect();
    express_eval::interpret(compilation.schema.unwrap_or_else(|| panic!("{}", errors.join("\n"))))
}

/// One schema, as generated code, interpreted, and as the reference evaluation.
pub struct BackEnds {
    /// The schema as its generated Rust runs it.
    pub compiled: Schema,
    /// Its IR, run directly.
    pub interpreted: Schema,
    /// Its IR with no rewrite, run directly.
    pub reference: Schema,
}

impl BackEnds {
    /// The test schema whose file has this name.
    pub fn of(name: &str) -> Self {
        let (_, path, rules, schema) =
            COMPILED.iter().find(|(known, ..)| *known == name).expect("a test schema");
        let loader =
            rules.iter().fold(Loader::new().file(path).keep_going(true), Loader::rules_file);
        let reference = interpreted(loader.clone().plain(true));
        let interpreted = interpreted(loader);
        // Explanations in generated code would otherwise have to copy the model.
        assert!(schema().tables() == interpreted.tables(), "the tables of {name} differ");
        Self { compiled: schema().clone(), interpreted, reference }
    }

    /// The model of `bytes` under each of the two back ends.
    pub fn models(&self, bytes: impl AsRef<[u8]>) -> [Model; 2] {
        [&self.compiled, &self.interpreted].map(|schema| Model::parse(schema, &bytes).unwrap())
    }

    /// The report on `bytes`, which must be the same from both, and agree with the reference.
    pub fn verified(&self, bytes: impl AsRef<[u8]>, options: &Options) -> Report {
        let (report, plain) =
            (self.validate(&bytes, options), Model::parse(&self.reference, bytes).unwrap());
        Tally::default().compare_reports(
            &plain.validate_with(options).unwrap(),
            &report,
            self.reference.name(),
        );
        report
    }

    /// The report on `bytes`, which must be the same from both back ends.
    pub fn validate(&self, bytes: impl AsRef<[u8]>, options: &Options) -> Report {
        let [compiled, interpreted] =
            self.models(bytes).map(|model| model.validate_with(options).unwrap());
        assert_eq!(compiled, interpreted);
        compiled
    }
}

/// Each error as its instance, code and rule: `#7 where part.wr1`.
pub fn errors(report: &Report) -> Vec<String> {
    let brief = report.errors().map(|finding| {
        let words = [
            finding.instance.map(|id| id.to_string()),
            Some(finding.code.to_string()),
            finding.rule.clone(),
        ];
        words.into_iter().flatten().collect::<Vec<_>>().join(" ")
    });
    brief.collect()
}
