//! A syntax error hides no other error of its declaration, and causes none.

use express_model::{Code, Compilation, Severity};
use express_parser::scan;

use crate::{findings, loader};

fn check(declarations: &str) -> Compilation {
    loader(&format!("SCHEMA s;\n{declarations}\nEND_SCHEMA;")).check().unwrap()
}

/// The number of syntax errors, and the text that each other finding marks.
fn outcome(declarations: &str) -> (usize, Vec<String>) {
    let checked = check(declarations);
    let (syntax, others): (Vec<_>, Vec<_>) =
        checked.diagnostics.iter().partition(|found| found.code == Code::Syntax);
    (syntax.len(), others.iter().map(|it| checked.sources.snippet(it.span).to_owned()).collect())
}

const ENTITY: &str = "ENTITY base; END_ENTITY;
ENTITY box
  SUBTYPE OF (base);
  width, depth : REAL;
  label : no_type;
  next : OPTIONAL box;
DERIVE
  area : REAL := width * depth;
INVERSE
  previous : SET OF box FOR next;
UNIQUE
  ur1 : width;
WHERE
  wr1 : width > area;
  wr2 : no_function(depth) > SIZEOF(previous);
END_ENTITY;
ENTITY crate SUBTYPE OF (box); WHERE wr1 : width < depth; END_ENTITY;";

#[test]
fn an_entity_has_its_other_errors_too() {
    for (sound, faulty) in [
        ("SUBTYPE OF (base);", "SUBTYPE OF base;"),
        ("SUBTYPE OF (base);", "SUBTYPE OF (base)"),
        ("depth : REAL;", "depth : REAL"),
        ("depth : REAL;", "depth REAL;"),
        ("depth : REAL;", "depth : ;"),
        ("depth : REAL;", "depth :"),
        ("depth : REAL;", "depth : LIST [1:?] REAL;"),
        ("depth : REAL;", "depth : REAL; type : STRING;"),
        ("DERIVE", "DERIV"),
        ("REAL := width", "REAL = width"),
        ("width * depth;", "width * ;"),
        ("FOR next", "FOR"),
        ("ur1 : width;", "ur1 : ;"),
        ("ur1 : width;", ""),
        ("WHERE\n", "WHER\n"),
        ("width > area;", "width > > area;"),
        ("width > area;", "width > area"),
        ("width > area;", "next."),
        ("width > area;", "'open;"),
        ("width > area;", "width > 99999999999999999999999;"),
        ("previous);\nEND_ENTITY;", "previous);"),
        ("previous);\nEND_ENTITY;", "previous);\nEND_ENTITY"),
        ("previous);\nEND_ENTITY;", "previous);\nEND_ENTIY;"),
        ("previous);\nEND_ENTITY;", "previous);\n  wr3 : SELF\\"),
        ("previous);\nEND_ENTITY;", "previous);\nDERIVE late : REAL := 1.;\nEND_ENTITY;"),
    ] {
        assert!(ENTITY.contains(sound), "{sound}");
        let expected = (1, vec!["no_type".to_owned(), "no_function".to_owned()]);
        assert_eq!(outcome(&ENTITY.replacen(sound, faulty, 1)), expected, "{faulty}");
    }
}

#[test]
fn each_faulty_clause_is_an_error_and_a_misspelt_attribute_is_still_found() {
    let entity =
        "ENTITY box; width REAL; depth : ; WHERE wr1 : depth > ; wr2 : widht > 0; END_ENTIY;";
    assert_eq!(outcome(entity), (4, vec!["widht".to_owned()]));
}

#[test]
fn a_function_has_its_other_errors_too() {
    let function = "FUNCTION total(all : LIST OF REAL) : REAL;
LOCAL
  sum : REAL := 0.;
END_LOCAL;
  REPEAT i := 1 TO SIZEOF(all);
    IF all[i] > 0. THEN
      sum := sum + all[i];
    END_IF;
  END_REPEAT;
  RETURN (summ);
END_FUNCTION;";
    for (sound, faulty) in [
        ("REAL := 0.;", "REAL = 0.;"),
        ("1 TO SIZEOF(all)", "1 SIZEOF(all)"),
        ("all[i] > 0.", "all[i] >"),
        ("sum + all[i];", "sum +"),
        ("sum + all[i];", "sum + all[i]"),
        ("sum := sum", "sum = sum"),
    ] {
        assert_eq!(
            outcome(&function.replacen(sound, faulty, 1)),
            (1, vec!["summ".to_owned()]),
            "{faulty}"
        );
    }
}

#[test]
fn no_lint_judges_what_is_left_of_faulty_code() {
    let text = "FUNCTION is_long(n : INTEGER) : BOOLEAN; IF n > 9 THEN RETURN TRUE; END_IF; RETURN (FALSE); END_FUNCTION;
        ENTITY rod; n : INTEGER; WHERE wr1 : is_long(n); END_ENTITY;";
    assert_eq!(findings(&check(text)), ["error syntax: TRUE"]);
}

#[test]
fn a_lost_token_of_an_entity_is_mostly_one_error() {
    let sound = ENTITY.replace("no_type", "STRING").replace("no_function", "ABS");
    assert_eq!(findings(&check(&sound)), [""; 0]);
    let errors = |lost: std::ops::Range<usize>| {
        let checked = check(&[&sound[..lost.start], " ", &sound[lost.end..]].concat());
        checked.diagnostics.iter().filter(|it| it.severity == Severity::Error).count()
    };
    let noisy: Vec<_> = scan::tokens(&sound).filter(|it| errors(it.clone()) > 1).collect();
    let noisy: Vec<_> = noisy.into_iter().map(|lost| &sound[lost]).collect();
    // A lost name or section changes what the rest means.
    assert_eq!(noisy, ["box", "depth", "WHERE", "wr1"]);
}

#[test]
fn a_did_you_mean_has_its_edit() {
    for (text, misspelt, meant) in [
        ("ENTITY order; next : ordr; END_ENTITY;", "ordr", "order"),
        ("ENTITY order; size : REAL; WHERE SELF.sise > 0; END_ENTITY;", "sise", "size"),
        ("ENTITY order; WHERE 'S.' + 'ORDR' IN TYPEOF(SELF); END_ENTITY;", "ORDR", "ORDER"),
        (
            "ENTITY a; next : a; WHERE SIZEOF(USEDIN(SELF, 'S.A.NXET')) = 0; END_ENTITY;",
            "NXET",
            "NEXT",
        ),
        ("ENTITY a; next : a; WHERE SIZEOF(USEDIN(SELF, 'T.A.NEXT')) = 0; END_ENTITY;", "T", "S"),
        ("ENTITY order; n : REAL; WHER n > 0; END_ENTITY;", "WHER", "WHERE"),
        ("-- expressc: allow(never-fail)\nENTITY order; END_ENTITY;", "never-fail", "never-fails"),
    ] {
        let checked = check(text);
        let fix = checked.diagnostics.iter().find_map(|it| it.fix(&checked.sources)).expect(text);
        assert_eq!((checked.sources.snippet(fix.span), &*fix.replacement), (misspelt, meant));
    }
}
