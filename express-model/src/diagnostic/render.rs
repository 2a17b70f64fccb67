//! A diagnostic as text, with its source lines.

use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use express_parser::{Sources, Span};
use expressc_support::text;

use super::{Diagnostic, Severity};

/// The most characters shown before a span, and from its start.
const CONTEXT: usize = 100;

impl Diagnostic {
    /// Formats the message with the source line that it is about, as rustc does. The text has no
    /// final newline.
    pub fn render(&self, sources: &Sources, colour: bool) -> String {
        let level = match self.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
        };
        let title = level.primary_title(without_controls(&self.message)).id(self.code.as_str());
        let mut primary = with_excerpt(Group::with_title(title), sources, self.span);
        if let Some(help) = &self.help {
            primary = primary.element(Level::HELP.message(without_controls(help)));
        }
        let mut groups = vec![primary];
        for (span, note) in &self.related {
            let title = Level::NOTE.secondary_title(without_controls(note));
            groups.push(with_excerpt(Group::with_title(title), sources, *span));
        }
        let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
        renderer.render(&groups)
    }
}

fn with_excerpt<'a>(group: Group<'a>, sources: &Sources, span: Span) -> Group<'a> {
    let Some(file) = sources.get(span.file) else { return group };
    let at = file.location(span.start);
    let path = without_controls(&file.path().to_string_lossy());
    let length = sources.snippet(span).chars().take(CONTEXT).count();
    let (text, marked) = excerpt(file.line(at.line).unwrap_or_default(), at.column - 1, length);
    let snippet =
        Snippet::source(text).line_start(at.line).annotation(AnnotationKind::Primary.span(marked));
    if at.column > CONTEXT + 1 {
        // The start of the line has been cut off, so the renderer would show the wrong column.
        group.element(Origin::path(path).line(at.line).char_column(at.column)).element(snippet)
    } else {
        group.element(snippet.path(path))
    }
}

/// The part of `line` around `length` characters from `start`, and where they are in it.
fn excerpt(line: &str, start: usize, length: usize) -> (String, Range<usize>) {
    let skipped = start.saturating_sub(CONTEXT);
    let mut rest = line.chars().skip(skipped).map(visible);
    let mut text = String::from(if skipped > 0 { "..." } else { "" });
    text.extend(rest.by_ref().take(start - skipped));
    let first = text.len();
    text.extend(rest.by_ref().take(length));
    let marked = first..text.len();
    text.extend(rest.by_ref().take(CONTEXT - length));
    if rest.next().is_some() {
        text.push_str("...");
    }
    (text, marked)
}

fn without_controls(text: &str) -> String {
    text.chars().map(visible).collect()
}

/// Replaces control characters, except tabs, which the renderer lays out itself.
fn visible(character: char) -> char {
    if character == '\t' { character } else { text::visible(character) }
}
