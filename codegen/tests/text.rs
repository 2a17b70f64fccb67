//! What a schema says stays text, and a schema that no crate could hold is refused.

use express_codegen::{Builder, Error};

fn generate(declarations: &str) -> Result<String, Error> {
    let text = format!("SCHEMA odd;\n{declarations}\nEND_SCHEMA;");
    Builder::new().text("odd.exp", text).generate().map(|generated| generated.code())
}

#[test]
fn a_remark_becomes_no_doctest_link_or_tag() {
    let code = generate(
        "(* ```\npanic!();\n```\n\n     indented <b> [x] \u{202E} *)\nENTITY e; END_ENTITY;",
    );
    let doc = r"
    /// \`\`\`
    /// panic!();
    /// \`\`\`
    ///
    /// indented \<b\> \[x\]
    ///
    /// The entity `e`.";
    assert!(code.unwrap().contains(doc));
}

#[test]
fn a_string_in_a_rule_cannot_close_its_fence() {
    let code = generate("ENTITY e; s : STRING; WHERE wr1 : s <> '\n```\n'; END_ENTITY;").unwrap();
    assert!(code.contains("/// ````text") && code.contains(r#".differs_from("\n```\n")"#));
}

#[test]
fn an_endless_chain_of_subtypes_is_refused() {
    let link = |n| format!("ENTITY e{n} SUBTYPE OF (e{}); END_ENTITY;", n - 1);
    let chain = "ENTITY e0; END_ENTITY;".to_owned() + &(1..1200).map(link).collect::<String>();
    assert!(matches!(generate(&chain), Err(Error::TooLarge(entity)) if entity == "e1001"));
}
