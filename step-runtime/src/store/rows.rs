//! The list of instances.

use super::{Index, ShapeId};
use crate::{Id, Position};

/// One instance.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Row {
    pub id: Id,
    pub shape: ShapeId,
    /// Where its values start in the arena. Its shape says how many there are.
    pub first: u32,
    /// Line 0 for an instance that is not from a file.
    pub position: Position,
}

/// The part of a [`Row`] that following a reference needs.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Place {
    pub shape: ShapeId,
    pub first: u32,
}

/// Rules jump from instance to instance and seldom ask for an id or a position. So those are kept
/// apart, and three times as many places fit in the processor's cache.
#[derive(Debug, Clone, Default)]
pub(crate) struct Rows {
    places: Vec<Place>,
    labels: Vec<(Id, Position)>,
}

impl Rows {
    #[inline]
    pub fn len(&self) -> usize {
        self.places.len()
    }

    pub fn is_empty(&self) -> bool {
        self.places.is_empty()
    }

    /// Makes room for `more`, if the system has it.
    pub fn try_reserve(&mut self, more: usize) {
        let _ = (self.places.try_reserve(more), self.labels.try_reserve(more));
    }

    #[inline]
    pub fn push(&mut self, Row { id, shape, first, position }: Row) {
        self.places.push(Place { shape, first });
        self.labels.push((id, position));
    }

    /// Removes the row at `first`, and all after it.
    pub fn truncate(&mut self, first: Index) {
        self.places.truncate(first.0 as usize);
        self.labels.truncate(first.0 as usize);
    }

    #[inline]
    pub fn get(&self, index: Index) -> Row {
        row(&self.places[index.0 as usize], &self.labels[index.0 as usize])
    }

    #[inline]
    pub fn iter(&self) -> impl Iterator<Item = Row> {
        self.places.iter().zip(&self.labels).map(|(place, label)| row(place, label))
    }

    #[inline(always)]
    pub fn places(&self) -> &[Place] {
        &self.places
    }

    pub fn place_mut(&mut self, index: Index) -> &mut Place {
        &mut self.places[index.0 as usize]
    }
}

#[inline(always)]
fn row(&Place { shape, first }: &Place, &(id, position): &(Id, Position)) -> Row {
    Row { id, shape, first, position }
}
