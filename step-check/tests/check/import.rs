//! `Profile::Import`, on the sample bracket with one fault planted at a time.

use step_check::report::{FileReport, TextStyle, Verdict};
use step_check::{Cache, Checked, Checker, Profile, Source};
use step_runtime::{Finding, Id, Input, Options};

use crate::shop::Shop;

const BRACKET: &str = include_str!("../../../schemas/samples/bracket.stp");

/// The bracket without the GD&T whose entities the bundled schema lacks. That lacks some of the
/// annotations' entities too, which must do no harm.
fn bracket() -> String {
    let lacking =
        ["_SPECIFIC_USAGE", "#208=", "#209=", "#210=", "#211=", "#213=", "#215=", "#216=", "#217="];
    let lines = BRACKET.lines().filter(|line| !lacking.iter().any(|text| line.contains(text)));
    lines.collect::<Vec<_>>().join("\n")
}

/// A cache without the schemas that whoever runs the tests has fetched.
pub fn nothing_fetched() -> Cache {
    Cache::at(concat!(env!("CARGO_TARGET_TMPDIR"), "/nothing-fetched"))
}

fn checker() -> Checker {
    let schema = Source::Bundled(expressc_schemas::find("step_draughting").unwrap());
    Checker::new().cache(nothing_fetched()).schema(schema).profile(Profile::Import)
}

/// `text` with each of `records` in place of the record that has its id, or else added.
pub fn with(text: &str, records: &str) -> String {
    let id = |line: &str| line.trim().split_once('=').map(|(id, _)| id.to_owned());
    let changed: Vec<_> = records.lines().filter_map(id).collect();
    let kept = text.lines().filter(|line| id(line).is_none_or(|id| !changed.contains(&id)));
    let kept = kept.collect::<Vec<_>>().join("\n");
    let (data, end) = kept.split_at(kept.rfind("ENDSEC;").unwrap());
    format!("{data}{records}\n{end}")
}

pub fn check(checker: &Checker, text: String) -> Checked {
    checker.check_input(Input::new(text.into_bytes()).unwrap(), &Options::new()).unwrap()
}

pub fn verdict(checked: &Checked) -> Verdict {
    FileReport::new("part.stp", checked).verdict().unwrap()
}

fn findings_on(checked: &Checked, id: u64) -> Vec<&Finding> {
    checked.report.findings.iter().filter(|it| it.instance == Some(Id(id))).collect()
}

#[test]
fn a_harmless_fault_is_a_warning_with_its_reason() {
    let checker = checker();
    let unused = "no product's shape, structure or GD&T depends on it";
    let (label, shown) = ("about a name or another label", "how things are shown");
    for (id, records, reason) in [
        (900, "#900=AXIS2_PLACEMENT_3D('',#17,#18,#18);", unused),
        (900, "#900=CLOSED_SHELL('',(#73,#111));", unused),
        (900, "#900=GEOMETRIC_REPRESENTATION_CONTEXT('','',3);", unused),
        (900, "#900=APPROVAL_OF_SOME_KIND('',(#8));", unused),
        (5, "#5=PRODUCT_RELATED_PRODUCT_CATEGORY('part',$,());", "paperwork"),
        (3, "#3=PRODUCT_CONTEXT('',#999,'mechanical');", "paperwork"),
        (3, "#3=CONTEXT_OF_SOME_KIND('',#1);", unused),
        (4, "#4=PRODUCT('bracket','bracket',$,(#999));", label),
        (72, "#72=PLANE($,#71);", label),
        (197, "#197=SHAPE_ASPECT('hole',$,#9,$);", label),
        (220, "#197=SHAPE_ASPECT('hole',$,#9,.F.);", label),
        (238, "#238=CURVE_STYLE('',#237,POSITIVE_LENGTH_MEASURE(-1.),#236);", shown),
        (258, "#258=AXIS2_PLACEMENT_3D('',#257,#18,#18);", unused),
        (191, "#191=ADVANCED_BREP_SHAPE_REPRESENTATION('',(#190,#71,#21),#14);", "its own type"),
        (191, "#191=ADVANCED_BREP_SHAPE_REPRESENTATION('',(#190,#71,#71),#14);", "listed twice"),
        (207, "#207=LENGTH_MEASURE_WITH_UNIT(0.15,#10);", "what the number measures"),
        (
            10,
            "#10=(LENGTH_UNIT()NAMED_UNIT(#900)SI_UNIT(.MILLI.,.METRE.));
             #900=DIMENSIONAL_EXPONENTS(1.,0.,0.,0.,0.,0.,0.);",
            "dimensions of a unit",
        ),
    ] {
        let checked = check(&checker, with(&bracket(), records));
        let reasons: Vec<_> = findings_on(&checked, id).iter().map(|it| it.tolerated).collect();
        assert!(reasons.iter().flatten().any(|it| it.contains(reason)), "{records}: {reasons:?}");
        assert!(checked.report.is_valid(), "{records}: {}", verdict(&checked));
    }
}

