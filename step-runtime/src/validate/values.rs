//! Whether a value is of its declared type, and keeps that type's rules.

use expressc_support::text::counted;

use super::instance::outside;
use super::unique::Seen;
use super::worker::Worker;
use crate::finding::excerpt;
use crate::rules::{Value, metered};
use crate::schema::{
    AggregateDomain, AggregateKind, Attribute, AttributeId, Bound, Domain, DomainId, Form,
    Resolved, TypeKind, TypeSet, Width, whole,
};
use crate::store::{Cell, Index, Raw, Run};
use crate::{Binary, Fault, Finding, Logical};

/// Where a value stands.
#[derive(Clone, Copy)]
pub(super) struct Site<'a, 'm> {
    /// The instance that holds it, unless it is checked on its own.
    pub holder: Option<Index>,
    pub this: &'a Value<'m>,
    pub attribute: &'m Attribute,
    /// The attribute's first declaration, whose type decides how the value is written.
    pub original: AttributeId,
    /// A select that a redeclaration narrows to one type is still written with that type's name.
    pub is_redeclared: bool,
    /// Its position from 1 in the innermost aggregate.
    pub member: Option<usize>,
}

impl<'m> Worker<'_, 'm> {
    #[inline]
    pub fn check_value(&mut self, site: Site<'_, 'm>, cell: Cell, domain: DomainId) {
        self.check_as(site, cell, domain, self.cx.schema().resolve(domain));
    }

    /// `domain` is only for messages: `declared` may be the type that a typed value names.
    #[inline(always)]
    fn check_as(
        &mut self,
        site: Site<'_, 'm>,
        cell: Cell,
        domain: DomainId,
        declared: &'m Resolved,
    ) {
        // Most values are references and coordinates, whose types have no rules.
        let plainly_fits = match (cell.target(), declared.form) {
            (Some(target), Form::Entity(named)) => self.store.shape(target).types.contains(named),
            (None, Form::Real) => cell.is_real(),
            _ => false,
        };
        if !plainly_fits || !declared.rules.is_empty() {
            self.check_fully(site, cell, domain, declared);
        }
    }

    fn check_fully(
        &mut self,
        site: Site<'_, 'm>,
        cell: Cell,
        domain: DomainId,
        declared: &'m Resolved,
    ) {
        let fits = match (self.store.arena.unpack(cell), declared.form) {
            (Raw::Real(_), Form::Real | Form::Number)
            | (Raw::Text(_), Form::String(Width::Unlimited)) => true,
            (Raw::Reference(target), Form::Entity(named) | Form::Select(named)) => {
                self.cx.may_be(target, named)
            }
            (raw, _) => match self.fits(site, raw, domain, declared) {
                Some(fits) => fits,
                None => return,
            },
        };
        if !fits {
            self.mismatch(site, cell, domain, declared);
        } else if !declared.rules.is_empty() || !declared.inner_selects.is_empty() {
            self.check_type_rules(site, &self.cx.load(cell, declared), declared);
        }
    }

    /// `None` if that cannot be told, or has been reported.
    fn fits(
        &mut self,
        site: Site<'_, 'm>,
        raw: Raw<'m>,
        domain: DomainId,
        declared: &'m Resolved,
    ) -> Option<bool> {
        let symbols = &self.store.symbols;
        Some(match (raw, declared.form) {
            (Raw::Name(id), _) => {
                self.fault(site, Finding::of(Fault::MissingInstance).having(id));
                return None;
            }
            (Raw::Foreign(name), _) => {
                self.check_foreign(site, name, domain, declared);
                return None;
            }
            (_, Form::Any) => return None,
            (Raw::List(run), Form::Aggregate(id)) => {
                if let Domain::Aggregate(aggregate) = &self.tables[id] {
                    self.check_aggregate(site, run, aggregate);
                }
                true
            }
            (Raw::Integer(_), Form::Integer | Form::Number)
            | (Raw::Reference(_), Form::AnyEntity) => true,
            (Raw::Real(real), Form::Integer) => {
                let original = self.tables[site.original].domain;
                whole(real).is_some()
                    && self.cx.schema().writes_integers_as_reals(original, site.attribute.domain)
            }
            (Raw::Integer(integer), Form::Real) => {
                self.fault(
                    site,
                    Finding::of(Fault::IntegerForReal).expecting("REAL").having(integer),
                );
                true
            }
            (Raw::Text(text), Form::String(width)) => {
                self.check_width(site, text.chars().count(), width, "character");
                true
            }
            (Raw::Binary(digits), Form::Binary(width)) => {
                self.check_width(site, Binary::from_digits(digits).0.len(), width, "bit");
                true
            }
            (Raw::Symbol(symbol), Form::Enumeration) => {
                symbols[symbol].item.is_some_and(|item| declared.items.contains(&item))
            }
            (Raw::Symbol(symbol), Form::Boolean | Form::Logical) => {
                let is_allowed = |&it: &Logical| {
                    it != Logical::Unknown || matches!(declared.form, Form::Logical)
                };
                let fits = symbols[symbol].logical.filter(is_allowed).is_some();
                if fits && symbols[symbol].name.len() > 1 {
                    let found = format!(".{}.", symbols[symbol].name);
                    self.fault(site, Finding::of(Fault::SpeltOutLogical).having(found));
                }
                fits
            }
            (Raw::Typed(name, inner), form) => {
                let is_expected = matches!(form, Form::Select(_)) || site.is_redeclared;
                match self.cx.selected(name, declared).filter(|_| is_expected) {
                    Some(selected) if self.may_be_named(selected, declared) => {
                        self.check_as(
                            Site { is_redeclared: false, ..site },
                            inner,
                            domain,
                            selected,
                        );
                    }
                    None if self.cx.is_partial && symbols[name].defined_type.is_none() => {
                        return None;
                    }
                    _ => return Some(false),
                }
                true
            }
            _ => false,
        })
    }

    /// Whether a value of `declared` may be written with the name of `selected`, which it admits.
    /// A select is never named (ISO 10303-21, 12.1.8), but a member that is defined as one is.
    fn may_be_named(&self, selected: &Resolved, declared: &Resolved) -> bool {
        let (Form::Select(_) | Form::Entity(_), Form::Select(select), Some(name)) =
            (selected.form, declared.form, selected.defined)
        else {
            return true;
        };
        let (mut pending, mut seen) = (vec![select], TypeSet::default());
        while let Some(next) = pending.pop() {
            match &self.tables[next].kind {
                TypeKind::Select(members) if seen.insert(next) => pending.extend(members.iter()),
                TypeKind::Defined(_) if next == name => return true,
                _ => {}
            }
        }
        false
    }

    pub fn check_type_rules(
        &mut self,
        site: Site<'_, 'm>,
        value: &Value<'m>,
        declared: &'m Resolved,
    ) {
        let mut next = Some(declared);
        while let Some(declared) = next.filter(|_| value.exists()) {
            for &rule in &declared.rules {
                if self.sought == Some(rule) {
                    self.look_for_breach(rule, value, site);
                }
                self.check_rule(rule, value, site.holder, Some(site.attribute));
            }
            next = self.only_inner_select(value, declared);
        }
    }

    /// The select within a select whose rules bind `value`, as no other member admits it.
    fn only_inner_select(&self, value: &Value<'m>, declared: &Resolved) -> Option<&'m Resolved> {
        let (Form::Select(select), [_, ..]) = (declared.form, &*declared.inner_selects) else {
            return None;
        };
        let TypeKind::Select(members) = &self.tables[select].kind else { return None };
        let mut admitting = members.iter().filter(|&&member| value.is(member));
        let only =
            metered(self.budget.steps, || admitting.next().filter(|_| admitting.next().is_none()))
                .ok()??;
        declared.inner_selects.contains(only).then(|| self.cx.schema().selected(*only))
    }

    #[inline]
    fn bound(&mut self, site: Site<'_, 'm>, bound: Bound) -> Option<i64> {
        let cx = self.cx;
        if !matches!(bound, Bound::Computed(_)) {
            return cx.bound(bound, site.this);
        }
        let outcome = metered(self.budget.steps, || cx.bound(bound, site.this));
        self.count(outcome)?.unwrap_or_else(|cause| {
            self.fault(site, Finding::of(Fault::UnevaluatedBound).since(cause));
            None
        })
    }

    pub fn check_width(&mut self, site: Site<'_, 'm>, length: usize, width: Width, unit: &str) {
        let (Width::AtMost(bound) | Width::Exactly(bound)) = width else { return };
        let upper = self.bound(site, bound);
        let lower = upper.filter(|_| matches!(width, Width::Exactly(_)));
        if let Some(wanted) = outside(length as i64, lower, upper) {
            self.wrong_count(site, Fault::WrongWidth, wanted, counted(length, unit));
        }
    }

    #[inline]
    pub fn check_size(&mut self, site: Site<'_, 'm>, size: usize, aggregate: &AggregateDomain) {
        let (mut lower, mut upper) =
            (self.bound(site, aggregate.lower), self.bound(site, aggregate.upper));
        if aggregate.kind == AggregateKind::Array {
            lower =
                lower.zip(upper).map(|(first, last)| last.saturating_sub(first).saturating_add(1));
            upper = lower;
        }
        if let Some(wanted) = outside(size as i64, lower, upper) {
            self.wrong_count(site, Fault::WrongSize, wanted, counted(size, "member"));
        }
    }

    fn check_aggregate(&mut self, site: Site<'_, 'm>, run: Run, aggregate: &'m AggregateDomain) {
        let cells = self.store.arena.slice(run);
        self.check_size(site, cells.len(), aggregate);
        let element = self.cx.schema().resolve(aggregate.element);
        for (offset, &cell) in cells.iter().enumerate() {
            let site = Site { member: Some(offset + 1), ..site };
            if cell != Cell::UNSET {
                self.check_as(site, cell, aggregate.element, element);
            } else if !aggregate.optional {
                self.missing_value(site, aggregate.element);
            }
        }
        if cells.len() > 1 && (aggregate.unique || aggregate.kind == AggregateKind::Set) {
            self.check_distinct(site, cells, element);
        }
    }

    fn check_distinct(&mut self, site: Site<'_, 'm>, cells: &[Cell], element: &'m Resolved) {
        const FEW: usize = 12;
        let cx = self.cx;
        let repeat = if cells.len() <= FEW && matches!(element.form, Form::Entity(_)) {
            (1..cells.len())
                .find(|&at| cells[at] != Cell::UNSET && cells[..at].contains(&cells[at]))
        } else {
            let mut seen = Seen::with_columns(1);
            cells.iter().position(|&cell| seen.earlier(&[cx.load(cell, element)], ()).is_some())
        };
        if let Some(offset) = repeat {
            let repeated = excerpt(&self.store.parameter(cells[offset]).to_string());
            self.fault(site, Finding::of(Fault::RepeatedMember).having(repeated));
        }
    }
}
