//! What the editor may ask, and which function answers it.

use std::path::PathBuf;
use std::time::Duration;

use lsp_types::request::{
    CodeActionRequest, Completion, DocumentHighlightRequest, DocumentSymbolRequest,
    FoldingRangeRequest, Formatting, GotoDeclaration, GotoDefinition, HoverRequest,
    InlayHintRequest, PrepareRenameRequest, References, Rename, Request, SemanticTokensFullRequest,
    SemanticTokensRangeRequest, TypeHierarchyPrepare, TypeHierarchySubtypes,
    TypeHierarchySupertypes, WorkspaceSymbolRequest,
};
use lsp_types::{Position, Range, TextDocumentIdentifier, TypeHierarchyItem, Uri};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::document::Language;
use crate::exchange::ExchangeView;
use crate::findings::quick_fixes;
use crate::schema::{self, Direction, SchemaView};
use crate::settings::Settings;
use crate::state::State;
use crate::transport::{Cause, Failure, Params, to_json};
use crate::uris::path_of;

/// An exchange file whose validation takes longer is not validated again before a request.
const LONGEST_WAIT: Duration = Duration::from_millis(50);

pub fn capabilities(settings: &Settings) -> Value {
    const INCREMENTAL: u8 = 2;
    json!({
        "positionEncoding": settings.encoding.name(),
        "textDocumentSync": { "openClose": true, "change": INCREMENTAL, "save": true },
        "codeActionProvider": { "codeActionKinds": ["quickfix"] },
        "completionProvider": { "triggerCharacters": [".", "\\"] },
        "declarationProvider": true,
        "definitionProvider": true,
        "documentFormattingProvider": true,
        "documentHighlightProvider": true,
        "documentSymbolProvider": true,
        "foldingRangeProvider": true,
        "hoverProvider": true,
        "inlayHintProvider": true,
        "referencesProvider": true,
        "renameProvider": { "prepareProvider": true },
        "semanticTokensProvider": { "legend": schema::legend(), "full": true, "range": true },
        "typeHierarchyProvider": true,
        "workspaceSymbolProvider": true,
        "workspace": { "workspaceFolders": { "supported": true, "changeNotifications": true } },
    })
}

/// The parameters of any request about one document. Each method takes those that it needs.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Question {
    text_document: TextDocumentIdentifier,
    position: Option<Position>,
    range: Option<Range>,
    new_name: Option<String>,
    #[serde(default)]
    context: Value,
}

fn required<T>(value: Option<T>, name: &str) -> Result<T, Failure> {
    value.ok_or_else(|| Cause::InvalidParams.because(format!("missing field `{name}`")))
}

const METHODS_OF_DOCUMENTS: [&str; 16] = [
    CodeActionRequest::METHOD,
    Completion::METHOD,
    DocumentHighlightRequest::METHOD,
    DocumentSymbolRequest::METHOD,
    FoldingRangeRequest::METHOD,
    Formatting::METHOD,
    GotoDeclaration::METHOD,
    GotoDefinition::METHOD,
    HoverRequest::METHOD,
    InlayHintRequest::METHOD,
    PrepareRenameRequest::METHOD,
    References::METHOD,
    Rename::METHOD,
    SemanticTokensFullRequest::METHOD,
    SemanticTokensRangeRequest::METHOD,
    TypeHierarchyPrepare::METHOD,
];

impl State {
    /// The result, as JSON. It is `null` where the language of the document has no such feature.
    pub fn answer(&mut self, method: &str, params: &Params) -> Result<String, Failure> {
        match method {
            WorkspaceSymbolRequest::METHOD => {
                let query = params.parse::<lsp_types::WorkspaceSymbolParams>()?.query;
                if self.documents.is_empty() {
                    self.search_disk();
                }
                self.check_schemas();
                Ok(to_json(&schema::workspace_symbols(self, &query)))
            }
            TypeHierarchySupertypes::METHOD => self.related(params, Direction::Up),
            TypeHierarchySubtypes::METHOD => self.related(params, Direction::Down),
            _ if METHODS_OF_DOCUMENTS.contains(&method) => {
                let question: Question = params.parse()?;
                let (path, language) = self.asked_about(&question.text_document.uri)?;
                match language {
                    None => Ok(Value::Null.to_string()),
                    Some(Language::Express) => self.answer_of_schema(method, path, question),
                    Some(Language::Exchange) => self.answer_of_exchange(method, path, question),
                }
            }
            _ => Err(Cause::UnknownMethod.because(format!("there is no method `{method}`"))),
        }
    }

