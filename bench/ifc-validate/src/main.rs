//! `ifc-validate-peer FILE SCHEMA.exp` validates an IFC2X3 file, and prints the place and the rule
//! of each error. Nothing is freed, so that the peer does not pay for that.

use std::error::Error;
use std::path::Path;
use std::{env, fs, process};

use ifc_model::Codec;
use ifc_step::StepCodec;
use ifc_validate::express::ExpressRules;
use ifc_validate::{Severity, ValidateOptions, validate_with_options};

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<_> = env::args().skip(1).collect();
    let [file, schema_file] = &arguments[..] else {
        return Err("usage: ifc-validate-peer FILE SCHEMA.exp".into());
    };
    let schema = ifc_schema::ifc2x3();
    // Without the schema's text, ifc-validate runs only the few rules that it has written in Rust.
    let rules = ExpressRules::parse_bytes(&fs::read(schema_file)?, schema)?;
    let model = StepCodec.read_path(Path::new(file))?;
    let report = validate_with_options(&model, schema, &ValidateOptions::new().express(&rules));
    if report.is_truncated() {
        return Err("ifc-validate stopped at its limit on findings".into());
    }
    for finding in report.findings().iter().filter(|it| it.severity == Severity::Error) {
        println!("{} {}", finding.path, finding.rule);
    }
    eprintln!("{} rules; {:?}", rules.rule_ids().count(), report.summary());
    process::exit(0)
}
