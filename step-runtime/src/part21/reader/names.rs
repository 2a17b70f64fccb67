//! From the names in a file to references, once all of it has been read.

use super::Reader;
use crate::part21::write_record;
use crate::store::{Index, Mapping, Names, Place, Row};
use crate::{Fault, Finding, Id};

impl Reader<'_> {
    /// The first record with a name keeps it.
    pub(super) fn resolve_names(&mut self) {
        let rows = &self.parser.store.rows;
        let mut largest = rows.iter().map(|row| row.id).max().unwrap_or(Id(0));
        let mut names = Names::for_file(rows.len(), largest);
        for index in (0..rows.len() as u32).map(Index) {
            let id = self.parser.store.id(index);
            match names.get(id) {
                None => names.set(id, Some(index)),
                Some(first) => self.duplicate(index, first),
            }
        }
        for &(id, position) in &self.anchors {
            largest = largest.max(id);
            self.frame.anchored.insert(id);
            if names.get(id).is_none() {
                self.findings.push(Finding::of(Fault::MissingAnchored).having(id).at(position));
            }
        }
        let store = &mut self.parser.store;
        let largest_used = store.arena.resolve_names(&names);
        store.names = names;
        store.largest_name = largest.max(largest_used);
    }

    #[cold]
    fn duplicate(&mut self, index: Index, first: Index) {
        let store = &self.parser.store;
        let Row { id, position, .. } = store.row(index);
        let earlier = format!("line {}", store.row(first).position.line);
        self.findings.push(Finding::of(Fault::DuplicateId).having(earlier).at(position).on(id));
        let mut text = String::new();
        if matches!(store.shape(index).mapping, Mapping::Simple | Mapping::Complex)
            && write_record(&mut text, store, index).is_ok()
        {
            text.push(';');
            let (shape, first) = self.keep_as_text(index, text.as_bytes());
            *self.parser.store.rows.place_mut(index) = Place { shape, first };
        }
    }
}
