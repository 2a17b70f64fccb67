//! Renames a symbol in every file of its project, or says why that would change a meaning.

use std::collections::{BTreeMap, HashMap};

use express_model::index::{Index, Occurrence, Role};
use express_model::{Code, Compilation, Diagnostic, Severity};
use express_parser::Span;
use express_parser::scan::{self, Tok};
use lsp_types::{PrepareRenameResponse, TextEdit, WorkspaceEdit};

use super::SchemaView;
use crate::transport::{Cause, Failure};

fn refuse<T>(reason: String) -> Result<T, Failure> {
    Err(Cause::Refused.because(reason))
}

fn has_word(text: &str, word: &str) -> bool {
    text.split(|it: char| !it.is_ascii_alphanumeric() && it != '_')
        .any(|it| it.eq_ignore_ascii_case(word))
}

impl<'s> SchemaView<'s> {
    pub fn prepare_rename(&self, offset: usize) -> Result<Option<PrepareRenameResponse>, Failure> {
        let Some(here) = self.at(offset).first() else { return Ok(None) };
        let (old, range) = (self.spelling(here), self.range(here.span));
        self.to_rename(offset, &old)?;
        // In a string it is in capitals, which the declaration should not get by default.
        let declared = &self.index[here.symbol].name;
        let placeholder =
            if declared.eq_ignore_ascii_case(&old) { declared.to_string() } else { old };
        Ok(Some(PrepareRenameResponse::RangeWithPlaceholder { range, placeholder }))
    }

