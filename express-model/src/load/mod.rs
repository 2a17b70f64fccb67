//! Reads the given files, and the library schemas that they interface.

mod errata;
mod files;
mod finder;
mod groups;
mod library;

use std::io;
use std::path::PathBuf;
use std::sync::Arc;

use crate::goal::{Goal, Lints};
pub use errata::AS_PUBLISHED;
pub(crate) use errata::Kept;
pub(crate) use files::{File, Loaded, Position};
use finder::Finder;
pub use finder::SchemaFinder;
pub(crate) use groups::Group;
pub use library::has_express_extension;

/// Collects the files and options of a compilation. [`load`](Self::load) then compiles them.
#[derive(Debug, Clone, Default, Hash)]
#[must_use]
pub struct Loader {
    inputs: Vec<Input>,
    rules: Vec<Input>,
    errata: Vec<(PathBuf, String)>,
    errata_finder: Option<ErrataFinder>,
    keeps_published_rules: bool,
    include_dirs: Vec<PathBuf>,
    include_texts: Vec<Input>,
    finder: Option<Finder>,
    root: Option<String>,
    lints: bool,
    is_pedantic: bool,
    docs: bool,
    makes_index: bool,
    is_plain: bool,
    keeps_going: bool,
}

/// Gives the errata for the text of a file, if it has any.
type ErrataFinder = fn(&str) -> Option<String>;

/// Why a file is part of a compilation.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum FileRole {
    /// It was given as a file of schemas.
    Main,
    /// It was found in the library.
    Library,
    /// It corrects a schema.
    Errata,
    /// It has the user's own rules.
    Rules,
}

/// A file on disk, or text under a made-up name.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
struct Input {
    path: PathBuf,
    text: Option<String>,
    /// Whether its declarations need no `SCHEMA` round them.
    may_be_bare: bool,
}

impl Input {
    fn file(path: impl Into<PathBuf>) -> Self {
        Self { path: path.into(), text: None, may_be_bare: false }
    }

    fn text(name: impl Into<PathBuf>, text: impl Into<String>) -> Self {
        Self { path: name.into(), text: Some(text.into()), may_be_bare: false }
    }

    fn maybe_bare(self) -> Self {
        Self { may_be_bare: true, ..self }
    }
}

/// Why there is no [`Compilation`](crate::Compilation). A fault in a schema is a [`Diagnostic`](crate::Diagnostic).
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum LoadError {
    /// A file or a folder could not be read.
    #[error("cannot read {}: {cause}", path.display())]
    Read {
        /// The file or the folder.
        path: PathBuf,
        /// The operating system's error.
        cause: io::Error,
    },
    /// No schema has the name given to [`Loader::root`].
    #[error("there is no schema `{name}`; the given files declare {}", list(candidates))]
    UnknownRoot {
        /// The name that was asked for.
        name: String,
        /// The schemas of the given files.
        candidates: Vec<String>,
    },
    /// Several schemas could be the root.
    #[error("the root schema could be any of {}", list(candidates))]
    AmbiguousRoot {
        /// The schemas that no other given schema interfaces.
        candidates: Vec<String>,
    },
    /// Neither a file nor a root was given.
    #[error("no schema was given")]
    NoInput,
}

fn list(names: &[String]) -> String {
    if names.is_empty() { "none".to_owned() } else { format!("`{}`", names.join("`, `")) }
}

impl Loader {
    /// A loader with no files, and every option off.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a file of one or more schemas.
    pub fn file(mut self, path: impl Into<PathBuf>) -> Self {
        self.inputs.push(Input::file(path));
        self
    }

    /// Adds a file that is in memory. Diagnostics call it `name`.
    pub fn text(mut self, name: impl Into<PathBuf>, text: impl Into<String>) -> Self {
        self.inputs.push(Input::text(name, text));
        self
    }

    /// As [`Self::text`], but the declarations need no `SCHEMA` round them. Without one, they make a
    /// schema whose name is empty.
    ///
    /// ```
    /// let loader = express_model::Loader::new().declarations("tag.exp", "ENTITY tag; END_ENTITY;");
    /// assert_eq!(loader.load()?.schema.expect("no errors").tables.types[0].name, "tag");
    /// # Ok::<(), express_model::LoadError>(())
    /// ```
    pub fn declarations(mut self, name: impl Into<PathBuf>, text: impl Into<String>) -> Self {
        self.inputs.push(Input::text(name, text).maybe_bare());
        self
    }

