//! Changes to the source text, and places in it that the tree does not give.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use express_parser::ast::Decl;
use express_parser::{FileId, Remark, RemarkKind, Span};

use crate::load::Loaded;

/// The order in which edits apply. At one place that is insertions, and then the longest replacement.
type Key = (FileId, u32, bool, Reverse<u32>);

fn key(span: Span) -> Key {
    (span.file, span.start, span.start < span.end, Reverse(span.end))
}

pub(super) struct Edits<'w> {
    loaded: &'w Loaded,
    texts: BTreeMap<Key, String>,
}

impl<'w> Edits<'w> {
    pub fn new(loaded: &'w Loaded) -> Self {
        Self { loaded, texts: BTreeMap::new() }
    }

    /// Puts `text` in the place of `span` and of any edits within it. The remarks there follow it.
    pub fn replace(&mut self, span: Span, text: String) {
        self.texts.insert(key(span), text + &self.remarks_on_lines(span));
    }

    /// As [`Self::replace`], but the remarks come first.
    pub fn replace_after_remarks(&mut self, span: Span, text: &str) {
        self.texts.insert(key(span), self.remarks_on_lines(span) + text);
    }

    /// The remarks within `span`, each on a line of its own.
    pub fn remarks_on_lines(&self, span: Span) -> String {
        let lines: String =
            self.remarks_in(span).iter().map(|it| self.edited(it.span) + "\n").collect();
        if lines.is_empty() { lines } else { format!("\n{lines}") }
    }

    pub fn insert(&mut self, at: Span, text: &str) {
        *self.texts.entry(key(Span { end: at.start, ..at })).or_default() += text;
    }

    /// The text of `span`, with the edits that lie within it.
    pub fn edited(&self, span: Span) -> String {
        let (source, mut text, mut copied) = (self.source(span.file), String::new(), span.start);
        let edits = self
            .texts
            .range(key(Span { end: span.start, ..span })..key(Span { start: span.end, ..span }));
        for (&(_, start, _, Reverse(end)), replacement) in edits {
            if start >= copied && end <= span.end {
                text += &source[copied as usize..start as usize];
                text += replacement;
                copied = end;
            }
        }
        text + &source[copied as usize..span.end as usize]
    }

    /// As [`Self::edited`], for a second copy of some text, which needs no remarks.
    pub fn bare(&self, span: Span) -> String {
        let remarks = self.remarks_in(span);
        let starts = [span.start].into_iter().chain(remarks.iter().map(|remark| remark.span.end));
        let ends = remarks.iter().map(|remark| remark.span.start).chain([span.end]);
        let parts: Vec<_> =
            starts.zip(ends).map(|(start, end)| self.edited(Span { start, end, ..span })).collect();
        parts.join(" ")
    }

    pub fn source(&self, file: FileId) -> &'w str {
        self.loaded.sources[file].text()
    }

    pub fn remarks_in(&self, span: Span) -> &'w [Remark] {
        let all = &self.loaded.files[span.file.0 as usize].parsed.remarks;
        let later = &all[all.partition_point(|remark| remark.span.start < span.start)..];
        &later[..later.partition_point(|remark| remark.span.end <= span.end)]
    }

    /// The first character after `after` that is outside remarks, and that `is_wanted`.
    pub fn next(&self, after: Span, is_wanted: impl Fn(u8) -> bool) -> Span {
        let source = self.source(after.file).as_bytes();
        let rest = Span { start: after.end, end: source.len() as u32, ..after };
        let (mut remarks, mut at) = (self.remarks_in(rest).iter().peekable(), rest.start);
        while at < rest.end {
            match remarks.next_if(|remark| remark.span.start == at) {
                Some(remark) => at = remark.span.end,
                None if is_wanted(source[at as usize]) => {
                    return Span { start: at, end: at + 1, ..after };
                }
                None => at += 1,
            }
        }
        Span { start: rest.end, ..rest }
    }

    /// The first letter of the first word after `after`.
    pub fn next_keyword(&self, after: Span) -> Span {
        self.next(after, |byte| byte.is_ascii_alphabetic())
    }

    /// The start of the `END_ENTITY`, or the like, that closes `decl`.
    pub fn closer(&self, decl: &Decl) -> Span {
        let text = self.loaded.sources.snippet(decl.span).to_ascii_uppercase();
        let (keyword, remarks) = (format!("END_{}", decl.keyword()), self.remarks_in(decl.span));
        let mut starts = text.rmatch_indices(&keyword).map(|(at, _)| decl.span.start + at as u32);
        let start =
            starts.find(|at| !remarks.iter().any(|it| (it.span.start..it.span.end).contains(at)));
        Span { start: start.unwrap_or(decl.span.end), ..decl.span }
    }

    /// Adds `rule` at the end of the `WHERE` clause of an entity or a type.
    pub fn add_rule(&mut self, decl: &Decl, rule: &str) {
        let keyword = if decl.where_rules().is_empty() { "WHERE" } else { "" };
        self.insert(self.closer(decl), &format!("\n{keyword}\n{rule}\n"));
    }

    /// A remark, with the line end that it needs.
    pub fn remark(&self, remark: &Remark) -> String {
        self.edited(remark.span) + if remark.kind == RemarkKind::Tail { "\n" } else { " " }
    }
}
