//! Notices when another program changes a file, or the files of a folder.

mod place;
mod stamp;

use std::collections::BTreeMap;
use std::fs;
use std::path::{self, Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;
use std::time::{Duration, Instant};

use notify::{Config, Event, EventKindMask, RecommendedWatcher, RecursiveMode, Watcher};
use place::Place;
pub use stamp::Stamp;

/// A change is reported once the file has been left alone for this long,
const QUIET: Duration = Duration::from_millis(10);
/// or after this long, so that a file that is written without pause is still followed.
const LONGEST_DELAY: Duration = Duration::from_millis(200);
/// How often the files are looked at where no watch can be set, and a single file's folder where one is.
const POLL: Duration = Duration::from_millis(200);
/// How often they are looked at even so: network folders accept a watch and then never use it.
const BACKSTOP: Duration = Duration::from_secs(2);

/// Follows one file or folder until it is dropped.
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
        Self::start_with(Subject::File(absolute(path)), seen, subscribe, on_change)
    }

    /// Like [`Self::start`], for every file directly in `folder`. The first call comes once the watch is set.
    pub fn folder(folder: &Path, on_change: impl FnMut() + Send + 'static) -> Self {
        Self::start_with(Subject::Folder(absolute(folder)), None, subscribe, on_change)
    }

    fn start_with(
        subject: Subject,
        seen: Option<Stamp>,
        subscribe: Subscribe,
        on_change: impl FnMut() + Send + 'static,
    ) -> Self {
        let (signals, inbox) = mpsc::channel();
        let polling = Arc::new(AtomicBool::new(false));
        let follower =
            Follower { subject, subscribe, signals: signals.clone(), inbox, polling: Arc::clone(&polling) };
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

fn absolute(path: &Path) -> PathBuf {
    path::absolute(path).unwrap_or_else(|_| path.to_owned())
}

enum Subject {
    File(PathBuf),
    Folder(PathBuf),
}

impl Subject {
    /// `None` if a folder is missing.
    fn places(&self) -> Option<Vec<Place>> {
        match self {
            Self::File(path) => Place::along_links(path),
            Self::Folder(path) => Some(vec![Place::whole_folder(path)?]),
        }
    }

    fn stamps(&self) -> BTreeMap<PathBuf, Stamp> {
        let files = match self {
            Self::File(path) => vec![path.clone()],
            Self::Folder(path) => {
                fs::read_dir(path).into_iter().flatten().flatten().map(|entry| entry.path()).collect()
            }
        };
        files.into_iter().filter_map(|file| Stamp::of(&file).map(|stamp| (file, stamp))).collect()
    }
}

type Subscribe = fn(&[Place], Sender<Signal>) -> Option<RecommendedWatcher>;

struct Follower {
    subject: Subject,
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
    fn run(self, seen: Option<Stamp>, mut on_change: impl FnMut()) {
        let mut watcher = None;
        let mut watched = None;
        let mut may_have_missed = false;
        let (mut seen, mut news) = match &self.subject {
            Subject::File(path) => {
                (seen.map(|stamp| (path.clone(), stamp)).into_iter().collect(), News::default())
            }
            Subject::Folder(_) => (BTreeMap::new(), News { touched: true, watch_lost: false }),
        };
        let mut next_look = Instant::now();
        loop {
            // The watch is set before the file is looked at, so no write falls between the two.
            // It stays on a folder that is moved away with its parent, and no event tells of that.
            let places = self.subject.places();
            let is_astray = news.watch_lost || watcher.is_none() || places != watched;
            if is_astray {
                watcher = places.as_ref().and_then(|places| (self.subscribe)(places, self.signals.clone()));
                watched = places;
                self.polling.store(watcher.is_none(), Ordering::Relaxed);
            }

            if is_astray || news.touched || Instant::now() >= next_look {
                next_look = Instant::now() + BACKSTOP;
                let stamps = self.subject.stamps();
                let recent = stamps.values().any(Stamp::is_recent);
                if news.touched || stamps != seen || (may_have_missed && !recent) {
                    may_have_missed = recent && !news.touched;
                    seen = stamps;
                    on_change();
                }
            }

            // A listing can be late, and each waking costs an idle window some CPU.
            let can_rest = watcher.is_some() && matches!(self.subject, Subject::Folder(_));
            match self.wait(if can_rest { BACKSTOP } else { POLL }) {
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

fn subscribe(places: &[Place], signals: Sender<Signal>) -> Option<RecommendedWatcher> {
    let watched = places.to_vec();
    let sort_event = move |event: notify::Result<Event>| {
        let is_file = |path: &PathBuf| watched.iter().any(|place| place.holds(path));
        let is_folder = |path: &PathBuf| watched.iter().any(|place| place.folder == *path);
        let signal = match event {
            Ok(event) if event.paths.iter().any(is_file) => Signal::FileTouched,
            Ok(event) if !event.need_rescan() && !event.paths.iter().any(is_folder) => return,
            _ => Signal::WatchLost,
        };
        let _ = signals.send(signal);
    };
    // Without the mask, our own reading of the file would count as an event.
    let config = Config::default().with_event_kinds(EventKindMask::CORE);
    let mut watcher = RecommendedWatcher::new(sort_event, config).ok()?;
    for place in places {
        watcher.watch(&place.folder, RecursiveMode::NonRecursive).ok()?;
    }
    Some(watcher)
}

#[cfg(test)]
mod tests;
