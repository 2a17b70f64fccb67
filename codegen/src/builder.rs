//! The options of the generator.

use std::collections::BTreeSet;
use std::env;
use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

use express_model::{Compilation, Loader, Severity};

use crate::diagnostic::rendered;
use crate::plan::{Plan, Settings, When};
use crate::slips::{self, Slips};
use crate::{Diagnostic, Error, Generated, listing};

/// Chooses the schemas and the options, and generates the code.
///
/// ```
/// let text = "SCHEMA shop; ENTITY order; quantity : INTEGER; END_ENTITY; END_SCHEMA;";
/// let generated = express_codegen::Builder::new().text("shop.exp", text).generate()?;
/// assert!(generated.code().contains("pub quantity: i64"));
/// # Ok::<(), express_codegen::Error>(())
/// ```
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct Builder {
    loader: Loader,
    settings: Settings,
    /// The paths that the user named. Cargo is told of them before they are read, so that it runs
    /// the script again when a missing or faulty file is mended.
    watched: Vec<PathBuf>,
    out_name: Option<String>,
    shows_warnings: bool,
    has_detailed_errors: bool,
    slips: Slips,
}

impl Builder {
    /// A builder with no files yet. By default it generates every entity and every rule.
    pub fn new() -> Self {
        Self::default()
    }

    /// Starts from the inputs of `loader`.
    pub fn from_loader(loader: Loader) -> Self {
        Self { loader, ..Self::default() }
    }

    fn with_path(mut self, path: PathBuf, add: fn(Loader, PathBuf) -> Loader) -> Self {
        self.watched.push(path.clone());
        Self { loader: add(self.loader, path), ..self }
    }

    /// Adds a file of schemas.
    pub fn file(self, path: impl Into<PathBuf>) -> Self {
        self.with_path(path.into(), Loader::file)
    }

    /// Adds schemas from memory. `name` stands for the file in diagnostics.
    pub fn text(self, name: impl Into<PathBuf>, text: impl Into<String>) -> Self {
        Self { loader: self.loader.text(name, text), ..self }
    }

    /// Adds a folder in which interfaced schemas are found by their declared names.
    pub fn include_dir(self, path: impl Into<PathBuf>) -> Self {
        self.with_path(path.into(), Loader::include_dir)
    }

    /// Adds schemas from memory that are used only if they are interfaced.
    pub fn include_text(self, name: impl Into<PathBuf>, text: impl Into<String>) -> Self {
        Self { loader: self.loader.include_text(name, text), ..self }
    }

    /// Names the main schema, where several could be.
    pub fn root(self, name: impl Into<String>) -> Self {
        Self { loader: self.loader.root(name), ..self }
    }

    /// Adds a file of your own rules, resolved against the main schema. An entity in it with only a
    /// `WHERE` clause adds those rules to the main schema's entity of that name.
    pub fn rules_file(self, path: impl Into<PathBuf>) -> Self {
        self.with_path(path.into(), Loader::rules_file)
    }

    /// As [`rules_file`](Self::rules_file), from memory.
    pub fn rules_text(self, name: impl Into<PathBuf>, text: impl Into<String>) -> Self {
        Self { loader: self.loader.rules_text(name, text), ..self }
    }

    /// Generates code even if rules, derived attributes or functions of the schema have errors.
    ///
    /// Those errors are then in [`Generated::errors`], and a rule that comes to such code is
    /// reported as not evaluated. [`compile`](Self::compile) shows them as cargo warnings.
    pub fn keep_going(self) -> Self {
        Self { loader: self.loader.keep_going(true), ..self }
    }

    /// Corrects the known slips of a published schema, as `expressc validate` does. Without this,
    /// sound files break some rules of AP214, AP242 and others.
    ///
    /// A schema is recognised by its text, whatever its white space and line endings. One that has been
    /// edited, or that has no known slips, is left as it is.
    pub fn correct_slips(self) -> Self {
        Self { slips: Slips::Corrected, ..self }
    }

    /// Keeps the known slips of a published schema. That is the default, but
    /// [`compile`](Self::compile) then warns of them.
    pub fn as_written(self) -> Self {
        Self { slips: Slips::Kept, ..self }
    }

