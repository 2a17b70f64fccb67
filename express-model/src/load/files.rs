//! Parses files, picks the root, and follows interfaces from it.

use std::fs;
use std::path::PathBuf;

use express_parser::ast::{self, CompactString};
use express_parser::{Docs, FileId, ParseOptions, Parsed, Sources};

use super::errata::Kept;
use super::library::Library;
use super::{ErrataFinder, FileRole, Finder, Input, LoadError, Loader, errata};
use crate::goal::Goal;
use crate::name::{Map, Name, Set};
use crate::scope::{Role, Unit};
use crate::{Counts, Diagnostic, FileFacts};

/// A parsed file.
pub(crate) struct File {
    pub parsed: Parsed,
    pub syntax_errors: Vec<Diagnostic>,
    pub docs: Docs,
    pub role: FileRole,
    pub facts: FileFacts,
}

/// A schema, by its file and its position there.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Position {
    pub file: usize,
    schema: usize,
}

/// The files of a compilation, and the schemas in them that take part.
#[derive(Default)]
pub(crate) struct Loaded {
    pub sources: Sources,
    /// By [`FileId`].
    pub files: Vec<File>,
    pub files_read: Vec<PathBuf>,
    pub schema_names: Vec<String>,
    /// How to get each schema that was not found, by its lower-case name, where that is known.
    pub missing: Map<CompactString, Option<String>>,
    /// The published constraints that were kept beside their corrections.
    pub kept: Vec<Kept>,
    /// The roots, then the library schemas, then the user's rules.
    pub members: Vec<(Position, Role)>,
    /// The first parsed schema of each lower-case name.
    by_name: Map<CompactString, Position>,
    finder: Option<Finder>,
    wants_docs: bool,
    keeps_going: bool,
    /// Whether only diagnostics are wanted, so that a declaration need not be whole to be of use.
    is_check: bool,
}

impl Loaded {
    pub fn read(loader: Loader, goal: Goal) -> Result<Self, LoadError> {
        if loader.inputs.is_empty() && loader.root.is_none() {
            return Err(LoadError::NoInput);
        }
        let mut loaded = Self {
            wants_docs: goal.docs,
            keeps_going: goal.keep_going,
            is_check: !goal.schema,
            ..Self::default()
        };
        loaded.finder = loader.finder;
        let (mut given, mut seen) = (Vec::new(), Set::default());
        for input in loader.inputs {
            if input.text.is_some() || seen.insert(input.path.clone()) {
                given.extend(loaded.add(input, FileRole::Main)?);
            }
        }
        loaded.schema_names = loaded.names(&given);
        let mut library = Library::new(loader.include_dirs, loader.include_texts)?;
        let roots = match loader.root {
            _ if !goal.schema && !loaded.files.is_empty() => given,
            Some(name) => match loaded.find(&name, &mut library)? {
                Some(root) => vec![root],
                // The files have no schema, probably because of a syntax error. Reporting that is
                // more helpful than "unknown root".
                None if given.is_empty() && !loaded.files.is_empty() => given,
                None => {
                    return Err(LoadError::UnknownRoot { name, candidates: loaded.schema_names });
                }
            },
            None => loaded.infer_root(given)?,
        };
        loaded.follow_interfaces(roots, &mut library)?;
        let found = loader.errata_finder.map(|find| loaded.found_errata(find));
        for (name, text) in found.into_iter().flatten().chain(loader.errata) {
            loaded.correct(name, &text, loader.keeps_published_rules)?;
        }
        let mut seen = Set::default();
        // A file that is given twice would clash with itself.
        for input in loader.rules.iter().filter(|&input| seen.insert(input)).cloned() {
            let schemas = loaded.add(input.maybe_bare(), FileRole::Rules)?;
            if !loaded.members.is_empty() {
                loaded.members.extend(schemas.map(|position| (position, Role::Rules)));
            }
        }
        Ok(loaded)
    }

    /// The errata that `find` has for the schemas that take part, each under its schema's name.
    fn found_errata(&self, find: ErrataFinder) -> Vec<(PathBuf, String)> {
        let firsts_in_files = self.members.iter().filter(|(position, _)| position.schema == 0);
        let found = firsts_in_files.filter_map(|&(position, _)| {
            let schema = self.schema(position);
            let text =
                errata::with_schema_name(schema, &find(self.sources[schema.span.file].text())?);
            Some(("errata.exp".into(), format!("SCHEMA {};\n{text}\nEND_SCHEMA;\n", schema.name)))
        });
        found.collect()
    }

    fn correct(
        &mut self,
        name: PathBuf,
        text: &str,
        keeps_published: bool,
    ) -> Result<(), LoadError> {
        let Some(&(root, _)) = self.members.first() else { return Ok(()) };
        let text = errata::with_schema_name(self.schema(root), text);
        for position @ Position { file, .. } in
            self.add(Input::text(name, text).maybe_bare(), FileRole::Errata)?
        {
            let errata = self.schema(position).clone();
            let mut units = self.members.iter().map(|&(unit, _)| unit);
            let namesake = units.find(|&unit| self.schema(unit).name.is(errata.name.as_str()));
            let Position { file: target_file, schema: target } = namesake.unwrap_or(root);
            let target = &mut self.files[target_file].parsed.schemas[target];
            let errors = errata::apply(errata, target, keeps_published.then_some(&mut self.kept));
            self.files[file].syntax_errors.extend(errors);
        }
        Ok(())
    }

