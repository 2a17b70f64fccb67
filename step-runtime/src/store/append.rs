//! Joining the stores that several threads have filled from one file.

use super::{Index, Row, ShapeKey, Store};
use crate::Position;

impl Store {
    /// Adds the rows of `other`, whose names are not yet resolved, and whose positions count from
    /// `origin`. It gives the index of the first, or `None` if there is no room for them.
    pub fn append(&mut self, other: &Self, origin: Position) -> Option<Index> {
        let symbols = other.symbols.iter();
        let symbols: Vec<_> = symbols
            .map(|symbol| self.symbols.intern(&self.schema, symbol.name.as_bytes()))
            .collect();
        let offset = self.arena.append(&other.arena, &symbols)?;
        let first = self.next_index();
        // Only the shapes that rows have, since any unknown one makes populations open.
        let mut shapes = vec![None; other.shapes.len()];
        for row in other.rows.iter() {
            let at = row.shape.0 as usize;
            let shape = *shapes[at]
                .get_or_insert_with(|| self.intern_shape(&ShapeKey::of(&other.shapes[at])));
            let position = row.position.counted_from(origin);
            self.rows.push(Row { id: row.id, shape, first: row.first + offset, position });
        }
        Some(first)
    }
}
