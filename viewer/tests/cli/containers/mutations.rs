//! The fuzz targets, on small files that are cut and changed at many places.

#[path = "../../../fuzz/targets.rs"]
mod targets;

use qoi_viewer::document::container::Compression;

use super::wrappers::*;
use crate::pictures::one_of_each_op;

#[test]
fn no_cut_or_changed_bit_makes_two_ways_of_reading_disagree() {
    let (image, texture) = (one_of_each_op(), b"fioq\x04\0\x01\0\x05\0\0\0\xfeabc\x42".to_vec());
    let mut files = vec![
        ("frames", image.repeat(3)),
        ("gcode", gcode(&[&image, &image]).into_bytes()),
        ("bgcode", bgcode(&[block(5, &image, None), block(5, &image, None)])),
        ("gamemaker", game_data(12, &[texture.clone(), texture.clone()])),
        ("fioq", texture),
    ];
    files.extend(
        Compression::ALL.map(|compression| ("compressed", compression.pack(&image.repeat(2)).unwrap())),
    );
    for (name, file) in files {
        let target = targets::TARGETS.into_iter().find(|target| target.name == name).unwrap();
        for at in 0..file.len() {
            target.run(&file[..at]);
            target.run(&with_bit_flipped(&file, at));
        }
    }
}
