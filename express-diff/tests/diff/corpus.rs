//! The published schemas, in the folder that `EXPRESS_CORPUS` names.

use std::path::PathBuf;

use express_diff::{Action, compare};
use express_model::{Compilation, Loader};
use express_parser::{FileId, parse};

use crate::support::{file, line, lines, loaded};

fn path(name: &str) -> PathBuf {
    PathBuf::from(std::env::var_os("EXPRESS_CORPUS").expect("EXPRESS_CORPUS is set")).join(name)
}

fn published(name: &str) -> Compilation {
    loaded(Loader::new().file(path(&format!("schemas/long/{name}.exp"))))
}

#[test]
#[ignore = "needs the published files: set EXPRESS_CORPUS"]
fn ifc4_drops_the_draughting_callouts() {
    let (old, new) = (published("ifc2x3"), published("ifc4"));
    let (forwards, backwards) = (compare(&old, &new).unwrap(), compare(&new, &old).unwrap());
    let all: Vec<_> = forwards.changes().iter().map(line).collect();
    for name in ["IfcDraughtingCallout", "IfcStructuredDimensionCallout", "IfcLinearDimension"] {
        assert!(all.contains(&format!("entity-removed {name} data api")), "{name}");
    }
    let items = |diff: &express_diff::Diff<'_>, action| -> Vec<_> {
        let all = diff.changes().iter().filter(|change| change.action == action);
        all.map(|change| (change.subject, change.item.to_ascii_lowercase())).collect()
    };
    assert_eq!(items(&forwards, Action::Added), items(&backwards, Action::Removed));
    assert_eq!(items(&forwards, Action::Removed), items(&backwards, Action::Added));
}

#[test]
#[ignore = "needs the published files: set EXPRESS_CORPUS"]
fn an_opening_inherits_a_new_rule_in_ifc4x3() {
    let (old, new) = (published("ifc4"), published("ifc4x3"));
    let mut diff = compare(&old, &new).unwrap();
    diff.retain_named(&["IfcOpeningElement"]).unwrap();
    assert!(
        diff.changes()
            .iter()
            .any(|it| line(it) == "rule-added IfcFeatureElement.NotContained data")
    );
}

#[test]
#[ignore = "needs the published files: set EXPRESS_CORPUS"]
fn ap242_adds_a_not_to_wr7() {
    let (old, new) = (published("ap214"), published("ap242"));
    let diff = compare(&old, &new).unwrap();
    let is_it = |item: &str| item.eq_ignore_ascii_case("draughting_annotation_occurrence.wr7");
    let change = diff.changes().iter().find(|change| is_it(&change.item)).unwrap();
    let nots = |text: &Option<String>| text.as_ref().unwrap().matches("NOT ").count();
    assert_eq!(nots(&change.new_text), nots(&change.old_text) + 1);
}

#[test]
#[ignore = "needs the published files: set EXPRESS_CORPUS"]
fn each_schema_equals_its_printed_text() {
    for name in ["ifc2x3", "ifc4x3", "ap203", "ap210", "ap214", "ap239", "ap242", "pdm"] {
        let original = published(name);
        let text = original.sources[FileId(0)].text();
        let printed = parse(FileId(0), text).schemas[0].pretty(60);
        assert_eq!(lines(&original, &file("printed.exp", &printed)), "", "{name}");
    }
}
