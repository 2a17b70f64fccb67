//! `expressc fmt`: schemas in one style.

use std::borrow::Cow;
use std::collections::HashSet;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::time::Duration;

use anstyle::{AnsiColor, Style};
use express_model::Diagnostic;
use express_parser::{FileId, FormatError, Formatter, Sources, decode};
use expressc_support::text::{counted, printable};
use serde::Serialize;
use similar::{Algorithm, TextDiff};
use step_check::{Content, Outputs};
use step_runtime::console::Status;
use step_runtime::files::find_schemas;

use crate::error::{Error, Result};
use crate::findings;
use crate::output::{Format, Output, STANDARD_STREAM, Summary, json_line, remark};

const EXAMPLES: &str = "\
Examples:
  expressc fmt shop.exp
  expressc fmt modules --check
  expressc fmt - --width 80 < shop.exp";

/// After this long, the differences in a file are shown in larger pieces than they need be.
const LONGEST_COMPARISON: Duration = Duration::from_secs(1);

/// Lay out EXPRESS schemas in one style, in place
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Fmt {
    /// Files, or folders of .exp files; `-` reads standard input and writes standard output
    #[arg(required = true, value_name = "FILE|DIR|-")]
    inputs: Vec<PathBuf>,

    /// Write nothing, show the differences, and exit with 1 if there are any
    #[arg(long)]
    check: bool,

    /// The number of columns to fit
    #[arg(long, value_name = "N", default_value_t = Formatter::WIDTH as u16)]
    #[arg(value_parser = clap::value_parser!(u16).range(20..))]
    width: u16,
}

/// What became of one file.
#[derive(Serialize)]
struct Outcome<'a> {
    file: Cow<'a, str>,
    changed: bool,
    /// With `--check`, as a unified diff.
    #[serde(skip_serializing_if = "Option::is_none")]
    diff: Option<String>,
    /// For `-`, so that standard output is still JSON.
    #[serde(skip_serializing_if = "Option::is_none")]
    text: Option<Cow<'a, str>>,
}

#[derive(Default, Serialize)]
struct Totals {
    files: usize,
    changed: usize,
    failed: usize,
}

impl Fmt {
    pub fn run(&self, output: Output) -> Result<Status> {
        let (mut totals, mut seen) = (Totals::default(), HashSet::new());
        let mut is_new = |path: &PathBuf| seen.insert(path.canonicalize().unwrap_or(path.clone()));
        for found in self.inputs.iter().flat_map(|input| files_of(input)) {
            if found.as_ref().is_ok_and(|path| !is_new(path)) {
                continue;
            }
            totals.files += 1;
            match found.and_then(|path| self.format(&path, output)) {
                Ok(is_changed) => totals.changed += usize::from(is_changed),
                Err(error @ Error::Output(_)) => return Err(error),
                Err(error) => {
                    output.fail(&error);
                    totals.failed += 1;
                }
            }
        }
        let is_filter =
            !self.check && self.inputs.iter().any(|input| input == Path::new(STANDARD_STREAM));
        if !is_filter || output.format == Format::Json {
            output.line(&self.summary(&totals), &Summary { summary: &totals })?;
        }
        Ok(match totals {
            Totals { failed: 1.., .. } => Status::Failed,
            Totals { changed: 1.., .. } if self.check => Status::Faulty,
            _ => Status::Clean,
        })
    }

    /// Says whether the file is, or would be, changed.
    fn format(&self, path: &Path, output: Output) -> Result<bool> {
        let is_stream = path == Path::new(STANDARD_STREAM);
        let mut old = Vec::new();
        let read = match is_stream {
            true => io::stdin().read_to_end(&mut old),
            false => std::fs::File::open(path).and_then(|mut file| file.read_to_end(&mut old)),
        };
        read.map_err(|cause| express_model::LoadError::Read { path: path.to_owned(), cause })?;
        let new = match Formatter::new().width(self.width.into()).format_bytes(FileId(0), &old) {
            Ok(new) => new,
            Err(cause) => return Err(explained(path, &old, cause, output)?),
        };
        let (file, changed) = (path.to_string_lossy(), old != new);
        let diff =
            (self.check && changed).then(|| differences(&file, &decode(&old), &decode(&new)));
        if changed && !self.check && !is_stream {
            let mut outputs = Outputs::new();
            let claimed = outputs.claim("fmt", path, Content::Schema)?;
            outputs.write(&claimed, &new)?;
        }
        let is_filter = is_stream && !self.check;
        match (output.format, diff) {
            (Format::Json, diff) => {
                let text = is_filter.then(|| decode(&new));
                output.write(&json_line(&Outcome { file, changed, diff, text }))?;
            }
            (Format::Text, Some(diff)) => output.write(&coloured(&diff, output))?,
            (Format::Text, None) if is_filter => output.write_bytes(&new)?,
            (Format::Text, None) => {}
        }
        Ok(changed)
    }

    fn summary(&self, totals: &Totals) -> String {
        let verb = if self.check { "would change" } else { "changed" };
        let failures = match totals.failed {
            0 => String::new(),
            failed => format!(", {failed} could not be formatted"),
        };
        format!("{}: {} {verb}{failures}", counted(totals.files, "file"), totals.changed)
    }
}

fn files_of(input: &Path) -> Vec<Result<PathBuf>> {
    match input.is_dir() {
        true => find_schemas(input).into_iter().map(|it| it.map_err(Error::Search)).collect(),
        false => vec![Ok(input.to_owned())],
    }
}

/// Shows the places that `cause` has, and gives the error to end with.
fn explained(path: &Path, bytes: &[u8], cause: FormatError, output: Output) -> Result<Error> {
    let mut sources = Sources::new();
    sources.add(path, decode(bytes));
    let reason = match cause {
        FormatError::Syntax(errors) => {
            for found in errors.iter().cloned().map(Diagnostic::from) {
                let shown = findings::render(output, &sources, &found);
                // Standard output may be on its way to a file, as the formatted schema.
                if output.format == Format::Json { output.write(&shown)? } else { remark(&shown) }
            }
            format!("it has {}", counted(errors.len(), "syntax error"))
        }
        FormatError::Changed(span) => format!("at line {}, {cause}", sources.location(span).line),
        other => other.to_string(),
    };
    Ok(Error::NotFormatted { path: path.to_owned(), reason })
}

fn differences(file: &str, old: &str, new: &str) -> String {
    let mut options = TextDiff::configure();
    let lines =
        options.algorithm(Algorithm::Patience).timeout(LONGEST_COMPARISON).diff_lines(old, new);
    lines.unified_diff().header(file, file).to_string()
}

fn coloured(diff: &str, output: Output) -> String {
    let line = |line: &str| {
        let style = match line.as_bytes()[0] {
            b'-' => output.style(AnsiColor::Red),
            b'+' => output.style(AnsiColor::Green),
            b'@' => output.style(AnsiColor::Cyan),
            _ => Style::new(),
        };
        format!("{style}{}{style:#}\n", printable(line))
    };
    diff.split(['\n', '\r']).filter(|line| !line.is_empty()).map(line).collect()
}
