//! The tiny files of `vectors.tsv`, most of them distilled from other codecs' bug reports.

use qoi_codec::{DecodeOptions, Error, VectorLevel};

use crate::streams;

struct Row {
    name: &'static str,
    file: Vec<u8>,
    /// The pixels, or how the error's message starts.
    result: Result<Vec<u8>, &'static str>,
    findings: Vec<&'static str>,
}

fn rows() -> Vec<Row> {
    let hex = |text: &str| -> Vec<u8> {
        let digits = text.replace(' ', "");
        (0..digits.len()).step_by(2).map(|at| u8::from_str_radix(&digits[at..at + 2], 16).unwrap()).collect()
    };
    let row = |line: &'static str| {
        let [name, file, result, findings] = line.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{line}")
        };
        let result = result.strip_prefix("error: ").map_or_else(|| Ok(hex(result)), Err);
        Row { name, file: hex(file), result, findings: findings.split_whitespace().collect() }
    };
    let rows: Vec<_> = include_str!("vectors.tsv").lines().skip(1).map(row).collect();
    assert!(rows.len() > 30);
    rows
}

impl Row {
    fn assert_result(&self, result: Result<Vec<u8>, Error>) {
        match (&self.result, result) {
            (Ok(expected), Ok(pixels)) => assert_eq!(&pixels, expected, "{}", self.name),
            (Err(start), Err(error)) => {
                assert!(error.to_string().starts_with(start), "{}: {error}", self.name)
            }
            (_, result) => panic!("{}: {result:?}", self.name),
        }
    }
}

#[test]
fn every_row_gets_its_result() {
    for row in rows() {
        for level in VectorLevel::available() {
            let options = DecodeOptions::new().max_level(level);
            row.assert_result(options.decode(&row.file).map(|image| image.into_pixels()));
            let mut buffer = [0; 100];
            let header = options.decode_into(&row.file, &mut buffer);
            row.assert_result(header.map(|header| buffer[..header.decoded_len().unwrap()].to_vec()));
        }
    }
}

#[test]
fn every_row_gets_its_findings() {
    for row in rows() {
        for level in VectorLevel::available() {
            let statistics = DecodeOptions::new().max_level(level).statistics(&row.file);
            assert_eq!(statistics.is_ok(), row.result.is_ok(), "{}", row.name);
            let findings = statistics.iter().flat_map(|statistics| statistics.findings());
            assert_eq!(
                findings.map(|finding| finding.kind().name()).collect::<Vec<_>>(),
                row.findings,
                "{}",
                row.name
            );
        }
    }
}

#[test]
fn every_row_gets_its_result_incrementally_or_is_called_a_draft() {
    for (row, piece) in rows().iter().flat_map(|row| [1, 2, 5, 100].map(|piece| (row, piece))) {
        let result = streams::decode(DecodeOptions::new(), row.file.chunks(piece), piece);
        if row.findings == ["draft-format"] {
            assert!(matches!(result, Err(Error::PossibleDraft { .. })), "{}: {result:?}", row.name);
        } else {
            row.assert_result(result);
        }
    }
}
