//! The command line of a generated validator.

use std::ffi::OsString;
use std::io::{IsTerminal, Write};
use std::path::PathBuf;

use expressc_support::text::printable;
use lexopt::prelude::*;

use super::{Choice, Format, Status, Validator, encoding_named};
use crate::{Options, Schema};

const USAGE: &str = "\
Usage: validate FILE|DIR... [--format text|json] [--partial] [--allow RULE]... [--strict] [--jobs N]
                [--encoding NAME] [--explain N|all]";

/// The whole of a validator for one schema. `arguments` are those after the program's name.
///
/// ```no_run
/// # let schema = step_runtime::Schema::empty();
/// use std::{env, io};
///
/// let status = step_runtime::console::run(&schema, env::args_os().skip(1), io::stdout(), io::stderr());
/// ```
pub fn run(
    schema: &Schema,
    arguments: impl IntoIterator<Item = OsString>,
    mut out: impl Write + IsTerminal,
    mut errors: impl Write,
) -> Status {
    let done = match parse(schema, lexopt::Parser::from_args(arguments)) {
        Ok(Some((mut validator, options, paths))) => {
            let wants_colour = std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
            if validator.format == Format::Text && wants_colour && out.is_terminal() {
                validator.format = Format::ColouredText;
            }
            let choice = Choice::new(schema.clone(), options);
            validator.validate(&paths, &|_| Ok(choice.clone()), &mut out, &mut errors)
        }
        Ok(None) => writeln!(out, "{USAGE}").map(|()| Status::Clean),
        Err(error) => writeln!(errors, "error: {}\n{USAGE}", printable(&error.to_string()))
            .map(|()| Status::Failed),
    };
    done.unwrap_or_else(|error| {
        // There is nowhere left to say it if this fails too.
        let _ = writeln!(errors, "error: cannot write the report: {error}");
        Status::Failed
    })
}

/// `None` if help was asked for.
fn parse(
    schema: &Schema,
    mut parser: lexopt::Parser,
) -> Result<Option<(Validator, Options, Vec<PathBuf>)>, lexopt::Error> {
    let (mut validator, mut options, mut paths) =
        (Validator::default(), Options::new(), Vec::new());
    while let Some(argument) = parser.next()? {
        match argument {
            Long("format") => {
                validator.format = parser.value()?.parse_with(|format| match format {
                    "text" => Ok(Format::Text),
                    "json" => Ok(Format::Json),
                    _ => Err("the format is text or json"),
                })?;
            }
            Long("partial") => options = options.partial(true),
            Long("allow") => {
                let rule = parser.value()?.string()?;
                schema.check_rule_name(&rule).map_err(|unknown| unknown.to_string())?;
                options = options.allow(rule);
            }
            Long("explain") => options = options.explain(parser.value()?.parse()?),
            Long("strict") => validator.is_strict = true,
            Long("jobs") => validator.jobs = Some(parser.value()?.parse()?),
            Long("encoding") => {
                validator.encoding = Some(encoding_named(&parser.value()?.string()?)?);
            }
            Long("help") | Short('h') => return Ok(None),
            Value(path) => paths.push(path.into()),
            _ => return Err(argument.unexpected()),
        }
    }
    if paths.is_empty() {
        return Err("no file was given".into());
    }
    Ok(Some((validator, options, paths)))
}
