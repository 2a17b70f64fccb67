//! Marks the words in which two pieces of EXPRESS differ.

use std::collections::BTreeSet;
use std::ops::Range;

use express_parser::scan;
use similar::{Algorithm, DiffTag};
use step_schema::Tables;

use crate::{Change, Diff};

/// Finding the smallest difference takes quadratic time. Past this many words, all between the
/// first difference and the last are marked.
const MOST_WORDS: usize = 12_000;

/// The byte ranges to mark in the old and the new text of a change, if it has both. An empty range
/// is the place where the other text has more words.
pub(super) fn of(diff: &Diff<'_>, change: &Change) -> [Vec<Range<usize>>; 2] {
    let Some((old, new)) = change.old_text.as_ref().zip(change.new_text.as_ref()) else {
        return Default::default();
    };
    let differing = &change.differing_words;
    let words = |text, tables, sign| words(text, tables, differing, sign);
    differences(words(old, &diff.old.tables, '-'), words(new, &diff.new.tables, '+'))
}

#[derive(Default)]
struct Words {
    /// What is compared: letter case, split strings and schema names are gone from it.
    keys: Vec<String>,
    ranges: Vec<Range<usize>>,
}

/// Splits `text` into words. The key of one that is or names one of `differing` starts with `sign`,
/// so that it matches nothing in the other text.
fn words(text: &str, tables: &Tables, differing: &BTreeSet<String>, sign: char) -> Words {
    let tokens: Vec<_> = scan::tokens(text).collect();
    let word = |at: usize| tokens.get(at).map(|range| &text[range.clone()]);
    let string = |at| word(at)?.strip_prefix('\'')?.strip_suffix('\'');
    let (mut words, mut at) = (Words::default(), 0);
    while let Some(first) = tokens.get(at) {
        let (key, differs) = match string(at).map(str::to_owned) {
            Some(mut joined) => {
                while let (Some("+"), Some(piece)) = (word(at + 1), string(at + 2)) {
                    joined += piece;
                    at += 2;
                }
                let mut names = joined.split('.').skip(1).map(str::to_ascii_lowercase);
                let differs =
                    differing.contains(&joined) || names.any(|it| differing.contains(&it));
                (string_key(&joined, tables), differs)
            }
            None => {
                let key = text[first.clone()].to_ascii_lowercase();
                let differs = differing.contains(&key);
                (key, differs)
            }
        };
        words.keys.push(if differs { format!("{sign}{key}") } else { key });
        words.ranges.push(first.start..tokens[at].end);
        at += 1;
    }
    words
}

/// The form in which a string is compared. If it names a type, the schema and letter case are
/// dropped.
fn string_key(value: &str, tables: &Tables) -> String {
    let is_loaded = |schema| tables.schemas.iter().any(|it| it.eq_ignore_ascii_case(schema));
    let Some((_, rest)) = value.split_once('.').filter(|(schema, _)| is_loaded(*schema)) else {
        return format!("'{value}");
    };
    let (name, folded) = (rest.split('.').next().unwrap_or(rest), rest.to_ascii_uppercase());
    let is_type = || tables.types.iter().any(|it| it.name.eq_ignore_ascii_case(name));
    format!("'.{}", if folded == rest || is_type() { &folded } else { rest })
}

/// The byte ranges to mark in the old text and in the new.
fn differences(old: Words, new: Words) -> [Vec<Range<usize>>; 2] {
    let (a, b) = (&old.keys, &new.keys);
    let start = a.iter().zip(b).take_while(|(a, b)| a == b).count();
    let end =
        a[start..].iter().rev().zip(b[start..].iter().rev()).take_while(|(a, b)| a == b).count();
    let middle = [start..a.len() - end, start..b.len() - end];
    let mut edits: Vec<[Range<usize>; 2]> = Vec::new();
    if middle[0].len() + middle[1].len() > MOST_WORDS {
        edits.push(middle);
    } else {
        let all = similar::capture_diff_slices(Algorithm::Myers, a, b);
        let mut at = [0, 0];
        for edit in all {
            let from = at;
            at = [at[0] + edit.old_range().len(), at[1] + edit.new_range().len()];
            match edits.last_mut() {
                _ if edit.tag() == DiffTag::Equal => {}
                // Punctuation that happens to match within a rewritten passage is only noise.
                Some(last)
                    if a[last[0].end..from[0]].iter().map(String::len).sum::<usize>() < 2 =>
                {
                    (last[0].end, last[1].end) = (at[0], at[1]);
                }
                _ => edits.push([from[0]..at[0], from[1]..at[1]]),
            }
        }
    }
    [(0, &old.ranges), (1, &new.ranges)].map(|(side, ranges)| {
        let gap = |at: usize| ranges.get(at).map(|it| it.start).or(ranges.last().map(|it| it.end));
        let bytes = |words: &Range<usize>| match words.is_empty() {
            true => gap(words.start).map(|at| at..at),
            false => Some(ranges[words.start].start..ranges[words.end - 1].end),
        };
        edits.iter().filter_map(|edit| bytes(&edit[side])).collect()
    })
}
