//! The findings on a value that does not fit its attribute.

use expressc_support::spelling::nearest;
use expressc_support::text::counted;

use super::values::Site;
use super::worker::Worker;
use crate::schema::{DomainId, Form, Resolved};
use crate::store::{Cell, Raw};
use crate::{Fault, Finding};

impl<'m> Worker<'_, 'm> {
    /// Reports `finding`, once for each code in each attribute.
    #[cold]
    pub fn fault(&mut self, site: Site<'_, 'm>, finding: Finding) {
        if self.is_first(site.original, finding.code) {
            let finding = Finding { member: site.member, ..finding };
            self.add(site.holder, self.in_attribute(finding, site.attribute));
        }
    }

    #[cold]
    pub fn missing_value(&mut self, site: Site<'_, 'm>, domain: DomainId) {
        let finding = Finding::of(Fault::MissingValue).expecting(self.tables.describe(domain));
        self.fault(site, finding.having("$"));
    }

    #[cold]
    pub fn wrong_count(&mut self, site: Site<'_, 'm>, fault: Fault, wanted: String, has: String) {
        self.fault(site, Finding::of(fault).expecting(wanted).having(has));
    }

    /// A finding that says what `cell` holds.
    pub fn wrong_value(&self, fault: Fault, cell: Cell) -> Finding {
        let store = self.store;
        let described = || store.parameter(cell).describe();
        let (found, found_type) = match store.arena.unpack(cell) {
            Raw::Reference(target) => (store.describe(target), &*store.shape(target).name),
            Raw::List(run) => (format!("a list of {}", counted(run.len as usize, "value")), "LIST"),
            Raw::Typed(name, _) | Raw::Symbol(name) => (described(), &*store.symbols[name].name),
            Raw::Integer(_) => (described(), "INTEGER"),
            Raw::Real(_) => (described(), "REAL"),
            Raw::Text(_) => (described(), "STRING"),
            Raw::Binary(_) => (described(), "BINARY"),
            _ => return Finding::of(fault).having(described()),
        };
        Finding { found_type: Some(found_type.to_owned()), ..Finding::of(fault).having(found) }
    }

    /// The name of `declared`, which is `domain` or the type that a typed value in it names.
    pub fn expected(&self, domain: DomainId, declared: &Resolved) -> String {
        let tables = self.tables;
        declared.defined.map_or_else(|| tables.describe(domain), |id| tables[id].name.to_string())
    }

    #[cold]
    pub fn mismatch(
        &mut self,
        site: Site<'_, 'm>,
        cell: Cell,
        domain: DomainId,
        declared: &Resolved,
    ) {
        let raw = self.store.arena.unpack(cell);
        let fault = match (raw, declared.form) {
            (Raw::Typed(name, _), Form::Select(_))
                if self.cx.selected(name, declared).is_some() =>
            {
                Fault::SelectAsTypeName
            }
            (Raw::Typed(..), Form::Select(_)) | (Raw::Reference(_) | Raw::Derived, _) => {
                Fault::WrongType
            }
            (_, Form::Select(_)) => Fault::MissingTypeName,
            (Raw::Typed(..), _) => Fault::NeedlessTypeName,
            _ => Fault::WrongType,
        };
        let mut finding = self.wrong_value(fault, cell).expecting(self.expected(domain, declared));
        // Two schemas may each have an entity of this name, and then the name alone explains nothing.
        if let (Some(found), Some(named)) = (&finding.found_type, self.tables.named_in(domain))
            && let row = &self.tables[named]
            && row.has_namesake
            && row.name.eq_ignore_ascii_case(found)
        {
            finding.expected = Some(format!("{}.{}", self.tables[row.schema], row.name));
        }
        if let (Raw::Symbol(symbol), Form::Enumeration) = (raw, declared.form) {
            let items = declared.items.iter().map(|&item| &*self.tables[item]);
            let likely = nearest(&self.store.symbols[symbol].name, items);
            finding.suggestion = likely.map(|item| format!(".{item}."));
        }
        self.fault(site, finding);
    }
}
