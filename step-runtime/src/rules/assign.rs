//! Assignment to part of a value, `INSERT` and `REMOVE` (ISO 10303-11, 13.3 and clause 16).
//!
//! A value is copied before it is first changed, so a rule never changes the model.

use std::cell::RefCell;
use std::rc::Rc;

use super::collections::afford;
use super::value::{Data, Heap, View};
use super::{Built, NotEvaluated, Value, meter};
use crate::limits;
use crate::schema::{AggregateKind, AttributeId, TypeId};

/// One step of the path to what [`Value::assign`] replaces. `line.points[2]` has two steps.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub enum Step<'m> {
    /// Into an attribute of an entity: `.attribute`.
    Attribute(AttributeId),
    /// `.attribute`, which is the first of these that the value has.
    AnyAttribute(&'m [AttributeId]),
    /// Into one member, character or bit: `[index]`.
    Index(Value<'m>),
    /// `[first:last]`, of a string or a binary.
    Range(Value<'m>, Value<'m>),
    /// `.attribute`, which is the one that [`Value::get_through`] reads.
    AttributeThrough(Option<TypeId>, &'m [AttributeId]),
    /// The content of a cell that [`Value::share`] made.
    Content,
}

impl<'m> Value<'m> {
    /// A cell with this value, for a variable that nested functions change. Its clones share the
    /// content.
    pub fn share(&self) -> Self {
        Self::shared(Heap::Cell(RefCell::new(self.clone())))
    }

    /// What a cell that [`share`](Self::share) made holds now. Any other value gives itself.
    pub fn content(&self) -> Self {
        self.cell().map_or_else(|| self.clone(), |cell| cell.borrow().clone())
    }

    fn cell(&self) -> Option<&RefCell<Self>> {
        let Data::Shared(heap) = &self.data else { return None };
        if let Heap::Cell(cell) = &**heap { Some(cell) } else { None }
    }

    /// Replaces the part of this value that `path` leads to, as `self.a[i] := value` does. The
    /// model is never changed: an instance is copied first. A path that leads nowhere changes
    /// nothing, but an aggregate grows to take a later index, as published functions expect.
    #[inline]
    pub fn assign(&mut self, path: &[Step<'m>], value: impl Into<Self>) {
        self.assign_at(path, value.into());
    }

    fn assign_at(&mut self, path: &[Step<'m>], value: Self) {
        match path.split_first() {
            None => *self = value,
            Some((Step::Range(first, last), rest)) => self.assign_range(first, last, rest, value),
            Some((Step::Index(index), rest))
                if matches!(self.view(), View::Text(_) | View::Binary(_)) =>
            {
                self.assign_range(index, index, rest, value);
            }
            Some((Step::Index(index), rest)) => drop(self.assign_member(index, rest, value)),
            Some((Step::Attribute(id), rest)) => {
                self.assign_field(self.first_of(&[*id]), rest, value);
            }
            Some((Step::AnyAttribute(ids), rest)) => {
                self.assign_field(self.first_of(ids), rest, value);
            }
            Some((Step::AttributeThrough(declared, ids), rest)) => {
                self.assign_field(self.meant(*declared, ids), rest, value);
            }
            Some((Step::Content, rest)) => match self.cell() {
                Some(cell) => {
                    let mut content = cell.take();
                    content.assign_at(rest, value);
                    cell.replace(content);
                }
                None => self.assign_at(rest, value),
            },
        }
    }

    fn assign_range(&mut self, first: &Self, last: &Self, rest: &[Step<'m>], value: Self) {
        let (Some(first), Some(last)) = (first.as_integer(), last.as_integer()) else { return };
        let mut part = self.substring(Some(first), Some(last));
        if !part.exists() {
            return;
        }
        part.assign_at(rest, value);
        let before = self.substring(Some(1), Some(first - 1));
        let after = self.substring(Some(last + 1), self.length().as_integer());
        if before.exists() {
            part = before + part;
        }
        *self = if after.exists() { part + after } else { part };
    }

    fn assign_member(&mut self, index: &Self, rest: &[Step<'m>], value: Self) -> Option<()> {
        let index = index.as_integer()?;
        if !self.exists() {
            *self = Built::new(Some(AggregateKind::List)).into();
        }
        let built = self.built_mut()?;
        let offset = usize::try_from(index.checked_sub(built.first)?).ok()?;
        let lacking = offset.saturating_add(1).saturating_sub(built.items().len());
        if afford(lacking) {
            (0..lacking).for_each(|_| built.push(Self::INDETERMINATE));
        }
        let mut member = std::mem::take(built.edit().get_mut(offset)?);
        member.assign_at(rest, value);
        built.admit(&member).then(|| built.edit()[offset] = member)
    }

    fn assign_field(
        &mut self,
        attribute: Option<AttributeId>,
        rest: &[Step<'m>],
        value: Self,
    ) -> Option<()> {
        let attribute = attribute?;
        if self.index().is_some() {
            *self = Self::shared(Heap::Entity(self.entity()?.to_built(self)));
        }
        let Data::Shared(heap) = &mut self.data else { return None };
        let Heap::Entity(entity) = Rc::make_mut(heap) else { return None };
        let offset =
            entity.fields.iter().position(|(id, _)| *id == attribute).unwrap_or_else(|| {
                entity.fields.push((attribute, Self::INDETERMINATE));
                entity.fields.len() - 1
            });
        let field = &mut entity.fields[offset].1;
        field.assign_at(rest, value);
        if field.nesting() >= limits::NESTING {
            meter::halt(NotEvaluated::Size);
            *field = Self::INDETERMINATE;
        }
        entity.nesting = entity.nesting.max(field.nesting() + 1);
        Some(())
    }

    /// Puts `member` into this list after `position`, so 0 puts it first. Nothing happens if an
    /// argument is `?` or the position is out of range. It is `INSERT(self, member, position)`.
    pub fn insert(&mut self, member: impl Into<Self>, position: impl Into<Self>) {
        let member = member.into();
        if member.exists()
            && let Some((built, offset)) = self.list_at(position.into().as_integer())
            && offset <= built.items().len()
            && built.admit(&member)
        {
            built.edit().insert(offset, member);
        }
    }

    /// Takes the member at `position`, counted from 1, out of this list. Nothing happens if there
    /// is none. It is `REMOVE(self, position)`.
    pub fn remove(&mut self, position: impl Into<Self>) {
        let before = position.into().as_integer().and_then(|position| position.checked_sub(1));
        if let Some((built, offset)) = self.list_at(before)
            && offset < built.items().len()
        {
            built.edit().remove(offset);
        }
    }

    fn list_at(&mut self, offset: Option<i64>) -> Option<(&mut Built<'m>, usize)> {
        let offset = usize::try_from(offset?).ok()?;
        let built = self.built_mut()?;
        meter::charge(built.items().len().saturating_sub(offset) / 16);
        Some((built, offset))
    }
}
