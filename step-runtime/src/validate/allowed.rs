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
    closures: Vec<bool>,
}

impl Allowed {
    /// The closures of `options` that are to be run.
    pub fn closures<'a>(&self, options: &'a Options) -> impl Iterator<Item = &'a Closure> {
        let all = options.closures.iter().zip(&self.closures);
        all.filter_map(|(closure, is_allowed)| (!is_allowed).then_some(closure))
    }

    pub fn new(schema: &Schema, options: &Options) -> Result<Self, UnknownRule> {
        let (tables, skips_all) = (schema.tables(), options.is_form_only);
        let mut allowed = Self {
            rules: vec![skips_all; tables.rules.len()],
            unique_rules: vec![skips_all; tables.unique_rules.len()],
            inverses: vec![skips_all; tables.attributes.len()],
            closures: vec![skips_all; options.closures.len()],
        };
        if options.allowed.is_empty() {
            return Ok(allowed);
        }
        let named = |constraint| (constraint, tables.constraint_name(constraint));
        let all: Vec<_> = tables.constraints().map(named).collect();
        for name in &options.allowed {
            let mut is_known = false;
            for (closure, is_allowed) in options.closures.iter().zip(&mut allowed.closures) {
                if closure.names().any(|it| it.eq_ignore_ascii_case(name)) {
                    (*is_allowed, is_known) = (true, true);
                }
            }
            let mut matching = all.iter().filter(|(_, it)| it.answers_to(name)).peekable();
            if matching.peek().is_none() && !is_known {
                let spelt = |(_, it): &(_, ConstraintName)| match name.contains('.') {
                    true => it.to_string(),
                    false => it.owner.to_owned(),
                };
                let of_schema: Vec<_> = all.iter().map(spelt).collect();
                let of_closures = options.closures.iter().flat_map(Closure::names);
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
