//! Remarks that silence lints: `-- expressc: allow(never-fails) The standard has it so.`

use crate::{Remark, Span};

const MARKER: &str = "expressc:";

/// One line of a remark that starts with `expressc:`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Allow {
    /// The line, from the marker on.
    pub span: Span,
    /// The codes in `allow(…)`. None if the line is not of that form.
    pub codes: Vec<Span>,
    /// What the remark documents, or else the innermost declaration around it. `None` for a remark
    /// that stands apart, between declarations.
    pub subject: Option<Span>,
}

impl Allow {
    /// Whether `text` may have any such line. That is far quicker to find than where they are.
    pub fn may_be_in(text: &str) -> bool {
        text.contains(MARKER)
    }

    pub(super) fn is_line(line: &str) -> bool {
        line.starts_with(MARKER)
    }

    /// Those in `remark`, still without a subject.
    pub(super) fn all_in<'t>(text: &'t str, remark: &Remark) -> impl Iterator<Item = Self> + 't {
        let file = remark.span.file;
        let span_of = move |part: &str| {
            let start = part.as_ptr().addr() - text.as_ptr().addr();
            Span::new(file, start as u32, (start + part.len()) as u32)
        };
        let lines = text[remark.body.range()].split(['\n', '\r']).map(super::undecorated);
        lines.filter(|line| Self::is_line(line)).map(move |line| {
            let list = line[MARKER.len()..].trim_start().strip_prefix("allow");
            let list = list.and_then(|rest| rest.trim_start().strip_prefix('(')?.split_once(')'));
            let codes = list.into_iter().flat_map(|(list, _)| list.split(',')).map(str::trim);
            let codes = codes.filter(|code| !code.is_empty()).map(span_of).collect();
            Self { span: span_of(line), codes, subject: None }
        })
    }
}