    pub fn units(&self, members: &[(Position, Role)]) -> Vec<Unit<'_>> {
        let unit = |&(position, role): &(Position, Role)| {
            let file = &self.files[position.file];
            let (ast, syntax_errors) = (self.schema(position), &file.syntax_errors[..]);
            let file_name = || self.sources[ast.span.file].path().file_stem()?.to_str();
            let name = if ast.is_named() { ast.name.as_str() } else { file_name().unwrap_or("") };
            Unit { ast, role, syntax_errors, skipped: &file.parsed.skipped, name }
        };
        members.iter().map(unit).collect()
    }

    pub fn schema(&self, Position { file, schema }: Position) -> &ast::Schema {
        &self.files[file].parsed.schemas[schema]
    }

    fn names(&self, schemas: &[Position]) -> Vec<String> {
        schemas.iter().map(|&position| self.schema(position).name.to_string()).collect()
    }

    fn add(
        &mut self,
        Input { path, text, may_be_bare }: Input,
        role: FileRole,
    ) -> Result<impl Iterator<Item = Position> + use<>, LoadError> {
        let text = match text {
            Some(text) => text,
            None => {
                let read = fs::read(&path);
                let bytes = read.map_err(|cause| LoadError::Read { path: path.clone(), cause })?;
                self.files_read.push(path.clone());
                express_parser::decode(&bytes).into_owned()
            }
        };
        let id: FileId = self.sources.add(path, text);
        let text = self.sources[id].text();
        let options = ParseOptions::new()
            .bare_declarations(may_be_bare)
            .skip_faulty_code(self.keeps_going)
            .skip_faulty_clauses(self.is_check && role != FileRole::Library);
        let parsed = options.parse(id, text);
        let docs = if self.wants_docs { Docs::new(text, &parsed) } else { Docs::default() };
        let syntax_errors = parsed.errors.iter().cloned().map(Diagnostic::from).collect();
        let file = self.files.len();
        for (schema, ast) in parsed.schemas.iter().enumerate() {
            self.by_name.entry(ast.name.key()).or_insert(Position { file, schema });
        }
        let positions = (0..parsed.schemas.len()).map(move |schema| Position { file, schema });
        let read_for = if role == FileRole::Main { id } else { FileId(0) };
        let facts = FileFacts { declared: Counts::of(&parsed), read_for, is_from_finder: false };
        self.files.push(File { parsed, syntax_errors, docs, role, facts });
        Ok(positions)
    }

    fn find(&mut self, name: &str, library: &mut Library) -> Result<Option<Position>, LoadError> {
        let key = name.to_ascii_lowercase();
        while !self.by_name.contains_key(&*key)
            && let Some(input) = library.take(&key)
        {
            let _ = self.add(input, FileRole::Library)?;
        }
        if !self.by_name.contains_key(&*key)
            && !self.missing.contains_key(&*key)
            && let Some(Finder(finder)) = &self.finder
        {
            match finder.find(name) {
                Ok((path, text)) => {
                    let file = self.files.len();
                    self.files_read.push(path.clone());
                    let _ = self.add(Input::text(path, text), FileRole::Library)?;
                    self.files[file].facts.is_from_finder = true;
                }
                Err(advice) => drop(self.missing.insert(key.as_str().into(), advice)),
            }
        }
        Ok(self.by_name.get(&*key).copied())
    }

    /// The schemas that `importer` interfaces, of those that are parsed. Its own file comes first.
    pub fn interfaced_by(&self, importer: Position) -> impl Iterator<Item = Position> {
        let file = importer.file;
        self.schema(importer).interfaces.iter().filter_map(move |interface| {
            let first = *self.by_name.get(&interface.schema.key())?;
            let mut beside = self.files[file].parsed.schemas.iter();
            let is_rival = first.file != file && self.files[file].role == FileRole::Main;
            let own = is_rival.then(|| beside.position(|it| it.name.is(interface.schema.as_str())));
            Some(own.flatten().map_or(first, |schema| Position { file, schema }))
        })
    }

    /// The one schema of `given` that none of the others interfaces; empty if `given` is.
    fn infer_root(&self, given: Vec<Position>) -> Result<Vec<Position>, LoadError> {
        let mut interfaced = Set::default();
        for schema in given.iter().map(|&position| self.schema(position)) {
            let foreign = schema.interfaces.iter().map(|interface| Name::from(&interface.schema));
            interfaced.extend(foreign.filter(|&name| name != Name::from(&schema.name)));
        }
        let mut tops = given.clone();
        tops.retain(|&position| !interfaced.contains(&Name::from(&self.schema(position).name)));
        match tops.len() {
            1 => Ok(tops),
            0 if given.is_empty() => Ok(given),
            0 => Err(LoadError::AmbiguousRoot { candidates: self.names(&given) }),
            _ => Err(LoadError::AmbiguousRoot { candidates: self.names(&tops) }),
        }
    }

    fn follow_interfaces(
        &mut self,
        roots: Vec<Position>,
        library: &mut Library,
    ) -> Result<(), LoadError> {
        let mut seen: Set<_> = roots.iter().copied().collect();
        self.members = roots.into_iter().map(|root| (root, Role::Root)).collect();
        let mut next = 0;
        while let Some(&(position, _)) = self.members.get(next) {
            next += 1;
            let interfaces = self.schema(position).interfaces.iter();
            let (known, read_for) = (self.files.len(), self.files[position.file].facts.read_for);
            for name in interfaces.map(|interface| interface.schema.key()).collect::<Vec<_>>() {
                self.find(&name, library)?;
            }
            self.files[known..].iter_mut().for_each(|file| file.facts.read_for = read_for);
            let new = self.interfaced_by(position).filter(|&foreign| seen.insert(foreign));
            let new: Vec<_> = new.map(|foreign| (foreign, Role::Library)).collect();
            self.members.extend(new);
        }
        Ok(())
    }
}
