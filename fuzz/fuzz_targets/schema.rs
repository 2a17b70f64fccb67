//! Any text is checked and loaded without a panic, a hang or a stack overflow.

#![no_main]

use express_model::Loader;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text = String::from_utf8_lossy(bytes);
    let loader = || Loader::new().text("fuzz.exp", &*text);
    drop(loader().check());
    drop(loader().load());
});
