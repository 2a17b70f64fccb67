//! How many threads may work at once, and the rayon pool that holds them.
//!
//! | Where the caller runs | Its work runs on |
//! |---|---|
//! | On a thread of any rayon pool, its own too | That pool |
//! | Within [`with_jobs`] | A pool of that size, which ends with the call |
//! | Anywhere else | A pool with a thread for each core, which the process shares |
//!
//! A pool starts only when some work is large enough to share, and never for a single job. If the
//! system refuses threads, the caller does all the work.

use std::cell::{OnceCell, RefCell};
use std::num::NonZeroUsize;
use std::rc::Rc;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use rayon_core::{ThreadPool, ThreadPoolBuilder};

struct Budget {
    jobs: usize,
    pool: OnceCell<Option<Arc<ThreadPool>>>,
}

thread_local! {
    static BUDGET: RefCell<Option<Rc<Budget>>> = const { RefCell::new(None) };
}

/// Runs `work`, and all that it shares out, on at most `jobs` threads at once. It never raises a
/// limit that is already in force.
pub fn with_jobs<T>(jobs: Option<NonZeroUsize>, work: impl FnOnce() -> T) -> T {
    struct Restore(Option<Rc<Budget>>);

    impl Drop for Restore {
        fn drop(&mut self) {
            BUDGET.set(self.0.take());
        }
    }

    let Some(jobs) = jobs.filter(|jobs| limit().is_none_or(|limit| jobs.get() < limit)) else {
        return work();
    };
    let budget = Budget { jobs: jobs.get(), pool: OnceCell::new() };
    let _restore = Restore(BUDGET.replace(Some(Rc::new(budget))));
    work()
}

/// Whether this thread belongs to a rayon pool. While such a thread waits for work that it shared
/// out, it runs other tasks of the pool, so it must hold no lock that they may need.
pub fn is_in_pool() -> bool {
    rayon_core::current_thread_index().is_some()
}

fn limit() -> Option<usize> {
    let own = BUDGET.with_borrow(|budget| budget.as_ref().map(|budget| budget.jobs));
    own.or_else(|| is_in_pool().then(rayon_core::current_num_threads))
}

/// How many threads to use for work that could keep `useful` of them busy. Small work does not
/// wait for the system to count its cores.
pub fn jobs_for(useful: usize) -> usize {
    static CORES: OnceLock<usize> = OnceLock::new();
    let cores =
        || *CORES.get_or_init(|| std::thread::available_parallelism().map_or(1, Into::into));
    if useful < 2 { 1 } else { useful.min(limit().unwrap_or_else(cores)) }
}

/// The pool for a caller that is in none; `None` if its threads cannot start.
pub(super) fn pool() -> Option<Arc<ThreadPool>> {
    /// With the id of the process, since the child of a `fork` has none of its parent's threads.
    static SHARED: Mutex<Option<(u32, Arc<ThreadPool>)>> = Mutex::new(None);

    if BUDGET.with_borrow(Option::is_some) {
        return own_pool();
    }
    let mut shared = SHARED.lock().unwrap_or_else(PoisonError::into_inner);
    let process = std::process::id();
    if shared.as_ref().is_none_or(|(owner, _)| *owner != process) {
        // Dropping the parent's pool would take locks that its threads may have held.
        std::mem::forget(shared.replace((process, start(jobs_for(usize::MAX))?)));
    }
    shared.as_ref().map(|(_, pool)| pool.clone())
}

/// A pool in which no other caller's work has to wait: the budget's, or else a new one.
pub(super) fn own_pool() -> Option<Arc<ThreadPool>> {
    match BUDGET.with_borrow(Clone::clone) {
        Some(budget) => budget.pool.get_or_init(|| start(budget.jobs)).clone(),
        None => start(jobs_for(usize::MAX)),
    }
}

fn start(threads: usize) -> Option<Arc<ThreadPool>> {
    // As much as a main thread has, since the same work may run on either.
    const STACK: usize = 8 << 20;
    ThreadPoolBuilder::new().num_threads(threads).stack_size(STACK).build().ok().map(Arc::new)
}
