//! Converting many files into a folder, on all cores.

use std::num::NonZeroUsize;
use std::path::Path;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Instant;
use std::{fs, thread};

use indicatif::{ProgressBar, ProgressStyle};

use super::plan::{Job, Plan};
use super::{Convert, Converted};
use crate::cli::terminal::{Stop, Terminal};
use crate::document::export::Settings;
use crate::document::text::{counted, grouped, io_cause, size};

#[derive(Default)]
struct Tally {
    converted: u64,
    input_bytes: u64,
    output_bytes: u64,
}

pub fn run(convert: &Convert, settings: Settings, terminal: &Terminal) -> Result<(), Stop> {
    let began = Instant::now();
    let plan = Plan::new(&convert.inputs, &convert.output, settings.encoding.extension());
    for (input, cause) in &plan.refused {
        terminal.fail_on(input, cause);
    }

    if !plan.jobs.is_empty() {
        create_folder(&convert.output).map_err(|cause| terminal.fail_on(&convert.output, cause))?;
    }

    let progress = progress_bar(plan.jobs.len());
    let tally = Mutex::new(Tally::default());
    let workers = convert
        .jobs
        .map_or_else(|| thread::available_parallelism().map_or(1, NonZeroUsize::get), usize::from);
    for_each_in_parallel(&plan.jobs, workers, |job| {
        match convert_file(convert, job, settings) {
            Ok(converted) => {
                if let Some(warning) = converted.warning() {
                    progress.suspend(|| terminal.warn_about(&job.input, warning));
                }
                let mut tally = tally.lock().expect("no worker panics while counting");
                tally.converted += 1;
                tally.input_bytes += converted.input_bytes;
                tally.output_bytes += converted.bytes.len() as u64;
            }
            Err((file, cause)) => drop(progress.suspend(|| terminal.fail_on(file, cause))),
        }
        progress.inc(1);
    });
    progress.finish_and_clear();

    terminal.say(summary(&plan, &tally.into_inner().expect("the workers ended well"), began));
    Ok(())
}

/// Plain threads, not rayon's: one of those that waits for the codec's threads would start on further
/// files meanwhile, and memory would no longer be bounded by the number of workers.
fn for_each_in_parallel(jobs: &[Job], workers: usize, work: impl Fn(&Job) + Sync) {
    let next = AtomicUsize::new(0);
    let take_jobs = || {
        while let Some(job) = jobs.get(next.fetch_add(1, Ordering::Relaxed)) {
            work(job);
        }
    };
    thread::scope(|scope| {
        for _ in 1..workers.min(jobs.len()) {
            // If the system refuses a thread, the others do its share.
            let _ = thread::Builder::new().spawn_scoped(scope, take_jobs);
        }
        take_jobs();
    });
}

/// Fails with the file that is at fault, and the cause.
fn convert_file<'a>(
    convert: &Convert,
    job: &'a Job,
    settings: Settings,
) -> Result<Converted, (&'a Path, String)> {
    let (input, output, overwrite) = (job.input.as_path(), job.output.as_path(), convert.overwrite);
    overwrite.check(output).map_err(|cause| (output, cause))?;
    let converted = convert.convert(input, settings, &|_| ()).map_err(|cause| (input, cause.to_string()))?;
    if let Some(folder) = output.parent() {
        create_folder(folder).map_err(|cause| (folder, cause))?;
    }
    overwrite.save(output, &converted.bytes).map_err(|cause| (output, cause))?;
    Ok(converted)
}

fn create_folder(folder: &Path) -> Result<(), String> {
    fs::create_dir_all(folder).map_err(|error| format!("cannot create this folder: {}", io_cause(&error)))
}

/// It draws only on a terminal.
fn progress_bar(files: usize) -> ProgressBar {
    let style =
        ProgressStyle::with_template("{wide_bar:.cyan/dim} {human_pos}/{human_len} files, {eta} left");
    let bar = ProgressBar::new(files as u64).with_style(style.expect("a valid template"));
    bar.tick();
    bar
}

fn summary(plan: &Plan, tally: &Tally, began: Instant) -> String {
    let mut text = format!("Converted {}", counted(tally.converted, "file"));
    if tally.converted > 0 {
        let (from, to) = (size(tally.input_bytes), size(tally.output_bytes));
        text += &format!(" ({from} to {to}) in {:.1} s", began.elapsed().as_secs_f64());
    }
    let failed = (plan.jobs.len() + plan.refused.len()) as u64 - tally.converted;
    if failed > 0 {
        text += &format!("; {} failed", grouped(failed));
    }
    if plan.skipped > 0 {
        text += &format!("; skipped {}", counted(plan.skipped, "other file"));
    }
    text
}
