//! The few ways in which work is shared between threads. All run on rayon, within one
//! [budget](with_jobs).

mod budget;

use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, mpsc};

pub use budget::{is_in_pool, jobs_for, with_jobs};

/// The numbers of the tasks that are yet to be taken. Each goes to one thread.
#[derive(Debug)]
pub struct Queue {
    next: AtomicUsize,
    count: usize,
}

impl Queue {
    fn of(count: usize) -> Self {
        Self { next: AtomicUsize::new(0), count }
    }

    fn is_empty(&self) -> bool {
        self.next.load(Relaxed) >= self.count
    }
}

impl Iterator for &Queue {
    type Item = usize;

    fn next(&mut self) -> Option<usize> {
        Some(self.next.fetch_add(1, Relaxed)).filter(|&task| task < self.count)
    }
}

/// Runs `lead` on one thread of the pool, and `help` on up to `jobs - 1` others as they come free.
/// A helper that starts late, even after `lead` has ended, must find that nothing is left to do.
fn with_helpers<T: Send>(
    jobs: usize,
    help: impl Fn() + Sync,
    lead: impl FnOnce() -> T + Send,
) -> T {
    let jobs = jobs_for(jobs);
    let pool = (jobs > 1 && !is_in_pool()).then(budget::pool).flatten();
    if jobs == 1 || (pool.is_none() && !is_in_pool()) {
        return lead();
    }
    let together = || {
        rayon_core::in_place_scope(|scope| {
            (1..jobs).for_each(|_| scope.spawn(|_| help()));
            lead()
        })
    };
    match pool {
        Some(pool) => pool.install(together),
        None => together(),
    }
}

/// Runs `work` on up to `jobs` threads, to empty a queue of `count` tasks. Each thread can so keep
/// state from one task to the next.
pub fn share<T: Send>(jobs: usize, count: usize, work: impl Fn(&Queue) -> T + Sync) -> Vec<T> {
    let (queue, (sender, results)) = (Queue::of(count), mpsc::channel());
    let help = || {
        if !queue.is_empty() {
            let _ = sender.send(work(&queue));
        }
    };
    let first = with_helpers(jobs.min(count), help, || work(&queue));
    std::iter::once(first).chain(results.try_iter()).collect()
}

/// The result of `task` for each of `items`, in their order, worked out on up to `jobs` threads.
pub fn map<'i, I: Sync, T: Send>(
    jobs: usize,
    items: &'i [I],
    task: impl Fn(&'i I) -> T + Sync,
) -> Vec<T> {
    let work = |queue: &Queue| queue.map(|at| (at, task(&items[at]))).collect();
    in_order(share(jobs, items.len(), work)).collect()
}

/// As [`map`], for items that `task` takes over, such as the parts of a mutable slice.
pub fn map_owned<I: Send, T: Send>(
    jobs: usize,
    items: impl Iterator<Item = I>,
    task: impl Fn(I) -> T + Sync,
) -> Vec<T> {
    let items: Vec<_> = items.map(|item| Mutex::new(Some(item))).collect();
    let results = map(jobs, &items, |item| item.lock().ok()?.take().map(&task));
    results.into_iter().map(|result| result.expect("each item goes to one task")).collect()
}

/// The numbered results of each thread of [`share`], in the order of their numbers.
pub fn in_order<T>(shares: Vec<Vec<(usize, T)>>) -> impl Iterator<Item = T> {
    let mut all: Vec<_> = shares.into_iter().flatten().collect();
    all.sort_by_key(|&(task, _)| task);
    all.into_iter().map(|(_, result)| result)
}

/// Hands `finish` each of `count` tasks in order, on one thread, until it breaks off. Up to `jobs`
/// threads `prepare` later tasks meanwhile. One that `finish` comes to first is not prepared.
pub fn pipeline<T: Send>(
    jobs: usize,
    count: usize,
    prepare: impl Fn(usize) -> T + Sync,
    mut finish: impl FnMut(usize, Option<T>) -> ControlFlow<()> + Send,
) -> ControlFlow<()> {
    let (mut queue, prepare) = (&Queue::of(count), &prepare);
    // A full channel holds the helpers back, so that few results take up memory at once.
    let (sender, receiver) = mpsc::sync_channel(2 * jobs);
    let help = move || {
        for task in queue {
            // The receiver would wait for ever on a task that panicked, so it gets the panic.
            let result = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| prepare(task)));
            if sender.send((task, result)).is_err() {
                return;
            }
        }
    };
    with_helpers(jobs.min(count), help, move || {
        let mut ready = BTreeMap::new();
        (0..count).try_for_each(|task| {
            while !ready.contains_key(&task) {
                // While a helper is at this task, there is time for a few later ones.
                let mut spare = || (ready.len() < 2 * jobs).then(|| queue.next()).flatten();
                let result = match receiver.try_recv().map_err(|_| spare()) {
                    Ok(result) => Ok(result),
                    Err(Some(mine)) if mine == task => break,
                    Err(Some(later)) => Ok((later, Ok(prepare(later)))),
                    Err(None) => receiver.recv(),
                };
                let Ok((prepared, result)) = result else { break };
                ready.insert(prepared, result.unwrap_or_else(|it| std::panic::resume_unwind(it)));
            }
            finish(task, ready.remove(&task))
        })
    })
}

