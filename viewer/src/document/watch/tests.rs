use std::io::Write;
use std::sync::atomic::AtomicUsize;

use tempfile::TempDir;

use super::*;

/// A watched file, and what a reader found in it at each reported change.
struct Watched {
    watch: Watch,
    folder: TempDir,
    path: PathBuf,
    contents: Receiver<Option<String>>,
}

impl Watched {
    fn new(subscribe: Subscribe, lay_out: impl FnOnce(&Path) -> PathBuf) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let path = lay_out(folder.path());
        fs::write(&path, "first").unwrap();
        let (sender, contents) = mpsc::channel();
        let file = path.clone();
        let watch = Watch::start_with(Subject::File(path.clone()), None, subscribe, move || {
            let _ = sender.send(fs::read_to_string(&file).ok());
        });
        let watched = Self { folder, path, watch, contents };
        watched.expect(Some("first"));
        watched
    }

    fn plain() -> Self {
        Self::new(subscribe, |folder| folder.join("a.qoi"))
    }

    #[track_caller]
    fn expect(&self, content: Option<&str>) {
        while self.contents.recv_timeout(Duration::from_secs(60)).expect("a change").as_deref() != content {}
    }

    #[track_caller]
    fn write_and_expect(&self, content: &str) {
        fs::write(&self.path, content).unwrap();
        self.expect(Some(content));
    }
}

#[test]
fn slow_write_ends_on_the_whole_content() {
    let watched = Watched::plain();
    let mut file = fs::File::create(&watched.path).unwrap();
    file.write_all(b"one half").unwrap();
    watched.expect(Some("one half"));
    file.write_all(b", the other").unwrap();
    watched.expect(Some("one half, the other"));
    assert!(!watched.watch.is_polling());
}

#[test]
fn every_write_then_rename_is_seen() {
    let watched = Watched::plain();
    for content in ["second", "third"] {
        let temporary = watched.folder.path().join("a.tmp");
        fs::write(&temporary, content).unwrap();
        fs::rename(&temporary, &watched.path).unwrap();
        watched.expect(Some(content));
    }
}

#[test]
fn delete_then_create_is_seen() {
    let watched = Watched::plain();
    fs::remove_file(&watched.path).unwrap();
    watched.expect(None);
    watched.write_and_expect("again");
}

#[test]
fn burst_of_writes_ends_on_the_last() {
    let watched = Watched::plain();
    for number in 1..=100 {
        fs::write(&watched.path, format!("{number:03}")).unwrap();
    }
    watched.expect(Some("100"));
}

#[test]
fn rebuilt_folder_is_watched_again() {
    let watched = Watched::new(subscribe, |folder| {
        fs::create_dir_all(folder.join("build/out")).unwrap();
        folder.join("build/out/a.qoi")
    });
    fs::remove_dir_all(watched.folder.path().join("build")).unwrap();
    watched.expect(None);
    fs::create_dir_all(watched.path.parent().unwrap()).unwrap();
    watched.write_and_expect("rebuilt");
    watched.write_and_expect("and again");
    assert!(!watched.watch.is_polling());
}

#[test]
#[cfg_attr(windows, ignore = "Windows does not move the parent of a watched folder")]
fn the_watch_leaves_a_folder_that_moved_away_with_its_parent() {
    static WATCHES: AtomicUsize = AtomicUsize::new(0);
    let counting: Subscribe = |places, signals| {
        WATCHES.fetch_add(1, Ordering::Relaxed);
        subscribe(places, signals)
    };
    let watched = Watched::new(counting, |folder| {
        fs::create_dir_all(folder.join("build/out")).unwrap();
        folder.join("build/out/a.qoi")
    });
    let in_root = |name| watched.folder.path().join(name);
    fs::create_dir_all(in_root("new/out")).unwrap();
    fs::write(in_root("new/out/a.qoi"), "rebuilt").unwrap();
    fs::rename(in_root("build"), in_root("old")).unwrap();
    fs::rename(in_root("new"), in_root("build")).unwrap();
    watched.expect(Some("rebuilt"));
    watched.write_and_expect("and again");
    assert!(WATCHES.load(Ordering::Relaxed) > 1);
}

#[test]
fn a_name_in_another_case_is_heard_of() {
    let folder = tempfile::tempdir().unwrap();
    let (sender, signals) = mpsc::channel();
    let _watcher = subscribe(&Place::along_links(&folder.path().join("PIC.QOI")).unwrap(), sender).unwrap();
    fs::write(folder.path().join("pic.qoi"), "first").unwrap();
    while !matches!(signals.recv_timeout(Duration::from_secs(60)).unwrap(), Signal::FileTouched) {}
}

#[test]
fn a_folder_reports_at_once_and_then_each_file_that_comes_changes_or_goes() {
    for subscribe in [subscribe, |_: &[Place], _| None] as [Subscribe; 2] {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.qoi");
        let (file, (sender, contents)) = (path.clone(), mpsc::channel());
        let watch = Watch::start_with(Subject::Folder(folder.path().into()), None, subscribe, move || {
            let _ = sender.send(fs::read_to_string(&file).ok());
        });
        let watched = Watched { watch, folder, path, contents };
        watched.expect(None);
        watched.write_and_expect("new");
        watched.write_and_expect("changed");
        fs::remove_file(&watched.path).unwrap();
        watched.expect(None);
    }
}

#[cfg(unix)]
#[test]
fn link_is_followed_to_its_target_and_to_a_new_one() {
    use std::os::unix::fs::symlink;

    let watched = Watched::new(subscribe, |folder| {
        fs::create_dir(folder.join("real")).unwrap();
        symlink("real/a.qoi", folder.join("link.qoi")).unwrap();
        folder.join("link.qoi")
    });
    let root = fs::canonicalize(watched.folder.path()).unwrap();
    let places = Place::along_links(&watched.path).unwrap();
    assert!(places[0].holds(&root.join("link.qoi")) && places[1].holds(&root.join("real/a.qoi")));
    fs::write(root.join("real/a.qoi"), "target").unwrap();
    watched.expect(Some("target"));

    fs::remove_file(&watched.path).unwrap();
    symlink("real/b.qoi", &watched.path).unwrap();
    fs::write(root.join("real/b.qoi"), "other target").unwrap();
    watched.expect(Some("other target"));
}

#[test]
fn file_is_polled_where_no_watch_can_be_set() {
    let watched = Watched::new(|_, _| None, |folder| folder.join("a.qoi"));
    assert!(watched.watch.is_polling());
    watched.write_and_expect("FIRST");
}

#[test]
fn only_writes_to_the_file_itself_raise_a_signal() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.qoi");
    fs::write(&path, "first").unwrap();
    let (sender, signals) = mpsc::channel();
    let _watcher = subscribe(&Place::along_links(&path).unwrap(), sender).unwrap();

    // Other systems replay events from just before the watch was set.
    if cfg!(target_os = "linux") {
        fs::read(&path).unwrap();
        fs::write(folder.path().join("b.qoi"), "neighbour").unwrap();
        assert!(signals.recv_timeout(Duration::from_millis(200)).is_err());
    }
    fs::write(&path, "second").unwrap();
    assert!(signals.recv_timeout(Duration::from_secs(60)).is_ok());
}

#[test]
fn dropping_the_watch_ends_its_thread() {
    let Watched { watch, contents, folder: _folder, .. } = Watched::plain();
    drop(watch);
    let end = std::iter::repeat_with(|| contents.recv_timeout(Duration::from_secs(60))).find_map(Result::err);
    assert_eq!(end, Some(RecvTimeoutError::Disconnected));
}
