//! Results go to standard output, and everything else to standard error.

use std::io::{self, IsTerminal, Write};

use anstream::stream::RawStream;
use anstream::{AutoStream, ColorChoice};
use anstyle::{AnsiColor, Style};
use express_model::Compilation;
use expressc_support::files::unless_closed;
use expressc_support::text::{inert_json, printable};
use serde::Serialize;
use step_check::SchemaError;
use step_runtime::console::Status;

use crate::error::{Error, Result};

/// Stands for standard input or standard output, where a path is expected.
pub const STANDARD_STREAM: &str = "-";

/// A schema that is given to anything but `check` shows only so many of its errors.
const ERRORS_SHOWN: usize = 20;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    #[default]
    Text,
    Json,
}

/// How standard output is written.
#[derive(Debug, Clone, Copy)]
pub struct Output {
    pub format: Format,
    pub is_coloured: bool,
}

/// The last JSON line about an input.
#[derive(Serialize)]
pub struct Summary<T> {
    pub summary: T,
}

impl Output {
    pub fn new(format: Format) -> Self {
        Self { format, is_coloured: format == Format::Text && takes_colour(io::stdout()) }
    }

    pub fn style(self, colour: AnsiColor) -> Style {
        bold(colour, self.is_coloured)
    }

    /// Writes `text`, in which the user's own words are already [`printable`].
    pub fn write(self, text: &str) -> Result<()> {
        self.write_bytes(text.as_bytes())
    }

    /// Writes the content of a file, as it is.
    pub fn write_bytes(self, bytes: &[u8]) -> Result<()> {
        let mut out = io::stdout().lock();
        let written = out.write_all(bytes).and_then(|()| out.flush());
        unless_closed(written).map_err(Error::Output)
    }

    /// Writes one result, as a line in the chosen format.
    pub fn line(self, text: &str, json: &impl Serialize) -> Result<()> {
        match self.format {
            Format::Text => self.write(&(printable(text) + "\n")),
            Format::Json => self.write(&json_line(json)),
        }
    }

    /// Says why a job could not be done.
    pub fn fail(self, error: &Error) -> Status {
        if let Error::Schema(error) = error
            && let SchemaError::Faulty { compilation, .. } = &**error
        {
            show_errors(compilation);
        }
        let alert = bold(AnsiColor::Red, takes_colour(io::stderr()));
        remark(&format!("{alert}error{alert:#}: {}", printable_lines(&error.to_string())));
        Status::Failed
    }
}

/// Writes a warning about the command's own arguments to standard error.
pub fn warn(warning: &impl ToString) {
    let alert = bold(AnsiColor::Yellow, takes_colour(io::stderr()));
    remark(&format!("{alert}warning{alert:#}: {}", printable_lines(&warning.to_string())));
}

/// Writes the first errors of a schema to standard error.
pub fn show_errors(compilation: &Compilation) {
    for diagnostic in compilation.errors().take(ERRORS_SHOWN) {
        remark(&(diagnostic.render(&compilation.sources, takes_colour(io::stderr())) + "\n\n"));
    }
}

/// Writes to standard error. If that fails, there is nowhere left to say so.
pub fn remark(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}

pub fn json_line(value: &impl Serialize) -> String {
    let json = serde_json::to_string(value).expect("results are structs of strings and numbers");
    inert_json(&json, &[]) + "\n"
}

/// Each line of `text` made [`printable`], and ended.
pub fn printable_lines(text: &str) -> String {
    text.lines().map(|line| printable(line) + "\n").collect()
}

fn bold(colour: AnsiColor, is_coloured: bool) -> Style {
    if is_coloured { colour.on_default().bold() } else { Style::new() }
}

/// Anstream reads `NO_COLOR` and `TERM`, and turns escape codes on where Windows needs that.
fn takes_colour(stream: impl RawStream + IsTerminal) -> bool {
    IsTerminal::is_terminal(&stream)
        && AutoStream::auto(stream).current_choice() == ColorChoice::AlwaysAnsi
}
