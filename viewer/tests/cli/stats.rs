//! `qoi stats`, mostly on a file whose ops were written by hand.

use serde_json::{Value, json};

use crate::pictures::*;
use crate::sandbox::{Run, Sandbox};

fn op(count: u64, pixels: u64, bytes: u64) -> Value {
    json!({"count": count, "pixels": pixels, "bytes": bytes})
}

/// Three equal pixels as three RGB ops, where one and a RUN would do, and two bytes after the marker.
fn wasteful() -> Vec<u8> {
    [&qoi_of_ops(3, &[0xfe, 10, 120, 30].repeat(3))[..], b"hi"].concat()
}

fn two_files() -> Sandbox {
    let sandbox = Sandbox::with("a.qoi", one_of_each_op());
    sandbox.write("b.qoi", wasteful());
    sandbox
}

fn csv_rows(run: &Run) -> Vec<csv::StringRecord> {
    csv::Reader::from_reader(&run.stdout[..]).records().map(Result::unwrap).collect()
}

#[test]
fn json_has_exactly_the_documented_keys() {
    let expected = json!({
        "file": "a.qoi", "format": "qoi", "as_qoi": false, "width": 10, "height": 1, "channels": 4,
        "colorspace": "srgb", "findings": [], "file_bytes": 36, "qoi_bytes": 36, "raw_bytes": 40,
        "reencoded_bytes": 36, "header_bytes": 14, "marker_bytes": 8, "trailing_bytes": 0,
        "ops": {
            "index": op(1, 1, 1), "diff": op(1, 1, 1), "luma": op(1, 1, 2),
            "run": op(1, 5, 1), "rgb": op(1, 1, 4), "rgba": op(1, 1, 5),
        },
    });
    assert_eq!(two_files().qoi("stats --json a.qoi").succeeds_silently().json_lines(), [expected]);
}

#[test]
fn the_table_accounts_for_every_byte() {
    let expected = "\
b.qoi: QOI, 3×1, RGBA, sRGB

op        count  pixels  % pixels  bytes  % bytes  bits/px
INDEX         0       0      0.0%      0     0.0%
DIFF          0       0      0.0%      0     0.0%
LUMA          0       0      0.0%      0     0.0%
RUN           0       0      0.0%      0     0.0%
RGB           3       3    100.0%     12    33.3%    32.00
RGBA          0       0      0.0%      0     0.0%
header                                14    38.9%
marker                                 8    22.2%
trailing                               2     5.6%
total         3       3    100.0%     36   100.0%    96.00

300.0% of the raw 12 bytes
Encoding it again would save 9 bytes (25.0%)
trailing-bytes at byte 34: 2 bytes follow the end marker
";
    assert_eq!(two_files().qoi("stats b.qoi").succeeds_silently().text(), expected);
}

#[test]
fn the_files_own_ops_are_counted_and_not_a_reencoding() {
    let found = &two_files().qoi("stats --json b.qoi").succeeds_silently().json_lines()[0];
    assert_eq!((&found["ops"]["rgb"], &found["reencoded_bytes"]), (&op(3, 3, 12), &json!(27)));
    let finding = json!({"kind": "trailing-bytes", "offset": 34, "message": "2 bytes follow the end marker"});
    assert_eq!(found["findings"], json!([finding]));
}

#[test]
fn several_files_get_a_total_in_text_and_on_request() {
    let sandbox = two_files();
    sandbox
        .qoi("stats a.qoi b.qoi")
        .succeeds_silently()
        .prints("\n\nb.qoi: ")
        .prints("\n\nTotal of 2 files\n");
    assert_eq!(sandbox.qoi("stats --json a.qoi b.qoi").json_lines().len(), 2);
    assert!(sandbox.qoi("stats --total .").text().starts_with("Total of 2 files\n"));

    let expected = json!({
        "files": 2, "as_qoi_files": 0, "file_bytes": 72, "qoi_bytes": 72, "raw_bytes": 52,
        "reencoded_bytes": 63, "header_bytes": 28, "marker_bytes": 16, "trailing_bytes": 2,
        "ops": {
            "index": op(1, 1, 1), "diff": op(1, 1, 1), "luma": op(1, 1, 2),
            "run": op(1, 5, 1), "rgb": op(4, 4, 16), "rgba": op(1, 1, 5),
        },
    });
    assert_eq!(sandbox.qoi("stats --total --json .").succeeds_silently().json_lines(), [expected]);
    sandbox.qoi("stats --total --csv .").succeeds_silently().prints("\n,,false,,,rgb,4,4,16\n");
}

#[test]
fn csv_has_one_heading_and_rows_that_add_up_to_each_file() {
    let run = two_files().qoi("stats --csv a.qoi b.qoi").succeeds_silently();
    assert!(run.text().starts_with("file,format,as_qoi,width,height,part,count,pixels,bytes\n"));
    let rows = csv_rows(&run);
    assert_eq!(rows[3], vec!["a.qoi", "qoi", "false", "10", "1", "run", "1", "5", "1"]);
    for name in ["a.qoi", "b.qoi"] {
        let bytes = rows.iter().filter(|row| &row[0] == name).map(|row| row[8].parse::<u64>().unwrap());
        assert_eq!(bytes.sum::<u64>(), 36);
    }
}

