//! Checks files, each against the schema that is given or that it declares.

mod by_header;
mod later_edition;

use std::cell::LazyCell;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use express_model::{Compilation, Loader};
use step_explain::Rulebook;
use step_runtime::files::Notices;
use step_runtime::{Explain, Input, Model, Options, Report, Schema, UnknownRule};

use crate::compiled::{Compiled, Recipe, Shelf};
use crate::declared::Declared;
use crate::wanted::Wanted;
use crate::{
    Cache, Catalog, CustomProfile, Entry, Error, Profile, ProfileError, SchemaError, Source,
    advice, errata, other_files,
};

/// Checks files. It compiles each schema once, so keep it for the next file; threads may share it.
#[derive(Debug)]
#[must_use]
pub struct Checker {
    catalog: &'static Catalog,
    cache: Cache,
    schema: Option<Source>,
    recipe: Recipe,
    profile: CustomProfile,
    explain: Explain,
    allowed: Vec<String>,
    shelf: Shelf,
}

/// A file, and what is wrong with it.
#[derive(Debug)]
#[non_exhaustive]
pub struct Checked {
    /// The file's instances, under the schema that was used.
    pub model: Model,
    /// The findings, and how much was checked.
    pub report: Report,
    /// The bundled or catalogue name of that schema. A schema file has none.
    pub edition: Option<&'static str>,
    /// Why that is not the edition that the file declares, and what would fetch it; or that
    /// the file uses short entity names.
    pub note: Option<String>,
    /// These two are what it takes to run a broken rule again.
    rulebook: Arc<Rulebook>,
    pub(crate) is_partial: bool,
    /// The profile that was used, or that the user's own extends.
    pub(crate) profile: Profile,
}

impl Default for Checker {
    fn default() -> Self {
        Self::new()
    }
}

impl Checker {
    /// Checks every rule of the schema that each file declares, from the user's cache.
    pub fn new() -> Self {
        Self {
            catalog: Catalog::built_in(),
            cache: Cache::of_user(),
            schema: None,
            recipe: Recipe::default(),
            profile: Profile::default().into(),
            explain: Explain::default(),
            allowed: Vec::new(),
            shelf: Shelf::default(),
        }
    }

    /// Uses this schema for every file, whatever its header says.
    pub fn schema(self, schema: Source) -> Self {
        Self { schema: Some(schema), shelf: Shelf::default(), ..self }
    }

    /// Compiles each schema with this loader, which has no main file. It may add rules of your own,
    /// or [keep going](Loader::keep_going) past faulty ones.
    pub fn loader(self, loader: Loader) -> Self {
        Self { recipe: Recipe { loader, ..self.recipe }, shelf: Shelf::default(), ..self }
    }

    /// Whether published schemas go without their [errata](Catalog::errata). Off by default. A
    /// schema file always does.
    pub fn as_written(self, is_as_written: bool) -> Self {
        Self { recipe: Recipe { is_as_written, ..self.recipe }, shelf: Shelf::default(), ..self }
    }

    /// Asks this much of each file.
    pub fn profile(self, profile: Profile) -> Self {
        self.custom_profile(profile.into())
    }

    /// As [`profile`](Self::profile), for a team's own.
    pub fn custom_profile(self, profile: CustomProfile) -> Self {
        let recipe = Recipe { added_rules: profile.extends().added_rules(), ..self.recipe };
        Self { profile, recipe, shelf: Shelf::default(), ..self }
    }

    /// Says why the rule is broken in this many findings of each rule.
    pub fn explain(self, explain: Explain) -> Self {
        Self { explain, ..self }
    }

    /// Looks here for the schemas that files declare, and keeps large schemas here once compiled.
    pub fn cache(self, cache: Cache) -> Self {
        Self { cache, shelf: Shelf::default(), ..self }
    }

    /// Chooses from this catalogue, and not the built-in one.
    pub fn catalog(self, catalog: &'static Catalog) -> Self {
        Self { catalog, shelf: Shelf::default(), ..self }
    }

    /// Skips a rule in each schema that has it. [`check_allowed`](Self::check_allowed) finds a
    /// misspelt one.
    pub fn allow(mut self, rule: impl Into<String>) -> Self {
        self.allowed.push(rule.into());
        self
    }

    /// Reads and checks a file.
    pub fn check(&self, path: impl AsRef<Path>) -> Result<Checked, Error> {
        self.check_input(Input::open_in_pieces(path)?, &Options::new())
    }

    /// Checks `input`, with `options` for the threads, the progress and partial schemas.
    pub fn check_input(&self, input: Input, options: &Options) -> Result<Checked, Error> {
        let notices = Notices::of(&input);
        let mut checked = self.choose_and_check(input, options)?;
        let Checked { model, report, rulebook, is_partial, .. } = &mut checked;
        rulebook.explain(&mut report.findings, model, self.explain, *is_partial);
        advice::add(&mut report.findings, model);
        other_files::warn(report, model);
        notices.add_to(&mut checked.report, &mut checked.note, &checked.model);
        let Checked { model, report, rulebook, .. } = &mut checked;
        self.profile.apply(&mut report.findings, model, rulebook, self.catalog.tolerated());
        Ok(checked)
    }

    fn choose_and_check(&self, input: Input, options: &Options) -> Result<Checked, Error> {
        let header = input.header();
        let declared = Declared::all_in(&header);
        let bundled = || declared.iter().find_map(|it| expressc_schemas::find(it.name));
        // The file is parsed once, however many schemas it is tried with.
        let model = Model::from_input(&Schema::empty(), &input);
        // The text of a large file takes as much memory as its model.
        drop(input);
        let Some(source) = self.schema.clone().or_else(|| bundled().map(Source::Bundled)) else {
            return self.check_by_header(model, &declared, options);
        };
        let is_meant = matches!(source, Source::Published(_, entry, _)
            if declared.iter().any(|schema| entry.answers_to(schema.name)));
        self.check_against(&source, model, &options.clone().accept_file_schema(is_meant))
    }