    /// Searches `dir` and the folders in it for interfaced schemas, whatever their files are called.
    pub fn include_dir(mut self, dir: impl Into<PathBuf>) -> Self {
        self.include_dirs.push(dir.into());
        self
    }

    /// Adds a library file that is in memory. It is searched after the folders.
    pub fn include_text(mut self, name: impl Into<PathBuf>, text: impl Into<String>) -> Self {
        self.include_texts.push(Input::text(name, text));
        self
    }

    /// Asks `finder` for each interfaced schema that is found nowhere else.
    #[doc(hidden)]
    pub fn find_schemas(mut self, finder: Arc<dyn SchemaFinder>) -> Self {
        self.finder = Some(Finder(finder));
        self
    }

    /// Names the schema to compile, which may be in the library. Without this it is the one schema
    /// of the given files that no other of them interfaces.
    pub fn root(mut self, name: impl Into<String>) -> Self {
        self.root = Some(name.into());
        self
    }

    /// Adds a file of the user's own rules: bare declarations, or a schema that needs no
    /// interfaces. Its names are looked up in itself, and then in the root.
    ///
    /// An entity with nothing but a `WHERE` clause adds those rules to the root's entity of that
    /// name. The root may lack the names that the file lists in `REFERENCE FROM if_present (…);`.
    ///
    /// ```
    /// let shop = "SCHEMA shop; ENTITY order; n : INTEGER; END_ENTITY; END_SCHEMA;";
    /// let rules = "ENTITY order; WHERE is_small : n < 10; END_ENTITY;";
    /// let loader = express_model::Loader::new().text("shop.exp", shop).rules_text("ours.exp", rules);
    /// let tables = loader.load()?.schema.expect("no errors").tables;
    /// assert_eq!(tables.rule_name(step_schema::RuleId(0)), "order.is_small");
    /// # Ok::<(), express_model::LoadError>(())
    /// ```
    pub fn rules_file(mut self, path: impl Into<PathBuf>) -> Self {
        self.rules.push(Input::file(path));
        self
    }

    /// As [`Self::rules_file`], for a file that is in memory.
    pub fn rules_text(mut self, name: impl Into<PathBuf>, text: impl Into<String>) -> Self {
        self.rules.push(Input::text(name, text));
        self
    }

    /// Corrects schemas with those in `text`. Each corrects the schema of its own name, or else the
    /// root. Declarations with no `SCHEMA` round them correct the root.
    ///
    /// | A declaration in `text` | Does |
    /// |---|---|
    /// | A global rule, or an entity with no supertype and no explicit attribute | Each of its `WHERE` rules and inverses replaces the one with that label |
    /// | Any other entity, or a type | Replaces the one of that name |
    /// | One whose name is new, or an interface | Is added |
    ///
    /// In a string, `SCHEMA.` stands for the root's name.
    ///
    /// ```
    /// let shop = "SCHEMA shop; ENTITY order; n : INTEGER; WHERE some : m > 0; END_ENTITY; END_SCHEMA;";
    /// let errata = "ENTITY order; WHERE some : n > 0; END_ENTITY;";
    /// let loader = express_model::Loader::new().text("shop.exp", shop);
    /// assert!(loader.clone().load()?.schema.is_none());
    /// assert!(loader.errata_text("errata.exp", errata).load()?.schema.is_some());
    /// # Ok::<(), express_model::LoadError>(())
    /// ```
    pub fn errata_text(mut self, name: impl Into<PathBuf>, text: impl Into<String>) -> Self {
        self.errata.push((name.into(), text.into()));
        self
    }

    /// Asks `find` for the errata of each file whose schemas take part. They are bare declarations
    /// in the form of [`Self::errata_text`], and correct the schema of that file.
    #[doc(hidden)]
    pub fn find_errata(mut self, find: ErrataFinder) -> Self {
        self.errata_finder = Some(find);
        self
    }

    /// Whether each rule that errata replace is kept too, with [`AS_PUBLISHED`] after its label.
    /// [`Schema::corrections`](crate::Schema::corrections) says which rules those are. Off by default.
    pub fn keep_published_rules(mut self, keeps_them: bool) -> Self {
        self.keeps_published_rules = keeps_them;
        self
    }

    /// Whether [`Self::load`] warns of strings, attributes and comparisons that can never match.
    /// Off by default. [`Self::check`] has these lints and many more.
    pub fn lints(mut self, lints: bool) -> Self {
        self.lints = lints;
        self
    }

