//! Unformatted code is the same Rust.

use express_codegen::Builder;

const SCHEMA: &str = r#"SCHEMA shop;
(* Something "to sell", \ and [all]. *)
ENTITY article SUPERTYPE OF (ONEOF(tool)); name : STRING; price : OPTIONAL amount;
DERIVE twice : REAL := -(2 * price) ** 2;
WHERE wr1 : NOT (name LIKE 'a\@') AND (total([price, 1.5]) > 0) OR (name = '
');
END_ENTITY;
ENTITY tool SUBTYPE OF (article); fits : SET OF thing; UNIQUE name; END_ENTITY;
TYPE amount = REAL; WHERE SELF >= 0; END_TYPE;
TYPE colour = ENUMERATION OF (red, green); END_TYPE;
TYPE thing = SELECT (article, amount, colour); END_TYPE;
FUNCTION total(all : LIST OF REAL) : REAL;
  LOCAL sum : REAL := 0; END_LOCAL;
  REPEAT i := 1 TO SIZEOF(all); sum := sum + all[i]; END_REPEAT;
  RETURN (sum);
END_FUNCTION;
RULE few FOR (tool); WHERE SIZEOF(QUERY(t <* tool | t.price > 9)) < 3; END_RULE;
END_SCHEMA;"#;

fn printed_again(code: &str) -> String {
    prettyplease::unparse(&syn::parse_file(code).unwrap())
}

#[test]
fn only_the_layout_differs() {
    let builder = Builder::new().text("shop.exp", SCHEMA).full_api().explanations().serde();
    let formatted = builder.clone().generate().unwrap().code();
    let unformatted = builder.unformatted().generate().unwrap().code();
    assert!(unformatted.lines().count() < formatted.lines().count() / 2);
    assert_eq!(printed_again(&unformatted), printed_again(&formatted));
}
