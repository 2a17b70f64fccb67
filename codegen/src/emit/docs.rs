//! Doc comments. Text from a schema is escaped, so that it never becomes a link, a tag or a doctest.

use std::cell::RefCell;

use express_parser::{Excerpt, Formatter};
use expressc_support::text::steers;
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};

use crate::plan::names::Name;

thread_local! {
    /// The lines of each doc comment so far, while [`without_docs`] runs.
    static SET_ASIDE: RefCell<Option<Vec<Vec<String>>>> = const { RefCell::new(None) };
}

/// What `emit` gives, with `#[docs(n)]` in place of each [`Doc`], and the lines of those docs.
///
/// Docs are a third of the text. To make each line a string literal, parse that and print it again
/// is slow, above all in a build script, which is not optimised.
pub(crate) fn without_docs(emit: impl FnOnce() -> TokenStream) -> (TokenStream, Vec<Vec<String>>) {
    SET_ASIDE.set(Some(Vec::new()));
    (emit(), SET_ASIDE.take().unwrap_or_default())
}

#[derive(Debug, Default)]
pub(crate) struct Doc {
    lines: Vec<String>,
    alias: Option<String>,
}

/// `line` with a space for each character that could disguise the code around it, such as a bidi
/// override.
fn without_controls(line: &str) -> String {
    let mut bytes = line.as_bytes();
    // Nearly every line is plain, and without optimisation this loop is far quicker than `chars`.
    while let [b' '..=b'~', rest @ ..] = bytes {
        bytes = rest;
    }
    if bytes.is_empty() { line.to_owned() } else { line.replace(steers, " ") }
}

impl Doc {
    /// A paragraph of Markdown that the generator wrote.
    pub fn paragraph(mut self, markdown: impl Into<String>) -> Self {
        self.end_paragraph();
        self.lines.push(markdown.into());
        self
    }

    /// A list of Markdown items that the generator wrote. Nothing is added if there are none.
    pub fn list(mut self, items: impl Iterator<Item = String>) -> Self {
        for (position, item) in items.enumerate() {
            if position == 0 {
                self.end_paragraph();
            }
            self.lines.push(format!("- {item}"));
        }
        self
    }

    fn end_paragraph(&mut self) {
        if self.lines.last().is_some_and(|last| !last.is_empty()) {
            self.lines.push(String::new());
        }
    }

    /// Adds the text of the schema's remarks, as EXPRESS calls its comments.
    pub fn remark(mut self, remark: Option<&str>) -> Self {
        for line in remark.unwrap_or_default().trim().lines() {
            let line = without_controls(line);
            match line.split_whitespace().map(escaped).collect::<Vec<_>>().join(" ") {
                blank if blank.is_empty() => self.end_paragraph(),
                line => self.lines.push(line),
            }
        }
        self
    }

    /// Adds `source`, formatted, as a block of code.
    pub fn express(mut self, kind: Excerpt, source: &str) -> Self {
        const WIDTH: usize = 90;
        let source = Formatter::new().width(WIDTH).excerpt(kind, source).replace('\t', "  ");
        let lines = source.split(['\n', '\r']).map(without_controls);
        let backticks = source.find('`').map_or("", |first| &source[first..]);
        let longest_backticks = backticks.split(|it| it != '`').map(str::len).max().unwrap_or(0);
        let fence = "`".repeat(longest_backticks.max(2) + 1);

        self.end_paragraph();
        self.lines.push(format!("{fence}text"));
        self.lines.extend(lines.map(|it| it.trim_end().to_owned()).filter(|it| !it.is_empty()));
        self.lines.push(fence);
        self
    }

    /// Lets a search of the docs find the item by its EXPRESS name.
    pub fn alias(self, express: &str, rust: &Name) -> Self {
        Self {
            alias: (!express.eq_ignore_ascii_case(rust.as_str())).then(|| express.to_owned()),
            ..self
        }
    }
}

/// `word` with Markdown's special characters escaped. One that is wholly in backticks stays code.
fn escaped(word: &str) -> String {
    let core = word.trim_matches(['(', ')', '.', ',', ';', ':']);
    let code = core.strip_prefix('`').and_then(|rest| rest.strip_suffix('`'));
    if code.is_some_and(|code| !code.is_empty() && !code.contains('`')) {
        return word.to_owned();
    }
    if word.contains("://") && !word.contains('`') {
        return format!("`{word}`");
    }
    let mut text = String::with_capacity(word.len());
    for (position, character) in word.char_indices() {
        let is_at_edge = position == 0 || position + 1 == word.len();
        if "\\`*[]<>#~|&".contains(character) || (is_at_edge && "_=".contains(character)) {
            text.push('\\');
        }
        text.push(character);
    }
    text
}

impl ToTokens for Doc {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        SET_ASIDE.with_borrow_mut(|set_aside| match set_aside {
            _ if self.lines.is_empty() => {}
            Some(docs) => {
                let number = Literal::usize_unsuffixed(docs.len());
                docs.push(self.lines.clone());
                tokens.extend(quote!(#[docs(#number)]));
            }
            None => {
                let spaced = |line: &String| format!(" {line}").trim_end().to_owned();
                let lines = self.lines.iter().map(spaced);
                tokens.extend(quote!(#(#[doc = #lines])*));
            }
        });
        if let Some(alias) = &self.alias {
            tokens.extend(quote!(#[doc(alias = #alias)]));
        }
    }
}
