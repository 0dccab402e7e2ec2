//! `qoi compare`.

use serde_json::Value;

use crate::pictures::*;
use crate::sandbox::Sandbox;

#[test]
fn each_row_measures_the_file_that_convert_writes() {
    let original = made_opaque(sprite(48, 32));
    let sandbox = Sandbox::with("a.png", as_png(&original));
    let report = &sandbox
        .qoi("compare a.png --json --quality 60 --max-error 3 --method 0,5")
        .succeeds_silently()
        .json_lines()[0];
    let rows = report["rows"].as_array().unwrap();
    let flags = [
        "qoi",
        "png",
        "webp --method 0",
        "webp --method 5",
        "webp --method 0 --quality 60",
        "webp --method 5 --quality 60",
        "qoi --method 0 --max-error 3",
        "qoi --method 5 --max-error 3",
        "qoi.zst",
        "qoi.lz4",
    ];
    assert_eq!(rows.len(), flags.len());
    for (row, flags) in rows.iter().zip(flags) {
        let file = sandbox.qoi(&format!("convert a.png - --to {flags}")).succeeds().stdout;
        let read_back = sandbox.qoi_reading("convert - - --to qoi", &file).succeeds().stdout;
        assert!(flags.starts_with(row["format"].as_str().unwrap()));
        assert_eq!(row["bytes"], file.len(), "{flags}");
        assert!((row["bits_per_pixel"].as_f64().unwrap() - file.len() as f64 * 8.0 / 1536.0).abs() < 1e-9);
        assert!(row["encode_seconds"].is_f64() && row["decode_seconds"].is_f64());

        let error: f64 = decoded(&read_back)
            .iter()
            .zip(original.iter())
            .map(|(a, b)| f64::from(a.abs_diff(*b)).powi(2))
            .sum();
        let psnr = 20.0 * (255.0 / (error / (1536.0 * 3.0)).sqrt()).log10();
        match row["psnr"].as_f64() {
            Some(reported) => assert!((reported - psnr).abs() < 1e-9, "{flags}"),
            None => assert_eq!(error, 0.0, "{flags}"),
        }
    }
}

#[test]
fn json_has_exactly_the_documented_keys() {
    let run = Sandbox::with("a.qoi", one_of_each_op()).qoi("compare a.qoi --json").succeeds_silently();
    let report = &run.json_lines()[0];
    let keys = |object: &Value| object.as_object().unwrap().keys().cloned().collect::<Vec<_>>().join(" ");
    assert_eq!(keys(report), "file format file_bytes width height rows");
    for row in report["rows"].as_array().unwrap() {
        assert_eq!(
            keys(row),
            "format quality method bytes bits_per_pixel encode_seconds decode_seconds psnr max_error"
        );
    }
}

#[test]
fn the_table_has_a_line_for_each_format() {
    let run = Sandbox::with("a.qoi", one_of_each_op()).qoi("compare a.qoi").succeeds_silently();
    run.prints("a.qoi: QOI, 10×1, 36 bytes\n")
        .prints("\nQOI ")
        .prints("\nPNG ")
        .prints("\nWebP lossless, method 4 ")
        .prints("\nWebP lossy, quality 75")
        .prints("\nQOI near-lossless, max error 4, method 4 ")
        .prints(" dB\n");
}

#[test]
fn a_format_that_cannot_hold_the_image_is_left_out_with_the_reason() {
    let run = Sandbox::with("a.qoi", as_qoi(&gradient(20_000, 1))).qoi("compare a.qoi --json").succeeds();
    assert_eq!(
        run.says("WebP lossy is left out: WebP holds at most").json_lines()[0]["rows"]
            .as_array()
            .unwrap()
            .len(),
        5
    );
}
