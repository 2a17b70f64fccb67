//! Messages, and recovery.

use std::fmt::Write;

use express_parser::Sources;
use express_parser::ast::DeclKind;

use super::*;

/// Each input, with its errors and what is left of its schemas.
fn report(inputs: impl IntoIterator<Item = (impl AsRef<str>, String)>) -> String {
    let mut out = String::new();
    for (title, text) in inputs {
        let mut sources = Sources::new();
        let parsed = parse(sources.add("test.exp", &text), &text);
        writeln!(out, "{}", title.as_ref().replace('\n', " ⏎ ").replace('\0', "␀")).unwrap();
        for error in &parsed.errors {
            writeln!(out, "  {}: {error}", sources.location(error.span)).unwrap();
            error.help.iter().for_each(|help| writeln!(out, "  help: {help}").unwrap());
        }
        for schema in &parsed.schemas {
            write!(
                out,
                "  {}{}:",
                schema.name,
                if schema.incomplete { " (incomplete)" } else { "" }
            )
            .unwrap();
            for decl in &schema.decls {
                let broken = if matches!(decl.kind, DeclKind::Broken(_)) { "broken " } else { "" };
                write!(out, " [{broken}{} {}]", decl.keyword(), decl.name()).unwrap();
            }
            out.push('\n');
        }
    }
    out
}

#[test]
fn declarations() {
    let inputs = [
        "ENTITY a; x : REAL y : REAL; END_ENTITY;",
        "ENTITY a; x : REAL\ny : REAL; END_ENTITY;",
        "ENTITY a\nx : REAL; END_ENTITY;",
        "ENTITY a; x REAL; END_ENTITY;",
        "ENTITY a; x : ; END_ENTITY;",
        "ENTITY a; x : LIST [1:?] REAL; END_ENTITY;",
        "ENTITY a; x : OPTINAL REAL; END_ENTITY;",
        "ENTITY a SUBTYP OF (b); END_ENTITY;",
        "ENTITY a; x : REAL;",
        "ENTITY a; x : REAL; END_ENTTY;",
        "ENTITY a; x : REAL; END ENTITY;",
        "ENTITY a; x : REAL; END_TYPE;",
        "ENTITY a; END_ENTITY",
        "ENTITY a; x : REAL; WERE w : x > 0; END_ENTITY;",
        "ENTITY a; type : REAL; END_ENTITY;",
        "ENTITY a; unique : BOOLEAN; END_ENTITY;",
        "ENTITY select; END_ENTITY;",
        "ENTITY ; END_ENTITY;",
        "ENTTY a; x : REAL; END_ENTITY;",
        "ENTITY größe; END_ENTITY;",
        "TYPE a = ENUMERATION OF (x, y,); END_TYPE;",
        "TYPE a = ENUMERATION OF (on, true); END_TYPE;",
        "TYPE a = SELECT (x y); END_TYPE;",
        "USE FROM other (a b);",
        "CONSTANT a : REAL := ; b : REAL := 1; END_CONSTANT;",
        "FUNCTION f : REAL; x = 1; END_FUNCTION;",
        "FUNCTION f : REAL; RETURN 1; END_FUNCTION;",
        "FUNCTION f : REAL; IF a THEN SKIP; END_FUNCTION;",
        "FUNCTION f : REAL; IF a RETURN (1); END_IF; END_FUNCTION;",
        "FUNCTION f : REAL; RETURN (1); END_FUNCTON;\nFUNCTION g : REAL; END_FUNCTION;",
        "FUNCTION f(a) : REAL; FUNCTION g : REAL; END_FUNCTION; RETURN (1); END_FUNCTION;",
        "RULE r FOR (a); END_RULE;",
        "// remark",
        "ENTITY a; WHERE x = 'open;\nEND_ENTITY;\nENTITY b; WHERE x = 'shut'; END_ENTITY;",
        "ENTITY a; (* open (* shut *) END_ENTITY;",
        "TYPE a = ; END_TYPE; ENTITY b; x; END_ENTITY; FUNCTION c; END_FUNCTION;",
    ];
    let followed = |body| in_schema(&format!("{body}\nENTITY z; END_ENTITY;"));
    insta::assert_snapshot!(report(inputs.map(|body| (body, followed(body)))));
}

