//! The time that a diagnosis takes, in decodes of the right file, for each mistake.
//!
//! `cargo bench -p qoi-codec --bench diagnosis -- FILE.qoi...` tiles each file to 24 megapixels.

#[path = "../tests/diagnosis/encoder.rs"]
mod encoder;
#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../tests/diagnosis/mistakes.rs"]
mod mistakes;

use std::hint::black_box;
use std::time::Instant;

use encoder::{Encoder, Picture};
use mistakes::{Change, IN_THE_TABLE};
use qoi_codec::diagnosis::{Diagnosis, Reference};
use qoi_codec::{Channels, DecodeOptions, Header};

const WIDTH: usize = 6000;
const HEIGHT: usize = 4000;

/// Every reading gets to the end before it fails.
const LATE_DAMAGE: Change = |it| it.finish = |file| *file.iter_mut().nth_back(9).unwrap() ^= 0x41;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let options = DecodeOptions::new().channels(Channels::Rgba);
    let header = Header::new(WIDTH as u32, HEIGHT as u32, Channels::Rgba, Default::default())?;
    for path in std::env::args().skip(1).filter(|argument| !argument.starts_with("--")) {
        let tile = options.decode(&std::fs::read(&path)?)?;
        let rows =
            tile.pixels().as_chunks::<4>().0.chunks(tile.header().width() as usize).cycle().take(HEIGHT);
        let pixels = rows.flat_map(|row| row.iter().cycle().take(WIDTH)).copied().collect();
        let picture = Picture { width: WIDTH, channels: 4, pixels };
        let reference = Reference::new(header, picture.pixels.as_flattened())?;
        let right = Encoder::RIGHT.encode(&picture);

        println!("{path}\n{:24} {:>14} {:>8}", "In decodes", "With reference", "Alone");
        let one_of_each =
            IN_THE_TABLE.chunk_by(|one, other| one.0 == other.0).map(|all| (all[0].0, all[0].2));
        for (name, change) in
            [("sound", (|_| {}) as Change), ("late damage", LATE_DAMAGE)].into_iter().chain(one_of_each)
        {
            let file = Encoder::with(change).encode(&picture);
            let mut best = [f64::MAX; 3];
            for _ in 0..3 {
                let times = [
                    seconds(|| options.decode(&right)),
                    seconds(|| Diagnosis::new(&file, Some(reference))),
                    seconds(|| Diagnosis::new(&file, None)),
                ];
                best = [0, 1, 2].map(|at| best[at].min(times[at]));
            }
            println!("{name:24} {:14.1} {:8.1}", best[1] / best[0], best[2] / best[0]);
        }
    }
    Ok(())
}

fn seconds<T>(work: impl FnOnce() -> T) -> f64 {
    let start = Instant::now();
    black_box(work());
    start.elapsed().as_secs_f64()
}
