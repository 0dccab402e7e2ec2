//! Numbers, names and causes, worded the same way everywhere.

use std::io;
use std::path::Path;
use std::time::Duration;

use qoi_codec::OpKind;

/// `1234567` as "1,234,567".
pub fn grouped(number: u64) -> String {
    let digits = number.to_string();
    let mut text = String::new();
    for (index, digit) in digits.chars().enumerate() {
        if index > 0 && (digits.len() - index).is_multiple_of(3) {
            text.push(',');
        }
        text.push(digit);
    }
    text
}

/// "1 file" or "1,200 files", for a noun whose plural adds an s.
pub fn counted(count: u64, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count), if count == 1 { "" } else { "s" })
}

/// A share as "27.1%". Only none reads as none, and only all as all.
pub fn percent(share: f64) -> String {
    match format!("{:.1}%", share * 100.0) {
        text if text == "0.0%" && share > 0.0 => "<0.1%".to_owned(),
        text if text == "100.0%" && share < 1.0 => ">99.9%".to_owned(),
        text => text,
    }
}

/// An op's name as the specification writes it: "LUMA".
pub fn op_label(kind: OpKind) -> String {
    kind.name().to_ascii_uppercase()
}

/// A size in decimal units: "512 bytes", "1.2 MB".
pub fn size(bytes: u64) -> String {
    // Each unit ends where rounding would give "1000.0".
    match bytes {
        0..1_000 => counted(bytes, "byte"),
        1_000..999_950 => format!("{:.1} kB", bytes as f64 / 1e3),
        999_950..999_950_000 => format!("{:.1} MB", bytes as f64 / 1e6),
        _ => format!("{:.1} GB", bytes as f64 / 1e9),
    }
}

/// A time in milliseconds, to at least three significant digits.
pub fn milliseconds(time: Duration) -> String {
    let ms = time.as_secs_f64() * 1e3;
    let decimals = [1.0, 10.0, 100.0].into_iter().filter(|&bound| ms < bound).count();
    format!("{ms:.decimals$} ms")
}

/// A path as one line of inert text: nothing in it can steer a terminal or reorder what is shown.
pub fn plain_name(path: &Path) -> String {
    plain(path.as_os_str().as_encoded_bytes())
}

/// The last part of a path, as inert text.
pub fn file_name(path: &Path) -> String {
    plain_name(path.file_name().map_or(path, Path::new))
}

/// Any bytes as one line of inert text.
pub fn plain(bytes: &[u8]) -> String {
    let mut text = String::new();
    for chunk in bytes.utf8_chunks() {
        for character in chunk.valid().chars() {
            if steers_display(character) {
                text.extend(character.escape_default());
            } else {
                text.push(character);
            }
        }
        text.extend(chunk.invalid().escape_ascii().map(char::from));
    }
    text
}

/// Control characters, line separators, and the overrides of writing direction.
pub(super) fn steers_display(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// The system's words for an error, fit for the middle of a sentence: "no space left on device".
pub fn io_cause(error: &io::Error) -> String {
    let mut text = error.to_string();
    if let Some(end) = text.find(" (os error") {
        text.truncate(end);
    }
    if let Some(initial) = text.get_mut(..1) {
        initial.make_ascii_lowercase();
    }
    text
}

/// A cause, which is worded for the middle of a line, as a sentence of its own.
pub fn sentence(cause: &str) -> String {
    let mut characters = cause.trim_end_matches('.').chars();
    characters.next().into_iter().flat_map(char::to_uppercase).chain(characters).chain(['.']).collect()
}

/// Lines up cells in columns, the first to the left and the others to the right.
pub fn table(rows: &[Vec<String>]) -> String {
    let columns = rows.iter().map(Vec::len).max().unwrap_or(0);
    let width_of = |column| {
        rows.iter().filter_map(|row| row.get(column)).map(|cell: &String| cell.chars().count()).max()
    };
    let widths: Vec<usize> = (0..columns).filter_map(width_of).collect();
    let mut text = String::new();
    for row in rows {
        let cells = row.iter().zip(&widths).enumerate().map(|(column, (cell, &width))| match column {
            0 => format!("{cell:<width$}"),
            _ => format!("  {cell:>width$}"),
        });
        text += cells.collect::<String>().trim_end();
        text.push('\n');
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn digits_are_grouped_by_three() {
        assert_eq!([0, 999, 1_000, 12_345_678].map(grouped), ["0", "999", "1,000", "12,345,678"]);
    }

    #[test]
    fn sizes_change_unit_before_they_round_to_a_thousand() {
        assert_eq!([1, 999, 999_949, 999_950].map(size), ["1 byte", "999 bytes", "999.9 kB", "1.0 MB"]);
    }

    #[test]
    fn rounding_never_turns_a_share_into_none_or_all() {
        assert_eq!(
            [0.0, 1e-9, 0.271, 0.99999, 1.0].map(percent),
            ["0.0%", "<0.1%", "27.1%", ">99.9%", "100.0%"]
        );
    }

    #[test]
    fn times_keep_three_digits() {
        let times = [123, 1_234, 12_340, 1_234_000].map(Duration::from_micros);
        assert_eq!(times.map(milliseconds), ["0.123 ms", "1.23 ms", "12.3 ms", "1234 ms"]);
    }

    #[test]
    fn plain_text_escapes_controls_and_stray_bytes_but_not_letters() {
        assert_eq!(plain("é\x1b[2J\n\u{9b}\u{202e}".as_bytes()), r"é\u{1b}[2J\n\u{9b}\u{202e}");
        assert_eq!(plain(b"a\xff.qoi"), r"a\xff.qoi");
    }
}
