//! Validates a file as `expressc validate` would, or else against a schema of the workspace.

use std::cell::OnceCell;
use std::path::Path;
use std::time::Instant;

use express_model::Loader;
use lsp_types::DiagnosticSeverity;
use step_check::explain::Explain;
use step_check::show::Declarations;
use step_check::{Checked, Checker, Error, Source};
use step_runtime::{Input, Options, Schema};

use super::{Exchange, ExchangeView};
use crate::document::Document;
use crate::findings::Finding;
use crate::settings::Settings;
use crate::workspace::{self, Workspace};

/// How many findings of each rule get an explanation.
const EXPLAINED: usize = 100;

/// The schema that the file was last validated against.
pub struct Chosen {
    pub schema: Schema,
    /// Where its text is, and the loader that compiles that.
    source: Option<(Source, Loader)>,
    /// Holds the compiled schema, if that is one of the workspace.
    own_checker: Option<(String, Checker)>,
    /// Only a hover or a jump to an entity needs these.
    declarations: OnceCell<Option<Declarations>>,
}

impl Chosen {
    pub fn declarations(&self) -> Option<&Declarations> {
        let load = |(source, loader): &(Source, Loader)| {
            Declarations::load(source, loader.clone(), false).ok()
        };
        self.declarations.get_or_init(|| self.source.as_ref().and_then(load)).as_ref()
    }

    pub fn forget(&mut self) {
        (self.own_checker, self.declarations) = (None, OnceCell::new());
    }
}

fn checker(settings: &Settings) -> Checker {
    Checker::new().custom_profile(settings.profile.clone()).explain(Explain::First(EXPLAINED))
}

/// A loader of the schema `name` in `file`, which finds the other modules of its set as saved.
fn loader_for(name: &str, file: &Path, workspace: &Workspace, settings: &Settings) -> Loader {
    let mut loader = Loader::new().root(name);
    for other in workspace.set_of(file).into_iter().filter(|other| other != file) {
        if let Some(text) = workspace::read(&other) {
            loader = loader.include_text(other, text);
        }
    }
    settings.include.iter().fold(loader, Loader::include_dir)
}

impl Exchange {
    pub fn validate(
        &mut self,
        path: &Path,
        document: &Document,
        workspace: &Workspace,
        settings: &Settings,
    ) {
        let started = Instant::now();
        self.findings = match self.check(path, document, workspace, settings) {
            Ok(checked) => ExchangeView { document, exchange: self }.findings(&checked),
            // The schema stays, since a header that is being edited is no reason to lose the hints.
            Err(error) => vec![Finding::not_checked(
                DiagnosticSeverity::ERROR,
                format!("this file is not checked: {error}"),
            )],
        };
        (self.is_stale, self.cost) = (false, started.elapsed());
    }

    fn check(
        &mut self,
        path: &Path,
        document: &Document,
        workspace: &Workspace,
        settings: &Settings,
    ) -> Result<Checked, Error> {
        let input = || Input::new(document.text.as_bytes());
        let by_header = self
            .checker
            .get_or_insert_with(|| checker(settings))
            .check_input(input()?, &Options::new());
        let (checked, source, own_checker) = match by_header {
            Ok(checked) => {
                let source = checked.edition.and_then(Source::named);
                (checked, source.map(|source| (source, Loader::new())), None)
            }
            Err(error) => {
                let header = input()?.header();
                let own = header
                    .schemas()
                    .into_iter()
                    .find_map(|name| Some((name, workspace.declaring(name, path)?)));
                let Some((name, file)) = own else { return Err(error) };
                if let Some(Chosen { own_checker: Some((kept, own)), .. }) = &self.chosen
                    && kept == name
                {
                    return own.check_input(input()?, &Options::new());
                }
                let source = Source::File(file.clone());
                let loader = loader_for(name, file, workspace, settings);
                let own = checker(settings).loader(loader.clone()).schema(source.clone());
                let checked = own.check_input(input()?, &Options::new())?;
                (checked, Some((source, loader)), Some((name.to_owned(), own)))
            }
        };
        let schema = checked.model.schema().clone();
        let is_same = |it: &Chosen| {
            it.schema.name() == schema.name()
                && it.source.as_ref().map(|it| it.0.name()) == source.as_ref().map(|it| it.0.name())
        };
        let declarations =
            self.chosen.take().filter(is_same).map(|it| it.declarations).unwrap_or_default();
        self.chosen = Some(Chosen { schema, source, own_checker, declarations });
        Ok(checked)
    }
}
