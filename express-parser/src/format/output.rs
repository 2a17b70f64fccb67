//! Layouts to text, with the line ends of the original.

use super::layout::Doc;

#[derive(Clone, Copy)]
pub(super) enum LineEnd {
    Lf,
    CrLf,
    Cr,
}

impl LineEnd {
    /// The one that `text` has most of.
    pub fn usual_in(text: &str) -> Self {
        let bytes = text.as_bytes();
        let (feeds, returns) =
            (memchr::memchr_iter(b'\n', bytes), memchr::memchr_iter(b'\r', bytes));
        let pairs = returns.clone().filter(|&at| bytes.get(at + 1) == Some(&b'\n')).count();
        let counts = [
            (Self::Cr, returns.count() - pairs),
            (Self::CrLf, pairs),
            (Self::Lf, feeds.count() - pairs),
        ];
        counts.into_iter().max_by_key(|&(_, count)| count).map_or(Self::Lf, |(usual, _)| usual)
    }

    fn as_str(self) -> &'static str {
        match self {
            Self::Lf => "\n",
            Self::CrLf => "\r\n",
            Self::Cr => "\r",
        }
    }
}

struct Output {
    text: String,
    line_end: LineEnd,
}

impl pretty::Render for Output {
    type Error = std::convert::Infallible;

    fn write_str(&mut self, piece: &str) -> Result<usize, Self::Error> {
        // A line end within a string or a remark comes as part of that, and so stays as it is.
        self.text.push_str(if piece == "\n" { self.line_end.as_str() } else { piece });
        Ok(piece.len())
    }

    fn fail_doc(&self) -> Self::Error {
        unreachable!("no layout has a piece that fails")
    }
}

impl pretty::RenderAnnotated<'_, ()> for Output {
    fn push_annotation(&mut self, (): &()) -> Result<(), Self::Error> {
        Ok(())
    }

    fn pop_annotation(&mut self) -> Result<(), Self::Error> {
        Ok(())
    }
}

pub(super) fn text(doc: Doc<'_>, width: usize, line_end: LineEnd) -> String {
    let mut output = Output { text: String::new(), line_end };
    let Ok(()) = doc.render_raw(width, &mut output);
    output.text
}
