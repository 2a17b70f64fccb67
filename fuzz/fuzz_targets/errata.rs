//! Any text is applied to a schema as errata. If the result compiles, it validates a file.

#![no_main]

use express_model::Loader;
use step_runtime::Model;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let errata = express_parser::decode(bytes);
    let loader = Loader::new()
        .text("old.exp", include_str!("../shop/old.exp"))
        .errata_text("errata.exp", errata);
    // `validate` keeps the published rules, to tell slips from faults. `generate --errata` does not.
    for keeps_published in [true, false] {
        let loaded = loader.clone().keep_published_rules(keeps_published).load();
        let Some(schema) = loaded.ok().and_then(|it| it.schema) else { continue };
        let schema = express_eval::interpret(schema);
        let model = Model::parse(&schema, include_bytes!("../shop/orders.stp")).unwrap();
        // No erratum can mend the file's dangling reference.
        assert!(model.validate().errors().next().is_some());
    }
});
