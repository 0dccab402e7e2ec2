//! An encoder with every rule open to change. It is written from the specification, and uses nothing of the crate.

pub type Rgba = [u8; 4];

#[derive(Clone)]
pub struct Picture {
    pub width: usize,
    pub channels: u8,
    pub pixels: Vec<Rgba>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Step {
    Run,
    Index,
    Diff,
    Luma,
    Rgb,
}

#[derive(Clone)]
pub struct Encoder {
    pub size: fn(u32, u32) -> [[u8; 4]; 2],
    pub prepare: fn(&mut Picture),
    pub pixel: fn(Rgba) -> Rgba,
    /// From the first pixel.
    pub start: fn(Rgba) -> Rgba,
    pub index: [Rgba; 64],
    pub hash: fn([usize; 4]) -> usize,
    /// The short ops that it tries, in order.
    pub order: &'static [Step],
    pub blind_to_alpha: &'static [Step],
    pub stores_after: fn(Step) -> bool,
    pub moves_on_after: fn(Step) -> bool,
    pub max_run: usize,
    pub full_run: fn(usize) -> usize,
    pub ended_run: fn(usize) -> usize,
    pub flushes: bool,
    /// The change that an op is chosen for and made from, given the true one.
    pub change: fn(Step, [i32; 3]) -> [i32; 3],
    pub diff_range: [i32; 2],
    pub diff: fn([i32; 3]) -> i32,
    /// From dg, dr - dg and db - dg.
    pub luma: fn([i32; 3]) -> [i32; 2],
    pub rgb: fn(Rgba) -> [u8; 3],
    pub finish: fn(&mut Vec<u8>),
}

pub fn diff(fields: [i32; 3]) -> i32 {
    0x40 | (fields[0] & 3) << 4 | (fields[1] & 3) << 2 | fields[2] & 3
}

pub fn luma(green: i32, high: i32, low: i32) -> [i32; 2] {
    [0x80 | green & 63, (high & 15) << 4 | low & 15]
}

impl Encoder {
    pub const RIGHT: Self = Self {
        size: |width, height| [width.to_be_bytes(), height.to_be_bytes()],
        prepare: |_| {},
        pixel: |pixel| pixel,
        start: |_| [0, 0, 0, 255],
        index: [[0; 4]; 64],
        hash: |[r, g, b, a]| r * 3 + g * 5 + b * 7 + a * 11,
        order: &[Step::Run, Step::Index, Step::Diff, Step::Luma, Step::Rgb],
        blind_to_alpha: &[],
        stores_after: |step| step != Step::Run,
        moves_on_after: |_| true,
        max_run: 62,
        full_run: |length| length - 1,
        ended_run: |length| length - 1,
        flushes: true,
        change: |_, change| change,
        diff_range: [-2, 1],
        diff: |change| diff(change.map(|it| it + 2)),
        luma: |[g, r, b]| luma(g + 32, r + 8, b + 8),
        rgb: |[r, g, b, _]| [r, g, b],
        finish: |_| {},
    };

    pub fn with(change: impl FnOnce(&mut Self)) -> Self {
        let mut encoder = Self::RIGHT;
        change(&mut encoder);
        encoder
    }

    pub fn encode(&self, picture: &Picture) -> Vec<u8> {
        let size = (self.size)(picture.width as u32, (picture.pixels.len() / picture.width) as u32);
        let mut file = [b"qoif", size.as_flattened(), &[picture.channels, 0]].concat();
        let mut picture = picture.clone();
        (self.prepare)(&mut picture);

        let (mut previous, mut index, mut run) = ((self.start)(picture.pixels[0]), self.index, 0);
        for pixel in picture.pixels.into_iter().map(self.pixel) {
            let slot = (self.hash)(pixel.map(usize::from)) % 64;
            let change = |step| {
                (self.change)(step, [0, 1, 2].map(|at| (pixel[at].wrapping_sub(previous[at]) as i8).into()))
            };
            let beyond_green = |[r, g, b]: [i32; 3]| [g, r - g, b - g];
            let step = self.order.iter().copied().find(|&step| {
                let base = if step == Step::Index { index[slot] } else { previous };
                (base[3] == pixel[3] || self.blind_to_alpha.contains(&step))
                    && match step {
                        Step::Run | Step::Index => base[..3] == pixel[..3],
                        Step::Diff => change(step)
                            .iter()
                            .all(|it| (self.diff_range[0]..=self.diff_range[1]).contains(it)),
                        Step::Luma => matches!(beyond_green(change(step)), [-32..32, -8..8, -8..8]),
                        Step::Rgb => true,
                    }
            });
            if step != Some(Step::Run) && run > 0 {
                file.push(0xc0 | (self.ended_run)(std::mem::take(&mut run)) as u8);
            }
            match step {
                Some(Step::Run) => run += 1,
                Some(Step::Index) => file.push(slot as u8),
                Some(Step::Diff) => file.push((self.diff)(change(Step::Diff)) as u8),
                Some(Step::Luma) => {
                    file.extend((self.luma)(beyond_green(change(Step::Luma))).map(|it| it as u8))
                }
                Some(Step::Rgb) => file.extend([0xfe].into_iter().chain((self.rgb)(pixel))),
                None => file.extend([0xff].into_iter().chain(pixel)),
            }
            if run == self.max_run {
                file.push(0xc0 | (self.full_run)(std::mem::take(&mut run)) as u8);
            }
            if step.is_none_or(self.stores_after) {
                index[slot] = pixel;
            }
            if step.is_none_or(self.moves_on_after) {
                previous = pixel;
            }
        }
        if run > 0 && self.flushes {
            file.push(0xc0 | (self.ended_run)(run) as u8);
        }
        file.extend([0, 0, 0, 0, 0, 0, 0, 1]);
        (self.finish)(&mut file);
        file
    }
}
