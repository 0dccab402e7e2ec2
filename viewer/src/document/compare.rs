//! Measuring what each format makes of one image.

use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use qoi_codec::{Channels, DecodeOptions};

use super::Document;
use super::container::{self, Compression, Input};
use super::export::{self, Cancel, Encoding, ExportError, Settings};
use super::near_lossless::NearLossless;

/// A step is repeated, and its best time kept, until it has run this often or this long.
const MAX_RUNS: u32 = 20;
const TIME_BUDGET: Duration = Duration::from_millis(200);

/// One format's result. Exporting with `encoding` gives the very file that was measured.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Row {
    pub encoding: Encoding,
    pub bytes: u64,
    pub bits_per_pixel: f64,
    pub encode_time: Duration,
    pub decode_time: Duration,
    /// In decibels, for a lossy encoding. Infinite if it lost nothing.
    pub psnr: Option<f64>,
}

/// The encodings to compare: QOI, PNG, and at each of `methods` both kinds of WebP and near-lossless QOI,
/// then compressed QOI.
pub fn candidates(quality: u8, max_error: u8, methods: &[u8]) -> Vec<Encoding> {
    let lossless = methods.iter().map(|&method| Encoding::LosslessWebP { method });
    let lossy = methods.iter().map(|&method| Encoding::LossyWebP { quality, method });
    let near_lossless = methods.iter().map(|&method| {
        Encoding::NearLossless(NearLossless {
            max_error,
            method,
            drop_hidden_color: false,
            compression: None,
        })
    });
    let compressed = [Compression::Zstd, Compression::Lz4].map(Encoding::Compressed);
    [Encoding::Qoi, Encoding::Png]
        .into_iter()
        .chain(lossless)
        .chain(lossy)
        .chain(near_lossless)
        .chain(compressed)
        .collect()
}

/// Encodes the document and decodes it again, in memory and on this thread alone.
pub fn measure(document: &Document, encoding: Encoding, cancel: &AtomicBool) -> Result<Row, ExportError> {
    let (bytes, encode_time) = best_time(cancel, || match encoding {
        // An export would use every core, which the other encoders do not.
        Encoding::Qoi => Ok(document.encode_qoi(document.header(), false)?),
        Encoding::Compressed(compression) => {
            export::compress(compression, &document.encode_qoi(document.header(), false)?)
        }
        Encoding::NearLossless(search) => search
            .encode(document.header(), document.pixels(), false, cancel, &|_| ())?
            .ok_or(ExportError::Cancelled),
        _ => export::encode(document, Settings::new(encoding), cancel),
    })?;
    let (decoded, decode_time) = best_time(cancel, || decode(&bytes).ok_or(ExportError::Unreadable))?;
    let psnr = match encoding {
        Encoding::LossyWebP { .. } | Encoding::NearLossless(_) => Some(psnr(document.pixels(), &decoded)),
        _ if decoded == document.pixels() => None,
        _ => return Err(ExportError::Unreadable),
    };
    let bytes = bytes.len() as u64;
    let bits_per_pixel = bytes as f64 * 8.0 / document.header().pixel_count() as f64;
    Ok(Row { encoding, bytes, bits_per_pixel, encode_time, decode_time, psnr })
}

fn decode(bytes: &[u8]) -> Option<Vec<u8>> {
    match super::Source::recognise(bytes) {
        Ok(super::Source::Qoi(_)) => {
            Some(DecodeOptions::new().channels(Channels::Rgba).decode(bytes).ok()?.into_pixels())
        }
        Ok(source) => Some(super::import::decode(source, bytes).ok()?.pixels),
        Err(_) => decode(&container::default_image(Input::of_bytes(bytes.to_vec())).ok()?.bytes),
    }
}

fn best_time<T>(
    cancel: &AtomicBool,
    step: impl Fn() -> Result<T, ExportError>,
) -> Result<(T, Duration), ExportError> {
    let (began, mut best, mut runs) = (Instant::now(), Duration::MAX, 0);
    loop {
        Cancel(cancel).check()?;
        let start = Instant::now();
        let output = step()?;
        best = best.min(start.elapsed());
        runs += 1;
        if runs == MAX_RUNS || began.elapsed() >= TIME_BUDGET {
            return Ok((output, best));
        }
    }
}

/// Over red, green and blue. Fully transparent pixels are left out: nobody sees them, and WebP discards them.
pub fn psnr(original: &[u8], decoded: &[u8]) -> f64 {
    let (mut squared_error, mut samples) = (0_u64, 0_u64);
    for (was, is) in original.as_chunks::<4>().0.iter().zip(decoded.as_chunks::<4>().0) {
        if was[3] > 0 {
            squared_error +=
                (0..3).map(|channel| u64::from(was[channel].abs_diff(is[channel])).pow(2)).sum::<u64>();
            samples += 3;
        }
    }
    match squared_error {
        0 => f64::INFINITY,
        _ => 10.0 * (255.0 * 255.0 * samples as f64 / squared_error as f64).log10(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn psnr_of_an_error_of_one_is_48_decibels_whatever_is_under_zero_alpha() {
        let measured = psnr(&[10, 20, 30, 255, 0, 0, 0, 0], &[11, 19, 31, 255, 200, 200, 200, 0]);
        assert!((measured - 48.1308).abs() < 1e-4, "{measured}");
    }

    #[test]
    fn psnr_of_equal_pixels_is_infinite() {
        assert_eq!(psnr(&[1, 2, 3, 0], &[1, 2, 3, 0]), f64::INFINITY);
    }

    #[test]
    fn every_candidate_can_be_cancelled() {
        let document = Document::from_rgba(2, 1, vec![9; 8]).unwrap();
        for encoding in candidates(75, 4, &[4]) {
            assert!(measure(&document, encoding, &AtomicBool::new(false)).is_ok());
            assert!(matches!(
                measure(&document, encoding, &AtomicBool::new(true)),
                Err(ExportError::Cancelled)
            ));
        }
    }
}
