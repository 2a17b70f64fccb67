//! The checks on one instance as a whole.

use expressc_support::spelling::nearest;
use expressc_support::text::counted;

use super::values::Site;
use super::worker::Worker;
use crate::finding::{excerpt, list_some};
use crate::rules::{Value, metered};
use crate::schema::{AttributeId, AttributeKind, Bound};
use crate::store::{Cell, Index, Inverse, Shape, Slot};
use crate::{Code, Finding, Id};

impl<'m> Worker<'_, 'm> {
    pub fn check_instance(&mut self, index: Index) {
        let shape = self.store.shape(index);
        self.start_afresh();
        if shape.has_unknown_part && !self.cx.is_partial {
            self.report_unknown(index, shape);
        }
        for (code, fault) in &shape.faults {
            self.report.findings.push(self.finding(*code, index, fault));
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
        let indexes = self.store.indexes();
        if indexes.slice(indexes.uses(index)).iter().all(|usage| usage.user == index) {
            let message = format!(
                "nothing refers to it, but {} allows it only as an attribute of another instance, \
                 as it does not take the entity with USE",
                self.tables.name()
            );
            self.report.findings.push(self.finding(Code::Unused, index, &message));
        }
    }

    #[cold]
    fn report_unknown(&mut self, index: Index, shape: &'m Shape) {
        let id = self.store.id(index);
        let unknown: Vec<_> = shape.parts.iter().filter(|part| part.entity.is_none()).collect();
        let names = list_some(unknown.iter().map(|part| excerpt(&part.name)));
        let mut message = format!("{id}: {} has no entity {names}", self.tables.name());
        if let [part] = unknown[..] {
            let likely = shape.likely_name.get_or_init(|| {
                let entities = self.tables.types.iter().filter(|named| named.is_entity());
                nearest(&part.name, entities.map(|entity| &*entity.name)).map(str::to_owned)
            });
            message.extend(likely.iter().map(|likely| format!("; did you mean {likely}?")));
        }
        let finding = Finding::new(Code::UnknownEntity, message);
        self.report.findings.push(finding.at(self.store.position(index)).on(id));
    }

    #[inline(never)]
    fn check_slot(&mut self, index: Index, this: &Value<'m>, cell: Cell, slot: &Slot) {
        let tables = self.tables;
        let attribute = &tables[slot.effective];
        let is_redeclared = slot.effective != slot.original;
        let original = slot.original;
        let mut site = Site { index, this, attribute, original, is_redeclared, member: None };
        match attribute.kind {
            AttributeKind::Derived(_) if cell == Cell::DERIVED => {}
            AttributeKind::Derived(_) => {
                let (owner, found) = (&tables[attribute.owner].name, self.describe(cell));
                self.fault(
                    site,
                    Code::Type,
                    &format!("must be *, as {owner} derives it, but is {found}"),
                );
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
                        self.fault(site, Code::Required, "is $, but is not OPTIONAL");
                    }
                }
            }
        }
    }

    #[inline]
    fn check_inverses(&mut self, index: Index, this: &Value<'m>, inverses: &[Inverse]) {
        let Some(allowed) = self.allowed else { return };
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
        let (code, fault, users) = match self.count(outcome) {
            None => return,
            Some(Err(cause)) => {
                (Code::NotEvaluated, format!("was not checked, as {cause}"), vec![])
            }
            Some(Ok((users, lower, upper))) => {
                let count = users.size().as_integer().unwrap_or(0);
                let Some(wanted) = outside(count, lower, upper) else { return };
                let users: Vec<Id> = users.members().filter_map(|user| user.id()).collect();
                (Code::Inverse, self.inverse_fault(id, &wanted, &users), users)
            }
        };
        let attribute = &self.tables[id];
        let rule = Some(format!("{}.{}", self.tables[attribute.owner].name, attribute.name));
        // Several declarations of one attribute may be broken, and the narrowest comes first.
        if self.is_first(self.tables.original(id), code) {
            let finding = self.finding(code, index, &format!("{} {fault}", attribute.name));
            self.report.findings.push(Finding { rule, witnesses: users, ..finding });
        }
    }

    fn inverse_fault(&self, id: AttributeId, wanted: &str, users: &[Id]) -> String {
        let tables = self.tables;
        let role = match tables[id].kind {
            AttributeKind::Inverse { entity, through } => {
                format!(" as {}.{}", tables[entity].name, tables[through].name)
            }
            _ => String::new(),
        };
        let listed =
            if users.is_empty() { "".into() } else { format!(": {}", list_some(users.iter())) };
        format!("needs {wanted}{role}, but has {}{listed}", counted(users.len(), "use"))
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
