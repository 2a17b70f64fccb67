//! `WHERE` rules: each by itself, and together.

use express_parser::ast::{self, DeclKind, DomainRule, Expr, ExprKind};
use express_parser::visit::{self, Visit};
use step_schema::{Domain, TypeId};

use super::facts::{Facts, Outcomes, both};
use super::term::Term;
use super::value::{Form, Source, Value};
use super::{Analyser, Frame, Noticed};
use crate::{Code, Diagnostic};

/// How many of an entity's rules are compared with each other.
const MOST_COMPARED: usize = 64;
/// A rule with more text is not run again for each subtype, which would take too long.
const LONGEST_INHERITED: usize = 300;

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
            self.check_cases(id, rule, &outcomes, &noticed);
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

    /// Runs `rule` of `owner` on an instance of `entity`, which is a subtype of that.
    pub fn run_on(
        &mut self,
        entity: TypeId,
        owner: TypeId,
        rule: &'a DomainRule,
    ) -> Option<Outcomes> {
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

    /// Compares the `own` rules of a type with each other, and with those that it inherits.
    fn check_together(&mut self, id: TypeId, own: Vec<Sound<'a>>) {
        let (model, tables) = (self.model, &self.model.tables);
        let redeclares = self.redeclares(id);
        if own.is_empty() && !redeclares {
            return;
        }
        let ancestors = model.hierarchy.ancestry(tables, id).iter().rev().filter(|&&it| it != id);
        let rules = |&owner: &TypeId| {
            model.declaration(owner).0.where_rules().iter().map(move |it| (owner, it))
        };
        let mut earlier = Vec::new();
        let is_short = |(_, rule): &(_, &DomainRule)| rule.span.range().len() <= LONGEST_INHERITED;
        for (owner, rule) in ancestors.flat_map(rules).filter(is_short).take(MOST_COMPARED) {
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

    pub fn redeclares(&self, entity: TypeId) -> bool {
        let mut attributes = self.model.hierarchy.own_attributes(entity).iter();
        attributes.any(|&it| self.model.tables[it].redeclares.is_some())
    }

    fn name_of(&self, sound: &Sound<'a>) -> String {
        let owner = &self.model.tables[sound.owner].name;
        match &sound.rule.label {
            Some(label) => format!("`{owner}.{label}`"),
            None => format!("another of `{owner}`"),
        }
    }
}
