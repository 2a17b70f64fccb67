//! The bundled rules on soundness pass sound shapes, and find each kind of fault.

mod corpus;
mod geometry;
mod growth;
mod ifc;
mod meshes;
mod records;
mod shells;

use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use express_model::Loader;
use expressc_tests::interpreted;
use step_runtime::Schema;

fn bundled_file(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("../schemas/{name}.exp"))
}

fn bundled(name: &str) -> Loader {
    Loader::new().file(bundled_file(name)).include_dir(bundled_file(name).parent().unwrap())
}

/// The entities that the rules are about and `step_draughting` lacks.
const FURTHER_ENTITIES: &str = "
    ENTITY open_shell SUBTYPE OF (connected_face_set); END_ENTITY;
    ENTITY seam_curve SUBTYPE OF (surface_curve); END_ENTITY;
    ENTITY parabola SUBTYPE OF (conic); focal_dist : REAL; END_ENTITY;
    ENTITY hyperbola SUBTYPE OF (conic); semi_axis, semi_imag_axis : REAL; END_ENTITY;";

static SOLIDS: LazyLock<Schema> = LazyLock::new(|| {
    let loader = bundled("step_draughting").errata_text("further.exp", FURTHER_ENTITIES);
    interpreted(loader.rules_file(bundled_file("step_soundness")))
});

#[test]
fn the_rules_fit_the_bundled_schemas_and_each_has_a_remark() {
    for (main, rules) in [
        ("step_draughting", "step_soundness"),
        ("step_pmi", "step_soundness"),
        ("ifc_draughting", "ifc_soundness"),
    ] {
        let loader = bundled(main).rules_file(bundled_file(rules)).lints(true).docs(true);
        let compilation = loader.load().unwrap();
        let mut files = compilation.sources.iter();
        let (added, _) = files.find(|(_, file)| file.path() == bundled_file(rules)).unwrap();
        let faults = compilation.diagnostics.iter().filter(|it| it.span.file == added);
        assert_eq!(faults.map(|it| &it.message[..]).collect::<Vec<_>>(), [""; 0], "{main}");
        let origins = &compilation.schema.as_ref().unwrap().origins;
        for origin in
            origins.rules.iter().chain(&origins.functions).filter(|it| it.span.file == added)
        {
            assert!(origin.doc.is_some(), "{}", compilation.sources.snippet(origin.span));
        }
    }
}
