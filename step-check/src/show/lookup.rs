//! Finds a declaration by its name.

use std::fmt;

use express_model::ir::FunctionKind;
use express_model::{Compilation, Loader, Origin, Schema};
use express_parser::ast::Decl;
use express_parser::{Excerpt, Formatter, Span};
use expressc_support::spelling::nearest;
use expressc_support::text::{joined, shortened};
use step_runtime::schema::{AttributeId, Constraint, RuleId, RuleOwner, TypeId, UniqueRuleId};

use super::{Declaration, Kind};
use crate::{SchemaError, Source};

/// The names that are suggested where none is a near miss.
const SUGGESTIONS: usize = 5;

/// The declarations of a schema, with their text and remarks.
#[derive(Debug)]
pub struct Declarations {
    pub(super) schema: Schema,
    /// Without its schema, which has been taken out.
    pub(super) compilation: Compilation,
}

/// A name that a schema does not declare.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub struct UnknownName {
    /// The name of the schema that was searched.
    pub schema: String,
    /// The name that was asked for.
    pub name: String,
    /// What it may be a misspelling or a part of, the likeliest first.
    pub suggestions: Vec<String>,
}

impl fmt::Display for UnknownName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = shortened(&self.name, 100);
        write!(f, "{} has no entity, type, rule or function `{name}`", self.schema)?;
        if !self.suggestions.is_empty() {
            let quoted = self.suggestions.iter().map(|name| format!("`{name}`"));
            write!(f, "; did you mean {}?", joined(quoted, "or", SUGGESTIONS))?;
        }
        Ok(())
    }
}

/// What a name stands for.
#[derive(Clone, Copy)]
enum Target {
    Type(TypeId),
    /// By any of its clauses.
    GlobalRule(RuleId),
    Clause(RuleId),
    Unique(UniqueRuleId),
    Inverse(AttributeId),
    /// By its position among the program's functions.
    Function(usize, Kind),
}

impl Declarations {
    /// Compiles `source` with `loader`, which has no main file. A published schema gets its errata,
    /// as in a [`Checker`](crate::Checker), unless it is wanted as written.
    ///
    /// # Errors
    ///
    /// If the schema cannot be read, or has errors that `loader` does not go past.
    pub fn load(source: &Source, loader: Loader, is_as_written: bool) -> Result<Self, SchemaError> {
        let mut loader = source.add_to(loader.docs(true))?;
        if !is_as_written && matches!(source, Source::Published(..)) {
            loader = source.add_errata_to(loader).keep_published_rules(true);
        }
        let mut compilation = SchemaError::unless_usable(loader.clone().load()?, &loader)?;
        let schema = compilation.schema.take().expect("a usable compilation has a schema");
        Ok(Self { schema, compilation })
    }

    /// The schema's text and diagnostics, among them any errors that the loader went past.
    pub fn compilation(&self) -> &Compilation {
        &self.compilation
    }

    /// The entity, type, global rule, function, procedure or constant called `name`, in any letter
    /// case; or a single rule, by the name that its findings have.
    ///
    /// # Errors
    ///
    /// [`UnknownName`], with suggestions, if the schema declares no such name.
    pub fn find(&self, name: &str) -> Result<Declaration, UnknownName> {
        let names = self.names();
        let Some((name, target)) = names.iter().find(|(known, _)| known.eq_ignore_ascii_case(name))
        else {
            let known: Vec<_> = names.iter().map(|(known, _)| known.as_str()).collect();
            let schema = self.schema.tables.name().to_owned();
            return Err(UnknownName {
                schema,
                name: name.to_owned(),
                suggestions: suggest(name, &known),
            });
        };
        let mut shown = self.declaration(name, *target);
        shown.calls = self.calls(&shown);
        Ok(shown)
    }

    /// Every name that can be looked up. If two are the same, the earlier one wins.
    fn names(&self) -> Vec<(String, Target)> {
        let tables = &self.schema.tables;
        let mut names: Vec<_> =
            tables.type_ids().map(|id| (tables[id].name.to_string(), Target::Type(id))).collect();
        names
            .extend(tables.aliases.iter().map(|it| (it.name.to_string(), Target::Type(it.target))));
        for constraint in tables.constraints().filter(|&it| !self.is_superseded(it)) {
            let name = tables.constraint_name(constraint);
            let target = match constraint {
                Constraint::Where(id) => Target::Clause(id),
                Constraint::Unique(id) => Target::Unique(id),
                Constraint::Inverse(id) => Target::Inverse(id),
                _ => continue,
            };
            if let Target::Clause(id) = target
                && matches!(tables[id].owner, RuleOwner::Global(_))
            {
                let qualified = name.schema.map(|schema| format!("{schema}.{}", name.owner));
                let spellings = qualified.into_iter().chain([name.owner.to_owned()]);
                names.extend(spellings.map(|it| (it, Target::GlobalRule(id))));
            }
            names.push((name.to_string(), target));
            names.extend(name.schema.map(|_| (format!("{}.{}", name.owner, name.label), target)));
        }
        for (at, function) in self.schema.program.functions.iter().enumerate() {
            let kind = match function.kind {
                FunctionKind::Function => Kind::Function,
                FunctionKind::Procedure => Kind::Procedure,
                FunctionKind::Constant => Kind::Constant,
                FunctionKind::Companion(_) | FunctionKind::Explorer(_) => continue,
            };
            names.push((function.name.clone(), Target::Function(at, kind)));
        }
        names
    }

