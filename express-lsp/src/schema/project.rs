//! Files that interface each other, checked as one set.

use std::cell::OnceCell;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use express_model::index::Index;
use express_model::{Code, Compilation, Diagnostic, Loader, Severity};
use express_parser::scan::{self, Tok};
use express_parser::{FileId, Parsed, Sources, Span};
use lsp_types::{
    DiagnosticRelatedInformation, DiagnosticSeverity, DiagnosticTag, Location, Range, TextEdit,
};
use step_check::Source;

use crate::findings::{self, Finding};
use crate::lines::{Encoding, Lines};
use crate::settings::Settings;
use crate::uris::uri_of;

pub struct Project {
    /// Sorted. They are the user's, unlike the others that the compilation may have read.
    pub files: Vec<PathBuf>,
    /// Those whose text has changed since.
    pub changed: BTreeSet<PathBuf>,
    /// Of each file that has any.
    pub findings: BTreeMap<PathBuf, Vec<Finding>>,
    /// How long the check took.
    pub cost: Duration,
    /// `None` if a file or a folder could not be read.
    pub compilation: Option<Compilation>,
    /// By [`FileId`].
    lines: Vec<OnceCell<Lines>>,
    encoding: Encoding,
}

/// Whether `text` starts with a declaration and has no schema, as a file of rules does.
fn is_bare(text: &str) -> bool {
    scan::schema_names(text).next().is_none()
        && scan::lexemes(text).next().is_some_and(|(first, _)| first != Tok::Name)
}

impl Project {
    /// `text` gives that of each file, or `None` to leave it out.
    pub fn check(
        files: Vec<PathBuf>,
        text: impl Fn(&Path) -> Option<String>,
        settings: &Settings,
    ) -> Self {
        let started = Instant::now();
        let mut loader = Loader::new().index(true).pedantic(settings.is_pedantic);
        for (path, text) in files.iter().filter_map(|path| Some((path, text(path)?))) {
            loader = if is_bare(&text) {
                loader.declarations(path, text)
            } else {
                loader.text(path, text)
            };
        }
        loader = settings.include.iter().fold(loader, Loader::include_dir);
        // Any file may interface a fetched schema.
        let loader =
            Source::File(PathBuf::new()).add_library_to(loader).map_err(|it| it.to_string());
        let checked = loader.and_then(|loader| loader.check().map_err(|it| it.to_string()));
        let mut project = Self {
            lines: checked
                .iter()
                .flat_map(|it| it.sources.iter())
                .map(|_| OnceCell::new())
                .collect(),
            files,
            changed: BTreeSet::new(),
            findings: BTreeMap::new(),
            cost: Duration::ZERO,
            compilation: None,
            encoding: settings.encoding,
        };
        match checked {
            Ok(compilation) => {
                project.compilation = Some(compilation);
                project.findings = project.all_findings(settings);
            }
            Err(reason) => {
                let finding = Finding::not_checked(DiagnosticSeverity::ERROR, reason);
                project.findings =
                    project.files.iter().map(|it| (it.clone(), vec![finding.clone()])).collect();
            }
        }
        Self { cost: started.elapsed(), ..project }
    }

    pub fn has(&self, path: &Path) -> bool {
        self.files.binary_search_by(|file| file.as_path().cmp(path)).is_ok()
    }

    pub fn index(&self) -> Option<&Index> {
        self.compilation.as_ref()?.index.as_ref()
    }

    pub fn sources(&self) -> &Sources {
        static NONE: std::sync::LazyLock<Sources> = std::sync::LazyLock::new(Sources::new);
        self.compilation.as_ref().map_or(&NONE, |it| &it.sources)
    }

    pub fn file_of(&self, path: &Path) -> Option<FileId> {
        self.sources().iter().find(|(_, file)| file.path() == path).map(|(id, _)| id)
    }

    pub fn tree_of(&self, path: &Path) -> Option<&Parsed> {
        self.compilation.as_ref()?.trees().get(self.file_of(path)?.0 as usize)
    }

    pub fn lines(&self, file: FileId) -> &Lines {
        self.lines[file.0 as usize]
            .get_or_init(|| Lines::new(self.sources()[file].text(), self.encoding))
    }

    pub fn range(&self, span: Span) -> Range {
        self.lines(span.file).range(span.range())
    }

    fn all_findings(&self, settings: &Settings) -> BTreeMap<PathBuf, Vec<Finding>> {
        let Some(compilation) = &self.compilation else { return BTreeMap::new() };
        let mut by_file: Vec<Vec<&Diagnostic>> = vec![Vec::new(); self.lines.len()];
        let is_shown = |it: &&Diagnostic| {
            it.severity == Severity::Error || !settings.allowed.contains(&it.code)
        };
        compilation
            .diagnostics
            .iter()
            .filter(is_shown)
            .for_each(|it| by_file[it.span.file.0 as usize].push(it));
        let files = compilation.sources.iter().zip(compilation.trees()).zip(by_file);
        let of_file = files.map(|(((_, source), tree), mut found)| {
            let is_bare = tree.schemas.iter().any(|schema| !schema.is_named());
            found.retain(|it| !is_bare || it.code == Code::Syntax);
            let mut all = findings::limited(found, |it| it.severity == Severity::Error, |it| self.finding(it));
            all.extend(is_bare.then(|| {
                let message = "these declarations are in no SCHEMA, so only their syntax is checked; \
                    run `expressc check SCHEMA --rules FILE`";
                Finding::not_checked(DiagnosticSeverity::INFORMATION, message.to_owned())
            }));
            (source.path().to_owned(), all)
        });
        of_file.filter(|(_, all)| !all.is_empty()).collect()
    }

    fn finding(&self, found: &Diagnostic) -> Finding {
        let severity = if found.severity == Severity::Error {
            DiagnosticSeverity::ERROR
        } else {
            DiagnosticSeverity::WARNING
        };
        let message = found
            .help
            .iter()
            .fold(found.message.clone(), |message, help| format!("{message}\n{help}"));
        let mut finding =
            Finding::new(severity, found.code.as_str(), self.range(found.span), message);
        let related = found.related.iter().filter_map(|(span, note)| {
            let location = Location {
                uri: uri_of(self.sources()[span.file].path())?,
                range: self.range(*span),
            };
            Some(DiagnosticRelatedInformation { location, message: note.clone() })
        });
        finding.diagnostic.related_information =
            Some(related.collect::<Vec<_>>()).filter(|it| !it.is_empty());
        let is_needless = matches!(
            found.code,
            Code::UnusedVariable | Code::UnusedDeclaration | Code::Unreachable
        );
        finding.diagnostic.tags = is_needless.then(|| vec![DiagnosticTag::UNNECESSARY]);
        finding.fix = found
            .fix(self.sources())
            .map(|fix| TextEdit::new(self.range(fix.span), fix.replacement));
        finding
    }
}
