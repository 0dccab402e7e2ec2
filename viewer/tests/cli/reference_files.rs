//! Files made by others, against hashes and programs that are not ours.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use serde_json::json;
use sha2::{Digest, Sha256};

use crate::pictures::decoded;
use crate::sandbox::{QOI, Sandbox, run};

fn shared(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared").join(name)
}

/// The samples of a PAM file from netpbm's reader, which uses libpng, as RGBA rounded to 8 bits.
fn rgba_by_libpng(png: &Path) -> Vec<u8> {
    let pam =
        run(std::process::Command::new("pngtopam").args(["-quiet", "-alphapam"]).arg(png)).succeeds().stdout;
    let end = pam.windows(7).position(|bytes| bytes == b"ENDHDR\n").unwrap() + 7;
    let header = str::from_utf8(&pam[..end]).unwrap();
    let field =
        |name| header.lines().find_map(|line| line.strip_prefix(name)?.trim().parse::<u32>().ok()).unwrap();
    let (depth, max) = (field("DEPTH"), field("MAXVAL"));
    let samples: Vec<u8> = pam[end..]
        .chunks(if max > 255 { 2 } else { 1 })
        .map(|bytes| bytes.iter().fold(0, |sample, &byte| sample << 8 | u32::from(byte)))
        .map(|sample| (f64::from(sample) * 255.0 / f64::from(max)).round() as u8)
        .collect();
    let to_rgba = |pixel: &[u8]| match *pixel {
        [grey, alpha] => [grey, grey, grey, alpha],
        _ => pixel.try_into().unwrap(),
    };
    samples.chunks(depth as usize).flat_map(to_rgba).collect()
}

#[test]
#[ignore = "needs ../shared and netpbm"]
fn every_pngsuite_file_converts_to_the_pixels_that_libpng_reads() {
    let sandbox = Sandbox::new();
    let files: Vec<PathBuf> =
        fs::read_dir(shared("pngsuite")).unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(files.len() >= 48);
    for png in files {
        let converted = run(sandbox.command(QOI, "convert --to qoi").arg(&png).arg("-")).succeeds();
        assert!(*decoded(&converted.stdout) == rgba_by_libpng(&png), "{}", png.display());
        let is_deep = png.to_string_lossy().ends_with("16.png");
        assert_eq!(converted.stderr.contains("16-bit depth"), is_deep, "{}", png.display());
    }
}

#[test]
#[ignore = "needs ../shared and netpbm"]
fn real_files_convert_to_pngs_in_which_libpng_finds_the_listed_pixels() {
    let sandbox = Sandbox::new();
    let listing = fs::read_to_string(shared("real-files/expected.tsv")).unwrap();
    let rows: Vec<Vec<&str>> = listing.lines().skip(1).map(|line| line.split('\t').collect()).collect();
    assert!(rows.len() >= 17);
    for row in rows {
        run(sandbox.command(QOI, "convert --force").arg(shared("real-files").join(row[0])).arg("a.png"))
            .succeeds();
        let hash = format!("{:x}", Sha256::digest(rgba_by_libpng(&sandbox.path("a.png"))));
        assert!(row.contains(&hash.as_str()), "{}", row[0]);
    }
}

#[test]
#[ignore = "needs ../shared"]
fn check_gives_every_vector_its_listed_verdict() {
    let listing = fs::read_to_string(shared("vectors.tsv")).unwrap();
    assert!(listing.lines().count() > 30);
    for row in listing.lines().skip(1) {
        let [name, hex, result, findings] = row.split('\t').collect::<Vec<_>>()[..] else { panic!("{row}") };
        let byte_at = |at| u8::from_str_radix(&hex[at..at + 2], 16).unwrap();
        let sandbox = Sandbox::with(name, (0..hex.len()).step_by(2).map(byte_at).collect::<Vec<_>>());
        let (lenient, strict) =
            (sandbox.qoi(&format!("check {name}")), sandbox.qoi(&format!("check --strict {name}")));
        if let Some(cause) = result.strip_prefix("error: ") {
            lenient.exits(1).says(cause);
            continue;
        }
        strict.exits((!findings.is_empty()).into());
        let lenient = lenient.succeeds_silently();
        let found: BTreeSet<&str> =
            lenient.text().lines().filter_map(|line| line.split(' ').nth(1)).collect();
        let listed = if findings.is_empty() { "ok" } else { findings };
        assert_eq!(found, listed.split(' ').collect(), "{name}");
    }
}

#[test]
#[ignore = "needs ../shared"]
fn dice_has_its_known_statistics() {
    let sandbox = Sandbox::with("dice.qoi", fs::read(shared("real-files/v1/dice.qoi")).unwrap());
    let found = &sandbox.qoi("stats --json dice.qoi").succeeds_silently().json_lines()[0];
    let op = |count: u64, pixels: u64, bytes: u64| json!({"count": count, "pixels": pixels, "bytes": bytes});
    let known = json!({
        "file": "dice.qoi", "format": "qoi", "width": 800, "height": 600, "channels": 4, "colorspace": "srgb",
        "file_bytes": 519653, "findings": [],
        "ops": {
            "index": op(3493, 3493, 3493), "diff": op(13895, 13895, 13895), "luma": op(8870, 8870, 17740),
            "run": op(16018, 359808, 16018), "rgb": op(1185, 1185, 4740), "rgba": op(92749, 92749, 463745),
        },
    });
    for (key, value) in known.as_object().unwrap() {
        assert_eq!(&found[key], value, "{key}");
    }
}
