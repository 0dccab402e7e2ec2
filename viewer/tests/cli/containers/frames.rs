//! QOI files end to end.

use super::wrappers::*;
use crate::pictures::*;
use crate::sandbox::Sandbox;

#[test]
fn frames_are_cut_by_their_pixels_and_copied_byte_for_byte() {
    // These ops spell the end marker, and then a header.
    let mimic = qoi_of_ops(22, &[&[0, 0, 0, 0, 0, 0, 0, 1][..], &one_of_each_op()[..14]].concat());
    let images = [frames(11), vec![mimic, one_of_each_op()]].concat();
    let sandbox = Sandbox::with("a.qoi", images.concat());
    sandbox.qoi_reading("extract - out/", &images.concat()).succeeds().says("Extracted 13 images");
    assert_eq!(sandbox.extracted(), images);
    assert!(sandbox.picture_of("--image 13 a.qoi") == decoded(&images[12]));
}

#[test]
fn convert_and_stats_count_further_frames_as_trailing_bytes_however_many() {
    for count in [2, 40] {
        let (images, file) = (frames(count), frames(count).concat());
        let (sandbox, trailing) = (Sandbox::new(), file.len() - images[0].len());
        let dropped = format!(
            "dropped {} bytes after the end marker",
            qoi_viewer::document::text::grouped(trailing as u64)
        );
        assert_eq!(
            sandbox.qoi_reading("convert - - -t qoi", &file).succeeds().says(&dropped).stdout,
            images[0]
        );

        sandbox.write("a.qoi", &file);
        let report = &sandbox.qoi("stats --json a.qoi").succeeds_silently().json_lines()[0];
        let sizes = ["file_bytes", "qoi_bytes", "trailing_bytes"].map(|key| report[key].clone());
        assert_eq!(sizes, [file.len(), file.len(), trailing]);
        assert_eq!(report["findings"][0]["offset"], images[0].len());
    }
}

#[test]
fn the_frames_after_a_damaged_one_keep_their_numbers() {
    let images = frames(3);
    let second = &images[1];
    for damaged in [
        second[..60].to_vec(),
        with_bit_flipped(second, 7),
        with_bit_flipped(second, 12),
        with_bit_flipped(second, 4),
    ] {
        let sandbox = Sandbox::with("a", [&images[0][..], &damaged, &images[2]].concat());
        sandbox.qoi("extract a out").exits(1).says("a: image 2: ");
        assert_eq!(sandbox.files_in("out"), ["a-000001.qoi", "a-000003.qoi"]);
        assert_eq!(sandbox.extracted(), [&images[0][..], &images[2]]);
    }
}

#[test]
fn a_cut_last_frame_is_an_error_unless_it_is_to_be_recovered() {
    let file = frames(2).concat();
    let sandbox = Sandbox::with("a", &file[..file.len() - 100]);
    sandbox.qoi("convert a b.png --image 2").exits(1).says("image 2: truncated");
    sandbox.qoi("convert a b.png --image 2 --recover").succeeds().says("the damaged part");
}

#[test]
fn stray_bytes_fail_a_stream_but_not_a_lone_image() {
    let images = frames(2);
    let sandbox = Sandbox::with("a", [&images[0][..], b"junk", &images[1]].concat());
    sandbox.qoi("extract a out").exits(1).says("what follows image 1 is not an image (4 bytes)");
    assert_eq!(sandbox.extracted(), images);
    Sandbox::with("a", [&images[0][..], b"junk"].concat()).qoi("extract a out").succeeds().says("(4 bytes)");
}

#[test]
fn reading_stops_after_a_hundred_faults() {
    let sandbox = Sandbox::with("a", one_of_each_op()[..20].repeat(500));
    let run = sandbox.qoi("extract a out").exits(1).says("past the limit of 100 faults");
    assert_eq!(run.stderr.lines().count(), 101);
}
