//! The open documents, and the results of checking them.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use lsp_types::{PublishDiagnosticsParams, Uri};

use crate::document::{Document, Language};
use crate::exchange::Exchange;
use crate::findings::Finding;
use crate::schema::Project;
use crate::settings::Settings;
use crate::uris;
use crate::workspace::{self, Workspace};

/// After an edit, a check waits for more edits. It waits for a part of what the last check took, so
/// that a small file is checked at once, and a large one only when the typing pauses.
const WAIT_PER_COST: f32 = 0.15;
const WAITS: [Duration; 2] = [Duration::from_millis(5), Duration::from_secs(1)];

pub struct State {
    pub settings: Settings,
    pub workspace: Workspace,
    pub documents: BTreeMap<PathBuf, Document>,
    /// Each open schema is in one of these, once it has been checked.
    pub projects: Vec<Project>,
    pub exchanges: BTreeMap<PathBuf, Exchange>,
    /// When to check what has changed.
    pub due: Option<Instant>,
    /// Whether the files that belong together must be worked out again.
    pub has_new_links: bool,
    /// The findings that the editor has, with the version of the document that they are for.
    published: BTreeMap<PathBuf, (Option<i32>, Vec<Finding>)>,
    /// Whether any findings may differ from the published ones.
    has_news: bool,
}

impl State {
    pub fn new(settings: Settings, folders: Vec<PathBuf>) -> Self {
        Self {
            settings,
            workspace: Workspace::new(folders),
            documents: BTreeMap::new(),
            projects: Vec::new(),
            exchanges: BTreeMap::new(),
            due: None,
            has_new_links: false,
            published: BTreeMap::new(),
            has_news: false,
        }
    }

    /// Notes that the text of `path` is no longer what was checked.
    pub fn changed(&mut self, path: &Path) {
        let mut cost = Duration::ZERO;
        for project in self.projects.iter_mut().filter(|project| project.has(path)) {
            project.changed.insert(path.to_owned());
            cost += project.cost;
        }
        if let Some(exchange) = self.exchanges.get_mut(path) {
            exchange.changed();
            cost += exchange.cost;
        }
        self.due = Some(Instant::now() + cost.mul_f32(WAIT_PER_COST).clamp(WAITS[0], WAITS[1]));
    }

    /// Takes note of the schema files that have changed on disk.
    pub fn search_disk(&mut self) {
        for path in self.workspace.search(self.documents.keys(), self.settings.encoding) {
            self.has_new_links |= !self.documents.contains_key(&path);
            self.changed(&path);
            self.exchanges.values_mut().for_each(Exchange::forget_schema);
        }
    }

    pub fn check_all(&mut self) {
        self.due = None;
        self.check_schemas();
        for path in self.exchanges.keys().cloned().collect::<Vec<_>>() {
            self.validate(&path);
        }
        self.has_news = true;
    }

    pub fn validate(&mut self, path: &Path) {
        if let (Some(exchange), Some(document)) =
            (self.exchanges.get_mut(path), self.documents.get(path))
            && exchange.is_stale
            && !document.is_too_large()
        {
            exchange.validate(path, document, &self.workspace, &self.settings);
            self.has_news = true;
        }
    }

    /// Checks each project that has changed, and makes one for each open schema that has none.
    pub fn check_schemas(&mut self) {
        self.check_projects();
        // Only now is it known whether an edit has changed a `SCHEMA` or an interface.
        if self.has_new_links {
            self.check_projects();
        }
    }

