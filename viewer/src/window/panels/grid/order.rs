//! Which files the grid shows, and in what order.

use std::cmp::Reverse;
use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::Ordering;

use eframe::egui::Context;

use super::thumbnails::pixel_count;
use crate::document::text::file_name;
use crate::document::watch::Stamp;
use crate::window::state::Order;
use crate::window::state::job::Job;
use crate::window::state::session::{Entry, Playlist};

/// Each file's pixels, and its stamp when they were counted.
type Survey = HashMap<PathBuf, (Option<Stamp>, Option<u64>)>;

#[derive(Default)]
pub struct Arrangement {
    /// Indices into the playlist.
    pub indices: Vec<usize>,
    /// The playlist's revision, the order and the filter that they are for.
    made_for: Option<(u64, Order, String)>,
    survey: Arc<Survey>,
    surveyed_revision: Option<u64>,
    job: Option<Job<Survey>>,
}

impl Arrangement {
    pub fn is_busy(&self) -> bool {
        self.job.is_some()
    }

    pub fn update(&mut self, ctx: &Context, playlist: &Playlist, order: Order, filter: &str) {
        if let Some(survey) = Job::take(&mut self.job) {
            (self.survey, self.made_for) = (Arc::new(survey), None);
        }
        let revision = playlist.revision();
        if order == Order::BitsPerPixel && self.job.is_none() && self.surveyed_revision != Some(revision) {
            self.surveyed_revision = Some(revision);
            self.job = Some(survey(ctx, playlist.entries().to_vec(), Arc::clone(&self.survey)));
        }
        let wanted = Some((revision, order, filter.to_lowercase()));
        if self.made_for != wanted {
            self.arrange(playlist.entries(), order, &filter.to_lowercase());
            self.made_for = wanted;
        }
    }

    /// The newest, the largest or the dearest comes first. Equals keep the order of their names.
    fn arrange(&mut self, entries: &[Entry], order: Order, filter: &str) {
        let has_every_word = |entry: &Entry| {
            let name = file_name(&entry.path).to_lowercase();
            filter.split_whitespace().all(|word| name.contains(word))
        };
        let is_shown = |entry: &Entry| entry.stamp.is_some() && (filter.is_empty() || has_every_word(entry));
        self.indices = (0..entries.len()).filter(|&index| is_shown(&entries[index])).collect();
        match order {
            Order::Name => {}
            Order::Date => {
                self.indices.sort_by_key(|&index| Reverse(entries[index].stamp.and_then(Stamp::modified)))
            }
            Order::Size => self.indices.sort_by_key(|&index| Reverse(entries[index].stamp.map(Stamp::bytes))),
            // Positive numbers sort as their bits do.
            Order::BitsPerPixel => self.indices.sort_by_cached_key(|&index| {
                let pixels = self.survey.get(&entries[index].path).and_then(|&(_, pixels)| pixels);
                Reverse(bits_per_pixel(&entries[index], pixels).map(f64::to_bits))
            }),
        }
    }
}

/// Of the file as it is stored.
pub fn bits_per_pixel(entry: &Entry, pixels: Option<u64>) -> Option<f64> {
    Some(entry.stamp?.bytes() as f64 * 8.0 / pixels? as f64)
}

/// Reads the header of each file that is new or has changed.
fn survey(ctx: &Context, entries: Vec<Entry>, known: Arc<Survey>) -> Job<Survey> {
    Job::spawn(ctx, move |cancelled| {
        let count = |Entry { path, stamp }| {
            let known = known.get(&path).filter(|(then, _)| *then == stamp).copied();
            let found = known.unwrap_or_else(|| (stamp, pixel_count(&path)));
            (path, found)
        };
        entries.into_iter().take_while(|_| !cancelled.load(Ordering::Relaxed)).map(count).collect()
    })
}
