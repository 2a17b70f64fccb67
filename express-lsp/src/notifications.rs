//! What the editor says has happened.

use lsp_types::notification::{
    DidChangeTextDocument, DidChangeWatchedFiles, DidChangeWorkspaceFolders, DidCloseTextDocument,
    DidOpenTextDocument, DidSaveTextDocument, Notification,
};
use lsp_types::{
    DidChangeTextDocumentParams, DidChangeWorkspaceFoldersParams, DidCloseTextDocumentParams,
    DidOpenTextDocumentParams,
};

use crate::document::{Document, Language};
use crate::exchange::Exchange;
use crate::schema::Outline;
use crate::state::State;
use crate::transport::{Cause, Failure, Params};
use crate::uris::path_of;

impl State {
    pub fn notified(&mut self, method: &str, params: &Params) -> Result<(), Failure> {
        match method {
            DidOpenTextDocument::METHOD => self.open(params.parse()?),
            DidChangeTextDocument::METHOD => return self.change(params.parse()?),
            DidCloseTextDocument::METHOD => self.close(params.parse()?),
            DidChangeWorkspaceFolders::METHOD => self.change_folders(params.parse()?),
            DidChangeWatchedFiles::METHOD => {}
            DidSaveTextDocument::METHOD => {
                // The user may have run `expressc fetch` since.
                let path = path_of(
                    &params.parse::<lsp_types::DidSaveTextDocumentParams>()?.text_document.uri,
                );
                self.exchanges.get_mut(&path).into_iter().for_each(Exchange::forget_schema);
                self.changed(&path);
            }
            _ => return Ok(()),
        }
        // Not every editor watches files, so each of these is a time to look.
        self.search_disk();
        Ok(())
    }

    fn open(&mut self, DidOpenTextDocumentParams { text_document }: DidOpenTextDocumentParams) {
        let path = path_of(&text_document.uri);
        let document = Document::new(&path, text_document, self.settings.encoding);
        self.forget(&path);
        match document.language {
            Language::Exchange => drop(self.exchanges.insert(path.clone(), Exchange::default())),
            Language::Express => {
                let text = if document.is_too_large() { "" } else { &document.text };
                self.workspace
                    .open
                    .insert(path.clone(), Outline::scan(text, self.settings.encoding));
            }
        }
        self.documents.insert(path, document);
    }

    fn change(&mut self, params: DidChangeTextDocumentParams) -> Result<(), Failure> {
        let path = path_of(&params.text_document.uri);
        let document = self
            .documents
            .get_mut(&path)
            .ok_or_else(|| Cause::InvalidParams.because("the document is not open"))?;
        params
            .content_changes
            .into_iter()
            .for_each(|change| document.apply(change, self.settings.encoding));
        document.version = params.text_document.version;
        self.forget_version(&path);
        self.changed(&path);
        Ok(())
    }

    fn close(&mut self, DidCloseTextDocumentParams { text_document }: DidCloseTextDocumentParams) {
        self.forget(&path_of(&text_document.uri));
    }

    fn forget(&mut self, path: &std::path::Path) {
        self.documents.remove(path);
        self.exchanges.remove(path);
        self.workspace.open.remove(path);
        self.has_new_links = true;
        self.forget_version(path);
        self.changed(path);
    }

    fn change_folders(
        &mut self,
        DidChangeWorkspaceFoldersParams { event }: DidChangeWorkspaceFoldersParams,
    ) {
        let folders = &mut self.workspace.folders;
        folders.retain(|folder| !event.removed.iter().any(|it| path_of(&it.uri) == *folder));
        folders.extend(event.added.iter().map(|it| path_of(&it.uri)));
    }
}
