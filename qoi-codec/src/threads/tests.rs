//! Strips of a few pixels, so that small images have many seams.

#[allow(dead_code, reason = "the other tests use more of it")]
#[path = "../../tests/codec/scripts.rs"]
mod scripts;

use alloc::vec::Vec;
use std::sync::LazyLock;
use std::vec;

use proptest::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};
use scripts::{Played, scripts, seeded};

use crate::decode::{Canvas, Target};
use crate::header::HEADER_LEN;
use crate::level::Engine;
use crate::scan::measure;
use crate::state::State;
use crate::{EncodeOptions, VectorLevel, decode, encode};

static POOL: LazyLock<ThreadPool> =
    LazyLock::new(|| ThreadPoolBuilder::new().num_threads(3).build().unwrap());

fn engines() -> impl Strategy<Value = Engine> {
    prop::sample::select(VectorLevel::available().map(|level| Engine::best(Some(level))).collect::<Vec<_>>())
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn strips_encode_to_the_serial_bytes(
        script in scripts(1500), engine in engines(), strip in 1..3000usize, piece in 1..200usize,
    ) {
        let Played { header, pixels, .. } = script.play();
        let source = EncodeOptions::new().source(header, &pixels).unwrap();
        let mut file = header.to_bytes().to_vec();
        let sizes = encode::strips::Sizes { strip, piece };
        let state = POOL.install(|| encode::strips::encode(engine, &source, sizes, &mut file)).unwrap();
        encode::write_end(&state, &mut file).unwrap();
        prop_assert!(file == crate::encode(header, &pixels).unwrap());

        let mut ops = vec![0; file.len()];
        let (end, len) = POOL.install(|| encode::strips::encode_into(engine, &source, sizes, &mut ops)).unwrap();
        prop_assert_eq!((&end, len), (&state, file.len() - HEADER_LEN - 8 - usize::from(state.run > 0)));
        prop_assert!(ops[..len] == file[HEADER_LEN..][..len]);
    }

    #[test]
    fn strips_decode_to_the_models_pixels(
        script in scripts(3000), engine in engines(), strip in 1..3000usize, first_piece in 1..600usize,
        (bytes_cut, pixels_cut) in (0..12usize, 0..70usize), (width, padding) in (1..700usize, 0..3usize),
    ) {
        let Played { header, file, pixels } = script.play();
        let (ops, pixel_len) = (&file[HEADER_LEN..(file.len() - 8 - bytes_cut).max(HEADER_LEN)], header.channels().count());
        let room = (pixels.len() / pixel_len).saturating_sub(pixels_cut).max(1);
        let target = Target::new(header.channels(), header.channels()).padded(width, padding);
        let mut output = vec![0xa5; room * pixel_len + (room - 1) / width * padding];
        let sizes = decode::strips::Sizes { shortest_strip: strip, longest_strip: 2 * strip, first_piece };
        let (mut state, mut serial) = (State::START, State::START);
        let done = POOL.install(|| decode::strips::decode((engine, target, sizes), &mut state, ops, &mut output, room));
        prop_assert_eq!(done.plus_pixels(state.run), measure(Engine::Scalar, ops, room as u64));
        let len = done.pixels as usize * pixel_len;
        let rows: Vec<_> = pixels[..len].chunks(width * pixel_len).collect();
        prop_assert!(output.starts_with(&rows.join(&[0xa5; 2][..padding])));

        decode::decode_ops(Engine::Scalar, &mut serial, ops, &mut Canvas::new(target, &mut output, 0..room));
        prop_assert_eq!(state, serial);
    }
}

#[test]
fn results_are_finished_in_order_though_they_come_out_of_it() {
    let mut finished = Vec::new();
    let work = |job: u64| {
        std::thread::sleep(std::time::Duration::from_micros(job % 3 * 200));
        job
    };
    POOL.install(|| super::in_order(0..100, work, |job| finished.push(job)));
    assert!(finished.into_iter().eq(0..100));
}
