//! The values that the bundled maps compute.

use super::published::Editions;
use super::{input, records};
use crate::{Action, Loss, Maps, route};

#[test]
fn a_route_leads_through_the_editions_that_have_maps() {
    for (from, to, expected) in [
        ("IFC2X3", "IFC4", &["ifc2x3_to_ifc4.map"][..]),
        ("ifc2x3", "IFC4X3_ADD2", &["ifc2x3_to_ifc4.map", "ifc4_to_ifc4x3.map"]),
        ("IFC2X3", "IFC4X1", &["ifc2x3_to_ifc4.map", ""]),
        ("IFC4X3_ADD2", "IFC2X3", &["ifc4x3_to_ifc4.map", "ifc4_to_ifc2x3.map"]),
        ("IFC4X3_RC2", "IFC4X3_ADD1", &["ifc4x3_rc2_to_rc4.map", "ifc4x3_rc4_to_add1.map"]),
        ("IFC4X3_ADD1", "IFC4", &["ifc4x3_add1_to_add2.map", "ifc4x3_to_ifc4.map"]),
        ("IFC4X3_RC4", "IFC4X3_RC1", &[""]),
        ("IFC4", "IFC4", &[""]),
    ] {
        let legs = route(from, to).unwrap();
        assert!(
            legs.iter()
                .all(|leg| leg.map.iter().all(|map| map.is_for(&leg.from, &leg.to) == Some(true)))
        );
        let names =
            legs.iter().map(|leg| leg.map.as_ref().map_or("", |map| map.name().to_str().unwrap()));
        assert_eq!(names.collect::<Vec<_>>(), expected);
    }
}

/// Each case is records, and after `=>` those of the result that differ. `lost` and `warned` count
/// those notes.
fn check_cases(editions: &Editions, common: &str, cases: &str) {
    let mut faults = Vec::new();
    for case in cases.split("\n\n") {
        let (before, after) = case.split_once("=>").unwrap();
        let file = format!("{common}\n{before}");
        let migrated = editions.migration.run(&input(&file), Loss::Allow).unwrap();
        let mut found: Vec<_> = records(&migrated)
            .into_iter()
            .filter(|it| !file.contains(it))
            .map(str::to_owned)
            .collect();
        for action in [Action::Lost, Action::Warned] {
            let count = Some(migrated.count(action)).filter(|&it| it > 0);
            found.extend(count.map(|count| format!("{action} {count}")));
        }
        if !found.iter().eq(after.lines().map(str::trim).filter(|it| !it.is_empty())) {
            faults.push(format!("{before}=>\n{}\n", found.join("\n")));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
#[ignore = "needs the published files: set EXPRESS_CORPUS"]
fn from_ifc2x3_to_ifc4() {
    // The project counts time in hours.
    let common = "#1=IFCOWNERHISTORY($,#2,$,.NOCHANGE.,$,$,$,0); #2=IFCAPPLICATION($,'1','a','a');
        #3=IFCPROJECT('p',#1,'p',$,$,$,$,$,#4); #4=IFCUNITASSIGNMENT((#5));
        #5=IFCCONVERSIONBASEDUNIT($,.TIMEUNIT.,'hour',#6); #6=IFCMEASUREWITHUNIT(IFCTIMEMEASURE(3600.),#7);
        #7=IFCSIUNIT(*,.TIMEUNIT.,$,.SECOND.);";
    check_cases(&Editions::new("ifc2x3", "ifc4"), common, include_str!("ifc2x3_to_ifc4.txt"));
}

#[test]
#[ignore = "needs the published files: set EXPRESS_CORPUS"]
fn from_ifc4_to_ifc4x3() {
    check_cases(&Editions::new("ifc4", "ifc4x3"), "", include_str!("ifc4_to_ifc4x3.txt"));
}

#[test]
#[ignore = "needs the published files: set EXPRESS_CORPUS"]
fn from_each_draft_of_ifc4x3_to_the_next() {
    for (from, to, cases) in [
        ("ifc4x3_rc1", "ifc4x3_rc2", include_str!("ifc4x3_rc1_to_rc2.txt")),
        ("ifc4x3_rc2", "ifc4x3_rc4", include_str!("ifc4x3_rc2_to_rc4.txt")),
        ("ifc4x3_rc4", "ifc4x3_add1", include_str!("ifc4x3_rc4_to_add1.txt")),
        ("ifc4x3_add1", "ifc4x3", include_str!("ifc4x3_add1_to_add2.txt")),
    ] {
        check_cases(&Editions::new(from, to), "", cases);
    }
}

#[test]
fn one_step_is_taken_where_the_way_through_other_editions_cannot_be() {
    let plan = |maps: &Maps, from, to, is_fetched: bool| {
        let way = maps.way(from, to, |_| is_fetched).map_err(|error| error.to_string())?;
        Ok::<_, String>((
            way.stages.len(),
            way.warning.and_then(|it| it.reason).unwrap_or_default(),
        ))
    };
    let bundled = Maps::new();
    assert_eq!(plan(&bundled, "IFC4X3_RC2", "IFC4X3_ADD2", true), Ok((3, String::new())));
    let (steps, reason) = plan(&bundled, "IFC4X3_RC2", "IFC4X3_ADD2", false).unwrap();
    assert_eq!(steps, 1);
    assert!(reason.ends_with("run `expressc fetch ifc4x3_rc4 ifc4x3_add1`"), "{reason}");
    assert_eq!(plan(&bundled, "IFC2X3", "IFC4X3_ADD2", false), Ok((2, String::new())));

    let file = tempfile::NamedTempFile::new().unwrap();
    let own = Maps::new().file(file.path());
    let (steps, reason) = plan(&own, "IFC4X3_ADD2", "IFC2X3", true).unwrap();
    assert_eq!(steps, 1);
    assert!(reason.ends_with("or `MIGRATE IFC4 TO IFC2X3;`"), "{reason}");
    assert!(plan(&own, "IFC2X3", "IFC4X3_ADD2", true).unwrap_err().contains("must start with"));
}

#[test]
#[ignore = "needs the published files: set EXPRESS_CORPUS"]
fn from_ifc4x3_to_ifc4() {
    check_cases(&Editions::new("ifc4x3", "ifc4"), "", include_str!("ifc4x3_to_ifc4.txt"));
}

#[test]
#[ignore = "needs the published files: set EXPRESS_CORPUS"]
fn from_ifc4_to_ifc2x3() {
    let common = "#1=IFCOWNERHISTORY($,$,$,.NOCHANGE.,$,$,$,0);";
    check_cases(&Editions::new("ifc4", "ifc2x3"), common, include_str!("ifc4_to_ifc2x3.txt"));
}
