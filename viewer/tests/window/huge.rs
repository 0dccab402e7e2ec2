//! Pictures that no single texture can hold.

use eframe::egui::{Key, vec2};

use crate::driver::Viewer;
use crate::pictures::{BLUE, GREEN, RED};

/// Red, then green, and a last pixel of blue. It is written as ops, which takes next to no time.
pub fn file(width: u32, height: u32) -> Vec<u8> {
    let count = width as usize * height as usize;
    let mut bytes = [*b"qoif", width.to_be_bytes(), height.to_be_bytes()].concat();
    bytes.extend([3, 0]);
    for ([r, g, b], pixels) in [(RED, count / 4), (GREEN, count - count / 4 - 1), (BLUE, 1)] {
        let (full_runs, rest) = ((pixels - 1) / 62, (pixels - 1) % 62);
        bytes.extend([0xfe, r, g, b]);
        bytes.extend(std::iter::repeat_n(0xfd, full_runs));
        bytes.extend((rest > 0).then(|| 0xc0 + (rest - 1) as u8));
    }
    bytes.extend([0, 0, 0, 0, 0, 0, 0, 1]);
    bytes
}

fn displays_and_pans(width: u32, height: u32) {
    let (mut viewer, _folder) = Viewer::on(file(width, height));
    let (whole, middle) = (viewer.picture_rect(), viewer.canvas().center());
    assert!(viewer.canvas().contains_rect(whole));
    assert_eq!([0.1, 0.9].map(|down| viewer.color_at(whole.lerp_inside([0.5, down]))), [RED, GREEN]);

    let look = |viewer: &mut Viewer| {
        let corner = viewer.picture_rect().max - vec2(0.5, 0.5);
        (viewer.pixel_at(corner), viewer.color_at(corner - vec2(0.5, 0.5)))
    };
    viewer.press(Key::Num1);
    viewer.press(Key::Plus);
    let (last_x, last_y) = (width - 1, height - 1);
    viewer.go_to(&format!("{last_x}, {last_y}"));
    viewer.press(Key::Escape);
    assert_eq!(look(&mut viewer), ([last_x, last_y], BLUE));

    viewer.drag(middle, middle + vec2(0.0, 200.0));
    let ([x, y], color) = look(&mut viewer);
    assert!(x == last_x && (last_y - 100..last_y - 90).contains(&y) && color == GREEN, "{x}, {y}: {color:?}");
    assert!(viewer.texture_bytes() < 16 << 20, "{} bytes of textures", viewer.texture_bytes());
}

#[test]
fn wide_picture_displays_and_pans() {
    displays_and_pans(20_000, 400);
}

#[test]
fn thin_picture_displays_and_pans() {
    displays_and_pans(1, 100_000);
}

#[test]
fn picture_of_100_megapixels_displays_and_pans() {
    displays_and_pans(10_000, 10_000);
}
