//! `WHERE` rules: each by itself, in the cases that the declarations single out, and together.

use express_parser::ast::{self, DeclKind, DomainRule, Expr, ExprKind};
use express_parser::visit::{self, Visit};
use expressc_support::text::joined;
use step_schema::{AttributeKind, Domain, TypeId, TypeSet};

use super::facts::{Facts, Outcomes, both};
use super::range::Range;
use super::set::Values;
use super::term::{Term, TermId};
use super::value::{Form, Source, Value};
use super::wording::members;
use super::{Analyser, Frame, Noticed};
use crate::{Code, Diagnostic};

/// How many of an entity's rules are compared with each other.
const MOST_COMPARED: usize = 64;

/// A rule that can both hold and fail.
struct Sound<'a> {
    owner: TypeId,
    rule: &'a DomainRule,
    outcomes: Outcomes,
}

impl<'a> Analyser<'_, 'a> {
    /// Makes `SELF` a value of `id`, in code that `owner` declares.
    pub fn enter_type(&mut self, id: TypeId, owner: TypeId) -> Value<'a> {
        // The rules of a defined type must not be taken as known while they are being checked.
        let domain = match self.model.tables[id].kind {
            step_schema::TypeKind::Defined(underlying) => self.model.tables[underlying],
            _ => Domain::Named(id),
        };
        let term = self.terms.id(Term::This);
        let this = self.declared(term, Form::Domain(domain, Source::File), false);
        self.frame.this = Some((this.clone(), owner));
        this
    }

    pub fn check_type(&mut self, id: TypeId, decl: &'a ast::Decl) {
        self.enter_type(id, id);
        if let DeclKind::Entity(entity) = &decl.kind {
            entity.derived.iter().for_each(|derived| self.check_formula(&derived.value));
        }
        let mut own = Vec::new();
        for rule in decl.where_rules() {
            let Some(outcomes) = self.check_rule(rule, &Facts::default()) else { continue };
            let noticed = std::mem::take(&mut self.noticed);
            self.report_if_self_is_ignored(id, rule);
            self.check_absent_values(id, rule, &outcomes, &noticed);
            self.check_least_sizes(rule, &noticed);
            self.check_subtypes_of_self(id, rule, &noticed);
            own.push(Sound { owner: id, rule, outcomes });
        }
        self.check_together(id, own);
    }

    pub fn check_global_rule(&mut self, decl: &'a ast::Decl, global: &'a ast::Rule) {
        let Some(facts) = self.run(decl, Vec::new(), &Facts::default()) else { return };
        for rule in &global.where_rules {
            if self.check_rule(rule, &facts).is_some() {
                let noticed = std::mem::take(&mut self.noticed);
                self.check_populations(rule, &facts, &noticed);
            }
        }
    }

    /// The outcomes of `rule`, unless it has only one. That is reported.
    fn check_rule(&mut self, rule: &'a DomainRule, facts: &Facts) -> Option<Outcomes> {
        self.noticed = Noticed::default();
        let outcomes = self.test(&rule.expr, facts);
        (!self.report_constant_rule(rule, &outcomes)).then_some(outcomes)
    }

    fn always_fails(&mut self, rule: &'a DomainRule, facts: &Facts) -> bool {
        self.quietly(|analyser| analyser.test(&rule.expr, facts).is_always_false()) == Some(true)
    }

    /// Runs `rule` of `owner` on an instance of `entity`, which is a subtype of that.
    fn run_on(&mut self, entity: TypeId, owner: TypeId, rule: &'a DomainRule) -> Option<Outcomes> {
        self.within(Frame::new(self.model.declaration(owner).1), |analyser| {
            analyser.enter_type(entity, owner);
            analyser.quietly(|analyser| analyser.test(&rule.expr, &Facts::default()))
        })
    }

    /// The standard asks every such rule to refer to the value that it is about (9.2.2.2).
    fn report_if_self_is_ignored(&self, id: TypeId, rule: &'a DomainRule) {
        struct Finder<F>(F, bool);

        impl<'a, F: Fn(&Expr) -> bool> Visit<'a> for Finder<F> {
            fn visit_expr(&mut self, expr: &'a Expr) {
                self.1 |= self.0(expr);
                if !self.1 {
                    crate::descend(|| visit::walk_expr(self, expr));
                }
            }
        }

        let is_own = |expr: &Expr| match &expr.kind {
            ExprKind::Name(name) => self.model.attribute_of(id, name.as_str()).is_some(),
            kind => *kind == ExprKind::SelfRef,
        };
        let mut finder = Finder(is_own, self.model.incomplete.contains(id));
        finder.visit_expr(&rule.expr);
        if !finder.1 {
            let message =
                "this rule reads neither SELF nor an attribute, so it is the same for all";
            self.pass.warn(Code::IgnoredVariable, rule.expr.span, message.to_owned());
        }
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

    fn check_subtypes_of_self(&mut self, id: TypeId, rule: &'a DomainRule, noticed: &Noticed<'a>) {
        let this = self.terms.id(Term::This);
        let mut forbidden = self.subtypes_told_apart(id, this, noticed);
        forbidden.retain(|&subtype| {
            self.run_on(subtype, id, rule).is_some_and(|it| it.is_always_false())
        });
        self.report_forbidden_subtypes(rule, &forbidden);
    }

    /// Runs a clause of a global rule on files that have an instance of one subtype or another.
    fn check_populations(&mut self, rule: &'a DomainRule, facts: &Facts, noticed: &Noticed<'a>) {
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
            found.extend(within.all(|&supertype| count(supertype) < own).then_some(id));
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

    /// Compares the `own` rules of a type with each other, and with those that it inherits.
    fn check_together(&mut self, id: TypeId, own: Vec<Sound<'a>>) {
        let (model, tables) = (self.model, &self.model.tables);
        let mut attributes = model.hierarchy.own_attributes(id).iter();
        let redeclares = attributes.any(|&it| tables[it].redeclares.is_some());
        if own.is_empty() && !redeclares {
            return;
        }
        let ancestors = model.hierarchy.ancestry(tables, id).iter().rev().filter(|&&it| it != id);
        let rules = |&owner: &TypeId| {
            model.declaration(owner).0.where_rules().iter().map(move |it| (owner, it))
        };
        let mut earlier = Vec::new();
        for (owner, rule) in ancestors.flat_map(rules).take(MOST_COMPARED) {
            self.noticed = Noticed::default();
            let Some(outcomes) = self.run_on(id, owner, rule) else { return };
            if !outcomes.is_always_false() {
                earlier.push(Sound { owner, rule, outcomes });
            } else if redeclares {
                self.report_if_redeclaration_breaks(id, owner, rule);
            }
        }
        for sound in own.into_iter().take(MOST_COMPARED) {
            let holds = &sound.outcomes.when_true;
            let rules_out =
                |other: &&Sound<'a>| both(holds, &other.outcomes.unless_false(), model).is_none();
            if let Some(other) = earlier.iter().find(rules_out) {
                let name = self.name_of(other);
                let message = format!("this rule can never hold together with {name}");
                let warning = Diagnostic::warning(Code::NeverHolds, sound.rule.expr.span, message);
                self.pass.push(warning.with_related(other.rule.expr.span, "that rule is here"));
            }
            earlier.push(sound);
        }
    }

    /// Reports that `rule` of the supertype `owner` always fails for `id`, unless it does so for a
    /// nearer supertype too, or because of a test of the type. Those have findings of their own.
    fn report_if_redeclaration_breaks(&mut self, id: TypeId, owner: TypeId, rule: &'a DomainRule) {
        let (model, this) = (self.model, self.terms.id(Term::This));
        let tests_self = self.noticed.type_tests.iter().any(|&(subject, _)| subject == this);
        let mut nearer =
            model.tables[id].supertypes().iter().filter(|&&it| model.hierarchy.is_a(it, owner));
        if tests_self
            || nearer.any(|&it| self.run_on(it, owner, rule).is_none_or(|it| it.is_always_false()))
        {
            return;
        }
        let name = model.declaration(id).0.name();
        let message = format!(
            "`{name}` can have no instance: with its redeclarations, a rule of `{}` always fails",
            model.tables[owner].name
        );
        let warning = Diagnostic::warning(Code::NoInstance, name.span, message);
        self.pass.push(warning.with_related(rule.expr.span, "it is this rule"));
    }

    fn name_of(&self, sound: &Sound<'a>) -> String {
        let owner = &self.model.tables[sound.owner].name;
        match &sound.rule.label {
            Some(label) => format!("`{owner}.{label}`"),
            None => format!("another of `{owner}`"),
        }
    }
}
