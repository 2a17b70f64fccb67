//! The example against a published schema.

use step_draughting::Model;
use step_draughting::step_runtime::Code;

use crate::support::{corpus, with_practices, write};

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
