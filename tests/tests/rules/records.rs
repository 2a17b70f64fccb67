//! What redeclarations, constants and interfaces ask of a record.

use express_model::Loader;
use expressc_tests::{BackEnds, errors, interpreted};
use step_runtime::{Code, EditError, Id, Model, Options, Parameter, Report};

fn report(records: &str, options: &Options) -> Report {
    let file = crate::file("RECORDS", records).replace("2;1", "4;3");
    let file = file.replace("DATA;", "REFERENCE;@7=<other.stp#n>;ENDSEC;DATA;");
    BackEnds::of("records").verified(file, options)
}

fn faults(records: &str) -> Vec<String> {
    errors(&report(records, &Options::new()))
}

#[test]
fn legal_typed_parameters_pass() {
    let records = "#1=NODE();#2=HOLDER(SIZE(1.));#3=HOLDER(#1);#4=HOLDER(ESTIMATE(SIZE(1.)));
        #5=LABEL_HOLDER(LABEL('a'));#6=LABEL_SHELF((LABEL('a')));#7=SURELY_SIZED(1.);";
    assert_eq!(report(records, &Options::new()).findings, []);
}

#[test]
fn each_illegal_typed_parameter_is_an_error_that_says_why() {
    for (record, why) in [
        ("HOLDER(INNER(SIZE(1.)))", "the name of a select is never written"),
        ("HOLDER(OUTER(#1))", "the name of a select is never written"),
        ("HOLDER(ESTIMATE(ESTIMATE(SIZE(1.))))", "the name of a select is never written"),
        ("KIT(HARMLESS(#1),())", "the name of a select is never written"),
        ("LABEL_HOLDER('a')", "needs the name of its type"),
        ("LABEL_SHELF(('a'))", "needs the name of its type"),
        ("LABEL_HOLDER(LABEL(LABEL('a')))", "only a value in a select"),
        ("SURELY_SIZED(SIZE(1.))", "only a value in a select"),
    ] {
        let report = report(&format!("#1=NODE();#2={record};"), &Options::new());
        assert_eq!(errors(&report), ["#2 type"], "{record}");
        assert!(report.findings[0].message.contains(why), "{report}");
    }
}

#[test]
fn every_declaration_of_an_attribute_holds() {
    assert_eq!(faults("#1=KNIFE();#2=NODE_KIT(#1,());"), ["#2 where harmless.blunt"]);
    assert_eq!(faults("#1=KNIFE();#2=NODE();#3=NODE_KIT(#2,(#1));"), ["#3 where harmless.blunt"]);
    assert_eq!(faults("#1=LABEL_SHELF(());"), ["#1 bounds"]);
}

#[test]
fn every_declaration_of_an_inverse_holds() {
    assert_eq!(faults("#1=BIG();#2=BIG_PLUG(#1);#3=PLUG(#1);"), [""; 0]);
    assert_eq!(
        faults("#1=BIG();#2=BIG_PLUG(#1);#3=PLUG(#1);#4=PLUG(#1);"),
        ["#1 inverse live.plugs"]
    );
    assert_eq!(faults("#1=BIG();#2=PLUG(#1);"), ["#1 inverse big.plugs"]);
}

#[test]
fn rules_see_the_constants_that_a_file_names() {
    let report =
        report("#1=LINK(#ORIGIN);#2=COUNT(@TWO);#3=HOLDER(@UNIT);#4=SIZED(@two);", &Options::new());
    assert_eq!((errors(&report), report.unchecked), (vec!["#2 where count.many".to_owned()], 0));
}

#[test]
fn a_name_must_be_defined_and_suit_its_attribute() {
    for (record, code) in [
        ("LINK(#ORIGEN)", "dangling"),
        ("COUNT(@8)", "dangling"),
        ("COUNT(#TWO)", "type"),
        ("COUNT(@WORD)", "type"),
        ("PLUG(#ORIGIN)", "type"),
        ("HOLDER(@ORIGIN)", "type"),
        ("HOLDER(@TWO)", "type"),
        ("MIXED(@WORD,$,$)", "type"),
        ("MIXED($,@TWINS,$)", "duplicate-element"),
        ("MIXED($,$,@TWINS)", "bounds"),
        ("SIZED(@BROKEN)", "not-evaluated"),
    ] {
        assert_eq!(faults(&format!("#1={record};"))[0], format!("#1 {code}"), "{record}");
    }
    assert!(
        report("#1=LINK(#ORIGEN);", &Options::new()).to_string().contains("did you mean origin?")
    );
}

#[test]
fn a_value_from_elsewhere_leaves_its_rules_unchecked() {
    for (records, is_partial) in [("#1=COUNT(@7);", false), ("#1=COUNT(@ELSEWHERE);", true)] {
        let report = report(records, &Options::new().partial(is_partial));
        assert_eq!((report.findings.len(), report.unchecked), (0, 1), "{report}");
    }
}

#[test]
fn an_entity_that_is_only_referenced_needs_another_instance_to_use_it() {
    let records = "#1=COLOUR($,$);#2=PIGMENT();#3=COLOUR(#3,$);
        #4=WALL(#5);#5=COLOUR($,#6);#6=PIGMENT();#7=TIN();#8=OWN_COLOUR($,$);";
    let found = report(records, &Options::new());
    let unused: Vec<_> = found.warnings().map(|it| (it.instance.unwrap().0, it.code)).collect();
    assert_eq!(unused, [1, 2, 3].map(|id| (id, Code::Unused)));
    assert!(found.is_valid());
    assert_eq!(report(records, &Options::new().partial(true)).findings, []);
}

#[test]
fn an_old_fault_excuses_no_edit_of_another_attribute_with_the_same_name() {
    let text = "SCHEMA s; ENTITY root; END_ENTITY;
        ENTITY a SUBTYPE OF (root); name : STRING; END_ENTITY;
        ENTITY b SUBTYPE OF (root); name : STRING; END_ENTITY; END_SCHEMA;";
    let schema = interpreted(Loader::new().text("s.exp", text));
    let refused = ["A($)B('b')", "A('a')B($)"].map(|parts| {
        let mut model = Model::parse(&schema, format!("DATA;#1=({parts}ROOT());ENDSEC;")).unwrap();
        let edit = model.set(Id(1), "name", Parameter::Unset);
        matches!(edit, Err(EditError::Illegal { code: Code::Required, .. }))
    });
    // `name` means that of `b`, which only the second record lacks already.
    assert_eq!(refused, [true, false]);
}
