//! Thumbnails in text and binary G-code.

use std::io::Write;

use image::{DynamicImage, ImageFormat};
use serde_json::json;

use super::wrappers::*;
use crate::pictures::*;
use crate::sandbox::Sandbox;

#[test]
fn the_samples_open_in_every_command_whatever_their_name() {
    for (name, picture) in [("gcode-thumbnail.gcode", "gcode-thumbnail.png"), ("print.bgcode", "print.png")] {
        let (sandbox, expected) = (Sandbox::with("a", sample(name)), decoded(&sample(picture)));
        assert!(sandbox.picture_of("a") == expected);
        assert!(
            decoded(&sandbox.qoi_reading("thumbnail - -", &sample(name)).succeeds_silently().stdout)
                == expected
        );
        sandbox.qoi("stats a").succeeds_silently().prints("G-code: ");
        sandbox.qoi("compare a").succeeds_silently().prints("G-code, ");
    }
}

#[test]
fn the_largest_is_the_default_and_any_can_be_picked() {
    let jpeg = as_format(DynamicImage::from(gradient(20, 20)).into_rgb8(), ImageFormat::Jpeg);
    let images = [as_qoi(&sprite(8, 8)), as_png(&sprite(30, 30)), jpeg];
    for file in [gcode(&images).into_bytes(), bgcode(&images.each_ref().map(|image| block(5, image, None)))] {
        let sandbox = Sandbox::with("a", file);
        assert!(sandbox.picture_of("a") == sprite(30, 30));
        sandbox.qoi("convert a b.png").succeeds().says("dropped the file's other images");
        assert!(sandbox.picture_of("--image 1 a") == sprite(8, 8));
        assert_eq!(
            sandbox.qoi("stats --json --image 3 a").succeeds_silently().json_lines()[0]["format"],
            "jpeg"
        );
        sandbox
            .qoi("convert a c.png --image 4")
            .exits(1)
            .says("there is no image 4: the file holds 3 images");
        sandbox.qoi("convert a c.png --image 0").exits(2);
    }
}

#[test]
fn of_two_thumbnails_of_one_size_the_qoi_one_is_the_default() {
    let qoi = as_qoi(&sprite(8, 8));
    let sandbox = Sandbox::with("a", gcode(&[&as_png(&sprite(8, 8)), &qoi]));
    let report = &sandbox.qoi("stats --json a").succeeds().json_lines()[0];
    let outer = thumbnail_comment(("thumbnail_QOI", "1x1"), &qoi).len() - ";\n".len();
    assert_eq!(
        report["wrapping"],
        json!({"layers": ["gcode"], "inner_bytes": qoi.len(), "outer_bytes": outer})
    );
}

#[test]
fn slicers_dialects_are_read() {
    let image = as_qoi(&sprite(9, 9));
    let usual = gcode(&[&image]);
    for text in [
        thumbnail_comment(("thumbnail", "9 9"), &image),
        usual.replace('\n', "\r\n"),
        usual.replace("; ", ";"),
        format!("\u{feff}{usual}"),
        format!("M73 P0\nPRINT_START\n{usual}"),
        format!("EXCLUDE_OBJECT_DEFINE NAME=würfel\n{usual}"),
    ] {
        assert_eq!(
            Sandbox::with("a", &text).qoi("convert a - -t qoi").succeeds_silently().stdout,
            image,
            "{text}"
        );
    }
}

