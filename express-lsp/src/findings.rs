//! Diagnostics with their quick fixes, for both languages.

use lsp_types::{
    CodeAction, CodeActionKind, CodeActionOrCommand, Diagnostic, DiagnosticSeverity,
    NumberOrString, Range, TextEdit, Uri, WorkspaceEdit,
};

/// An editor is slow with more than this many in one file.
const MOST_FINDINGS: usize = 1000;

#[derive(Debug, Clone, PartialEq)]
pub struct Finding {
    pub diagnostic: Diagnostic,
    pub fix: Option<TextEdit>,
}

impl Finding {
    pub fn new(severity: DiagnosticSeverity, code: &str, range: Range, message: String) -> Self {
        let code = Some(NumberOrString::String(code.to_owned()));
        let source = Some("expressc".to_owned());
        let diagnostic = Diagnostic {
            range,
            severity: Some(severity),
            code,
            source,
            message,
            ..Diagnostic::default()
        };
        Self { diagnostic, fix: None }
    }

    /// Says that a file was not checked, or not all of it, and why.
    pub fn not_checked(severity: DiagnosticSeverity, message: String) -> Self {
        Self::new(severity, "not-checked", Range::default(), message)
    }
}

/// What `convert` makes of `all`. Past a limit, the errors come first and the rest are counted.
pub fn limited<T>(
    mut all: Vec<T>,
    is_error: fn(&T) -> bool,
    convert: impl FnMut(T) -> Finding,
) -> Vec<Finding> {
    let left_out = all.len().saturating_sub(MOST_FINDINGS);
    if left_out > 0 {
        all.sort_by_key(|it| !is_error(it));
    }
    let note = (left_out > 0).then(|| {
        let message =
            format!("{left_out} more findings are not shown; the command line lists them all");
        Finding::new(DiagnosticSeverity::INFORMATION, "more-findings", Range::default(), message)
    });
    all.into_iter().take(MOST_FINDINGS).map(convert).chain(note).collect()
}

/// The fixes of the `findings` that touch `range`.
pub fn quick_fixes(findings: &[Finding], uri: &Uri, range: Range) -> Vec<CodeActionOrCommand> {
    let touches = |other: Range| other.start <= range.end && range.start <= other.end;
    let action = |Finding { diagnostic, fix }: &Finding| {
        let fix = fix.as_ref().filter(|fix| touches(diagnostic.range) || touches(fix.range))?;
        Some(CodeActionOrCommand::CodeAction(CodeAction {
            title: format!("Change to `{}`", fix.new_text),
            kind: Some(CodeActionKind::QUICKFIX),
            diagnostics: Some(vec![diagnostic.clone()]),
            edit: Some(WorkspaceEdit::new([(uri.clone(), vec![fix.clone()])].into())),
            is_preferred: Some(true),
            ..CodeAction::default()
        }))
    };
    findings.iter().filter_map(action).collect()
}
