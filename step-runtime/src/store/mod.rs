//! The instances of a model: flat arenas, dense indices, and one shape for each kind of record.

mod append;
mod arena;
mod cell;
mod changes;
mod combination;
mod indexes;
mod names;
mod parameters;
mod rows;
mod shape;
mod symbols;
mod usual;

use std::sync::OnceLock;

use foldhash::{HashMap, HashSet};

pub(crate) use arena::{Arena, Mark};
pub(crate) use cell::{Cell, Raw, Run};
pub(crate) use indexes::{Indexes, Use};
pub(crate) use names::Names;
pub(crate) use rows::{Place, Row, Rows};
pub(crate) use shape::{Access, Inverse, Mapping, Shape, ShapeKey, Shortcut, Slot};
pub(crate) use symbols::{SymbolId, Symbols, logical_named};

use crate::{Id, Position, Schema};

/// The position of an instance in its store.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Index(pub u32);

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct ShapeId(pub u32);

#[derive(Clone)]
pub(crate) struct Store {
    pub schema: Schema,
    pub rows: Rows,
    pub arena: Arena,
    pub symbols: Symbols,
    pub names: Names,
    /// The largest name that is defined or referred to, so that a new one captures no reference.
    pub largest_name: Id,
    /// The names, such as `@12`, that the `REFERENCE` section gives to values in other files.
    pub outside_values: HashSet<Id>,
    pub shapes: Vec<Shape>,
    shapes_by_key: HashMap<Box<[u8]>, ShapeId>,
    indexes: OnceLock<Indexes>,
    /// How many references each instance has. Only a removal without the indexes asks for them,
    /// since they are cheaper to keep up to date.
    use_counts: Option<Vec<u32>>,
}

impl Store {
    pub fn new(schema: Schema) -> Self {
        Self {
            schema,
            rows: Rows::default(),
            arena: Arena::default(),
            symbols: Symbols::default(),
            names: Names::default(),
            largest_name: Id(0),
            outside_values: HashSet::default(),
            shapes: Vec::new(),
            shapes_by_key: HashMap::default(),
            indexes: OnceLock::new(),
            use_counts: None,
        }
    }

    /// Room that is never used costs no memory, while growing may leave the old copy behind. Where
    /// there is no such room, the store still grows as it must.
    pub fn make_room_for(&mut self, bytes_of_text: usize) {
        self.rows.try_reserve(bytes_of_text / 48);
        let _ = self.arena.cells.try_reserve(bytes_of_text / 7);
        let _ = self.arena.text.try_reserve(bytes_of_text / 3);
    }

    /// Makes this the store that the same text would give under `schema`.
    pub fn rebind(&mut self, schema: &Schema) {
        self.shapes.iter_mut().for_each(|shape| *shape = Shape::new(schema, &ShapeKey::of(shape)));
        self.symbols.rebind(schema);
        (self.schema, self.indexes) = (schema.clone(), OnceLock::new());
    }

    /// That of the next row to be added.
    pub fn next_index(&self) -> Index {
        Index(self.rows.len() as u32)
    }

    #[inline]
    pub fn intern_shape(&mut self, key: &ShapeKey) -> ShapeId {
        if let Some(&id) = self.shapes_by_key.get(key.as_bytes()) {
            return id;
        }
        let id = ShapeId(self.shapes.len() as u32);
        self.shapes.push(Shape::new(&self.schema, key));
        self.shapes_by_key.insert(key.as_bytes().into(), id);
        id
    }

    #[inline]
    pub fn row(&self, index: Index) -> Row {
        self.rows.get(index)
    }

    #[inline(always)]
    pub fn place(&self, index: Index) -> Place {
        self.rows.places()[index.0 as usize]
    }

    #[inline(always)]
    pub fn shape(&self, index: Index) -> &Shape {
        &self.shapes[self.place(index).shape.0 as usize]
    }

    #[inline]
    pub fn id(&self, index: Index) -> Id {
        self.row(index).id
    }

    pub fn position(&self, index: Index) -> Option<Position> {
        Some(self.row(index).position).filter(|position| position.line > 0)
    }

    #[inline(always)]
    pub fn cells(&self, index: Index) -> &[Cell] {
        let first = self.place(index).first as usize;
        &self.arena.cells[first..first + self.shape(index).slots.len()]
    }

    /// Calls `visit` for each reference that `user` holds.
    pub fn each_target(&self, user: Index, mut visit: impl FnMut(Index)) {
        self.cells(user).iter().for_each(|&cell| self.arena.each_reference(cell, &mut visit));
    }

    /// As [`each_target`](Self::each_target), with the attribute of each reference.
    #[inline]
    pub fn each_use_by(&self, user: Index, mut visit: impl FnMut(Index, Use)) {
        indexes::each_value_of(self, user, &mut |cell, usage| {
            self.arena.each_reference(cell, &mut |target| visit(target, usage));
        });
    }

    /// Every instance that has not been removed, in the order of the file.
    pub fn live(&self) -> impl Iterator<Item = Index> + '_ {
        let all = (0..self.rows.len() as u32).map(Index);
        all.filter(|&index| self.shape(index).mapping != Mapping::Removed)
    }

    /// Whether there is an instance of which nothing is known, so that it may be of any entity.
    pub fn has_opaque_instance(&self) -> bool {
        // The shapes are few, but those of removed instances and refused edits are still among them.
        self.shapes.iter().any(Shape::is_opaque)
            && self.live().any(|index| self.shape(index).is_opaque())
    }

    /// `#16, an IfcAnnotationTextOccurrence`.
    pub fn describe(&self, index: Index) -> String {
        format!("{}, {}", self.id(index), self.shape(index).description())
    }

    #[inline(always)]
    pub fn indexes(&self) -> &Indexes {
        self.indexes.get_or_init(|| Indexes::new(self, 1))
    }

    /// Builds the indexes now, on several threads. [`indexes`](Self::indexes) builds them on one,
    /// because it holds a lock: a rayon thread that waits for helpers runs other tasks meanwhile,
    /// and one of those may need the same lock.
    pub fn build_indexes(&self, jobs: usize) {
        if self.indexes.get().is_none() {
            let _ = self.indexes.set(Indexes::new(self, jobs));
        }
    }
}
