//! A value of a record, seen where it is stored.

use std::fmt;

use super::Record;
use crate::store::{Cell, Mapping, Raw, Store};
use crate::{Id, Parameter};

/// One value of a record, or a member of one. It displays as a file writes it.
///
/// A [`Parameter`] of a mesh's points takes several times the memory that the model does. This
/// takes none, so a tool can print or copy such a value.
#[derive(Clone, Copy)]
pub struct Stored<'m> {
    store: &'m Store,
    cell: Cell,
}

#[doc(hidden)]
impl<'m> Record<'m> {
    /// As [`parts`](Self::parts), but no value is copied.
    pub fn stored_parts(
        self,
    ) -> impl Iterator<Item = (&'m str, impl ExactSizeIterator<Item = Stored<'m>>)> {
        let (store, shape) = (&self.model.store, self.shape());
        let parts =
            shape.split(store.cells(self.index)).filter(|_| shape.mapping != Mapping::Unreadable);
        parts.map(|(part, cells)| (&*part.name, Stored::all(store, cells)))
    }
}

impl<'m> Stored<'m> {
    fn all(store: &'m Store, cells: &'m [Cell]) -> impl ExactSizeIterator<Item = Self> {
        cells.iter().map(move |&cell| Self { store, cell })
    }

    fn raw(self) -> Raw<'m> {
        self.store.arena.unpack(self.cell)
    }

    /// A copy of the value, with all its members.
    pub fn to_parameter(self) -> Parameter {
        self.store.parameter(self.cell)
    }

    /// The members, if it is a list.
    pub fn members(self) -> Option<impl ExactSizeIterator<Item = Self>> {
        let Raw::List(run) = self.raw() else { return None };
        Some(Self::all(self.store, self.store.arena.slice(run)))
    }

    /// The name of its type and the value within, if it is written like `LENGTH_MEASURE(2.)`.
    pub fn typed(self) -> Option<(&'m str, Self)> {
        let Raw::Typed(name, cell) = self.raw() else { return None };
        Some((&self.store.symbols[name].name, Self { cell, ..self }))
    }

    /// The id that it refers to, if it is a reference.
    pub fn reference(self) -> Option<Id> {
        match self.raw() {
            Raw::Reference(target) => Some(self.store.id(target)),
            Raw::Name(id) => Some(id),
            _ => None,
        }
    }

    /// As [`Parameter::references`].
    pub fn references(self) -> Vec<Id> {
        let mut found = Vec::new();
        self.add_references(&mut found);
        found
    }

    /// The reader limits how deeply values nest, and so how deeply this recurses.
    fn add_references(self, found: &mut Vec<Id>) {
        found.extend(self.reference());
        let inner = self.members().into_iter().flatten().chain(self.typed().map(|it| it.1));
        inner.for_each(|value| value.add_references(found));
    }
}

impl PartialEq for Stored<'_> {
    fn eq(&self, other: &Self) -> bool {
        match (self.members(), other.members()) {
            (Some(mine), Some(theirs)) => mine.eq(theirs),
            (None, None) => match (self.typed(), other.typed()) {
                (None, None) => self.to_parameter() == other.to_parameter(),
                (mine, theirs) => mine == theirs,
            },
            _ => false,
        }
    }
}

impl PartialEq<Parameter> for Stored<'_> {
    fn eq(&self, other: &Parameter) -> bool {
        match (self.members(), self.typed(), other) {
            (Some(mine), _, Parameter::List(theirs)) => {
                mine.len() == theirs.len() && mine.zip(theirs).all(|(a, b)| a == *b)
            }
            (_, Some(mine), Parameter::Typed(name, inner)) => mine.0 == name && mine.1 == **inner,
            (None, None, _) => self.to_parameter() == *other,
            _ => false,
        }
    }
}

impl fmt::Display for Stored<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        crate::part21::write_value(f, self.store, self.cell)
    }
}

#[cfg(test)]
mod tests {
    use crate::{Id, Model, Schema};

    #[test]
    fn it_agrees_with_the_parameter_that_it_stands_for() {
        let text = "DATA; #1=A($,1,1.,'é',.T.,#1,#9,(),(1),(1),(1,2),B((#1,(#9))),B(1),C(1),B(1));";
        let model = Model::parse(&Schema::empty(), text).unwrap();
        let parts = model.record(Id(1)).unwrap().stored_parts();
        let all: Vec<_> = parts.flat_map(|(_, values)| values).collect();
        assert_eq!(all.len(), 15);
        for value in &all {
            let copy = value.to_parameter();
            assert_eq!(value.to_string(), copy.to_string());
            assert_eq!(value.references(), copy.references());
            for other in &all {
                let are_equal = other.to_parameter() == copy;
                assert_eq!((other == value, *other == copy), (are_equal, are_equal), "{copy}");
            }
        }
    }
}
