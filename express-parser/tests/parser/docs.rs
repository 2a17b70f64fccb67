//! Which remarks document what.

use express_parser::{Docs, Span};

use super::*;

const TEXT: &str = r#"
(* About the schema. *)
SCHEMA s;
-- A heading, apart from what follows.

-- First line.
-- Second line.
ENTITY before;
  (******
   * Boxed,
   * in two lines.
   ******)
  boxed : REAL;
  one, two : REAL; -- Both.
  bare : REAL;
  --"marked" Found from inside.
WHERE
  marked : TRUE;
  long : TRUE OR
    FALSE; -- After its end.
END_ENTITY; -- before
ENTITY plain; END_ENTITY;
ENTITY beside; -- On the head.
  inner : REAL;
END_ENTITY;
ENTITY short; only : REAL; END_ENTITY; -- All of it.
TYPE colour = ENUMERATION OF (
  red, -- Warm.
  blue);
END_TYPE;
(*"BESIDE.inner" Found from outside. *)
(*"nowhere" Lost. *)
ENTITY last; END_ENTITY;
END_SCHEMA;
--"s.beside" Found from afar.
"#;

#[test]
fn remarks_find_their_subjects() {
    for text in [TEXT.to_owned(), TEXT.replace('\n', "\r\n"), TEXT.replace('\n', "\r")] {
        let docs = Docs::new(&text, &valid(&text));
        for (name, then, expected) in [
            ("s", ";", Some("About the schema.")),
            ("before", ";", Some("First line.\nSecond line.")),
            ("boxed", " :", Some("Boxed,\nin two lines.")),
            ("one", ",", Some("Both.")),
            ("two", " :", Some("Both.")),
            ("bare", " :", None),
            ("marked", " :", Some("Found from inside.")),
            ("long", " :", Some("After its end.")),
            ("plain", ";", None),
            ("beside", ";", Some("On the head.\n\nFound from afar.")),
            ("inner", " :", Some("Found from outside.")),
            ("short", ";", Some("All of it.")),
            ("only", " :", None),
            ("red", ",", Some("Warm.")),
            ("blue", ")", None),
            ("last", ";", None),
        ] {
            let start = text.find(&format!("{name}{then}")).unwrap() as u32;
            assert_eq!(
                docs.get(Span::new(FILE, start, start + name.len() as u32)),
                expected,
                "{name}"
            );
        }
    }
}
