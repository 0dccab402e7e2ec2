//! Work done off the window's thread.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;
use std::time::Duration;

use eframe::egui::Context;

/// A worker and the results that it has sent. Dropping it cancels the work and discards late results,
/// so a newer request supersedes an older one by taking its place.
pub struct Job<T> {
    results: Receiver<T>,
    cancelled: Arc<AtomicBool>,
    finished: bool,
}

/// The worker's end of a [`Job`].
pub struct Outlet<T> {
    results: Sender<T>,
    cancelled: Arc<AtomicBool>,
    ctx: Context,
}

impl<T: Send + 'static> Job<T> {
    /// Starts work that has one result. It is handed a flag that is set once nobody wants that result.
    pub fn spawn(ctx: &Context, work: impl FnOnce(&AtomicBool) -> T + Send + 'static) -> Self {
        Self::stream(ctx, |outlet| outlet.send(work(outlet.cancelled())))
    }

    /// Starts work that sends results as they come.
    pub fn stream(ctx: &Context, work: impl FnOnce(&Outlet<T>) + Send + 'static) -> Self {
        let (sender, results) = mpsc::channel();
        let cancelled = Arc::new(AtomicBool::new(false));
        let outlet = Outlet { results: sender, cancelled: Arc::clone(&cancelled), ctx: ctx.clone() };
        thread::spawn(move || {
            work(&outlet);
            // Hang up first, so that the frame which is asked for finds the job finished.
            let Outlet { results, cancelled, ctx } = outlet;
            drop(results);
            if !cancelled.load(Ordering::Relaxed) {
                ctx.request_repaint();
            }
        });
        Self { results, cancelled, finished: false }
    }

    /// The next result, if one is ready.
    pub fn poll(&mut self) -> Option<T> {
        self.wait(Duration::ZERO)
    }

    /// The next result, if one comes within `patience`.
    pub fn wait(&mut self, patience: Duration) -> Option<T> {
        let result = self.results.recv_timeout(patience);
        self.finished = matches!(result, Err(RecvTimeoutError::Disconnected));
        result.ok()
    }

    /// Whether the worker has ended and every result has been taken.
    pub fn is_finished(&self) -> bool {
        self.finished
    }

    /// Takes the result of a one-result job, and empties `slot` once the job is over.
    pub fn take(slot: &mut Option<Self>) -> Option<T> {
        let job = slot.as_mut()?;
        let result = job.poll();
        if result.is_some() || job.is_finished() {
            *slot = None;
        }
        result
    }
}

impl<T> Drop for Job<T> {
    fn drop(&mut self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }
}

impl<T> Outlet<T> {
    pub fn send(&self, result: T) {
        if self.results.send(result).is_ok() {
            self.ctx.request_repaint();
        }
    }

    pub fn cancelled(&self) -> &AtomicBool {
        &self.cancelled
    }
}

/// Runs `work` so that what it does in parallel leaves one core free.
pub fn sparing_one_core<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    let others = thread::available_parallelism().map_or(0, |cores| cores.get() - 1);
    match rayon::ThreadPoolBuilder::new().num_threads(others.max(1)).build() {
        Ok(pool) => pool.install(work),
        Err(_) => work(),
    }
}

/// Work in progress, as the status bar shows it.
pub struct Activity {
    pub label: String,
    /// The share that is done, where that is known.
    pub progress: Option<f32>,
}

impl Activity {
    pub fn new(label: impl Into<String>) -> Self {
        Self { label: label.into(), progress: None }
    }
}