    fn declaration(&self, name: &str, target: Target) -> Declaration {
        let (tables, origins) = (&self.schema.tables, &self.schema.origins);
        let rule = |origin: &Origin| self.heading(Kind::Rule, name, origin);
        match target {
            Target::Type(id) => self.named_type(id),
            Target::GlobalRule(id) => self.global_rule(name, id, None),
            Target::Clause(id) => match &tables[id].owner {
                RuleOwner::Global(global) => self.global_rule(global, id, Some(id)),
                RuleOwner::Type(_) => {
                    let heading = rule(&origins.rules[id.index()]);
                    Declaration { rules: vec![self.rule(id)], remark: None, ..heading }
                }
            },
            Target::Unique(id) => {
                let rules = vec![self.unique_rule(id)];
                Declaration { rules, ..rule(&origins.unique_rules[id.index()]) }
            }
            Target::Inverse(id) => {
                let inverses = vec![self.attribute(id)];
                Declaration { inverses, ..rule(&origins.attributes[id.index()]) }
            }
            Target::Function(at, kind) => {
                let origin = &origins.functions[at];
                let express = Some(self.formatted(origin.span));
                Declaration { express, ..self.heading(kind, name, origin) }
            }
        }
    }

    /// The global rule that has the clause `any`, with all its clauses or `only` one.
    fn global_rule(&self, name: &str, any: RuleId, only: Option<RuleId>) -> Declaration {
        let tables = &self.schema.tables;
        let owner = |id: RuleId| (&tables[id].owner, &tables[id].qualifier);
        let is_shown = |&id: &RuleId| only.map_or(owner(id) == owner(any), |it| it == id);
        let mut shown =
            self.heading(Kind::GlobalRule, name, &self.schema.origins.rules[any.index()]);
        shown.rules = self.clauses().filter(is_shown).map(|id| self.rule(id)).collect();
        // Each clause carries the remark on the whole rule, unless it has its own.
        shown.remark = None;
        // The tables keep only the clauses, which may depend on statements before them.
        let clause = self.schema.origins.rules[any.index()].span;
        let has_clause = |decl: &&Decl| decl.where_rules().iter().any(|it| it.expr.span == clause);
        let schemas = self.compilation.trees().iter().flat_map(|file| &file.schemas);
        if let Some(whole) = schemas.flat_map(|schema| &schema.decls).find(has_clause) {
            (shown.file, shown.line) = self.place(whole.span);
            let has_body =
                whole.body().is_some_and(|body| !body.locals.is_empty() || !body.stmts.is_empty());
            shown.express = has_body.then(|| self.formatted(whole.span));
        }
        shown
    }

    fn formatted(&self, declaration: Span) -> String {
        let text = self.compilation.sources.snippet(declaration);
        Formatter::new().width(super::text::WIDTH).excerpt(Excerpt::Declarations, text)
    }

    fn place(&self, span: Span) -> (String, usize) {
        (
            self.compilation.sources[span.file].path().display().to_string(),
            self.compilation.sources.location(span).line,
        )
    }

    /// A declaration with its name and place, and nothing else yet.
    pub(super) fn heading(&self, kind: Kind, name: &str, origin: &Origin) -> Declaration {
        let (file, line) = self.place(origin.span);
        Declaration {
            kind,
            name: name.to_owned(),
            file,
            line,
            remark: origin.doc.clone(),
            supertypes: Vec::new(),
            subtypes: Vec::new(),
            slots: Vec::new(),
            derived: Vec::new(),
            inverses: Vec::new(),
            underlying: Vec::new(),
            items: Vec::new(),
            members: Vec::new(),
            rules: Vec::new(),
            calls: Vec::new(),
            express: None,
        }
    }

    /// The functions whose names stand before a parenthesis in the code of `shown`.
    fn calls(&self, shown: &Declaration) -> Vec<String> {
        let formulas = shown.slots.iter().chain(&shown.derived).flat_map(|it| &it.formula);
        let code = shown.rules.iter().map(|rule| &rule.text).chain(formulas).chain(&shown.express);
        let is_in_name = |c: char| c.is_ascii_alphanumeric() || c == '_';
        let before_parentheses = code.flat_map(|text| text.rsplit('(').skip(1));
        let words =
            before_parentheses.filter_map(|it| it.trim_end().rsplit(|c| !is_in_name(c)).next());
        let functions = &self.schema.program.functions;
        let mut calls: Vec<_> = words
            .filter(|word| !word.eq_ignore_ascii_case(&shown.name))
            .filter_map(|word| functions.iter().find(|it| it.name.eq_ignore_ascii_case(word)))
            .map(|function| function.name.clone())
            .collect();
        calls.sort();
        calls.dedup();
        calls
    }
}

/// The nearest of `known`, or else the shortest of those that hold `name`.
fn suggest(name: &str, known: &[&str]) -> Vec<String> {
    let like = || known.iter().copied().filter(|it| it.contains('.') == name.contains('.'));
    let holding = |part: &str| {
        let part = part.to_ascii_lowercase();
        let mut all: Vec<_> = like().filter(|it| it.to_ascii_lowercase().contains(&part)).collect();
        all.sort_by_key(|&it| (it.len(), it));
        all.dedup();
        all.into_iter().take(SUGGESTIONS).map(str::to_owned).collect()
    };
    match (nearest(name, like()), name.split_once('.')) {
        (Some(likely), _) => vec![likely.to_owned()],
        // `wall.height` may be an attribute or an inherited rule, which the entity shows.
        (None, Some((declarer, _))) => {
            match known.iter().find(|it| it.eq_ignore_ascii_case(declarer)) {
                Some(&declarer) => vec![declarer.to_owned()],
                None => suggest(declarer, known),
            }
        }
        (None, None) => holding(name),
    }
}
