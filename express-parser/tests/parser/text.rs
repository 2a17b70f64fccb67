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
