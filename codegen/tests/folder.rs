//! Writing a module's folder or a package, also over an earlier one.

mod support;

use std::fs;
use std::path::Path;

use express_codegen::{Builder, Error, Generated};
use support::files_in;

/// A schema with 20 entities for each of `words`, which is enough for a file of their own.
fn schema(words: &[&str]) -> Builder {
    let entity = |word, n| format!("ENTITY {word}_n{n}; a, b, c, d : REAL; END_ENTITY;\n");
    let entities = words.iter().flat_map(|word| (0..20).map(move |n| entity(word, n)));
    Builder::new().text("s.exp", format!("SCHEMA s; {} END_SCHEMA;", entities.collect::<String>()))
}

fn long() -> Generated {
    schema(&["curve", "point", "surface", "con"]).kinds().generate().unwrap()
}

fn short() -> Generated {
    schema(&["line"]).generate().unwrap()
}

fn parts_of_entities(folder: &Path) -> Vec<String> {
    files_in(&folder.join("entities")).into_keys().collect()
}

#[test]
fn a_long_module_is_divided_by_the_first_words_of_its_names() {
    let folder = tempfile::tempdir().unwrap();
    long().write_folder(&folder).unwrap();
    // Windows has no file called `con`.
    assert_eq!(parts_of_entities(folder.path()), ["con_.rs", "curve.rs", "point.rs", "surface.rs"]);
    let files = files_in(folder.path());
    assert_eq!(files["entities/point.rs"].matches("pub struct PointN").count(), 20);
    assert!(files["entities.rs"].contains("\nmod point;\n"));
}

#[test]
fn names_with_no_word_in_common_are_divided_by_their_initials() {
    let entity =
        |n: u8| format!("ENTITY {}{n}; a, b, c : REAL; END_ENTITY;", char::from(b'a' + n % 26));
    let text = format!("SCHEMA s; {} END_SCHEMA;", (0..78).map(entity).collect::<String>());
    let folder = tempfile::tempdir().unwrap();
    Builder::new().text("s.exp", text).generate().unwrap().write_folder(&folder).unwrap();
    let parts = files_in(&folder.path().join("entities"));
    let names: Vec<_> = parts.keys().collect();
    assert!(names[0].starts_with("a_to_") && names[names.len() - 1].ends_with("z.rs"), "{names:?}");
    assert_eq!(parts.values().map(|text| text.matches("pub struct").count()).sum::<usize>(), 78);
}

#[test]
fn writing_again_leaves_what_a_fresh_folder_would_hold() {
    let other = || schema(&["curve", "edge", "face", "vertex"]).generate().unwrap();
    let folder = tempfile::tempdir().unwrap();
    for generated in [long(), other(), short(), long(), short()] {
        let fresh = tempfile::tempdir().unwrap();
        generated.write_folder(&fresh).unwrap();
        generated.write_folder(&folder).unwrap();
        assert!(files_in(folder.path()) == files_in(fresh.path()));
    }
    assert!(!folder.path().join("entities").exists());
}

#[test]
fn a_folder_of_undivided_files_is_replaced() {
    let (folder, fresh) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
    for (name, text) in long().files() {
        fs::write(folder.path().join(name), text).unwrap();
    }
    long().write_folder(&folder).unwrap();
    long().write_folder(&fresh).unwrap();
    assert!(files_in(folder.path()) == files_in(fresh.path()));
}

#[test]
fn the_users_files_stay_in_a_package() {
    let package = tempfile::tempdir().unwrap();
    let source = package.path().join("src");
    long().write_crate(&package, None).unwrap();
    fs::write(source.join("entities/notes.rs"), "// Mine.").unwrap();
    fs::copy(source.join("entities/point.rs"), source.join("entities/copy.rs")).unwrap();
    fs::write(source.join("mine.rs"), "// Mine.").unwrap();
    short().write_file(source.join("second.rs")).unwrap();
    let library = fs::read_to_string(source.join("lib.rs")).unwrap();
    fs::write(source.join("lib.rs"), library + "mod mine;\npub mod second;\n").unwrap();

    short().write_crate(&package, None).unwrap();
    assert_eq!(parts_of_entities(&source), ["copy.rs", "notes.rs"]);
    assert!(source.join("mine.rs").is_file() && source.join("second.rs").is_file());
    assert!(!source.join("kinds.rs").exists());
}

#[test]
fn nothing_is_written_if_a_file_of_the_users_is_in_the_way() {
    let folder = tempfile::tempdir().unwrap();
    short().write_folder(&folder).unwrap();
    let own = folder.path().join("entities/point.rs");
    fs::create_dir(folder.path().join("entities")).unwrap();
    fs::write(&own, "// Mine.").unwrap();
    let before = files_in(folder.path());
    assert!(matches!(long().write_folder(&folder), Err(Error::Write { path, .. }) if path == own));
    assert!(files_in(folder.path()) == before);
}