    /// A document that is too large has no language. Its diagnostic says so.
    fn asked_about(&self, uri: &Uri) -> Result<(PathBuf, Option<Language>), Failure> {
        let path = path_of(uri);
        let document = self.documents.get(&path);
        let document = document
            .ok_or_else(|| Cause::InvalidParams.because(format!("{} is not open", uri.as_str())))?;
        Ok((path, (!document.is_too_large()).then_some(document.language)))
    }

    fn answer_of_schema(
        &mut self,
        method: &str,
        path: PathBuf,
        question: Question,
    ) -> Result<String, Failure> {
        let document = &self.documents[&path];
        let offset = required(question.position, "position").map(|it| document.offset(it));
        match (method, &offset) {
            (Formatting::METHOD, _) => return Ok(to_json(&schema::format(document))),
            (InlayHintRequest::METHOD, _) => return Ok(Value::Null.to_string()),
            // This comes with each letter that is typed, and the line at hand is read as it is now.
            (Completion::METHOD, &Ok(offset))
                if schema::is_typing_on_one_line(self, &path, offset) => {}
            _ => self.check_schemas(),
        }
        let Some(view) = SchemaView::of(self, &path) else { return Ok(Value::Null.to_string()) };
        let range = || required(question.range, "range");
        Ok(match method {
            CodeActionRequest::METHOD => self.fixes(&path, &question.text_document.uri, range()?),
            Completion::METHOD => to_json(&view.complete(&self.documents[&path].text, offset?)),
            DocumentHighlightRequest::METHOD => to_json(&view.highlights(offset?)),
            DocumentSymbolRequest::METHOD => to_json(&view.symbols()),
            FoldingRangeRequest::METHOD => to_json(&view.folds()),
            GotoDeclaration::METHOD | GotoDefinition::METHOD => to_json(&view.definitions(offset?)),
            HoverRequest::METHOD => to_json(&view.hover(offset?)),
            PrepareRenameRequest::METHOD => to_json(&view.prepare_rename(offset?)?),
            References::METHOD => {
                to_json(&view.references(offset?, question.context["includeDeclaration"] != false))
            }
            Rename::METHOD => {
                to_json(&view.rename(offset?, &required(question.new_name, "newName")?)?)
            }
            SemanticTokensFullRequest::METHOD => view.tokens(None),
            SemanticTokensRangeRequest::METHOD => view.tokens(Some(range()?)),
            TypeHierarchyPrepare::METHOD => to_json(&view.hierarchy_at(offset?)),
            _ => Value::Null.to_string(),
        })
    }

    fn answer_of_exchange(
        &mut self,
        method: &str,
        path: PathBuf,
        question: Question,
    ) -> Result<String, Failure> {
        if self.exchanges[&path].cost < LONGEST_WAIT {
            self.validate(&path);
        }
        let view =
            ExchangeView { document: &self.documents[&path], exchange: &self.exchanges[&path] };
        let offset = required(question.position, "position").map(|it| view.document.offset(it));
        let range = || required(question.range, "range");
        Ok(match method {
            CodeActionRequest::METHOD => self.fixes(&path, &question.text_document.uri, range()?),
            DocumentHighlightRequest::METHOD => to_json(&view.highlights(offset?)),
            GotoDeclaration::METHOD | GotoDefinition::METHOD => to_json(&view.definitions(offset?)),
            HoverRequest::METHOD => to_json(&view.hover(offset?)),
            InlayHintRequest::METHOD => {
                to_json(&view.hints(range()?, self.settings.has_types_in_hints))
            }
            References::METHOD => {
                to_json(&view.references(offset?, question.context["includeDeclaration"] != false))
            }
            _ => Value::Null.to_string(),
        })
    }

    fn fixes(&self, path: &std::path::Path, uri: &Uri, range: Range) -> String {
        to_json(&quick_fixes(&self.findings(path).unwrap_or_default(), uri, range))
    }

    fn related(&mut self, params: &Params, direction: Direction) -> Result<String, Failure> {
        #[derive(Deserialize)]
        struct Question {
            item: TypeHierarchyItem,
        }

        let Question { item } = params.parse()?;
        self.check_schemas();
        let view = SchemaView::of(self, &path_of(&item.uri));
        Ok(to_json(&view.and_then(|view| view.related(&item, direction))))
    }
}
