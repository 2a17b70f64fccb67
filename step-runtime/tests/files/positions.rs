//! Lines and columns.

use step_runtime::{Id, Position};

use crate::support::{file, read};

fn places(bytes: &[u8]) -> [(u32, u32); 2] {
    let model = read(bytes);
    let fault = model.read_findings().last().unwrap().position;
    [fault, model.record(Id(3)).unwrap().position()]
        .map(|at| at.map(|Position { line, column }| (line, column)).unwrap())
}

#[test]
fn every_kind_of_line_end_counts_once() {
    let text = String::from_utf8(file("#1=V('a\nb');\n#2=V(1,\n  ,2);\n\n  #3=V();")).unwrap();
    let mixed = text.replacen('\n', "\r", 3).replacen('\n', "\r\n", 3);
    for text in [text.replace('\n', "\r\n"), text.replace('\n', "\r"), mixed, text] {
        assert_eq!(places(text.as_bytes()), [(11, 3), (13, 3)]);
    }
}

#[test]
fn columns_count_characters() {
    assert_eq!(
        places("\u{FEFF}DATA;#1=V('°📐');#2=V(,);#3=V();ENDSEC;END-ISO-10303-21;".as_bytes()),
        [(1, 22), (1, 25)]
    );
    assert_eq!(
        places(b"DATA;#1=V('\xB0\xE9');#2=V(,);#3=V();ENDSEC;END-ISO-10303-21;"),
        [(1, 22), (1, 25)]
    );
}

#[test]
fn an_unclosed_string_is_reported_where_it_opens() {
    assert_eq!(places(&file("#2=V(1,'a);\n#3=V('b');")), [(8, 8), (9, 1)]);
}
