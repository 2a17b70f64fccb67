//! Puts corrected rules and missing declarations into the syntax tree of a schema.

use std::mem;

use express_parser::ast::{Decl, DeclKind, DomainRule, Schema};

use crate::{Code, Diagnostic};

/// Ends the label of a rule that [`Loader::keep_published_rules`](crate::Loader::keep_published_rules)
/// has kept beside its correction.
pub const AS_PUBLISHED: &str = "__as_published";

/// Makes the strings of `errata` name the types of `schema`. No schema can be called `SCHEMA`.
pub(super) fn addressed_to(schema: &Schema, errata: &str) -> String {
    errata.replace("'SCHEMA.", &format!("'{}.", schema.name.as_str().to_ascii_uppercase()))
}

/// Returns an error for each correction of a rule that `schema` does not have.
pub(super) fn apply(
    errata: Vec<Decl>,
    schema: &mut Schema,
    keeps_published: bool,
) -> Vec<Diagnostic> {
    let mut errors = Vec::new();
    for mut erratum in errata {
        let is_same = |decl: &&mut Decl| {
            decl.keyword() == erratum.keyword() && decl.name().is(erratum.name().as_str())
        };
        let published = schema.decls.iter_mut().find(is_same).and_then(rules_of);
        let (Some(published), Some(corrections)) = (published, rules_of(&mut erratum)) else {
            // If the name is taken, that is reported like any other duplicate.
            schema.decls.push(erratum);
            continue;
        };
        for correction in corrections.drain(..) {
            let span = correction.span;
            let Some(mut replaced) = replace(published, correction) else {
                let message = "there is no rule with this label to correct".to_owned();
                errors.push(Diagnostic::error(Code::UnknownName, span, message));
                continue;
            };
            if keeps_published {
                replaced.label.iter_mut().for_each(|label| label.text.push_str(AS_PUBLISHED));
                published.push(replaced);
            }
        }
    }
    errors
}

fn rules_of(decl: &mut Decl) -> Option<&mut Vec<DomainRule>> {
    match &mut decl.kind {
        DeclKind::Entity(entity) => Some(&mut entity.where_rules),
        DeclKind::Rule(rule) => Some(&mut rule.where_rules),
        _ => None,
    }
}

/// Returns the rule that `correction` has taken the place of.
fn replace(rules: &mut [DomainRule], mut correction: DomainRule) -> Option<DomainRule> {
    let label = correction.label.as_mut()?;
    let has_label = |rule: &&mut DomainRule| rule.label.iter().any(|it| it.is(label.as_str()));
    let published = rules.iter_mut().find(has_label)?;
    // Findings spell the label as the schema does.
    label.text = published.label.as_ref()?.text.clone();
    Some(mem::replace(published, correction))
}
