//! What `diff` says of each change, and the reasons for new errors.

use express_diff::Handling;
use step_runtime::Model;

use super::{input, loader, migration};
use crate::{Loss, Map, describe_handling};

#[track_caller]
fn handled([old, new]: [&str; 2], map: &str) -> String {
    let (old, new) = (loader("s", old).load().unwrap(), loader("s", new).load().unwrap());
    let mut diff = express_diff::compare(&old, &new).unwrap();
    describe_handling(&mut diff, &[Map::parse("m.map", map).unwrap()]);
    let changes = diff.changes().iter().filter(|it| it.subject != express_diff::Subject::Record);
    let lines = changes.filter_map(|change| {
        Some(match change.handling.as_ref()? {
            Handling::Manual(Some(reason)) => format!("{} {reason}", change.item),
            handling => format!("{} {}", change.item, handling.as_str()),
        })
    });
    lines.collect::<Vec<_>>().join("; ")
}

#[test]
fn a_change_is_automatic_only_if_no_value_can_be_lost() {
    for (was, is, expected) in [
        ("REAL", "LIST OF REAL", "automatic"),
        ("REAL", "LIST [2:2] OF REAL", "manual"),
        ("LIST OF REAL", "REAL", "manual"),
        ("REAL", "INTEGER", "manual"),
        ("OPTIONAL REAL", "REAL", "manual"),
        ("STRING", "STRING(3)", "manual"),
    ] {
        let [old, new] = [was, is].map(|it| format!("ENTITY a; x : {it}; END_ENTITY;"));
        assert_eq!(handled([&old, &new], ""), format!("a.x {expected}"), "{was} to {is}");
    }
}

#[test]
fn a_map_handles_what_it_names() {
    let both = [
        "ENTITY a; n : INTEGER; END_ENTITY;",
        "ENTITY a; x : REAL; y : OPTIONAL REAL; END_ENTITY;",
    ];
    assert_eq!(handled(both, ""), "a.n manual; a.x manual; a.y automatic");
    assert_eq!(handled(both, "RENAME a.n TO x;"), "a.n mapped; a.x mapped; a.y automatic");
    assert_eq!(
        handled(both, "MAP a; x := 0; END_MAP; LEAVE a.n : 'no' 'room';"),
        "a.n no room; a.x mapped; a.y automatic"
    );
    assert_eq!(handled(both, "COVER *.n;"), "a.n mapped; a.x manual; a.y automatic");
}

/// `#1 item: reason` for each new error.
fn unresolved([old, new]: [&str; 2], map: &str, records: &str) -> Vec<String> {
    let (migration, file) = (migration(old, new, map).unwrap(), input(records));
    let migrated = migration.run(&file, Loss::Allow).unwrap();
    let schema =
        |name, text| express_eval::interpret(loader(name, text).load().unwrap().schema.unwrap());
    let before = Model::from_input(&schema("old", old), &file).validate();
    let after = Model::parse(&schema("new", new), &migrated.bytes).unwrap().validate();
    let notes = migration.unresolved(&migrated, &before, &after).into_iter();
    notes
        .map(|it| format!("{} {}: {}", it.instance.unwrap(), it.item, it.reason.unwrap()))
        .collect()
}

#[test]
fn an_error_that_the_file_had_is_not_new_under_another_label() {
    let old = "ENTITY a; n : INTEGER; WHERE wr1 : n > 0; END_ENTITY;";
    let new = "ENTITY a; n : INTEGER; WHERE positive : n > 0; small : n < 9; END_ENTITY;";
    let found =
        unresolved([old, new], "LEAVE a.small : 'too big';", "#1=A(-1); #2=A(10); #3=A(5);");
    assert_eq!(found, ["#2 a.small: too big"]);
    let reworded = unresolved([old, &new.replace("n > 0", "n >= 1")], "", "#1=A(-1);");
    assert!(reworded[0].ends_with("it may be the fault that broke a.wr1 before"), "{reworded:?}");
}

#[test]
fn an_error_is_blamed_only_on_the_loss_of_its_own_attribute() {
    let old = "ENTITY a; fax : STRING; n : REAL; END_ENTITY;";
    let new = "ENTITY a; n : INTEGER; x : BINARY; END_ENTITY;";
    let found = unresolved([old, new], "", "#1=A('1',0.5);");
    let needed = "new needs a value that neither the file nor a map gives";
    assert_eq!(found, ["#1 a.n: what it held is lost".to_owned(), format!("#1 a.x: {needed}")]);
}
