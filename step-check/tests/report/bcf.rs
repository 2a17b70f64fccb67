//! The layout of the archive. `readers` has another program read it.

use std::collections::{BTreeMap, BTreeSet};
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
fn each_folder_has_an_entry() {
    let entries = unzipped(&[("a.ifc", &check(&house()))]);
    let listed: BTreeSet<_> = entries.keys().filter_map(|name| name.strip_suffix('/')).collect();
    let used = entries.keys().filter_map(|name| name.strip_suffix("/markup.bcf")).collect();
    assert_eq!((listed.len(), &listed), (4, &used));
}

/// The folder of the topic on the doors' box, and its viewpoint's GUID and XML.
fn view_of_doors(records: &str) -> [String; 3] {
    let entries = unzipped(&[("a.ifc", &check(records))]);
    let folder = folder(&entries, "Box.low");
    let view = &entries[&format!("{folder}/viewpoint.bcfv")];
    let id = &view.split_once("<VisualizationInfo Guid=\"").unwrap().1[..36];
    let markup = &entries[&format!("{folder}/markup.bcf")];
    assert!(markup.contains(&format!("<Viewpoints Guid=\"{id}\"")), "{markup}");
    [folder, id, view].map(str::to_owned)
}

#[test]
fn a_viewpoint_keeps_its_id_only_while_it_shows_the_same() {
    let [topic, id, _] = view_of_doors(&house());
    let keeps_id = |old, new| {
        let [later_topic, later_id, _] = view_of_doors(&house().replace(old, new));
        assert_eq!(later_topic, topic);
        later_id == id
    };
    assert!(keeps_id("#15=", "#9=") && keeps_id("Back door", "Side door"));
    assert!(!keeps_id(BACK, "00000000000000000Door3"));
    assert!(!keeps_id("'Back door',#13", "'Back door',$"));
    assert!(!keeps_id("#15=IFCDOOR", "#15=IFCSPACE"));
}

#[test]
fn a_selected_space_or_opening_is_made_visible() {
    for (entity, spaces, openings) in [
        ("IFCDOOR", false, false),
        ("IFCSPACE", true, false),
        ("IFCOPENINGELEMENT", false, true),
        ("IFCOPENINGSTANDARDCASE", false, true),
    ] {
        let [.., view] = view_of_doors(&house().replace("#14=IFCDOOR", &format!("#14={entity}")));
        let hints = format!(
            "<Components> <ViewSetupHints SpacesVisible=\"{spaces}\" \
             SpaceBoundariesVisible=\"false\" OpeningsVisible=\"{openings}\"/> <Selection>"
        );
        assert!(Vec::from_iter(view.split_whitespace()).join(" ").contains(&hints), "{view}");
    }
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
