//! Remarks (clause 7.1.6).

use crate::Span;

/// A remark. One nested in another is part of the outer one's text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Remark {
    /// Which form it has.
    pub kind: RemarkKind,
    /// The dotted name of what it describes, from `(*"entity.attribute" … *)`, without the quotes.
    pub tag: Option<Span>,
    /// Its text, without the delimiters and the tag.
    pub body: Span,
    /// All of it, but for a tail remark's line end.
    pub span: Span,
}

/// The two forms of [`Remark`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum RemarkKind {
    /// `(* … *)`
    Embedded,
    /// `-- …`
    Tail,
}

impl Remark {
    /// The remark that fills `span` of `text`.
    pub(crate) fn new(kind: RemarkKind, span: Span, text: &str) -> Self {
        let closer = if kind == RemarkKind::Embedded { 2 } else { 0 };
        let mut body = Span::new(span.file, span.start + 2, span.end - closer);
        let tag = tag_length(&text[body.range()])
            .map(|length| Span::new(span.file, body.start + 1, body.start + 1 + length as u32));
        if let Some(tag) = tag {
            body.start = tag.end + 1;
        }
        Self { kind, tag, body, span }
    }
}

fn tag_length(body: &str) -> Option<usize> {
    let (tag, _) = body.strip_prefix('"')?.split_once('"')?;
    let is_name = |name: &str| {
        name.starts_with(|c: char| c.is_ascii_alphabetic())
            && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
    };
    // Annotated schemas also have such parts as `wr:WR1` and `__note`.
    let is_part = |part: &str| part.trim_start_matches('_').splitn(2, ':').all(is_name);
    (tag.split('.').all(is_part) && !tag.starts_with('_')).then_some(tag.len())
}
