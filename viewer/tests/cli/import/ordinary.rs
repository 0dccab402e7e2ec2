//! Files as people bring them, each with its right picture.

use std::fs;
use std::path::Path;

use crate::pictures::{decoded, distance};
use crate::sandbox::Sandbox;

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cli/import/ordinary-files");

pub fn sample(name: &str) -> Vec<u8> {
    fs::read(Path::new(FOLDER).join(name)).unwrap()
}

/// Converts each file of the folder's table, and returns how many there were.
fn check_table(folder: &Path) -> usize {
    let table = fs::read_to_string(folder.join("expected.tsv")).unwrap();
    for row in table.lines().skip(1) {
        let [name, flags, tolerance, also_right] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{row}")
        };
        let sandbox = Sandbox::with(&format!("in/{name}"), fs::read(folder.join(name)).unwrap());
        let run = sandbox.qoi(&format!("convert in/{name} out.png {flags}"));
        // The table allows more messages than these, for files whose pictures we get right.
        match (name, also_right) {
            ("qoi-crlf.qoi", "warning") => drop(run.succeeds().says("warning")),
            ("qoi-little-endian.qoi", "error") => drop(run.exits(1).says("byte order")),
            _ => {
                assert!(run.status.success(), "{}", run.stderr);
                let expected = decoded(&fs::read(folder.join(format!("expected/{name}.png"))).unwrap());
                let distance = distance(&decoded(&sandbox.read("out.png")), &expected);
                assert!(distance <= tolerance.parse().unwrap(), "{name} is off by {distance}");
            }
        }
    }
    table.lines().count() - 1
}

#[test]
fn each_ordinary_file_gives_its_picture_or_the_message_for_it() {
    assert_eq!(check_table(Path::new(FOLDER)), 26);
}

#[test]
#[ignore = "needs ../shared, which also has a photo with a profile that is not ours to copy"]
fn each_shared_ordinary_file_gives_its_picture_or_the_message_for_it() {
    assert!(check_table(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared/ordinary-files")) > 26);
}
