//! One schema without interfaces, in the language of 1994 (ISO 10303-11:2004, annex G).
//!
//! The long form holds what the compiler reaches. Each declaration is copied from its source, so
//! that remarks and spellings stay, with edits where the copy would mean something else.
//!
//! | Module | Holds |
//! |---|---|
//! | `references`, `names` | The uses of names, and what each declaration is called here |
//! | `edits` | Changes to the source text |
//! | `strings` | `'SCHEMA.TYPE'` |
//! | `types`, `attributes`, `subtypes` | What the 2004 language says, in that of 1994 |
//! | `remarks`, `document` | The remarks around declarations, and the file as a whole |

mod attributes;
mod document;
mod edits;
mod names;
mod references;
mod remarks;
mod strings;
mod subtypes;
mod types;

use express_parser::ast::DeclKind;
use express_parser::{FileId, FormatError, Formatter, parse};
use step_schema::TypeId;

use crate::compile::compile_with;
use crate::load::Loaded;
use crate::model::Model;
use crate::name::Map;
use crate::reach::Reach;
use crate::scope::{DeclId, ScopeId};
use crate::{Compilation, Counts, LoadError, Loader};
use edits::Edits;
use names::Names;
use references::References;

/// A schema and all that it interfaces, as one schema. See [`Loader::long_form`].
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct LongForm {
    /// The name that it declares.
    pub name: String,
    /// The whole file, formatted. The same sources always give the same text.
    pub text: String,
    /// What it declares.
    pub declared: Counts,
    /// The compilation of the short form, with its warnings and the files that were read.
    pub short_form: Compilation,
}

impl LongForm {
    /// How the text of every long form starts.
    pub const HEADING: &str = "(* Written by expressc longform";
}

