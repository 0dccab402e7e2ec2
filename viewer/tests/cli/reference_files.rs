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

/// A program that decodes with libpng.
struct Libpng(Sandbox);

impl Libpng {
    fn build() -> Self {
        let sandbox = Sandbox::with("rgba.c", include_str!("libpng_rgba.c"));
        run(&mut sandbox.command("cc", "rgba.c -o rgba -lpng")).succeeds();
        Self(sandbox)
    }

    fn rgba(&self, png: &Path) -> Vec<u8> {
        run(self.0.command(self.0.path("rgba"), "").stdin(fs::File::open(png).unwrap())).succeeds().stdout
    }
}

#[test]
#[ignore = "needs ../shared and libpng-dev"]
fn every_pngsuite_file_converts_to_the_pixels_that_libpng_reads() {
    let (sandbox, libpng) = (Sandbox::new(), Libpng::build());
    let files: Vec<PathBuf> =
        fs::read_dir(shared("pngsuite")).unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(files.len() >= 48);
    for png in files {
        let converted = run(sandbox.command(QOI, "convert --to qoi").arg(&png).arg("-")).succeeds();
        assert!(*decoded(&converted.stdout) == libpng.rgba(&png), "{}", png.display());
        let is_deep = png.to_string_lossy().ends_with("16.png");
        assert_eq!(converted.stderr.contains("16-bit depth"), is_deep, "{}", png.display());
    }
}

#[test]
#[ignore = "needs ../shared and libpng-dev"]
fn real_files_convert_to_pngs_in_which_libpng_finds_the_listed_pixels() {
    let (sandbox, libpng) = (Sandbox::new(), Libpng::build());
    let listing = fs::read_to_string(shared("real-files/expected.tsv")).unwrap();
    let rows: Vec<Vec<&str>> = listing.lines().skip(1).map(|line| line.split('\t').collect()).collect();
    assert!(rows.len() >= 17);
    for row in rows {
        run(sandbox.command(QOI, "convert --force").arg(shared("real-files").join(row[0])).arg("a.png"))
            .succeeds();
        let hash = format!("{:x}", Sha256::digest(libpng.rgba(&sandbox.path("a.png"))));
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