#[test]
fn a_fault_in_what_an_importer_needs_is_an_error() {
    let checker = checker();
    for (id, records, aspect) in [
        (20, "#20=AXIS2_PLACEMENT_3D('',#17,#18,#18);", "shape"),
        (21, "#21=CIRCLE('',#20,-10.);", "shape"),
        (72, "#72=PLANE('',#999);", "shape"),
        (72, "#72=PLANE('');", "shape"),
        (72, "#72=SURFACE_OF_SOME_KIND('',#71);", "shape"),
        (73, "#73=ADVANCED_FACE('',(#67,#70),#72,$);", "shape"),
        (73, "#73=ADVANCED_FACE('',(#67,#70),#72,.F.);", "shape"),
        (189, "#189=CLOSED_SHELL('',(#73,#111,#127,#138,#149,#160,#171,#180));", "shape"),
        (191, "#191=ADVANCED_BREP_SHAPE_REPRESENTATION('',(#71),#14);", "shape"),
        (900, "#900=LINK_OF_SOME_KIND(#9,#191);", "shape"),
        (
            900,
            "#900=SHAPE_REPRESENTATION_RELATIONSHIP('',$,#999,#901);
             #901=SHAPE_REPRESENTATION('',(#20),#14);",
            "shape",
        ),
        (10, "#10=(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,$));", "units"),
        (8, "#8=PRODUCT_DEFINITION('design',$,#999,#7);", "structure"),
        (203, "#203=DATUM('',$,#9,.F.,$);", "GD&T"),
        (219, "#219=FLATNESS_TOLERANCE('',$,#218,#999);", "GD&T"),
        (226, "#226=TOLERANCE_VALUE(#224,$);", "GD&T"),
        (
            902,
            "#900=REPRESENTATION_RELATIONSHIP('',$,#901,#191);
             #901=SHAPE_REPRESENTATION('',(#902),#14);
             #902=AXIS2_PLACEMENT_3D('',#17,#18,#18);",
            "shape",
        ),
    ] {
        let checked = check(&checker, with(&bracket(), records));
        assert!(checked.report.errors().any(|it| it.instance == Some(Id(id))), "{records}");
        let verdict = verdict(&checked);
        assert!(
            !verdict.will_import && verdict.to_string().contains(aspect),
            "{records}: {verdict}"
        );
    }
}

#[test]
fn an_unknown_style_hides_no_unsoundness() {
    let styles = "#900=STYLE_OF_SOME_KIND((#73,#188,#189,#190,#22,#16));";
    for (id, records) in [
        (189, "#189=CLOSED_SHELL('',(#73,#111,#127,#138,#149,#160,#171,#180));"),
        (189, "#67=FACE_OUTER_BOUND('',#66,.F.);"),
        (22, "#21=CIRCLE('',#20,11.);"),
        (188, "#187=CYLINDRICAL_SURFACE('',#20,11.);"),
    ] {
        let checked = check(&checker(), with(&bracket(), &format!("{styles}\n{records}")));
        assert!(checked.report.errors().any(|it| it.instance == Some(Id(id))), "{records}");
    }
}

#[test]
fn text_that_cannot_be_read_is_an_error_wherever_it_is() {
    let checked = check(&checker(), with(&bracket(), "#900=PERSON('O'Neill');"));
    let verdict = verdict(&checked).to_string();
    assert!(verdict.starts_with("will not import, because of a fault in its text"), "{verdict}");
}

#[test]
fn where_no_product_has_a_shape_all_geometry_counts() {
    let shapeless = bracket().replace("#192=SHAPE_DEFINITION_REPRESENTATION(#9,#191);", "");
    let checker = checker();
    let faulty = with(&shapeless, "#900=CIRCLE('',#20,-1.);");
    assert!(check(&checker, faulty).report.errors().any(|it| it.instance == Some(Id(900))));

    let verdict_on = |data| {
        verdict(&checker.check_input(crate::shop::input("X", data), &Options::new()).unwrap())
    };
    assert_eq!(verdict_on("").to_string(), "will import, but no product in it has a shape");
    assert!(!verdict_on("#1=CRTPNT('',(0.,0.,0.));").will_import);
}

#[test]
fn nothing_is_known_to_be_harmless_in_a_schema_of_ones_own() {
    let shop = Shop::with(&["first"]).adjusted(|it| it.profile(Profile::Import));
    assert_eq!(shop.check("SHOP", "#1=CRATE(-1.); #2=PALLET($);").report.errors().count(), 2);
}

#[test]
fn the_verdict_leads_the_text_and_ends_the_json() {
    let checked = check(&checker(), with(&bracket(), "#73=ADVANCED_FACE('',(#67,#70),#72,.F.);"));
    let sentence = "will not import, because of a fault in the shape of 'bracket' \
        (face_surface.outer_loop_runs_round_normal at #73)";
    let report = FileReport::new("part.stp", &checked);
    let text = report.to_text(TextStyle::default());
    assert_eq!(text.lines().next().unwrap(), format!("part.stp {sentence}."));
    let ending = format!("\"will_import\":false,\"verdict\":\"{sentence}\"}}}}\n");
    assert!(report.to_json().ends_with(&ending));
}

#[test]
fn a_stand_in_gives_no_certain_verdict() {
    let checker = Checker::new().cache(nothing_fetched()).profile(Profile::Import);
    let verdict = verdict(&check(&checker, BRACKET.to_owned()));
    assert!(verdict.will_import && !verdict.is_certain);
    assert!(verdict.to_string().starts_with("may import, but "), "{verdict}");
}

#[test]
fn the_other_profiles_gain_no_rule_and_no_verdict() {
    let open = with(&bracket(), "#189=CLOSED_SHELL('',(#73,#111));");
    let checked = check(&checker().profile(Profile::Exchange), open);
    assert!(findings_on(&checked, 189).is_empty());
    assert_eq!(FileReport::new("part.stp", &checked).verdict(), None);
}
