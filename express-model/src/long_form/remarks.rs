//! The remarks outside declarations: which go with which, and what their tags become.

use express_parser::ast::{DeclKind, Schema};
use express_parser::{Remark, RemarkKind, Span};

use super::Writer;
use crate::name::{Map, Name};
use crate::scope::{DeclId, ScopeId};

/// The remarks of one schema that are in none of its declarations.
#[derive(Default)]
pub(super) struct Loose {
    /// Those before `SCHEMA`, such as a notice of copyright, and those about the schema.
    pub heading: String,
    pub before: Map<DeclId, String>,
    /// Those on the line of a declaration's end.
    pub beside: Map<DeclId, String>,
    /// Those whose tag names a declaration, or a part of it.
    pub tagged: Map<DeclId, String>,
    /// Those after the last declaration.
    pub closing: String,
}

impl<'w, 'a> Writer<'w, 'a> {
    /// The declaration of `schema` that `tag` starts at, and the part of the tag that names it.
    fn subject(&self, schema: ScopeId, tag: Span) -> Option<(DeclId, Span)> {
        let (scopes, text) = (&self.model.scopes, self.loaded.sources.snippet(tag));
        let mut parts = text.split('.');
        let first = parts.next()?;
        let is_qualified = scopes.schema_name(schema).is(first);
        let name = if is_qualified { parts.next()? } else { first };
        let is_named = |decl: &DeclId| scopes[*decl].ast.name().is(name);
        let decl = scopes
            .local(schema, Name(name))
            .or_else(|| scopes[schema].decls.iter().copied().find(is_named))?;
        let length = name.len() + if is_qualified { first.len() + 1 } else { 0 };
        Some((decl, Span { end: tag.start + length as u32, ..tag }))
    }

    /// Gives tags the names of the long form.
    pub(super) fn retag(&mut self) {
        let scopes = &self.model.scopes;
        for schema in (0..scopes.units.len()).map(ScopeId) {
            for tag in
                self.edits.remarks_in(self.extent(schema)).iter().filter_map(|remark| remark.tag)
            {
                let first = self.loaded.sources.snippet(tag).split('.').next().unwrap_or_default();
                let is_qualified = scopes.schema_name(schema).is(first);
                match self.subject(schema, tag) {
                    Some((decl, span)) if is_qualified => {
                        self.edits.replace(span, format!("{}.{}", self.schema, self.name(decl)));
                    }
                    Some((decl, span)) => self.respell(span, decl),
                    None if is_qualified => {
                        let span = Span { end: tag.start + first.len() as u32, ..tag };
                        self.edits.replace(span, self.schema.to_owned());
                    }
                    None => {}
                }
            }
        }
    }

    /// A schema, with the text before it that belongs to no other, and any at the end of the file.
    fn extent(&self, schema: ScopeId) -> Span {
        let own = self.model.scopes.units[schema.0].ast.span;
        let all: &[Schema] = &self.loaded.files[own.file.0 as usize].parsed.schemas;
        let at = all.partition_point(|other| other.span.start < own.start);
        let start = at.checked_sub(1).map_or(0, |before| self.line_end(all[before].span));
        let end =
            if at + 1 == all.len() { self.edits.source(own.file).len() as u32 } else { own.end };
        Span { start: start.min(own.start), end, ..own }
    }

    /// The end of the remarks that follow `span` on its line.
    fn line_end(&self, span: Span) -> u32 {
        let source = self.edits.source(span.file);
        let mut end = span.end;
        for remark in self.edits.remarks_in(Span { start: end, end: source.len() as u32, ..span }) {
            let between = &source.as_bytes()[end as usize..remark.span.start as usize];
            if remark.tag.is_some() || !between.iter().all(|byte| matches!(byte, b' ' | b'\t')) {
                break;
            }
            end = remark.span.end;
        }
        end
    }

    pub(super) fn loose_remarks(&self, schema: ScopeId) -> Loose {
        let (scopes, extent) = (&self.model.scopes, self.extent(schema));
        let (ast, mut loose) = (scopes.units[schema.0].ast, Loose::default());
        let head = if ast.is_named() {
            self.edits.next(ast.name.span, |byte| byte == b';')
        } else {
            ast.name.span
        };
        let mut at = self.line_end(head);
        loose.heading = self.gather(schema, Span { end: at, ..extent }, &mut loose.tagged);
        let mut interfaces = ast.interfaces.iter().peekable();
        for &decl in &scopes[schema].decls {
            let span = scopes[decl].ast.span;
            // The remarks on an interface go with it.
            while let Some(interface) = interfaces.next_if(|it| it.span.start < span.start) {
                self.gather(schema, Span { start: at, ..interface.span }, &mut loose.tagged);
                at = self.line_end(interface.span);
            }
            let before =
                self.gather(schema, Span { start: at, end: span.start, ..span }, &mut loose.tagged);
            at = self.line_end(span);
            let beside = self.edits.remarks_in(Span { start: span.end, end: at, ..span });
            let beside: String = beside.iter().map(|remark| self.edits.remark(remark)).collect();
            // A remark after a declaration of one line documents it, and must do so from above.
            let is_one_line = !self.loaded.sources.snippet(span).contains(['\n', '\r']);
            if is_one_line
                && !beside.is_empty()
                && !matches!(scopes[decl].ast.kind, DeclKind::Constant(_))
            {
                loose.before.insert(decl, format!("{before}{}\n", beside.trim_end()));
            } else {
                loose.before.insert(decl, before);
                loose.beside.insert(decl, beside);
            }
        }
        at = interfaces.last().map_or(at, |last| self.line_end(last.span));
        loose.closing = self.gather(
            schema,
            Span { start: at, end: ast.span.end.max(at), ..extent },
            &mut loose.tagged,
        );
        let after = Span { start: self.line_end(ast.span).min(extent.end), ..extent };
        loose.closing += &self.gather(schema, after, &mut loose.tagged);
        loose
    }

    /// The remarks within `span`, each followed by a blank line unless it touched what came next.
    /// Those that name a declaration go to `tagged` instead.
    fn gather(&self, schema: ScopeId, span: Span, tagged: &mut Map<DeclId, String>) -> String {
        let (source, remarks) = (self.edits.source(span.file), self.edits.remarks_in(span));
        let touches = |remark: &Remark, next: u32| {
            let between = &source[remark.span.end as usize..next as usize];
            between.trim().is_empty()
                && ['\n', '\r'].iter().all(|&end| between.matches(end).count() < 2)
        };
        let continues = |a: &Remark, b: &Remark| {
            a.kind == RemarkKind::Tail
                && b.kind == a.kind
                && b.tag.is_none()
                && touches(a, b.span.start)
        };
        let (mut text, mut blocks) = (String::new(), remarks.chunk_by(continues).peekable());
        while let Some(block) = blocks.next() {
            let lines: String =
                block.iter().map(|remark| self.edits.edited(remark.span) + "\n").collect();
            let next = blocks.peek().map_or(span.end, |next| next[0].span.start);
            match block[0].tag.and_then(|tag| self.subject(schema, tag)) {
                Some((decl, _)) => *tagged.entry(decl).or_default() += &(lines + "\n"),
                None if touches(&block[block.len() - 1], next) => text += &lines,
                None => text += &(lines + "\n"),
            }
        }
        text
    }
}
