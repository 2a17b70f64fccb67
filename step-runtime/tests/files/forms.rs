//! Values as exporters write them: each is read in the evident way, and warned of only if it
//! breaks the standard.

use step_runtime::{Code, Model, Parameter};

use crate::support::{codes, file, first_value, graph, read, readable};

#[track_caller]
fn assert_value(text: impl AsRef<[u8]>, expected: Parameter, is_standard: bool) {
    let model = read(file([b"#1=V(", text.as_ref(), b");"].concat()));
    let shown = text.as_ref().escape_ascii();
    assert_eq!(first_value(&model), Some(expected), "{shown}");
    assert_eq!(codes(&model).is_empty(), is_standard, "{shown}: {:?}", model.read_findings());
    assert!(codes(&model).iter().all(|&code| code == Code::Nonstandard), "{shown}");
}

#[test]
fn standard_strings() {
    for (text, value) in [
        ("''", ""),
        ("''''", "'"),
        ("'3'' pipe'", "3' pipe"),
        (r"'a\\b\\'", r"a\b\"),
        (r"'\\S\\'", r"\S\"),
        (r"'\\X2\\00E9\\X0\\'", r"\X2\00E9\X0\"),
        (r"'\X\D8 4\X\27\X\5C'", r"Ø 4'\"),
        (r"'\X2\30D630EC\X0\\X4\0001F4D0\X0\'", "ブレ📐"),
        (r"'\X2\00E9\X0\\\\X2\00E9\X0\'", r"é\é"),
        (r"'x\S\'y'", "x§y"),
        (r"'\S\''", "§"),
        (r"'\S\\'", "Ü"),
        (r"'\S\\\S\''", "Ü§"),
        (r"'\X2\00E9\X0\\S\''", "é§"),
        (r"'\PE\\S\*\PA\\S\*'", "Њª"),
        (r"'a\N\b\F\\S\''", "ab§"),
        ("'/* kept */'", "/* kept */"),
        ("'a;#2=V(''b'');'", "a;#2=V('b');"),
        ("'a);\n#2=V(1);\nENDSEC;'", "a);#2=V(1);ENDSEC;"),
        ("'ab\r\n cd'", "ab cd"),
        ("'\\X2\\00\nE9\\X\r\n0\\'", "é"),
        ("'a'\n'b'", "a'b"),
        ("'a\\S\n\\'b'", "a§b"),
    ] {
        assert_value(text, Parameter::String(value.into()), true);
    }
}

#[test]
fn nonstandard_strings() {
    for (text, value) in [
        (r"'E:\jobs\a.stp'", r"E:\jobs\a.stp"),
        (r"'E:\jobs\'", r"E:\jobs\"),
        (r"'E:\N\a\PA\b\c.stp'", r"E:\N\a\PA\b\c.stp"),
        (r"'E:\a\X2\00E9\X0\'", r"E:\aé"),
        (r"'\X2\00f1\X0\\X\e9'", "ñé"),
        (r"'\x2\00F1\x0\'", "ñ"),
        (r"'\X2\00F1'", "ñ"),
        (r"'\X2\00F\X0\'", r"\X2\00F\X0\"),
        (r"'\X2\D83D\X0\'", r"\X2\D83D\X0\"),
        (r"'\X\C3\X96'", r"Ã\X96"),
        (r"'x\S\''y'", "x§y"),
        ("'a\tb'", "a\tb"),
        ("'año'", "año"),
    ] {
        assert_value(text, Parameter::String(value.into()), false);
    }
    assert_value(b"'a\xF1o \x80'", Parameter::String("año €".into()), false);
}

#[test]
fn a_surrogate_pair_is_one_character() {
    assert_value(r"'\X2\D83DDCD0\X0\'", Parameter::String("📐".into()), true);
}

#[test]
fn numbers() {
    use Parameter::{Integer, Real};
    for (text, value, is_standard) in [
        ("+007", Integer(7), true),
        ("-9223372036854775808", Integer(i64::MIN), true),
        ("1.", Real(1.0), true),
        ("-1.5E+003", Real(-1500.0), true),
        ("0.E-999", Real(0.0), true),
        ("0.1000000000000000055511151231257827", Real(0.1), true),
        ("1.2\n5", Real(1.25), true),
        ("5E-2", Real(0.05), false),
        ("1.e-05", Real(1e-5), false),
        (".5", Real(0.5), false),
        ("-.5E1", Real(-5.0), false),
        ("9223372036854775808", Real(9223372036854775808.0), false),
        ("1.E-999", Real(0.0), false),
    ] {
        assert_value(text, value, is_standard);
    }
}

#[test]
fn records() {
    for (text, record, is_standard) in [
        ("#01 = V ( ( ) , $ , * ) ;", "#1=V((),$,*);", true),
        ("/**/#1/*a*/=/*;*/V/*'*/(/*#9=X();*/1/***/,/*/*/T/**/(2))/*)*/;", "#1=V(1,T(2));", true),
        ("/* #2=V(); */#1=V();", "#1=V();", true),
        ("#1\n2=LO\nNG(#1\n2,.A\nB.);", "#12=LONG(#12,.AB.);", true),
        ("#18446744073709551615=!MINE(\"2F\");", "#18446744073709551615=!MINE(\"23\");", true),
        ("#1=( BOUNDED() B_SPLINE(1) );", "#1=(BOUNDED()B_SPLINE(1));", true),
        ("#1=(B(2)A(1));", "#1=(A(1)B(2));", false),
        ("#1=IfcWall(.t.,IfcLabel('a'));", "#1=IFCWALL(.T.,IFCLABEL('a'));", false),
        ("#1=V(\"0ff\");", "#1=V(\"0FF\");", false),
        ("#1=V(1)\n#2=V(2);", "#1=V(1);#2=V(2);", false),
        ("#1=V(1)", "#1=V(1);", false),
        ("#1=V(1);;;", "#1=V(1);", false),
    ] {
        let model = read(file(text));
        assert_eq!(readable(&model), record);
        assert_eq!(
            codes(&model),
            if is_standard { &[][..] } else { &[Code::Nonstandard] },
            "{text}"
        );
    }
}

#[test]
fn an_integer_stands_for_a_real() {
    let report = Model::parse(&graph(), file("#1=NODE('',60,());")).unwrap().validate();
    assert_eq!(report.findings.iter().map(|it| it.code).collect::<Vec<_>>(), [Code::Nonstandard]);
}

#[test]
fn only_a_typed_list_of_references_may_lack_its_inner_parentheses() {
    let members = Parameter::List(vec![Parameter::Reference(step_runtime::Id(1)); 2]);
    assert_value("T(#1,#1)", Parameter::typed("T", members), false);
    assert_eq!(codes(&read(file("#1=V(T(1.,2.));"))), [Code::Syntax]);
}