#[test]
fn a_bad_file_sets_the_status_and_stays_out_of_the_total() {
    let sandbox = two_files();
    sandbox.write("cut.qoi", &one_of_each_op()[..24]);
    let run = sandbox.qoi("stats cut.qoi a.qoi b.qoi").exits(1).says("cut.qoi: truncated: 3 of 10 pixels");
    run.prints("Total of 2 files");
    assert_eq!(sandbox.qoi("stats --total cut.qoi").exits(1).text(), "");
}

#[test]
fn another_format_is_labelled_as_what_it_would_cost() {
    let png = as_png(&decoded(&one_of_each_op()));
    let sandbox = two_files();
    sandbox.write("a.png", &png);
    sandbox
        .qoi("stats a.png")
        .succeeds_silently()
        .prints("a.png: PNG, 10×1")
        .prints("As QOI it would cost 36 bytes");
    sandbox.qoi("stats --total a.png a.qoi").prints("with 1 counted at what QOI would cost");
    sandbox.qoi("stats --csv a.png").prints("\"a.png\",png,true,10,1,run,1,5,1\n");
    let [of_png, of_qoi] = &sandbox.qoi("stats --json a.png a.qoi").json_lines()[..] else { panic!() };
    assert_eq!((&of_png["format"], &of_png["as_qoi"]), (&json!("png"), &json!(true)));
    assert_eq!((&of_png["file_bytes"], &of_png["qoi_bytes"]), (&json!(png.len()), &json!(36)));
    assert_eq!(of_png["ops"], of_qoi["ops"]);
}

#[test]
fn a_draft_is_counted_under_its_own_ops() {
    // COLOR with three channels, a RUN_16 of 33 + 7 pixels, and the four-byte marker.
    let draft = [&qoi_of_ops(41, &[])[..14], &[0xfe, 10, 20, 30, 0x60, 7, 0, 0, 0, 0]].concat();
    let sandbox = Sandbox::with("a.qoi", draft);
    let found = &sandbox.qoi("stats --json a.qoi").succeeds_silently().json_lines()[0];
    assert_eq!((&found["format"], &found["marker_bytes"]), (&json!("qoi-draft-14"), &json!(4)));
    assert_eq!((&found["ops"]["color"], &found["ops"]["run_16"]), (&op(1, 1, 4), &op(1, 40, 2)));
    assert_eq!(found["ops"].get("luma"), None);
    sandbox.qoi("stats a.qoi").prints("\nRUN_16 ").prints("Encoding it again would add 3 bytes");
}

#[test]
fn the_maps_colour_each_pixel_by_its_op_and_by_its_cost() {
    let sandbox = two_files();
    sandbox.qoi("stats a.qoi --op-map ops.png --cost-map cost.png").succeeds_silently().prints("a.qoi: QOI");
    let colors = |name| -> Vec<u32> {
        decoded(&sandbox.read(name)).pixels().map(|pixel| u32::from_be_bytes(pixel.0) >> 8).collect()
    };
    let run = 0x0072b2;
    assert_eq!(
        colors("ops.png"),
        [0xd55e00, 0xcc79a7, 0x009e73, 0xf0e442, run, run, run, run, run, 0x56b4e9]
    );
    // A fifth of the way from no byte (000004) to one (420a68).
    let run = 0x0d0218;
    assert_eq!(
        colors("cost.png"),
        [0xfca50a, 0xfcffa4, 0x420a68, 0x932667, run, run, run, run, run, 0x420a68]
    );
    assert_eq!(sandbox.qoi("stats a.qoi --op-map -").succeeds_silently().stdout, sandbox.read("ops.png"));
}

#[test]
fn maps_that_make_no_sense_are_wrong_usage() {
    let sandbox = two_files();
    for (arguments, message) in [
        ("a.qoi b.qoi --op-map m.png", "give one FILE"),
        (". --cost-map m.png", "give one FILE"),
        ("a.qoi --op-map m.png --cost-map ./m.png", "two names"),
        ("a.qoi --json --op-map -", "both a map and the numbers"),
        ("--force --op-map a.qoi b.qoi", "a.qoi would hold a PNG"),
        ("a.qoi --json --csv", "cannot be used with"),
    ] {
        sandbox.qoi(&format!("stats {arguments}")).exits(2).says(message);
    }
    assert_eq!(sandbox.files_in("."), ["a.qoi", "b.qoi"]);
}

#[cfg(unix)]
#[test]
fn a_file_name_is_never_a_formula_or_an_escape_sequence() {
    use crate::sandbox::{QOI, run};

    for (name, in_csv) in [
        ("=1+1.qoi", "./=1+1.qoi"),
        ("-2.qoi", "./-2.qoi"),
        (" @SUM(A1).qoi", "./ @SUM(A1).qoi"),
        ("a\",b;=c.qoi", "a\",b;=c.qoi"),
        ("é\x1b[2J\n\u{9b}\u{202e}\x7f.qoi", r"é\u{1b}[2J\n\u{9b}\u{202e}\u{7f}.qoi"),
    ] {
        let sandbox = Sandbox::with(name, one_of_each_op());
        let qoi = |arguments| run(sandbox.command(QOI, arguments).args(["--", name]));
        assert_eq!(&csv_rows(&qoi("stats --csv"))[0][0], in_csv);
        assert_eq!(qoi("stats --json").json_lines()[0]["file"], name);
        for arguments in
            ["stats", "stats --json", "stats --csv", "check", "compare", "compare --json", "convert x"]
        {
            let run = qoi(arguments);
            let output = format!("{}{}", run.text(), run.stderr);
            assert!(!output.contains(['\x1b', '\u{9b}', '\u{202e}', '\x7f']), "{arguments}: {output:?}");
        }
    }
}
