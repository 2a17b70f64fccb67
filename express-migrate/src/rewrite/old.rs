//! The old record while it is being rewritten: its values, what became of each, and its rules.

use step_runtime::schema::AttributeId;
use step_runtime::{Parameter, Record, Stored};

use super::class::Class;
use super::layout::{Layout, Source};
use super::{Failure, Rewrite, holds};
use crate::Error;
use crate::map::rules::{Lost, Rule};

pub(super) struct Old<'a> {
    pub record: Record<'a>,
    pub class: &'a Class<'a>,
    pub values: Vec<Stored<'a>>,
    /// What became of each value.
    pub uses: Vec<Use>,
    /// The rules whose conditions hold.
    pub rules: Vec<&'a Rule>,
}

#[derive(Clone, PartialEq)]
pub(super) enum Use {
    None,
    /// Its own attribute cannot hold it, for this reason.
    Refused(String),
    Placed,
}

impl Old<'_> {
    pub fn place(&mut self, attributes: &[AttributeId]) {
        let slots = self.class.slots.iter().zip(&mut self.uses);
        slots.filter(|(id, _)| attributes.contains(id)).for_each(|(_, it)| *it = Use::Placed);
    }
}

impl<'a> Rewrite<'a> {
    pub(super) fn read(
        &mut self,
        record: Record<'a>,
        class: &'a Class<'a>,
        layout: &Layout,
    ) -> Result<Old<'a>, Error> {
        let values: Vec<_> = record.stored_parts().flat_map(|(_, values)| values).collect();
        let uses = vec![Use::None; values.len()];
        let mut old = Old { record, class, uses, values, rules: Vec::new() };
        for rule in class.rules.iter().map(|&at| &self.step.plan.rules[at]) {
            let is_lost = match rule.lost {
                None => true,
                Some(Lost::Entity) => layout.new_name.is_some(),
                Some(Lost::Attribute(attribute)) => self.lacks_place(&old, attribute, layout)?,
            };
            if is_lost && holds(self.step, record, rule.guard)? {
                old.rules.push(rule);
            }
        }
        Ok(old)
    }

    /// Whether `attribute` has a value that only a map could save.
    fn lacks_place(
        &mut self,
        old: &Old<'a>,
        attribute: AttributeId,
        layout: &Layout,
    ) -> Result<bool, Error> {
        let position = old.class.slots.iter().position(|&id| id == attribute);
        let Some(position) = position.filter(|&at| is_set(old.values[at])) else {
            return Ok(false);
        };
        for slot in &layout.slots {
            match slot.source {
                Source::Same(at) if at == position => return Ok(false),
                Source::Converted(at, was) if at == position => {
                    let value = old.values[at].to_parameter();
                    // Giving `$` takes back whatever the conversion noted or added.
                    let tried = self.attempt(|this| {
                        this.convert(&value, was, slot.domain).map(|_| Parameter::Unset)
                    });
                    return match tried {
                        Err(Failure::Fatal(error)) => Err(error),
                        tried => Ok(tried.is_err()),
                    };
                }
                _ => {}
            }
        }
        Ok(layout.now_derived.iter().all(|&(at, _)| at != position))
    }
}

/// Whether leaving `value` out would lose anything.
pub(super) fn is_set(value: Stored) -> bool {
    match value.members() {
        Some(members) => members.len() > 0,
        None => value != Parameter::Unset && value != Parameter::Derived,
    }
}