/// Runs two pieces of work at once, if there is a thread to spare.
pub fn both<A: Send, B: Send>(
    first: impl FnOnce() -> A + Send,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    match (jobs_for(2), is_in_pool()) {
        (2, true) => rayon_core::join(first, second),
        (2, false) => match budget::pool() {
            Some(pool) => pool.join(first, second),
            None => (first(), second()),
        },
        _ => (first(), second()),
    }
}

/// Runs `work` on each of `items`, which may take long and may share out work in turn. `arrived` is
/// given each result with its position, on this thread and as soon as it is there, until it fails.
pub fn for_each_long<I: Sync, T: Send, E>(
    items: &[I],
    work: impl Fn(&I) -> T + Sync,
    mut arrived: impl FnMut(usize, T) -> Result<(), E>,
) -> Result<(), E> {
    let is_shared = items.len() > 1 && !is_in_pool() && jobs_for(2) > 1;
    let Some(pool) = is_shared.then(budget::own_pool).flatten() else {
        return items.iter().enumerate().try_for_each(|(at, item)| arrived(at, work(item)));
    };
    let (queue, work) = (&Queue::of(items.len()), &work);
    pool.in_place_scope(|scope| {
        let (sender, results) = mpsc::channel();
        // One loop on each thread. One that finds no item left then helps the others with theirs.
        scope.spawn_broadcast(move |_, _| {
            let _ = { queue }.try_for_each(|at| sender.send((at, work(&items[at]))));
        });
        results.into_iter().try_for_each(|(at, result)| arrived(at, result))
    })
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;
    use std::num::NonZeroUsize;
    use std::sync::Barrier;
    use std::thread;

    use super::*;

    #[test]
    fn results_keep_their_order_on_any_number_of_threads() {
        let numbers: Vec<u32> = (0..1000).collect();
        let doubled: Vec<u32> = (0..2000).step_by(2).collect();
        for jobs in [0, 1, 7] {
            let results = with_jobs(NonZeroUsize::new(jobs), || map(jobs, &numbers, |it| it * 2));
            assert_eq!(results, doubled);
        }
    }

    #[test]
    fn a_pipeline_finishes_each_task_once_in_order_until_it_breaks_off() {
        for jobs in [1, 2, 7] {
            let mut finished = Vec::new();
            let finish = |task, prepared: Option<usize>| {
                finished.push(prepared.unwrap_or(task * 2));
                if task == 499 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            };
            let run = || pipeline(jobs, 1000, |task| task * 2, finish);
            assert!(with_jobs(NonZeroUsize::new(jobs), run).is_break());
            assert_eq!(finished, (0..1000).step_by(2).collect::<Vec<_>>());
        }
    }

    #[test]
    fn each_job_has_a_thread_of_its_own() {
        let all_started = Barrier::new(3);
        let wait = || map(3, &[(); 3], |()| all_started.wait().is_leader());
        let leaders = with_jobs(NonZeroUsize::new(3), wait);
        assert_eq!(leaders.iter().filter(|&&is_leader| is_leader).count(), 1);
    }

    /// The threads that run the innermost tasks of work that is shared out three levels deep.
    fn threads_used(jobs: usize) -> HashSet<thread::ThreadId> {
        let innermost = || map(8, &[(); 64], |()| thread::current().id());
        let mut used = HashSet::new();
        let note = |_, (first, second): (Vec<_>, Vec<_>)| {
            used.extend(first.into_iter().chain(second));
            Ok::<_, ()>(())
        };
        let run = || for_each_long(&[(); 16], |()| both(innermost, innermost), note);
        with_jobs(NonZeroUsize::new(jobs), run).unwrap();
        used
    }

    #[test]
    fn the_budget_bounds_nested_work() {
        assert_eq!(threads_used(1), [thread::current().id()].into());
        assert!(threads_used(3).len() <= 3);
    }

    #[test]
    fn an_inner_budget_never_raises_an_outer_one() {
        let within = |outer, inner| {
            let count = || with_jobs(NonZeroUsize::new(inner), || jobs_for(usize::MAX));
            with_jobs(NonZeroUsize::new(outer), count)
        };
        assert_eq!([within(1, 4), within(4, 2), within(3, 0)], [1, 2, 3]);
    }
}
