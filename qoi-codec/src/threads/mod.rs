//! Work that is done on several threads, and then finished in order.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use std::sync::{Mutex, MutexGuard};

use rayon::prelude::*;

/// Smaller images take less time than it may take to wake a thread and fill its caches.
const MIN_PIXELS: u64 = 1 << 21;

pub(crate) fn are_worthwhile(pixels: u64) -> bool {
    pixels >= MIN_PIXELS && rayon::current_num_threads() > 1
}

/// Runs `work` on each job in the current pool, and `finish` on each result in the jobs' order.
///
/// Jobs are started in order. The calling thread finishes what is ready between jobs of its own.
pub(crate) fn in_order<Job, Done: Send>(
    jobs: impl Iterator<Item = Job> + Send,
    work: impl Fn(Job) -> Done + Sync,
    mut finish: impl FnMut(Done),
) {
    let (jobs, results) = (Mutex::new(jobs.fuse().enumerate()), Mutex::new(BTreeMap::new()));
    let work_on_one = || {
        let Some((number, job)) = lock(&jobs).next() else { return false };
        let result = work(job);
        lock(&results).insert(number, result);
        true
    };
    let mut finished = 0;
    let mut finish_ready = || loop {
        let Some(result) = lock(&results).remove(&finished) else { return };
        finish(result);
        finished += 1;
    };
    rayon::in_place_scope(|scope| {
        (1..rayon::current_num_threads()).for_each(|_| scope.spawn(|_| while work_on_one() {}));
        while work_on_one() {
            finish_ready();
        }
        finish_ready();
    });
    finish_ready();
}

/// Runs `work` on a few of the first jobs for each thread of the current pool. Slow work that is done
/// in such rounds holds few results at a time, and lets the pool's other users in between them.
pub(crate) fn map_first_few<Job: Send, Done: Send>(
    jobs: impl Iterator<Item = Job>,
    work: impl Fn(Job) -> Done + Send + Sync,
) -> Vec<Done> {
    let jobs: Vec<Job> = jobs.take(4 * rayon::current_num_threads()).collect();
    jobs.into_par_iter().with_max_len(1).map(work).collect()
}

/// A poisoned lock means that another worker has panicked, and rayon passes that on.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().expect("no worker has panicked")
}

#[cfg(test)]
mod tests;
