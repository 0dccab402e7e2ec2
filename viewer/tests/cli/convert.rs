//! `qoi convert` on one file.

use image::ImageFormat;
use qoi_codec::{Channels, Colorspace, Format, Header};

use crate::pictures::*;
use crate::sandbox::Sandbox;

const CHANNELS_BYTE: usize = 12;
const COLORSPACE_BYTE: usize = 13;

#[test]
fn lossless_formats_give_back_every_pixel_even_under_zero_alpha() {
    let original = as_qoi(&sprite(67, 40));
    let sandbox = Sandbox::with("a.qoi", &original);
    for (output, flags) in
        [("b.png", ""), ("b.webp", ""), ("c.webp", "--method 0"), ("b.QOI", ""), ("c.qoi", "--draft")]
    {
        sandbox.qoi(&format!("convert a.qoi {output} {flags}")).succeeds_silently();
        assert_eq!(decoded(&sandbox.read(output)), sprite(67, 40), "{output}");
        sandbox.qoi(&format!("convert --force {output} back.qoi")).succeeds_silently();
        assert_eq!(sandbox.read("back.qoi"), original, "{output}");
    }
}

#[test]
fn an_image_large_enough_for_threads_gives_the_same_bytes() {
    let original = as_qoi(&sprite(2048, 1536));
    let sandbox = Sandbox::with("a.qoi", &original);
    sandbox.qoi("convert a.qoi b.qoi").succeeds_silently();
    assert!(sandbox.read("b.qoi") == original);
}

#[test]
fn draft_writes_the_14_byte_draft_with_either_channel_count() {
    let sandbox = Sandbox::with("a.png", as_png(&gradient(20, 20)));
    for channels in [3, 4] {
        let bytes =
            sandbox.qoi(&format!("convert a.png - --draft --channels {channels}")).succeeds_silently().stdout;
        assert_eq!(qoi_codec::decode(&bytes).unwrap().format(), Format::Draft14);
        assert_eq!((bytes[CHANNELS_BYTE], decoded(&bytes)), (channels, gradient(20, 20)));
    }
}

#[test]
fn channels_are_kept_by_default() {
    let sandbox = Sandbox::with("rgba.png", as_png(&gradient(9, 9)));
    sandbox.write("rgb.png", as_format(image::RgbImage::new(9, 9), ImageFormat::Png));
    for (name, channels) in [("rgb", 3), ("rgba", 4)] {
        sandbox.qoi(&format!("convert {name}.png {name}.qoi")).succeeds_silently();
        assert_eq!(sandbox.read(format!("{name}.qoi"))[CHANNELS_BYTE], channels);
        let png = sandbox.qoi(&format!("convert {name}.qoi - --to png")).succeeds_silently().stdout;
        assert_eq!(image::load_from_memory(&png).unwrap().color().channel_count(), channels);
    }
}

#[test]
fn three_channels_drop_alpha_in_every_format_and_say_so() {
    let sandbox = Sandbox::with("a.png", as_png(&sprite(30, 12)));
    for format in ["--to qoi", "--draft", "--to png", "--to webp"] {
        let run = sandbox
            .qoi(&format!("convert a.png - --channels 3 {format}"))
            .succeeds()
            .says("a.png: dropped alpha");
        assert_eq!(decoded(&run.stdout), made_opaque(sprite(30, 12)), "{format}");
    }
    let qoi = sandbox.qoi("convert a.png - --channels 3 --to qoi").stdout;
    assert_eq!(qoi[14..], as_qoi(&made_opaque(sprite(30, 12)))[14..], "no op may carry alpha");
}

#[test]
fn the_colorspace_flag_is_kept_or_set_and_changes_no_pixel() {
    let sandbox = Sandbox::with("a.qoi", as_qoi(&sprite(8, 8)));
    sandbox.qoi("convert a.qoi linear.qoi --colorspace linear").succeeds_silently();
    sandbox.qoi("convert linear.qoi kept.qoi").succeeds_silently();
    sandbox.qoi("convert kept.qoi srgb.qoi --colorspace srgb").succeeds_silently();
    assert_eq!(sandbox.read("kept.qoi")[COLORSPACE_BYTE], 1);
    assert_eq!(sandbox.read("srgb.qoi"), sandbox.read("a.qoi"));
    sandbox.qoi("convert kept.qoi b.png").succeeds().says("dropped the linear colourspace flag");
    assert_eq!(decoded(&sandbox.read("b.png")), sprite(8, 8));
}

#[test]
fn bytes_after_the_end_marker_are_said_to_be_dropped() {
    let sandbox = Sandbox::with("two.qoi", one_of_each_op().repeat(2));
    sandbox.qoi("convert two.qoi b.png").succeeds().says("dropped 36 bytes after the end marker");
}

#[test]
fn recover_converts_what_a_damaged_file_holds_and_says_so() {
    let sandbox = Sandbox::with("cut.qoi", &one_of_each_op()[..24]);
    let run = sandbox.qoi("convert cut.qoi b.png --recover").succeeds();
    run.says("cut.qoi: dropped the damaged part (truncated: 3 of 10 pixels)");
    let expected = [&decoded(&one_of_each_op()).as_raw()[..12], &[0; 28]].concat();
    assert_eq!(*decoded(&sandbox.read("b.png")), expected);
}

