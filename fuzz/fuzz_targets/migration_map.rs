//! Any text is refused as a map, with a place, or else migrates a file to one that can be read.

#![no_main]

use express_migrate::{Error, Loss, Map, MapError, Migration};
use express_model::Loader;
use step_runtime::{Code, Input, Model, Schema};

fn assert_is_within(text: &str, error: &MapError) {
    assert!((1..=text.split('\n').count()).contains(&error.line), "{error}");
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text = express_parser::decode(bytes).to_string();
    let map = match Map::parse("fuzz.map", &*text) {
        Ok(map) => map,
        Err(error) => return assert_is_within(&text, &error),
    };
    let old = Loader::new().text("old.exp", include_str!("../shop/old.exp"));
    let new = Loader::new().text("new.exp", include_str!("../shop/new.exp"));
    let migration = match Migration::new(old, new, &[map]) {
        Ok(migration) => migration,
        Err(Error::Map(errors)) => return errors.iter().for_each(|it| assert_is_within(&text, it)),
        // Both schemas are sound, so any fault is the map's, and should have a place in it.
        Err(other) => panic!("{other}"),
    };
    let input = Input::new(&include_bytes!("../shop/orders.stp")[..]).unwrap();
    let Ok(migrated) = migration.run(&input, Loss::Allow) else { return };
    let result = Model::parse(&Schema::empty(), &migrated.bytes).unwrap();
    for finding in result.read_findings() {
        assert!(!matches!(finding.code, Code::Syntax | Code::DuplicateId), "{finding}");
    }
});
