//! Any bytes are formatted or refused. Only the layout changes, and a second run changes nothing.

#![no_main]

use express_parser::{FileId, FormatError, Formatter};

const WIDTHS: [usize; 4] = [1, 30, 60, Formatter::WIDTH];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let formatter = Formatter::new().width(WIDTHS[bytes.len() % WIDTHS.len()]);
    match formatter.format_bytes(FileId(0), bytes) {
        Ok(once) => {
            let twice = formatter.format_bytes(FileId(0), &once).expect("the result formats");
            assert_eq!(String::from_utf8_lossy(&once), String::from_utf8_lossy(&twice));
        }
        Err(error) => assert!(!matches!(error, FormatError::Changed(_)), "{error:?}"),
    }
});