    /// Whether [`Self::check`] also warns of what is needless but harmless. Off by default.
    ///
    /// ```
    /// let text = "SCHEMA shop; CONSTANT spare : INTEGER := 1; END_CONSTANT; END_SCHEMA;";
    /// let loader = express_model::Loader::new().text("shop.exp", text);
    /// assert!(loader.clone().check()?.diagnostics.is_empty());
    /// assert_eq!(loader.pedantic(true).check()?.diagnostics[0].message, "nothing uses `spare`");
    /// # Ok::<(), express_model::LoadError>(())
    /// ```
    pub fn pedantic(mut self, is_pedantic: bool) -> Self {
        self.is_pedantic = is_pedantic;
        self
    }

    /// Whether to fill [`Origin::doc`](crate::Origin::doc) from remarks. Off by default.
    pub fn docs(mut self, docs: bool) -> Self {
        self.docs = docs;
        self
    }

    /// Whether to fill [`Compilation::index`](crate::Compilation::index), with the documentation.
    /// Off by default. [`Self::check`] then takes all its files for one set, in which no two schemas
    /// should have the same name, and gives an index whatever errors they have.
    pub fn index(mut self, makes_index: bool) -> Self {
        self.makes_index = makes_index;
        self
    }

    /// Whether to compile the reference evaluation: every rule exactly as it is written, with no
    /// rewrite, folding or remembered result. It defines what a rule means, and is far slower on
    /// real files. Its findings have no witnesses, and it gives no lints. Off by default.
    pub fn plain(mut self, is_plain: bool) -> Self {
        self.is_plain = is_plain;
        self
    }

    /// Whether [`Self::load`] still gives a schema when only its rules, derived attributes and
    /// functions have errors. They stay in [`Compilation::diagnostics`](crate::Compilation::diagnostics), and a rule that comes to
    /// such code is reported as not evaluated. Off by default.
    ///
    /// ```
    /// let text = "SCHEMA shop; ENTITY order; WHERE some : quantity > 0; END_ENTITY; END_SCHEMA;";
    /// let compilation = express_model::Loader::new().text("shop.exp", text).keep_going(true).load()?;
    /// assert_eq!(compilation.errors().count(), 1);
    /// assert!(compilation.schema.is_some());
    /// # Ok::<(), express_model::LoadError>(())
    /// ```
    pub fn keep_going(mut self, keeps_going: bool) -> Self {
        self.keeps_going = keeps_going;
        self
    }

    /// Reads the given files now, so that the loader's hash stands for all that it would compile, and
    /// gives their paths. `None`, with nothing changed, if it searches folders or cannot read a file.
    #[doc(hidden)]
    pub fn read_files(&mut self) -> Option<Vec<PathBuf>> {
        self.include_dirs.is_empty().then_some(())?;
        let inputs = self.inputs.iter_mut().chain(&mut self.rules);
        let on_disk: Vec<_> = inputs.filter(|input| input.text.is_none()).collect();
        // A pipe can be read only once.
        let read = |path: &PathBuf| path.is_file().then(|| std::fs::read(path).ok())?;
        let contents: Vec<_> = on_disk.iter().map(|it| read(&it.path)).collect::<Option<_>>()?;
        let fill = |(input, bytes): (&mut Input, Vec<u8>)| {
            input.text = Some(express_parser::decode(&bytes).into_owned());
            input.path.clone()
        };
        Some(on_disk.into_iter().zip(contents).map(fill).collect())
    }

    /// This loader, with only the options that choose the schemas.
    pub(crate) fn for_long_form(self) -> Self {
        let Self { inputs, include_dirs, include_texts, finder, root, .. } = self;
        Self { inputs, include_dirs, include_texts, finder, root, docs: true, ..Self::default() }
    }

    /// The options that [`Self::load`] compiles with.
    pub(crate) fn goal(&self) -> Goal {
        Goal {
            schema: true,
            lints: if self.lints && !self.is_plain { Lints::Quick } else { Lints::Off },
            docs: self.docs || self.makes_index,
            index: self.makes_index,
            plain: self.is_plain,
            keep_going: self.keeps_going,
        }
    }

    /// The options that [`Self::check`] compiles with.
    pub(crate) fn goal_of_check(&self) -> Goal {
        let lints = if self.is_pedantic { Lints::Pedantic } else { Lints::Full };
        let index = self.makes_index;
        Goal { schema: false, lints, docs: index, index, plain: false, keep_going: false }
    }
}
