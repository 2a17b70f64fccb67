//! Sorts every reference of a store by its target, with a counting sort.
//!
//! Each thread has one range of the instances, both as users and as targets. It sets aside the
//! references that leave its range, and the thread that has their target puts them in place.

use expressc_support::threads;

use super::{Link, Use};
use crate::store::{Index, Store};

/// With more ranges, most references would be set aside.
const MOST_JOBS: usize = 4;

/// The fields `starts` and `uses` of [`Indexes`](super::Indexes).
pub(super) fn sorted_uses(store: &Store, jobs: usize) -> (Vec<u32>, Vec<Use>) {
    let count = store.rows.len();
    let size = count.div_ceil(jobs.min(MOST_JOBS)).max(1);
    let firsts = || (0..).step_by(size).map(Index);
    let mut starts = vec![0u32; count + 1];
    // Each instance has one slot, which first counts its uses and is then the cursor for writing
    // them. The cursor ends where the next instance's uses start, as `starts` requires.
    let slots = &mut starts[1..];

    let set_aside =
        threads::map_owned(jobs, slots.chunks_mut(size).zip(firsts()), |(own, first)| {
            let mut others: Vec<Link> = Vec::new();
            each_use(store, first, own.len(), |target, usage| match slot(own, first, target) {
                Some(count) => *count += 1,
                None => others.push((target, usage)),
            });
            others
        });
    set_aside.iter().flatten().for_each(|(target, _)| slots[target.0 as usize] += 1);

    let totals: Vec<u32> = slots.chunks(size).map(|counts| counts.iter().sum()).collect();
    let mut uses = vec![Use::VACANT; totals.iter().sum::<u32>() as usize];
    let (mut rest, mut offset) = (&mut uses[..], 0);
    let ranges = slots.chunks_mut(size).zip(firsts()).zip(totals).map(|((slots, first), total)| {
        let uses = rest.split_off_mut(..total as usize).expect("the totals add up");
        offset += total;
        Range { first, slots, uses, offset: offset - total }
    });
    threads::map_owned(jobs, ranges, |range| range.fill(store, &set_aside));
    (starts, uses)
}

/// One thread's instances: a slot for each, and the part of the index that their uses fill.
struct Range<'a> {
    first: Index,
    slots: &'a mut [u32],
    uses: &'a mut [Use],
    /// How many uses the earlier ranges have.
    offset: u32,
}

impl Range<'_> {
    fn fill(self, store: &Store, set_aside: &[Vec<Link>]) {
        let Self { first, slots, uses, offset } = self;
        let (len, mut start) = (slots.len(), 0);
        slots.iter_mut().for_each(|slot| start += std::mem::replace(slot, start));
        let mut put = |target, usage| {
            if let Some(next) = slot(slots, first, target) {
                uses[*next as usize] = usage;
                *next += 1;
            }
        };
        each_use(store, first, len, &mut put);
        set_aside.iter().flatten().for_each(|&(target, usage)| put(target, usage));

        let mut start = 0;
        for end in slots {
            if *end - start > 1 {
                uses[start as usize..*end as usize].sort_unstable();
            }
            start = *end;
            *end += offset;
        }
    }
}

/// That of `target`, if it is among the `slots` of the instances from `first` on.
#[inline(always)]
fn slot(slots: &mut [u32], first: Index, target: Index) -> Option<&mut u32> {
    slots.get_mut(target.0.wrapping_sub(first.0) as usize)
}

/// Visits each reference that `count` instances from `first` on hold.
fn each_use(store: &Store, first: Index, count: usize, mut visit: impl FnMut(Index, Use)) {
    (first.0..).take(count).for_each(|user| store.each_use_by(Index(user), &mut visit));
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Model, Schema};

    #[test]
    fn any_number_of_ranges_gives_the_sorted_references() {
        for count in [0, 1, 2, 50] {
            let record = |n| format!("#{n}=A(#{},(#0,B(#{}),#{n}),#99);", n * 7 % count, n / 2);
            let text = format!("DATA;{}ENDSEC;", (0..count).map(record).collect::<String>());
            let store = Model::parse(&Schema::empty(), text).unwrap().store;
            let mut expected = Vec::new();
            store.live().for_each(|user| store.each_use_by(user, |to, it| expected.push((to, it))));
            expected.sort();
            for jobs in 1..=5 {
                let (starts, uses) = sorted_uses(&store, jobs);
                let links = (0..).map(Index).zip(starts.windows(2)).flat_map(|(target, run)| {
                    uses[run[0] as usize..run[1] as usize].iter().map(move |&it| (target, it))
                });
                assert_eq!(links.collect::<Vec<_>>(), expected);
            }
        }
    }
}
