//! Real pictures, and other decoders.

use std::path::{Path, PathBuf};
use std::process::Command;

use qoi_codec::{Channels, NearLossless};

use super::{assert_flat_areas_are_exact, assert_keeps_the_guarantee};
use crate::picture::{Picture, png_files};
use crate::qoi_h::QoiH;

fn corpus() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared/corpus")
}

/// The size as a share of the exact files', and the PSNR, over all of `photos`.
fn measure(photos: &[Picture], search: NearLossless) -> (f64, f64) {
    let (mut bytes, mut exact_bytes, mut error, mut values) = (0, 0, 0.0, 0);
    for Picture { header, pixels, .. } in photos {
        let file = search.encode(*header, pixels).unwrap();
        let decoded = qoi_codec::decode(&file).unwrap().into_pixels();
        bytes += file.len();
        exact_bytes += qoi_codec::encode(*header, pixels).unwrap().len();
        error +=
            decoded.iter().zip(pixels).map(|(is, was)| f64::from(is.abs_diff(*was)).powi(2)).sum::<f64>();
        values += pixels.len();
    }
    (bytes as f64 / exact_bytes as f64, 10.0 * (255.0 * 255.0 * values as f64 / error).log10())
}

#[test]
#[ignore = "needs ../shared"]
fn photos_meet_the_targets_and_the_slowest_method_beats_the_default() {
    let photos =
        [1, 3, 5, 8].map(|number| Picture::read_png(&corpus().join(format!("photo/kodim0{number}.png"))));
    for (bound, max_size, min_psnr) in [(2, 0.73, 48.0), (4, 0.57, 43.5), (8, 0.47, 41.0)] {
        let default = measure(&photos, NearLossless::new(bound));
        let slowest = measure(&photos, NearLossless::new(bound).method(6));
        for (size, psnr) in [default, slowest] {
            assert!(size <= max_size && psnr >= min_psnr, "at {bound}: {size} of the size, {psnr} dB");
        }
        assert!(slowest.0 < default.0, "at {bound}: {slowest:?} and {default:?}");
    }
}

#[test]
#[ignore = "needs ../shared, a C compiler, qoi.h and ffmpeg"]
fn the_corpus_keeps_the_guarantee_and_qoi_h_and_ffmpeg_read_it() {
    let (reference, folder) = (QoiH::build().unwrap(), tempfile::tempdir().unwrap());
    let (path, pngs) = (folder.path().join("ours.qoi"), png_files(&corpus()));
    assert!(!pngs.is_empty());
    for (number, png) in pngs.iter().enumerate() {
        let Picture { name, header, pixels } = Picture::read_png(png);
        let (bound, method, drops) = ([1, 4, 8, 32][number % 4], (number % 5) as u8, number % 3 == 0);
        let search = NearLossless::new(bound).method(method).drop_hidden_color(drops);
        let file = search.encode(header, &pixels).unwrap();
        let decoded = assert_keeps_the_guarantee(&file, header, &pixels, bound, drops);
        if !drops && name.contains("screenshot") {
            assert_flat_areas_are_exact(header, &pixels, &decoded);
        }
        assert!(*reference.decode(&file) == decoded, "qoi.h misreads {name}");

        std::fs::write(&path, &file).unwrap();
        let form = if header.channels() == Channels::Rgb { "rgb24" } else { "rgba" };
        let mut ffmpeg = Command::new("ffmpeg");
        ffmpeg
            .args(["-nostdin", "-v", "error", "-i"])
            .arg(&path)
            .args(["-pix_fmt", form, "-f", "rawvideo", "-"]);
        assert!(ffmpeg.output().expect("ffmpeg").stdout == decoded, "ffmpeg misreads {name}");
    }
}
