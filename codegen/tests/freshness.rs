//! The committed code of `step-draughting` is what the generator gives now.

mod support;

use std::env;
use std::path::Path;

use express_codegen::Builder;
use support::files_in;

fn assert_fresh(schema: &str, module: &str) {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let schemas = root.join("schemas");
    let builder = Builder::new().file(schemas.join(schema)).include_dir(&schemas).serde_feature();
    let generated = builder.kinds().conveniences_feature().full_api_feature().generate().unwrap();
    assert_eq!(generated.warnings(), [""; 0]);

    let committed = root.join("generated/src").join(module);
    if env::var_os("EXPRESSC_BLESS").is_some() {
        generated.write_folder(&committed).unwrap();
    }
    let fresh = tempfile::tempdir().unwrap();
    generated.write_folder(&fresh).unwrap();
    let (committed, fresh) = (files_in(&committed), files_in(fresh.path()));
    for name in committed.keys().chain(fresh.keys()) {
        assert!(
            committed.get(name) == fresh.get(name),
            "{module}/{name} is stale: run the tests with EXPRESSC_BLESS=1"
        );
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
