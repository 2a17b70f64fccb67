//! Long chains and deep trees, on the small stack of a test thread.

use express_model::ir::Node;
use express_model::{Code, Schema};
use express_parser::MAX_DEPTH;

use crate::{compiled, loader};

const LONG: usize = 3000;

fn schema(body: &str) -> Schema {
    let loader = loader(&format!("SCHEMA s; {body} END_SCHEMA;"));
    assert_eq!(loader.clone().pedantic(true).check().unwrap().errors().next(), None);
    compiled(loader.lints(true))
}

fn chain(length: usize, link: impl Fn(usize, usize) -> String) -> String {
    (0..length).map(|index| link(index, index + 1)).collect()
}

fn function(body: &str) -> String {
    format!("FUNCTION f(x : GENERIC) : GENERIC; {body} END_FUNCTION;")
}

#[test]
fn long_chains_of_declarations() {
    let entities = chain(LONG, |a, b| format!("ENTITY e{a} SUBTYPE OF (e{b}); END_ENTITY;"));
    schema(&format!(
        "ENTITY low SUBTYPE OF (e0); WHERE n > 0; END_ENTITY; {entities} ENTITY e{LONG}; n : REAL; END_ENTITY;"
    ));
    for underlying in ["t#", "LIST OF t#", "SELECT (t#)"] {
        let types = chain(LONG, |a, b| {
            format!("TYPE t{a} = {}; END_TYPE;", underlying.replace('#', &b.to_string()))
        });
        schema(&format!(
            "{types} TYPE t{LONG} = REAL; END_TYPE;
             FUNCTION f(a : t0; b : t1) : t0; RETURN (NVL(a, b)); END_FUNCTION;"
        ));
    }
    let calls = chain(LONG, |a, b| {
        format!("FUNCTION f{a}(x : REAL) : REAL; RETURN (f{}(x)); END_FUNCTION;", b % LONG)
    });
    assert!(schema(&calls).program.functions.iter().all(|function| function.memoised));
}

#[test]
fn a_long_chain_of_interfaces() {
    let schemas = chain(LONG, |a, b| format!("SCHEMA s{a}; USE FROM s{b}; END_SCHEMA;"));
    let text = format!("{schemas} SCHEMA s{LONG}; ENTITY e; END_ENTITY; END_SCHEMA;");
    assert_eq!(compiled(loader(&text)).tables.types.len(), 1);
}

#[test]
fn constants_that_double_stay_small() {
    let constants = chain(200, |a, b| format!("c{a} : STRING := c{b} + c{b};"));
    let schema = schema(&format!("CONSTANT {constants} c200 : STRING := 'x'; END_CONSTANT;"));
    assert!(format!("{:?}", schema.program).len() < 100_000);
}

#[test]
fn the_deepest_trees() {
    let depth = MAX_DEPTH - 10;
    let nest = |open: &str, middle: &str, close: &str| {
        [&open.repeat(depth), middle, &close.repeat(depth)].concat()
    };
    for expr in [
        nest("f(", "x", ")"),
        nest("[", "x", "]"),
        nest("", "x", " + x"),
        nest("QUERY(y <* x | EXISTS(x)) + ", "x", ""),
    ] {
        schema(&function(&format!("CASE x OF {expr} : RETURN ({expr}); END_CASE;")));
    }
    schema(&function(&nest("IF x THEN ", "RETURN (x);", " END_IF;")));
    schema(&function(&nest("CASE x OF 1 : ; 2 : ; 3 : ", "RETURN (x);", " END_CASE;")));
    schema(&function(
        &(nest("FUNCTION g : GENERIC; ", "", " RETURN (x); END_FUNCTION;") + " RETURN (g);"),
    ));
    schema(&format!("ENTITY e; WHERE {}; END_ENTITY;", nest("NOT (", "TRUE", ")")));
}

#[test]
fn a_long_case_is_shallow() {
    fn depth(node: Node<'_>) -> usize {
        let mut deepest = 0;
        node.for_each_child(&mut |child| deepest = deepest.max(depth(child)));
        deepest + 1
    }
    let actions = chain(LONG, |a, b| format!("{a} : RETURN ({b});"));
    let schema = schema(&function(&format!("CASE x OF {actions} END_CASE;")));
    assert!(depth(Node::Statement(&schema.program.functions[0].body[0])) < 100);
}

#[test]
fn aliases_do_not_grow_without_limit() {
    let nest = |target: &str| {
        function(
            &[
                &format!("ALIAS x FOR {target}; ").repeat(200),
                "RETURN (x);",
                &" END_ALIAS;".repeat(200),
            ]
            .concat(),
        )
    };
    schema(&nest("x"));
    let compilation = loader(&format!("SCHEMA s; {} END_SCHEMA;", nest("x[x[x]]"))).load().unwrap();
    assert!(compilation.errors().map(|error| error.code).eq([Code::TooDeep; 3]));
}

/// Every input of the snapshot tests, with each word in turn replaced by another of its words.
#[test]
fn mangled_schemas_never_panic() {
    let inputs = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/inputs");
    let list = |dir| std::fs::read_dir(dir).unwrap().map(|entry| entry.unwrap().path());
    for path in list(inputs).flat_map(list).filter(|path| path.extension().unwrap() == "exp") {
        let text = std::fs::read_to_string(path).unwrap();
        let words = text.split(|c: char| !c.is_ascii_alphanumeric() && c != '_');
        let names: Vec<_> =
            words.filter(|word| word.starts_with(|c: char| c.is_ascii_lowercase())).collect();
        for (index, name) in names.iter().enumerate() {
            let start = name.as_ptr().addr() - text.as_ptr().addr();
            let other = names[(index * 7 + 3) % names.len()];
            let mangled = [&text[..start], other, &text[start + name.len()..]].concat();
            loader(&mangled).pedantic(true).check().unwrap();
            if let Some(schema) = loader(&mangled).lints(true).load().unwrap().schema {
                crate::invariants::verify(&schema);
            }
        }
    }
}
