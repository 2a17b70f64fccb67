//! The edit that a "did you mean" stands for.

use express_parser::{Sources, Span};

use super::Diagnostic;

/// An edit that would mend what a [`Diagnostic`] reports.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fix {
    /// The text to replace.
    pub span: Span,
    /// What to put in its place.
    pub replacement: String,
}

/// A word, and the one that was probably meant.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Likely {
    pub written: String,
    pub meant: String,
}

impl Likely {
    pub fn new(written: &str, meant: &str) -> Self {
        Self { written: written.to_owned(), meant: meant.to_owned() }
    }
}

/// Where a [`Diagnostic`] has its misspelt word.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) enum Misspelling {
    At(Fix),
    /// It is the diagnostic's span, or one of the names in the string that is there.
    Within(Likely),
}

impl Diagnostic {
    /// The edit that [`help`](Self::help) suggests, where that is to spell one word differently.
    ///
    /// ```
    /// let text = "SCHEMA shop; ENTITY order; next : ordr; END_ENTITY; END_SCHEMA;";
    /// let checked = express_model::Loader::new().text("shop.exp", text).check()?;
    /// let fix = checked.diagnostics[0].fix(&checked.sources).expect("`order` is near");
    /// assert_eq!((checked.sources.snippet(fix.span), &*fix.replacement), ("ordr", "order"));
    /// # Ok::<(), express_model::LoadError>(())
    /// ```
    pub fn fix(&self, sources: &Sources) -> Option<Fix> {
        let Likely { written, meant } = match self.misspelling.as_deref()? {
            Misspelling::At(fix) => return Some(fix.clone()),
            Misspelling::Within(likely) => likely,
        };
        let text = sources.snippet(self.span);
        if text == written {
            return Some(Fix { span: self.span, replacement: meant.clone() });
        }
        let mut start = self.span.start;
        let words = text.as_bytes().split(|&byte| !byte.is_ascii_alphanumeric() && byte != b'_');
        let mut places = words.filter_map(|word| {
            let span = Span::new(self.span.file, start, start + word.len() as u32);
            start = span.end + 1;
            word.eq_ignore_ascii_case(written.as_bytes()).then_some(span)
        });
        let span = places.next().filter(|_| places.next().is_none())?;
        // Other tools need the names in strings in upper case.
        Some(Fix { span, replacement: meant.to_ascii_uppercase() })
    }

    /// Adds the help "did you mean", and its [fix](Self::fix).
    pub(crate) fn with_likely(self, likely: Option<Likely>) -> Self {
        let Some(likely) = likely else { return self };
        self.with_help(format!("did you mean `{}`?", likely.meant)).with_respelling(likely)
    }

    pub(crate) fn with_respelling(self, likely: Likely) -> Self {
        Self { misspelling: Some(Misspelling::Within(likely).into()), ..self }
    }
}
