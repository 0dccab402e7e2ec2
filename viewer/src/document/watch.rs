//! Notices when another program changes a file.
//!
//! The watch is set on the file's folder, because a watch on the file itself goes silent once the file
//! is replaced by a rename.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;
use std::time::{Duration, Instant, SystemTime};

use notify::{Config, Event, EventKindMask, RecommendedWatcher, RecursiveMode, Watcher};

/// A change is reported once the file has been left alone for this long,
const QUIET: Duration = Duration::from_millis(10);
/// or after this long, so that a file that is written without pause is still followed.
const LONGEST_DELAY: Duration = Duration::from_millis(200);
/// How often the file is looked at where no watch can be set.
const POLL: Duration = Duration::from_millis(200);
/// How often it is looked at even so: network folders accept a watch and then never use it.
const BACKSTOP: Duration = Duration::from_secs(2);
/// The coarsest clock of a common file system (FAT). Two writes within it can leave the same stamp.
const CLOCK_STEP: Duration = Duration::from_secs(2);
/// Linux gives up on a chain of links at the same length.
const MOST_LINKS: usize = 40;

/// What the file system says about a file. It differs after a write.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stamp {
    len: u64,
    modified: Option<SystemTime>,
    /// The inode and the time of its last change, which show a replacement that kept size and date.
    #[cfg(unix)]
    inode: (u64, i64, i64),
}

impl Stamp {
    /// The stamp of the file that `path` leads to, if there is one.
    pub fn of(path: &Path) -> Option<Self> {
        #[cfg(unix)]
        use std::os::unix::fs::MetadataExt;

        let metadata = fs::metadata(path).ok()?;
        Some(Self {
            len: metadata.len(),
            modified: metadata.modified().ok(),
            #[cfg(unix)]
            inode: (metadata.ino(), metadata.ctime(), metadata.ctime_nsec()),
        })
    }

    fn is_recent(self) -> bool {
        self.modified.and_then(|time| time.elapsed().ok()).is_some_and(|age| age < CLOCK_STEP)
    }
}

/// Follows one file until it is dropped.
pub struct Watch {
    signals: Sender<Signal>,
    polling: Arc<AtomicBool>,
}

enum Signal {
    FileTouched,
    /// A watched folder was itself moved or removed, or events were lost.
    WatchLost,
    Stop,
}

impl Watch {
    /// Calls `on_change` whenever the file may have changed since it had the stamp `seen`.
    ///
    /// The calls come from the watch's own thread, one at a time, and the last comes after the last write.
    pub fn start(path: &Path, seen: Option<Stamp>, on_change: impl FnMut() + Send + 'static) -> Self {
        Self::start_with(path, seen, subscribe, on_change)
    }

    fn start_with(
        path: &Path,
        seen: Option<Stamp>,
        subscribe: Subscribe,
        on_change: impl FnMut() + Send + 'static,
    ) -> Self {
        let (signals, inbox) = mpsc::channel();
        let polling = Arc::new(AtomicBool::new(false));
        let follower = Follower {
            path: std::path::absolute(path).unwrap_or_else(|_| path.to_owned()),
            subscribe,
            signals: signals.clone(),
            inbox,
            polling: Arc::clone(&polling),
        };
        thread::spawn(move || follower.run(seen, on_change));
        Self { signals, polling }
    }

    /// Whether the system refused a watch, so that changes are found by looking.
    pub fn is_polling(&self) -> bool {
        self.polling.load(Ordering::Relaxed)
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        let _ = self.signals.send(Signal::Stop);
    }
}

type Subscribe = fn(&[PathBuf], Sender<Signal>) -> Option<RecommendedWatcher>;

struct Follower {
    path: PathBuf,
    subscribe: Subscribe,
    signals: Sender<Signal>,
    inbox: Receiver<Signal>,
    polling: Arc<AtomicBool>,
}

/// What arrived during one wait.
#[derive(Default)]
struct News {
    touched: bool,
    watch_lost: bool,
}

impl Follower {
    fn run(self, mut seen: Option<Stamp>, mut on_change: impl FnMut()) {
        let mut watcher = None;
        let mut watched = None;
        let mut news = News::default();
        let mut may_have_missed = false;
        loop {
            // The watch is set before the file is looked at, so no write falls between the two.
            let chain = link_chain(&self.path);
            if news.watch_lost || watcher.is_none() || chain != watched {
                watcher = chain.as_ref().and_then(|chain| (self.subscribe)(chain, self.signals.clone()));
                watched = chain;
                self.polling.store(watcher.is_none(), Ordering::Relaxed);
            }

            let stamp = Stamp::of(&self.path);
            let recent = stamp.is_some_and(Stamp::is_recent);
            if news.touched || stamp != seen || (may_have_missed && !recent) {
                may_have_missed = recent && !news.touched;
                seen = stamp;
                on_change();
            }

            match self.wait(if watcher.is_some() { BACKSTOP } else { POLL }) {
                Some(next) => news = next,
                None => return,
            }
        }
    }

    /// Waits for a burst of signals to end, or for `patience` to pass without one. `None` means stop.
    fn wait(&self, mut patience: Duration) -> Option<News> {
        let mut news = News::default();
        let mut first = None;
        loop {
            match self.inbox.recv_timeout(patience) {
                Ok(Signal::FileTouched) => news.touched = true,
                Ok(Signal::WatchLost) => news = News { touched: true, watch_lost: true },
                Ok(Signal::Stop) | Err(RecvTimeoutError::Disconnected) => return None,
                Err(RecvTimeoutError::Timeout) => return Some(news),
            }
            if first.get_or_insert_with(Instant::now).elapsed() > LONGEST_DELAY {
                return Some(news);
            }
            patience = QUIET;
        }
    }
}

/// `path` and each link that it leads through, under their folders' real names. `None` if a folder is missing.
fn link_chain(path: &Path) -> Option<Vec<PathBuf>> {
    let mut chain = Vec::new();
    let mut next = path.to_owned();
    while chain.len() < MOST_LINKS {
        let folder = fs::canonicalize(next.parent()?).ok()?;
        chain.push(folder.join(next.file_name()?));
        match fs::read_link(&next) {
            Ok(target) => next = folder.join(target),
            Err(_) => break,
        }
    }
    Some(chain)
}

fn subscribe(chain: &[PathBuf], signals: Sender<Signal>) -> Option<RecommendedWatcher> {
    let files = chain.to_vec();
    let sort_event = move |event: notify::Result<Event>| {
        let is_folder = |path: &PathBuf| files.iter().any(|file| file.parent() == Some(path));
        let signal = match event {
            Ok(event) if event.paths.iter().any(|path| files.contains(path)) => Signal::FileTouched,
            Ok(event) if !event.need_rescan() && !event.paths.iter().any(is_folder) => return,
            _ => Signal::WatchLost,
        };
        let _ = signals.send(signal);
    };
    // Without the mask, our own reading of the file would count as an event.
    let config = Config::default().with_event_kinds(EventKindMask::CORE);
    let mut watcher = RecommendedWatcher::new(sort_event, config).ok()?;
    for file in chain {
        watcher.watch(file.parent()?, RecursiveMode::NonRecursive).ok()?;
    }
    Some(watcher)
}

#[cfg(test)]
mod tests;
