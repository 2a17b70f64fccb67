//! The text of a hover. What comes from a file never becomes markup.

use expressc_support::text::{printable_lines, shortened};
use lsp_types::{Hover, HoverContents, MarkupContent, MarkupKind, Range};

/// The most characters of one remark or one piece of code.
const LONGEST: usize = 4000;

#[derive(Default)]
pub struct Markdown(Vec<String>);

fn harmless(text: &str) -> String {
    printable_lines(&shortened(text, LONGEST))
}

impl Markdown {
    /// Adds `text` as paragraphs of plain text.
    pub fn text(&mut self, text: &str) {
        let mut escaped = String::new();
        // Leading space would make a block of code.
        for line in harmless(text).lines().map(str::trim) {
            let is_in_word =
                |at: usize| line.as_bytes().get(at).is_some_and(u8::is_ascii_alphanumeric);
            for (at, character) in line.char_indices() {
                let is_markup = match character {
                    '_' => !(at > 0 && is_in_word(at - 1) && is_in_word(at + 1)),
                    '-' | '+' | '=' | '#' => at == 0,
                    // These could make a bare address a link.
                    ':' => line[at..].starts_with("://"),
                    _ => "\\`*[]<>&|~".contains(character),
                };
                escaped.extend(is_markup.then_some('\\').into_iter().chain([character]));
            }
            escaped.push('\n');
        }
        self.0.push(escaped.trim_end().to_owned());
    }

    pub fn code(&mut self, language: &str, code: &str) {
        let longest_run = code.split(|it| it != '`').map(str::len).max().unwrap_or(0);
        let fence = "`".repeat(longest_run.clamp(2, LONGEST) + 1);
        self.0.push(format!("{fence}{language}\n{}\n{fence}", harmless(code)));
    }

    /// Adds `lines` of EXPRESS under a `title`, if there are any.
    pub fn section(&mut self, title: &'static str, lines: &[String]) {
        if !lines.is_empty() {
            self.0.push(format!("**{title}**"));
            self.code("express", &lines.join("\n"));
        }
    }

    pub fn rule(&mut self) {
        self.0.extend((!self.0.is_empty()).then(|| "---".to_owned()));
    }

    /// `None` if there is nothing to show.
    pub fn into_hover(self, range: Range) -> Option<Hover> {
        let contents = MarkupContent { kind: MarkupKind::Markdown, value: self.0.join("\n\n") };
        (!self.0.is_empty())
            .then_some(Hover { contents: HoverContents::Markup(contents), range: Some(range) })
    }
}
