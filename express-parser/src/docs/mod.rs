//! Finds the remarks that document each thing in a schema.

mod allow;
mod tags;

use std::collections::HashMap;

use crate::ast::*;
use crate::source::line_starts;
use crate::{Parsed, Remark, RemarkKind};
pub use allow::Allow;
use tags::Tagged;

/// The documentation in one file, for its schemas, their declarations, and those declarations'
/// attributes, rules and enumeration items.
///
/// A remark documents the thing that its tag names (clause 7.1.6.3). Without a tag, a remark that
/// starts its line documents what directly follows it, with no blank line between; any other
/// documents the thing before it on its line.
#[derive(Clone, Debug, Default)]
pub struct Docs {
    by_span: HashMap<Span, String>,
    unknown_tags: Vec<Span>,
    allows: Vec<Allow>,
}

impl Docs {
    /// Attaches the remarks in `parsed`, which must have come from `text`.
    pub fn new(text: &str, parsed: &Parsed) -> Self {
        if parsed.remarks.is_empty() {
            return Self::default();
        }
        let finder = Finder::new(text, parsed);
        let mut by_span = HashMap::<Span, String>::new();
        let (mut unknown_tags, mut allows) = (Vec::new(), Vec::new());
        let has_allows = Allow::may_be_in(text);
        let mut remarks = parsed.remarks.as_slice();
        while !remarks.is_empty() {
            let (block, rest) = remarks.split_at(finder.block_length(remarks));
            remarks = rest;
            let subjects = finder.subjects_of(block);
            unknown_tags.extend(block[0].tag.filter(|_| subjects.is_none()));
            let subjects = subjects.unwrap_or_default();
            for remark in block.iter().filter(|_| has_allows) {
                let subject = subjects.first().or_else(|| finder.declaration_around(remark.span));
                let subject = subject.map(|subject| subject.span);
                allows.extend(Allow::all_in(text, remark).map(|it| Allow { subject, ..it }));
            }
            let prose = if subjects.is_empty() { String::new() } else { prose(text, block) };
            if prose.is_empty() {
                continue;
            }
            let mut spans: Vec<Span> =
                subjects.iter().flat_map(|subject| subject.spans()).collect();
            spans.sort_unstable();
            spans.dedup();
            for span in spans {
                let doc = by_span.entry(span).or_default();
                if !doc.is_empty() {
                    doc.push_str("\n\n");
                }
                doc.push_str(&prose);
            }
        }
        Self { by_span, unknown_tags, allows }
    }

    /// The documentation of the thing with this span, or whose name or label has it. It is plain
    /// text without the remarks' delimiters and indentation, and is not escaped for Markdown.
    pub fn get(&self, span: Span) -> Option<&str> {
        self.by_span.get(&span).map(String::as_str)
    }

    /// The tags that name nothing in the file.
    pub fn unknown_tags(&self) -> &[Span] {
        &self.unknown_tags
    }

    /// The lines that silence lints. They are no part of any documentation.
    pub fn allows(&self) -> &[Allow] {
        &self.allows
    }
}

/// Something that can be documented. Each name in `a, b : t;` is one, and they share a span.
struct Subject<'a> {
    name: Option<&'a Ident>,
    span: Span,
    parent: Option<usize>,
    /// The declaration that it is, if it is one.
    decl: Option<&'a Decl>,
    /// Those of a schema.
    interfaces: &'a [Interface],
}

impl<'a> Subject<'a> {
    fn new(name: Option<&'a Ident>, span: Span, parent: Option<usize>) -> Self {
        Self { name, span, parent, decl: None, interfaces: &[] }
    }

    fn spans(&self) -> impl Iterator<Item = Span> {
        self.name.map(|name| name.span).into_iter().chain([self.span])
    }
}

struct Finder<'a> {
    text: &'a str,
    line_starts: Vec<usize>,
    /// In order of their start.
    subjects: Vec<Subject<'a>>,
    /// Subjects by parent and name, if any remark has a tag.
    scopes: HashMap<(Option<usize>, CompactString), usize>,
    /// Whether the subjects without a parent are schemas, and not bare declarations.
    has_schemas: bool,
}

impl<'a> Finder<'a> {
    fn new(text: &'a str, parsed: &'a Parsed) -> Self {
        let mut subjects = Vec::new();
        for schema in &parsed.schemas {
            let parent = schema.is_named().then_some(subjects.len());
            let own = Subject::new(Some(&schema.name), schema.span, None);
            subjects.extend(parent.map(|_| Subject { interfaces: &schema.interfaces, ..own }));
            schema.decls.iter().for_each(|decl| add_decl(&mut subjects, decl, parent));
        }
        let mut scopes = HashMap::new();
        if parsed.remarks.iter().any(|remark| remark.tag.is_some()) {
            let keys = subjects.iter().map(|subject| Some((subject.parent, subject.name?.key())));
            scopes.extend(keys.enumerate().filter_map(|(index, key)| Some((key?, index))));
        }
        let has_schemas = parsed.schemas.iter().all(Schema::is_named);
        Self { text, line_starts: line_starts(text), subjects, scopes, has_schemas }
    }

    fn line(&self, offset: u32) -> usize {
        self.line_starts.partition_point(|&start| start <= offset as usize)
    }

    fn starts_line(&self, offset: u32) -> bool {
        let before = &self.text[self.line_starts[self.line(offset) - 1]..offset as usize];
        before.trim_end().is_empty()
    }

    /// Whether only space, and no blank line, lies between two offsets.
    fn adjoin(&self, end: u32, start: u32) -> bool {
        self.line(start) <= self.line(end) + 1
            && self.text[end as usize..start as usize].trim_start().is_empty()
    }

