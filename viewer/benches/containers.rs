//! What listing a file costs: `cargo bench -p qoi-viewer --bench containers -- IMAGE`.
//!
//! Each pair is timed in turns, from the page cache, and the best of each is kept.

use std::error::Error;
use std::fs;
use std::hint::black_box;
use std::time::{Duration, Instant};

use qoi_viewer::document::text::{milliseconds, size};
use qoi_viewer::document::{Contents, Document};

const FRAMES: usize = 1000;
const PASSES: usize = 15;

fn main() -> Result<(), Box<dyn Error>> {
    let image = std::env::args().skip(1).find(|argument| argument != "--bench").ok_or("name an image")?;
    let frame = Document::open(image.as_ref())?.qoi_bytes()?;
    let folder = tempfile::tempdir()?;
    let (single, stream) = (folder.path().join("single.qoi"), folder.path().join("stream.qoi"));
    fs::write(&single, &*frame)?;
    fs::write(&stream, frame.repeat(FRAMES))?;
    println!("A frame takes {}", size(frame.len() as u64));

    race(
        ("listing 1,000 frames", &|| assert_eq!(Contents::open(&stream).unwrap().count(), FRAMES)),
        ("their statistics, in memory", &|| {
            (0..FRAMES).for_each(|_| drop(black_box(qoi_codec::statistics(black_box(&frame)).unwrap())))
        }),
    );
    let contents = Contents::open(&stream)?;
    let open_single = || drop(black_box(Document::open(&single).unwrap()));
    race(
        ("the last frame", &|| drop(black_box(contents.image(FRAMES - 1).unwrap()))),
        ("its own file", &open_single),
    );
    race(
        ("listing and opening one image", &|| {
            drop(black_box(Contents::open(&single).unwrap().image(0).unwrap()))
        }),
        ("opening it", &open_single),
    );
    Ok(())
}

type Runner<'a> = (&'a str, &'a dyn Fn());

fn race(ours: Runner, peer: Runner) {
    let mut best = [Duration::MAX; 2];
    for _ in 0..PASSES {
        for (best, (_, run)) in best.iter_mut().zip([ours, peer]) {
            let start = Instant::now();
            run();
            *best = start.elapsed().min(*best);
        }
    }
    let ([our_time, peer_time], ratio) = (best.map(milliseconds), best[0].div_duration_f64(best[1]));
    println!("{}: {our_time}; {}: {peer_time}; ratio {ratio:.2}", ours.0, peer.0);
}
