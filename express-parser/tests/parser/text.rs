//! Encodings, line ends and positions.

use std::borrow::Cow;

use express_parser::{Sources, Span, decode};

use super::*;

#[test]
fn encodings() {
    let text = "SCHEMA s; -- größe €";
    let utf16 = |text: &str, unit: fn(u16) -> [u8; 2]| -> Vec<u8> {
        text.encode_utf16().flat_map(unit).collect()
    };
    for input in [text, &format!("\u{FEFF}{text}")] {
        assert!(matches!(decode(input.as_bytes()), Cow::Borrowed(decoded) if decoded == text));
        assert_eq!(decode(&utf16(input, u16::to_le_bytes)), text);
        assert_eq!(decode(&utf16(input, u16::to_be_bytes)), text);
    }
    assert_eq!(decode(b"SCHEMA s; -- gr\xF6\xDFe \x80"), text);
    assert_eq!(decode(b""), "");
}

#[test]
fn padding_is_ignored_at_the_end_alone() {
    let schema = "SCHEMA s; END_SCHEMA;";
    let errors = |bytes: &[u8]| parse(Sources::new().add("s.exp", ""), &decode(bytes)).errors.len();
    let utf16: Vec<_> = schema.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for padding in [&b"\0\0\0"[..], b"\x1A", b"\x1A\0\0\0\0", &[0; 4000]] {
        assert_eq!(errors(&[schema.as_bytes(), b"\r\n", padding, b"\n"].concat()), 0);
        assert_eq!(errors(&[&utf16, padding].concat()), 0);
    }
    assert_eq!(errors(b"SCHEMA s; \0 END_SCHEMA;"), 1);
}

#[test]
fn line_ends_and_odd_spaces() {
    for end in ["\n", "\r\n", "\r"] {
        let text =
            "SCHEMA\u{A0}s; -- (* tail\n\u{C}(* é *) ENTITY e; END_ENTITY;\nEND_SCHEMA;\u{1A}"
                .replace('\n', end);
        let mut sources = Sources::new();
        let file = sources.add("s.exp", &text);
        let parsed = parse(file, &text);
        assert_eq!(parsed.errors, []);
        let name = parsed.schemas[0].decls[0].name().span;
        assert_eq!(sources.snippet(name), "e");
        assert_eq!(sources.location(name).to_string(), "2:17");
        assert_eq!(sources.snippet(parsed.remarks[0].span), "-- (* tail");
        assert_eq!(sources[file].line(1), Some("SCHEMA\u{A0}s; -- (* tail"));
        assert_eq!(sources[file].line(4), None);
        assert_eq!(sources.snippet(Span::new(file, 0, 999)), "");
    }
}
