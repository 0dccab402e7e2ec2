//! The outcome for people.

use std::path::Path;

use super::Outcome;
use crate::document::diff::{ByteChange, OpAt, OpMismatch, PixelDiff, WrongPixel, cause_line, describe_op};
use crate::document::text::{counted, grouped, op_label, percent, plain_name, table};

impl Outcome {
    pub(super) fn text(&self, names: [&Path; 2], tolerance: u8) -> String {
        let names = names.map(plain_name);
        let mut paragraphs = Vec::from_iter(self.verdict(&names, tolerance));
        paragraphs.extend(self.diff.as_ref().and_then(|diff| diff.first.as_ref()).map(wrong_pixel));
        if let Some(mismatch) = &self.mismatch {
            paragraphs.push(first_op(mismatch));
            paragraphs.extend(self.bytes.as_ref().map(byte_table));
        } else if self.bytes.is_some() {
            paragraphs.push("Their ops are the same.\n".to_owned());
        }
        paragraphs.extend(self.causes.iter().map(|cause| cause_line(cause) + "\n"));
        paragraphs.join("\n")
    }

    fn verdict(&self, [file, reference]: &[String; 2], tolerance: u8) -> Option<String> {
        let [(width, height), (right_width, right_height)] = [self.sizes[0]?, self.sizes[1]?];
        let Some(pixels) = &self.diff.as_ref()?.pixels else {
            return Some(format!(
                "{file} is {width}×{height}, but {reference} is {right_width}×{right_height}\n"
            ));
        };
        let all = u64::from(width) * u64::from(height);
        let verdict = match pixels.count {
            0 if !self.agrees() => {
                format!("{file} starts with the pixels of {reference}, but does not end there")
            }
            0 if pixels.max_error == 0 => format!("{file} and {reference} have the same pixels"),
            0 => format!("{file} and {reference} agree within {tolerance}"),
            count => format!(
                "{file} differs from {reference}{} in {} of {} ({})",
                if tolerance > 0 { format!(" by more than {tolerance}") } else { String::new() },
                grouped(count),
                counted(all, "pixel"),
                percent(count as f64 / all as f64),
            ),
        };
        Some(format!("{verdict}\n{}", measures(pixels)))
    }
}

fn measures(pixels: &PixelDiff) -> String {
    match pixels.max_error {
        0 => String::new(),
        error if pixels.psnr.is_finite() => format!("Largest error {error}, PSNR {:.1} dB\n", pixels.psnr),
        error => format!("Largest error {error}, only in alpha or in the colour under zero alpha\n"),
    }
}

fn wrong_pixel(wrong: &WrongPixel) -> String {
    let values = |[r, g, b, a]: [u8; 4]| format!("{r:3} {g:3} {b:3} {a:3}");
    let found = wrong.found.map_or_else(|| "nothing: the ops have ended".to_owned(), values);
    let from = wrong.op.as_ref().map(|op| format!("   from {}", placed(op))).unwrap_or_default();
    let right =
        wrong.right_op.map(|op| format!("   {} [{}] would be right", describe_op(op), hex(&op.to_bytes())));
    format!(
        "First wrong pixel: x {}, y {}\n  found     {found}{from}\n  expected  {}{}\n",
        wrong.x,
        wrong.y,
        values(wrong.expected),
        right.unwrap_or_default(),
    )
}

fn first_op(mismatch: &OpMismatch) -> String {
    let [file, reference] =
        mismatch.ops.each_ref().map(|op| op.as_ref().map_or("no more ops".to_owned(), placed));
    format!(
        "First op that differs: number {}\n  file       {file}\n  reference  {reference}\n",
        grouped(mismatch.number + 1)
    )
}

fn byte_table(change: &ByteChange) -> String {
    let parts = change.by_op.iter().map(|(&kind, &bytes)| (op_label(kind), bytes));
    let rows = parts.chain([("Whole file".to_owned(), change.total)]).map(|(name, [reference, file])| {
        let sign = if file < reference {
            "-"
        } else if file > reference {
            "+"
        } else {
            ""
        };
        vec![name, grouped(file), grouped(reference), format!("{sign}{}", grouped(file.abs_diff(reference)))]
    });
    let heading = ["Bytes", "File", "Reference", "Change"].map(String::from).to_vec();
    table(&Vec::from_iter([heading].into_iter().chain(rows)))
}

/// "INDEX 28 [1C] at byte 41".
fn placed(op: &OpAt) -> String {
    format!(
        "{} [{}] at byte {}",
        op.op.map_or_else(|| op_label(op.kind), describe_op),
        hex(&op.bytes),
        op.offset
    )
}

fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02X}")).collect::<Vec<_>>().join(" ")
}
