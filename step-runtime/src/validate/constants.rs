//! Whether a name such as `#ORIGIN`, `@TWO` or `@12` is defined, and suits its attribute.

use expressc_support::spelling::nearest;

use super::unique::Seen;
use super::values::Site;
use super::worker::{Worker, brief};
use crate::finding::excerpt;
use crate::rules::{Foreign, Value, metered};
use crate::schema::{AggregateKind, Domain, DomainId, Form, Resolved};
use crate::{Fault, Finding, NotEvaluated};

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
            Ok((Foreign::Undefined, _)) => self.fault(site, self.absence(name).having(shown)),
            Ok((Foreign::Constant(constant), value)) => {
                if !self.check_computed(site, &constant, &value, declared) {
                    let finding =
                        Finding::of(match (name.starts_with('#'), constant.is_entity()) {
                            (true, false) => Fault::ValueAsInstance,
                            (false, true) => Fault::InstanceAsValue,
                            _ => Fault::WrongConstant,
                        });
                    self.fault(
                        site,
                        finding.expecting(self.expected(domain, declared)).naming(shown),
                    );
                }
            }
            Ok((Foreign::Unknown, _)) | Err(NotEvaluated::Unchecked) => {}
            Err(cause) => {
                self.fault(
                    site,
                    Finding::of(Fault::UnevaluatedConstant).naming(shown).since(cause),
                );
            }
        }
    }

    fn absence(&self, name: &str) -> Finding {
        if name[1..].starts_with(|first: char| first.is_ascii_digit()) {
            return Finding::of(Fault::UnlistedName);
        }
        let constants = self.tables.constants.iter().flat_map(|all| all.iter());
        let likely = nearest(&name[1..], constants.map(|constant| &*constant.name));
        Finding { suggestion: likely.map(str::to_owned), ..Finding::of(Fault::UnknownConstant) }
    }

    /// Checks a value that is not in the store, and says whether it is of the type `declared`.
    /// `value` is `constant` read as that type.
    pub fn check_computed(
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
                let mut seen = Seen::with_columns(1);
                for (written, member) in constant.members().zip(value.members()) {
                    let is_omitted = aggregate.optional && !written.exists();
                    fits &= is_omitted || self.check_computed(site, &written, &member, element);
                    if is_unique && seen.earlier(std::slice::from_ref(&member), ()).is_some() {
                        let finding = match site.holder {
                            Some(_) => Finding::of(Fault::RepeatedInConstant),
                            None => Finding::of(Fault::RepeatedMember)
                                .having(brief(&member, self.tables)),
                        };
                        self.fault(site, finding);
                    }
                }
            }
            Form::Select(_) => {
                let member = value.marked_type().filter(|it| !matches!(it.form, Form::Select(_)));
                fits = member.is_none_or(|it| self.check_computed(site, constant, value, it));
            }
            _ => {}
        }
        self.check_type_rules(site, value, declared);
        fits
    }
}
