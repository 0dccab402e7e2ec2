//! QOI inside gzip, zstd and LZ4.

use serde_json::json;

use super::wrappers::*;
use crate::pictures::*;
use crate::sandbox::Sandbox;

const EXTENSIONS: [&str; 3] = ["qoi.zst", "qoi.lz4", "qoi.gz"];

fn packed(extension: &str, image: &[u8]) -> Vec<u8> {
    Sandbox::new().qoi_reading(&format!("convert - - --to {extension}"), image).succeeds_silently().stdout
}

#[test]
fn the_samples_open_and_tell_both_sizes() {
    for (name, layer) in [("qoi-compressed.qoi.gz", "gzip"), ("qoi-compressed.qoi.lz4", "lz4")] {
        let (sandbox, outer) = (Sandbox::with("a", sample(name)), sample(name).len());
        assert!(sandbox.picture_of("a") == decoded(&sample("gcode-thumbnail.png")));
        let report = &sandbox.qoi("stats --json a").succeeds_silently().json_lines()[0];
        assert_eq!(report["wrapping"], json!({"layers": [layer], "inner_bytes": 5072, "outer_bytes": outer}));
        assert_eq!([&report["qoi_bytes"], &report["file_bytes"]], [5072, outer]);
    }
    let sandbox = Sandbox::with("a", sample("qoi-compressed.qoi.gz"));
    sandbox.qoi("stats a").prints("\nWrapped in gzip: 5,072 bytes inside, 3,543 outside (0.70×)\n");
}

#[test]
fn the_name_chooses_the_compressor() {
    let image = as_qoi(&sprite(200, 200));
    let sandbox = Sandbox::with("a.qoi", &image);
    for (extension, magic) in EXTENSIONS.into_iter().zip([0x28, 0x04, 0x1f]) {
        sandbox.qoi(&format!("convert a.qoi b.{extension}")).succeeds_silently();
        assert_eq!(sandbox.read(format!("b.{extension}"))[0], magic);
        assert!(sandbox.qoi(&format!("convert b.{extension} - -t qoi")).succeeds_silently().stdout == image);
    }
    sandbox.qoi("convert a.qoi c.qoi.zst --to png").exits(2).says("contradicts");
}

#[cfg(unix)]
#[test]
#[ignore = "needs zstd, lz4 and gzip"]
fn the_usual_tools_read_our_files_and_we_read_theirs() {
    let sandbox = Sandbox::with("a.qoi", as_qoi(&sprite(400, 400)));
    let succeeds = |script: String| crate::sandbox::run(&mut sandbox.shell(&script)).succeeds_silently();
    for (extension, tool) in EXTENSIONS.into_iter().zip(["zstd", "lz4", "gzip"]) {
        succeeds(format!("qoi convert a.qoi - -t {extension} | {tool} -dc | cmp - a.qoi"));
    }
    for tool in ["zstd -19", "zstd --long --no-check", "pzstd -q", "lz4 -q -9 -BD -BX -B4", "gzip -9"] {
        succeeds(format!("{tool} -c < a.qoi | qoi convert - - -t qoi | cmp - a.qoi"));
    }
}

#[test]
fn a_failed_checksum_is_an_error_and_spares_the_members_before_it() {
    let images = frames(2);
    for (extension, from_end) in EXTENSIONS.into_iter().zip([1, 1, 8]) {
        let second = packed(extension, &images[1]);
        let damaged = with_bit_flipped(&second, second.len() - from_end);
        Sandbox::with("a", &damaged).qoi("convert a b.png --recover").exits(1).says("checksum (CRC)");

        let sandbox = Sandbox::with("a", [packed(extension, &images[0]), damaged].concat());
        sandbox.qoi("extract a out").exits(1).says("checksum (CRC)");
        assert_eq!(sandbox.extracted(), images[..1], "{extension}");
    }
}

#[test]
fn a_failed_checksum_spoils_the_last_image_also_after_stray_bytes() {
    let images = frames(2);
    let file = gzip(&[&images[0][..], b"stray", &images[1]].concat());
    let sandbox = Sandbox::with("a", with_bit_flipped(&file, file.len() - 8));
    sandbox.qoi("convert a b.png --image 2").exits(1).says("checksum (CRC)");
}

#[test]
fn a_cut_is_named_even_where_the_image_is_whole() {
    for extension in EXTENSIONS {
        let file = packed(extension, &frames(1)[0]);
        Sandbox::with("a", &file[..file.len() / 2]).qoi("convert a b.png").exits(1).says("data is cut short");
        Sandbox::with("a", &file[..file.len() - 4])
            .qoi("convert a b.png")
            .succeeds()
            .says("data is cut short");
    }
}

#[test]
fn any_container_opens_in_up_to_two_compressions() {
    let images = frames(3);
    for inner in [images.concat(), gcode(&images).into_bytes()] {
        let sandbox = Sandbox::with("a", gzip(&gzip(&inner)));
        sandbox.qoi("extract a out").succeeds();
        assert_eq!(sandbox.extracted(), images);
        sandbox.qoi("convert a b.png").succeeds().says("dropped the file's other images");
    }
    Sandbox::with("a", gzip(&gzip(&gzip(&images[0])))).qoi("stats a").exits(1).says("more than 2 times over");
}

#[test]
fn a_draft_opens_inside_a_compressor() {
    let sandbox = Sandbox::with("a.qoi", as_qoi(&sprite(20, 20)));
    let draft = sandbox.qoi("convert a.qoi - --draft").succeeds().stdout;
    for (inner, expected) in [(draft, sprite(20, 20)), (sample("page.fioq"), decoded(&sample("page-1.png")))]
    {
        assert!(Sandbox::with("a", gzip(&inner)).picture_of("a") == expected);
    }
}

#[test]
fn anything_else_inside_is_refused() {
    for inner in [&b""[..], b"some text", &[0; 100], &sample("print.png")] {
        Sandbox::with("a", gzip(inner)).qoi("stats a").exits(1).says("the gzip data holds no QOI image");
    }
    Sandbox::with("a", gzip(&gzip(b"").repeat(5000))).qoi("stats a").exits(1).says("that unpack to nothing");
}
