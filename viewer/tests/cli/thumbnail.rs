//! `qoi thumbnail`.

use std::fs::File;
use std::io::{BufReader, Read};

use image::{Rgba, RgbaImage};

use crate::pictures::*;
use crate::sandbox::Sandbox;

fn thumbnail(image: &RgbaImage, size: u32) -> RgbaImage {
    let sandbox = Sandbox::with("a.qoi", as_qoi(image));
    sandbox.qoi(&format!("thumbnail --size {size} a.qoi no-extension")).succeeds_silently();
    assert!(sandbox.read("no-extension").starts_with(b"\x89PNG"));
    decoded(&sandbox.read("no-extension"))
}

#[test]
fn the_longest_side_fits_and_no_side_vanishes() {
    assert!(distance(&thumbnail(&gradient(300, 200), 75), &gradient(75, 50)) <= 3);
    assert_eq!(thumbnail(&gradient(1, 5000), 64).dimensions(), (1, 64));
}

#[test]
fn a_small_image_is_not_enlarged() {
    assert_eq!(thumbnail(&sprite(16, 12), 128), sprite(16, 12));
}

#[test]
fn hidden_colour_does_not_tint_the_average() {
    let stripes =
        RgbaImage::from_fn(2, 2, |x, _| Rgba(if x == 0 { [255, 0, 0, 255] } else { [0, 255, 0, 0] }));
    assert_eq!(*thumbnail(&stripes, 1), [255, 0, 0, 128]);
}

/// As Tumbler, Thunar's thumbnail service, does.
#[test]
fn a_caller_that_made_the_output_and_holds_it_open_gets_the_picture() {
    let sandbox = Sandbox::with("a.qoi", as_qoi(&sprite(16, 12)));
    for command in ["thumbnail", "convert"] {
        sandbox.write("held.png", "");
        let held = File::open(sandbox.path("held.png")).unwrap();
        sandbox.qoi(&format!("{command} --force a.qoi held.png")).succeeds_silently();
        let png: Vec<u8> = BufReader::new(held).bytes().map(Result::unwrap).collect();
        assert_eq!(decoded(&png), sprite(16, 12));
    }
}
