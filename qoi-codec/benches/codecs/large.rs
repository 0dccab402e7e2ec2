//! Threads, time per pixel and memory, on photos of 10 to 100 megapixels.

use std::hint::black_box;

use qoi_codec::{Channels, Colorspace, DecodeOptions, EncodeOptions, Header};

use crate::memory::peak_growth;
use crate::picture::Picture;
use crate::race::{Class, best_times};

const WIDTH: usize = 5000;

/// Tiles the RGB pictures of the class named "photo", or of all classes if there is none.
fn tiled_photo(classes: &[Class], megapixels: f64) -> Picture {
    let has_photos = classes.iter().any(|class| class.name == "photo");
    let pictures =
        classes.iter().filter(|class| class.name == "photo" || !has_photos).flat_map(|class| &class.pictures);
    let tiles: Vec<_> = pictures.filter(|picture| picture.header.channels() == Channels::Rgb).collect();
    assert!(!tiles.is_empty(), "--large needs an RGB picture");
    let height = (megapixels * 1e6) as usize / WIDTH;
    let mut pixels = Vec::with_capacity(WIDTH * height * 3);
    for y in 0..height {
        for tile in tiles.iter().cycle().skip(y / 512 * 5) {
            let row_len = tile.header.width() as usize * 3;
            let row = &tile.pixels[y % 512 % tile.header.height() as usize * row_len..][..row_len];
            let missing = (y + 1) * WIDTH * 3 - pixels.len();
            pixels.extend(&row[..row_len.min(missing)]);
            if missing <= row_len {
                break;
            }
        }
    }
    picture(format!("photo, {megapixels} Mpx"), height, pixels)
}

/// After its first pixel it has only DIFF ops, so a decoder that starts from a guess never recovers.
fn drifting_image() -> Picture {
    let pixels = (0..24_000_000u32).flat_map(|at| [at as u8, (at >> 8) as u8, (at >> 16) as u8]);
    picture("never converges, 24 Mpx".to_owned(), 24_000_000 / WIDTH, pixels.collect())
}

fn picture(name: String, height: usize, pixels: Vec<u8>) -> Picture {
    Picture {
        name,
        header: Header::new(WIDTH as u32, height as u32, Channels::Rgb, Colorspace::Srgb).unwrap(),
        pixels,
    }
}

fn encode(picture: &Picture, threads: bool) -> Vec<u8> {
    EncodeOptions::new().threads(threads).encode(picture.header, &picture.pixels).unwrap()
}

fn decode(file: &[u8], threads: bool) -> Vec<u8> {
    DecodeOptions::new().threads(threads).decode(file).unwrap().into_pixels()
}

pub fn report_speed(classes: &[Class]) {
    let threads = std::thread::available_parallelism().map_or(1, usize::from);
    println!("\n| Mpx/s | encode | on {threads} threads | ratio | decode | on {threads} threads | ratio |");
    println!("|---|--:|--:|--:|--:|--:|--:|");
    let photos =
        [0.25, 2.0, 10.0, 24.0, 100.0].into_iter().map(|megapixels| tiled_photo(classes, megapixels));
    for picture in photos.chain([drifting_image()]) {
        let file = encode(&picture, false);
        assert!(encode(&picture, true) == file && decode(&file, true) == picture.pixels, "{}", picture.name);
        let jobs: [&dyn Fn(usize); 4] = [
            &|_| drop(black_box(encode(&picture, false))),
            &|_| drop(black_box(encode(&picture, true))),
            &|_| drop(black_box(decode(&file, false))),
            &|_| drop(black_box(decode(&file, true))),
        ];
        let speed = |seconds: f64| picture.header.pixel_count() as f64 / 1e6 / seconds;
        print!("| {} |", picture.name);
        for pair in best_times(&jobs, 1).chunks(2) {
            print!(" {:.0} | {:.0} | {:.2} |", speed(pair[0]), speed(pair[1]), pair[0] / pair[1]);
        }
        println!();
    }
}

pub fn report_memory(classes: &[Class]) {
    let picture = tiled_photo(classes, 100.0);
    let file = encode(&picture, false);
    println!("\n| Peak memory over input plus output, {} | encode | decode |\n|---|--:|--:|", picture.name);
    for (name, threads) in [("one thread", false), ("threads", true)] {
        let share = |growth: Option<u64>, input: usize| match growth {
            Some(growth) => {
                format!("{:.3}", (input as f64 + growth as f64) / (file.len() + picture.pixels.len()) as f64)
            }
            None => "unknown".to_owned(),
        };
        let encoding = share(peak_growth(|| encode(&picture, threads)), picture.pixels.len());
        println!("| {name} | {encoding} | {} |", share(peak_growth(|| decode(&file, threads)), file.len()));
    }
}
