//! Undoing the mistakes that lie outside the ops: text mode, and the header's size.

use alloc::borrow::Cow;
use alloc::vec::Vec;
use core::ops::Range;

use super::cause::Mistake;
use crate::Header;

const SIZE_BYTES: Range<usize> = 4..12;

/// A file that starts with a valid header, and what was undone to get it.
#[derive(Clone)]
pub(super) struct Framing<'a> {
    pub file: Cow<'a, [u8]>,
    pub header: Header,
    pub mistakes: Vec<Mistake>,
}

impl<'a> Framing<'a> {
    /// The file as it is, and then as it was before text mode, if it can have been through that.
    pub fn all(file: &'a [u8]) -> impl Iterator<Item = Self> {
        let new = |file: Cow<'a, [u8]>, mistakes: &[Mistake]| {
            Some(Self { header: Header::parse(&file).ok()?, file, mistakes: mistakes.to_vec() })
        };
        let undone =
            core::iter::once_with(move || new(without_text_mode(file)?.into(), &[Mistake::TextMode]));
        new(file.into(), &[]).into_iter().chain(undone.flatten())
    }

    pub fn size(&self) -> (u32, u32) {
        (self.header.width(), self.header.height())
    }

    /// The size in the other byte order.
    pub fn little_endian_size(&self) -> (u32, u32) {
        (self.header.width().swap_bytes(), self.header.height().swap_bytes())
    }

    /// Gives the header this size, if its own is a known mistake away from that.
    pub fn take_size(&mut self, size @ (width, height): (u32, u32)) -> Option<()> {
        let (order, sides) =
            (Mistake::LittleEndianHeader { width, height }, Mistake::SidesSwapped { width, height });
        match (self.size(), self.little_endian_size()) {
            (stored, _) if stored == size => return Some(()),
            (stored, _) if stored == (height, width) => self.mistakes.push(sides),
            (_, swapped) if swapped == size => self.mistakes.push(order),
            (_, swapped) if swapped == (height, width) => self.mistakes.extend([order, sides]),
            _ => return None,
        }
        self.header = Header::new(width, height, self.header.channels(), self.header.colorspace()).ok()?;
        self.file.to_mut()[SIZE_BYTES].copy_from_slice(&self.header.to_bytes()[SIZE_BYTES]);
        Some(())
    }
}

/// The bytes without the CR before each LF, if there is an LF and each has one.
fn without_text_mode(file: &[u8]) -> Option<Vec<u8>> {
    let mut undone = Vec::new();
    for line in file.split_inclusive(|&byte| byte == b'\n') {
        match line {
            [start @ .., b'\r', b'\n'] => {
                undone.reserve_exact(file.len() - undone.len());
                undone.extend_from_slice(start);
                undone.push(b'\n');
            }
            [.., b'\n'] => return None,
            _ if undone.is_empty() => return None,
            _ => undone.extend_from_slice(line),
        }
    }
    Some(undone)
}
