//! Formatted EXPRESS, with every name a link.

use std::ops::Range;

use express_model::index::{Occurrence, Role};
use express_parser::scan::{self, Class};
use express_parser::{Excerpt, Formatter, Span};
use expressc_support::text::printable_lines;
use maud::{Markup, html};

use super::Site;

const WIDTH: usize = 96;

impl Site<'_> {
    /// The text at `span`. Whole declarations carry the [anchors](Self::anchor) of what they declare.
    pub(super) fn code(&self, span: Span, excerpt: Excerpt) -> Markup {
        let source = self.all.compilation.sources.snippet(span);
        let formatted = Formatter::new().width(WIDTH).excerpt(excerpt, source);
        // Formatting keeps the tokens and their order, so each can be paired with its source.
        let mut written = scan::classified(source).into_iter().filter(|it| it.0 != Class::Remark);
        let mut end = 0;
        let pieces = scan::classified(&formatted).into_iter().map(|(class, range)| {
            let (gap, text) = (&formatted[end..range.start], &formatted[range.clone()]);
            end = range.end;
            let token = (class != Class::Remark).then(|| written.next()).flatten();
            let at = token.map_or(span.start, |(_, range)| span.start + range.start as u32);
            (
                gap,
                self.token(class, text, Span::new(span.file, at, at + text.len() as u32), excerpt),
            )
        });
        html! { pre tabindex="0" { code { @for (gap, token) in pieces { (gap) (token) } } } }
    }

    fn token(&self, class: Class, text: &str, span: Span, excerpt: Excerpt) -> Markup {
        let found = || self.index.at(span.file, span.start).iter().filter(|it| it.span == span);
        match class {
            Class::Name | Class::BuiltIn if found().next().is_some() => {
                let declared = found().find(|it| it.role == Role::Declaration);
                let id = declared
                    .filter(|_| excerpt == Excerpt::Declarations)
                    .and_then(|it| self.anchor(it.symbol));
                let mut used = found().filter(|it| it.role == Role::Use);
                let (first, others) = (used.next(), used.count());
                let title = (others > 0).then(|| format!("One of {} with this name", others + 1));
                match first.map(|it| self.address(it.symbol)) {
                    Some(address) => html! { a id=[id] href=[address] title=[title] { (text) } },
                    None => html! { dfn id=[id] { (text) } },
                }
            }
            Class::Keyword | Class::BuiltIn => html! { b { (text) } },
            Class::Number => html! { span.literal { (text) } },
            Class::String => html! { span.literal { (self.string(text, span)) } },
            Class::Remark => html! { i { (printable_lines(text)) } },
            Class::Name | Class::Punctuation => html! { (printable_lines(text)) },
        }
    }

    /// A string literal, with a link on each name in it.
    fn string(&self, text: &str, span: Span) -> Markup {
        // A name that is split between two literals starts before the second.
        let split =
            self.index.at(span.file, span.start).iter().filter(|it| it.span.start < span.start);
        let within = |it: &Occurrence| -> Range<usize> {
            let [start, end] = [it.span.start.max(span.start + 1), it.span.end.min(span.end - 1)];
            (start - span.start) as usize..end.saturating_sub(span.start) as usize
        };
        let mut end = 0;
        let names = split.chain(self.index.within(span)).filter(|it| it.role == Role::InString);
        let links: Vec<_> = (names.filter_map(|it| {
            let range = within(it);
            let (before, name) = (text.get(end..range.start)?, text.get(range.clone())?);
            end = range.end;
            Some(html! { (printable_lines(before)) a href=[self.address(it.symbol)] { (name) } })
        }))
        .collect();
        html! { @for link in links { (link) } (printable_lines(&text[end..])) }
    }
}
