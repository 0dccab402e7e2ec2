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
/// No thread waits for another's job: a result that comes early is left in a queue, and whichever
/// thread brings the missing one finishes both.
pub(crate) fn in_order<Job, Done: Send>(
    jobs: impl Iterator<Item = Job> + Send,
    work: impl Fn(Job) -> Done + Sync,
    finish: impl FnMut(Done) + Send,
) {
    let jobs = Mutex::new(jobs.fuse().enumerate());
    let queue = Mutex::new(Queue { results: BTreeMap::new(), next: 0 });
    let finish = Mutex::new(finish);
    let worker = || {
        loop {
            let Some((mut number, job)) = lock(&jobs).next() else { return };
            let result = work(job);
            let mut turn = lock(&queue).offer(number, result);
            while let Some(result) = turn {
                lock(&finish)(result);
                number += 1;
                turn = lock(&queue).advance_to(number);
            }
        }
    };
    rayon::in_place_scope(|scope| {
        (1..rayon::current_num_threads()).for_each(|_| scope.spawn(|_| worker()));
        worker();
    });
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

struct Queue<Done> {
    results: BTreeMap<usize, Done>,
    /// The job that is being finished, or else is the next to be.
    next: usize,
}

impl<Done> Queue<Done> {
    /// Gives the result back if it is its turn, and keeps it otherwise.
    fn offer(&mut self, number: usize, result: Done) -> Option<Done> {
        self.results.insert(number, result);
        self.results.remove(&self.next)
    }

    fn advance_to(&mut self, number: usize) -> Option<Done> {
        self.next = number;
        self.results.remove(&number)
    }
}

/// A poisoned lock means that another worker has panicked, and rayon passes that on.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().expect("no worker has panicked")
}

#[cfg(test)]
mod tests;