#[test]
fn webp_quality_and_method_reach_the_encoder() {
    let sandbox = Sandbox::with("a.png", as_png(&gradient(96, 96)));
    let webp =
        |flags: &str| sandbox.qoi(&format!("convert a.png - --to webp {flags}")).succeeds_silently().stdout;
    let (worst, best) = (webp("--quality 0"), webp("--quality 100"));
    assert_eq!(&best[12..16], b"VP8 ");
    assert!(worst.len() < best.len());
    assert!(distance(&decoded(&best), &gradient(96, 96)) < distance(&decoded(&worst), &gradient(96, 96)));
    assert_ne!(webp("--quality 75 --method 0"), webp("--quality 75 --method 6"));
    assert_ne!(webp("--method 0"), webp("--method 6"));
}

#[test]
fn lossy_webp_keeps_alpha_exactly() {
    let sandbox = Sandbox::with("a.png", as_png(&sprite(40, 40)));
    sandbox.qoi("convert a.png b.webp --quality 50").succeeds_silently();
    assert!(
        decoded(&sandbox.read("b.webp")).pixels().zip(sprite(40, 40).pixels()).all(|(a, b)| a[3] == b[3])
    );
}

#[test]
fn a_size_that_webp_cannot_hold_is_an_error() {
    let sandbox = Sandbox::with("fits.qoi", as_qoi(&gradient(16383, 1)));
    sandbox.write("tall.qoi", as_qoi(&gradient(1, 16384)));
    sandbox.qoi("convert fits.qoi fits.webp").succeeds_silently();
    sandbox
        .qoi("convert tall.qoi b.webp")
        .exits(1)
        .says("at most 16,383 pixels a side, and this image is 1×16384");
    assert!(!sandbox.path("b.webp").exists());
}

#[test]
#[ignore = "needs a gigabyte of memory, and some seconds"]
fn more_detail_than_lossy_webp_can_hold_is_an_error_with_a_remedy() {
    let header = Header::new(16_000, 6_000, Channels::Rgba, Colorspace::Srgb).unwrap();
    let strip = made_opaque(sprite(16_000, 16));
    let sandbox = Sandbox::with("a.qoi", qoi_codec::encode(header, &strip.repeat(6_000 / 16)).unwrap());
    sandbox
        .qoi("convert a.qoi b.webp --quality 100 --method 0")
        .exits(1)
        .says("try a higher method or a lower quality");
}

#[test]
fn bad_input_is_named_with_its_cause_and_writes_nothing() {
    let sandbox = Sandbox::with("cut.qoi", &as_qoi(&sprite(40, 40))[..2000]);
    sandbox.write("empty.qoi", "");
    sandbox.write("text.qoi", "Dear reader, this is no picture.");
    for (input, cause) in [
        ("cut.qoi", "of 1,600 pixels"),
        ("empty.qoi", "the file is empty"),
        ("text.qoi", "its magic bytes are \"Dear\""),
        ("missing.qoi", ""),
    ] {
        sandbox
            .qoi(&format!("convert {input} out.png"))
            .exits(1)
            .says(&format!("error: {input}: "))
            .says(cause);
    }
    assert_eq!(sandbox.files_in("."), ["cut.qoi", "empty.qoi", "text.qoi"]);
}

#[test]
fn a_file_is_not_saved_into_a_folder_that_is_missing() {
    let sandbox = Sandbox::with("a.qoi", one_of_each_op());
    sandbox.qoi("convert a.qoi gone/b.png").exits(1).says("not saved: its folder does not exist");
}

#[test]
fn arguments_that_make_no_sense_together_are_wrong_usage() {
    let sandbox = Sandbox::with("a.qoi", one_of_each_op());
    for (arguments, message) in [
        ("a.qoi", "<OUTPUT>"),
        ("a.qoi b.jpg", "end it in .qoi, .png or .webp"),
        ("a.qoi -", "standard output needs --to"),
        ("a.qoi b.png --to qoi", "contradicts"),
        ("a.qoi b.jpg --to png", "contradicts"),
        ("a.qoi out/ --jobs 0", "0 is not in 1.."),
        ("a.qoi b.png --draft", "--draft applies only when writing QOI"),
        ("a.qoi b.webp --colorspace linear", "--colorspace applies only"),
        ("a.qoi b.png --quality 50", "--quality applies only when writing WebP"),
        ("a.qoi b.qoi --method 3", "--method applies only"),
        ("a.qoi b.webp --quality 101", "0..=100"),
        ("a.qoi b.webp --method 7", "0..=6"),
        ("a.qoi b.qoi --channels 2", "--channels"),
        ("a.qoi a.qoi b.png --force", "need a folder"),
        ("- out/", "standard input has no name"),
    ] {
        sandbox.qoi(&format!("convert {arguments}")).exits(2).says(message);
    }
    assert_eq!(sandbox.files_in("."), ["a.qoi"]);
}
