//! Tests through the public interface. They live in the library so as to need no binary of their own.

mod additions;
mod bundled;
mod handling;
mod limits;
mod map_errors;
mod maps;
mod pairing;
mod properties;
mod published;
mod samples;

use express_model::Loader;
use step_runtime::Input;

use crate::{Error, Loss, Map, Migrated, Migration};

fn loader(name: &str, declarations: &str) -> Loader {
    Loader::new().text("s.exp", format!("SCHEMA {name}; {declarations} END_SCHEMA;"))
}

fn migration(old: &str, new: &str, map: &str) -> Result<Migration, Error> {
    Migration::new(loader("old", old), loader("new", new), &[Map::parse("m.map", map)?])
}

fn input(records: &str) -> Input<'static> {
    Input::new(format!("DATA;\n{records}\nENDSEC;").into_bytes()).unwrap()
}

/// The records of a result, each with its semicolon.
fn records(migrated: &Migrated) -> Vec<&str> {
    let lines = std::str::from_utf8(&migrated.bytes).unwrap().lines();
    lines.filter(|line| line.starts_with('#')).collect()
}

/// Checks the records that `before` becomes, and the notes, as in `lost #1 a.x; retyped #2 b`.
#[track_caller]
fn check([old, new]: [&str; 2], map: &str, before: &str, after: &str, notes: &str) {
    let migration = migration(old, new, map).unwrap_or_else(|error| panic!("{error}"));
    let migrated = migration.run(&input(before), Loss::Allow).unwrap();
    let all = migrated.notes.iter();
    let found: Vec<_> =
        all.map(|it| format!("{} {} {}", it.action, it.instance.unwrap(), it.item)).collect();
    assert_eq!((&*records(&migrated).join(" "), &*found.join("; ")), (after, notes));
    let refused = matches!(migration.run(&input(before), Loss::Refuse), Err(Error::WouldLose(_)));
    assert_eq!(refused, notes.contains("lost #"));
}
