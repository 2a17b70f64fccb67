//! Schemas from a few declarations, and changes as short lines.

use express_diff::{Change, compare};
use express_model::{Compilation, Loader};

pub const OLD_SHOP: &str = include_str!("shop.old.exp");
pub const NEW_SHOP: &str = include_str!("shop.new.exp");

#[track_caller]
pub fn loaded(loader: Loader) -> Compilation {
    let compilation = loader.load().unwrap();
    let errors: Vec<_> =
        compilation.errors().map(|it| it.render(&compilation.sources, false)).collect();
    assert!(errors.is_empty(), "{}", errors.join("\n"));
    compilation
}

#[track_caller]
pub fn file(name: &str, text: &str) -> Compilation {
    loaded(Loader::new().text(name, text))
}

#[track_caller]
pub fn schema(declarations: &str) -> Compilation {
    file("s.exp", &format!("SCHEMA s; {declarations} END_SCHEMA;"))
}

#[track_caller]
pub fn changes(old: &str, new: &str) -> Vec<Change> {
    compare(&schema(old), &schema(new)).unwrap().changes().to_vec()
}

/// `attribute-added a.y data api`.
pub fn line(change: &Change) -> String {
    [&change.code(), &*change.item]
        .into_iter()
        .chain(change.breaks.names())
        .collect::<Vec<_>>()
        .join(" ")
}

pub fn lines(old: &Compilation, new: &Compilation) -> String {
    compare(old, new).unwrap().changes().iter().map(line).collect::<Vec<_>>().join("; ")
}

/// Checks every change, in both directions.
#[track_caller]
pub fn check(old: &str, new: &str, forwards: &str, backwards: &str) {
    let (before, after) = (schema(old), schema(new));
    let found = (lines(&before, &after), lines(&after, &before));
    assert_eq!((&*found.0, &*found.1), (forwards, backwards), "\n{old}\n{new}");
}

/// As [`check`], for `template` with each of two texts in place of its `@`.
#[track_caller]
pub fn swap(template: &str, [old, new]: [&str; 2], forwards: &str, backwards: &str) {
    check(&template.replace('@', old), &template.replace('@', new), forwards, backwards);
}
