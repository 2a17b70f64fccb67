//! Errata and profiles.

use std::fs;

use express_model::Loader;
use expressc_schemas::Bundled;
use step_check::{Cache, Catalog, Checker, Profile, Source, Sum};
use step_runtime::{Code, Options, Severity};

use crate::shop::{ALL, Shop, codes, input};

const SECOND: &str = "SHOP {1 0 10303 9 2}";
const CRATES: &str = "#1=CRATE(0.);#2=CRATE(-1.);#3=CRATE(500.);#4=CRATE(5.);";

#[test]
fn a_rule_is_an_error_as_corrected_and_a_slip_where_it_fails_only_as_published() {
    let report = Shop::with(ALL).check(SECOND, CRATES).report;
    let found: Vec<_> =
        report.findings.iter().map(|it| (it.instance.unwrap().0, it.code)).collect();
    assert_eq!(found, [(1, Code::Slip), (2, Code::Where), (3, Code::Where)]);
    assert!(report.findings.iter().all(|it| it.rule.as_deref() == Some("crate.heavy")));
    assert_eq!(
        report.warnings().next().unwrap().message,
        "#1, a crate: crate.heavy is broken; that is a slip in the schema: \
         an empty crate is fine, and a huge one is not"
    );
}

#[test]
fn errata_are_for_their_own_editions_and_can_be_left_out() {
    let as_written = Shop::with(ALL).adjusted(|it| it.as_written(true));
    for checked in [as_written.check(SECOND, CRATES), Shop::with(ALL).check("SHOP", CRATES)] {
        let errors: Vec<_> = checked.report.errors().map(|it| it.instance.unwrap().0).collect();
        assert_eq!(errors, [1, 2]);
    }
}

#[test]
fn an_allowed_rule_gives_no_slips_either() {
    let shop = Shop::with(ALL).adjusted(|it| it.allow("crate.heavy"));
    assert_eq!(codes(&shop.check(SECOND, CRATES)), []);
}

#[test]
fn an_entity_that_was_left_out_is_a_slip_and_is_checked() {
    let checked = Shop::with(ALL).check(SECOND, "#1=TROLLEY(#9);#2=CRATE(-1.);");
    assert_eq!(codes(&checked), [Code::Dangling, Code::Slip, Code::Where]);
}

#[test]
fn a_member_that_a_select_left_out_is_a_slip_and_any_other_is_an_error() {
    const SCHEMA: &str = "SCHEMA yard; ENTITY van; END_ENTITY; ENTITY cart; END_ENTITY;
        ENTITY barrow SUBTYPE OF (cart); END_ENTITY; TYPE vehicle = SELECT (van); END_TYPE;
        ENTITY fleet; members : SET OF vehicle; END_ENTITY; END_SCHEMA;";
    let catalog = format!(
        "[[schema]]\nname = 'yard'\ntitle = ''\nurl = ''\npath = ''\nsha256 = '{}'\nserves = ['YARD']
        [[erratum]]\neditions = ['yard']\nreason = 'carts roll too'\nevidence = ''
        express = 'TYPE vehicle = SELECT (van, cart); END_TYPE;'
        select = {{ name = 'vehicle', lacks = ['cart'], entity = 'fleet', attribute = 'members' }}",
        Sum::of(SCHEMA.as_bytes())
    );
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("yard.exp"), SCHEMA).unwrap();
    let catalog = Box::leak(Box::new(Catalog::parse(&catalog).unwrap()));
    let findings = |is_as_written| {
        let checker = Checker::new().catalog(catalog).cache(Cache::at(folder.path()));
        let file = input("YARD", "#1=VAN();#2=BARROW();#3=FLEET((#1,#2));#4=FLEET((#3));");
        let checked = checker.as_written(is_as_written).check_input(file, &Options::new());
        checked.unwrap().report.findings.into_iter().map(|it| (it.code, it.message)).collect()
    };

    let misfit = "#3, a fleet: members[2] must be vehicle, but is #2, a barrow";
    let slip = format!("{misfit}; that is a slip in the schema: carts roll too");
    let error = "#4, a fleet: members[1] must be vehicle, but is #3, a fleet".to_owned();
    let [corrected, as_written]: [Vec<_>; 2] = [false, true].map(findings);
    assert_eq!(corrected, [(Code::Slip, slip), (Code::Type, error.clone())]);
    assert_eq!(as_written, [(Code::Type, misfit.to_owned()), (Code::Type, error)]);
}

