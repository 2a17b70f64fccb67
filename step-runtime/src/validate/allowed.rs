//! Which rules a validation skips.

use expressc_support::spelling::nearest;

use super::closures::Closure;
use super::{Options, UnknownRule};
use crate::Schema;
use crate::schema::{Constraint, ConstraintName};

/// Which constraints are skipped, each by its position in its table.
pub(super) struct Allowed {
    pub rules: Vec<bool>,
    pub unique_rules: Vec<bool>,
    pub inverses: Vec<bool>,
    /// The rules in Rust that are not skipped.
    pub closures: Vec<Closure>,
}

impl Allowed {
    pub fn new(schema: &Schema, options: &Options) -> Result<Self, UnknownRule> {
        let (tables, skips_all) = (schema.tables(), options.is_form_only);
        let extended = schema.evaluator().with_own_rules(options);
        let closures = &extended.as_ref().unwrap_or(options).closures;
        let mut allowed = Self {
            rules: vec![skips_all; tables.rules.len()],
            unique_rules: vec![skips_all; tables.unique_rules.len()],
            inverses: vec![skips_all; tables.attributes.len()],
            closures: if skips_all { Vec::new() } else { closures.clone() },
        };
        if options.allowed.is_empty() {
            return Ok(allowed);
        }
        let named = |constraint| (constraint, tables.constraint_name(constraint));
        let all: Vec<_> = tables.constraints().map(named).collect();
        for name in &options.allowed {
            let is_named = |it: &Closure| it.names().any(|own| own.eq_ignore_ascii_case(name));
            allowed.closures.retain(|it| !is_named(it));
            let mut matching = all.iter().filter(|(_, it)| it.answers_to(name)).peekable();
            if matching.peek().is_none() && !closures.iter().any(is_named) {
                let spelt = |(_, it): &(_, ConstraintName)| match name.contains('.') {
                    true => it.to_string(),
                    false => it.owner.to_owned(),
                };
                let of_schema: Vec<_> = all.iter().map(spelt).collect();
                let of_closures = closures.iter().flat_map(Closure::names);
                let candidates = of_schema.iter().map(|it| &**it).chain(of_closures);
                let suggestion = nearest(name, candidates).map(str::to_owned);
                return Err(UnknownRule { name: name.clone(), suggestion });
            }
            for (constraint, _) in matching {
                match *constraint {
                    Constraint::Where(id) => allowed.rules[id.index()] = true,
                    Constraint::Unique(id) => allowed.unique_rules[id.index()] = true,
                    Constraint::Inverse(id) => allowed.inverses[id.index()] = true,
                    _ => {}
                }
            }
        }
        Ok(allowed)
    }
}

impl Schema {
    /// Checks that [`Options::allow`] takes `name` for this schema, without validating anything.
    ///
    /// # Errors
    ///
    /// [`UnknownRule`] if it names neither a rule nor anything that declares one.
    pub fn check_rule_name(&self, name: &str) -> Result<(), UnknownRule> {
        Allowed::new(self, &Options::new().allow(name)).map(drop)
    }
}
