//! What must not compile. `TRYBUILD=overwrite` updates the expected messages.

use std::fs;
use std::path::Path;

#[test]
#[ignore = "builds the derive a second time, which takes a minute: .ci/run runs it"]
fn faults_are_compile_errors_in_their_places() {
    // `schema` is relative to the manifest, which for these cases is the one that trybuild writes.
    let target = Path::new(env!("CARGO_TARGET_TMPDIR")).parent().unwrap();
    let project = target.join("tests/trybuild").join(env!("CARGO_PKG_NAME"));
    fs::create_dir_all(&project).unwrap();
    fs::copy("shop.exp", project.join("shop.exp")).unwrap();
    fs::copy("../build-script/schemas/old_shop.exp", project.join("old_shop.exp")).unwrap();
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}
