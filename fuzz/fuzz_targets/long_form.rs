//! The last schema of any file has errors of its own, or else gives a long form that compiles.

#![no_main]

use express_model::{Loader, LongFormError};
use express_parser::{FormatError, decode, scan};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text = decode(bytes);
    let Some(root) = scan::schema_names(&text).last() else { return };
    match Loader::new().text("fuzz.exp", &*text).root(root).long_form(None) {
        Err(LongFormError::Inexpressible(result)) => {
            let errors = result.errors().map(|error| error.render(&result.sources, false));
            panic!("{}", errors.collect::<Vec<_>>().join("\n"));
        }
        Err(LongFormError::Format(error @ FormatError::Changed(_))) => panic!("{error:?}"),
        _ => {}
    }
});
