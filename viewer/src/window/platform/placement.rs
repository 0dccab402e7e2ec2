//! Keeps a new window from opening exactly over another of ours.
//!
//! Each window holds the lock of a numbered slot, and notes its corner in a file beside it. The system frees the
//! lock however the program ends, so nothing needs clearing up.

use std::fs::{self, File};
use std::io::{Seek, Write};
use std::path::{Path, PathBuf};

use eframe::egui::{Plugin, Pos2, Ui, Vec2};
use etcetera::BaseStrategy;

const SLOTS: usize = 32;
/// About a title bar, in points.
const STEP: f32 = 32.0;

/// This window's slot. As a plugin, it notes where the window moves.
pub struct Placement {
    _lock: File,
    note: File,
    corner: Option<Pos2>,
    others: Vec<Pos2>,
}

impl Placement {
    pub fn default_folder() -> Option<PathBuf> {
        let folders = etcetera::choose_base_strategy().ok()?;
        Some(folders.runtime_dir().unwrap_or_else(|| folders.cache_dir()).join("qoi-viewer").join("windows"))
    }

    pub fn claim(folder: &Path) -> Option<Self> {
        fs::create_dir_all(folder).ok()?;
        let (mut free, mut others) = (None, Vec::new());
        for slot in 0..SLOTS {
            let note = folder.join(slot.to_string());
            let lock = File::options().create(free.is_none()).truncate(false).write(true).to_owned();
            let Ok(lock) = lock.open(note.with_extension("lock")) else { break };
            if lock.try_lock().is_err() {
                others.extend(fs::read(note).ok().and_then(|bytes| corner_from(&bytes)));
            } else if free.is_none() {
                free = Some((lock, File::create(note).ok()?));
            }
        }
        free.map(|(lock, note)| Self { _lock: lock, note, corner: None, others })
    }

    /// Takes the first corner, from `wanted` down and to the right, that no other window has.
    pub fn take_corner(&mut self, wanted: Pos2) -> Pos2 {
        let mut corner = wanted;
        // Each other window can be in the way once.
        for _ in &self.others {
            if self.others.iter().any(|&other| (other - corner).abs().max_elem() < STEP / 2.0) {
                corner += Vec2::splat(STEP);
            }
        }
        self.move_to(corner);
        corner
    }

    fn move_to(&mut self, corner: Pos2) {
        if self.corner.replace(corner) != Some(corner) {
            let bytes = [corner.x, corner.y].map(f32::to_le_bytes);
            // At worst, the next window covers this one.
            let _ = self.note.rewind().and_then(|()| self.note.write_all(bytes.as_flattened()));
        }
    }
}

fn corner_from(bytes: &[u8]) -> Option<Pos2> {
    let &[x, y] = bytes.as_chunks().0 else { return None };
    Some(Pos2::new(f32::from_le_bytes(x), f32::from_le_bytes(y)))
}

impl Plugin for Placement {
    fn debug_name(&self) -> &'static str {
        "placement"
    }

    fn on_end_pass(&mut self, ui: &mut Ui) {
        if let Some(window) = ui.input(|input| input.viewport().outer_rect) {
            self.move_to(window.min);
        }
    }
}

#[cfg(test)]
mod tests {
    use eframe::egui::pos2;

    use super::*;

    #[test]
    fn window_steps_aside_for_those_that_are_open_where_they_now_are() {
        let folder = tempfile::tempdir().unwrap();
        let open = |x, y| {
            let mut window = Placement::claim(folder.path()).unwrap();
            (window.take_corner(pos2(x, y)), window)
        };
        let ((first, mut moved), (second, _stays), (third, _also)) =
            (open(100.0, 50.0), open(100.0, 50.0), open(100.0, 50.0));
        assert_eq!([first, second, third], [pos2(100.0, 50.0), pos2(132.0, 82.0), pos2(164.0, 114.0)]);

        moved.move_to(pos2(400.0, 0.0));
        assert_eq!(open(100.0, 50.0).0, pos2(100.0, 50.0));
        assert_eq!(open(400.0, 0.0).0, pos2(432.0, 32.0));
        // Unlike closing the file, this holds while another test's child process has a copy of it.
        #[cfg(unix)]
        moved._lock.unlock().unwrap();
        drop(moved);
        assert_eq!(open(400.0, 0.0).0, pos2(400.0, 0.0));
    }
}
