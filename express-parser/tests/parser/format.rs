//! The formatter.

use express_parser::ast::{Decl, DeclKind, Ident};
use express_parser::visit::{self, Visit};
use express_parser::{Docs, Excerpt, FormatError, Formatter, MAX_DEPTH, parse_declarations};

use super::*;

/// The formatted `text`, which formatting again must not change.
#[track_caller]
fn formatted(width: usize, text: &str) -> String {
    let format = |text| Formatter::new().width(width).format(FILE, text).unwrap();
    let once = format(text);
    assert_eq!(format(&once), once);
    once
}

/// Each name that is declared or used, with its documentation.
pub fn documentation(text: &str) -> Vec<(String, Option<String>)> {
    struct Names<'d>(&'d Docs, Vec<(String, Option<String>)>);

    impl<'a> Visit<'a> for Names<'_> {
        fn visit_ident(&mut self, name: &'a Ident) {
            self.1.push((name.key().into(), self.0.get(name.span).map(str::to_owned)));
        }
    }

    let parsed = parse_declarations(FILE, text);
    let docs = Docs::new(text, &parsed);
    let mut names = Names(&docs, Vec::new());
    parsed.schemas.iter().for_each(|schema| visit::walk_schema(&mut names, schema));
    names.1
}

#[test]
fn every_construct_has_one_layout() {
    insta::assert_snapshot!("formatted_wide", formatted(100, EVERYTHING));
    insta::assert_snapshot!("formatted_narrow", formatted(30, EVERYTHING));
}

#[test]
fn the_layout_does_not_depend_on_that_of_the_input() {
    let plain = print(&valid(EVERYTHING).schemas, 100)
        .replace("iso standard 10303 part(11) ", "")
        .replace("{ ", "")
        .replace(" }", "");
    let words: Vec<_> = plain.split_whitespace().collect();
    let [one_line, tall] = [" ", "\n\t "].map(|space| formatted(60, &words.join(space)));
    assert_eq!(one_line, tall);
    assert_eq!(one_line, formatted(60, &formatted(20, &tall)));
}

#[test]
fn spellings_and_parentheses_stay() {
    let text =
        "constant Big:real:=((2.0))+1.e+03- -007+%01+\"00000041\"+'it''s'+''A.B';end_constant;";
    let expected = "CONSTANT\n  Big : REAL := ((2.0)) + 1.e+03 - -007 + %01 + \"00000041\" + 'it''s' + ''A.B';\nEND_CONSTANT;\n";
    assert_eq!(formatted(100, text), expected);
    assert!(
        formatted(100, "CONSTANT c : REAL := - -1 + 1 .a; END_CONSTANT;").contains("- -1 + 1 .a")
    );
}

#[test]
fn only_reserved_words_change_case() {
    let text = "function Length(value : generic_entity; generic_entity, with : real) : real;
        return (length(value) + abs(generic_entity) + with.Sin); end_function;";
    let expected = "\
FUNCTION Length(value : GENERIC_ENTITY; generic_entity, with : REAL) : REAL;
  RETURN (length(value) + ABS(generic_entity) + with.Sin);
END_FUNCTION;
";
    assert_eq!(formatted(100, text), expected);
}

#[test]
fn blank_lines_between_groups_stay_and_declarations_get_one() {
    let text = "\n\nENTITY a;\n\nx : REAL;\n\n\n\ny : REAL; z : REAL;\n\nEND_ENTITY; ENTITY b; END_ENTITY;\n\n";
    let expected = "ENTITY a;\n  x : REAL;\n\n  y : REAL;\n  z : REAL;\nEND_ENTITY;\n\nENTITY b;\nEND_ENTITY;\n";
    assert_eq!(formatted(100, text), expected);
}

#[test]
fn remarks_stay_with_what_they_document() {
    let text = "\
TYPE label = STRING; END_TYPE; -- Short text.
TYPE name = STRING; END_TYPE; -- name
TYPE colour = ENUMERATION OF (red, green, blue, yellow); -- All colours.
END_TYPE;
TYPE side = ENUMERATION OF (left,
right); -- The other one.
END_TYPE;
TYPE way = ENUMERATION OF
(up -- Skyward.
, down); END_TYPE;
-- About nothing.

(* A part. *) ENTITY part SUBTYPE OF (item); -- More on it.
      -- Its size.
  size : REAL; (* In metres. *) mass : REAL;
-- The end.
WHERE big : (size > 1) AND -- Or so.
(mass > 1); END_ENTITY;";
    let expected = "\
TYPE label = STRING; END_TYPE; -- Short text.

TYPE name = STRING;
END_TYPE; -- name

TYPE colour = ENUMERATION OF (red, green, blue, yellow); -- All colours.
END_TYPE;

TYPE side = ENUMERATION OF
  (left,
   right); -- The other one.
END_TYPE;

TYPE way = ENUMERATION OF
  (up -- Skyward.
   , down);
END_TYPE;
-- About nothing.

(* A part. *)
ENTITY part SUBTYPE OF (item); -- More on it.
  -- Its size.
  size : REAL; (* In metres. *)
  mass : REAL;
  -- The end.
WHERE
  big : (size > 1) AND -- Or so.
      (mass > 1);
END_ENTITY;
";
    assert_eq!(formatted(40, text), expected);
    let is_name = |it: &(String, Option<String>)| it.0 == "name";
    let [mut before, mut after] = [text, expected].map(documentation);
    [&mut before, &mut after].into_iter().for_each(|all| all.retain(|it| !is_name(it)));
    assert_eq!(before, after);
}

