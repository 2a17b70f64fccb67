//! The checks on one instance as a whole.

use expressc_support::spelling::nearest;
use expressc_support::text::counted;

use super::values::Site;
use super::worker::Worker;
use crate::finding::{excerpt, list_some};
use crate::rules::{Value, metered};
use crate::schema::{AttributeId, AttributeKind, Bound, Constraint};
use crate::store::{Cell, Index, Inverse, Shape, Slot};
use crate::{Fault, Finding};

impl<'m> Worker<'_, 'm> {
    pub fn check_instance(&mut self, index: Index) {
        let shape = self.store.shape(index);
        self.start_afresh();
        if shape.has_unknown_part && !self.cx.is_partial {
            self.report_unknown(index, shape);
        }
        for fault in &shape.faults {
            self.add(index, fault.clone());
        }
        let this = self.cx.instance(index);
        for (&cell, slot) in self.store.cells(index).iter().zip(&shape.slots) {
            match slot {
                Some(slot) if slot.is_certain && !slot.usual.fits(self.store, cell) => {
                    self.check_slot(index, &this, cell, slot);
                }
                _ => {}
            }
        }
        if !shape.inverses.is_empty() {
            self.check_inverses(index, &this, &shape.inverses);
        }
        // With `--partial`, the schema that the file is really of may well use the entity.
        if shape.needs_user && self.allowed.is_some() && !self.cx.is_partial {
            self.check_is_used(index);
        }
        self.check_entity_rules(index, &this);
    }

    fn check_is_used(&mut self, index: Index) {
        if self.cx.is_newcomer(index) {
            self.report.deferred += 1;
            return;
        }
        let indexes = self.store.indexes();
        if indexes.slice(indexes.uses(index)).iter().all(|usage| usage.user == index) {
            self.add(index, Finding::of(Fault::Unused));
        }
    }

    #[cold]
    fn report_unknown(&mut self, index: Index, shape: &'m Shape) {
        let unknown: Vec<_> = shape.parts.iter().filter(|part| part.entity.is_none()).collect();
        let fault =
            if self.tables.name().is_empty() { Fault::NoSchema } else { Fault::UnknownEntity };
        let mut finding =
            Finding::of(fault).naming(list_some(unknown.iter().map(|it| excerpt(&it.name))));
        if let [part] = unknown[..] {
            let likely = shape.likely_name.get_or_init(|| {
                let entities = self.tables.types.iter().filter(|named| named.is_entity());
                nearest(&part.name, entities.map(|entity| &*entity.name)).map(str::to_owned)
            });
            finding.suggestion = likely.clone();
        }
        self.add(index, finding);
    }

    #[inline(never)]
    fn check_slot(&mut self, index: Index, this: &Value<'m>, cell: Cell, slot: &Slot) {
        let tables = self.tables;
        let attribute = &tables[slot.effective];
        let is_redeclared = slot.effective != slot.original;
        let original = slot.original;
        let mut site =
            Site { holder: Some(index), this, attribute, original, is_redeclared, member: None };
        match attribute.kind {
            AttributeKind::Derived(_) if cell == Cell::DERIVED => {}
            AttributeKind::Derived(_) => {
                self.fault(site, self.wrong_value(Fault::ValueForDerived, cell).expecting("*"));
            }
            // An unknown part may derive it.
            _ if cell == Cell::DERIVED && self.store.shape(index).has_unknown_part => {}
            _ => {
                for &declaration in std::iter::once(&slot.effective).chain(&slot.also) {
                    site.attribute = &tables[declaration];
                    site.is_redeclared = declaration != original;
                    if cell != Cell::UNSET {
                        self.check_value(site, cell, site.attribute.domain);
                    } else if site.attribute.kind == AttributeKind::Required {
                        self.missing_value(site, site.attribute.domain);
                    }
                }
            }
        }
    }

    #[inline]
    fn check_inverses(&mut self, index: Index, this: &Value<'m>, inverses: &[Inverse]) {
        let Some(allowed) = self.allowed else { return };
        if self.cx.is_newcomer(index) {
            let due = inverses.iter().filter(|it| !allowed.inverses[it.id.index()]);
            self.report.deferred += due.count();
            return;
        }
        let indexes = self.store.indexes();
        let all = indexes.uses(index);
        for &Inverse { id, through, bounds } in inverses {
            match bounds {
                _ if allowed.inverses[id.index()] => {}
                // Some of those uses may be by other entities, so there are at most so many users.
                (Bound::Fixed(0), Bound::Fixed(upper))
                    if !indexes.has_unknown_user(all)
                        && (i64::from(all.len) <= upper
                            || i64::from(indexes.through(all, through).len) <= upper) =>
                {
                    self.report.checked += 1;
                }
                _ => self.count_users(index, this, id, bounds),
            }
        }
    }

    #[inline(never)]
    fn count_users(
        &mut self,
        index: Index,
        this: &Value<'m>,
        id: AttributeId,
        bounds: (Bound, Bound),
    ) {
        let cx = self.cx;
        let outcome = metered(self.budget.steps, || {
            (cx.inverse_users(id, this), cx.bound(bounds.0, this), cx.bound(bounds.1, this))
        });
        let finding = match self.count(outcome) {
            None => return,
            Some(Err(cause)) => Finding::of(Fault::UnevaluatedInverse).since(cause),
            Some(Ok((users, lower, upper))) => {
                let count = users.size().as_integer().unwrap_or(0);
                let Some(wanted) = outside(count, lower, upper) else { return };
                let witnesses: Vec<_> = users.members().filter_map(|user| user.id()).collect();
                let finding = Finding::of(Fault::UserCount).having(counted(witnesses.len(), "use"));
                Finding { witnesses, ..finding.expecting(wanted + &self.role(id)) }
            }
        };
        // Several declarations of one attribute may be broken, and the narrowest comes first.
        if self.is_first(self.tables.original(id), finding.code) {
            let finding = self.in_attribute(finding, &self.tables[id]);
            self.add(index, self.against(finding, Constraint::Inverse(id)));
        }
    }

    /// ` as wall.openings`: how the users that `inverse` counts refer to an instance.
    fn role(&self, inverse: AttributeId) -> String {
        let tables = self.tables;
        let AttributeKind::Inverse { entity, through } = tables[inverse].kind else {
            return String::new();
        };
        format!(" as {}.{}", tables[entity].name, tables[through].name)
    }
}

/// The size that is wanted, in words, if `count` is not within the bounds.
#[inline]
pub(super) fn outside(count: i64, lower: Option<i64>, upper: Option<i64>) -> Option<String> {
    match (lower, upper) {
        (Some(lower), Some(upper)) if lower == upper && count != lower => {
            Some(format!("exactly {lower}"))
        }
        (Some(lower), _) if count < lower => Some(format!("at least {lower}")),
        (_, Some(upper)) if count > upper => Some(format!("at most {upper}")),
        _ => None,
    }
}
