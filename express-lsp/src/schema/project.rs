//! Files that interface each other, checked as one set.
//!
//! The check runs on a thread of its own, which hands over the diagnostics and then makes the index.
//! So an editor has the first while the second is still being made.

use std::cell::{Cell, OnceCell};
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::mpsc;
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use express_model::index::Index;
use express_model::{Compilation, Loader, Severity};
use express_parser::scan::{self, Tok};
use lsp_types::DiagnosticSeverity;
use step_check::Source;

use super::Links;
use super::diagnostics::Positions;
use crate::findings::Finding;
use crate::lines::Encoding;
use crate::settings::Settings;

pub struct Project {
    /// Sorted. They are the user's, unlike the others that the compilation may have read.
    pub files: Vec<PathBuf>,
    /// The files whose text has changed since the check.
    pub changed: BTreeSet<PathBuf>,
    /// Of each file that has any.
    pub findings: BTreeMap<PathBuf, Vec<Finding>>,
    /// Of each file that was read.
    pub links: BTreeMap<PathBuf, Links>,
    /// How long the check took, without the index.
    pub cost: Duration,
    checker: Cell<Option<Checker>>,
    checked: OnceCell<Option<Checked>>,
    encoding: Encoding,
}

/// The thread of a check. It fails with a message.
type Checker = JoinHandle<Result<Compilation, String>>;

pub struct Checked {
    pub compilation: Compilation,
    pub positions: Positions,
}

/// Whether `text` starts with a declaration and has no schema, as a file of rules does.
fn is_bare(text: &str) -> bool {
    scan::schema_names(text).next().is_none()
        && scan::lexemes(text).next().is_some_and(|(first, _)| first != Tok::Name)
}

impl Project {
    /// `text` gives a file's text, or `None` to leave the file out.
    pub fn check(
        files: Vec<PathBuf>,
        text: impl Fn(&Path) -> Option<String>,
        settings: &Settings,
    ) -> Self {
        let started = Instant::now();
        let mut loader = Loader::new().pedantic(settings.is_pedantic);
        for (path, text) in files.iter().filter_map(|path| Some((path, text(path)?))) {
            loader = if is_bare(&text) {
                loader.declarations(path, text)
            } else {
                loader.text(path, text)
            };
        }
        loader = settings.include.iter().fold(loader, Loader::include_dir);
        let ((sender, early), allowed, encoding) =
            (mpsc::channel(), settings.allowed.clone(), settings.encoding);
        let check = move || {
            // Any file may interface a fetched schema.
            let loader =
                Source::File(PathBuf::new()).add_library_to(loader).map_err(|it| it.to_string())?;
            let checked = loader.check_then_index(|sources, trees, diagnostics| {
                let shown = diagnostics
                    .iter()
                    .filter(|it| it.severity == Severity::Error || !allowed.contains(&it.code));
                let findings = Positions::new(sources, encoding).findings(sources, trees, shown);
                let links = sources
                    .iter()
                    .zip(trees)
                    .map(|((_, file), tree)| (file.path().to_owned(), Links::of(tree)));
                let _ = sender.send((findings, links.collect()));
            });
            checked.map_err(|error| error.to_string())
        };
        let spawned = thread::Builder::new().spawn(check).map_err(|error| error.to_string());
        let (checker, (findings, links)) = match early.recv() {
            Ok(results) => (spawned.ok(), results),
            Err(_) => {
                let reason = spawned.and_then(finish).err().unwrap_or_default();
                let finding = Finding::not_checked(DiagnosticSeverity::ERROR, reason);
                (
                    None,
                    (
                        files.iter().map(|it| (it.clone(), vec![finding.clone()])).collect(),
                        BTreeMap::new(),
                    ),
                )
            }
        };
        let (changed, checked, cost) = (BTreeSet::new(), OnceCell::new(), started.elapsed());
        Self {
            files,
            changed,
            findings,
            links,
            cost,
            checker: Cell::new(checker),
            checked,
            encoding,
        }
    }

    pub fn has(&self, path: &Path) -> bool {
        self.files.binary_search_by(|file| file.as_path().cmp(path)).is_ok()
    }

    /// Waits for the index. `None` if a file or a folder could not be read.
    pub fn checked(&self) -> Option<(&Checked, &Index)> {
        let checked = self.checked.get_or_init(|| {
            let compilation = finish(self.checker.take()?).ok()?;
            Some(Checked {
                positions: Positions::new(&compilation.sources, self.encoding),
                compilation,
            })
        });
        checked.as_ref().and_then(|it| Some((it, it.compilation.index.as_ref()?)))
    }
}

fn finish(checker: Checker) -> Result<Compilation, String> {
    checker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
}

impl Drop for Project {
    /// Freeing a large schema takes a fifth as long as checking it, which nothing need wait for.
    fn drop(&mut self) {
        let (checker, checked) = (self.checker.take(), self.checked.take());
        let _ =
            thread::Builder::new().spawn(move || drop((checker.map(JoinHandle::join), checked)));
    }
}
