//! Files as they are saved, and files of other kinds.

use step_runtime::{Code, Input, Parameter};

use crate::support::{codes, file, first_value, read};

#[test]
fn marks_and_utf16_are_one_warning() {
    let text = String::from_utf8(file("#1=V('📐');")).unwrap();
    let marked = format!("\u{FEFF}{text}");
    let utf16 =
        |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect();
    for bytes in [
        utf16(&text, u16::to_le_bytes),
        utf16(&text, u16::to_be_bytes),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        marked.replace("2;1", "4;1").into_bytes(),
        format!("\u{FEFF}{marked}").replace("2;1", "4;1").into_bytes(),
    ] {
        let model = read(bytes);
        assert_eq!(first_value(&model), Some(Parameter::String("📐".into())));
        assert_eq!(codes(&model), [Code::Nonstandard]);
    }
}

#[test]
fn a_file_of_another_kind_is_named() {
    for (bytes, cause) in [
        (&b""[..], "empty"),
        (b"\xEF\xBB\xBF \r\n", "empty"),
        (b"ISO-103", "cut off"),
        (b"<?xml version='1.0'?><ifcXML/>", "XML"),
        (b"<!DOCTYPE html><html>", "web page"),
        (b"{\"type\":\"ifcJSON\"}", "JSON"),
        (b"%PDF-1.7\n", "PDF"),
        (b"(* shop *) SCHEMA shop; END_SCHEMA;", "EXPRESS schema"),
        (b"version https://git-lfs.github.com/spec/v1\n", "Git LFS"),
        (b"Rar!\x1A\x07\0", "not zip or gzip"),
        (b"\x89PNG\r\n\x1A\n\0\0", "binary"),
        (b"\xFF\xFE\0\0I\0\0\0", "UTF-32"),
        (b"data,size\n1,2\n", "does not start with ISO-10303-21"),
    ] {
        let message = Input::new(bytes).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}