#[test]
fn expressions() {
    let inputs = [
        "a < b = c",
        "a > 0 AND b > 0",
        "a ** b ** c",
        "a == b",
        "a != b",
        "a +",
        "(a",
        "f(a b)",
        "a ADN b",
        "{1 < a > 2}",
        "QUERY(x IN y | z)",
        "1e5",
        ".5",
        "9223372036854775808",
        "1.E999",
        "%012",
        "\"text\"",
        "\"0000D800\"",
        "\"0041",
        "‘a’",
        "a \u{202E}",
        "a aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa",
    ];
    let mut out = String::new();
    for input in inputs {
        let errors =
            parse(FILE, &in_schema(&format!("ENTITY e; WHERE w : {input}; END_ENTITY;"))).errors;
        let [error] = &errors[..] else { panic!("{input}: {errors:?}") };
        writeln!(out, "{}\n  {error}", input.replace('\u{202E}', "<U+202E>")).unwrap();
        error.help.iter().for_each(|help| writeln!(out, "  help: {help}").unwrap());
        assert!(parse_expression(FILE, input).is_err());
    }
    assert!(parse_expression(FILE, "").is_err());
    assert!(parse_expression(FILE, "a; b").is_err());
    insta::assert_snapshot!(out);
}

#[test]
fn files() {
    let inputs = [
        "",
        "-- nothing",
        "ISO-10303-21;\nHEADER;",
        "<?xml version='1.0'?>",
        "<!doctype html>",
        "%PDF-1.7",
        "ELF\0\0",
        "Dear reader, use this type of schema.",
        "ENTITY a; END_ENTITY;",
        "SHEMA a; END_SCHEMA;",
        "SCHEMA",
        "SCHEMA a ENTITY e; END_ENTITY; END_SCHEMA;",
        "SCHEMA a; ENTITY e; END_ENTITY;",
        "SCHEMA a; ENTITY e; x :",
        "SCHEMA a; SCHEMA b; END_SCHEMA;",
        "SCHEMA a; END_SCHEMA",
        "SCHEMA a; END_SCHEMA; *) SCHEMA b; END_SCHEMA;",
    ];
    insta::assert_snapshot!(report(inputs.map(|text| (text, text.to_owned()))));
}

#[test]
fn html_escapes_name_the_symbol_that_was_meant() {
    for (input, written, meant) in [
        ("(n &lt;&gt; 3) OR (n > 0)", "&lt;&gt;", "`<>`"),
        ("n&lt;>3", "&lt;>", "`<>`"),
        ("n &#x3C;&#62; 3", "&#x3C;&#62;", "`<>`"),
        ("n &amp;lt;&amp;gt; 3", "&amp;lt;&amp;gt;", "`<>`"),
        ("n &gt;= 3", "&gt;=", "`>=`"),
        ("n &LT;3", "&LT;", "`<`"),
        ("QUERY(x &lt;* y | z) = []", "&lt;*", "`<*`"),
        ("n = &apos;a&apos;", "&apos;", "`'`"),
        ("n&nbsp;= 3", "&nbsp;", "a space"),
        ("a & b", "&", "`AND`"),
        ("a &b", "&", "`AND`"),
    ] {
        let text = in_schema(&format!("ENTITY e; WHERE w : {input}; END_ENTITY;"));
        let errors = parse(FILE, &text).errors;
        let [error] = &errors[..] else { panic!("{input}: {errors:?}") };
        assert_eq!(&text[error.span.start as usize..error.span.end as usize], written);
        assert!(error.help.as_ref().unwrap().starts_with(&format!("write {meant}")), "{error:?}");
    }
    for cut in ["n &", "n &lt", "n &lt;", "n &lt;é"] {
        assert!(parse_expression(FILE, cut).is_err());
    }
}
