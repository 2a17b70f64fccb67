//! Which changes touch one file.

use express_diff::compare;
use step_runtime::Input;

use crate::support::schema;

/// `item instances/failures` for each change that touches the records.
#[track_caller]
fn touched(template: &str, [old, new]: [&str; 2], records: &str) -> String {
    let (old, new) = (schema(&template.replace('@', old)), schema(&template.replace('@', new)));
    let mut diff = compare(&old, &new).unwrap();
    diff.measure("a.stp", &Input::new(format!("DATA; {records} ENDSEC;").into_bytes()).unwrap());
    let all = diff.changes().iter().filter_map(|change| {
        let impact = change.impact.as_ref().filter(|impact| impact.touches())?;
        let failures = impact.failures.map(|count| format!("/{count}")).unwrap_or_default();
        Some(format!("{} {}{failures}", change.item, impact.instances))
    });
    all.collect::<Vec<_>>().join("; ")
}

const FAMILY: &str = "ENTITY b SUBTYPE OF (a); END_ENTITY; ENTITY c SUBTYPE OF (a); END_ENTITY;
    ENTITY other; END_ENTITY; ENTITY a @ END_ENTITY;";
const MIXED: &str = "#1=A(); #2=B(); #3=(A()B()C()); #4=OTHER(); #5=STRANGER(1); #6=B(;";

#[test]
fn subtypes_and_complex_instances_count() {
    assert_eq!(touched(FAMILY, [";", "; x : REAL;"], MIXED), "a 3/3; a.x 3");
    assert_eq!(touched(FAMILY, [";", "; x : REAL;"], "#1=OTHER();"), "");
}

#[test]
fn a_constraint_touches_only_what_it_refuses() {
    assert_eq!(touched(FAMILY, [";", "ABSTRACT;"], MIXED), "a 1/1");
    assert_eq!(touched(FAMILY, [";", "SUPERTYPE OF (ONEOF (b, c));"], MIXED), "a 1/1");
}

#[test]
fn a_narrower_type_touches_only_the_values_that_it_refuses() {
    let template = "ENTITY a; x : @; END_ENTITY;";
    assert_eq!(touched(template, ["OPTIONAL REAL", "REAL"], "#1=A($); #2=A(1.);"), "a.x 1/1");
    let lists = "#1=A(()); #2=A((1,1)); #3=A((1,2));";
    assert_eq!(touched(template, ["BAG OF INTEGER", "SET [1:?] OF INTEGER"], lists), "a.x 2/2");
    assert_eq!(touched(template, ["STRING", "STRING(2)"], "#1=A('ab'); #2=A('abc');"), "a.x 1/1");
}

#[test]
fn a_type_is_found_within_lists_and_selects() {
    let template = "TYPE t = ENUMERATION OF (@); END_TYPE; TYPE k = SELECT (t, a); END_TYPE;
        ENTITY a; x : LIST OF k; END_ENTITY;";
    let records = "#1=A((T(.P.))); #2=A((#1,T(.Q.),T(.Q.))); #3=A(());";
    assert_eq!(touched(template, ["p, q", "p"], records), "t 1/1");
    let template = "TYPE inner = SELECT (@); END_TYPE; TYPE k = SELECT (inner); END_TYPE;
        ENTITY a; x : k; END_ENTITY; ENTITY b; END_ENTITY;";
    assert_eq!(touched(template, ["a, b", "a"], "#1=B(); #2=A(#1); #3=A(#2);"), "inner 1/1");
}

#[test]
fn a_rule_is_run_and_its_function_touches_what_it_does() {
    let template = "ENTITY a; x : REAL; WHERE w : f(x); END_ENTITY;
        FUNCTION f (v : REAL) : LOGICAL; RETURN (v > @); END_FUNCTION;";
    assert_eq!(touched(template, ["0", "5"], "#1=A(1.); #2=A(9.);"), "a.w 2/1; f 2");
}

#[test]
fn a_global_rule_can_touch_a_file_without_instances() {
    let rule = "RULE r FOR (a); WHERE w : SIZEOF(a) = 1; END_RULE;";
    assert_eq!(touched("ENTITY a; END_ENTITY; @", ["", rule], ""), "r.w 0/1");
}

#[test]
fn a_record_with_the_wrong_number_of_values_is_unknown() {
    let both = schema("ENTITY a; n : INTEGER; END_ENTITY; ENTITY b SUBTYPE OF (a); END_ENTITY;");
    let records = b"DATA; #1=A(1); #2=(A(1)B()); #3=A(); #4=A(1,2); #5=(A()B(1)); #6=C(); ENDSEC;";
    let mut diff = compare(&both, &both).unwrap();
    assert_eq!(diff.measure("a.stp", &Input::new(&records[..]).unwrap()).unknown, 4);
}
