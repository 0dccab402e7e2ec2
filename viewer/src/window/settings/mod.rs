//! What the window remembers between runs.
//!
//! The file is one JSON object. Each key is read by itself, so a bad value costs only that setting, and
//! keys that a later release added are written back untouched.

mod keeper;

use std::ffi::OsString;
use std::fs;
use std::io::{self, Read};
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};

pub use self::keeper::Keeper;
use crate::document::save::{Existing, save};

/// Raised only when a key changes its meaning.
const VERSION: u64 = 1;
const MOST_RECENT: usize = 10;
/// Far more than any real settings file holds.
const MOST_BYTES: u64 = 1 << 20;
pub const SMALLEST_WINDOW: [f32; 2] = [720.0, 480.0];
const LARGEST_SIDE: f32 = 16384.0;
pub const INSPECTOR_WIDTHS: RangeInclusive<f32> = 360.0..=640.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Theme {
    System,
    Light,
    Dark,
}

/// What shows through where a picture is transparent.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Backdrop {
    Checkerboard,
    Black,
    White,
}

/// A page of the inspector.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Tab {
    Breakdown,
    Pixel,
    Ops,
    Charts,
    Compare,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Settings {
    pub window_size: [f32; 2],
    pub window_position: Option<[f32; 2]>,
    pub maximized: bool,
    pub theme: Theme,
    pub backdrop: Backdrop,
    pub inspector_open: bool,
    pub inspector_width: f32,
    pub tab: Tab,
    pub live_reload: bool,
    /// Newest first.
    pub recent: Vec<PathBuf>,
    unknown: Map<String, Value>,
}

/// A path as text or, where it is not Unicode, in the system's own units.
#[derive(Serialize, Deserialize)]
#[serde(untagged)]
enum StoredPath {
    Text(String),
    Raw(OsString),
}

impl From<&PathBuf> for StoredPath {
    fn from(path: &PathBuf) -> Self {
        path.clone().into_os_string().into_string().map_or_else(Self::Raw, Self::Text)
    }
}

impl From<StoredPath> for PathBuf {
    fn from(path: StoredPath) -> Self {
        match path {
            StoredPath::Text(text) => text.into(),
            StoredPath::Raw(raw) => raw.into(),
        }
    }
}

impl Default for Settings {
    fn default() -> Self {
        Self::parse(b"{}")
    }
}

impl Settings {
    /// Where this user's settings are kept.
    pub fn default_path() -> Option<PathBuf> {
        Some(dirs::config_dir()?.join("qoi-viewer").join("settings.json"))
    }

    /// Reads the file. What is missing or damaged gets its default.
    pub fn load(path: &Path) -> Self {
        let mut bytes = Vec::new();
        match fs::File::open(path).and_then(|file| file.take(MOST_BYTES).read_to_end(&mut bytes)) {
            Ok(_) => Self::parse(&bytes),
            Err(_) => Self::default(),
        }
    }

    /// Replaces the file in one step.
    pub fn store(&self, path: &Path) -> io::Result<()> {
        if let Some(folder) = path.parent() {
            fs::create_dir_all(folder)?;
        }
        save(path, format!("{:#}\n", self.to_json()).as_bytes(), Existing::Replace).map_err(io::Error::other)
    }

    /// Puts `path` at the top of the recent list.
    pub fn remember(&mut self, path: &Path) {
        self.recent.retain(|recent| recent != path);
        self.recent.insert(0, path.to_owned());
        self.recent.truncate(MOST_RECENT);
    }

    fn parse(bytes: &[u8]) -> Self {
        let mut keys: Map<String, Value> = serde_json::from_str(&text_of(bytes)).unwrap_or_default();
        let fits = |size: &[f32; 2]| (0..2).all(|axis| (SMALLEST_WINDOW[axis]..=LARGEST_SIDE).contains(&size[axis]));
        let is_near = |position: &[f32; 2]| position.iter().all(|value| value.abs() <= LARGEST_SIDE);
        let recent: Vec<Value> = take(&mut keys, "recent").unwrap_or_default();
        let recent = recent.into_iter().filter_map(|path| serde_json::from_value::<StoredPath>(path).ok());
        keys.shift_remove("version");
        Self {
            window_size: take(&mut keys, "window_size").filter(fits).unwrap_or([1280.0, 720.0]),
            window_position: take(&mut keys, "window_position").filter(is_near),
            maximized: take(&mut keys, "maximized").unwrap_or(false),
            theme: take(&mut keys, "theme").unwrap_or(Theme::System),
            backdrop: take(&mut keys, "backdrop").unwrap_or(Backdrop::Checkerboard),
            inspector_open: take(&mut keys, "inspector_open").unwrap_or(true),
            inspector_width: take(&mut keys, "inspector_width")
                .filter(|width| INSPECTOR_WIDTHS.contains(width))
                .unwrap_or(380.0),
            tab: take(&mut keys, "inspector_tab").unwrap_or(Tab::Breakdown),
            live_reload: take(&mut keys, "live_reload").unwrap_or(true),
            recent: recent.map(PathBuf::from).take(MOST_RECENT).collect(),
            unknown: keys,
        }
    }

