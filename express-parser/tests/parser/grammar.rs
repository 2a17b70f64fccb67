//! What is accepted, the tree that it gives, and how that prints.

use express_parser::ast::*;
use proptest::prelude::*;

use super::*;

#[test]
fn every_construct() {
    let schemas = valid(EVERYTHING).schemas;
    insta::assert_snapshot!(print(&schemas, 80));
    for width in [0, 30, 100, usize::MAX] {
        assert_round_trips(&schemas, width);
    }
}

#[test]
fn precedence() {
    for (written, meant) in [
        ("-2 ** 2", "(-2) ** 2"),
        ("2 ** -a.b[1]", "2 ** (-((a.b)[1]))"),
        ("a - b - c", "(a - b) - c"),
        ("a OR b AND c", "a OR (b AND c)"),
        ("a || b * c ** d", "(a || b) * (c ** d)"),
        ("NOT a IN b + c", "(NOT a) IN (b + c)"),
        ("NOT NOT a", "NOT (NOT a)"),
    ] {
        assert_eq!(shape(&expr(written)), shape(&expr(meant)), "{written}");
    }
}

#[test]
fn only_needed_parentheses_are_printed() {
    for (written, printed) in [
        ("((a) + (b * c))", "a + b * c"),
        ("(a - b) - (c - d)", "a - b - (c - d)"),
        ("(a = b) = (c AND d)", "(a = b) = c AND d"),
        ("(a ** b) ** (-c)", "(a ** b) ** -c"),
        ("-(2 ** 2)", "-(2 ** 2)"),
        ("- -a", "-(-a)"),
        ("(1).a + (a + b)[1]", "(1).a + (a + b)[1]"),
        ("1.e21 + 1.5E-7 + 2.", "1.0E21 + 1.5E-7 + 2.0"),
        ("\"00000041\" + 'é'", "'A' + \"000000E9\""),
    ] {
        assert_eq!(expr(written).to_string(), printed);
    }
}

#[test]
fn literal_values() {
    let string = |value: &str| ExprKind::String(value.into());
    assert_eq!(expr("9223372036854775807").kind, ExprKind::Integer(i64::MAX));
    assert_eq!(expr("1.E+2").kind, ExprKind::Real(100.0));
    assert_eq!(expr("%10").kind, ExprKind::Binary(vec![true, false]));
    assert_eq!(expr("'''a'' -- (*'").kind, string("'a' -- (*"));
    assert_eq!(expr("'two\nlines'").kind, string("two\nlines"));
    assert_eq!(expr("\"0001f600\"").kind, string("😀"));
}

#[test]
fn a_doubled_opening_quote_is_a_warning() {
    let rule = |value| valid(&in_schema(&format!("RULE r FOR (e); WHERE {value}; END_RULE;")));
    let slip = rule("f(''S.E.A') = 'x'");
    assert_eq!(slip.warnings.len(), 1);
    assert_eq!(shape(&slip.schemas), shape(&rule("f('S.E.A') = 'x'").schemas));
    assert_eq!(rule("''LIKE'x'").warnings, []);
}

#[test]
fn spans_are_tight() {
    let text = in_schema(
        "ENTITY e ;  a : STRING  ; WHERE  (a) + 1  ; END_ENTITY ;  TYPE t = SELECT  ; END_TYPE;",
    );
    let parsed = valid(&text);
    let at = |span: Span| &text[span.range()];
    let schema = &parsed.schemas[0];
    let (DeclKind::Entity(entity), DeclKind::Type(ty)) =
        (&schema.decls[0].kind, &schema.decls[1].kind)
    else {
        panic!()
    };
    let Underlying::Select(select) = &ty.underlying else { panic!() };
    assert_eq!((schema.span.file, at(schema.span)), (FILE, &*text));
    assert!(at(schema.decls[0].span).ends_with("END_ENTITY ;"));
    assert_eq!(at(entity.explicit[0].span), "a : STRING  ;");
    assert_eq!(at(entity.explicit[0].ty.span), "STRING");
    assert_eq!(at(entity.where_rules[0].span), "(a) + 1  ;");
    assert_eq!(at(entity.where_rules[0].expr.span), "(a) + 1");
    assert_eq!(at(select.span), "SELECT");
}

#[test]
fn words_of_the_second_edition_are_names_in_the_first() {
    let template = "USE FROM @ (@ AS @);
        TYPE @ = @; END_TYPE;
        TYPE e = ENUMERATION OF (@); END_TYPE;
        TYPE t = SELECT (@); END_TYPE;
        ENTITY @ SUPERTYPE OF (@) SUBTYPE OF (@); @ : SET OF @; SELF\\@.@ : @;
        INVERSE @ : @ FOR @; UNIQUE @ : @; WHERE @ : @.@ > @(@); END_ENTITY;
        FUNCTION @(@ : @) : @; ALIAS @ FOR @; @ := @; @(@); @; END_ALIAS; END_FUNCTION;
        RULE @ FOR (@); WHERE @; END_RULE;";
    let printed =
        |word| print(&valid(&in_schema(&template.replace('@', word))).schemas, usize::MAX);
    for word in [
        "with",
        "extensible",
        "based_on",
        "total_over",
        "renamed",
        "generic_entity",
        "subtype_constraint",
        "end_subtype_constraint",
    ] {
        assert_eq!(printed(word), printed("xyz").replace("xyz", word));
    }
}

fn expressions() -> impl Strategy<Value = String> {
    let operators = ["**", "*", "DIV", "AND", "||", "+", "-", "OR", "=", "<", "IN", ":<>:"];
    let forms = [
        "-(@)",
        "NOT (@)",
        "(@).a",
        "(@)\\a[#]",
        "f(@, #)",
        "[@ : #]",
        "{(@) < (#) <= 1}",
        "QUERY(x <* (@) | #)",
    ];
    let leaves = prop::sample::select(vec!["a", "1", "2.5", "'s'", "?", "SELF", "%1", "[]", "f()"]);
    leaves.prop_map(String::from).prop_recursive(5, 40, 2, move |inner| {
        let form = prop_oneof![
            prop::sample::select(operators.to_vec()).prop_map(|op| format!("(@) {op} (#)")),
            prop::sample::select(forms.to_vec()).prop_map(String::from),
        ];
        (form, inner.clone(), inner).prop_map(|(form, a, b)| form.replace('@', &a).replace('#', &b))
    })
}

proptest! {
    #[test]
    fn any_expression_round_trips(text in expressions(), width in 0..80_usize) {
        let tree = expr(&text);
        prop_assert_eq!(shape(&expr(&tree.to_string())), shape(&tree));
        prop_assert_eq!(shape(&expr(&tree.pretty(width))), shape(&tree));
    }
}
