//! Any bytes are read, validated and written, and what is written reads back the same.

#![no_main]

use std::sync::LazyLock;

use express_model::Loader;
use step_runtime::{Model, Record, Schema};

static SCHEMA: LazyLock<Schema> = LazyLock::new(|| {
    let text = include_str!("../../schemas/ifc_draughting.exp");
    let compilation = Loader::new().text("ifc_draughting.exp", text).load().unwrap();
    express_eval::interpret(compilation.schema.unwrap())
});

/// The text of each record that could be parsed, and the name of any other.
fn records(model: &Model) -> Vec<String> {
    let text = |it: Record| it.parts().next().map_or(it.id().to_string(), |_| it.to_string());
    model.records().map(text).collect()
}

libfuzzer_sys::fuzz_target!(init: LazyLock::force(&SCHEMA), |bytes: &[u8]| {
    let Ok(model) = Model::parse(&SCHEMA, bytes) else { return };
    for finding in model.validate().findings {
        assert!(finding.message.len() < 2000, "{finding}");
    }
    let written = model.to_bytes().unwrap();
    let again = Model::parse(&SCHEMA, &written).unwrap();
    assert_eq!(records(&model), records(&again));
    assert_eq!(model.header(), again.header());
    let rewritten = again.to_bytes().unwrap();
    assert_eq!(written.escape_ascii().to_string(), rewritten.escape_ascii().to_string());
});
