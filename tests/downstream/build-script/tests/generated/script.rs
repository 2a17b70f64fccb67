//! What a build script says to cargo, and to its user.

use std::env;
use std::fs::{self, File};
use std::path::Path;
use std::process::Command;
use std::time::SystemTime;

struct Run {
    is_success: bool,
    stdout: String,
    stderr: String,
}

fn run(out_dir: &Path, schema: impl AsRef<Path>, more: &[&str]) -> Run {
    let mut script = Command::new(env!("CARGO_BIN_EXE_script"));
    script.arg(schema.as_ref()).arg("schemas/resources").args(more).env("OUT_DIR", out_dir);
    let output = script.output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run {
        is_success: output.status.success(),
        stdout: text(output.stdout),
        stderr: text(output.stderr),
    }
}

#[test]
fn cargo_is_told_of_every_file_and_folder() {
    let out = tempfile::tempdir().unwrap();
    let stdout = run(out.path(), "schemas/drawing.exp", &[]).stdout.replace('\\', "/");
    assert_eq!(
        stdout.lines().collect::<Vec<_>>(),
        ["drawing.exp", "resources", "resources/part42.exp"]
            .map(|path| format!("cargo:rerun-if-changed=schemas/{path}"))
    );
}

#[test]
fn only_changed_output_is_written() {
    let out = tempfile::tempdir().unwrap();
    let (schema, code) = (out.path().join("s.exp"), out.path().join("s.rs"));
    let is_written_for = |entity: &str| {
        fs::write(&schema, format!("SCHEMA s; ENTITY {entity}; END_ENTITY; END_SCHEMA;")).unwrap();
        assert!(run(out.path(), &schema, &[]).is_success);
        let file = File::options().write(true).open(&code).unwrap();
        let modified = file.metadata().unwrap().modified().unwrap();
        file.set_modified(SystemTime::UNIX_EPOCH).unwrap();
        modified != SystemTime::UNIX_EPOCH
    };
    assert_eq!(["a", "a", "b"].map(is_written_for), [true, false, true]);
}

#[test]
fn a_schema_error_reads_as_a_diagnostic() {
    let out = tempfile::tempdir().unwrap();
    let schema = out.path().join("s.exp");
    fs::write(&schema, "SCHEMA s;\nENTITY point;\n  next : piont;\nEND_ENTITY;\nEND_SCHEMA;")
        .unwrap();
    for how in [&[][..], &["unwrap"]] {
        let Run { is_success, stdout, stderr } = run(out.path(), &schema, how);
        assert!(!is_success);
        for part in ["\nerror[unknown-name]", "s.exp:3:10", "|   next : piont;\n", "mean `point`?"]
        {
            assert!(stderr.contains(part), "{part:?} is not in:\n{stderr}");
        }
        assert!(stdout.contains("s.exp"), "cargo must run it again once the file is mended");
    }
}

#[test]
fn a_wrong_name_in_include_schema_lists_the_right_ones() {
    let out = tempfile::tempdir().unwrap();
    let mut script = Command::new(env!("CARGO_BIN_EXE_script"));
    script.args(["schemas/parts.exp", "schemas/resources"]);
    let said = script.env("OUT_DIR", out.path()).env("TARGET", "any").output().unwrap().stdout;

    // The macro needs nothing else of its crate, so rustc alone can do what cargo would.
    let definition = fs::canonicalize("../../../step-runtime/src/include.rs").unwrap();
    let user = out.path().join("user.rs");
    let code = format!("#[macro_use] #[path = {definition:?}] mod it; include_schema!(\"part\");");
    fs::write(&user, code).unwrap();
    let mut rustc = Command::new(env::var_os("RUSTC").unwrap_or("rustc".into()));
    rustc.arg(&user).args(["--edition=2024", "--crate-type=lib"]).env("OUT_DIR", out.path());
    for line in String::from_utf8(said).unwrap().lines() {
        if let Some(cfg) = line.strip_prefix("cargo:rustc-cfg=") {
            rustc.args(["--cfg", cfg]);
        } else if let Some(setting) = line.strip_prefix("cargo:rustc-env=") {
            rustc.envs(setting.split_once('='));
        }
    }
    let errors = String::from_utf8(rustc.output().unwrap().stderr).unwrap();
    assert!(errors.contains("(build.rs generates parts)/../part.rs"), "{errors}");
}

#[test]
fn generated_code_checks_the_runtimes_version() {
    let code = include_str!(concat!(env!("OUT_DIR"), "/shop.rs"));
    assert!(code.contains("const _: () = ::step_runtime::schema::require_version("));
}

#[test]
#[should_panic(expected = "from a newer express-codegen than step-runtime: update step-runtime")]
fn a_mismatch_of_versions_says_what_to_do() {
    step_runtime::schema::require_version(u32::MAX);
}

#[test]
fn warnings_are_shown_on_request_and_are_data() {
    let out = tempfile::tempdir().unwrap();
    let schema = out.path().join("s.exp");
    let text = "SCHEMA s;\nENTITY e; WHERE 'S.e' IN TYPEOF(SELF); END_ENTITY;\nEND_SCHEMA;";
    fs::write(&schema, text).unwrap();
    assert!(!run(out.path(), &schema, &[]).stdout.contains("cargo:warning"));
    assert!(run(out.path(), &schema, &["warn"]).stdout.contains("cargo:warning=warning["));

    let generated =
        express_codegen::Builder::new().file(&schema).show_warnings().generate().unwrap();
    let [warning] = generated.diagnostics() else { panic!("{:?}", generated.warnings()) };
    assert_eq!((&warning.path, warning.line), (&schema, 2));
    assert_eq!(generated.warnings(), [warning.to_string()]);
}

#[test]
fn a_schema_without_known_slips_is_left_as_it_is() {
    let out = tempfile::tempdir().unwrap();
    let [usual, corrected] = [&[][..], &["correct"]].map(|how| {
        assert!(!run(out.path(), "schemas/parts.exp", how).stdout.contains("cargo:warning"));
        fs::read_to_string(out.path().join("parts.rs")).unwrap()
    });
    assert_eq!(usual, corrected);
}

#[test]
#[ignore = "needs the published files: set EXPRESS_CORPUS"]
fn known_slips_are_warned_of_once_unless_the_script_has_chosen() {
    let corpus = env::var_os("EXPRESS_CORPUS").expect("EXPRESS_CORPUS is set");
    let (schema, out) =
        (Path::new(&corpus).join("schemas/long/pdm.exp"), tempfile::tempdir().unwrap());
    let warnings = |how| {
        let Run { is_success, stdout, .. } = run(out.path(), &schema, &[how]);
        assert!(is_success);
        stdout.matches("cargo:warning=pdm has known slips").count()
    };
    assert_eq!(["twice", "correct", "keep"].map(warnings), [1, 0, 0]);
}
