//! Showing how far a long search has come.

use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

const STEPS: u64 = 1000;
/// A bar that is gone sooner is only a flicker.
const QUIET_TIME: Duration = Duration::from_millis(300);

/// Takes the share that is done. It draws only on a terminal, and clears its line when dropped.
pub fn bar() -> impl Fn(f32) {
    let style = ProgressStyle::with_template("{wide_bar:.cyan/dim} {percent}%, {eta} left");
    let bar = ProgressBar::new(STEPS)
        .with_style(style.expect("a valid template"))
        .with_finish(ProgressFinish::AndClear);
    move |done| {
        if bar.elapsed() >= QUIET_TIME {
            bar.set_position((done * STEPS as f32) as u64);
        }
    }
}
