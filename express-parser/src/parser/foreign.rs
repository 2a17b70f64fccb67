//! Files that are not EXPRESS at all.

use expressc_support::text::conflict_marker;

use crate::lexer::is_space;
use crate::{FileId, Span, SyntaxError};

/// How other formats start, what to call them, and what to do.
const FORMATS: &[(&str, &str, &str)] = &[
    (
        "ISO-10303-21",
        "STEP data (ISO 10303-21)",
        "its FILE_SCHEMA line names the schema, which is usually in a `.exp` file",
    ),
    ("<!DOCTYPE html", "an HTML page", RAW),
    ("<html", "an HTML page", RAW),
    ("<", "XML", PLAIN),
    ("%PDF-", "a PDF document", PLAIN),
    ("{\\rtf", "an RTF document", PLAIN),
    ("{", "JSON", PLAIN),
    ("PK\u{3}\u{4}", "a zip archive", "unpack it first"),
    ("version https://git-lfs", "a Git LFS pointer", "fetch the file itself with `git lfs pull`"),
];
const RAW: &str = "if it was downloaded, fetch the raw file rather than the page that shows it";
const PLAIN: &str = "a schema is plain text that starts with `SCHEMA name;`";

/// Spans hold 32-bit offsets.
pub fn check_size(file: FileId, length: usize) -> Result<(), SyntaxError> {
    match u32::try_from(length) {
        Ok(_) => Ok(()),
        Err(_) => Err(whole_file(file, "this file is too large: the limit is 4 GB")),
    }
}

pub fn check_format(file: FileId, text: &str) -> Result<(), SyntaxError> {
    let start = text.trim_start_matches(is_space).as_bytes();
    let starts_with = |prefix: &str| {
        start.get(..prefix.len()).is_some_and(|start| start.eq_ignore_ascii_case(prefix.as_bytes()))
    };
    let (what, help) = match FORMATS.iter().find(|(prefix, ..)| starts_with(prefix)) {
        // The parser reports that, and it would otherwise be taken for XML.
        _ if conflict_marker(start).is_some() => return Ok(()),
        Some(&(_, what, help)) => (what, help),
        None if ["SCHEMA", "(*", "--"].into_iter().any(starts_with) => return Ok(()),
        None if start.iter().take(1024).any(|&byte| byte < b'\t') => ("binary data", PLAIN),
        None => return Ok(()),
    };
    Err(whole_file(file, &format!("this file is {what}, not an EXPRESS schema")).with_help(help))
}

/// The error for a file without tokens.
pub fn empty(file: FileId, text: &str) -> SyntaxError {
    let blank = text.chars().all(is_space);
    let message =
        if blank { "this file is empty" } else { "this file has only remarks, and no schema" };
    whole_file(file, message).with_help(PLAIN)
}

fn whole_file(file: FileId, message: &str) -> SyntaxError {
    SyntaxError::new(Span::new(file, 0, 0), message)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    #[cfg(target_pointer_width = "64")]
    fn offsets_must_fit_in_a_span() {
        assert!(check_size(FileId(0), u32::MAX as usize).is_ok());
        assert!(check_size(FileId(0), 1 << 32).unwrap_err().message.contains("4 GB"));
    }
}