    /// Corrects the schema with your own EXPRESS, as [`Loader::errata_text`] describes.
    /// [`correct_slips`](Self::correct_slips) has the corrections of published schemas.
    pub fn errata(self, text: impl Into<String>) -> Self {
        // Whoever passes the known corrections in this way needs no warning about them.
        let slips = if self.slips == Slips::Undecided { Slips::Kept } else { self.slips };
        Self { loader: self.loader.errata_text("errata.exp", text), slips, ..self }
    }

    /// Adds all of the optional API:
    ///
    /// | Adds | For example |
    /// |---|---|
    /// | Each rule as a method, in the module `rules` | `order.rules().some()?` |
    /// | Validation of one instance | `order.validate()` |
    /// | Checked constructors of defined types | `Money::try_new(-1.0)` |
    /// | Functions and constants with Rust types, in the module `typed` | `typed::referrers(&model, buyer)?` |
    /// | Constructors and setters that take subtypes, arrays and plain values | `Order::new(…).with_paid_by(account)` |
    /// | A constant for each attribute that refers to instances | `model.used_in(customer, Order::BUYER)` |
    /// | The [`kinds`](Self::kinds) and the [`conveniences`](Self::conveniences) | `model.kind(order)?` |
    ///
    /// It is off by default: it builds more slowly, and its methods may clash with a program's own.
    ///
    /// ```
    /// let text = "SCHEMA shop; ENTITY order; n : INTEGER; WHERE some : n > 0; END_ENTITY; END_SCHEMA;";
    /// let generated = express_codegen::Builder::new().text("shop.exp", text).full_api().generate()?;
    /// assert!(generated.code().contains("pub struct OrderRules"));
    /// # Ok::<(), express_codegen::Error>(())
    /// ```
    pub fn full_api(mut self) -> Self {
        self.settings.full_api = Some(When::Always);
        self
    }

    /// As [`full_api`](Self::full_api), but only under a feature `full-api` of the crate that holds
    /// the code.
    pub fn full_api_feature(mut self) -> Self {
        self.settings.full_api = Some(When::Feature);
        self
    }

    /// Makes findings say why a rule is broken, in `Finding::because`, as those of `expressc validate`
    /// do.
    ///
    /// The code then carries the schema's text, and needs no file at run time. The crate that holds
    /// it must depend on `step-explain`, which builds the EXPRESS compiler and needs a C compiler.
    pub fn explanations(mut self) -> Self {
        self.settings.has_explanations = true;
        self
    }

    /// Generates only these entities, their supertypes, and the types of their attributes.
    ///
    /// The code still reads, checks the structure of, and writes whole files. The rules of other
    /// entities count as unchecked.
    pub fn only(mut self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.settings.only.extend(names.into_iter().map(Into::into));
        self
    }

    /// As [`only`](Self::only), and with the subtypes of these entities too, to any depth. The two
    /// may be used together.
    pub fn only_with_subtypes(
        mut self,
        names: impl IntoIterator<Item = impl Into<String>>,
    ) -> Self {
        self.settings.only_with_subtypes.extend(names.into_iter().map(Into::into));
        self
    }

    /// Adds the module `kinds`, which has an enum of the direct subtypes of each supertype. With it,
    /// a program can `match` on `Model::kind`.
    pub fn kinds(mut self) -> Self {
        self.settings.has_kinds = true;
        self
    }

    /// Adds a constructor `new` to each entity, which takes only its required attributes; `From`
    /// into selects; `Display` and `FromStr`; and comparison of string types with `str`.
    ///
    /// These conflict with any impls of the same traits that your crate has for the generated types.
    pub fn conveniences(mut self) -> Self {
        self.settings.conveniences = Some(When::Always);
        self
    }

    /// As [`conveniences`](Self::conveniences), but only under a feature `conveniences` of the crate
    /// that holds the code.
    pub fn conveniences_feature(mut self) -> Self {
        self.settings.conveniences = Some(When::Feature);
        self
    }

    /// Runs the lints on strings, attributes and comparisons that can never match, and makes
    /// [`compile`](Self::compile) show all warnings about the schema as cargo warnings.
    /// `expressc check` has many more lints.
    pub fn show_warnings(self) -> Self {
        Self { loader: self.loader.lints(true), shows_warnings: true, ..self }
    }

    /// Makes a faulty schema give [`Error::Diagnostics`], which has each error's code and place, and
    /// not [`Error::Schema`], which has only their text.
    pub fn detailed_errors(self) -> Self {
        Self { has_detailed_errors: true, ..self }
    }

