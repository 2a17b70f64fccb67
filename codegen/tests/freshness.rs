//! The committed code of `step-draughting` is what the generator gives now.

use std::path::Path;
use std::{env, fs};

use express_codegen::Builder;

fn assert_fresh(schema: &str, module: &str) {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let schemas = root.join("schemas");
    let builder = Builder::new().file(schemas.join(schema)).include_dir(&schemas).serde_feature();
    let generated = builder.kinds().conveniences_feature().generate().unwrap();
    assert_eq!(generated.warnings(), [""; 0]);

    let folder = root.join("generated/src").join(module);
    for (name, code) in generated.files() {
        if env::var_os("EXPRESSC_BLESS").is_some() {
            fs::create_dir_all(&folder).unwrap();
            fs::write(folder.join(&name), &code).unwrap();
        }
        let committed = fs::read_to_string(folder.join(&name)).unwrap_or_default();
        assert!(committed == code, "{module}/{name} is stale: run the tests with EXPRESSC_BLESS=1");
    }
}

#[test]
fn the_ifc_code_is_fresh() {
    assert_fresh("ifc_draughting.exp", "ifc");
}

#[test]
fn the_step_code_is_fresh() {
    assert_fresh("step_draughting.exp", "step");
}
