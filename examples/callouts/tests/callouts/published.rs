//! The example against published schemas and real files.

use std::fs;

use step_draughting::Model;
use step_draughting::step_runtime::Code;

use crate::support::{corpus, draw, list, texts, with_practices, write};

fn real(name: &str) -> Vec<u8> {
    fs::read(corpus().join("step").join(name)).unwrap()
}

#[test]
#[ignore = "needs the published files: set EXPRESS_CORPUS"]
fn each_finding_of_ap242_on_the_sample_is_explained() {
    let ap242 = with_practices(corpus().join("schemas/long/ap242.exp"));
    let model = Model::parse(&ap242, write()).unwrap();
    let report = model.validate();
    let findings = report.findings.iter().map(|finding| {
        let entity = finding.instance.map(|id| model.record(id).unwrap().type_name());
        (finding.code, finding.rule.as_deref(), entity)
    });
    let explained = [
        // The header names the bundled schema.
        (Code::Header, None, None),
        // The view that shows the camera's image must lie on a sheet, a presentation_area, and
        // that isn't bundled. Without the view, the camera usage would be the finding.
        (Code::Where, Some("presentation_representation.wr2"), Some("presentation_view")),
        // Datum B starts an associativity, as the practices ask. WR1 of that refuses a datum whose
        // product_definitional is FALSE, and this rule refuses any other.
        (Code::Where, Some("datum.wr3"), Some("datum")),
        // The file doesn't claim to be one of AP242.
        (Code::Global, Some("application_protocol_definition_required.wr1"), None),
    ];
    assert_eq!(findings.collect::<Vec<_>>(), explained, "{report}");
    assert_eq!((report.unknown, report.unchecked), (0, 0));
}

#[test]
#[ignore = "needs the published files: set EXPRESS_CORPUS"]
fn the_three_leader_callouts_of_io1_are_listed_and_drawn() {
    let file = real("io1-cm-214.stp");
    let (listing, svg) = (list(&file), draw(&file));
    for part in
        ["leader_directed_callout\n", "  leader      from", "  terminator  \"filled arrow\""]
    {
        assert_eq!(listing.matches(part).count(), 3, "{listing}");
    }
    assert!(listing.ends_with("\n3 callouts\n") && !listing.contains("left out"), "{listing}");

    // One callout has two lines, and the last is in Japanese.
    let drawn = texts(&svg);
    assert_eq!(drawn.len(), 4);
    assert!(drawn.iter().all(|text| listing.contains(&format!("text        \"{text}\""))));
    assert_eq!(drawn[3].chars().filter(|it| ('ァ'..='ヺ').contains(it)).count(), 4);
    for part in ["<g ", "<polygon ", r#"fill="none" stroke="black""#] {
        assert_eq!(svg.matches(part).count(), 3, "{part}");
    }
}

#[test]
#[ignore = "needs the published files: set EXPRESS_CORPUS"]
fn tessellated_callouts_are_listed_and_said_to_be_left_out() {
    for (model, callouts) in [("01", 23), ("02", 46), ("04", 27)] {
        let file = real(&format!("nist_ctc_{model}_asme1_ap242.stp"));
        let listing = list(&file);
        assert!(listing.ends_with(&format!("\n{callouts} callouts\n")), "{listing}");
        assert_eq!(listing.matches("TESSELLATED_ANNOTATION_OCCURRENCE").count(), callouts);
        assert!(draw(&file).contains("No callouts to draw"));
    }
}
