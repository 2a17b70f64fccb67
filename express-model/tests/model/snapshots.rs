//! Each file in `tests/inputs`, against the snapshot of its name.

use std::fs;
use std::path::Path;

use express_model::Loader;

use crate::{compiled, show};

fn for_each_input(folder: &str, output: impl Fn(Loader) -> String) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/inputs").join(folder);
    for path in fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap().path()) {
        if path.extension().unwrap() == "exp" {
            let loader =
                Loader::new().text(path.file_name().unwrap(), fs::read_to_string(&path).unwrap());
            let (name, text) = (path.file_stem().unwrap().to_str().unwrap(), output(loader));
            insta::with_settings!(
                { snapshot_path => &folder, prepend_module_to_snapshot => false, omit_expression => true },
                { insta::assert_snapshot!(name, text) }
            );
        }
    }
}

#[test]
fn diagnostics() {
    for_each_input("diagnostics", |loader| {
        let compilation = loader.clone().check().unwrap();
        // A slip that is only a warning must still compile to sound IR.
        if compilation.errors().next().is_none() {
            compiled(loader);
        }
        let lines = compilation.diagnostics.iter().map(|found| {
            let at = compilation.sources.location(found.span);
            let help = found.help.as_ref().map(|help| format!(" ({help})")).unwrap_or_default();
            format!("{at} {}[{}] {}{help}\n", found.severity, found.code, found.message)
        });
        lines.collect()
    });
}

#[test]
fn tables() {
    for_each_input("tables", |loader| show::tables(&compiled(loader)));
}

#[test]
fn ir() {
    for_each_input("ir", |loader| show::program(&compiled(loader)));
}

fn rendered(text: &str) -> String {
    let compilation = crate::loader(text).check().unwrap();
    let all = compilation.diagnostics.iter().map(|found| found.render(&compilation.sources, false));
    all.collect::<Vec<_>>().join("\n")
}

#[test]
fn a_diagnostic_shows_its_line_its_help_and_related_places() {
    let text = "SCHEMA s;\nTYPE label = STRING; END_TYPE;\nENTITY a;\n  x : lable;\nEND_ENTITY;\n\
                ENTITY A; END_ENTITY;\nEND_SCHEMA;";
    insta::assert_snapshot!(rendered(text));
}

#[test]
fn a_long_line_is_cut_and_cannot_drive_a_terminal() {
    let remark = "é\u{1b}[2J".repeat(2000);
    let text = rendered(&format!(
        "SCHEMA s; (*{remark}*) ENTITY a; x : y; END_ENTITY; (*{remark}*) END_SCHEMA;"
    ));
    assert!(text.contains("main.exp:1:10030") && text.contains("x : y"), "{text}");
    assert!(text.len() < 1000 && !text.contains('\u{1b}'), "{text}");
}
