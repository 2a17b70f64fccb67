//! A file that the editor has open.

use std::path::Path;

use express_model::has_express_extension;
use lsp_types::{
    DiagnosticSeverity, Position, TextDocumentContentChangeEvent, TextDocumentItem, Uri,
};
use step_runtime::files::has_exchange_extension;

use crate::findings::Finding;
use crate::lines::{Encoding, Lines};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Language {
    Express,
    Exchange,
}

impl Language {
    /// The file's extension decides first, since each editor has its own ids for languages.
    fn of(path: &Path, item: &TextDocumentItem) -> Self {
        let is_exchange = has_exchange_extension(path)
            || !has_express_extension(path)
                && (["step", "stp", "ifc", "p21"].contains(&&*item.language_id)
                    || item
                        .text
                        .trim_start_matches('\u{FEFF}')
                        .trim_start()
                        .starts_with("ISO-10303-21"));
        if is_exchange { Self::Exchange } else { Self::Express }
    }

    /// The most bytes that are checked again after each edit.
    pub const fn largest(self) -> usize {
        match self {
            Self::Express => 16 << 20,
            Self::Exchange => 64 << 20,
        }
    }
}

pub struct Document {
    /// As the editor spells it.
    pub uri: Uri,
    pub language: Language,
    pub version: i32,
    pub text: String,
    pub lines: Lines,
}

impl Document {
    pub fn new(path: &Path, item: TextDocumentItem, encoding: Encoding) -> Self {
        let (language, lines) = (Language::of(path, &item), Lines::new(&item.text, encoding));
        Self { uri: item.uri, language, version: item.version, text: item.text, lines }
    }

    pub fn apply(&mut self, change: TextDocumentContentChangeEvent, encoding: Encoding) {
        match change.range {
            Some(range) => {
                self.text.replace_range(self.lines.offsets(&self.text, range), &change.text)
            }
            None => self.text = change.text,
        }
        self.lines = Lines::new(&self.text, encoding);
    }

    pub fn offset(&self, position: Position) -> usize {
        self.lines.offset(&self.text, position)
    }

    pub fn is_too_large(&self) -> bool {
        self.text.len() > self.language.largest()
    }

    /// What is said of a document that is too large.
    pub fn size_warning(&self) -> Finding {
        let command = if self.language == Language::Express { "check" } else { "validate" };
        let most = self.language.largest() >> 20;
        let message = format!(
            "this file is too large to check in the editor, which takes {most} MiB; \
             run `expressc {command}`"
        );
        Finding::not_checked(DiagnosticSeverity::WARNING, message)
    }
}
