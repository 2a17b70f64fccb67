//! Text in a code page that the user has named, such as GBK, converted to UTF-8.
//!
//! The whole file is converted before it is parsed. In Shift JIS, GBK and Big5 the second byte of a
//! character may be 0x5C, which a parser of bytes would take for a backslash.

use encoding_rs::{DecoderResult, Encoding};
use expressc_support::text::counted;

use crate::{Fault, Finding};

/// What the reader needs to know of a conversion, for its warnings.
#[derive(Debug, Clone, Copy)]
pub(super) struct Conversion {
    encoding: &'static Encoding,
    /// Whether the bytes were valid UTF-8 too, which text in a code page seldom is.
    was_utf8: bool,
    /// How many byte sequences were no characters of the encoding.
    invalid: usize,
    /// The offset in the converted text of the first of those.
    first_invalid: Option<usize>,
}

impl Conversion {
    /// The warning for the first string that has characters outside ASCII.
    pub fn unescaped_warning(&self) -> Finding {
        let fault = if self.was_utf8 { Fault::DoubtfulCodePage } else { Fault::CodePage };
        Finding::of(fault).having(self.encoding.name())
    }

    /// The warning for bytes that could not be converted, with the offset of the first.
    pub fn invalid_warning(&self) -> Option<(usize, Finding)> {
        let finding = Finding::of(Fault::InvalidBytes).expecting(self.encoding.name());
        Some((self.first_invalid?, finding.having(counted(self.invalid, "place"))))
    }
}

/// Converts `bytes` to UTF-8 with the same lines.
pub(super) fn convert(bytes: &[u8], encoding: &'static Encoding) -> (String, Conversion) {
    let was_utf8 = !bytes.is_ascii() && str::from_utf8(bytes).is_ok();
    let mut conversion = Conversion { encoding, was_utf8, invalid: 0, first_invalid: None };
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let (mut text, mut buffer) = (String::with_capacity(bytes.len()), "\0".repeat(4096));
    let mut start = 0;
    // A writer that wraps lines by bytes may split a character, so the decoder sees no line ends.
    for end in memchr::memchr2_iter(b'\n', b'\r', bytes).chain([bytes.len()]) {
        let (mut line, line_end) = (&bytes[start..end], bytes.get(end));
        loop {
            let (result, read, written) =
                decoder.decode_to_str_without_replacement(line, &mut buffer, line_end.is_none());
            text.push_str(&buffer[..written]);
            line = &line[read..];
            match result {
                DecoderResult::InputEmpty => break,
                DecoderResult::OutputFull => {}
                DecoderResult::Malformed(..) => {
                    conversion.invalid += 1;
                    conversion.first_invalid.get_or_insert(text.len());
                    text.push(char::REPLACEMENT_CHARACTER);
                }
            }
        }
        text.extend(line_end.map(|&byte| char::from(byte)));
        start = end + 1;
    }
    (text, conversion)
}
