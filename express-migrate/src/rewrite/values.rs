//! Writes a value of an old type as one of a new type.

use step_runtime::Parameter;
use step_runtime::schema::{AggregateDomain, AggregateKind, Domain, Hierarchy, TypeId};

use super::{Converted, Failure, Rewrite};
use crate::note::excerpt;
use crate::schemas::{Form, describe, element_of, items_of, suits};
use crate::{Action, Note};

/// Every integer up to this size is exactly a real, and back.
const LARGEST_EXACT: i64 = 1 << f64::MANTISSA_DIGITS;

impl Rewrite<'_> {
    /// Runs `convert`. If it fails or gives `$`, the notes and instances that it added are removed
    /// again.
    pub(super) fn attempt(&mut self, convert: impl FnOnce(&mut Self) -> Converted) -> Converted {
        let (notes, added) = (self.notes.len(), self.revision.added.len());
        let result = convert(self);
        if matches!(result, Ok(Parameter::Unset) | Err(_)) {
            self.notes.truncate(notes);
            self.revision.added.truncate(added);
        }
        result
    }

    pub(super) fn misfit(&self, value: &Parameter, is: Domain) -> Failure {
        Failure::Misfit(format!(
            "{} is no {}",
            excerpt(value),
            describe(&self.step.schemas.new, is)
        ))
    }

    /// Converts `value` from the old type `was` to the new type `is`. `was` is `GENERIC` for a
    /// computed value.
    pub(super) fn convert(&mut self, value: &Parameter, was: Domain, is: Domain) -> Converted {
        match value {
            Parameter::Unset | Parameter::Derived | Parameter::Foreign(_) => Ok(value.clone()),
            Parameter::Reference(id) => self.reference(*id, was, is),
            Parameter::Built(entities, attributes) => self.built(entities, attributes, is),
            _ => match self.attempt(|this| this.convert_value(value, was, is)) {
                // A value that was of the wrong type already is kept, so that validation still
                // reports it.
                Err(Failure::Misfit(_)) if !suits(&self.step.schemas.old, value, was) => {
                    Ok(value.clone())
                }
                result => result,
            },
        }
    }

    /// Converts a value that is neither a reference nor `$`.
    fn convert_value(&mut self, value: &Parameter, was: Domain, is: Domain) -> Converted {
        self.nested(value, |this| this.convert_to_form(value, was, is))
    }

    fn convert_to_form(&mut self, value: &Parameter, mut was: Domain, is: Domain) -> Converted {
        let schemas = &self.step.schemas;
        let (declared, mut bare) = (was, value);
        while let Parameter::Typed(name, inner) = bare {
            let named = schemas.old.find_type(name).ok_or_else(|| self.misfit(value, is))?;
            (was, bare) = (Domain::Named(named), inner);
        }
        // A type's name in the file is part of the value: MASS(2.) is no length.
        let is_named = matches!(value, Parameter::Typed(..)) && !self.is_mapped;
        let form = Form::of(&schemas.new, is);
        match (bare, form) {
            (_, Form::Plain(Domain::Any)) => self.generic(value, bare, was),
            (_, Form::Select(select)) => {
                match self.attempt(|this| this.as_select_member(bare, was, is_named, select)) {
                    Err(Failure::Misfit(_)) if matches!(bare, Parameter::List(_)) => {
                        self.first_member(bare, was, is)
                    }
                    Err(Failure::Misfit(_)) => Err(self.misfit(value, is)),
                    result => result,
                }
            }
            (Parameter::List(all), Form::Plain(Domain::Aggregate(aggregate))) => {
                self.members(all, was, is, aggregate)
            }
            (_, Form::Plain(Domain::Aggregate(_))) => self
                .as_only_member(is, |this, element| this.convert_value(value, declared, element)),
            (Parameter::List(_), _) => self.first_member(bare, was, is),
            _ if is_named && matches!(is, Domain::Named(_)) && !schemas.are_related(was, is) => {
                Err(self.misfit(value, is))
            }
            _ => {
                let converted =
                    self.scalar(bare, was, form).ok_or_else(|| self.misfit(value, is))?;
                if is_named && !matches!(is, Domain::Named(_)) {
                    self.note_conversion(value, &converted);
                }
                Ok(converted)
            }
        }
    }

    /// Converts a single value with `member`, and wraps it in as many lists as the aggregate type
    /// `is` has levels.
    pub(super) fn as_only_member(
        &mut self,
        is: Domain,
        member: impl FnOnce(&mut Self, Domain) -> Converted,
    ) -> Converted {
        let new = &self.step.schemas.new;
        let levels = std::iter::successors(element_of(new, is), |&it| element_of(new, it));
        let levels: Vec<_> = levels.take(step_runtime::limits::NESTING.into()).collect();
        match levels.last().filter(|&&element| element_of(new, element).is_none()) {
            Some(&element) => Ok(match member(self, element)? {
                Parameter::Unset => Parameter::Unset,
                value => levels.iter().fold(value, |value, _| Parameter::List(vec![value])),
            }),
            None => Err(Failure::Misfit(format!("{} holds only aggregates", describe(new, is)))),
        }
    }

    /// A value for a `GENERIC` attribute, which takes whatever the new schema can name.
    fn generic(&mut self, value: &Parameter, bare: &Parameter, was: Domain) -> Converted {
        match (value, was) {
            (Parameter::Typed(..), Domain::Named(id)) => {
                let is = self
                    .step
                    .schemas
                    .counterpart(id)
                    .ok_or_else(|| self.misfit(value, Domain::Any))?;
                let inner = self.convert(bare, was, Domain::Named(is))?;
                Ok(self.typed(is, inner))
            }
            (Parameter::List(all), _) => {
                let element = element_of(&self.step.schemas.old, was).unwrap_or(Domain::Any);
                let members = all.iter().map(|member| self.convert(member, element, Domain::Any));
                members.collect::<Result<_, _>>().map(Parameter::List)
            }
            _ => Ok(value.clone()),
        }
    }

    pub(super) fn typed(&self, id: TypeId, value: Parameter) -> Parameter {
        Parameter::typed(&self.step.schemas.new.tables()[id].name.to_ascii_uppercase(), value)
    }

    /// Writes `bare` as a value of `select`, which needs the name of a member type: `LENGTH(2.)`.
    /// That is the value's own type, or one that its type is built on, or else the only member that
    /// can hold it.
    fn as_select_member(
        &mut self,
        bare: &Parameter,
        was: Domain,
        is_named: bool,
        select: TypeId,
    ) -> Converted {
        let schemas = &self.step.schemas;
        let (old, new) = (&schemas.old, &schemas.new);
        let is_member = |&id: &TypeId| {
            new.hierarchy().is_a(id, select) && !Hierarchy::is_select_like(new.tables(), id)
        };
        let mut own = Hierarchy::chain(old.tables(), was).filter_map(|id| schemas.counterpart(id));
        let member = own.find(is_member).or_else(|| {
            let leaves = Hierarchy::leaves(new.tables(), select).into_iter().filter(is_member);
            let able: Vec<_> =
                leaves.filter(|&id| self.can_hold(bare, Domain::Named(id))).collect();
            let sole = |test: &dyn Fn(Domain) -> bool| {
                let mut all = able.iter().copied().filter(|&id| test(Domain::Named(id)));
                all.next().filter(|_| all.next().is_none())
            };
            let is_integer = |is| Form::of(new, is) == Form::Plain(Domain::Integer);
            sole(&|is| schemas.are_related(was, is)).or_else(|| match is_named {
                true => None,
                false => sole(&|_| true).or_else(|| {
                    sole(&|is| is_integer(is) == matches!(bare, Parameter::Integer(_)))
                }),
            })
        });
        let member = member.ok_or_else(|| self.misfit(bare, Domain::Named(select)))?;
        let inner = self.convert_value(bare, was, Domain::Named(member))?;
        let value = self.typed(member, inner);
        let is_same = matches!(was, Domain::Named(id) if old.tables()[id].name.eq_ignore_ascii_case(&new.tables()[member].name));
        match was {
            _ if is_same || self.is_mapped => {}
            Domain::Named(id) if is_named => {
                let before =
                    Parameter::typed(&old.tables()[id].name.to_ascii_uppercase(), bare.clone());
                self.note_conversion(&before, &value);
            }
            _ => self.note_conversion(bare, &value),
        }
        Ok(value)
    }

    fn can_hold(&self, bare: &Parameter, is: Domain) -> bool {
        let new = &self.step.schemas.new;
        suits(new, bare, is)
            || matches!(bare, Parameter::Real(real) if whole(*real).is_some() && Form::of(new, is) == Form::Plain(Domain::Integer))
    }

    fn scalar(&mut self, value: &Parameter, was: Domain, form: Form) -> Option<Parameter> {
        use {Domain as D, Parameter as P};
        let schemas = &self.step.schemas;
        let before = Form::of(&schemas.old, was);
        let is_logical = matches!(before, Form::Plain(D::Boolean | D::Logical));
        let converted = match (value, form) {
            (&P::Integer(integer), Form::Plain(D::Real | D::Number)) => {
                return (integer.unsigned_abs() <= LARGEST_EXACT as u64)
                    .then_some(P::Real(integer as f64));
            }
            (&P::Real(real), Form::Plain(D::Integer)) => return whole(real).map(P::Integer),
            (P::Enumeration(item) | P::String(item), Form::Enumeration(id)) if !is_logical => {
                let item = item.to_ascii_uppercase();
                let renamed = match before {
                    Form::Enumeration(was) => schemas.renamed_items.get(&(was, item.clone())),
                    _ => None,
                };
                let item = renamed.unwrap_or(&item);
                items_of(&schemas.new, id)
                    .any(|it| it == item)
                    .then(|| P::Enumeration(item.clone()))?
            }
            (P::Enumeration(item), Form::Plain(D::String(_))) if !is_logical => {
                P::String(item.clone())
            }
            (P::Enumeration(_), _) if matches!(before, Form::Enumeration(_)) => return None,
            (_, Form::Plain(is)) => return suits(&schemas.new, value, is).then(|| value.clone()),
            _ => return None,
        };
        if converted != *value && !self.is_mapped {
            self.note_conversion(value, &converted);
        }
        Some(converted)
    }

    fn note_conversion(&mut self, before: &Parameter, after: &Parameter) {
        let message =
            format!("{} was {}, and is {}", self.subject.1, excerpt(before), excerpt(after));
        self.note(Action::Converted, message);
    }

    /// Converts each member. One that has no place is left out, unless that would shift the others
    /// to positions where they mean something else, as it would coordinates.
    fn members(
        &mut self,
        all: &[Parameter],
        was: Domain,
        is: Domain,
        aggregate: AggregateDomain,
    ) -> Converted {
        let (old, new) = (&self.step.schemas.old, &self.step.schemas.new);
        let (was, element) =
            (element_of(old, was).unwrap_or(Domain::Any), new.tables()[aggregate.element]);
        let (mut members, mut has_spliced) = (Vec::with_capacity(all.len()), false);
        for member in all {
            // An instance that is replaced by several values adds each of them.
            let is_spliced = self.is_replaced(member)
                && element_of(new, element).is_none()
                && aggregate.kind != AggregateKind::Array;
            match self
                .attempt(|this| this.convert(member, was, if is_spliced { is } else { element }))
            {
                Ok(Parameter::List(more)) if is_spliced => {
                    members.extend(more);
                    has_spliced = true;
                }
                Ok(converted) => members.push(converted),
                Err(Failure::Misfit(why)) => {
                    match (aggregate.kind, member) {
                        (AggregateKind::Array, _) if aggregate.optional => {
                            members.push(Parameter::Unset)
                        }
                        (AggregateKind::Set | AggregateKind::Bag, _)
                        | (AggregateKind::List, Parameter::Reference(_)) => {}
                        _ => return Err(Failure::Misfit(why)),
                    }
                    let (id, item) = self.subject;
                    let message = format!("{item} loses {}: {why}", excerpt(member));
                    let reason = match member {
                        Parameter::Reference(target) => self.reason_for_target(*target),
                        _ => None,
                    };
                    let reason = reason.or_else(|| self.step.reason_for(item));
                    self.notes.push(
                        Note::new(Action::Lost, id, item.to_owned(), message).because(reason),
                    );
                }
                Err(fatal) => return Err(fatal),
            }
        }
        if has_spliced && aggregate.kind == AggregateKind::Set {
            let mut seen = foldhash::HashSet::default();
            members.retain(|member| seen.insert(member.to_string()));
        }
        Ok(Parameter::List(members))
    }

    /// The first member of an aggregate, for a place that holds one value. The others are lost.
    fn first_member(&mut self, list: &Parameter, was: Domain, is: Domain) -> Converted {
        let Parameter::List(all) = list else { return Err(self.misfit(list, is)) };
        let Some((first, others)) = all.split_first() else { return Ok(Parameter::Unset) };
        let was = element_of(&self.step.schemas.old, was).unwrap_or(Domain::Any);
        let value = self.convert(first, was, is)?;
        for other in others.iter().filter(|&other| *other != Parameter::Unset) {
            let message =
                format!("{} loses {}: it holds one value only", self.subject.1, excerpt(other));
            self.note(Action::Lost, message);
        }
        Ok(value)
    }
}

fn whole(real: f64) -> Option<i64> {
    (real.fract() == 0.0 && real.abs() <= LARGEST_EXACT as f64).then_some(real as i64)
}
