//! What is wrong with a schema, as data.

use std::fmt;
use std::path::PathBuf;

use express_model::{Code, Compilation, Severity};

/// An error or a warning about a schema. It displays as the compiler prints it, with its source line.
///
/// ```
/// use express_codegen::{Builder, Error};
///
/// let text = "SCHEMA s; ENTITY point; next : piont; END_ENTITY; END_SCHEMA;";
/// let Err(Error::Diagnostics(all)) = Builder::new().text("s.exp", text).detailed_errors().generate()
/// else {
///     panic!("the schema is faulty");
/// };
/// assert_eq!((all[0].code.as_str(), all[0].line, all[0].column), ("unknown-name", 1, 32));
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// Whether it is an error or a warning.
    pub severity: Severity,
    /// The kind of fault.
    pub code: Code,
    /// The file that has the fault.
    pub path: PathBuf,
    /// The line on which the fault starts, from 1.
    pub line: usize,
    /// The character on that line, from 1.
    pub column: usize,
    /// What is wrong, in one sentence.
    pub message: String,
    /// What might mend it.
    pub help: Option<String>,
    rendered: String,
}

impl Diagnostic {
    /// The errors and warnings of `compilation`, in the order of the text.
    pub(crate) fn all_of(compilation: &Compilation) -> Vec<Self> {
        let sources = &compilation.sources;
        let all = compilation.diagnostics.iter().map(|it| {
            let location = sources.location(it.span);
            Self {
                severity: it.severity,
                code: it.code,
                path: sources.get(it.span.file).map(|file| file.path().into()).unwrap_or_default(),
                line: location.line,
                column: location.column,
                message: it.message.clone(),
                help: it.help.clone(),
                rendered: it.render(sources, false),
            }
        });
        all.collect()
    }
}

/// Those of one severity, each with its source line.
pub(crate) fn rendered(diagnostics: &[Diagnostic], severity: Severity) -> Vec<String> {
    let matching = diagnostics.iter().filter(|it| it.severity == severity);
    matching.map(Diagnostic::to_string).collect()
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.rendered)
    }
}
