//! Remarks that silence a lint, and those whose tag names nothing.

use express_parser::{Allow, Docs, Parsed, Sources, Span};
use expressc_support::spelling::nearest;

use crate::diagnostic::Likely;
use crate::goal::Lints;
use crate::{Code, Diagnostic, Severity};

/// Drops from `diagnostics` the warnings that the remarks of one file allow, and adds the faults of
/// those remarks.
pub(crate) fn apply_remarks(
    diagnostics: &mut Vec<Diagnostic>,
    sources: &Sources,
    parsed: &Parsed,
    lints: Lints,
) {
    let Some(first) = parsed.remarks.first() else { return };
    let text = sources[first.span.file].text();
    let checks_tags = lints == Lints::Pedantic && parsed.remarks.iter().any(|it| it.tag.is_some());
    let may_matter = lints >= Lints::Full || !diagnostics.is_empty();
    let has_allows = may_matter && Allow::may_be_in(text);
    if !checks_tags && !has_allows {
        return;
    }
    let docs = Docs::new(text, parsed);
    // After a syntax error, what a remark is about may be missing from the tree.
    let is_whole = parsed.errors.is_empty();
    for &tag in docs.unknown_tags().iter().filter(|_| checks_tags && is_whole) {
        let message = format!("nothing in this file is called `{}`", sources.snippet(tag));
        diagnostics.push(Diagnostic::warning(Code::UnknownTag, tag, message));
    }
    let mut allowed: Vec<(Code, Span)> = Vec::new();
    for allow in docs.allows() {
        let codes = allow.codes.iter().filter_map(|&code| Code::named(sources.snippet(code)));
        allowed.extend(codes.filter_map(|code| Some((code, allow.subject?))));
        if lints >= Lints::Full && is_whole {
            diagnostics.extend(faults_of(allow, sources));
        }
    }
    diagnostics.retain(|found| {
        found.severity == Severity::Error
            || !allowed.iter().any(|&(code, span)| code == found.code && span.contains(found.span))
    });
}

fn faults_of(allow: &Allow, sources: &Sources) -> Vec<Diagnostic> {
    let warning =
        |span, message: &str| Diagnostic::warning(Code::UnknownLint, span, message.to_owned());
    if allow.codes.is_empty() {
        let help = "write `expressc: allow(CODE, …)`".to_owned();
        return vec![warning(allow.span, "this remark names no lint").with_help(help)];
    }
    if allow.subject.is_none() {
        let help = "put it in a declaration, or on the line before one".to_owned();
        return vec![warning(allow.span, "this remark is about no declaration").with_help(help)];
    }
    let unknown = allow.codes.iter().filter(|&&code| Code::named(sources.snippet(code)).is_none());
    let fault = |&code: &Span| {
        let written = sources.snippet(code);
        let meant = nearest(written, Code::ALL.iter().map(|it| it.as_str()));
        warning(code, "there is no lint with this code")
            .with_likely(meant.map(|it| Likely::new(written, it)))
    };
    unknown.map(fault).collect()
}
