//! What the window remembers between runs.
//!
//! The file is one JSON object. Each key is read by itself, so a bad value costs only that setting, and
//! keys that a later release added are written back untouched.

pub mod file;
mod keeper;

use std::ffi::OsString;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use etcetera::BaseStrategy;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};

pub use self::keeper::Keeper;

/// Raised only when a key changes its meaning.
const VERSION: u64 = 1;
const MOST_RECENT: usize = 10;
pub const SMALLEST_WINDOW: [f32; 2] = [760.0, 480.0];
const LARGEST_SIDE: f32 = 16384.0;
pub const INSPECTOR_WIDTHS: RangeInclusive<f32> = 380.0..=640.0;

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
    Diff,
    #[serde(rename = "compare")]
    Formats,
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
        Self::from_keys(Map::new()).0
    }
}

impl Settings {
    /// Where this user's settings are kept.
    pub fn default_path() -> Option<PathBuf> {
        Some(etcetera::choose_base_strategy().ok()?.config_dir().join("qoi-viewer").join("settings.json"))
    }

    /// Puts `path` at the top of the recent list.
    pub fn remember(&mut self, path: &Path) {
        self.recent.retain(|recent| recent != path);
        self.recent.insert(0, path.to_owned());
        self.recent.truncate(MOST_RECENT);
    }

    /// Also names the keys whose values were refused.
    fn from_keys(keys: Map<String, Value>) -> (Self, Vec<&'static str>) {
        let mut keys = Keys { unread: keys, refused: Vec::new() };
        keys.unread.shift_remove("version");
        // A window manager can force any size and place, so an odd one is not the person's mistake.
        let fits =
            |size: &[f32; 2]| (0..2).all(|axis| (SMALLEST_WINDOW[axis]..=LARGEST_SIDE).contains(&size[axis]));
        let is_near = |position: &[f32; 2]| position.iter().all(|value| value.abs() <= LARGEST_SIDE);
        let (narrowest, widest) = INSPECTOR_WIDTHS.into_inner();
        let recent: Vec<Value> = keys.take("recent").unwrap_or_default();
        let recent = recent.into_iter().filter_map(|path| serde_json::from_value::<StoredPath>(path).ok());
        let settings = Self {
            window_size: keys.take("window_size").filter(fits).unwrap_or([1280.0, 720.0]),
            window_position: keys.take("window_position").filter(is_near),
            maximized: keys.take("maximized").unwrap_or(false),
            theme: keys.take("theme").unwrap_or(Theme::System),
            backdrop: keys.take("backdrop").unwrap_or(Backdrop::Checkerboard),
            inspector_open: keys.take("inspector_open").unwrap_or(true),
            inspector_width: keys.take("inspector_width").unwrap_or(400.0_f32).clamp(narrowest, widest),
            tab: keys.take("inspector_tab").unwrap_or(Tab::Breakdown),
            live_reload: keys.take("live_reload").unwrap_or(true),
            recent: recent.map(PathBuf::from).take(MOST_RECENT).collect(),
            unknown: keys.unread,
        };
        (settings, keys.refused)
    }

    fn to_keys(&self) -> Map<String, Value> {
        let known = [
            ("version", json!(VERSION)),
            ("window_size", json!(self.window_size)),
            ("window_position", json!(self.window_position)),
            ("maximized", json!(self.maximized)),
            ("theme", json!(self.theme)),
            ("backdrop", json!(self.backdrop)),
            ("inspector_open", json!(self.inspector_open)),
            ("inspector_width", json!(self.inspector_width)),
            ("inspector_tab", json!(self.tab)),
            ("live_reload", json!(self.live_reload)),
            ("recent", json!(self.recent.iter().map(StoredPath::from).collect::<Vec<_>>())),
        ];
        known.into_iter().map(|(key, value)| (key.to_owned(), value)).chain(self.unknown.clone()).collect()
    }
}

struct Keys {
    unread: Map<String, Value>,
    refused: Vec<&'static str>,
}

impl Keys {
    /// `None` for a key that is missing, null or refused.
    fn take<T: DeserializeOwned>(&mut self, key: &'static str) -> Option<T> {
        let value = serde_json::from_value::<Option<T>>(self.unread.shift_remove(key)?);
        value.inspect_err(|_| self.refused.push(key)).ok()?
    }
}
