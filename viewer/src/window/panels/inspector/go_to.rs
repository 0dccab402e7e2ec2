//! The field that leads to a pixel or a byte offset.

use eframe::egui::{Key, TextEdit, Ui};

use crate::document::text::grouped;
use crate::window::command::Command;
use crate::window::state::session::Inspection;
use crate::window::widgets::theme::Palette;
use crate::window::widgets::{Desk, note};

#[derive(Default)]
pub struct GoTo {
    text: String,
    wants_focus: bool,
    /// What there is to say about the last attempt.
    remark: Option<Result<String, String>>,
}

#[derive(Debug, PartialEq, Eq)]
enum Target {
    Pixel([u64; 2]),
    Offset(u64),
}

impl GoTo {
    pub fn focus(&mut self) {
        *self = Self { wants_focus: true, ..Self::default() };
    }

    pub fn show(&mut self, ui: &mut Ui, desk: &mut Desk, inspection: &Inspection) {
        let edit = TextEdit::singleline(&mut self.text).desired_width(f32::INFINITY).margin(5);
        let edit = ui.add(edit.hint_text("Go to a pixel (12, 40) or a byte offset (0x1F4)"));
        let edit = edit.accessible_name("Go to a pixel or byte offset");
        if std::mem::take(&mut self.wants_focus) {
            edit.request_focus();
        }
        if edit.changed() {
            self.remark = None;
        }
        if edit.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter)) {
            self.remark = match locate(&self.text, inspection) {
                Ok((pixel, remark)) => {
                    desk.send(Command::Pin(pixel));
                    remark.map(Ok)
                }
                Err(problem) => {
                    edit.request_focus();
                    Some(Err(problem))
                }
            };
        }
        match &self.remark {
            Some(Ok(remark)) => drop(note(ui, remark)),
            Some(Err(problem)) => drop(ui.colored_label(Palette::of(ui).error, problem)),
            None => {}
        }
    }
}

/// The pixel to pin, with a remark if it is only near the place that was asked for.
fn locate(text: &str, inspection: &Inspection) -> Result<([u32; 2], Option<String>), String> {
    let (header, statistics) = (inspection.analysis.header(), inspection.analysis.statistics());
    let (width, height) = (header.width(), header.height());
    match parse(text).ok_or("Type a pixel as 12, 40 or a byte offset as 500 or 0x1F4.")? {
        Target::Pixel([x, y]) if x < width.into() && y < height.into() => Ok(([x as u32, y as u32], None)),
        Target::Pixel([x, y]) => {
            Err(format!("Pixel {x}, {y} is outside the picture, which is {width} × {height}."))
        }
        Target::Offset(offset) if offset >= statistics.file_bytes() => {
            Err(format!("The file's last byte is at offset {}.", grouped(statistics.file_bytes() - 1)))
        }
        Target::Offset(offset) => {
            let pixel = inspection.pixel_near_offset(offset).ok_or("The file holds no ops.")?;
            let place =
                if offset < statistics.header_bytes() { "in the header" } else { "after the last op" };
            let remark = format!("Byte {} is {place}.", grouped(offset));
            Ok((pixel, inspection.analysis.op_at_offset(offset).is_none().then_some(remark)))
        }
    }
}

/// Two numbers are a pixel and one is an offset. As the window writes offsets like "1,234,567", more
/// than one comma between digits groups them too. "12,345" alone is a pixel.
fn parse(text: &str) -> Option<Target> {
    let text = text.trim().trim_start_matches('(').trim_end_matches(')').to_lowercase();
    let words: Vec<_> = text.split([',', ';', '×', ' ']).filter(|word| !word.is_empty()).collect();
    let number =
        |word: &str| word.strip_prefix("0x").map_or(word.parse(), |hex| u64::from_str_radix(hex, 16)).ok();
    match words[..] {
        [offset] => number(offset).map(Target::Offset),
        [x, y] => Some(Target::Pixel([number(x)?, number(y)?])),
        _ => words.concat().parse().ok().filter(|&offset| grouped(offset) == text).map(Target::Offset),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pixels_and_offsets_are_read_as_people_write_them() {
        for text in ["12, 40", "12 40", " (12,40) ", "0xc;0x28"] {
            assert_eq!(parse(text), Some(Target::Pixel([12, 40])), "{text}");
        }
        for text in ["1234567", "0x12D687", "1,234,567"] {
            assert_eq!(parse(text), Some(Target::Offset(1_234_567)), "{text}");
        }
        for text in ["", "-1", "1.5", "1, 2, 3", "x", "99999999999999999999"] {
            assert_eq!(parse(text), None, "{text}");
        }
    }
}
