//! `expressc generate`: Rust from a schema.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use express_codegen::{Builder, Generated};
use expressc_support::text::counted;
use serde::Serialize;
use step_check::{Content, Outputs, Source};
use step_runtime::console::Status;

use crate::error::Result;
use crate::output::{Format, Output, STANDARD_STREAM, Summary, remark};
use crate::schemas::Assembly;

const EXAMPLES: &str = "\
Examples:
  expressc generate shop.exp -o src/shop.rs
  expressc generate ifc4 --full-api --crate ifc4
  expressc generate ap214 --errata --explanations --crate ap214
  expressc generate ap242 --only draughting_model,dimensional_size --no-rules -o -";

/// A method of the builder that a flag calls.
type Switch = fn(Builder) -> Builder;

/// Generate Rust from a schema
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Generate {
    /// A file, or the name of a bundled or fetched schema
    schema: PathBuf,

    #[command(flatten)]
    destination: Destination,

    /// Make the package depend on the step-runtime in this folder
    #[arg(long, value_name = "DIR", conflicts_with = "output")]
    runtime_path: Option<PathBuf>,

    #[command(flatten)]
    assembly: Assembly,

    /// Generate only these entities, and what they need
    #[arg(long, value_name = "ENTITY,...", value_delimiter = ',')]
    only: Vec<String>,

    /// As --only, and with the subtypes of these entities
    #[arg(long, value_name = "ENTITY,...", value_delimiter = ',')]
    only_with_subtypes: Vec<String>,

    /// Add typed rules and functions, setters, converting constructors, --kinds and --conveniences
    #[arg(long)]
    full_api: bool,

    /// Make findings say why a rule is broken, as `validate` does; the code needs step-explain
    #[arg(long, conflicts_with = "no_rules")]
    explanations: bool,

    /// Add an enum of the subtypes of each supertype, to match on
    #[arg(long)]
    kinds: bool,

    /// Add constructors, From into selects, Display and FromStr
    #[arg(long)]
    conveniences: bool,

    /// Leave out WHERE and global rules, for a quicker build
    #[arg(long, conflicts_with = "rules")]
    no_rules: bool,

    /// Correct the known slips of a published schema, as `validate` does
    #[arg(long)]
    errata: bool,

    /// Derive serde's Serialize and Deserialize
    #[arg(long)]
    serde: bool,

    /// Derive this trait, given by its full path, for every struct and enum
    #[arg(long, value_name = "TRAIT")]
    derive: Vec<String>,
}

#[derive(Debug, clap::Args)]
#[group(required = true, multiple = false)]
struct Destination {
    /// Write one module to this file; `-` is standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    /// Write a Cargo package named after this folder, with a validator as its example
    #[arg(long = "crate", value_name = "DIR")]
    package: Option<PathBuf>,
}

#[derive(Serialize)]
struct Totals<'a> {
    file: Cow<'a, str>,
    schema: &'a str,
    output: Cow<'a, str>,
    warnings: usize,
    entities: usize,
    types: usize,
    rules: usize,
    /// For `-o -`, so that standard output is still JSON.
    #[serde(skip_serializing_if = "Option::is_none")]
    code: Option<String>,
}

impl Generate {
    pub fn run(&self, output: Output) -> Result<Status> {
        let generated = self.builder()?.generate()?;
        if self.errata && generated.schemas_with_slips().is_empty() {
            remark("note: --errata: no slips of this schema are known\n");
        }
        let diagnostics = generated.errors().iter().chain(generated.warnings());
        diagnostics.for_each(|diagnostic| remark(&format!("{diagnostic}\n\n")));
        let Destination { output: file, package } = &self.destination;
        let mut outputs = Outputs::new();
        outputs.protect(generated.files_read());
        let totals = match (file, package) {
            (_, Some(folder)) => {
                for file in generated.crate_files() {
                    outputs.claim("--crate", folder.join(file), Content::Report)?;
                }
                generated.write_crate(folder, self.runtime_path.as_deref())?;
                self.totals(&generated, folder)
            }
            (Some(file), _) if file.as_os_str() != STANDARD_STREAM => {
                outputs.claim("--output", file, Content::Report)?;
                generated.write_file(file)?;
                self.totals(&generated, file)
            }
            _ if output.format == Format::Text => {
                return output.write(&generated.code()).map(|()| Status::Clean);
            }
            _ => Totals {
                code: Some(generated.code()),
                ..self.totals(&generated, Path::new(STANDARD_STREAM))
            },
        };
        let text = format!(
            "{}: {}, {} and {} of {}",
            totals.output,
            counted(totals.entities, "entity"),
            counted(totals.types, "type"),
            counted(totals.rules, "rule"),
            totals.schema,
        );
        output.line(&text, &Summary { summary: totals })?;
        Ok(Status::Clean)
    }

    fn builder(&self) -> Result<Builder> {
        let source = Source::find(&self.schema)?;
        let loader = source.add_to(self.assembly.loader()?)?;
        let mut builder = Builder::from_loader(loader).only(self.only.iter().map(|it| it.trim()));
        builder = builder.only_with_subtypes(&self.only_with_subtypes);
        let switches: [(bool, Switch); 7] = [
            (self.errata, Builder::correct_slips),
            (self.full_api, Builder::full_api),
            (self.explanations, Builder::explanations),
            (self.kinds, Builder::kinds),
            (self.conveniences, Builder::conveniences),
            (self.no_rules, Builder::without_rules),
            (self.serde, Builder::serde),
        ];
        for (_, switch) in switches.into_iter().filter(|&(is_on, _)| is_on) {
            builder = switch(builder);
        }
        Ok(self.derive.iter().fold(builder, Builder::derive))
    }

    fn totals<'a>(&'a self, generated: &'a Generated, output: &'a Path) -> Totals<'a> {
        let counts = generated.counts();
        Totals {
            file: self.schema.to_string_lossy(),
            schema: generated.name(),
            output: output.to_string_lossy(),
            warnings: generated.warnings().len(),
            entities: counts.entities,
            types: counts.types,
            rules: counts.rules,
            code: None,
        }
    }
}
