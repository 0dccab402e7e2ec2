//! The tables of tags that TIFF and Exif are made of.
//!
//! The `tiff` crate gives a table only if it understands the image that goes with it, and Exif has none.

use tiff::tags::Tag;

use super::fault::Fault;

#[derive(Clone, Copy)]
pub(super) struct Directory<'a> {
    /// All that offsets count from.
    file: &'a [u8],
    pub is_big_endian: bool,
    /// The size of an offset: 4, or 8 in a BigTIFF.
    word: usize,
    pub offset: u64,
    entries: &'a [u8],
    /// The offset of the directory after this one, or 0.
    pub next: u64,
}

impl<'a> Directory<'a> {
    pub fn first(file: &'a [u8]) -> Result<Self, Fault> {
        let (is_big_endian, word) = match file {
            [b'I', b'I', 42, 0, ..] => (false, 4),
            [b'I', b'I', 43, 0, ..] => (false, 8),
            [b'M', b'M', 0, 42, ..] => (true, 4),
            [b'M', b'M', 0, 43, ..] => (true, 8),
            _ => return Err(Fault::unreadable("it has no header")),
        };
        let header = Self { file, is_big_endian, word, offset: 0, entries: &[], next: 0 };
        header.other_at(header.integer(header.slice(word as u64, word as u64)?))
    }

    /// Another directory of the same file.
    pub fn other_at(self, offset: u64) -> Result<Self, Fault> {
        let count_bytes = if self.word == 4 { 2 } else { 8 };
        let count = self.integer(self.slice(offset, count_bytes)?);
        let entries = self.slice(offset + count_bytes, count.saturating_mul(self.entry_bytes() as u64))?;
        let next = self.slice(offset + count_bytes + entries.len() as u64, self.word as u64);
        Ok(Self { offset, entries, next: next.map_or(0, |next| self.integer(next)), ..self })
    }

    pub fn slice(self, offset: u64, len: u64) -> Result<&'a [u8], Fault> {
        let slice = || self.file.get(usize::try_from(offset).ok()?..)?.get(..usize::try_from(len).ok()?);
        slice().ok_or(Fault::CutShort)
    }

    pub fn tags(self) -> impl Iterator<Item = u16> {
        self.entries.chunks_exact(self.entry_bytes()).map(move |entry| self.integer(&entry[..2]) as u16)
    }

    pub fn has(self, tag: Tag) -> bool {
        self.tags().any(|found| found == tag.to_u16())
    }

    /// A tag's values as they are stored. An absent tag has none.
    pub fn bytes(self, tag: Tag) -> Result<&'a [u8], Fault> {
        Ok(self.values(tag)?.0)
    }

    /// A tag's values, whichever type of integer they have.
    pub fn numbers(self, tag: Tag) -> Result<impl ExactSizeIterator<Item = u64> + 'a, Fault> {
        let (bytes, size) = self.values(tag)?;
        Ok(bytes.chunks_exact(size).map(move |value| self.integer(value)))
    }

    pub fn number_or(self, tag: Tag, default: u64) -> Result<u64, Fault> {
        Ok(self.numbers(tag)?.next().unwrap_or(default))
    }

    /// The bytes of all values, and the size of one.
    fn values(self, tag: Tag) -> Result<(&'a [u8], usize), Fault> {
        let Some(index) = self.tags().position(|found| found == tag.to_u16()) else { return Ok((&[], 1)) };
        let entry = &self.entries[index * self.entry_bytes()..][..self.entry_bytes()];
        let size = match self.integer(&entry[2..4]) {
            1 | 2 | 6 | 7 => 1,
            3 | 8 => 2,
            4 | 9 | 13 => 4,
            16..=18 => 8,
            _ => return Err(Fault::Unreadable(format!("its tag {} holds no integers", tag.to_u16()))),
        };
        let (count, place) = entry[4..].split_at(self.word);
        let len = self.integer(count).saturating_mul(size as u64);
        let is_inline = len <= self.word as u64;
        Ok((if is_inline { &place[..len as usize] } else { self.slice(self.integer(place), len)? }, size))
    }

    /// A tag and a type of two bytes each, a count, and the values or their offset.
    fn entry_bytes(self) -> usize {
        4 + 2 * self.word
    }

    fn integer(self, bytes: &[u8]) -> u64 {
        let append = |value: u64, byte: &u8| value << 8 | u64::from(*byte);
        if self.is_big_endian { bytes.iter().fold(0, append) } else { bytes.iter().rfold(0, append) }
    }
}
