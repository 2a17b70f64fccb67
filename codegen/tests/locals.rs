//! Which parts of a rule become locals, and that they are evaluated as often and in the same order.

use express_codegen::Builder;

/// The code for a schema with the rule `rule`, without its white space or doc comments.
fn code(rule: &str) -> String {
    let text = format!(
        "SCHEMA s;
         ENTITY node; label : STRING; next : node; children : SET OF node;
         DERIVE depth : INTEGER := next.depth + 1;
         WHERE wr1 : {rule};
         END_ENTITY;
         FUNCTION number_of_distinct_ancestors(it : node) : INTEGER;
           RETURN (SIZEOF(USEDIN(it, '')));
         END_FUNCTION;
         END_SCHEMA;"
    );
    let code = Builder::new().text("s.exp", text).generate().unwrap().code();
    let lines = code.lines().filter(|line| !line.trim_start().starts_with("///"));
    lines.flat_map(str::split_whitespace).collect::<String>().replace(",)", ")")
}

#[track_caller]
fn assert_has(code: &str, expected: &str) {
    assert!(code.contains(&expected.split_whitespace().collect::<String>()), "{code}");
}

#[test]
fn a_stored_attribute_is_read_once_and_a_derived_one_each_time() {
    assert_has(
        &code("(label = 'a') XOR (label = 'b')"),
        r#"let label = this.get(attr::NODE_LABEL); label.equals("a") ^ label.equals("b")"#,
    );
    assert_has(
        &code("(depth = 1) XOR (depth = 2)"),
        "this.get(attr::NODE_DEPTH).equals(1) ^ this.get(attr::NODE_DEPTH).equals(2)",
    );
}

#[test]
fn a_repeated_call_is_named_and_still_made_each_time() {
    assert_has(
        &code(
            "(number_of_distinct_ancestors(SELF) = 1) XOR (number_of_distinct_ancestors(SELF) = 3)",
        ),
        "number_of_distinct_ancestors().equals(1) ^ number_of_distinct_ancestors().equals(3)",
    );
}

#[test]
fn a_wide_argument_is_evaluated_after_what_came_before_it() {
    assert_has(
        &code("depth = number_of_distinct_ancestors(next)"),
        "let depth = this.get(attr::NODE_DEPTH);
         let number_of_distinct_ancestors =
             functions::number_of_distinct_ancestors(cx, &this.get(attr::NODE_NEXT));
         depth.equals(number_of_distinct_ancestors)",
    );
}

#[test]
fn the_locals_of_a_later_operand_come_after_the_test_that_may_skip_it() {
    assert_has(
        &code(
            "SIZEOF(QUERY(child <* children | EXISTS(child.label) AND
               (child.depth = number_of_distinct_ancestors(child.next)))) = 0",
        ),
        "let child_matches = predicate(|child| {
             if !child.get(attr::NODE_LABEL).exists() { return false; }
             let depth = child.get(attr::NODE_DEPTH);",
    );
}

#[test]
fn nested_queries_take_one_level_of_indentation_each() {
    let mut rule = "q6.label = 'the label of the last node in this chain'".to_owned();
    for level in (1..=6).rev() {
        let source = if level == 1 { "SELF".to_owned() } else { format!("q{}", level - 1) };
        rule = format!("SIZEOF(QUERY(q{level} <* {source}.children | {rule})) = 2");
    }
    let text = format!(
        "SCHEMA s; ENTITY node; label : STRING; children : SET OF node;
         WHERE wr1 : {rule}; END_ENTITY; END_SCHEMA;"
    );
    let files = Builder::new().text("s.exp", text).generate().unwrap().files();
    let (_, entities) = files.iter().find(|(name, _)| name == "entities.rs").unwrap();
    let deepest = entities.lines().map(|line| line.len() - line.trim_start().len()).max();
    // The impl and the function, the six queries, and a chain of methods.
    assert_eq!(deepest, Some(4 * (2 + 6 + 1)));
}

#[test]
fn keeping_a_result_leaves_the_signature_of_a_rule_as_it_is() {
    let code = code(
        "SIZEOF(QUERY(a <* children | SIZEOF(QUERY(b <* children | b.label = 'x')) > SIZEOF(a.children))) = 0",
    );
    assert_has(&code, "this.kept(");
    assert_has(&code, "pub fn wr1(_: Cx, this: &Value)");
}