#[test]
fn the_encoding_and_the_line_ends_stay() {
    let (text, expected) = ("type t=real;(*é\n*)end_type;", "TYPE t = REAL; (*é\n*)\nEND_TYPE;\n");
    let encodings: [fn(&str) -> Vec<u8>; 6] = [
        |text| text.into(),
        |text| format!("\u{feff}{text}\u{1a}\0").into(),
        |text| text.chars().map(|it| it as u8).collect(),
        |text| text.encode_utf16().flat_map(u16::to_le_bytes).chain([0x1A]).collect(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
        |text| text.replace('é', "\u{81}").chars().map(|it| it as u8).collect(),
    ];
    for (encode, line_end) in
        encodings.iter().flat_map(|it| ["\n", "\r\n", "\r"].map(|end| (it, end)))
    {
        let [text, expected] = [text, expected].map(|it| encode(&it.replace('\n', line_end)));
        assert_eq!(Formatter::new().format_bytes(FILE, &text), Ok(expected));
    }
    let damaged =
        Formatter::new().format_bytes(FILE, b"\xEF\xBB\xBFTYPE t = REAL; END_TYPE; -- \xFF");
    assert_eq!(damaged, Err(FormatError::Encoding("UTF-8")));
}

#[test]
fn faulty_text_is_refused_with_its_place() {
    let refusal = |text: &str| match Formatter::new().format(FILE, text) {
        Err(FormatError::Syntax(errors)) => {
            (errors[0].span.start as usize, errors[0].message.clone())
        }
        other => panic!("{other:?}"),
    };
    assert!(refusal("TYPE t = REAL END_TYPE;").1.contains("expected `;`"));
    let deep =
        format!("CONSTANT c : REAL := {}1{}; END_CONSTANT;", "(".repeat(9000), ")".repeat(9000));
    let (place, message) = refusal(&deep);
    assert!((MAX_DEPTH..2 * MAX_DEPTH).contains(&place) && message.contains("too deeply"));
}

#[test]
fn the_deepest_trees_fit_on_a_small_stack() {
    let nest = |open: &str, middle: &str, close: &str| {
        [&open.repeat(MAX_DEPTH - 10), middle, &close.repeat(MAX_DEPTH - 10)].concat()
    };
    let calls = [
        nest("f(", "x", ")"),
        nest("f(1, ", "x", ")"),
        nest("[", "x", "]"),
        nest("x[", "1", "]"),
        nest("QUERY(y <* x | ", "x", ")"),
    ];
    let statements = calls.map(|it| format!("RETURN ({it});")).into_iter().chain([
        nest("IF x THEN ", ";", " END_IF;"),
        nest("CASE x OF 1 : ", ";", " END_CASE;"),
        nest("FUNCTION g : REAL; ", "", " END_FUNCTION;"),
    ]);
    for body in statements {
        let text = formatted(100, &format!("FUNCTION f : REAL; {body} END_FUNCTION;"));
        let function: &Decl = &parse_declarations(FILE, &text).schemas[0].decls[0];
        assert!(matches!(function.kind, DeclKind::Function(_)));
    }
}

#[test]
fn an_excerpt_of_any_text_keeps_all_of_it() {
    let kinds = [
        Excerpt::Declarations,
        Excerpt::Statement,
        Excerpt::Rule,
        Excerpt::Expression,
        Excerpt::Type,
    ];
    let visible = |text: &str| text.to_uppercase().split_whitespace().collect::<String>();
    let starts = EVERYTHING.match_indices(' ').map(|(at, _)| at);
    for (text, kind) in starts
        .flat_map(|at| kinds.map(|kind| (&EVERYTHING[at..EVERYTHING.len().min(at + 90)], kind)))
    {
        assert_eq!(visible(&Formatter::new().width(30).excerpt(kind, text)), visible(text));
    }
}

#[test]
fn padding_before_a_no_break_space_stays_padding() {
    let text = "-- a\n\0\0\u{A0}";
    assert_eq!(Formatter::new().format(FILE, "-- a\0\0\u{A0}").unwrap(), text);
    assert_eq!(Formatter::new().format(FILE, text).unwrap(), text);
}
