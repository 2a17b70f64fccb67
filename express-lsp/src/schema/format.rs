//! `expressc fmt`, as edits.

use express_parser::{FileId, Formatter};
use lsp_types::TextEdit;

use crate::document::Document;

/// `None` if the document has a syntax error, of which it has a diagnostic.
pub fn format(document: &Document) -> Option<Vec<TextEdit>> {
    let old = &document.text;
    let new = Formatter::new().format(FileId(0), old).ok()?;
    if new == *old {
        return Some(Vec::new());
    }
    // Whole lines that are the same at the start and at the end stay, so the cursor does too.
    let same = |a: &str, b: &str| (a == b).then_some(a.len());
    let lines = |text| str::split_inclusive(text, '\n');
    let start: usize = lines(old).zip(lines(&new)).map_while(|(a, b)| same(a, b)).sum();
    let end: usize = lines(&old[start..])
        .rev()
        .zip(lines(&new[start..]).rev())
        .map_while(|(a, b)| same(a, b))
        .sum();
    let range = document.lines.range(start..old.len() - end);
    Some(vec![TextEdit::new(range, new[start..new.len() - end].to_owned())])
}
