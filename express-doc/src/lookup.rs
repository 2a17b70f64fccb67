//! Finds a declaration by its name.

use std::fmt;

use express_model::index::{SymbolId, SymbolKind};
use expressc_support::spelling::nearest;
use expressc_support::text::{joined, shortened};
use step_schema::{Constraint, RuleOwner};

use crate::{Declaration, Declarations, Kind};

/// The names that are suggested where none is a near miss.
const SUGGESTIONS: usize = 5;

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
    Symbol(SymbolId),
    /// The global rule that has this clause.
    GlobalRule(Constraint),
    Constraint(Constraint),
}

impl Declarations<'_> {
    /// The entity, type, global rule, function, procedure or constant called `name`, in any letter
    /// case; or a single rule, by the name that its findings have.
    ///
    /// # Errors
    ///
    /// [`UnknownName`], with suggestions, if the schema declares no such name.
    pub fn find(&self, name: &str) -> Result<Declaration, UnknownName> {
        let names = self.names();
        let mut found = names.iter().filter(|(known, _)| known.eq_ignore_ascii_case(name));
        found.find_map(|(name, target)| self.declaration(name, *target)).ok_or_else(|| {
            let known: Vec<_> = names.iter().map(|(known, _)| known.as_str()).collect();
            let (schema, suggestions) = (self.schema_name().to_owned(), suggest(name, &known));
            UnknownName { schema, name: name.to_owned(), suggestions }
        })
    }

    /// Every name that can be looked up. If two are the same, the earlier one wins.
    fn names(&self) -> Vec<(String, Target)> {
        let (index, tables) = (self.index, &self.index.tables);
        let types = tables.type_ids().map(|id| (&tables[id].name, id));
        let types = types.chain(tables.aliases.iter().map(|alias| (&alias.name, alias.target)));
        let mut names: Vec<_> =
            types.map(|(name, id)| (name.to_string(), Target::Symbol(index.of_type(id)))).collect();
        for constraint in tables.constraints().filter(|&it| !self.is_superseded(it)) {
            let (name, target) =
                (tables.constraint_name(constraint), Target::Constraint(constraint));
            if let Constraint::Where(id) = constraint
                && matches!(tables[id].owner, RuleOwner::Global(_))
            {
                let qualified = name.schema.map(|schema| format!("{schema}.{}", name.owner));
                let spellings = qualified.into_iter().chain([name.owner.to_owned()]);
                names.extend(spellings.map(|it| (it, Target::GlobalRule(constraint))));
            }
            names.push((name.to_string(), target));
            names.extend(name.schema.map(|_| (format!("{}.{}", name.owner, name.label), target)));
        }
        let mut others: Vec<_> = (index.symbols())
            .filter(|(_, symbol)| {
                use SymbolKind::{Constant, Function, Procedure, SubtypeConstraint};
                symbol.is_compiled
                    && matches!(symbol.kind, Function | Procedure | Constant | SubtypeConstraint)
            })
            .collect();
        others.sort_by_key(|&(id, _)| index.enclosing(id).count());
        names.extend(
            others.iter().map(|&(id, symbol)| (symbol.name.to_string(), Target::Symbol(id))),
        );
        names
    }

    fn declaration(&self, name: &str, target: Target) -> Option<Declaration> {
        let (index, tables) = (self.index, &self.index.tables);
        let global_rule = |clause| {
            let mut rules = self.top_level().filter(|&it| index[it].kind == SymbolKind::GlobalRule);
            rules.find(|&rule| self.clauses_of(rule).contains(&clause))
        };
        let constraint = match target {
            Target::Symbol(symbol) => return self.describe(symbol),
            Target::GlobalRule(clause) => {
                let name = name.to_owned();
                return Some(Declaration { name, ..self.global_rule(global_rule(clause)?, None) });
            }
            Target::Constraint(constraint) => constraint,
        };
        let owner = index.of_type(match constraint {
            Constraint::Where(id) => match tables[id].owner {
                RuleOwner::Type(owner) => owner,
                RuleOwner::Global(_) => {
                    return Some(self.global_rule(global_rule(constraint)?, Some(constraint)));
                }
            },
            Constraint::Unique(id) => tables[id].owner,
            Constraint::Inverse(id) => tables[id].owner,
            _ => return None,
        });
        let (sources, span) = (&self.compilation.sources, self.span_of(constraint));
        let mut shown = Declaration {
            name: name.to_owned(),
            file: sources[span.file].path().display().to_string(),
            line: sources.location(span).line,
            remark: None,
            calls: self.calls([span], owner),
            ..self.heading(Kind::Rule, owner)
        };
        match constraint {
            Constraint::Inverse(id) => {
                shown.inverses.push(self.attribute(id));
                shown.remark.clone_from(&shown.inverses[0].remark);
            }
            _ => shown.rules.push(self.rule(constraint)),
        }
        Some(shown)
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
