//! The sentences of advice in `reports.toml`.

use step_check::explain::Explain;
use step_check::{Checker, Source};
use step_runtime::{Input, Options};

use crate::house::file;

fn messages(checker: &Checker, schema: &str, records: &str) -> Vec<String> {
    let input = Input::new(file(schema, records).into_bytes()).unwrap();
    let report = checker.check_input(input, &Options::new()).unwrap().report;
    report.findings.into_iter().map(|finding| finding.message).collect()
}

fn advised(records: &str) -> Vec<String> {
    let schema = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/report/advice.exp");
    messages(&Checker::new().schema(Source::File(schema.into())), "ADVISED", records)
}

#[test]
fn a_finding_has_its_advice_even_without_an_explanation() {
    let records = "#1=IFCCARTESIANPOINT((0.,0.,0.));#2=IFCDIRECTION((1.,0.,0.));
        #3=IFCAXIS2PLACEMENT3D(#1,#2,#2);";
    let messages = messages(&Checker::new().explain(Explain::First(0)), "IFC_DRAUGHTING", records);
    let expected = "WR4 is broken; Axis and RefDirection must not be parallel";
    assert!(messages.iter().any(|message| message.contains(expected)), "{messages:?}");
}

#[test]
fn advice_follows_the_text_of_a_rule_where_labels_differ() {
    let messages = advised("#1=ADVANCED_BREP_SHAPE_REPRESENTATION(.F.,.F.);");
    assert!(messages[0].contains("wr4 is broken; the shell of a hollow"), "{messages:?}");
    assert!(messages[1].ends_with("wr5 is broken"), "{messages:?}");
}

#[test]
fn a_link_is_called_swapped_only_when_it_is() {
    // `#3` is the shape of the assembly `#1`, and `#4` that of its component `#2`.
    let assembly = "#1=THING();#2=THING();#3=THING();#4=THING();#5=USAGE(#1,#2);#6=SHAPE(#1);
        #7=SHAPE(#2);#8=SHAPE(#5);#9=SHAPED_BY(#6,#3);#10=SHAPED_BY(#7,#4);#11=PLACED_BY(#12,#8);";
    for (ends, is_swapped) in [("#3,#4", true), ("#4,#3", false), ("#3,#3", false)] {
        let [message] = &advised(&format!("{assembly}#12=LINK({ends});"))[..] else { panic!() };
        assert_eq!(message.contains("rep_1 and rep_2 of #12 are swapped"), is_swapped, "{message}");
        assert_eq!(message.contains("the component's shape as rep_1"), !is_swapped, "{message}");
    }
}