#[test]
fn a_correction_of_no_rule_is_an_error_in_the_errata() {
    let compilation = Loader::new()
        .text("shop.exp", "SCHEMA shop; ENTITY order; END_ENTITY; END_SCHEMA;")
        .errata_text("e.exp", "SCHEMA e; ENTITY order; WHERE wr9 : TRUE; END_ENTITY; END_SCHEMA;")
        .load()
        .unwrap();
    let error = compilation.errors().next().unwrap().render(&compilation.sources, false);
    assert!(error.contains("no rule with this label") && error.contains("e.exp"), "{error}");
    assert!(compilation.schema.is_none());
}

/// The instances that break `rule`, where `step_draughting` is the schema or stands in for it.
fn breakers(source: fn(&'static Bundled) -> Source, rule: &str, records: &str) -> Vec<u64> {
    let empty = tempfile::tempdir().unwrap();
    let schema = source(expressc_schemas::find("step_draughting").unwrap());
    let checker = Checker::new().cache(Cache::at(empty.path())).schema(schema);
    let report = checker.check_input(input("", records), &Options::new()).unwrap().report;
    let broken = report.errors().filter(|it| it.rule.as_deref() == Some(rule));
    broken.map(|it| it.instance.unwrap().0).collect()
}

#[test]
fn the_bundled_camera_allows_for_rounding_but_not_for_a_tilt() {
    let records = "#1=CARTESIAN_POINT('',(0.,0.,0.));#2=DIRECTION('',(1.,1.,1.));
        #3=AXIS2_PLACEMENT_3D('',#1,#2,$);#4=PLANAR_BOX('',1.,1.,#3);
        #5=VIEW_VOLUME(.PARALLEL.,#1,0.,0.,.F.,0.,.F.,.F.,#4);#6=DIRECTION('',(1.,1.,1.0001));
        #7=AXIS2_PLACEMENT_3D('',#1,#6,$);#8=CAMERA_MODEL_D3('',#3,#5);#9=CAMERA_MODEL_D3('',#7,#5);";
    assert_eq!(breakers(Source::Bundled, "camera_model_d3.WR1", records), [9]);
}

#[test]
fn the_stand_in_finds_a_cycle_of_styled_copies() {
    let records = "#1=REPRESENTATION('',(#7),$);#2=REPRESENTATION('',(#8),$);
        #3=REPRESENTATION_MAP($,#1);#4=REPRESENTATION_MAP($,#2);#5=MAPPED_ITEM('',#4,$);
        #6=MAPPED_ITEM('',#3,$);#7=STYLED_ITEM('',$,#5);#8=STYLED_ITEM('',$,#6);
        #9=MAPPED_ITEM('',#3,$);#10=STYLED_ITEM('',$,#9);#11=REPRESENTATION('',(#10),$);";
    assert_eq!(breakers(Source::StandIn, "mapped_item.WR1", records), [5, 6]);
}

#[test]
fn both_profiles_give_the_reason_and_one_heeds_it() {
    use Severity::{Error, Warning};
    for (profile, minor) in [(Profile::Full, Error), (Profile::Exchange, Warning)] {
        let shop = Shop::with(ALL).adjusted(|it| it.profile(profile));
        let report = shop.check("SHOP", "#1=PROTOCOL(-1);#2=BOX(-1.);#3=CRATE(-1.);").report;
        let found: Vec<_> =
            report.findings.iter().map(|it| (it.severity(), it.tolerated)).collect();
        let boxes = Some("boxes are light");
        assert_eq!(found, [(minor, Some("nobody reads it")), (minor, boxes), (Error, None)]);
    }
}

#[test]
fn the_manual_has_a_row_for_each_erratum_and_each_tolerated_rule() {
    let quoted = |names: &[String]| format!("`{}`", names.join("`, `"));
    let catalog = Catalog::built_in();
    let errata = catalog.errata().iter().map(|it| {
        let names: Vec<_> = it.subjects().map(str::to_owned).collect();
        format!(
            "| {} | {} | {} | {} |",
            quoted(&names),
            it.editions.join(", "),
            it.reason,
            it.evidence
        )
    });
    let tolerated = catalog.tolerated().iter().map(|it| match &it.only_for[..] {
        [] => format!("| {} | {} |", quoted(&it.rules), it.reason),
        entities => format!("| {} on {} | {} |", quoted(&it.rules), quoted(entities), it.reason),
    });
    let rows: Vec<_> = errata.chain(tolerated).collect();
    let (_, exchange) =
        include_str!("../../../docs/profiles.md").split_once("## exchange").unwrap();
    let manual = include_str!("../../../docs/slips.md").lines().chain(exchange.lines());
    let listed: Vec<_> = manual.filter(|line| line.starts_with("| `")).collect();
    assert!(
        listed == rows,
        "slips.md and profiles.md should have these rows:\n{}",
        rows.join("\n")
    );
}