    fn to_json(&self) -> Value {
        let mut object = json!({
            "version": VERSION,
            "window_size": self.window_size,
            "window_position": self.window_position,
            "maximized": self.maximized,
            "theme": self.theme,
            "backdrop": self.backdrop,
            "inspector_open": self.inspector_open,
            "inspector_width": self.inspector_width,
            "inspector_tab": self.tab,
            "live_reload": self.live_reload,
            "recent": self.recent.iter().map(StoredPath::from).collect::<Vec<_>>(),
        });
        for (key, value) in &self.unknown {
            object[key] = value.clone();
        }
        object
    }
}

fn take<T: DeserializeOwned>(keys: &mut Map<String, Value>, key: &str) -> Option<T> {
    serde_json::from_value(keys.shift_remove(key)?).ok()
}

/// Follows the byte-order mark that Windows editors and shells leave in a file.
fn text_of(bytes: &[u8]) -> String {
    let utf16 = |bytes: &[u8], unit: fn([u8; 2]) -> u16| {
        String::from_utf16_lossy(&bytes.as_chunks().0.iter().copied().map(unit).collect::<Vec<_>>())
    };
    match bytes {
        [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes),
        [0xef, 0xbb, 0xbf, rest @ ..] | rest => String::from_utf8_lossy(rest).into_owned(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// As release 0.1 wrote it. Every later release must read it the same way.
    const VERSION_1: &str = r#"{"version": 1, "window_size": [900.0, 600.0], "window_position": [10.0, 20.0],
        "maximized": true, "theme": "light", "backdrop": "white", "inspector_open": false,
        "inspector_width": 400.0, "inspector_tab": "ops", "live_reload": false, "recent": ["/a/é.qoi"]}"#;

    #[test]
    fn version_1_is_read_and_written_unchanged() {
        let settings = Settings::parse(VERSION_1.as_bytes());
        assert_eq!((settings.theme, settings.tab, settings.live_reload), (Theme::Light, Tab::Ops, false));
        assert_eq!(settings.to_json(), serde_json::from_str::<Value>(VERSION_1).unwrap());
    }

    #[test]
    fn file_cut_anywhere_gives_the_defaults() {
        for length in 0..VERSION_1.len() {
            assert_eq!(Settings::parse(&VERSION_1.as_bytes()[..length]), Settings::default());
        }
    }

    #[test]
    fn bad_value_costs_only_its_own_setting() {
        let text = r#"{"theme": "sepia", "window_size": [-5, 1e30], "backdrop": "black", "recent": [7, "/a"]}"#;
        let expected = Settings { backdrop: Backdrop::Black, recent: vec!["/a".into()], ..Settings::default() };
        assert_eq!(Settings::parse(text.as_bytes()), expected);
    }

    #[test]
    fn keys_of_a_later_release_are_kept() {
        let written = Settings::parse(br#"{"version": 9, "theme": "dark", "rulers": [1, 2]}"#).to_json();
        assert_eq!((&written["theme"], &written["rulers"]), (&json!("dark"), &json!([1, 2])));
    }

    #[test]
    fn byte_order_marks_are_followed() {
        let marked = format!("\u{feff}{VERSION_1}");
        let little: Vec<u8> = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let big: Vec<u8> = marked.encode_utf16().flat_map(u16::to_be_bytes).collect();
        for bytes in [marked.as_bytes(), &little, &big] {
            assert_eq!(Settings::parse(bytes), Settings::parse(VERSION_1.as_bytes()));
        }
    }

    #[cfg(unix)]
    #[test]
    fn recent_path_that_is_not_unicode_survives_a_restart() {
        use std::os::unix::ffi::OsStringExt;

        let folder = tempfile::tempdir().unwrap();
        let file = folder.path().join("new/settings.json");
        let mut settings = Settings::default();
        settings.remember(Path::new(&OsString::from_vec(b"/caf\xe9.qoi".to_vec())));
        settings.store(&file).unwrap();
        assert_eq!(Settings::load(&file), settings);
    }
}
