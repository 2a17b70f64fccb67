//! The diagnostics of a check, as the protocol has them.

use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::path::PathBuf;

use express_model::{Code, Diagnostic, Severity};
use express_parser::{FileId, Parsed, Sources, Span};
use lsp_types::{
    DiagnosticRelatedInformation, DiagnosticSeverity, DiagnosticTag, Location, Range, TextEdit,
};

use crate::findings::{self, Finding};
use crate::lines::{Encoding, Lines};
use crate::uris::uri_of;

const BARE: &str = "these declarations are in no SCHEMA, so only their syntax is checked; \
    run `expressc check SCHEMA --rules FILE`";

/// The lines of each file of a compilation, worked out when they are first needed.
pub struct Positions {
    lines: Vec<OnceCell<Lines>>,
    encoding: Encoding,
}

impl Positions {
    pub fn new(sources: &Sources, encoding: Encoding) -> Self {
        Self { lines: sources.iter().map(|_| OnceCell::new()).collect(), encoding }
    }

    pub fn lines(&self, sources: &Sources, file: FileId) -> &Lines {
        self.lines[file.0 as usize].get_or_init(|| Lines::new(sources[file].text(), self.encoding))
    }

    pub fn range(&self, sources: &Sources, span: Span) -> Range {
        self.lines(sources, span.file).range(span.range())
    }

    /// The findings of each file that has any.
    pub fn findings<'d>(
        &self,
        sources: &Sources,
        trees: &[&Parsed],
        diagnostics: impl Iterator<Item = &'d Diagnostic>,
    ) -> BTreeMap<PathBuf, Vec<Finding>> {
        let mut by_file = vec![Vec::new(); trees.len()];
        diagnostics.for_each(|it| by_file[it.span.file.0 as usize].push(it));
        let of_file =
            sources.iter().zip(trees).zip(by_file).map(|(((_, source), tree), mut found)| {
                let is_bare = tree.schemas.iter().any(|schema| !schema.is_named());
                found.retain(|it| !is_bare || it.code == Code::Syntax);
                let is_error = |it: &&Diagnostic| it.severity == Severity::Error;
                let mut all = findings::limited(found, is_error, |it| self.finding(sources, it));
                all.extend(is_bare.then(|| {
                    Finding::not_checked(DiagnosticSeverity::INFORMATION, BARE.to_owned())
                }));
                (source.path().to_owned(), all)
            });
        of_file.filter(|(_, all)| !all.is_empty()).collect()
    }

    fn finding(&self, sources: &Sources, found: &Diagnostic) -> Finding {
        let range = |span| self.range(sources, span);
        let severity = if found.severity == Severity::Error {
            DiagnosticSeverity::ERROR
        } else {
            DiagnosticSeverity::WARNING
        };
        let message = found
            .help
            .iter()
            .fold(found.message.clone(), |message, help| format!("{message}\n{help}"));
        let mut finding = Finding::new(severity, found.code.as_str(), range(found.span), message);
        let related = found.related.iter().filter_map(|(span, note)| {
            let location =
                Location { uri: uri_of(sources[span.file].path())?, range: range(*span) };
            Some(DiagnosticRelatedInformation { location, message: note.clone() })
        });
        finding.diagnostic.related_information =
            Some(related.collect::<Vec<_>>()).filter(|it| !it.is_empty());
        let is_needless = matches!(
            found.code,
            Code::UnusedVariable | Code::UnusedDeclaration | Code::Unreachable
        );
        finding.diagnostic.tags = is_needless.then(|| vec![DiagnosticTag::UNNECESSARY]);
        finding.fix = found.fix(sources).map(|fix| TextEdit::new(range(fix.span), fix.replacement));
        finding
    }
}
