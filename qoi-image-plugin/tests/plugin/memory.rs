//! On one thread, the coders take under 1 MiB beside the pixels.

use std::io::{self, Cursor};

use image::{DynamicImage, ImageDecoder};
use qoi_image_plugin::{QoiDecoder, QoiEncoder, SaveQoi};

use crate::pictures::{encode, rgb_ops_only, stripes};

/// 1 MiB, less the buffers on the stack.
const MAX_EXTRA_HEAP: u64 = (1024 - 128) << 10;

/// Runs `work` with one thread to use, and says how much heap it took at most.
pub fn peak_heap<T: Send>(work: impl FnOnce() -> T + Send) -> (T, u64) {
    rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap().install(|| {
        let mut result = None;
        let peak = allocation_counter::measure(|| result = Some(work())).bytes_max;
        (result.unwrap(), peak)
    })
}

/// Each has a file of several megabytes. The last two have headers or ops that suggest a draft.
fn large_pictures() -> [DynamicImage; 3] {
    [stripes(2100, 2000), rgb_ops_only(1000, 1000), stripes(0x1_ffff, 8)]
}

#[test]
fn decoding_goes_straight_into_the_buffer_of_image() {
    qoi_image_plugin::register();
    for picture in large_pictures() {
        let (file, mut pixels) = (encode(&picture), vec![0; picture.as_bytes().len()]);
        assert!(file.len() > 2 << 20);

        let (result, plain) = peak_heap(|| QoiDecoder::new(&file[..])?.read_image(&mut pixels));
        assert!(result.is_ok() && pixels == picture.as_bytes());
        let (result, seekable) =
            peak_heap(|| QoiDecoder::seekable(Cursor::new(&file))?.read_image(&mut pixels));
        assert!(result.is_ok());
        let (image, hooked) = peak_heap(|| image::load_from_memory(&file));
        assert!(image.unwrap() == picture);

        let peaks = [plain, seekable, hooked - pixels.len() as u64];
        assert!(peaks.iter().all(|&peak| peak < MAX_EXTRA_HEAP), "{peaks:?}, {} wide", picture.width());
    }
}

#[test]
fn encoding_goes_straight_to_the_writer() {
    let folder = tempfile::tempdir().unwrap();
    let converted = DynamicImage::from(stripes(700, 700).to_rgba16());
    for picture in large_pictures().into_iter().chain([converted]) {
        let (written, to_writer) = peak_heap(|| picture.write_with_encoder(QoiEncoder::new(io::sink())));
        let (saved, to_file) = peak_heap(|| picture.save_qoi(folder.path().join("large.qoi")));
        assert!(written.is_ok() && saved.is_ok());
        assert!(
            to_writer.max(to_file) < MAX_EXTRA_HEAP,
            "{to_writer} and {to_file}, {} wide",
            picture.width()
        );
    }
}
