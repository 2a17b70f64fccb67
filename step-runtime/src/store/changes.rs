//! The only ways in which rows change after reading. Each keeps the indexes up to date.

use super::indexes::{Link, each_value_of};
use super::{Cell, Index, Mapping, Row, ShapeKey, Store};

/// The references that some records hold.
#[derive(Default)]
struct Held {
    links: Vec<Link>,
    /// Whether any value is a name such as `#ORIGIN`.
    names_constant: bool,
}

impl Store {
    /// Adds rows, which may refer to each other.
    pub fn add_rows(&mut self, rows: impl IntoIterator<Item = Row>) {
        let first = self.next_index();
        rows.into_iter().for_each(|row| self.rows.push(row));
        if let Some(counts) = &mut self.use_counts {
            counts.resize(self.rows.len(), 0);
        }
        if let Some(indexes) = self.indexes.get_mut() {
            for (index, row) in (first.0..).map(Index).zip(&self.rows.places()[first.0 as usize..])
            {
                indexes.enter(index, row.shape, &self.shapes[row.shape.0 as usize]);
            }
        }
        let added = self.held_by((first.0..self.next_index().0).map(Index));
        self.reindex(Held::default(), added);
    }

    /// Undoes [`add_rows`](Self::add_rows), from the row `first` on.
    pub fn take_back_rows(&mut self, first: Index) {
        let rows: Vec<_> = (first.0..self.next_index().0).map(Index).collect();
        self.unindex(&rows);
        self.rows.truncate(first);
    }

    /// Gives a record new values, as many as it had.
    pub fn overwrite(&mut self, index: Index, cells: &[Cell]) {
        let before = self.held_by([index]);
        let first = self.place(index).first as usize;
        self.arena.cells[first..first + cells.len()].copy_from_slice(cells);
        self.reindex(before, self.held_by([index]));
    }

    /// Empties these rows, which are in ascending order. They stay, so that no index shifts.
    pub fn remove_rows(&mut self, rows: &[Index]) {
        self.unindex(rows);
        let removed = self.intern_shape(&ShapeKey::new(Mapping::Removed));
        rows.iter().for_each(|&index| self.rows.place_mut(index).shape = removed);
    }

    fn unindex(&mut self, rows: &[Index]) {
        if let Some(indexes) = self.indexes.get_mut() {
            let shapes =
                rows.iter().map(|&index| (self.rows.places()[index.0 as usize].shape, index));
            indexes.leave(shapes.collect(), &self.shapes);
        }
        self.reindex(self.held_by(rows.iter().copied()), Held::default());
    }

    /// How many references to `target` there are.
    pub fn use_count(&mut self, target: Index) -> u32 {
        if let Some(indexes) = self.indexes.get() {
            return indexes.uses(target).len;
        }
        let counts = self.use_counts.take().unwrap_or_else(|| {
            let mut counts = vec![0; self.rows.len()];
            for user in self.live() {
                self.each_target(user, |target| counts[target.0 as usize] += 1);
            }
            counts
        });
        self.use_counts.insert(counts)[target.0 as usize]
    }

    fn held_by(&self, users: impl IntoIterator<Item = Index>) -> Held {
        let mut held = Held::default();
        if self.indexes.get().is_none() && self.use_counts.is_none() {
            return held;
        }
        for user in users {
            each_value_of(self, user, &mut |cell, usage| {
                self.arena.each_reference(cell, &mut |target| held.links.push((target, usage)));
                self.arena.each_foreign(cell, &mut |_| held.names_constant = true);
            });
        }
        held.links.sort_unstable();
        held
    }

    fn reindex(&mut self, before: Held, after: Held) {
        let (lost, gained) = differences(&before.links, &after.links);
        if let Some(counts) = &mut self.use_counts {
            lost.iter().for_each(|(target, _)| counts[target.0 as usize] -= 1);
            gained.iter().for_each(|(target, _)| counts[target.0 as usize] += 1);
        }
        let Some(indexes) = self.indexes.get_mut() else { return };
        indexes.relink(&lost, &gained);
        if before.names_constant || after.names_constant {
            indexes.forget_constants();
        }
        if indexes.has_cost_a_rebuild() {
            self.indexes.take();
        }
    }
}

/// What only `before` has and what only `after` has. Both are sorted, and repeats count.
fn differences(mut before: &[Link], mut after: &[Link]) -> (Vec<Link>, Vec<Link>) {
    let (mut lost, mut gained) = (Vec::new(), Vec::new());
    while let (Some(old), Some(new)) = (before.first(), after.first()) {
        if old <= new {
            lost.extend((old < new).then_some(*old));
            before = &before[1..];
        }
        if new <= old {
            gained.extend((new < old).then_some(*new));
            after = &after[1..];
        }
    }
    lost.extend_from_slice(before);
    gained.extend_from_slice(after);
    (lost, gained)
}
