//! Applies the `HEADER` statements of the maps to the file's description.

use step_runtime::{Header, HeaderField};

use crate::migration::Step;
use crate::{Action, Note};

/// The strings of `FILE_DESCRIPTION` if any of them changes, with a note for each change.
pub(super) fn description(
    step: &Step,
    header: &Header,
    notes: &mut Vec<Note>,
) -> Option<Vec<String>> {
    let before = header.get(HeaderField::Description);
    let mut texts: Vec<_> = before.iter().map(|&text| text.to_owned()).collect();
    for edit in step.maps.iter().flat_map(|map| &map.syntax.header_edits) {
        for text in &mut texts {
            let found = find(&edit.pattern, text).filter(|it| text[it.clone()] != edit.replacement);
            let Some(found) = found else { continue };
            let (was, is) = (&text[found.clone()], &edit.replacement);
            notes.push(Note {
                action: Action::Warned,
                instance: None,
                item: "FILE_DESCRIPTION".to_owned(),
                message: format!("the header said `{was}`, and now says `{is}`"),
                reason: edit.reason.clone(),
            });
            text.replace_range(found, is);
        }
    }
    (texts != before).then_some(texts)
}

/// The first part of `text` that `pattern` matches in any letter case. Each `*` stands for as
/// little as it can.
fn find(pattern: &str, text: &str) -> Option<std::ops::Range<usize>> {
    let (pattern, text) = (pattern.to_ascii_lowercase(), text.to_ascii_lowercase());
    let (mut start, mut end) = (None, 0);
    for piece in pattern.split('*') {
        let at = end + text[end..].find(piece)?;
        start.get_or_insert(at);
        end = at + piece.len();
    }
    Some(start?..end)
}
