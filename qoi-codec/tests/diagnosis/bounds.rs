//! Memory, and stopping.

use std::sync::atomic::AtomicBool;

use qoi_codec::diagnosis::{Diagnosis, Reference};

use crate::encoder::Encoder;
use crate::mistakes::{IN_THE_TABLE, mistake};
use crate::pictures::{photo, sprite};

#[test]
fn memory_follows_the_file_and_the_reference() {
    let picture = photo(300, 200);
    for (cause, variation, change) in IN_THE_TABLE {
        let file = Encoder::with(change).encode(&picture);
        let peak = allocation_counter::measure(|| drop(picture.diagnose(&file))).bytes_max as usize;
        assert!(peak < 3 * file.len() + 4 * picture.pixels.len() + 65_536, "{cause}, {variation}: {peak}");
    }
}

#[test]
fn a_header_alone_takes_no_memory() {
    let file = b"qoif\0\0\x40\0\0\0\x40\0\x04\0\xfd\xfd\0\0\0\0\0\0\0\x01";
    assert!(allocation_counter::measure(|| drop(Diagnosis::new(file, None))).bytes_max < 65_536);
}

#[test]
fn a_cancelled_diagnosis_gives_nothing() {
    let picture = sprite();
    let file = Encoder::with(mistake("run-bias", "up to 61")).encode(&picture);
    for reference in [None, Reference::new(picture.header(), picture.pixels.as_flattened()).ok()] {
        assert!(Diagnosis::cancellable(&file, reference, &AtomicBool::new(true)).is_none());
    }
}

#[test]
fn a_reference_of_the_wrong_length_is_refused() {
    assert!(matches!(
        Reference::new(sprite().header(), &[0; 4]),
        Err(qoi_codec::Error::PixelsMismatch { .. })
    ));
}
