//! Declarations with no schema round them, and the visitor.

use express_parser::ast::Ident;
use express_parser::visit::Visit;
use express_parser::{Docs, ParseOptions, parse, parse_declarations, scan};

use crate::{EVERYTHING, FILE, in_schema, shape, valid};

const ORDER: &str = "-- Something bought.\nENTITY order; n : INTEGER; END_ENTITY;
TYPE hue = ENUMERATION OF (red); END_TYPE; -- A colour.";

#[test]
fn bare_declarations_are_those_of_a_schema_at_their_own_places() {
    let parsed = parse_declarations(FILE, ORDER);
    let (bare, named) = (&parsed.schemas[0], &valid(&in_schema(ORDER)).schemas[0]);
    assert!(parsed.errors.is_empty() && !bare.is_named() && named.is_named());
    assert_eq!(shape(&bare.decls), shape(&named.decls));
    assert_eq!(&ORDER[bare.decls[0].name().span.range()], "order");

    let docs = Docs::new(ORDER, &parsed);
    let remarks: Vec<_> = bare.decls.iter().map(|decl| docs.get(decl.span)).collect();
    assert_eq!(remarks, [Some("Something bought."), Some("A colour.")]);
}

#[test]
fn bare_declarations_are_printed_bare() {
    let text = "TYPE price = REAL;\nEND_TYPE;";
    assert_eq!(parse_declarations(FILE, text).schemas[0].to_string().trim(), text);
}

#[test]
fn a_schema_is_still_a_schema_and_nothing_is_no_error() {
    assert_eq!(parse_declarations(FILE, EVERYTHING), parse(FILE, EVERYTHING));
    assert_eq!(parse_declarations(FILE, "-- To do.\n\0\0").errors, []);
}

#[test]
fn the_keywords_of_a_schema_are_errors_among_bare_declarations() {
    for stray in ["END_SCHEMA;", "SCHEMA s;"] {
        let parsed = parse_declarations(FILE, &format!("{ORDER}\n{stray} ENTITY e; END_ENTITY;"));
        assert!(parsed.errors[0].message.starts_with("expected a declaration, found"));
        assert_eq!((parsed.errors.len(), parsed.schemas[0].decls.len()), (1, 3));
    }
}

#[test]
fn faulty_code_in_bare_declarations_can_be_skipped() {
    let text = "ENTITY e; WHERE wr1 : 1 +; END_ENTITY;";
    let parsed =
        ParseOptions::new().bare_declarations(true).skip_faulty_code(true).parse(FILE, text);
    assert_eq!((parsed.skipped.len(), parsed.schemas[0].decls[0].where_rules().len()), (1, 1));
}

#[test]
fn the_visitor_meets_every_name_once_in_the_order_of_the_text() {
    struct Names(Vec<usize>);

    impl Visit<'_> for Names {
        fn visit_ident(&mut self, name: &Ident) {
            self.0.push(name.span.start as usize);
        }
    }

    let (parsed, mut names) = (valid(EVERYTHING), Names(Vec::new()));
    parsed.schemas.iter().for_each(|schema| names.visit_schema(schema));
    // `Debug` shows each name of the tree as `name@span`.
    let tree = format!("{:?}", parsed.schemas);
    let words = scan::tokens(EVERYTHING).filter(|word| {
        tree.contains(&format!("{}@{}:{word:?}", &EVERYTHING[word.clone()], FILE.0))
    });
    assert!(names.0.len() > 100);
    assert_eq!(names.0, words.map(|word| word.start).collect::<Vec<_>>());
}

#[test]
fn a_merge_conflict_is_called_one() {
    let conflict = "<<<<<<< ours\nTYPE a = REAL; END_TYPE;\n=======\n>>>>>>> theirs\n";
    let in_entity = format!("ENTITY e;\n{conflict}END_ENTITY;");
    for text in [conflict.to_owned(), in_schema(conflict), in_schema(&in_entity)] {
        assert_eq!(
            parse(FILE, &text).errors[0].message,
            "`<<<<<<<` marks an unresolved merge conflict"
        );
    }
}
