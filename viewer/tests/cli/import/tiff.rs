//! TIFF's kinds of pixels, and its several images.

use super::ordinary::sample;
use super::to_qoi;
use crate::pictures::decoded;

const ROLE: u16 = 254;
const WIDTH: u16 = 256;
const BITS: u16 = 258;
const COMPRESSION: u16 = 259;
const PHOTOMETRIC: u16 = 262;
const FILL_ORDER: u16 = 266;
const SAMPLES: u16 = 277;
const PALETTE: u16 = 320;
const EXTRA_SAMPLES: u16 = 338;
const SAMPLE_FORMAT: u16 = 339;

pub type Tags<'a> = &'a [(u16, &'a [u16])];

/// A file of pages that are one row high. A page is one grey byte, unless its tags say otherwise.
pub fn tiff(pages: &[(&[u8], Tags)]) -> Vec<u8> {
    let mut file = b"II*\0\0\0\0\0".to_vec();
    let mut link = 4;
    for &(samples, tags) in pages {
        let (offset, len) = ([file.len() as u16], [samples.len() as u16]);
        file.extend(samples);
        let defaults: Tags =
            &[(WIDTH, &[1]), (257, &[1]), (BITS, &[8]), (PHOTOMETRIC, &[1]), (273, &offset), (279, &len)];
        let tags: std::collections::BTreeMap<_, _> = defaults.iter().chain(tags).copied().collect();
        let mut directory = (tags.len() as u16).to_le_bytes().to_vec();
        for (tag, values) in tags {
            let mut bytes: Vec<u8> = values.iter().flat_map(|value| value.to_le_bytes()).collect();
            if bytes.len() > 4 {
                let place = (file.len() as u32).to_le_bytes().to_vec();
                file.extend(std::mem::replace(&mut bytes, place));
            }
            bytes.resize(4, 0);
            directory.extend(
                [&tag.to_le_bytes()[..], &[3, 0], &(values.len() as u32).to_le_bytes(), &bytes].concat(),
            );
        }
        let start = (file.len() as u32).to_le_bytes();
        file[link..link + 4].copy_from_slice(&start);
        file.extend(directory);
        link = file.len();
        file.extend([0; 4]);
    }
    file
}

#[track_caller]
fn assert_reads(samples: &[u8], tags: Tags, pixels: &[[u8; 4]], warning: &str) {
    let run = to_qoi(&tiff(&[(samples, tags)]));
    let run = if warning.is_empty() { run.succeeds_silently() } else { run.succeeds().says(warning) };
    assert_eq!(*decoded(&run.stdout), *pixels.as_flattened());
}

fn greys<const N: usize>(values: [u8; N]) -> [[u8; 4]; N] {
    values.map(|grey| [grey, grey, grey, 255])
}

#[test]
fn grey_of_any_depth_spans_black_to_white_in_either_polarity_and_fill_order() {
    let three_bits = [0b0000_0110, 0b0111_0000];
    let tags = |photometric, order| {
        [(WIDTH, &[4][..]), (BITS, &[3]), (PHOTOMETRIC, photometric), (FILL_ORDER, order)]
    };
    assert_reads(&three_bits, &tags(&[1], &[1]), &greys([0, 36, 146, 255]), "");
    assert_reads(&three_bits, &tags(&[0], &[1]), &greys([255, 219, 109, 0]), "");
    assert_reads(&three_bits.map(u8::reverse_bits), &tags(&[1], &[2]), &greys([0, 36, 146, 255]), "");
    assert_reads(&[0x80, 0x0f, 0xff], &[(WIDTH, &[2]), (BITS, &[12])], &greys([128, 255]), "12-bit depth");
}

#[test]
fn a_palette_is_read_whichever_half_of_its_values_is_filled() {
    for scale in [257, 256, 1] {
        let palette = [230, 1, 20, 2, 255, 3].map(|value| value * scale);
        let tags: Tags = &[(WIDTH, &[2]), (BITS, &[1]), (PHOTOMETRIC, &[3]), (PALETTE, &palette)];
        assert_reads(&[0b0100_0000], tags, &[[230, 20, 255, 255], [1, 2, 3, 255]], "");
    }
}

#[test]
fn extra_channels_are_read_as_their_tag_says() {
    let rgb = |kind| [(PHOTOMETRIC, &[2][..]), (SAMPLES, &[4]), (EXTRA_SAMPLES, kind)];
    assert_reads(&[100, 50, 0, 128], &rgb(&[2]), &[[100, 50, 0, 128]], "");
    assert_reads(&[100, 50, 0, 128], &rgb(&[1]), &[[199, 100, 0, 128]], "");
    assert_reads(&[100, 50, 0, 128], &rgb(&[0]), &[[100, 50, 0, 255]], "dropped 1 extra channel");
    let alpha_among_masks: Tags = &[(SAMPLES, &[4]), (EXTRA_SAMPLES, &[0, 2, 0])];
    assert_reads(&[9, 1, 77, 2], alpha_among_masks, &[[9, 9, 9, 77]], "dropped 2 extra channels");
}

#[test]
fn cmyk_is_said_to_be_approximated_and_keeps_its_alpha() {
    assert_reads(
        &[255, 0, 0, 0],
        &[(PHOTOMETRIC, &[5]), (SAMPLES, &[4])],
        &[[0, 255, 255, 255]],
        "the CMYK inks",
    );
    let with_alpha: Tags = &[(PHOTOMETRIC, &[5]), (SAMPLES, &[5]), (EXTRA_SAMPLES, &[2])];
    assert_reads(&[0, 255, 0, 55, 90], with_alpha, &[[200, 0, 200, 90]], "the CMYK inks");
}

#[test]
fn any_other_kind_is_refused_by_name() {
    let refusals: [(Tags, &str); 5] = [
        (&[(PHOTOMETRIC, &[8]), (SAMPLES, &[3])], "its kind of pixels (Lab, 3 channels of 8 bits)"),
        (&[(PHOTOMETRIC, &[6]), (SAMPLES, &[3])], "its kind of pixels (YCbCr, 3 channels of 8 bits)"),
        (&[(SAMPLE_FORMAT, &[2])], "its kind of pixels (grey, 1 channel of 8 bits, signed)"),
        (&[(PHOTOMETRIC, &[2]), (SAMPLES, &[3]), (BITS, &[5, 6, 5])], "a mix of depths among its channels"),
        (&[(COMPRESSION, &[3])], "its compression (Group 3 fax)"),
    ];
    for (tags, name) in refusals {
        to_qoi(&tiff(&[(&[0; 3], tags)])).exits(1).says(&format!("{name} is not supported"));
    }
}

#[test]
fn a_preview_gives_way_to_the_full_image_or_is_said_to_be_one() {
    let preview: (&[u8], Tags) = (&[10], &[(ROLE, &[1])]);
    let full = to_qoi(&tiff(&[preview, (&[20, 30], &[(WIDTH, &[2])])])).succeeds_silently();
    assert_eq!(*decoded(&full.stdout), *greys([20, 30]).as_flattened());
    let camera_raw: (&[u8], Tags) = (&[20], &[(PHOTOMETRIC, &[32803])]);
    let run = to_qoi(&tiff(&[preview, camera_raw])).succeeds().says("marked as a preview");
    assert_eq!(*decoded(&run.stdout), *greys([10]).as_flattened());
}

#[test]
fn a_page_is_counted_once_even_if_it_is_cut_off_or_links_back() {
    let mut file = tiff(&[(&[1], &[]), (&[2], &[])]);
    to_qoi(&file[..file.len() - 20]).succeeds().says("dropped 1 further frame");
    file.truncate(file.len() - 4);
    file.extend_from_within(4..8);
    to_qoi(&file).succeeds().says("dropped 1 further frame");
}

#[test]
fn a_strip_that_is_shorter_than_its_rows_is_an_error() {
    to_qoi(&tiff(&[(&[1, 2], &[(WIDTH, &[3])])])).exits(1).says("cut short");
    let mut jpeg = sample("tiff-jpeg.tif");
    jpeg[400..402].copy_from_slice(b"\xff\xd9");
    to_qoi(&jpeg).exits(1).says("cut short");
}
