//! Syntax errors, as data.

use crate::Span;

/// Something in the text that is not EXPRESS.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
#[non_exhaustive]
pub struct SyntaxError {
    /// Where it is.
    pub span: Span,
    /// What is wrong, in one line.
    pub message: String,
    /// A suggestion for how to fix it.
    pub help: Option<String>,
    /// A word that seems to be a misspelt keyword, and that keyword.
    pub misspelt: Option<(Span, &'static str)>,
}

impl SyntaxError {
    pub(crate) fn new(span: Span, message: impl Into<String>) -> Self {
        Self { span, message: message.into(), help: None, misspelt: None }
    }

    pub(crate) fn with_help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }
}

/// Quotes input in a message: short, on one line, and harmless to a terminal.
pub(crate) fn quote(text: &str) -> String {
    // A message quotes at most two pieces of input.
    const LIMIT: usize = 30;
    let shown: String = text.chars().take(LIMIT).take_while(|c| !c.is_control()).collect();
    let more = if shown.len() < text.len() { "…" } else { "" };
    format!("`{shown}{more}`")
}
