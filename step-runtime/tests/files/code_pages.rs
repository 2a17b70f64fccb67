//! Unescaped strings in an encoding that the user names.

use encoding_rs::*;
use step_runtime::{Code, Input, Model, Parameter, Position, Schema};

use crate::support::{codes, file, first_value, read, readable};

fn read_as(encoding: &'static Encoding, bytes: &[u8]) -> Model {
    Model::from_input(&Schema::empty(), &Input::new(bytes).unwrap().encoding(encoding).unwrap())
}

fn string(text: &str) -> Option<Parameter> {
    Some(Parameter::String(text.into()))
}

fn messages(model: &Model) -> Vec<&str> {
    model.read_findings().iter().map(|finding| finding.message.as_str()).collect()
}

fn in_edition_3(data: &[u8]) -> Vec<u8> {
    let mut bytes = file(data);
    let level = bytes.windows(3).position(|it| it == b"2;1").unwrap();
    bytes[level] = b'4';
    bytes
}

#[test]
fn each_code_page_gives_its_characters_and_one_warning() {
    for (encoding, bytes, text) in [
        (GBK, &b"\xB8\xD6\xBD\xEE\x81\x5C"[..], "钢筋乗"),
        (GB18030, b"\x95\x32\x82\x36", "𠀀"),
        (BIG5, b"\xB3\x5C\xA5\x5C", "許功"),
        (SHIFT_JIS, b"\x83\x5C\x95\x5C", "ソ表"),
        (EUC_KR, b"\xBA\xAE", "벽"),
        (ISO_2022_JP, b"\x1B$B\x24\x27\x1B(B", "ぇ"),
        (WINDOWS_1251, b"\xD1\xF2\xE5\xED\xE0", "Стена"),
        (WINDOWS_1250, b"\x8Cciana", "Ściana"),
    ] {
        let model =
            read_as(encoding, &file([b"#1=V('", bytes, b"');#2=V('", bytes, b"');"].concat()));
        assert_eq!(first_value(&model), string(text));
        let warning = format!("#1: unescaped characters in a string, read as {}", encoding.name());
        assert_eq!(messages(&model), [warning]);
        assert_eq!(first_value(&read(model.to_bytes().unwrap())), string(text));
    }
}

#[test]
fn a_second_byte_of_0x5c_starts_no_escape() {
    for (body, text) in [
        (&b"\x95\x5CS\x95\x5C"[..], "表S表"),
        (b"\x95\x5C\\\\a", "表\\a"),
        (b"\x95\x5CX\\\\41", "表X\\41"),
        (b"\x95\x5C\\X2\\00F1\\X0\\", "表ñ"),
        (b"\x95\x5C''", "表'"),
        (b"\x95\r\n\x5C", "表"),
    ] {
        let model = read_as(SHIFT_JIS, &file([b"#1=V('", body, b"',2);"].concat()));
        assert_eq!((first_value(&model), codes(&model)), (string(text), vec![Code::Nonstandard]));
    }
}

#[test]
fn a_long_line_is_converted_whole() {
    let model = read_as(GBK, &file([b"#1=V('", &b"\xB8\xD6".repeat(9000)[..], b"');"].concat()));
    assert_eq!(first_value(&model), string(&"钢".repeat(9000)));
}

#[test]
fn half_a_character_is_placed_and_does_not_take_the_apostrophe() {
    let model = read_as(GBK, &file(b"#1=V('\xB8\xD6\xBD');\n#2=V('\xFF');"));
    assert_eq!((first_value(&model), model.len()), (string("钢\u{FFFD}"), 2));
    let warning = model.read_findings().last().unwrap();
    assert!(warning.message.starts_with("bytes that are not GBK, read as U+FFFD, in 2 places"));
    assert_eq!(warning.position, Some(Position { line: 8, column: 8 }));
}

#[test]
fn a_file_that_states_its_encoding_keeps_it() {
    let plain = file("#1=V('é');");
    let utf16 = str::from_utf8(&plain).unwrap().encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in
        [[b"\xEF\xBB\xBF", &plain[..]].concat(), utf16, in_edition_3("#1=V('é');".as_bytes())]
    {
        let model = read_as(GBK, &bytes);
        assert_eq!(first_value(&model), string("é"));
        assert_eq!(model.read_findings(), read(bytes).read_findings());
    }
    for encoding in [UTF_8, UTF_16LE, REPLACEMENT] {
        assert_eq!(first_value(&read_as(encoding, &plain)), string("é"));
    }
}

#[test]
fn a_file_that_only_looks_like_utf8_is_read_as_asked() {
    let model = read_as(GBK, &file(b"#1=V('\xC4\xA3');"));
    assert_eq!(first_value(&model), string("模"));
    assert!(messages(&model)[0].contains("the file is valid UTF-8"));
}

#[test]
fn edition_3_does_not_allow_a_code_page() {
    let model = read_as(GBK, &in_edition_3(b"#1=V('\xB8\xD6');"));
    assert_eq!((first_value(&model), codes(&model)), (string("钢"), vec![Code::Nonstandard]));
}

#[test]
fn escapes_and_comments_are_no_cause_for_a_warning() {
    let model = read_as(SHIFT_JIS, &file(b"/* \x95\x5C */#1=V('\\X\\E9~');"));
    assert_eq!((first_value(&model), codes(&model)), (string("é~"), vec![]));
}

#[test]
fn an_empty_escape_is_a_warning() {
    for escape in [r"\X2\\X0\", r"\X4\\X0\"] {
        let model = read(file(format!("#1=V('a{escape}b');")));
        assert_eq!(readable(&model), "#1=V('ab');");
        assert!(matches!(messages(&model)[..], [it] if it.contains("no characters in it")));
    }
}
