//! JPEGs that are odd, and JPEGs that lack pixels.

use super::ordinary::sample;
use super::{jpeg, to_qoi};
use crate::pictures::*;
use crate::sandbox::{Sandbox, run};

const END: &[u8] = b"\xff\xd9";
const SCAN: &[u8] = b"\xff\xda";

fn places(file: &[u8], marker: &[u8]) -> Vec<usize> {
    (0..file.len()).filter(|&at| file[at..].starts_with(marker)).collect()
}

#[test]
fn missing_pixels_are_an_error_whatever_follows_them() {
    // The larger has another decoder.
    for side in [64, 512] {
        let file = jpeg(gradient(side, side));
        assert!(distance(&decoded(&to_qoi(&file).succeeds_silently().stdout), &gradient(side, side)) < 16);
        for (kept, ending) in [(file.len() - 4, END), (file.len() - 80, END), (file.len() - 80, &[0; 999])] {
            to_qoi(&[&file[..kept], ending].concat()).exits(1).says("cut short");
        }
    }
}

#[test]
fn a_missing_scan_is_an_error() {
    let file = sample("jpeg-separate-scans.jpg");
    let last_scan = *places(&file, SCAN).last().unwrap();
    for ending in [END, b""] {
        to_qoi(&[&file[..last_scan], ending].concat()).exits(1).says("cut short");
    }
    let arithmetic = sample("jpeg-arithmetic.jpg");
    to_qoi(&arithmetic[..arithmetic.len() - 20]).exits(1).says("cut short");
}

#[test]
fn stray_bytes_are_passed_over_and_mentioned_only_beside_the_pixels() {
    let file = jpeg(gradient(64, 64));
    let whole = to_qoi(&file).succeeds_silently().stdout;
    let with_junk = |at: usize| to_qoi(&[&file[..at], &[7; 40], &file[at..]].concat());
    assert_eq!(with_junk(places(&file, SCAN)[0]).succeeds_silently().stdout, whole);
    assert_eq!(with_junk(file.len()).succeeds_silently().stdout, whole);
    assert_eq!(with_junk(file.len() - 2).succeeds().says("may be damaged").stdout, whole);
}

#[test]
fn kinds_that_libjpeg_does_not_read_are_named() {
    let file = jpeg(gradient(8, 8));
    let frame = places(&file, b"\xff\xc0")[0];
    for (at, byte, name) in
        [(1, 0xc3, "lossless JPEG"), (1, 0xc5, "hierarchical JPEG"), (4, 12, "12-bit JPEG")]
    {
        let mut file = file.clone();
        file[frame + at] = byte;
        to_qoi(&file).exits(1).says(&format!("{name} is not supported"));
    }
}

#[test]
fn an_error_of_libjpeg_is_given_in_its_words() {
    let mut file = jpeg(gradient(8, 8));
    let sampling = places(&file, b"\xff\xc0")[0] + 11;
    file[sampling] = 0x99;
    to_qoi(&file).exits(1).says("cannot be read as JPEG: Bogus sampling factors");
}

#[test]
#[ignore = "needs cjpeg and djpeg"]
fn large_files_are_read_as_djpeg_reads_them_and_no_cut_goes_unmentioned() {
    let source = as_format(image::DynamicImage::from(sprite(523, 517)).into_rgb8(), image::ImageFormat::Bmp);
    let sandbox = Sandbox::with("in.bmp", source);
    for options in ["-sample 1x1", "-sample 2x1 -restart 7B", "-optimize", "-grayscale", "-progressive"] {
        let file =
            run(&mut sandbox.command("cjpeg", &format!("-quality 90 {options} in.bmp"))).succeeds().stdout;
        sandbox.write("in.jpg", &file);
        let expected = decoded(&run(&mut sandbox.command("djpeg", "in.jpg")).succeeds().stdout);
        let distance = distance(&decoded(&to_qoi(&file).succeeds_silently().stdout), &expected);
        assert!(distance <= 6, "{options}: off by {distance}");

        let markers = [SCAN, b"\xff\xd3"].into_iter().flat_map(|marker| places(&file, marker).pop());
        for kept in markers.chain([file.len() / 3, file.len() / 2, file.len() - 40]) {
            assert!(to_qoi(&file[..kept]).exits(1).stdout.is_empty());
            let ended = to_qoi(&[&file[..kept], END].concat());
            assert!(
                !ended.status.success() || ended.stderr.contains("lacks its last scans"),
                "{options}: {kept}"
            );
        }
    }
}
