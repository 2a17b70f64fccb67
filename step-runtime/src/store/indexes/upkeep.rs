//! Changes the indexes in place, so that an edit between two look-ups does not cost a rebuild.

use super::{Indexes, Link, Use};
use crate::store::{Index, Run, Shape, ShapeId};

/// Shifting this many entries of a list takes about as long as indexing one reference afresh.
const SHIFTS_PER_REBUILT_ENTRY: usize = 64;

/// Where the uses of an instance are, once they have changed.
#[derive(Debug, Clone, Copy)]
pub(super) struct Room {
    pub run: Run,
    /// How long the run may grow before it has to move.
    capacity: u32,
}

impl Indexes {
    /// Adds the newest row to its populations, with no uses yet.
    pub(in crate::store) fn enter(&mut self, index: Index, id: ShapeId, shape: &Shape) {
        let end = self.starts[self.starts.len() - 1];
        self.starts.resize(self.starts.len().max(index.0 as usize + 2), end);
        self.each_list(id, shape, |members| members.push(index));
    }

    /// Takes rows out of their populations.
    pub(in crate::store) fn leave(&mut self, mut rows: Vec<(ShapeId, Index)>, shapes: &[Shape]) {
        rows.sort_unstable_by_key(|&(shape, index)| (shape.0, index));
        for alike in rows.chunk_by(|a, b| a.0 == b.0) {
            let (id, mut shifts) = (alike[0].0, 0);
            self.each_list(id, &shapes[id.0 as usize], |members| {
                shifts += remove_sorted(members, alike.iter().map(|&(_, index)| index));
                members.truncate(members.len() - alike.len());
            });
            self.shifts += shifts;
        }
    }

    /// Visits each list that has been built and that holds the rows of this shape.
    fn each_list(&mut self, id: ShapeId, shape: &Shape, mut visit: impl FnMut(&mut Vec<Index>)) {
        let Some(by_shape) = self.by_shape.get_mut() else { return };
        by_shape.resize(by_shape.len().max(id.0 as usize + 1), Vec::new());
        visit(&mut by_shape[id.0 as usize]);
        for named in shape.types.iter() {
            self.populations[named.index()].get_mut().into_iter().for_each(&mut visit);
        }
    }

    /// Drops the references `lost` and adds those `gained`. Both are sorted.
    pub(in crate::store) fn relink(&mut self, lost: &[Link], gained: &[Link]) {
        for links in lost.chunk_by(|a, b| a.0 == b.0) {
            let mut room = self.room(links[0].0);
            let uses = links.iter().map(|&(_, usage)| usage);
            self.shifts += remove_sorted(&mut self.uses[room.run.range()], uses);
            room.run.len -= links.len() as u32;
            self.changed.insert(links[0].0, room);
        }
        for links in gained.chunk_by(|a, b| a.0 == b.0) {
            let room = self.grown(self.room(links[0].0), links.len() as u32);
            let uses = links.iter().map(|&(_, usage)| usage);
            self.shifts += insert_sorted(&mut self.uses[room.run.range()], uses);
            self.changed.insert(links[0].0, room);
        }
    }

    fn room(&self, target: Index) -> Room {
        let run = self.uses(target);
        self.changed.get(&target).copied().unwrap_or(Room { run, capacity: run.len })
    }

    /// `room` with `more` places at its end. If it is full it moves to the end of all uses, and
    /// doubles, as a `Vec` does.
    fn grown(&mut self, room: Room, more: u32) -> Room {
        let len = room.run.len + more;
        if len <= room.capacity {
            return Room { run: Run { len, ..room.run }, ..room };
        }
        let (start, capacity) = (self.uses.len(), len.max(room.run.len.saturating_mul(2)));
        self.uses.extend_from_within(room.run.range());
        self.uses.resize(start + capacity as usize, Use::VACANT);
        Room { run: Run { start: start as u32, len }, capacity }
    }

    pub(in crate::store) fn forget_constants(&mut self) {
        self.constants.take();
    }

    /// Whether the indexes are better dropped, and built again if anything asks for them. So a long
    /// run of edits with no look-up does not take quadratic time, and positions stay within 32 bits.
    pub(in crate::store) fn has_cost_a_rebuild(&self) -> bool {
        self.shifts / SHIFTS_PER_REBUILT_ENTRY > self.starts.len() + self.uses.len()
            || self.uses.len() > u32::MAX as usize / 4
    }
}

/// Closes the gaps that `gone`, which is sorted and all in `list`, leaves. The end of `list` is
/// then spare. Gives how many entries were shifted.
fn remove_sorted<T: Ord + Copy>(list: &mut [T], gone: impl Iterator<Item = T>) -> usize {
    let (mut rest, mut gaps, mut first) = (0, 0, list.len());
    for entry in gone {
        let at = rest + list[rest..].partition_point(|other| *other < entry);
        if gaps > 0 {
            list.copy_within(rest..at, rest - gaps);
        }
        (rest, gaps, first) = (at + 1, gaps + 1, first.min(at));
    }
    if gaps > 0 {
        list.copy_within(rest.., rest - gaps);
    }
    list.len() - first
}

/// Merges `new`, which is sorted, into `list`, whose end has a spare place for each. Gives how many
/// entries were shifted.
fn insert_sorted<T: Ord + Copy>(
    list: &mut [T],
    new: impl DoubleEndedIterator<Item = T> + ExactSizeIterator,
) -> usize {
    let mut unmoved = list.len() - new.len();
    for (earlier, entry) in new.enumerate().rev() {
        let at = list[..unmoved].partition_point(|other| *other <= entry);
        list.copy_within(at..unmoved, at + earlier + 1);
        list[at + earlier] = entry;
        unmoved = at;
    }
    list.len() - unmoved
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Id, Model, Parameter, Schema};

    /// Each of `#2` to `#count` refers to `#1`. The indexes are built.
    fn star(count: u64) -> Model {
        let users: String = (2..=count).map(|id| format!("#{id}=USER(#1);")).collect();
        let model = Model::parse(&Schema::empty(), format!("DATA; #1=HUB(); {users} ENDSEC;"));
        model.inspect(|model| _ = model.store.indexes()).unwrap()
    }

    #[test]
    fn sorted_lists_take_and_lose_several_entries_with_repeats() {
        let mut list = [2, 4, 4, 6, 0, 0, 0, 0];
        insert_sorted(&mut list, [1, 4, 5, 9].into_iter());
        assert_eq!(list, [1, 2, 4, 4, 4, 5, 6, 9]);
        remove_sorted(&mut list, [2, 4, 4, 6].into_iter());
        assert_eq!(list[..4], [1, 4, 5, 9]);
    }

    #[test]
    fn edits_keep_the_indexes() {
        let mut model = star(50);
        model.insert_record("USER", &[Parameter::Reference(Id(1))]).unwrap();
        model.remove(Id(7)).unwrap();
        let indexes = model.store.indexes.get().expect("the indexes were dropped");
        assert_eq!((indexes.changed.len(), indexes.uses(Index(0)).len), (1, 49));
    }

    #[test]
    fn a_long_run_of_costly_edits_drops_them() {
        let mut model = star(2000);
        (2..2000).for_each(|id| model.remove(Id(id)).unwrap());
        assert!(model.store.indexes.get().is_none());
        assert_eq!(model.remove(Id(1)).unwrap_err().to_string(), "#1 is still used by #2000");
    }
}
