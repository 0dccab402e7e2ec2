//! Reading and writing the settings file, which several windows share.

use std::fs;
use std::io::{self, Read};
use std::path::Path;

use serde_json::Value;

use super::Settings;
use crate::document::save::{Existing, save};

/// Far more than any real settings file holds.
const MOST_BYTES: u64 = 1 << 20;

#[derive(Debug)]
pub enum ReadError {
    Io(io::Error),
    /// It is not a JSON object, for this reason.
    Damaged(String),
}

#[derive(Debug)]
pub struct Contents {
    pub settings: Settings,
    /// The keys that got their default, as their value was none that they can have.
    pub refused: Vec<&'static str>,
}

/// A file that is not there, or is empty, gives the defaults.
pub fn read(path: &Path) -> Result<Contents, ReadError> {
    let mut bytes = Vec::new();
    match fs::metadata(path) {
        // Opening a pipe would wait for ever.
        Ok(found) if !found.is_file() => Err(io::Error::other("not a regular file")),
        Ok(_) => fs::File::open(path).and_then(|file| file.take(MOST_BYTES).read_to_end(&mut bytes)),
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(0),
        Err(error) => Err(error),
    }
    .map_err(ReadError::Io)?;
    parse(&bytes).map_err(ReadError::Damaged)
}

/// Writes what changed between `before` and `now`, and keeps whatever another window has written meanwhile.
pub fn update(path: &Path, before: &Settings, now: &Settings) -> io::Result<()> {
    let mut on_disk = read(path).map_or_else(|_| before.clone(), |contents| contents.settings);
    match now.recent.first() {
        _ if now.recent == before.recent => {}
        None => on_disk.recent.clear(),
        Some(newest) => {
            let opened = now.recent.iter().filter(|&path| path == newest || !before.recent.contains(path));
            opened.rev().for_each(|path| on_disk.remember(path));
        }
    }
    let (mut keys, before) = (on_disk.to_keys(), before.to_keys());
    keys.extend(
        now.to_keys().into_iter().filter(|(key, value)| key != "recent" && before.get(key) != Some(value)),
    );

    if let Some(folder) = path.parent() {
        fs::create_dir_all(folder)?;
    }
    save(path, format!("{:#}\n", Value::Object(keys)).as_bytes(), Existing::Replace).map_err(io::Error::other)
}

fn parse(bytes: &[u8]) -> Result<Contents, String> {
    let text = text_of(bytes).ok_or("it is neither UTF-8 nor UTF-16")?;
    let text = if text.trim().is_empty() { "{}" } else { &text };
    let (settings, refused) =
        Settings::from_keys(serde_json::from_str(text).map_err(|error| error.to_string())?);
    Ok(Contents { settings, refused })
}

/// Follows the byte-order mark that Windows editors and shells leave in a file.
fn text_of(bytes: &[u8]) -> Option<String> {
    let utf16 = |bytes: &[u8], unit: fn([u8; 2]) -> u16| {
        String::from_utf16(&bytes.as_chunks().0.iter().copied().map(unit).collect::<Vec<_>>()).ok()
    };
    match bytes {
        [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes),
        [0xef, 0xbb, 0xbf, rest @ ..] | rest => String::from_utf8(rest.to_vec()).ok(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::window::state::settings::{Backdrop, Theme};

    const TEXT: &str = r#"{"theme": "light", "recent": ["/a/é.qoi"]}"#;

    #[test]
    fn file_cut_anywhere_is_damaged() {
        assert!((1..TEXT.len()).all(|length| parse(&TEXT.as_bytes()[..length]).is_err()));
    }

    #[test]
    fn bad_value_costs_only_its_own_setting() {
        let text =
            br#"{"theme": "sepia", "window_size": [-5, 1e30], "backdrop": "black", "recent": [7, "/a"]}"#;
        let expected =
            Settings { backdrop: Backdrop::Black, recent: vec!["/a".into()], ..Settings::default() };
        let contents = parse(text).unwrap();
        assert_eq!((contents.settings, contents.refused), (expected, vec!["theme"]));
    }

    #[test]
    fn keys_of_a_later_release_are_kept() {
        let written =
            parse(br#"{"version": 9, "theme": "dark", "rulers": [1, 2]}"#).unwrap().settings.to_keys();
        assert_eq!((&written["theme"], &written["rulers"]), (&"dark".into(), &[1, 2].into()));
    }

    #[test]
    fn byte_order_marks_are_followed() {
        let marked = format!("\u{feff}{TEXT}");
        let little: Vec<u8> = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let big: Vec<u8> = marked.encode_utf16().flat_map(u16::to_be_bytes).collect();
        let expected =
            Settings { theme: Theme::Light, recent: vec!["/a/é.qoi".into()], ..Settings::default() };
        for bytes in [marked.as_bytes(), &little, &big] {
            assert_eq!(parse(bytes).unwrap().settings, expected);
        }
    }

    #[test]
    fn legacy_code_page_is_not_guessed() {
        assert_eq!(parse(b"{\"recent\": [\"/caf\xe9\"]}").unwrap_err(), "it is neither UTF-8 nor UTF-16");
    }

    #[test]
    fn two_windows_keep_each_others_changes() {
        let folder = tempfile::tempdir().unwrap();
        let (file, start) = (folder.path().join("settings.json"), Settings::default());
        let first = Settings { theme: Theme::Light, recent: vec!["/a".into()], ..start.clone() };
        let second = Settings { backdrop: Backdrop::White, recent: vec!["/b".into()], ..start.clone() };
        update(&file, &start, &first).unwrap();
        update(&file, &start, &second).unwrap();
        let both = Settings { theme: Theme::Light, recent: vec!["/b".into(), "/a".into()], ..second };
        assert_eq!(read(&file).unwrap().settings, both);

        update(&file, &first, &Settings { recent: Vec::new(), ..first.clone() }).unwrap();
        assert_eq!(read(&file).unwrap().settings, Settings { recent: Vec::new(), ..both });
    }

    #[cfg(unix)]
    #[test]
    fn recent_path_that_is_not_unicode_survives_a_restart() {
        use std::os::unix::ffi::OsStrExt;

        let folder = tempfile::tempdir().unwrap();
        let file = folder.path().join("new/settings.json");
        let mut settings = Settings::default();
        settings.remember(Path::new(std::ffi::OsStr::from_bytes(b"/caf\xe9.qoi")));
        update(&file, &Settings::default(), &settings).unwrap();
        assert_eq!(read(&file).unwrap().settings, settings);
    }
}
