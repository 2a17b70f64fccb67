//! Parses files, picks the root, and follows interfaces from it.

use std::fs;
use std::path::PathBuf;

use express_parser::ast::{self, DeclKeyword};
use express_parser::{Docs, FileId, ParseOptions, Parsed, Sources};

use super::errata::Kept;
use super::library::Library;
use super::{ErrataFinder, FileRole, Input, LoadError, Loader, errata};
use crate::goal::Goal;
use crate::name::{Map, Name, Set};
use crate::scope::{Role, Unit};
use crate::{Code, Counts, Diagnostic};

/// A parsed file.
pub(crate) struct File {
    pub parsed: Parsed,
    pub syntax_errors: Vec<Diagnostic>,
    pub docs: Docs,
    pub role: FileRole,
}

/// A schema, by its file and its position there.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
struct Position(usize, usize);

/// The files of a compilation, and the schemas in them that take part.
#[derive(Default)]
pub(crate) struct Loaded {
    pub sources: Sources,
    /// By [`FileId`].
    pub files: Vec<File>,
    pub files_read: Vec<PathBuf>,
    pub schema_names: Vec<String>,
    pub declared: Counts,
    /// The published constraints that were kept beside their corrections.
    pub kept: Vec<Kept>,
    /// The roots, then the library schemas, then the user's rules.
    units: Vec<(Position, Role)>,
    /// The first parsed schema of each lower-case name.
    by_name: Map<ast::CompactString, Position>,
    wants_docs: bool,
    keeps_going: bool,
}

impl Loaded {
    pub fn read(loader: Loader, goal: Goal) -> Result<Self, LoadError> {
        if loader.inputs.is_empty() && loader.root.is_none() {
            return Err(LoadError::NoInput);
        }
        let mut loaded =
            Self { wants_docs: goal.docs, keeps_going: goal.keep_going, ..Self::default() };
        let (mut given, mut seen) = (Vec::new(), Set::default());
        for input in loader.inputs {
            if input.text.is_some() || seen.insert(input.path.clone()) {
                given.extend(loaded.add(input, FileRole::Main)?);
            }
        }
        loaded.schema_names = loaded.names(&given);
        given.iter().for_each(|&position| loaded.count(position));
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
            if !loaded.units.is_empty() {
                loaded.units.extend(schemas.map(|position| (position, Role::Rules)));
            }
        }
        Ok(loaded)
    }

    /// The errata that `find` has for the schemas that take part, each under its schema's name.
    fn found_errata(&self, find: ErrataFinder) -> Vec<(PathBuf, String)> {
        let firsts_in_files = self.units.iter().filter(|(Position(_, schema), _)| *schema == 0);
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
        let Some(&(root, _)) = self.units.first() else { return Ok(()) };
        let text = errata::with_schema_name(self.schema(root), text);
        for position @ Position(file, _) in
            self.add(Input::text(name, text).maybe_bare(), FileRole::Errata)?
        {
            let errata = self.schema(position).clone();
            let mut units = self.units.iter().map(|&(unit, _)| unit);
            let namesake = units.find(|&unit| self.schema(unit).name.is(errata.name.as_str()));
            let Position(target_file, target) = namesake.unwrap_or(root);
            let target = &mut self.files[target_file].parsed.schemas[target];
            let errors = errata::apply(errata, target, keeps_published.then_some(&mut self.kept));
            self.files[file].syntax_errors.extend(errors);
        }
        Ok(())
    }

    pub fn units(&self) -> Vec<Unit<'_>> {
        let unit = |&(position, role): &(Position, Role)| {
            let file = &self.files[position.0];
            let (ast, syntax_errors) = (self.schema(position), &file.syntax_errors[..]);
            let file_name = || self.sources[ast.span.file].path().file_stem()?.to_str();
            let name = if ast.is_named() { ast.name.as_str() } else { file_name().unwrap_or("") };
            Unit { ast, role, syntax_errors, skipped: &file.parsed.skipped, name }
        };
        self.units.iter().map(unit).collect()
    }

    fn schema(&self, Position(file, schema): Position) -> &ast::Schema {
        &self.files[file].parsed.schemas[schema]
    }

    fn names(&self, schemas: &[Position]) -> Vec<String> {
        schemas.iter().map(|&position| self.schema(position).name.to_string()).collect()
    }

    fn count(&mut self, Position(file, schema): Position) {
        for decl in &self.files[file].parsed.schemas[schema].decls {
            match decl.keyword() {
                DeclKeyword::Entity => self.declared.entities += 1,
                DeclKeyword::Type => self.declared.types += 1,
                DeclKeyword::Rule => self.declared.global_rules += 1,
                _ => {}
            }
        }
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
        let options =
            ParseOptions::new().bare_declarations(may_be_bare).skip_faulty_code(self.keeps_going);
        let parsed = options.parse(id, text);
        let docs = if self.wants_docs { Docs::new(text, &parsed) } else { Docs::default() };
        let syntax_errors = (parsed.errors.iter().cloned())
            .map(|error| {
                Diagnostic::error(Code::Syntax, error.span, error.message).with_help(error.help)
            })
            .collect();
        let file = self.files.len();
        for (index, schema) in parsed.schemas.iter().enumerate() {
            self.by_name.entry(schema.name.key()).or_insert(Position(file, index));
        }
        let positions = (0..parsed.schemas.len()).map(move |index| Position(file, index));
        self.files.push(File { parsed, syntax_errors, docs, role });
        Ok(positions)
    }

    fn find(&mut self, name: &str, library: &mut Library) -> Result<Option<Position>, LoadError> {
        let key = name.to_ascii_lowercase();
        while !self.by_name.contains_key(&*key)
            && let Some(input) = library.take(&key)
        {
            let _ = self.add(input, FileRole::Library)?;
        }
        Ok(self.by_name.get(&*key).copied())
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
        self.units = roots.into_iter().map(|root| (root, Role::Root)).collect();
        let mut next = 0;
        while let Some(&(position, _)) = self.units.get(next) {
            next += 1;
            let interfaces = self.schema(position).interfaces.iter();
            for name in interfaces.map(|interface| interface.schema.key()).collect::<Vec<_>>() {
                if let Some(foreign) = self.find(&name, library)?
                    && seen.insert(foreign)
                {
                    self.units.push((foreign, Role::Library));
                }
            }
        }
        Ok(())
    }
}