    /// The published schemas that `input` is best checked with, whether or not they are fetched.
    /// There are none for a file of a bundled schema.
    pub fn editions_for(&self, input: &Input) -> Result<Vec<&'static Entry>, Error> {
        let header = input.header();
        let declared = Declared::all_in(&header);
        if declared.iter().any(|schema| expressc_schemas::find(schema.name).is_some()) {
            return Ok(Vec::new());
        }
        let model = LazyCell::new(|| Model::from_input(&Schema::empty(), input));
        Ok(self.wanted(|| &model, &declared)?.worth_fetching(self.catalog))
    }

    /// Compiles the schema that was [given](Self::schema), if one was, before any file is read.
    pub fn prepare(&self) -> Result<(), Error> {
        self.schema.iter().try_for_each(|source| {
            self.compiled(source)?.mark_used();
            Ok(())
        })
    }

    /// Fails on an [allowed](Self::allow) rule that none of the schemas used so far has, nor any
    /// other fetched edition that a header might have chosen in their place.
    pub fn check_allowed(&self) -> Result<(), UnknownRule> {
        let used = self.shelf.used();
        self.allowed.iter().try_for_each(|rule| {
            let misses: Option<Vec<_>> =
                used.iter().map(|it| it.schema.check_rule_name(rule).err()).collect();
            let most_helpful =
                misses.into_iter().flatten().min_by_key(|it| it.suggestion.is_none());
            let is_elsewhere = || used.iter().any(|it| self.has_sibling_with_rule(it, rule));
            most_helpful.filter(|_| self.schema.is_some() || !is_elsewhere()).map_or(Ok(()), Err)
        })
    }

    /// The names in the [team's profile](Self::custom_profile) that none of the schemas used so far
    /// has. Each is misspelt, or is meant for files of another schema.
    pub fn unknown_in_profile(&self) -> Vec<ProfileError> {
        let used = self.shelf.used();
        self.profile.unknown_in(&used.iter().map(|it| &it.schema).collect::<Vec<_>>())
    }

    pub(crate) fn base_profile(&self) -> Profile {
        self.profile.extends()
    }

    /// Those of the schemas used so far that have errors which the loader went past.
    pub fn faulty_schemas(&self) -> Vec<Arc<Compilation>> {
        self.shelf.used().iter().filter_map(|it| it.faults.clone()).collect()
    }

    /// The files on disk that the schemas used so far were compiled from, apart from the cache's.
    pub fn files_read(&self) -> Vec<PathBuf> {
        self.shelf.used().iter().flat_map(|it| it.files_read.clone()).collect()
    }

    /// The schema of `source` as this checker uses it, compiled at most once.
    #[doc(hidden)]
    pub fn schema_of(&self, source: &Source) -> Result<Schema, Error> {
        Ok(self.compiled(source)?.schema.clone())
    }

    /// The schema of `source` with what `extend` adds to it, from the cache if it is there. A
    /// compilation that is not `is_accepted` gives [`SchemaError::Faulty`], and is not kept.
    #[doc(hidden)]
    pub fn schema_with(
        &self,
        source: &Source,
        extend: impl FnOnce(Loader) -> Loader,
        is_accepted: impl FnOnce(&Compilation) -> bool,
    ) -> Result<Schema, SchemaError> {
        let loader = source.add_errata_to(source.add_to(self.recipe.loader.clone())?);
        crate::compiled::schema(extend(loader), &self.cache, is_accepted)
    }

    fn compiled(&self, source: &Source) -> Result<Arc<Compiled>, Arc<SchemaError>> {
        self.shelf.get(source, &self.recipe, &self.cache)
    }

    fn wanted<'a>(
        &self,
        model: impl Fn() -> &'a Model,
        declared: &[Declared],
    ) -> Result<Wanted, Error> {
        let wanted = Wanted::by(model, declared, self.catalog);
        if wanted.editions.is_empty() {
            let first = wanted.unknown.into_iter().next();
            return Err(first.map_or(Error::Undeclared, Error::UnknownSchema));
        }
        Ok(wanted)
    }

    fn check_against(
        &self,
        source: &Source,
        model: Model,
        options: &Options,
    ) -> Result<Checked, Error> {
        let compiled = self.compiled(source)?;
        compiled.mark_used();
        self.validate(&compiled, model, options)
    }

    fn validate(
        &self,
        compiled: &Compiled,
        model: Model,
        options: &Options,
    ) -> Result<Checked, Error> {
        let name = |constraint| compiled.schema.tables().constraint_name(constraint);
        let is_allowed = |it| self.allowed.iter().any(|rule| name(it).answers_to(rule));
        // Allowing a corrected rule allows its published version too.
        let published = compiled.corrections.iter().filter(|it| is_allowed(it.corrected));
        let known = self.allowed.iter().filter(|it| compiled.schema.check_rule_name(it).is_ok());
        let known = known.cloned().chain(published.map(|it| name(it.published).to_string()));
        let model = model.under(&compiled.schema);
        let mut report = model.validate_with(&known.fold(options.clone(), Options::allow))?;
        errata::mark_slips(&mut report.findings, &model, &compiled.errata, &compiled.corrections);
        let (rulebook, is_partial) = (compiled.rulebook.clone(), options.is_partial());
        let (edition, profile) = (compiled.name, self.profile.extends());
        Ok(Checked { model, report, edition, note: None, rulebook, is_partial, profile })
    }
}