    /// Leaves out every `WHERE` and global rule, for a quicker build. They count as unchecked.
    pub fn without_rules(mut self) -> Self {
        self.settings.omits_rules = true;
        self
    }

    /// Writes each item on one line, which makes a build script much quicker. The code and its docs
    /// are the same, but the source is not fit to read.
    pub fn unformatted(mut self) -> Self {
        self.settings.is_unformatted = true;
        self
    }

    /// Derives `Serialize` and `Deserialize`, which needs the feature `serde` of `step-runtime`.
    pub fn serde(mut self) -> Self {
        self.settings.serde = Some(When::Always);
        self
    }

    /// As [`serde`](Self::serde), but only under a feature `serde` of the crate that holds the code.
    pub fn serde_feature(mut self) -> Self {
        self.settings.serde = Some(When::Feature);
        self
    }

    /// Adds a derive macro, by its full path, to every struct and enum.
    pub fn derive(mut self, path: impl Into<String>) -> Self {
        self.settings.derives.push(path.into());
        self
    }

    /// Sets the name for `include_schema!`, which is otherwise the schema's in lower case. Two editions
    /// of one schema need different names.
    pub fn out_name(self, name: impl Into<String>) -> Self {
        Self { out_name: Some(name.into()), ..self }
    }

    /// Generates the code in memory.
    ///
    /// # Errors
    ///
    /// If a file cannot be read, the schema has errors, or an option names something that the schema
    /// lacks. [`Error`] lists the cases.
    pub fn generate(self) -> Result<Generated, Error> {
        self.generate_from(&self.loader().load()?)
    }

    /// Generates the code for `include_schema!`, from a build script.
    ///
    /// It tells cargo of every file that it read, and leaves output that is unchanged untouched. It
    /// warns if the schema has [known slips](Self::correct_slips), unless you have said what to do.
    ///
    /// # Errors
    ///
    /// As [`generate`](Self::generate); and outside a build script, or if the code cannot be written.
    pub fn compile(self) -> Result<(), Error> {
        let out_dir = PathBuf::from(env::var_os("OUT_DIR").ok_or(Error::NoOutDir)?);
        let watch = |path: &PathBuf| println!("cargo:rerun-if-changed={}", path.display());
        self.watched.iter().for_each(watch);
        let compilation = self.loader().load()?;
        compilation.files_read.iter().filter(|path| !self.watched.contains(path)).for_each(watch);
        let generated = self.generate_from(&compilation)?;
        let warnings = if self.shows_warnings { generated.warnings() } else { &[] };
        let lines = generated.errors().iter().chain(warnings).flat_map(|it| it.lines());
        lines.for_each(|line| println!("cargo:warning={line}"));
        if self.slips == Slips::Undecided {
            generated.schemas_with_slips().iter().for_each(|edition| warn_once_of_slips(edition));
        }
        let name = self.out_name.unwrap_or_else(|| generated.name().to_ascii_lowercase());
        generated.write_file(out_dir.join(format!("{name}.rs")))?;
        listing::add(&out_dir, &name);
        Ok(())
    }

    fn loader(&self) -> Loader {
        let loader = self.loader.clone().docs(true);
        if self.slips == Slips::Corrected { loader.find_errata(slips::errata_for) } else { loader }
    }

    fn generate_from(&self, compilation: &Compilation) -> Result<Generated, Error> {
        let Some(schema) = &compilation.schema else {
            let mut diagnostics = Diagnostic::all_of(compilation);
            if self.has_detailed_errors {
                diagnostics.retain(|it| it.severity == Severity::Error);
                return Err(Error::Diagnostics(diagnostics));
            }
            let mut errors = rendered(&diagnostics, Severity::Error);
            errors.extend(self.loader().could_keep_going().then(|| KEEP_GOING.to_owned()));
            return Err(Error::Schema(errors));
        };
        Generated::new(&Plan::new(schema, &self.settings)?, compilation)
    }
}

/// A script may compile one schema several times, as it does for two subsets.
fn warn_once_of_slips(edition: &'static str) {
    static WARNED: Mutex<BTreeSet<&str>> = Mutex::new(BTreeSet::new());
    if WARNED.lock().unwrap_or_else(PoisonError::into_inner).insert(edition) {
        println!("cargo:warning={}", slips::warning(edition));
    }
}

const KEEP_GOING: &str = "help: only rules and functions have errors; `Builder::keep_going`, or \
                          --keep-going on the command line, generates all the rest";