#[test]
fn a_damaged_thumbnail_is_named_and_the_others_are_given() {
    let images = frames(3);
    let [first, second, third] =
        [0, 1, 2].map(|index| thumbnail_comment(("thumbnail", "1x1"), &images[index]));
    let line = second.lines().nth(3).unwrap();
    for (second, cause) in [
        (second.replace(line, ";"), "characters"),
        (second.replace(&line[..5], "; !!!"), "not base64"),
        (second.replace("; thumbnail end\n", ""), "no end line"),
        (gcode(&[b"RIFF what"]), "magic bytes are \"RIFF\""),
        (gcode(&[&images[1][..50]]), "truncated"),
    ] {
        let sandbox = Sandbox::with("a", [&first[..], &second, &third].concat());
        sandbox.qoi("extract a out").exits(1).says("a: image 2: ").says(cause);
        assert_eq!(sandbox.files_in("out"), ["a-000001.qoi", "a-000003.qoi"]);
        assert_eq!(sandbox.qoi("convert a - -t qoi").succeeds().says(cause).stdout, images[2]);
        sandbox.qoi("stats a").succeeds().says("warning: a: image 2: ");
    }
}

#[test]
fn a_failed_crc_is_named_and_its_thumbnail_is_never_given() {
    let images = frames(2);
    let [small, large] = [0, 1].map(|index| block(5, &images[index], None));
    let sandbox = Sandbox::with("a", bgcode(&[small.clone(), with_bit_flipped(&large, 30)]));
    sandbox.qoi("extract a out").exits(1).says("image 2: ").says("(CRC)");
    assert_eq!(sandbox.extracted(), images[..1]);
    sandbox.qoi("convert a b.png --image 2 --recover").exits(1).says("(CRC)");

    let run = Sandbox::with("a", with_bit_flipped(&bgcode(&[small]), 22)).qoi("convert a - -t qoi");
    assert_eq!(run.succeeds().says("the block at byte 10 fails its checksum").stdout, images[0]);
}

#[test]
fn a_thumbnail_in_zlib_is_unpacked_no_further_than_its_header_allows() {
    let in_zlib = |data: &[u8]| {
        let mut encoder = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::fast());
        encoder.write_all(data).unwrap();
        block(5, data, Some(&encoder.finish().unwrap()))
    };
    let image = one_of_each_op();
    let sandbox = Sandbox::with("a", bgcode(&[in_zlib(&image), in_zlib(&[&image[..], &[0; 9999]].concat())]));
    sandbox.qoi("extract a out").exits(1).says("image 2: it goes on past the 72 bytes");
    assert_eq!(sandbox.extracted(), [image]);
}

#[test]
fn a_file_that_gives_no_image_says_why() {
    let thumbnail = block(5, &one_of_each_op(), None);
    for (file, cause) in [
        (b"; a print\nG28\n".to_vec(), "the G-code data holds no thumbnail"),
        (b"Dear reader,\n".to_vec(), "its magic bytes are \"Dear\""),
        (gcode(&frames(1)).as_bytes()[..200].to_vec(), "the G-code data is cut short"),
        (bgcode(&[]), "the binary G-code data holds no thumbnail"),
        (bgcode(std::slice::from_ref(&thumbnail))[..70].to_vec(), "the binary G-code data is cut short"),
        (bgcode(&[block(9, b"", None), thumbnail]), "unknown kind 9"),
        (b"GCDE\x02\0\0\0\0\0".to_vec(), "version 2 of binary G-code is not supported"),
        (b"GCDE\x01\0\0\0\0\0\x05\0\0\0\xff\xff\xff\xff\x02\0\x01\0\x01\0qoif".to_vec(), "cut short"),
    ] {
        let sandbox = Sandbox::with("a", file);
        sandbox.qoi("convert a b.png").exits(1).says(cause);
        sandbox.qoi("extract a out").exits(1).says(cause);
        assert_eq!(sandbox.files_in(""), ["a"]);
    }
}

#[cfg(unix)]
#[test]
fn endless_moves_are_not_read() {
    for file in [gcode(&frames(1)).into_bytes(), sample("print.bgcode")] {
        let sandbox = Sandbox::with("a", file);
        crate::sandbox::run(&mut sandbox.shell("(cat a; yes G1 X10 Y10) | qoi extract - out")).succeeds();
        assert_eq!(sandbox.files_in("out"), ["image-000001.qoi"]);
    }
}
