//! The catalogue against the published files, in the mirror that `EXPRESS_CORPUS` names.

use std::path::PathBuf;

use crate::sandbox::{Ran, Sandbox};

pub fn corpus() -> PathBuf {
    let corpus = std::env::var_os("EXPRESS_CORPUS").expect("EXPRESS_CORPUS is set");
    std::fs::canonicalize(corpus).unwrap()
}

pub fn fetch(sandbox: &Sandbox, name: &str) -> Ran {
    Ran::of(sandbox.command(&format!("fetch {name} --format json --mirror")).arg(corpus())).exits(0)
}

#[test]
#[ignore = "needs the published files: set EXPRESS_CORPUS"]
fn each_entry_comes_with_all_that_it_interfaces() {
    let rows = Sandbox::new().run("fetch --format json").json();
    let published = rows.iter().filter(|row| row["state"] == "absent");
    let names: Vec<_> = published.map(|row| row["name"].as_str().unwrap()).collect();
    assert!(names.contains(&"aic-520"));
    for name in names {
        let sandbox = Sandbox::new();
        fetch(&sandbox, name);
        let ran = sandbox.run(&format!("check {name} --format json"));
        assert!(ran.errors.is_empty() && !ran.out.contains("unknown-schema"), "{ran:#?}");
    }
}

#[test]
#[ignore = "needs the published files: set EXPRESS_CORPUS"]
fn a_fetched_schema_is_chosen_by_the_header() {
    let sandbox = Sandbox::new().data("a.ifc", "IFC4X3_ADD2", "").data("b.ifc", "IFC2X3", "");
    assert_eq!(fetch(&sandbox, "ifc4x3").summaries("result"), ["downloaded"]);
    assert_eq!(fetch(&sandbox, "ifc4x3 ifc2x3").summaries("result"), ["kept", "downloaded"]);
    let ran = sandbox.run("validate a.ifc b.ifc --format json").exits(0);
    assert_eq!(ran.summaries("schema"), ["IFC4X3_ADD2", "IFC2X3"]);
}

#[test]
#[ignore = "needs the published files: set EXPRESS_CORPUS"]
fn what_is_fetched_for_a_file_is_what_it_is_checked_against() {
    let sandbox = Sandbox::new()
        .data("a.stp", "AUTOMOTIVE_DESIGN { 1 0 10303 214 1 1 1 1 }", "")
        .data("b.ifc", "IFC4X3_RC1", "");
    let names = ["ap214e1", "ifc4x3_rc1"];
    assert_eq!(fetch(&sandbox, "--for a.stp b.ifc").summaries("name"), names);
    let ran = sandbox.run("validate a.stp b.ifc --format json");
    assert_eq!(ran.summaries("edition"), names);
    assert!(!ran.out.contains("\"note\""), "{ran:#?}");
}

#[test]
#[ignore = "needs the published files: set EXPRESS_CORPUS"]
fn ifc4x3_stands_for_its_first_addendum_until_that_is_fetched() {
    let sandbox = Sandbox::new().data("a.ifc", "IFC4X3_ADD1", "");
    for name in ["ifc4x3", "ifc4x3_add1"] {
        fetch(&sandbox, name);
        let ran = sandbox.run("validate a.ifc --schema IFC4X3_ADD1 --strict --format json");
        assert_eq!(ran.exits(0).summaries("edition"), [name]);
    }
}

#[test]
#[ignore = "needs the published files: set EXPRESS_CORPUS"]
fn the_flags_turn_errata_and_the_profile_on_and_off() {
    let sandbox = Sandbox::new()
        .data("farad.ifc", "IFC2X3", "#1=IFCSIUNIT(*,.ELECTRICCAPACITANCEUNIT.,$,.FARAD.);")
        .data("bare.stp", "AUTOMOTIVE_DESIGN", "");
    fetch(&sandbox, "ifc2x3 ap214");
    sandbox.run("validate farad.ifc").exits(0).prints("warning[slip]");
    sandbox.run("validate farad.ifc --as-written").exits(1);
    sandbox.run("validate farad.ifc --schema cache/ifc2x3.exp").exits(1);
    sandbox.run("validate bare.stp").exits(1).prints("--profile exchange would tolerate 1 error");
    sandbox.run("validate bare.stp --profile exchange --format json").exits(0).prints("tolerated");

    let is_corrected = |flags: &str| {
        let ran = sandbox.run(&format!("generate {flags} --only IfcSIUnit -o -")).exits(0);
        ran.out.contains("HasDimensionsOfItsType")
    };
    let flags = ["ifc2x3", "ifc2x3 --errata", "cache/ifc2x3.exp --errata"];
    assert_eq!(flags.map(is_corrected), [false, true, true]);
}

