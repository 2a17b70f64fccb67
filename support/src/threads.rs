//! Sharing work between threads that last only as long as it does, so that a library leaves no
//! pool behind in a build script or a compiler. A thread that the system refuses leaves its share
//! to the others.

use std::collections::BTreeMap;
use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc;
use std::{panic, thread};

/// How many threads can run at once.
pub fn cores() -> NonZeroUsize {
    static CORES: OnceLock<NonZeroUsize> = OnceLock::new();
    *CORES.get_or_init(|| thread::available_parallelism().unwrap_or(NonZeroUsize::MIN))
}

/// How many threads to use for work that could keep `useful` of them busy. Small work does not
/// wait for the system to count its cores.
pub fn jobs_for(useful: usize) -> usize {
    if useful < 2 { 1 } else { useful.min(cores().get()) }
}

/// The numbers of the tasks that are yet to be taken. Each goes to one thread.
#[derive(Debug)]
pub struct Queue {
    next: AtomicUsize,
    count: usize,
}

impl Iterator for &Queue {
    type Item = usize;

    fn next(&mut self) -> Option<usize> {
        Some(self.next.fetch_add(1, Relaxed)).filter(|&task| task < self.count)
    }
}

/// Runs `work` on up to `jobs` threads, this one among them, to empty a queue of `count` tasks.
pub fn share<T: Send>(jobs: usize, count: usize, work: impl Fn(&Queue) -> T + Sync) -> Vec<T> {
    let queue = Queue { next: AtomicUsize::new(0), count };
    thread::scope(|scope| {
        let spawn = |_| thread::Builder::new().spawn_scoped(scope, || work(&queue)).ok();
        let helpers: Vec<_> = (1..jobs.min(count)).map_while(spawn).collect();
        std::iter::once(work(&queue)).chain(helpers.into_iter().map(join)).collect()
    })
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

/// The numbered results of each thread of [`share`], in the order of their numbers.
pub fn in_order<T>(shares: Vec<Vec<(usize, T)>>) -> impl Iterator<Item = T> {
    let mut all: Vec<_> = shares.into_iter().flatten().collect();
    all.sort_by_key(|&(task, _)| task);
    all.into_iter().map(|(_, result)| result)
}

/// Hands `finish` each of `count` tasks in order, on this thread, until it breaks off. Up to `jobs`
/// threads `prepare` later tasks meanwhile. One that this thread comes to first is not prepared.
pub fn pipeline<T: Send>(
    jobs: usize,
    count: usize,
    prepare: impl Fn(usize) -> T + Sync,
    mut finish: impl FnMut(usize, Option<T>) -> ControlFlow<()>,
) -> ControlFlow<()> {
    let (mut queue, prepare) = (&Queue { next: AtomicUsize::new(0), count }, &prepare);
    thread::scope(|scope| {
        // A full channel holds the helpers back, so that few results take up memory at once.
        let (sender, receiver) = mpsc::sync_channel(jobs);
        for _ in 1..jobs.min(count) {
            let (sender, mut queue) = (sender.clone(), queue);
            let help = move || queue.all(|task| sender.send((task, prepare(task))).is_ok());
            let _ = thread::Builder::new().spawn_scoped(scope, help);
        }
        drop(sender);
        let mut ready = BTreeMap::new();
        (0..count).try_for_each(|task| {
            while !ready.contains_key(&task) {
                // While a helper is at this task, there is time for a few later ones.
                let mut spare = || (ready.len() < 2 * jobs).then(|| queue.next()).flatten();
                let result = match receiver.try_recv().map_err(|_| spare()) {
                    Ok(result) => Ok(result),
                    Err(Some(mine)) if mine == task => break,
                    Err(Some(later)) => Ok((later, prepare(later))),
                    Err(None) => receiver.recv(),
                };
                let Ok((prepared, result)) = result else { break };
                ready.insert(prepared, result);
            }
            finish(task, ready.remove(&task))
        })
    })
}

/// Runs `there` on another thread, while `here` runs on this one.
pub fn both<A: Send, B>(there: impl Fn() -> A + Sync, here: impl FnOnce() -> B) -> (A, B) {
    thread::scope(|scope| {
        let helper = thread::Builder::new().spawn_scoped(scope, &there);
        let here = here();
        (helper.map_or_else(|_| there(), join), here)
    })
}

fn join<T>(helper: thread::ScopedJoinHandle<T>) -> T {
    helper.join().unwrap_or_else(|payload| panic::resume_unwind(payload))
}

#[cfg(test)]
mod tests {
    use std::sync::Barrier;

    use super::*;

    #[test]
    fn results_keep_their_order_on_any_number_of_threads() {
        let numbers: Vec<u32> = (0..1000).collect();
        let doubled: Vec<u32> = (0..2000).step_by(2).collect();
        for jobs in [0, 1, 7] {
            assert_eq!(map(jobs, &numbers, |number| number * 2), doubled);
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
            assert!(pipeline(jobs, 1000, |task| task * 2, finish).is_break());
            assert_eq!(finished, (0..1000).step_by(2).collect::<Vec<_>>());
        }
    }

    #[test]
    fn each_job_has_a_thread_of_its_own() {
        let all_started = Barrier::new(3);
        let leaders = map(3, &[(); 3], |()| all_started.wait().is_leader());
        assert_eq!(leaders.iter().filter(|&&is_leader| is_leader).count(), 1);
    }
}
