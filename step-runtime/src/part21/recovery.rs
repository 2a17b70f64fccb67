//! Finding the end of a faulty record, so that it costs no other.

use super::scanner::Scanner;
use crate::Id;

/// Whether `text` starts with `#12=` or `ENDSEC`.
pub(super) fn starts_statement(text: &[u8]) -> bool {
    let Some(after_hash) = text.strip_prefix(b"#") else {
        return text.starts_with(b"ENDSEC");
    };
    let digits = after_hash.iter().take_while(|byte| byte.is_ascii_digit()).count();
    digits > 0 && after_hash[digits..].trim_ascii_start().starts_with(b"=")
}

/// Moves from the start of a faulty record to just past its end, and gives the names in it.
///
/// A stray apostrophe would turn the rest of the file inside out, so a statement that follows a
/// line end or a semicolon ends the record even within a string.
pub(super) fn skip_record(scanner: &mut Scanner) -> Vec<Id> {
    let start = scanner.at;
    let mut names = Vec::new();
    let mut in_string = false;
    let mut at_break = false;
    while !scanner.is_at_end() {
        let byte = scanner.peek();
        let may_start = at_break || (!in_string && byte == b'#');
        if scanner.at > start && may_start && starts_statement(scanner.rest()) {
            break;
        }
        at_break =
            matches!(byte, b'\n' | b'\r' | b';') || (at_break && matches!(byte, b' ' | b'\t'));
        match byte {
            b'\'' => in_string = !in_string,
            b';' if !in_string => {
                scanner.at += 1;
                break;
            }
            b'/' if !in_string && scanner.skip_comment() => continue,
            b'#' => {
                let is_own_name = scanner.at == start;
                names.extend(scanner.name().ok().filter(|_| !is_own_name));
                continue;
            }
            _ => {}
        }
        scanner.at += 1;
    }
    names
}