/// Why there is no [`LongForm`].
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum LongFormError {
    /// The files could not be read.
    #[error(transparent)]
    Load(#[from] LoadError),
    /// The name that was asked for is not an EXPRESS name, or is a reserved word.
    #[error("`{0}` cannot be the name of a schema")]
    Name(String),
    /// The short form has errors, which are in the compilation.
    #[error("the schema has errors")]
    Faulty(Box<Compilation>),
    /// The long form would have errors, which are in its own compilation.
    #[error("the long form would have errors")]
    Inexpressible(Box<Compilation>),
    /// The long form nests too deeply to be laid out.
    #[error("the long form cannot be formatted: {0}")]
    Format(FormatError),
}

impl Loader {
    /// Writes the root schema and all that it interfaces as one schema, by annex G of
    /// ISO 10303-11:2004. Its `name` is by default the root's with `_lf`. Rules files and errata are
    /// no part of it.
    ///
    /// ```
    /// let parts = "SCHEMA parts; TYPE part = EXTENSIBLE SELECT; END_TYPE; END_SCHEMA;";
    /// let shop = "SCHEMA shop; USE FROM parts; ENTITY bolt; END_ENTITY;
    ///     TYPE stock = SELECT BASED_ON part WITH (bolt); END_TYPE; END_SCHEMA;";
    /// let loader = express_model::Loader::new().text("shop.exp", shop).include_text("parts.exp", parts);
    /// let long_form = loader.long_form(None)?;
    /// assert_eq!(long_form.name, "shop_lf");
    /// assert!(long_form.text.contains("TYPE part = SELECT (bolt);\nEND_TYPE; (* From parts. *)"));
    /// # Ok::<(), express_model::LongFormError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Fails as [`Self::load`] does, if the schema has errors, or if `name` is no legal name. The
    /// result is compiled too, and never given if that fails.
    pub fn long_form(self, name: Option<&str>) -> Result<LongForm, LongFormError> {
        if let Some(name) = name.filter(|name| !is_legal(name)) {
            return Err(LongFormError::Name(name.to_owned()));
        }
        let mut written = None;
        let short_form = compile_with(self.for_long_form(), &mut |loaded, model, reach| {
            let root = model.scopes.schema_name(ScopeId::ROOT);
            let name = name.map_or_else(|| format!("{root}_lf"), str::to_owned);
            written = Some((Writer::new(loaded, model, reach, &name).document(), name));
        })?;
        let Some((text, name)) = written else {
            return Err(LongFormError::Faulty(short_form.into()));
        };
        let formatted = Formatter::new().format(FileId(0), &text);
        let result = Loader::new()
            .text(format!("{name}.exp"), formatted.as_ref().unwrap_or(&text))
            .load()?;
        match (formatted, result.declared) {
            _ if result.schema.is_none() => Err(LongFormError::Inexpressible(result.into())),
            (Ok(text), declared) => Ok(LongForm { name, text, declared, short_form }),
            (Err(error), _) => Err(LongFormError::Format(error)),
        }
    }
}

fn is_legal(name: &str) -> bool {
    let parsed = parse(FileId(0), &format!("SCHEMA {name}; END_SCHEMA;"));
    parsed.errors.is_empty() && parsed.schemas[0].name.as_str() == name
}

/// The state of writing one long form.
struct Writer<'w, 'a> {
    loaded: &'w Loaded,
    model: &'w Model<'a>,
    /// The name of the long form.
    schema: &'w str,
    /// The declarations that it has, outside any algorithm.
    kept: Vec<DeclId>,
    names: Names,
    edits: Edits<'w>,
    /// The rows of the table of subtype constraints, by the entity that they constrain.
    constraints: Map<TypeId, Vec<usize>>,
    /// What has no source: the rules that stand for constraints, and the type without values.
    additions: Vec<String>,
    /// The name of the type without values, once something needs it.
    no_value: Option<String>,
}

impl<'w, 'a> Writer<'w, 'a> {
    fn new(loaded: &'w Loaded, model: &'w Model<'a>, reach: &Reach<'a>, schema: &'w str) -> Self {
        let scopes = &model.scopes;
        let is_outermost = |&(decl, _): &(DeclId, _)| scopes[scopes[decl].outer].owner.is_none();
        let mut named: Vec<_> = reach.decls.iter().copied().filter(is_outermost).collect();
        let references = References::of(model, &mut named);
        let mut writer = Self {
            loaded,
            model,
            schema,
            kept: named.iter().map(|&(decl, _)| decl).collect(),
            names: Names::of(model, &named, &references.captured),
            edits: Edits::new(loaded),
            constraints: subtypes::by_entity(model),
            additions: Vec::new(),
            no_value: None,
        };
        writer.kept.sort_unstable();
        writer.rename(&references);
        references.strings.iter().for_each(|run| writer.requalify(run));
        writer.retag();
        let nested = reach.decls.iter().filter(|it| !is_outermost(it)).map(|&(decl, _)| decl);
        for decl in writer.kept.clone().into_iter().chain(nested) {
            match (&scopes[decl].ast.kind, model.type_id(decl)) {
                (DeclKind::Type(defined), id) => writer.fold(scopes[decl].ast, defined, id),
                (DeclKind::Entity(entity), Some(id)) => {
                    writer.spell_out_attributes(entity, id);
                    writer.merge_constraints(entity, id);
                }
                _ => {}
            }
            // With its end on a line of its own, a remark beside that does not document it.
            if !matches!(scopes[decl].ast.kind, DeclKind::Constant(_))
                && scopes[scopes[decl].outer].owner.is_none()
            {
                writer.edits.insert(writer.edits.closer(scopes[decl].ast), "\n");
            }
        }
        writer.keep_referenced_entities_dependent();
        writer
    }

    fn type_name(&self, id: TypeId) -> &str {
        self.name(self.model.types[id.index()].decl)
    }

    fn name(&self, decl: DeclId) -> &str {
        self.names.get(decl).unwrap_or(self.model.scopes[decl].ast.name().as_str())
    }
}
