//! Files, folders and the choice of a root.

use std::fs;

use express_model::{Counts, LoadError, Loader, Schema};

use crate::{compiled, findings, loader, type_names};

const TWO: &str =
    "SCHEMA a; ENTITY x; END_ENTITY; END_SCHEMA; SCHEMA b; TYPE y = z; END_TYPE; END_SCHEMA;";

#[test]
fn folders_are_searched_by_declared_name() {
    let dir = tempfile::tempdir().unwrap();
    let deep = dir.path().join("deep/er");
    fs::create_dir_all(&deep).unwrap();
    fs::write(dir.path().join("a.exp"), "(* SCHEMA parts; *) SCHEMA junk; ENTITY ENTITY").unwrap();
    fs::write(dir.path().join("b.bin"), [0, 159, 146, 150]).unwrap();
    fs::write(deep.join("notes.txt"), "SCHEMA Parts; ENTITY nut; END_ENTITY; END_SCHEMA;").unwrap();
    let loader = loader("SCHEMA top; USE FROM PARTS; END_SCHEMA;")
        .include_text("bundled.exp", "SCHEMA parts; ENTITY bolt; END_ENTITY; END_SCHEMA;")
        .include_dir(dir.path());
    assert_eq!(loader.clone().load().unwrap().files_read, [deep.join("notes.txt")]);
    assert_eq!(type_names(&compiled(loader)), ["nut"]);
}

#[cfg(unix)]
#[test]
fn a_folder_that_links_to_itself_is_searched_once() {
    let dir = tempfile::tempdir().unwrap();
    std::os::unix::fs::symlink(dir.path(), dir.path().join("again")).unwrap();
    let loader = loader("SCHEMA top; USE FROM parts; END_SCHEMA;").include_dir(dir.path());
    assert_eq!(findings(&loader.load().unwrap()), ["error unknown-schema: parts"]);
}

#[test]
fn what_cannot_be_read_is_named() {
    let dir = tempfile::tempdir().unwrap();
    let absent = dir.path().join("absent");
    for loader in [Loader::new().file(&absent), loader(TWO).include_dir(&absent)] {
        assert!(matches!(loader.check(), Err(LoadError::Read { path, .. }) if path == absent));
    }
}

#[test]
fn the_root_is_the_schema_that_no_other_interfaces() {
    let loader =
        loader(TWO).text("top.exp", "SCHEMA top; USE FROM a; REFERENCE FROM b (y); END_SCHEMA;");
    assert_eq!(findings(&loader.clone().load().unwrap()), ["error unknown-name: z"]);
    assert_eq!(compiled(loader.root("A")).tables.name(), "a");
    assert_eq!(compiled(Loader::new().include_text("two.exp", TWO).root("a")).tables.name(), "a");
}

#[test]
fn an_unclear_root_stops_a_load_but_not_a_check() {
    let message = |loader: Loader| loader.load().unwrap_err().to_string();
    assert_eq!(message(loader(TWO)), "the root schema could be any of `a`, `b`");
    assert_eq!(
        message(loader(TWO).root("c")),
        "there is no schema `c`; the given files declare `a`, `b`"
    );
    let compilation = loader(TWO).check().unwrap();
    assert_eq!(findings(&compilation), ["error unknown-name: z"]);
    let Counts { entities, types, global_rules, .. } = compilation.declared;
    assert_eq!((entities, types, global_rules), (1, 1, 0));
}

#[test]
fn a_file_without_a_schema_is_a_syntax_error() {
    for text in ["", "ISO-10303-21;", "SCHEMA"] {
        let compilation = loader(text).load().unwrap();
        assert!(compilation.schema.is_none());
        assert!(findings(&compilation)[0].starts_with("error syntax"));
        compilation.diagnostics[0].render(&compilation.sources, true);
    }
}

#[test]
fn origins_have_spans_and_docs() {
    fn is_shareable(_: &(impl Clone + Send + Sync)) {}
    let text = "SCHEMA s;\n-- A thing.\nENTITY e;\n  n : INTEGER; -- How many.\nWHERE\n  wr1 : n > 0; -- Some.\nEND_ENTITY;\nEND_SCHEMA;";
    let schema: Schema = compiled(loader(text).docs(true));
    is_shareable(&schema);
    let origins =
        [&schema.origins.types[0], &schema.origins.attributes[0], &schema.origins.rules[0]];
    assert_eq!(
        origins.map(|origin| origin.doc.as_deref().unwrap()),
        ["A thing.", "How many.", "Some."]
    );
    assert_eq!(&text[origins[2].span.range()], "n > 0");
}