    /// How many remarks at the start of `remarks` form one comment: `--` remarks on consecutive
    /// lines.
    fn block_length(&self, remarks: &[Remark]) -> usize {
        let can_lead = remarks[0].tag.is_some() || self.starts_line(remarks[0].span.start);
        let continues = |pair: &&[Remark]| {
            can_lead
                && pair.iter().all(|remark| remark.kind == RemarkKind::Tail)
                && pair[1].tag.is_none()
                && self.adjoin(pair[0].span.end, pair[1].span.start)
        };
        1 + remarks.windows(2).take_while(continues).count()
    }

    /// What some remarks document. `None` if their tag names nothing.
    fn subjects_of(&self, block: &[Remark]) -> Option<&[Subject<'a>]> {
        let span = block[0].span.to(block[block.len() - 1].span);
        let next = self.subjects.partition_point(|subject| subject.span.start < span.start);
        let previous = next.checked_sub(1);
        if let Some(tag) = block[0].tag {
            return match self.tagged(&self.text[tag.range()], previous, span) {
                Tagged::Subject(index) => Some(&self.subjects[index..=index]),
                Tagged::Other => Some(&[]),
                Tagged::Nothing => None,
            };
        }
        let found = if self.starts_line(span.start) {
            self.subjects.get(next).filter(|next| self.adjoin(span.end, next.span.start))
        } else {
            previous.and_then(|previous| self.on_line(previous, self.line(span.start)))
        };
        Some(found.map_or(&[], |found| {
            let first = self.subjects.partition_point(|other| other.span.start < found.span.start);
            let end = self.subjects.partition_point(|other| other.span.start <= found.span.start);
            &self.subjects[first..end]
        }))
    }

    /// What a remark on `line` describes, when `previous` is the last subject to start before it.
    fn on_line(&self, previous: usize, line: usize) -> Option<&Subject<'a>> {
        let subject = &self.subjects[previous];
        let owner = subject.parent.map(|parent| &self.subjects[parent]);
        let owner = owner.filter(|owner| owner.parent.is_some() || !self.has_schemas);
        let starts_here = |subject: &Subject<'_>| self.line(subject.span.start) == line;
        let is_item = subject.name.is_some_and(|name| name.span == subject.span);
        match owner {
            // A declaration on one line is described whole, not by its last part.
            Some(owner) if starts_here(owner) && (is_item || self.line(owner.span.end) == line) => {
                Some(owner)
            }
            // After `END_ENTITY;` a remark only repeats the name, but a rule's may follow its end.
            Some(_) if self.line(subject.span.end) == line => Some(subject),
            _ => Some(subject).filter(|subject| starts_here(subject)),
        }
    }

    /// The subjects that enclose `remark`, the innermost first. `previous` is the last to start before it.
    fn around(&self, previous: Option<usize>, remark: Span) -> impl Iterator<Item = usize> {
        let outwards = std::iter::successors(previous, |&index| self.subjects[index].parent);
        outwards.filter(move |&index| remark.start < self.subjects[index].span.end)
    }

    /// The innermost declaration or part of one that holds `remark`.
    fn declaration_around(&self, remark: Span) -> Option<&Subject<'a>> {
        let next = self.subjects.partition_point(|subject| subject.span.start < remark.start);
        let innermost = &self.subjects[self.around(next.checked_sub(1), remark).next()?];
        (innermost.parent.is_some() || !self.has_schemas).then_some(innermost)
    }
}

fn add_decl<'a>(subjects: &mut Vec<Subject<'a>>, decl: &'a Decl, parent: Option<usize>) {
    subjects
        .push(Subject { decl: Some(decl), ..Subject::new(Some(decl.name()), decl.span, parent) });
    let parent = Some(subjects.len() - 1);
    for nested in decl.body().into_iter().flat_map(|body| &body.decls) {
        add_decl(subjects, nested, parent);
    }
    let mut add = |name, span| subjects.push(Subject::new(name, span, parent));
    if let DeclKind::Entity(entity) = &decl.kind {
        for attrs in &entity.explicit {
            attrs.names.iter().for_each(|name| add(Some(name.effective()), attrs.span));
        }
        entity.derived.iter().for_each(|attr| add(Some(attr.name.effective()), attr.span));
        entity.inverse.iter().for_each(|attr| add(Some(attr.name.effective()), attr.span));
        entity.unique_rules.iter().for_each(|rule| add(rule.label.as_ref(), rule.span));
    }
    if let DeclKind::Type(decl) = &decl.kind
        && let Underlying::Enumeration(enumeration) = &decl.underlying
    {
        enumeration.items.iter().for_each(|item| add(Some(item), item.span));
    }
    decl.where_rules().iter().for_each(|rule| add(rule.label.as_ref(), rule.span));
}

/// The words of some remarks, without indentation or lines of decoration.
fn prose(text: &str, block: &[Remark]) -> String {
    let bodies: Vec<&str> = block.iter().map(|remark| &text[remark.body.range()]).collect();
    let joined = bodies.join("\n").replace("\r\n", "\n");
    let lines = joined.split(['\n', '\r']).map(undecorated).filter(|line| !Allow::is_line(line));
    let mut lines: Vec<&str> = lines.collect();
    lines.dedup_by(|a, b| a.is_empty() && b.is_empty());
    lines.join("\n").trim().to_owned()
}

/// `line` without the space and the stars around it; empty if it is only a rule of dashes or the like.
fn undecorated(line: &str) -> &str {
    let line = line.trim_matches(|c: char| c.is_whitespace() || c == '*');
    if line.chars().all(|c| "-=_#~ ".contains(c)) { "" } else { line }
}
