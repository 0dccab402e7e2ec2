//! What must hold for any bytes. The command line's tests run these too, on damaged samples.

use std::io::{self, Cursor, Read};

use qoi_codec::DecodeOptions;
use qoi_codec::analysis::Analysis;
use qoi_viewer::document::container::{self, Fault, Images, Input};

/// Larger images are only counted, as a few bytes can ask for millions of pixels.
const MOST_PIXELS: u64 = 1 << 16;

#[derive(Clone, Copy)]
pub struct Target {
    pub name: &'static str,
    /// An input starts with one of these, or gets the first, so that it stays with its parser.
    magics: &'static [&'static [u8]],
    check: fn(&[u8]),
}

pub const TARGETS: [Target; 6] = [
    Target { name: "frames", magics: &[b"qoif"], check: plain_container },
    Target { name: "gcode", magics: &[b";"], check: plain_container },
    Target { name: "bgcode", magics: &[b"GCDE"], check: plain_container },
    Target { name: "gamemaker", magics: &[b"FORM", b"2zoq"], check: plain_container },
    Target {
        name: "compressed",
        magics: &[b"\x1f\x8b", b"\x28\xb5\x2f\xfd", b"\x04\x22\x4d\x18"],
        check: any_container,
    },
    Target { name: "fioq", magics: &[b"fioq"], check: fioq },
];

impl Target {
    /// Panics if we get this input wrong.
    pub fn run(self, input: &[u8]) {
        let has_magic = self.magics.iter().any(|magic| input.starts_with(magic));
        (self.check)(&[if has_magic { &[] } else { self.magics[0] }, input].concat());
    }
}

/// Each image's bytes and fault, and the faults between them.
type Reading = Vec<Result<(Vec<u8>, Option<Fault>), Fault>>;

fn read(input: Input) -> Reading {
    Images::new(input)
        .into_iter()
        .flatten()
        .map(|found| found.map(|image| (image.bytes, image.fault)))
        .collect()
}

/// A pipe that gives a seventh of the file at a time.
struct Trickle(Cursor<Vec<u8>>);

impl Read for Trickle {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = buffer.len().min(1 + self.0.get_ref().len() / 7);
        self.0.read(&mut buffer[..len])
    }
}

fn plain_container(file: &[u8]) {
    let piped = read(Input::of_pipe(Trickle(Cursor::new(file.to_vec()))));
    assert!(piped == check_images(file), "a pipe reads otherwise than a file");
}

/// How much a decompressor gives before an error depends on the size of its reads.
fn any_container(file: &[u8]) {
    check_images(file);
}

/// An image that is called whole decodes, and every way to ask for one gives the same.
fn check_images(file: &[u8]) -> Reading {
    let input = || Input::of_bytes(file.to_vec());
    let reading = read(input());
    let images: Vec<_> = reading.iter().flatten().collect();
    for (bytes, _) in images.iter().filter(|(_, fault)| fault.is_none()) {
        if bytes.starts_with(b"qoif") || bytes.starts_with(b"fioq") {
            let decoded = DecodeOptions::new().max_pixels(MOST_PIXELS).decode(bytes);
            assert!(matches!(decoded, Ok(_) | Err(qoi_codec::Error::OverLimit { .. })), "{decoded:?}");
        }
    }
    let last = container::image_at(input(), images.len().saturating_sub(1)).ok();
    assert!(last.map(|image| (image.bytes, image.fault)).as_ref() == images.last().copied());
    match container::default_image(input()) {
        Ok(_) if file.starts_with(b"qoif") => {}
        Ok(default) => assert!(images.contains(&&(default.bytes, default.fault))),
        Err(error) => assert!(images.is_empty() || error.to_string().contains("checksum"), "{error}"),
    }
    reading
}

/// The decoder, the op iterator, the statistics and the analysis agree, damaged or not.
fn fioq(file: &[u8]) {
    let options = DecodeOptions::new().max_pixels(MOST_PIXELS);
    let Ok(recovered) = options.recover(file) else { return };
    assert_eq!(options.decode(file).err(), recovered.error());
    assert_eq!(qoi_codec::statistics(file).err(), recovered.error());

    let ops = || qoi_codec::ops(file).unwrap();
    let pixels = ops().flat_map(|op| <[u8; 4]>::from(op.pixel()).repeat(op.pixel_count() as usize));
    assert!(pixels.eq(recovered.image().pixels()[..4 * recovered.pixels_found() as usize].iter().copied()));

    let analysis = Analysis::new(file).unwrap();
    let statistics = analysis.statistics();
    let op_bytes: u64 = ops().map(|op| op.bytes().len() as u64).sum();
    assert_eq!(12 + op_bytes + statistics.trailing_bytes(), file.len() as u64);
    assert_eq!(statistics.ops().map(|(_, totals)| totals.pixels).sum::<u64>(), recovered.pixels_found());
}