#[test]
#[ignore = "needs the published files: set EXPRESS_CORPUS"]
fn a_copy_of_any_schema_with_slips_gets_the_commands_errata() {
    let catalog = step_check::Catalog::built_in();
    for (edition, _) in expressc_schemas::slips::FINGERPRINTS {
        let entry = catalog.look_up(edition).unwrap();
        let sandbox = Sandbox::new();
        fetch(&sandbox, &entry.name);
        let cache = step_check::Cache::at(sandbox.path("cache"));
        let source = step_check::Source::Published(catalog, entry, cache);
        let (name, text) = source.read().unwrap();
        let fingerprint = expressc_schemas::slips::fingerprint(&text);

        // As git checks it out on Windows.
        let copy = text.replace("\r\n", "\n").replace('\n', "\r\n");
        let loader = source.add_library_to(express_model::Loader::new().text(name, copy)).unwrap();
        // Even the smallest subset has the text of every rule in its tables.
        let small = if edition.starts_with("ifc") { "IfcRoot" } else { "label" };
        let builder = express_codegen::Builder::from_loader(loader).keep_going().only([small]);

        let found = builder.clone().correct_slips().generate().unwrap();
        assert_eq!(
            found.schemas_with_slips(),
            [&entry.name],
            "its fingerprint is {fingerprint:#x}"
        );
        let given = builder.errata(source.errata().unwrap()).generate().unwrap();
        assert!(found.code() == given.code(), "{}", entry.name);
    }
}

#[test]
#[ignore = "needs the published files: set EXPRESS_CORPUS"]
fn broken_geometry_is_an_error_under_the_exchange_profile() {
    let records = "#1=CARTESIAN_POINT('',(0.,0.,0.));#2=AXIS2_PLACEMENT_3D('',#1,$,$);
        #3=CIRCLE('',#2,-1.);#4=DIRECTION('',(0.,0.,0.));
        #5=VERTEX_POINT('',#1);#6=VERTEX_POINT('',#1);#7=EDGE_CURVE('',#5,#6,#3,.T.);
        #8=ORIENTED_EDGE('',*,*,#7,.T.);#9=EDGE_LOOP('',(#8));";
    let sandbox = Sandbox::new().data("a.stp", "AUTOMOTIVE_DESIGN", records);
    fetch(&sandbox, "ap214");
    let lines = sandbox.run("validate a.stp --profile exchange --format json").exits(1).json();
    for rule in ["positive_length_measure.wr1", "direction.wr1", "edge_loop.wr1"] {
        assert!(lines.iter().any(|it| it["rule"] == rule && it["severity"] == "error"), "{rule}");
    }
}

#[test]
#[ignore = "needs the published files: set EXPRESS_CORPUS"]
fn every_command_finds_an_interfaced_schema_among_the_fetched_ones() {
    let text = "SCHEMA solar; USE FROM IFC4X3_ADD2 (IfcLabel);
        ENTITY panel; maker : IfcLabel; WHERE is_named : maker <> ''; END_ENTITY; END_SCHEMA;";
    let sandbox = Sandbox::new().file("solar.exp", text).data("a.stp", "SOLAR", "#1=PANEL('');");
    fetch(&sandbox, "ifc4x3");
    sandbox.run("check solar.exp --pedantic --strict").exits(0);
    sandbox.run("validate a.stp --schema solar.exp").exits(1).prints("panel.is_named");
    sandbox.run("generate solar.exp -o -").exits(0).prints("IfcLabel");
    sandbox.run("show solar.exp IfcLabel").exits(0).prints("STRING");
    sandbox.run("diff solar.exp solar.exp").exits(0);
    sandbox.run("migrate a.stp --from solar.exp --to solar.exp -o b.stp").prints("b.stp");
}

#[test]
#[ignore = "needs the published files: set EXPRESS_CORPUS"]
fn check_finds_slips_in_the_published_schemas() {
    let sandbox = Sandbox::new();
    fetch(&sandbox, "ap210 ap214 ap242e4 ifc4x3");
    let messages = |name: &str| -> Vec<String> {
        let lines = sandbox.run(&format!("check {name} --format json")).exits(0).json();
        lines.iter().filter_map(|it| Some(it["message"].as_str()?.to_owned())).collect()
    };
    let is_ruled_out = |it: &&String| it.contains("no instance") && !it.contains("abstract");
    assert_eq!(messages("ap210").iter().filter(is_ruled_out).count(), 20);
    for (name, part) in [
        ("ap242e4", "`line_and_point_on_plane` can have no instance"),
        ("ap242e4", "never hold together with `datum_target.WR5`"),
        ("ap242e4", "where the optional `depth_tolerance` is left out"),
        ("ap214", "for an instance of `pre_defined_point_marker_symbol`"),
        ("ap214", "the query for `u2` always finds at least 1 member"),
    ] {
        assert!(messages(name).iter().any(|it| it.contains(part)), "{name}: {part}");
    }
}
