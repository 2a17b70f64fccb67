//! Headers, and the sections of all three editions.

use step_runtime::{Code, Id, Model, Schema};

use crate::support::{HEAD, codes, file, read, readable, written};

const NAME: &str = "FILE_NAME('','',(''),(''),'','','');";

fn with(old: &str, new: &str) -> String {
    String::from_utf8(file("#1=V('a');")).unwrap().replacen(old, new, 1)
}

#[test]
fn an_odd_header_costs_neither_the_schema_nor_the_data() {
    use Code::{Header, Nonstandard};
    for (old, new, expected) in [
        (NAME, "FILE_NAME(/* name */'',\n'',(),(),'','','');!MINE(1);", &[][..]),
        ("'GRAPH'", "'GRAPH { 1 0 10303 214 }'", &[]),
        (NAME, "FILE_NAME('','',($),(''),$,$,$);", &[Header]),
        (NAME, "FILE_NAME('','',(''),(''),'');", &[Header]),
        (NAME, "FILE_NAME('','',('O'Brien'),(''),'','','');", &[Header]),
        (NAME, "FILE_NAME('a,'',(''),(''),'','','');", &[Header]),
        (NAME, "FILE_NAME('','',(''),(''),'','','';", &[Header]),
        (NAME, "", &[Header]),
        (NAME, "FILE_NAME('','',(''),(''),'','','')", &[Nonstandard]),
        (NAME, r"FILE_NAME('C:\Users\a.ifc','',(''),(''),'','','');", &[Nonstandard]),
        (NAME, "FILE_NAME('é','',('é'),(''),'','','');", &[Nonstandard]),
        ("FILE_SCHEMA", "FILE_SCH\nEMA", &[]),
        ("(('GRAPH'))", "('GRAPH')", &[Header]),
        ("HEADER;", "", &[Header]),
        ("HEADER;", "junk\nHEADER;", &[Header]),
        ("HEADER;", "header;", &[Nonstandard]),
        ("ENDSEC;", "", &[Header]),
        ("ISO-10303-21;", "", &[Nonstandard]),
        ("ISO-10303-21;", "ISO-10303-21", &[Nonstandard]),
        ("ISO-10303-21;", "/* made by */\n\nISO-10303-21;", &[]),
        ("ISO-10303-21;", "Content-Type: model/step\nISO-10303-21;", &[Nonstandard]),
        ("DATA;", "", &[Nonstandard]),
        ("DATA;", "DATA", &[Nonstandard]),
        ("END-ISO-10303-21;", "", &[Nonstandard]),
        ("END-ISO-10303-21;", "END-ISO-10303-21;\0\0\x1A", &[]),
        ("END-ISO-10303-21;", "END-ISO-10303-21;junk", &[Nonstandard]),
        ("END-ISO-10303-21;", "END-ISO-10303-21;#2=V();", &[Code::Syntax]),
    ] {
        for text in [with(old, new), with(old, new).replace(";\n", ";")] {
            let model = read(&text);
            assert_eq!(codes(&model), expected, "{text}\n{:?}", model.read_findings());
            assert_eq!(model.header().schemas(), ["GRAPH"], "{text}");
            assert_eq!(readable(&model), "#1=V('a');", "{text}");
        }
    }
}

#[test]
fn a_damaged_header_record_keeps_its_place() {
    let text = with(NAME, "FILE_NAME('',,);");
    assert_eq!(written(&read(&text)), text);
}

const EDITION_3: &str = "\
ANCHOR;
<top>=#1;
<it's>=(#1,'>;',<a.stp#b>){kind:.PART.};
ENDSEC;
REFERENCE;
#2=<other.stp#a;b>;
@3=<http://example.org/*#size>;
ENDSEC;
DATA('one',('GRAPH'));
#1=V(#2,@3,#INCH);
ENDSEC;
DATA('two',('GRAPH'));
#4=V(#1);
ENDSEC;
END-ISO-10303-21;
SIGNATURE
MIIG/gYJ+Ko==
ENDSEC;
";

#[test]
fn the_sections_of_edition_3_survive() {
    let text = HEAD.replace("2;1", "4;3") + EDITION_3;
    let mut model = read(&text);
    assert_eq!((codes(&model), model.len(), written(&model)), (vec![], 2, text));
    model.remove(Id(4)).unwrap();
    assert!(model.remove(Id(1)).unwrap_err().to_string().contains("ANCHOR"));
}

#[test]
fn a_bad_link_costs_that_link_alone() {
    for (old, new, expected) in [
        ("<top>=#1;", "<top=#1;", Code::Syntax),
        ("<top>=#1;", "<top>=#9;", Code::Dangling),
        ("#2=<other.stp#a;b>;", "#2=<other.stp;", Code::Syntax),
        ("ENDSEC;\nDATA('one'", "DATA('one'", Code::Nonstandard),
    ] {
        let model = read(HEAD.to_owned() + &EDITION_3.replace(old, new));
        assert_eq!(codes(&model), [expected], "{new}");
        assert_eq!(readable(&model), "#1=V(#2,@3,#INCH);#4=V(#1);");
    }
}

#[test]
fn raw_utf8_is_standard_in_edition_3_and_warned_of_once_before_it() {
    let text = with("#1=V('a');", "#1=V('é');#2=V('ü');");
    assert_eq!(codes(&read(&text)), [Code::Nonstandard]);
    assert_eq!(codes(&read(text.replace("2;1", "4;1"))), []);
}

#[test]
fn the_scopes_of_edition_1_are_flattened() {
    let model = read(file(
        "#1=&SCOPE\n#2= &SCOPE #3=C(); ENDSCOPE B(#3);\n#4=C();\nENDSCOPE /#2,#4/ A(#2);\n#5=D(#1);",
    ));
    assert_eq!(readable(&model), "#3=C();#2=B(#3);#4=C();#1=A(#2);#5=D(#1);");
    assert_eq!(codes(&model), [Code::Nonstandard; 2]);
    assert_eq!(codes(&read(file("#1=&SCOPE #2=C();"))), [Code::Nonstandard, Code::Syntax]);
}

#[test]
fn a_new_model_is_a_whole_file() {
    let model = Model::new(&crate::support::graph());
    assert_eq!(written(&model), format!("{HEAD}DATA;\nENDSEC;\nEND-ISO-10303-21;\n"));
    assert_eq!(codes(&Model::parse(&Schema::empty(), written(&model)).unwrap()), []);
}
