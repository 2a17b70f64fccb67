//! Things whose names are alike are still told apart.

use expressc_tests::{BackEnds, errors};
use step_runtime::{Fault, Finding, Options, Report};

fn validate(records: &str, allowed: &[&str]) -> Report {
    let options = allowed.iter().copied().fold(Options::new(), Options::allow);
    BackEnds::of("namesakes").validate(crate::file("NAMESAKES", records), &options)
}

#[test]
fn rules_of_one_name_are_named_and_allowed_by_their_schemas() {
    let broken = |allowed| errors(&validate("#1=PANEL(9,9,(),$,$);", allowed));
    let [stored, shown] = ["#1 where stock.grade.wr1", "#1 where namesakes.grade.wr1"];
    let [own, used] = ["global namesakes.needed.wr1", "global stock.needed.wr1"];
    assert_eq!(broken(&[]), [stored, shown, own, used]);
    assert_eq!(broken(&["STOCK.needed.wr1", "namesakes.grade"]), [stored, own]);
    assert_eq!(broken(&["needed.wr1"]), [stored, shown]);
    assert_eq!(broken(&["needed", "grade.wr1"]), [""; 0]);
}

#[test]
fn an_enumeration_item_is_shown_by_its_name() {
    let report = validate("#1=PANEL(1,1,(.GLOSS.,.MATT.),$,$);", &["needed"]);
    let messages: Vec<_> = report.errors().map(|finding| &finding.message).collect();
    assert_eq!(
        messages,
        [
            "#1, a panel: layers (.MATT.) breaks finish.shiny",
            "#1, a panel: layers ([.GLOSS., .MATT.]) breaks coats.thin",
        ]
    );
}

#[test]
fn attributes_that_differ_in_a_digit_are_no_repeats() {
    let records = "#1=PANEL(1,1,(),7,$); #2=PANEL(1,1,(),$,8); #3=PANEL(1,1,(),9,$);";
    let report = validate(records, &["needed"]);
    let groups = Finding::repeats(report.errors(), None);
    let sizes: Vec<_> = groups.iter().map(|it| (it[0].attribute.as_deref(), it.len())).collect();
    assert_eq!(sizes, [(Some("axis1"), 2), (Some("axis2"), 1)]);

    let Finding { fault, declared_by, expected, found, .. } = groups[1][0];
    let texts = [declared_by, expected, found].map(|text| text.as_deref().unwrap());
    assert_eq!((*fault, texts), (Fault::WrongType, ["panel", "item", "the integer 8"]));
}

#[test]
fn an_expected_entity_is_named_with_its_schema_where_another_hides_it() {
    let text = "SCHEMA house; USE FROM base; ENTITY device; END_ENTITY; END_SCHEMA;
        SCHEMA base; ENTITY device; END_ENTITY; ENTITY room; held : device; END_ENTITY; END_SCHEMA;";
    let schema = expressc_tests::interpreted(express_model::Loader::new().text("house.exp", text));
    let model =
        step_runtime::Model::parse(&schema, crate::file("HOUSE", "#1=DEVICE();#2=ROOM(#1);"));
    let messages: Vec<_> =
        model.unwrap().validate().findings.into_iter().map(|it| it.message).collect();
    assert_eq!(messages, ["#2, a room: held must be base.device, but is #1, a device"]);
}
