//! Whether a name such as `#ORIGIN`, `@TWO` or `@12` is defined, and suits its attribute.

use expressc_support::spelling::nearest;

use super::unique::Seen;
use super::values::Site;
use super::worker::Worker;
use crate::finding::excerpt;
use crate::rules::{Foreign, Value, metered};
use crate::schema::{AggregateKind, Domain, DomainId, Form, Resolved};
use crate::{Code, NotEvaluated};

impl<'m> Worker<'_, 'm> {
    #[cold]
    pub fn check_foreign(
        &mut self,
        site: Site<'_, 'm>,
        name: &str,
        domain: DomainId,
        declared: &'m Resolved,
    ) {
        let (cx, shown) = (self.cx, excerpt(name));
        match metered(self.budget.steps, || (cx.foreign(name), cx.load_foreign(name, declared))) {
            Ok((Foreign::Undefined, _)) => {
                self.fault(
                    site,
                    Code::Dangling,
                    &format!("refers to {shown}, {}", self.absence(name)),
                );
            }
            Ok((Foreign::Constant(constant), value)) => {
                if !self.check_constant(site, &constant, &value, declared) {
                    let expected = self.expected(domain, declared);
                    let fault = format!("must be {expected}, but the constant {shown} is not");
                    let hint = match (name.starts_with('#'), constant.is_entity()) {
                        (true, false) => "; only a constant that is an entity is written with #",
                        (false, true) => "; a constant that is an entity is written with #",
                        _ => "",
                    };
                    self.fault(site, Code::Type, &(fault + hint));
                }
            }
            Ok((Foreign::Unknown, _)) | Err(NotEvaluated::Unchecked) => {}
            Err(cause) => {
                let fault = format!("is {shown}, which was not evaluated, as {cause}");
                self.fault(site, Code::NotEvaluated, &fault);
            }
        }
    }

    fn absence(&self, name: &str) -> String {
        if name[1..].starts_with(|first: char| first.is_ascii_digit()) {
            return "which no REFERENCE section lists".to_owned();
        }
        let constants = self.tables.constants.iter().flat_map(|all| all.iter());
        let likely = nearest(&name[1..], constants.map(|constant| &*constant.name));
        let hint = likely.map(|likely| format!("; did you mean {likely}?")).unwrap_or_default();
        format!("which is no constant of {}{hint}", self.tables.name())
    }

    /// Checks `value`, which is `constant` read as `declared`, and says whether it is of that type.
    fn check_constant(
        &mut self,
        site: Site<'_, 'm>,
        constant: &Value<'m>,
        value: &Value<'m>,
        declared: &'m Resolved,
    ) -> bool {
        let length = value.length().as_integer().unwrap_or(0) as usize;
        let mut fits = value.exists();
        match declared.form {
            _ if !fits => return false,
            Form::String(width) => self.check_width(site, length, width, "character"),
            Form::Binary(width) => self.check_width(site, length, width, "bit"),
            Form::Aggregate(id) => {
                let Domain::Aggregate(aggregate) = &self.tables[id] else { return false };
                let (element, size) =
                    (self.cx.schema().resolve(aggregate.element), value.members().count());
                self.check_size(site, size, aggregate);
                let is_unique = aggregate.unique || aggregate.kind == AggregateKind::Set;
                let mut seen = Seen::with_capacity(size);
                for (written, member) in constant.members().zip(value.members()) {
                    let is_omitted = aggregate.optional && !written.exists();
                    fits &= is_omitted || self.check_constant(site, &written, &member, element);
                    if is_unique && seen.earlier(member, ()).is_some() {
                        self.fault(
                            site,
                            Code::DuplicateElement,
                            "is a constant with a repeated member",
                        );
                    }
                }
            }
            _ => {}
        }
        self.check_type_rules(site, value, declared);
        fits
    }
}
