//! The values that the bundled maps compute.

use super::published::Editions;
use super::{input, records};
use crate::{Action, Loss, route};

#[test]
fn a_route_leads_through_the_editions_that_have_maps() {
    for (from, to, expected) in [
        ("IFC2X3", "IFC4", &["ifc2x3_to_ifc4.map"][..]),
        ("ifc2x3", "IFC4X3_ADD2", &["ifc2x3_to_ifc4.map", "ifc4_to_ifc4x3.map"]),
        ("IFC2X3", "IFC4X1", &["ifc2x3_to_ifc4.map", ""]),
        ("IFC4X3_ADD2", "IFC2X3", &["ifc4x3_to_ifc4.map", "ifc4_to_ifc2x3.map"]),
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

/// Each case is records, and after `=>` those of the result that differ. `lost` counts the losses.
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
        found.extend(
            Some(migrated.count(Action::Lost)).filter(|&it| it > 0).map(|it| format!("lost {it}")),
        );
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
fn from_ifc4x3_to_ifc4() {
    check_cases(&Editions::new("ifc4x3", "ifc4"), "", include_str!("ifc4x3_to_ifc4.txt"));
}

#[test]
#[ignore = "needs the published files: set EXPRESS_CORPUS"]
fn from_ifc4_to_ifc2x3() {
    let common = "#1=IFCOWNERHISTORY($,$,$,.NOCHANGE.,$,$,$,0);";
    check_cases(&Editions::new("ifc4", "ifc2x3"), common, include_str!("ifc4_to_ifc2x3.txt"));
}