    pub fn rename(&self, offset: usize, new: &str) -> Result<WorkspaceEdit, Failure> {
        let Some(here) = self.at(offset).first() else {
            return refuse("there is no name here".to_owned());
        };
        let is_word = |(kind, range): (Tok, _)| kind.is_word() && range == (0..new.len());
        if !scan::lexemes(new).next().is_some_and(is_word) {
            return refuse(format!("`{new}` is not an EXPRESS name"));
        }
        if Tok::of_word(new.as_bytes()) != Tok::Name || scan::built_in(new).is_some() {
            return refuse(format!("`{new}` is a reserved word"));
        }
        let old = self.spelling(here);
        let edits: Vec<_> = (self.to_rename(offset, &old)?.into_iter())
            .map(|it| {
                (
                    it.span,
                    if it.role == Role::InString {
                        new.to_ascii_uppercase()
                    } else {
                        new.to_owned()
                    },
                )
            })
            .collect();
        if !new.eq_ignore_ascii_case(&old) && self.is_in_use(new) {
            self.try_out(&edits, new)?;
        }
        let in_file = |edits: &[(Span, String)]| {
            let uri = self.state.uri_of(self.compilation.sources[edits[0].0.file].path())?;
            Some((
                uri,
                edits
                    .iter()
                    .map(|(span, text)| TextEdit::new(self.range(*span), text.clone()))
                    .collect(),
            ))
        };
        #[allow(
            clippy::mutable_key_type,
            reason = "an address caches its parts, and its hash ignores those"
        )]
        let changes: HashMap<_, _> =
            edits.chunk_by(|a, b| a.0.file == b.0.file).filter_map(in_file).collect();
        Ok(WorkspaceEdit::new(changes))
    }

    /// The name as it is written at `occurrence`, without any `' + '` that splits it.
    fn spelling(&self, occurrence: &Occurrence) -> String {
        self.snippet(occurrence.span).split('\'').step_by(2).collect()
    }

    /// Each place where what is named at `offset` is spelt `old`. After `AS` or `RENAMED`, one thing
    /// has two names, and only one of them changes.
    fn to_rename(&self, offset: usize, old: &str) -> Result<Vec<&'s Occurrence>, Failure> {
        let (index, sources) = (self.index, &self.compilation.sources);
        let place = |span: Span| {
            format!("{}:{}", sources[span.file].path().display(), sources.location(span))
        };
        let mut all: Vec<_> = self
            .occurrences(offset)
            .filter(|it| self.spelling(it).eq_ignore_ascii_case(old))
            .collect();
        all.dedup_by_key(|it| it.span);
        for occurrence in &all {
            if !self.project.has(sources[occurrence.span.file].path()) {
                return refuse(format!(
                    "`{old}` is also at {}, which is outside the workspace",
                    place(occurrence.span)
                ));
            }
            let mut rivals =
                index.within(occurrence.span).iter().map(|it| index.original(it.symbol));
            let own = index.original(occurrence.symbol);
            if let Some(rival) = rivals.find(|&it| it != own) {
                let [own, rival] =
                    [own, rival].map(|it| index[it].parent.map_or("", |it| &index[it].name));
                let place = place(occurrence.span);
                return refuse(format!(
                    "`{old}` at {place} may be that of `{own}` or of `{rival}`; say which there first"
                ));
            }
        }
        match self.unlinked(old) {
            Some(span) => refuse(format!(
                "because of an error, it is not known what `{old}` means at {}",
                place(span)
            )),
            None => Ok(all),
        }
    }

    /// A place where `name` is written in a faulty file, and has no known meaning.
    fn unlinked(&self, name: &str) -> Option<Span> {
        let compilation = self.compilation;
        let mut faulty: Vec<_> = compilation.errors().map(|error| error.span.file).collect();
        faulty.dedup();
        faulty.into_iter().find_map(|file| {
            let (text, tree) =
                (compilation.sources[file].text(), &compilation.trees()[file.0 as usize]);
            scan::lexemes(text).find_map(|(kind, range)| {
                let (token, span) =
                    (&text[range.clone()], Span::new(file, range.start as u32, range.end as u32));
                let has_name = match kind {
                    Tok::Name => token.eq_ignore_ascii_case(name),
                    Tok::StringLiteral | Tok::UnterminatedString | Tok::UnterminatedRemark => {
                        !tree.errors.is_empty()
                            && has_word(token, name)
                            && token.contains(&name.to_ascii_uppercase())
                    }
                    _ => false,
                };
                (has_name && self.index.within(span).is_empty()).then_some(span)
            })
        })
    }

    /// Whether anything is called `name`. If not, that name can neither clash nor hide another.
    fn is_in_use(&self, name: &str) -> bool {
        let trees = self.compilation.trees().iter();
        let interfaces = trees.flat_map(|tree| &tree.schemas).flat_map(|schema| &schema.interfaces);
        let mut aliases = interfaces
            .flat_map(|it| it.items.iter().flatten())
            .filter_map(|item| item.alias.as_ref());
        self.index.symbols().any(|(_, symbol)| symbol.name.eq_ignore_ascii_case(name))
            || aliases.any(|it| it.is(name))
    }

    /// Checks the project with the `edits` made, and fails unless every name still means what it did.
    fn try_out(&self, edits: &[(Span, String)], new: &str) -> Result<(), Failure> {
        let mut edited = BTreeMap::new();
        for edits in edits.chunk_by(|a, b| a.0.file == b.0.file) {
            let (file, mut text, mut end) =
                (&self.compilation.sources[edits[0].0.file], String::new(), 0);
            for (span, replacement) in edits {
                text.extend([&file.text()[end..span.start as usize], replacement]);
                end = span.end as usize;
            }
            edited.insert(file.path().to_owned(), text + &file.text()[end..]);
        }
        let after = self.state.check(self.project.files.clone(), &edited);
        let meanings = |index: &Index| -> Vec<_> {
            index.occurrences().iter().map(|it| (it.role, it.symbol)).collect()
        };
        let clashes = |compilation: &Compilation| {
            let is_clash = |it: &&Diagnostic| {
                it.severity == Severity::Error
                    || matches!(it.code, Code::Duplicate | Code::Ambiguous)
            };
            compilation.diagnostics.iter().filter(is_clash).count()
        };
        let is_same = after.checked().is_some_and(|(after, index)| {
            clashes(&after.compilation) <= clashes(self.compilation)
                && meanings(index) == meanings(self.index)
        });
        if !is_same {
            return refuse(format!("something else is called `{new}` where this name is used"));
        }
        Ok(())
    }
}
