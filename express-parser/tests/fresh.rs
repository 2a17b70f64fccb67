//! The committed parser was generated from the committed grammar.

use std::fs;

use sha3::{Digest, Sha3_256};

const GRAMMAR: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/src/parser/grammar.lalrpop");
const GENERATED: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/src/parser/grammar.rs");

/// Compares the hash that lalrpop leaves in its output, as generating is slow in a debug build.
#[test]
fn generated_parser_is_fresh() {
    #[cfg(feature = "regenerate")]
    if std::env::var_os("EXPRESSC_BLESS").is_some_and(|value| value == "1") {
        let mut lalrpop = lalrpop::Configuration::new();
        lalrpop.emit_whitespace(false).emit_comments(false).process_file(GRAMMAR).unwrap();
    }
    let hash = Sha3_256::digest(fs::read(GRAMMAR).unwrap());
    let hash: String = hash.iter().map(|byte| format!("{byte:02x}")).collect();
    assert_eq!(
        fs::read_to_string(GENERATED).unwrap().lines().nth(1),
        Some(format!("// sha3: {hash}").as_str()),
        "run `EXPRESSC_BLESS=1 cargo test -p express-parser --test fresh --features regenerate`"
    );
}
