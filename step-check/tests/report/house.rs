//! Files of `house.exp`, and of the bundled STEP schema.

use step_check::explain::Explain;
use step_check::{Checked, Checker, Source};
use step_runtime::{Explanation, Finding, Id, Input, Options, Step};

pub const NORTH: &str = "0000000000000000000Wal";
pub const FRONT: &str = "000000000000000000Door";
pub const BACK: &str = "00000000000000000Door2";

/// Text that would be markup in HTML and XML, and would drive a terminal, as a file writes it.
pub const HOSTILE: &str = r"</script><img src=x>&amp;]]><!-- \X\1B[2J\X2\202EFFFF\X0\ #1";

/// A wall with a faulty box and property, and two doors that share a faulty shape.
pub fn house() -> String {
    format!(
        "#1=IFCPROJECT('000000000000000Project',$,'House');
#2=PROPERTY('',1.);
#3=BOX(-4.5,2.);
#4=SHAPE((#3));
#5=IFCWALL('{NORTH}',$,'North wall',#4);
#6=IFCRELDEFINES((#5),#2);
#10=BOX(1.,200.);
#11=SHAPE((#10));
#12=IFCMAPPEDITEM(#11);
#13=SHAPE((#12));
#14=IFCDOOR('{FRONT}',$,'Front door',#13);
#15=IFCDOOR('{BACK}',$,'Back door',#13);
#20=IFCOWNERHISTORY($);"
    )
}

pub fn source() -> Source {
    Source::File(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/report/house.exp").into())
}

/// The first record is on line 2.
pub fn file(schema: &str, records: &str) -> String {
    format!(
        "ISO-10303-21;HEADER;FILE_DESCRIPTION((''),'2;1');FILE_NAME('','',(''),(''),'','','');\
         FILE_SCHEMA(('{schema}'));ENDSEC;DATA;\n{records}\nENDSEC;END-ISO-10303-21;"
    )
}

pub fn input(records: &str) -> Input<'static> {
    Input::new(file("IFC_HOUSE", records).into_bytes()).unwrap()
}

/// It explains nothing, so that tests of reports do not depend on the wording of explanations.
pub fn checker() -> Checker {
    Checker::new().schema(source()).explain(Explain::First(0))
}

pub fn check(records: &str) -> Checked {
    checker().check_input(input(records), &Options::new()).unwrap()
}

pub fn check_step(records: &str) -> Checked {
    let input = Input::new(file("STEP_DRAUGHTING", records).into_bytes()).unwrap();
    Checker::new().check_input(input, &Options::new().form_only(true)).unwrap()
}

pub fn finding_on(checked: &mut Checked, instance: u64) -> &mut Finding {
    checked.report.findings.iter_mut().find(|it| it.instance == Some(Id(instance))).unwrap()
}

/// An explanation of one step, which is about `#3`.
pub fn explanation(expression: &str, value: &str) -> Option<Box<Explanation>> {
    let (mut explanation, mut step) = (Explanation::default(), Step::default());
    (step.expression, step.value, step.instances) = (expression.into(), value.into(), vec![Id(3)]);
    explanation.steps.push(step);
    Some(Box::new(explanation))
}
