//! The analysis of a 100-megapixel image: its memory, and the time for one pixel's detail.
//!
//! `cargo bench -p qoi-codec --bench analysis [-- PHOTO.qoi]`
//!
//! The picture is tiled to that size. The default is one of the samples.

use std::error::Error;
use std::hint::black_box;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use qoi_codec::analysis::Analysis;
use qoi_codec::{Channels, Colorspace, Header, Image};

const SIDE: u32 = 10_000;
const PIXELS: u32 = SIDE * SIDE;
const PROBES: u32 = 10_000;

fn main() -> Result<(), Box<dyn Error>> {
    // `cargo test --all-targets` runs this too, but without `--bench`.
    if std::env::args_os().all(|argument| argument != "--bench") {
        return Ok(());
    }
    let path = match std::env::args_os().skip(1).find(|argument| argument != "--bench") {
        // Cargo runs a benchmark in its package's folder, not where the command was typed.
        Some(path) => std::env::var_os("PWD").map_or_else(PathBuf::new, PathBuf::from).join(path),
        None => PathBuf::from("../assets/samples/marble.qoi"),
    };
    let tile = std::fs::read(&path).map_err(|error| format!("{}: {error}", path.display()))?;
    let (header, pixels) = tiled(&qoi_codec::decode(&tile)?)?;

    println!(
        "{:<22} {:>9} {:>8} {:>10} {:>11} {:>12} {:>12}",
        "", "ops", "B/pixel", "analysis", "÷ decode", "mean detail", "worst detail"
    );
    measure("tiled picture", &qoi_codec::encode(header, &pixels)?)?;
    measure("as a draft", &qoi_codec::encode_draft(header, &pixels)?)?;
    drop(pixels);
    let grey_ramp: Vec<u8> = (0..PIXELS).flat_map(|position| [position as u8; 3]).collect();
    let column = Header::new(1, PIXELS, Channels::Rgb, Colorspace::Srgb)?;
    measure("one op a pixel, 1 wide", &qoi_codec::encode(column, &grey_ramp)?)
}

fn tiled(tile: &Image) -> Result<(Header, Vec<u8>), qoi_codec::Error> {
    let channels = tile.header().channels();
    let rows = tile.pixels().chunks(tile.header().width() as usize * channels.count());
    let mut pixels = Vec::new();
    for row in rows.cycle().take(SIDE as usize) {
        pixels.extend(row.iter().cycle().take(SIDE as usize * channels.count()));
    }
    Ok((Header::new(SIDE, SIDE, channels, Colorspace::Srgb)?, pixels))
}

fn timed<T>(work: impl FnOnce() -> T) -> (T, Duration) {
    let start = Instant::now();
    (black_box(work()), start.elapsed())
}

fn measure(name: &str, file: &[u8]) -> Result<(), Box<dyn Error>> {
    let (image, decoding) = timed(|| qoi_codec::decode(file));
    let image = image?;
    let mut result = None;
    let heap = allocation_counter::measure(|| result = Some(timed(|| Analysis::new(file))));
    let (analysis, analysing) = result.expect("it was measured");
    let analysis = analysis?;

    let (width, channels) = (image.header().width(), image.header().channels().count());
    let times = (1..=PROBES).map(|probe| {
        // A stride that is prime to the size spreads the probes, and keeps the caches cold.
        let position = (u64::from(probe) * 61_803_399 % u64::from(PIXELS)) as u32;
        let detail = || {
            let op = analysis.op_at_pixel(position % width, position / width).expect("the pixel is there");
            (op.record().pixel(), op.explanation().to_string(), op.fields().collect::<Vec<_>>(), op)
        };
        let ((pixel, ..), first) = timed(detail);
        assert_eq!(
            <[u8; 4]>::from(pixel)[..channels],
            image.pixels()[position as usize * channels..][..channels]
        );
        // The better of two leaves out the moments when the process was not running.
        (first, first.min(timed(detail).1))
    });
    let (total, worst) = times.fold((Duration::ZERO, Duration::ZERO), |(total, worst), (first, best)| {
        (total + first, worst.max(best))
    });

    println!(
        "{name:<22} {:>9} {:>8.2} {analysing:>10.2?} {:>11.1} {:>12.1?} {worst:>12.1?}",
        analysis.op_count(),
        heap.bytes_max as f64 / f64::from(PIXELS),
        analysing.div_duration_f64(decoding),
        total / PROBES,
    );
    Ok(())
}
