//! The layout of the archive. `readers` has another program read it.

use std::collections::BTreeMap;
use std::io::{Cursor, read_to_string};
use std::time::{Duration, SystemTime};

use step_check::Checked;
use step_check::report::{Bcf, FileReport};
use zip::ZipArchive;

use crate::house::{BACK, FRONT, NORTH, check, check_step, house};

fn unzipped(files: &[(&str, &Checked)]) -> BTreeMap<String, String> {
    let mut bcf = Bcf::new();
    files.iter().for_each(|(name, checked)| bcf.add(&FileReport::new(name, checked)));
    let bytes = bcf.to_bytes(SystemTime::UNIX_EPOCH + Duration::from_secs(86_400)).unwrap();
    let mut zip = ZipArchive::new(Cursor::new(bytes)).unwrap();
    let entries = (0..zip.len()).map(|position| {
        let entry = zip.by_index(position).unwrap();
        (entry.name().unwrap().into_owned(), read_to_string(entry).unwrap())
    });
    entries.collect()
}

/// The folder of the topic that has `title`.
fn folder<'a>(entries: &'a BTreeMap<String, String>, title: &str) -> &'a str {
    let (name, _) =
        entries.iter().find(|(_, xml)| xml.contains(&format!("<Title>{title}"))).unwrap();
    name.strip_suffix("/markup.bcf").unwrap()
}

#[test]
fn each_rule_is_a_topic_that_selects_its_products() {
    let entries = unzipped(&[("private/a.ifc", &check(&house()))]);
    let selected = |title| {
        let view = entries.get(&format!("{}/viewpoint.bcfv", folder(&entries, title)))?;
        Some(view.split("IfcGuid=\"").skip(1).map(|rest| &rest[..22]).collect::<Vec<_>>())
    };
    assert_eq!(selected("size.positive: 1 error"), Some(vec![NORTH]));
    assert_eq!(selected("Box.low"), Some(vec![FRONT, BACK]));
    assert_eq!(selected("required"), None);
    assert_eq!(entries.keys().filter(|name| name.ends_with("markup.bcf")).count(), 4);
    assert!(entries.values().all(|xml| !xml.contains("private")));
}

#[test]
fn a_topic_keeps_its_id_from_one_report_to_the_next() {
    let (before, after) = (check(&house()), check(&house().replace("-4.5,2.", "4.5,200.")));
    let (first, second) = (unzipped(&[("a.ifc", &before)]), unzipped(&[("new/a.ifc", &after)]));
    assert_eq!(folder(&first, "Box.low: 1 error"), folder(&second, "Box.low: 2 errors"));
    let both = unzipped(&[("a.ifc", &before), ("new/a.ifc", &before)]);
    assert_eq!(both.len() - 1, 2 * (first.len() - 1));
}

#[test]
fn a_malformed_global_id_is_not_selected() {
    let entries = unzipped(&[("a.ifc", &check(&house().replace(NORTH, "short\"")))]);
    assert!(
        !entries.contains_key(&format!("{}/viewpoint.bcfv", folder(&entries, "size.positive")))
    );
}

#[test]
fn a_step_file_gets_no_topics() {
    let checked = check_step("#1=ZEBRA();");
    assert_eq!(Vec::from_iter(unzipped(&[("a.stp", &checked)]).into_keys()), ["bcf.version"]);
}

#[test]
fn a_date_that_cannot_be_written_is_an_error() {
    assert!(Bcf::new().to_bytes(SystemTime::UNIX_EPOCH - Duration::from_secs(1)).is_err());
}
