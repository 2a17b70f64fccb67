//! Puts corrected and missing declarations into the syntax tree of a schema.

use std::mem;

use express_parser::Span;
use express_parser::ast::{Decl, DeclKind, DomainRule, Ident, InverseAttr, Schema};

use crate::{Code, Diagnostic};

/// Ends the label of a rule that [`Loader::keep_published_rules`](crate::Loader::keep_published_rules)
/// has kept beside its correction, so that the two have different names. A schema may use such a
/// label too, so ask [`Schema::corrections`](crate::Schema::corrections) which rules were kept.
pub const AS_PUBLISHED: &str = "__as_published";

/// A published constraint that is kept beside its correction. The spans are those of their origins.
pub(crate) struct Kept {
    pub published: Span,
    pub corrected: Span,
}

/// Replaces the placeholder in each string `'SCHEMA.…'` of `errata` with the name of `schema`. It
/// cannot clash with a real name, since `SCHEMA` is a keyword.
pub(super) fn with_schema_name(schema: &Schema, errata: &str) -> String {
    errata.replace("'SCHEMA.", &format!("'{}.", schema.name.as_str().to_ascii_uppercase()))
}

/// Applies `errata` to `schema`. Returns an error for each correction of a rule or an inverse that
/// `schema` does not have. With `kept`, what is replaced stays in the schema, and is listed there.
pub(super) fn apply(
    errata: Schema,
    schema: &mut Schema,
    mut kept: Option<&mut Vec<Kept>>,
) -> Vec<Diagnostic> {
    schema.interfaces.extend(errata.interfaces);
    let mut unmatched = Vec::new();
    for erratum in errata.decls {
        let is_same = |decl: &&mut Decl| {
            decl.keyword() == erratum.keyword() && decl.name().is(erratum.name().as_str())
        };
        let Some(published) = schema.decls.iter_mut().find(is_same) else {
            schema.decls.push(erratum);
            continue;
        };
        match (&mut published.kind, &erratum.kind) {
            (DeclKind::Entity(old), DeclKind::Entity(new))
                if new.explicit.is_empty() && new.subtype_of.is_empty() =>
            {
                unmatched.extend(correct(&mut old.inverse, &new.inverse, &mut kept));
                unmatched.extend(correct(&mut old.where_rules, &new.where_rules, &mut kept));
            }
            (DeclKind::Rule(old), DeclKind::Rule(new)) => {
                unmatched.extend(correct(&mut old.where_rules, &new.where_rules, &mut kept));
            }
            (DeclKind::Entity(_) | DeclKind::Type(_), _) => *published = erratum,
            // A function that takes a published one's name is reported as a duplicate.
            _ => schema.decls.push(erratum),
        }
    }
    let message = "there is no rule with this label to correct";
    let error = |span| Diagnostic::error(Code::UnknownName, span, message.to_owned());
    unmatched.into_iter().map(error).collect()
}

/// What findings name by a label: a `WHERE` rule, or an inverse attribute.
trait Constraint: Clone {
    fn label(&mut self) -> Option<&mut Ident>;
    fn span(&self) -> Span;

    /// The span that [`Origins`](crate::Origins) has for it.
    fn origin(&self) -> Span {
        self.span()
    }
}

impl Constraint for DomainRule {
    fn label(&mut self) -> Option<&mut Ident> {
        self.label.as_mut()
    }

    fn origin(&self) -> Span {
        self.expr.span
    }

    fn span(&self) -> Span {
        self.span
    }
}

impl Constraint for InverseAttr {
    fn label(&mut self) -> Option<&mut Ident> {
        Some(&mut self.name.name)
    }

    fn span(&self) -> Span {
        self.span
    }
}

/// Replaces each of `published` by the correction with its label. Returns the spans of the
/// corrections that match nothing.
fn correct<C: Constraint>(
    published: &mut Vec<C>,
    corrections: &[C],
    kept: &mut Option<&mut Vec<Kept>>,
) -> Vec<Span> {
    let mut unmatched = Vec::new();
    for correction in corrections {
        match (replace(published, correction.clone()), &mut *kept) {
            (Some(mut old), Some(kept)) => {
                kept.push(Kept { published: old.origin(), corrected: correction.origin() });
                old.label().into_iter().for_each(|label| label.text.push_str(AS_PUBLISHED));
                published.push(old);
            }
            (Some(_), None) => {}
            (None, _) => unmatched.push(correction.span()),
        }
    }
    unmatched
}

/// Puts `correction` in place of the constraint with the same label, and returns that one.
fn replace<C: Constraint>(published: &mut [C], mut correction: C) -> Option<C> {
    let label = correction.label()?;
    let has_label = |old: &mut C| old.label().is_some_and(|it| it.is(label.as_str()));
    let old = published.iter_mut().find_map(|old| has_label(old).then_some(old))?;
    // Findings spell the label as the schema does.
    label.text = old.label()?.text.clone();
    Some(mem::replace(old, correction))
}
