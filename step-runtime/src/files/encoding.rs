//! `--encoding`: the names that it takes, and the advice to use it.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::finding::excerpt;

/// Enough text for a guess. The detector is slow, and a file may be large.
const SAMPLE_BYTES: usize = 32 << 10;

/// Windows's names for code pages, where the Encoding Standard lacks them.
const WINDOWS_NAMES: [(&str, &str); 5] = [
    ("cp874", "windows-874"),
    ("cp932", "shift_jis"),
    ("cp936", "gbk"),
    ("cp949", "euc-kr"),
    ("cp950", "big5"),
];

/// The encoding that `--encoding NAME` stands for. `name` is a label of the WHATWG Encoding
/// Standard or a Windows name such as `cp932`, in any letter case.
///
/// ```
/// use step_runtime::files::encoding_named;
///
/// assert_eq!(encoding_named("sjis").unwrap().name(), "Shift_JIS");
/// ```
///
/// # Errors
///
/// A sentence for the user, if the name is unknown or is that of UTF-16, which needs no naming.
pub fn encoding_named(name: &str) -> Result<&'static Encoding, String> {
    let hyphenated = name.trim().to_ascii_lowercase().replace(['_', ' '], "-");
    let alias = WINDOWS_NAMES.iter().find(|(windows, _)| *windows == hyphenated);
    let labels = [name, alias.map_or(&hyphenated, |(_, label)| label)];
    match labels.iter().find_map(|label| Encoding::for_label_no_replacement(label.as_bytes())) {
        Some(encoding) if encoding == UTF_16LE || encoding == UTF_16BE => {
            Err("UTF-16 is recognised without --encoding".to_owned())
        }
        Some(encoding) => Ok(encoding),
        None => Err(format!(
            "there is no encoding `{}`; some names are gbk, big5, shift_jis, euc-kr, koi8-r, \
             iso-8859-2 and windows-1250 to windows-1258",
            excerpt(name)
        )),
    }
}

/// The remark for a warning about bytes in an unknown encoding, if `text` has any such bytes.
pub(super) fn advice(text: &[u8]) -> Option<String> {
    str::from_utf8(text).err()?;
    let likely = likely(text);
    if likely == WINDOWS_1252 {
        return Some("that looks right, and --encoding NAME chooses another".to_owned());
    }
    let name = likely.name();
    Some(format!("it looks like {name}, so try --encoding {}", name.to_ascii_lowercase()))
}

/// Guesses from the strings that are not UTF-8. No code page has an apostrophe within a character.
fn likely(text: &[u8]) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    let mut room = SAMPLE_BYTES;
    for string in text.split(|&byte| byte == b'\'').filter(|it| str::from_utf8(it).is_err()) {
        let unwrapped = string.iter().copied().filter(|byte| !b"\r\n".contains(byte));
        let sample: Vec<_> = unwrapped.take(room).collect();
        detector.feed(&sample, false);
        room -= sample.len();
        // The sample may end within a character, and a space after that would rule its encoding out.
        if room == 0 {
            break;
        }
        detector.feed(b" ", false);
    }
    detector.guess(None, Utf8Detection::Deny)
}
