//! Small pictures of the files in view, made off the window's thread.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use eframe::egui::{ColorImage, Context, TextureHandle, TextureOptions};

use crate::document::watch::Stamp;
use crate::document::{self, Document};
use crate::window::panels::canvas::layers::PictureLayer;
use crate::window::panels::canvas::resample;
use crate::window::state::job::Job;
use crate::window::state::region::Region;
use crate::window::state::session::Entry;

/// Each lane has a worker of its own, and takes files of up to this many pixels. So a large file holds up
/// only other large ones.
const LANES: [u64; 3] = [1 << 20, 1 << 25, u64::MAX];

#[derive(Default)]
pub struct Thumbnail {
    /// The file's, in the listing that it was made for.
    stamp: Option<Stamp>,
    pub pixels: Option<u64>,
    pub texture: Option<TextureHandle>,
    /// What is wrong with the file.
    pub problem: Option<String>,
    /// The lane that it waits for.
    lane: Option<usize>,
}

struct Lane {
    job: Job<(Entry, Made)>,
    files: Vec<PathBuf>,
    /// Set to stop after the file in hand. A decode cannot be interrupted, so the lane stays taken until then.
    is_called_off: Arc<AtomicBool>,
}

#[derive(Default)]
struct Made {
    pixels: Option<u64>,
    image: Option<ColorImage>,
    problem: Option<String>,
    lane: Option<usize>,
}

#[derive(Default)]
pub struct Thumbnails {
    made: HashMap<PathBuf, Thumbnail>,
    lanes: [Option<Lane>; LANES.len()],
}

impl Thumbnails {
    pub fn get(&self, path: &Path) -> Option<&Thumbnail> {
        self.made.get(path)
    }

    pub fn is_busy(&self) -> bool {
        self.lanes.iter().any(Option::is_some)
    }

    pub fn receive(&mut self, ctx: &Context) {
        for slot in &mut self.lanes {
            while let Some((entry, made)) = slot.as_mut().and_then(|lane| lane.job.poll()) {
                let Made { pixels, image, problem, lane } = made;
                let texture = match lane {
                    // The old picture stays until the new one is there.
                    Some(_) => self.made.remove(&entry.path).and_then(|old| old.texture),
                    None => image.map(|image| ctx.load_texture("thumbnail", image, TextureOptions::NEAREST)),
                };
                self.made
                    .insert(entry.path, Thumbnail { stamp: entry.stamp, pixels, texture, problem, lane });
            }
            slot.take_if(|lane| lane.job.is_finished());
        }
    }

    /// Makes those `wanted`, in their order and at most `side` pixels wide and high, and forgets all others.
    pub fn request(&mut self, ctx: &Context, wanted: &[&Entry], side: u32) {
        self.made.retain(|path, _| wanted.iter().any(|entry| entry.path == *path));
        for (index, slot) in self.lanes.iter_mut().enumerate() {
            let lane_of = |entry: &Entry| match self.made.get(&entry.path) {
                Some(made) if made.stamp == entry.stamp => made.lane,
                _ => Some(0),
            };
            let due: Vec<_> = wanted.iter().copied().filter(|entry| lane_of(entry) == Some(index)).collect();
            match slot {
                Some(lane) if due.first().is_none_or(|first| !lane.files.contains(&first.path)) => {
                    lane.is_called_off.store(true, Ordering::Relaxed);
                }
                None if !due.is_empty() => {
                    *slot = Some(Lane::start(ctx, index, due.into_iter().cloned().collect(), side))
                }
                _ => {}
            }
        }
    }
}

impl Lane {
    fn start(ctx: &Context, lane: usize, entries: Vec<Entry>, side: u32) -> Self {
        let (files, is_called_off) =
            (entries.iter().map(|entry| entry.path.clone()).collect(), Arc::default());
        let stop: Arc<AtomicBool> = Arc::clone(&is_called_off);
        let job = Job::stream(ctx, move |outlet| {
            let goes_on =
                |_: &Entry| !stop.load(Ordering::Relaxed) && !outlet.cancelled().load(Ordering::Relaxed);
            for entry in entries.into_iter().take_while(goes_on) {
                let made = make(&entry, lane, side);
                outlet.send((entry, made));
            }
        });
        Self { job, files, is_called_off }
    }
}

pub fn pixel_count(path: &Path) -> Option<u64> {
    document::dimensions(path).map(|(width, height)| u64::from(width) * u64::from(height))
}

fn make(entry: &Entry, lane: usize, side: u32) -> Made {
    let pixels = pixel_count(&entry.path);
    // Without a size, take the file for one that packs its pixels tightly.
    let work = pixels.unwrap_or_else(|| entry.stamp.map_or(0, Stamp::bytes).saturating_mul(8));
    if work > LANES[lane] {
        return Made { pixels, lane: LANES.iter().position(|&most| work <= most), ..Made::default() };
    }
    let document = match Document::open(&entry.path) {
        Ok(document) => Arc::new(document),
        Err(error) => return Made { problem: Some(error.to_string()), ..Made::default() },
    };
    let (size, pixels) = ([document.width(), document.height()], Some(document.header().pixel_count()));
    let longest = u64::from(size[0].max(size[1]).max(side));
    let reduced = size.map(|length| (u64::from(length) * u64::from(side) / longest).max(1) as u32);
    let problem = document.damage().map(|damage| damage.cause.to_string());
    let layer = PictureLayer::plain(document);
    let image = resample::tile(&layer, size, reduced, Region::whole(reduced), &AtomicBool::new(false));
    Made { pixels, image, problem, lane: None }
}
