//! Checks the values in a map against the types of the attributes that get them.

use express_parser::ast::ExprKind;
use express_parser::{FileId, parse_expression};
use step_runtime::schema::{AttributeKind, Domain, TypeId, Width};

use super::express::defined_type;
use super::resolve::{Resolver, Result, find_item, find_slot, unknown};
use super::rules::Term;
use super::syntax::{self, TextRange};
use crate::schemas::{Form, admits, domain_of, element_of};

impl Resolver<'_> {
    /// Resolves a value for a place of type `domain`, which is `GENERIC` where that is not known.
    pub(super) fn term(&self, written: &syntax::Term, domain: Domain) -> Result<Term> {
        let new = &self.schemas.new;
        match written {
            syntax::Term::Expression(expression) => self.computed(expression.text, domain),
            syntax::Term::Name(name) => self.named(*name, domain),
            syntax::Term::Call { name, argument, whole } => {
                let Some(id) = defined_type(new.tables(), self.map.text(*name)) else {
                    return self.computed(whole.text, domain);
                };
                self.check_admitted(*name, id, domain)?;
                Ok(Term::Typed(id, Box::new(self.term(argument, Domain::Named(id))?)))
            }
            syntax::Term::List(place, all) => self.members(*place, all, domain).map(Term::List),
            syntax::Term::ForLost(place, all) => {
                self.members(*place, all, domain).map(Term::ForLost)
            }
            syntax::Term::Entity(_) => Ok(Term::Entity),
            syntax::Term::LostName(_) => Ok(Term::LostName),
            syntax::Term::LostValue(_) => Ok(Term::LostValue),
            syntax::Term::New(name, values) => self.instance(*name, values, domain),
        }
    }

    fn members(&self, place: TextRange, all: &[syntax::Term], domain: Domain) -> Result<Vec<Term>> {
        let element =
            element_of(&self.schemas.new, domain).or((domain == Domain::Any).then_some(domain));
        let element = element.ok_or_else(|| self.mismatch(place, "an aggregate", domain))?;
        all.iter().map(|member| self.term(member, element)).collect()
    }

    fn computed(&self, expression: TextRange, domain: Domain) -> Result<Term> {
        self.check_form(expression, domain)?;
        self.formula(expression).map(Term::Formula)
    }

    fn named(&self, name: TextRange, domain: Domain) -> Result<Term> {
        let (map, old, new) = (self.map, &self.schemas.old, &self.schemas.new);
        if let Some(attribute) = old.find_attribute(self.from, map.text(name)) {
            return self.check_form(name, domain).map(|()| Term::Attribute(attribute));
        }
        if self.express.declares(name) {
            return self.formula(name).map(Term::Formula);
        }
        if let Form::Enumeration(id) = Form::of(new, self.innermost(domain)) {
            return find_item(map, new, id, name).map(Term::Item);
        }
        let tables = old.tables();
        let lack = format!("{} of {} has no attribute", tables[self.from].name, old.name());
        let names = old.hierarchy().slots(tables, self.from).map(|id| &*tables[id].name);
        Err(unknown(map, name, lack, names))
    }

    fn instance(
        &self,
        name: TextRange,
        values: &[(TextRange, syntax::Term)],
        domain: Domain,
    ) -> Result<Term> {
        let (map, new) = (self.map, &self.schemas.new);
        let (tables, hierarchy) = (new.tables(), new.hierarchy());
        let entity = self.concrete_entity(name)?;
        self.check_admitted(name, entity, domain)?;
        let mut given = Vec::new();
        for (attribute, value) in values {
            let id = find_slot(map, new, entity, *attribute)?;
            if given.iter().any(|(other, _)| *other == id) {
                return Err(
                    map.error(attribute.start, format!("{} is given twice", tables[id].name))
                );
            }
            given.push((id, self.term(value, domain_of(new, id))?));
        }
        let missing = hierarchy.slots(tables, entity).find(|&id| {
            let effective = hierarchy.effective(tables, id, |owner| hierarchy.is_a(entity, owner));
            tables[effective].kind == AttributeKind::Required && !given.iter().any(|it| it.0 == id)
        });
        match missing {
            Some(id) => {
                let message =
                    format!("{} needs a value for {}", tables[entity].name, tables[id].name);
                Err(map.error(name.start, message))
            }
            None => Ok(Term::New(entity, given)),
        }
    }

    /// The element type at the bottom of any nested aggregates. A single value may be assigned to
    /// an aggregate, and becomes its only member.
    fn innermost(&self, domain: Domain) -> Domain {
        let levels = std::iter::successors(Some(domain), |&it| element_of(&self.schemas.new, it));
        levels.take(step_runtime::limits::NESTING.into()).last().unwrap_or(domain)
    }

    fn check_admitted(&self, name: TextRange, id: TypeId, domain: Domain) -> Result<()> {
        let new = &self.schemas.new;
        match admits(new, domain, id) || admits(new, self.innermost(domain), id) {
            true => Ok(()),
            false => Err(self.mismatch(name, &new.tables()[id].name, domain)),
        }
    }

    /// The kind of an expression, where a literal or a single attribute shows it.
    pub(super) fn evident_form(&self, expression: TextRange) -> Option<Form> {
        let old = &self.schemas.old;
        Some(Form::Plain(match parse_expression(FileId(0), self.map.text(expression)).ok()?.kind {
            ExprKind::Integer(_) | ExprKind::Real(_) => Domain::Number,
            ExprKind::String(_) => Domain::String(Width::Unlimited),
            ExprKind::Binary(_) => Domain::Binary(Width::Unlimited),
            ExprKind::Logical(_) => Domain::Logical,
            ExprKind::Name(ref name) => {
                let attribute = old.find_attribute(self.from, name.as_str())?;
                return Some(Form::of(old, domain_of(old, attribute)));
            }
            _ => return None,
        }))
    }

    fn check_form(&self, expression: TextRange, domain: Domain) -> Result<()> {
        let wanted = kind(Form::of(&self.schemas.new, self.innermost(domain)));
        let takes_instances =
            matches!(Form::of(&self.schemas.new, self.innermost(domain)), Form::Entity(_));
        match self.evident_form(expression).and_then(kind) {
            Some(given) if takes_instances || wanted.is_some_and(|wanted| wanted != given) => {
                Err(self.mismatch(expression, given, domain))
            }
            _ => Ok(()),
        }
    }

    fn mismatch(&self, place: TextRange, given: &str, domain: Domain) -> crate::MapError {
        let wanted = crate::schemas::describe(&self.schemas.new, domain);
        self.map.error(place.start, format!("expected {wanted}, but this is {given}"))
    }
}

/// The family of types that `form` converts within. `None` if that cannot be told: a select or an
/// aggregate may hold anything, and an instance may be replaced by anything.
fn kind(form: Form) -> Option<&'static str> {
    match form {
        Form::Plain(Domain::Integer | Domain::Real | Domain::Number) => Some("a number"),
        Form::Plain(Domain::Boolean | Domain::Logical) => Some("a logical"),
        Form::Plain(Domain::String(_)) | Form::Enumeration(_) => Some("a string or an item"),
        Form::Plain(Domain::Binary(_)) => Some("a binary"),
        _ => None,
    }
}
