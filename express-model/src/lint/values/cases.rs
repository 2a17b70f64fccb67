//! Runs a rule again in each case that the declarations provide for, to see if it forbids that case.

use express_parser::ast::DomainRule;
use expressc_support::text::joined;
use step_schema::{AttributeKind, TypeId, TypeSet};

use super::facts::{Facts, Outcomes};
use super::range::Range;
use super::set::Values;
use super::term::{Term, TermId};
use super::value::{Form, Value};
use super::wording::members;
use super::{Analyser, Noticed};
use crate::{Code, Diagnostic};

impl<'a> Analyser<'_, 'a> {
    /// `outcomes` and `noticed` are from the first run of `rule`, which belongs to `id`.
    pub fn check_cases(
        &mut self,
        id: TypeId,
        rule: &'a DomainRule,
        outcomes: &Outcomes,
        noticed: &Noticed<'a>,
    ) {
        self.check_absent_values(id, rule, outcomes, noticed);
        self.check_least_sizes(rule, noticed);
        self.check_subtypes_of_self(id, rule, noticed);
        self.check_groups_of_self(rule, noticed);
    }

    fn always_fails(&mut self, rule: &'a DomainRule, facts: &Facts) -> bool {
        self.quietly(|analyser| analyser.test(&rule.expr, facts).is_always_false()) == Some(true)
    }

    fn forbids(&self, rule: &DomainRule, case: String) -> Diagnostic {
        let message = format!("this rule always fails {case}");
        Diagnostic::warning(Code::ForbidsDeclared, rule.expr.span, message)
    }

    /// A subtype may well insist on what its supertype leaves optional, and a rule may say `EXISTS`
    /// outright. But no entity means to do so by the way, for an attribute of its own.
    fn check_absent_values(
        &mut self,
        id: TypeId,
        rule: &DomainRule,
        outcomes: &Outcomes,
        noticed: &Noticed<'a>,
    ) {
        let (tables, this) = (&self.model.tables, self.terms.id(Term::This));
        let Some(unbroken) = outcomes.unless_false() else { return };
        for &attribute in self.model.hierarchy.own_attributes(id) {
            if tables[attribute].kind != AttributeKind::Optional {
                continue;
            }
            let term = self.terms.id(Term::Attribute(this, tables.original(attribute)));
            let is_needed = unbroken.get(term).is_some_and(|values| !values.may_be_indeterminate);
            if is_needed && !noticed.asked_for.contains(&term) {
                let name = self.model.attributes[attribute.index()].name.effective();
                let warning =
                    self.forbids(rule, format!("where the optional `{name}` is left out"));
                let help = format!("start it with `NOT EXISTS({name}) OR`");
                return self.pass.push(warning.with_help(help));
            }
        }
    }

    /// Runs the rule where an aggregate is too short for one of its indices, yet within its bounds.
    fn check_least_sizes(&mut self, rule: &'a DomainRule, noticed: &Noticed<'a>) {
        let (none, this) = (Facts::default(), self.terms.id(Term::This));
        for aggregate in &noticed.overread {
            let &Term::Attribute(base, attribute) = self.terms.get(aggregate.term) else {
                continue;
            };
            let row = &self.model.tables[attribute];
            let is_own = self.frame.this.as_ref().is_some_and(|(_, owner)| *owner == row.owner);
            if base != this || !is_own || !row.is_explicit() {
                continue;
            }
            let size = self.size_of(aggregate, &none);
            let least = Range::only(size.values.range.low);
            let Some(facts) = self.assume(&none, &size, &Values::within(least)) else { continue };
            self.noticed.has_missed_member = false;
            if self.always_fails(rule, &facts) && self.noticed.has_missed_member {
                let case =
                    format!("where `{}` has {}, as its bounds allow", row.name, members(least));
                let help = "it reads a member that is not there".to_owned();
                return self.pass.push(self.forbids(rule, case).with_help(help));
            }
        }
    }

    /// A rule that wants `SELF` to be of another entity too says so with `TYPEOF`. One that only
    /// reads a part of that entity has most likely been copied from it.
    fn check_groups_of_self(&mut self, rule: &'a DomainRule, noticed: &Noticed<'a>) {
        let Some((this, _)) = self.frame.this.clone() else { return };
        for &(subject, entity) in &noticed.unsure_groups {
            if subject != this.term || noticed.type_tests.contains(&(subject, entity)) {
                continue;
            }
            let others = Values { is_not_of: vec![entity], ..Values::ANY };
            let facts = self.assume(&Facts::default(), &this, &others);
            if facts.is_some_and(|facts| self.always_fails(rule, &facts)) {
                let name = &self.model.tables[entity].name;
                let case = format!("for an instance that has no `{name}` part, which it reads");
                return self.pass.push(self.forbids(rule, case));
            }
        }
    }

    fn check_subtypes_of_self(&mut self, id: TypeId, rule: &'a DomainRule, noticed: &Noticed<'a>) {
        let this = self.terms.id(Term::This);
        let mut forbidden = self.subtypes_told_apart(id, this, noticed);
        forbidden.retain(|&subtype| {
            self.run_on(subtype, id, rule).is_some_and(|it| it.is_always_false())
        });
        self.report_forbidden_subtypes(rule, &forbidden);
    }

    /// Runs a clause of a global rule on files that have an instance of one subtype or another.
    pub fn check_populations(
        &mut self,
        rule: &'a DomainRule,
        facts: &Facts,
        noticed: &Noticed<'a>,
    ) {
        let mut subjects: Vec<_> = noticed.type_tests.iter().map(|&(subject, _)| subject).collect();
        subjects.sort_unstable();
        subjects.dedup();
        for subject in subjects {
            let &Term::Member(population, _) = self.terms.get(subject) else { continue };
            let &Term::Population(entity) = self.terms.get(population) else { continue };
            let mut forbidden = self.subtypes_told_apart(entity, subject, noticed);
            forbidden.retain(|&subtype| {
                let instance =
                    Value::new(self.terms.unique(), Values::EXISTING, Form::named(subtype));
                self.known_members.push((population, instance));
                let always_fails = self.always_fails(rule, facts);
                self.known_members.pop();
                always_fails
            });
            self.report_forbidden_subtypes(rule, &forbidden);
        }
    }

    /// The subtypes of `entity` that the tests of `subject` may take differently from their supertypes.
    fn subtypes_told_apart(
        &self,
        entity: TypeId,
        subject: TermId,
        noticed: &Noticed<'a>,
    ) -> Vec<TypeId> {
        let (model, hierarchy) = (self.model, &self.model.hierarchy);
        let tested = noticed.type_tests.iter().filter(|it| it.0 == subject).map(|it| it.1);
        let tested: Vec<_> = tested.collect();
        if tested.is_empty() {
            return Vec::new();
        }
        let count = |id| tested.iter().filter(|&&wide| hierarchy.is_a(id, wide)).count();
        let (mut found, mut seen) = (Vec::new(), TypeSet::default());
        let mut pending = hierarchy.subtypes(entity).to_vec();
        while let Some(id) = pending.pop() {
            if !seen.insert(id) || model.rival_seats(id, id).is_some() {
                continue;
            }
            pending.extend(hierarchy.subtypes(id));
            let (supertypes, own) = (model.tables[id].supertypes().iter(), count(id));
            let mut within = supertypes.filter(|&&it| it != entity && hierarchy.is_a(it, entity));
            // A rule that names a subtype, and nothing else that it is, may well mean to forbid it.
            let is_singled_out = own == 1 && tested.contains(&id) && !self.redeclares(id);
            let is_first = within.all(|&supertype| count(supertype) < own);
            found.extend((is_first && !is_singled_out).then_some(id));
        }
        found.sort_unstable();
        found
    }

    fn report_forbidden_subtypes(&self, rule: &DomainRule, forbidden: &[TypeId]) {
        const MOST_NAMED: usize = 3;
        if let Some(&first) = forbidden.first() {
            let names = forbidden.iter().map(|&id| format!("`{}`", self.model.tables[id].name));
            let warning = self
                .forbids(rule, format!("for an instance of {}", joined(names, "or", MOST_NAMED)));
            let declared = self.model.declaration(first).0.name().span;
            self.pass.push(warning.with_related(declared, "it is declared here"));
        }
    }
}
