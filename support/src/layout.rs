//! Paragraphs and tables for a terminal. Widths are in columns, so a Chinese character counts as two.

use std::borrow::Cow;
use std::fmt;

use textwrap::core::display_width;
use textwrap::{Options, WordSplitter};

use crate::text::printable;

/// Breaks `text` at spaces into lines of up to `width` columns. A longer word is never split.
pub fn wrap(text: &str, width: usize) -> Vec<Cow<'_, str>> {
    textwrap::wrap(text, options(width))
}

/// As [`wrap`], for text that continues a line of which `used` columns are taken. Each further line
/// starts with `indent`. The first line is empty if not even one word fits on it.
pub fn wrap_after(text: &str, used: usize, indent: &str, width: usize) -> Vec<String> {
    let options = options(width).subsequent_indent(indent);
    let first_word = text.split(' ').next().unwrap_or_default();
    if used > indent.len() && used + display_width(first_word) > width {
        let lines = textwrap::wrap(text, options.initial_indent(indent));
        return ["".into()].into_iter().chain(lines).map(Cow::into_owned).collect();
    }
    let taken = " ".repeat(used);
    let lines = textwrap::wrap(text, options.initial_indent(&taken));
    let mut lines: Vec<_> = lines.into_iter().map(Cow::into_owned).collect();
    if let Some(first) = lines.first_mut() {
        first.drain(..used.min(first.len()));
    }
    lines
}

fn options<'a>(width: usize) -> Options<'a> {
    Options::new(width).break_words(false).word_splitter(WordSplitter::NoHyphenation)
}

/// Lays out `rows` as a table, with two spaces between columns, and returns its lines.
///
/// The columns at the positions in `right_aligned` are padded on the left. A cell that is wider than
/// `widest` pushes the rest of its own row along, and does not widen its column.
pub fn table<const COLUMNS: usize>(
    rows: &[[String; COLUMNS]],
    widest: usize,
    right_aligned: &[usize],
) -> Vec<String> {
    let widths: [usize; COLUMNS] = std::array::from_fn(|column| {
        let widths = rows.iter().map(|row| display_width(&row[column]));
        widths.filter(|&width| width <= widest).max().unwrap_or(0)
    });
    let padded = |(column, cell): (usize, &String)| {
        let padding = " ".repeat(widths[column].saturating_sub(display_width(cell)));
        if right_aligned.contains(&column) { padding + cell } else { cell.clone() + &padding }
    };
    let line = |row: &[String; COLUMNS]| {
        row.iter().enumerate().map(padded).collect::<Vec<_>>().join("  ").trim_end().to_owned()
    };
    rows.iter().map(line).collect()
}

/// Writes `lines` under `title`, if there are any.
pub fn section(f: &mut fmt::Formatter<'_>, title: &str, lines: Vec<String>) -> fmt::Result {
    if !lines.is_empty() {
        writeln!(f, "\n{title}")?;
    }
    lines.iter().try_for_each(|line| writeln!(f, "{}", printable(&format!("  {line}")).trim_end()))
}

/// A [`table`] of text that may not be safe to print.
pub fn aligned<const COLUMNS: usize>(rows: impl Iterator<Item = [String; COLUMNS]>) -> Vec<String> {
    const WIDEST_COLUMN: usize = 56;
    let rows: Vec<_> = rows.map(|row| row.map(|cell| printable(&cell))).collect();
    table(&rows, WIDEST_COLUMN, &[])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_break_only_at_spaces() {
        assert_eq!(wrap("⌖⌀ éé well-known x", 5), ["⌖⌀ éé", "well-known", "x"]);
        assert_eq!(wrap("", 5), [""]);
    }

    #[test]
    fn a_paragraph_can_continue_a_line() {
        assert_eq!(wrap_after("ab cd ef gh", 5, "  ", 8), ["ab", "  cd ef", "  gh"]);
        assert_eq!(wrap_after("abcd e", 5, "  ", 8), ["", "  abcd e"]);
    }

    #[test]
    fn an_overlong_cell_does_not_widen_its_column() {
        let rows = [["1", "孔", "a"], ["10", "far too long", "b"], ["2", "abc", ""]];
        let lines = table(&rows.map(|row| row.map(str::to_owned)), 5, &[0]);
        assert_eq!(lines, [" 1  孔   a", "10  far too long  b", " 2  abc"]);
    }
}
