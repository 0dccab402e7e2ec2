//! The programs' icon: a Q made of pixels, one of them a run.

use qoi_codec::{Channels, Error};

use crate::paint::{Color, Picture, coverage, rounded_box};

const CELL: f32 = 32.0;

/// The blocks of the letter on a grid of five by five: first column, row, columns and colour.
const BLOCKS: [(u8, u8, u8, u32); 9] = [
    (1, 0, 3, 0x56b4e9),
    (0, 1, 1, 0x56b4e9),
    (4, 1, 1, 0x2fc79b),
    (0, 2, 1, 0x2fc79b),
    (4, 2, 1, 0xf0e442),
    (0, 3, 1, 0xf0e442),
    (3, 3, 1, 0xffffff),
    (1, 4, 2, 0xf5a623),
    (4, 4, 1, 0xffffff),
];

pub fn draw() -> Result<Picture, Error> {
    Picture::new([256, 256], Channels::Rgba, |x, y| {
        let tile = coverage(rounded_box(x - 128.0, y - 128.0, [120.0; 2], 52.0));
        let ground = Color::CLEAR.mix(Color::gradient(&[0x34307a, 0x15142f], y / 256.0), tile);
        BLOCKS.into_iter().fold(ground, |behind, (column, row, columns, color)| {
            let half_width = f32::from(columns) * CELL / 2.0;
            let x = x - 48.0 - f32::from(column) * CELL - half_width;
            let y = y - 48.0 - (f32::from(row) + 0.5) * CELL;
            behind.mix(
                Color::hex(color),
                coverage(rounded_box(x, y, [half_width - 1.0, CELL / 2.0 - 1.0], 5.0)),
            )
        })
    })
}