    fn check_projects(&mut self) {
        let is_checkable = |it: &Document| it.language == Language::Express && !it.is_too_large();
        let open: Vec<_> = self
            .documents
            .iter()
            .filter(|(_, it)| is_checkable(it))
            .map(|it| it.0.clone())
            .collect();
        let (has_new_links, mut old) =
            (std::mem::take(&mut self.has_new_links), std::mem::take(&mut self.projects));
        for path in &open {
            if self.projects.iter().any(|project| project.has(path)) {
                continue;
            }
            let known =
                old.iter().position(|project| project.has(path)).map(|at| old.swap_remove(at));
            let files = match &known {
                Some(known) if !has_new_links => known.files.clone(),
                _ => self.workspace.set_of(path),
            };
            match known {
                Some(known) if known.changed.is_empty() && known.files == files => {
                    self.projects.push(known)
                }
                _ => {
                    drop(known);
                    let project = self.check(files, &BTreeMap::new());
                    self.note_links(&project);
                    self.projects.push(project);
                    self.has_news = true;
                }
            }
        }
    }

    /// Checks `files`, of which those in `edited` have that text in place of their own.
    pub fn check(&self, files: Vec<PathBuf>, edited: &BTreeMap<PathBuf, String>) -> Project {
        let text = |path: &Path| match (edited.get(path), self.documents.get(path)) {
            (Some(text), _) => Some(text.clone()),
            (None, Some(document)) => (!document.is_too_large()).then(|| document.text.clone()),
            (None, None) => workspace::read(path),
        };
        Project::check(files, text, &self.settings)
    }

    fn note_links(&mut self, project: &Project) {
        for (path, outline) in &mut self.workspace.open {
            if let Some(links) = project.links.get(path).filter(|it| **it != outline.links) {
                (outline.links, self.has_new_links) = (links.clone(), true);
            }
        }
    }

    pub fn uri_of(&self, path: &Path) -> Option<Uri> {
        self.documents.get(path).map(|document| document.uri.clone()).or_else(|| uris::uri_of(path))
    }

    /// The findings of `path`. `None` while they are for an older text than its present one.
    pub fn findings(&self, path: &Path) -> Option<Vec<Finding>> {
        if let Some(document) = self.documents.get(path).filter(|it| it.is_too_large()) {
            return Some(vec![document.size_warning()]);
        }
        if let Some(exchange) = self.exchanges.get(path) {
            return (!exchange.is_stale).then(|| exchange.findings.clone());
        }
        let own = self.projects.iter().find(|project| project.has(path));
        match own.or_else(|| self.projects.iter().find(|it| it.findings.contains_key(path))) {
            Some(project) => project
                .changed
                .is_empty()
                .then(|| project.findings.get(path).cloned().unwrap_or_default()),
            None => (!self.documents.contains_key(path)).then(Vec::new),
        }
    }

    /// The diagnostics that the editor lacks. It is taken to have them from now on.
    pub fn unpublished(&mut self) -> Vec<PublishDiagnosticsParams> {
        if !std::mem::take(&mut self.has_news) {
            return Vec::new();
        }
        let with_findings = self.projects.iter().flat_map(|project| project.findings.keys());
        let paths: BTreeSet<_> = with_findings
            .chain(self.documents.keys())
            .chain(self.published.keys())
            .cloned()
            .collect();
        let mut all = Vec::new();
        for path in paths {
            let Some(findings) = self.findings(&path) else { continue };
            let (version, uri) =
                (self.documents.get(&path).map(|it| it.version), self.uri_of(&path));
            let was_published = self.published.remove(&path);
            let is_edited = self
                .documents
                .get(&path)
                .is_some_and(|_| was_published.as_ref().is_none_or(|it| it.0 != version));
            if is_edited || was_published.map_or(Vec::new(), |it| it.1) != findings {
                let diagnostics = findings.iter().map(|it| it.diagnostic.clone()).collect();
                all.extend(uri.map(|uri| PublishDiagnosticsParams { uri, diagnostics, version }));
            }
            if version.is_some() || !findings.is_empty() {
                self.published.insert(path, (version, findings));
            }
        }
        // An editor shows those of the file at hand sooner.
        all.sort_by_key(|it| it.version.is_none());
        all
    }

    /// Has the diagnostics of `path` sent again, even if they are the same.
    pub fn forget_version(&mut self, path: &Path) {
        self.published.get_mut(path).into_iter().for_each(|(version, _)| *version = None);
    }
}
