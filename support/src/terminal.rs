//! Lays out messages for a terminal as a compiler does: a headline, a place, quoted lines and labels.

use std::fmt::{Display, Write};

use anstyle::{AnsiColor, Style};

use crate::text::{first_few, printable, shortened, wrapped};

/// The places that are listed after "also"; the rest are counted.
const PLACES_SHOWN: usize = 4;
const CODE_WIDTH: usize = 87;
const MOST_CHARACTERS: usize = 240;
const MOST_LINES: usize = 8;

/// How a headline or a count is to strike the reader.
#[derive(Clone, Copy)]
pub enum Tone {
    /// Green.
    Good,
    /// Yellow.
    Warning,
    /// Red.
    Error,
}

/// Collects the text of a report. Each method adds whole lines, and makes what it is given safe to
/// print.
pub struct Printer {
    is_coloured: bool,
    text: String,
}

impl Printer {
    /// A printer that has written nothing.
    pub fn new(is_coloured: bool) -> Self {
        Self { is_coloured, text: String::new() }
    }

    /// All that was written.
    pub fn finish(self) -> String {
        self.text
    }

    fn bold(&self, colour: Option<AnsiColor>) -> Style {
        match self.is_coloured {
            true => Style::new().bold().fg_color(colour.map(Into::into)),
            false => Style::new(),
        }
    }

    fn style(&self, tone: Tone) -> Style {
        self.bold(Some(match tone {
            Tone::Good => AnsiColor::Green,
            Tone::Warning => AnsiColor::Yellow,
            Tone::Error => AnsiColor::Red,
        }))
    }

    fn frame(&self) -> Style {
        self.bold(Some(AnsiColor::Blue))
    }

    fn push(&mut self, line: impl Display) {
        let _ = writeln!(self.text, "{line}");
    }

    /// Plain text.
    pub fn line(&mut self, text: &str) {
        self.push(printable(text));
    }

    /// A line of three parts, with the middle one in `tone`.
    pub fn stressed(&mut self, [before, stressed, after]: [&str; 3], tone: Tone) {
        let ([before, stressed, after], style) =
            ([before, stressed, after].map(printable), self.style(tone));
        self.push(format_args!("{before}{style}{stressed}{style:#}{after}"));
    }

    /// Text that stands out.
    pub fn heading(&mut self, text: &str) {
        let frame = self.frame();
        self.push(format_args!("{frame}{}{frame:#}", printable(text)));
    }

    /// `text`, with `label` in the margin.
    pub fn labelled(&mut self, label: &str, text: &str) {
        let frame = self.frame();
        self.push(format_args!("{frame}{label:>9}{frame:#} {}", printable(text)));
    }

    /// `error[code]: message`, or the same for a warning.
    pub fn headline(&mut self, is_error: bool, code: &str, message: &str) {
        let (severity, tone) =
            if is_error { ("error", Tone::Error) } else { ("warning", Tone::Warning) };
        let (alert, bold, message) = (self.style(tone), self.bold(None), printable(message));
        self.push(format_args!("{alert}{severity}[{code}]{alert:#}: {bold}{message}{bold:#}"));
    }

    /// `--> file:line:column`.
    pub fn place(&mut self, file: &str, line_and_column: Option<(u32, u32)>) {
        let place = line_and_column.map(|(line, column)| format!(":{line}:{column}"));
        let (frame, file, place) = (self.frame(), printable(file), place.unwrap_or_default());
        self.push(format_args!("  {frame}-->{frame:#} {file}{place}"));
    }

    /// The start of `text`, with the numbers of its lines, of which the first is `first_line`.
    pub fn quote(&mut self, first_line: u32, text: &str) {
        let by_length = text.char_indices().nth(MOST_CHARACTERS).map(|(end, _)| end);
        let by_lines = text.match_indices('\n').nth(MOST_LINES - 1).map(|(end, _)| end);
        let shown = match by_length.into_iter().chain(by_lines).min() {
            Some(end) => format!("{}…", &text[..end]),
            None => text.to_owned(),
        };
        let frame = self.frame();
        for (text, line) in shown.lines().map(printable).zip(u64::from(first_line)..) {
            self.push(format_args!("{frame}{line:>7} |{frame:#} {text}"));
        }
    }

    /// The start of one long line of `code`, wrapped, with `label` in the margin.
    pub fn code(&mut self, label: &str, code: &str) {
        let mut lines = wrapped(code, CODE_WIDTH, CODE_WIDTH);
        if lines.len() > MOST_LINES {
            lines.truncate(MOST_LINES);
            lines.push("…");
        }
        for (line, label) in lines.iter().zip([label].into_iter().chain(std::iter::repeat(""))) {
            self.labelled(label, &shortened(line.trim_end(), MOST_CHARACTERS));
        }
    }

    /// The first few of the further `places` that have the same fault, if there are any.
    pub fn also(&mut self, places: impl ExactSizeIterator<Item = String>) {
        let rest = if places.len() > PLACES_SHOWN { "; --format json lists all" } else { "" };
        if places.len() > 0 {
            self.labelled("also:", &(first_few(places, PLACES_SHOWN, ", ") + rest));
        }
    }
}
