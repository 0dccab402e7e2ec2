//! Just looking at a picture: full screen, double-click, turning and tiling.

use eframe::egui::{Key, Modifiers, PointerButton, Pos2, vec2};

use crate::driver::Viewer;
use crate::pictures::{BLUE, Folder, GREEN, RED, SIX_OPS, drawn, flat, qoi};

const WHITE: [u8; 3] = [250; 3];

/// Wider than a tile, with a colour for each quarter.
fn quarters() -> Vec<u8> {
    qoi(&drawn(400, 300, |x, y| [[RED, GREEN], [BLUE, WHITE]][y as usize / 150][x as usize / 200]))
}

/// Clockwise from the top left.
fn corners(viewer: &Viewer) -> [Pos2; 4] {
    let rect = viewer.picture_rect().shrink(0.5);
    [rect.left_top(), rect.right_top(), rect.right_bottom(), rect.left_bottom()]
}

#[test]
fn view_turns_and_flips_while_read_outs_keep_the_files_coordinates() {
    let (mut viewer, _folder) = Viewer::on(quarters());
    for (key, colors, first_pixel) in [
        (Key::CloseBracket, [BLUE, RED, GREEN, WHITE], [0, 299]),
        (Key::H, [RED, BLUE, WHITE, GREEN], [0, 0]),
        (Key::OpenBracket, [BLUE, WHITE, GREEN, RED], [0, 299]),
        (Key::H, [WHITE, BLUE, RED, GREEN], [399, 299]),
        (Key::V, [GREEN, RED, BLUE, WHITE], [399, 0]),
    ] {
        viewer.press(key);
        let (corners, middle) = (corners(&viewer), viewer.canvas().center());
        assert_eq!(corners.map(|corner| viewer.color_at(corner.lerp(middle, 0.1))), colors, "{key:?}");
        assert_eq!(viewer.pixel_at(corners[0]), first_pixel, "{key:?}");
    }
    viewer.click("Flipped");
    assert_eq!(viewer.color_of([10, 10]), RED);
}

#[test]
fn turned_picture_follows_the_pointer_and_the_arrow_keys() {
    let (mut viewer, _folder) = Viewer::on(quarters());
    viewer.press(Key::CloseBracket);
    let (from, to) = (viewer.canvas().center() + vec2(0.5, 0.5), viewer.canvas().center() + vec2(60.5, 20.5));
    let [x, y] = viewer.pixel_at(from);
    viewer.drag(from, to);
    assert_eq!(viewer.pixel_at(to), [x, y]);
    viewer.click_at(to);
    viewer.press_with(Modifiers::SHIFT, Key::ArrowRight);
    viewer.assert_says(&format!("Pixel {x}, {}", y - 1));
}

#[test]
fn tiled_picture_meets_itself_with_no_line_between() {
    let (mut viewer, _folder) = Viewer::on(quarters());
    viewer.menu("View > Tiled");
    let whole = viewer.picture_rect();
    let seam = whole.min + vec2(whole.width() / 3.0, 10.0);
    assert_eq!([-0.5, 0.5].map(|side| viewer.color_at(seam + vec2(side, 0.0))), [GREEN, RED]);
    assert_eq!(viewer.pixel_at(seam + vec2(0.1, 0.0))[0], 0);
}

#[test]
fn double_click_switches_between_actual_size_and_fit_and_changes_nothing_else() {
    let (mut viewer, _folder) = Viewer::on(qoi(&drawn(1712, 600, |_, _| RED)));
    for zoom in ["100%", "50%"] {
        viewer.double_click_at(viewer.canvas().center());
        assert_eq!(viewer.zoom(), zoom);
        assert!(viewer.is_on("Breakdown"));
    }
    viewer.click("Pixel");
    viewer.assert_silent_on("Unpin");
}

#[test]
fn full_screen_shows_the_picture_alone() {
    let (mut viewer, _folder) = Viewer::on(flat(RED));
    viewer.press(Key::F11);
    assert_eq!(viewer.labels(), ["Picture of a.qoi, 64 by 48 pixels"]);
    assert_eq!((viewer.picture_rect().height(), viewer.color_at([5.0, 5.0].into())), (720.0, [0; 3]));
    viewer.press(Key::Escape);
    viewer.assert_says("Total: ");
}

#[test]
fn space_backspace_and_side_buttons_step() {
    let folder = Folder::new();
    folder.write("1.qoi", flat(RED));
    folder.write("2.qoi", flat(BLUE));
    let mut viewer = Viewer::open(folder.root());
    for (key, color) in [(Key::Space, BLUE), (Key::Backspace, RED)] {
        viewer.press(key);
        assert_eq!(viewer.color_in_middle(), color);
    }
    for (button, color) in [(PointerButton::Extra2, BLUE), (PointerButton::Extra1, RED)] {
        viewer.press_button(button);
        assert_eq!(viewer.color_in_middle(), color);
    }
}

#[test]
fn run_is_outlined_only_while_ops_are_inspected() {
    let (mut viewer, _folder) = Viewer::on(SIX_OPS);
    let is_outlined = |viewer: &mut Viewer| {
        let above = Pos2::new(viewer.place_of([4, 0]).x, viewer.picture_rect().top() - 0.5);
        viewer.point_at(viewer.place_of([2, 0]));
        viewer.color_at(above)[0] > 128
    };
    assert!(!is_outlined(&mut viewer));
    viewer.click("Pixel");
    assert!(is_outlined(&mut viewer));
}

#[test]
fn stepping_to_an_op_at_the_edge_keeps_the_canvas_filled() {
    let (mut viewer, _folder) = Viewer::on(qoi(&drawn(1712, 1000, |_, _| RED)));
    viewer.press(Key::Num1);
    viewer.press(Key::ArrowDown);
    viewer.assert_says("Pixel 0, 0");
    assert_eq!(viewer.picture_rect().min - viewer.canvas().min, vec2(12.0, 12.0));
}

#[test]
fn smallest_window_gives_most_of_its_width_to_a_picture_that_no_legend_covers() {
    let (mut viewer, _folder) = Viewer::on(SIX_OPS);
    viewer.resize(vec2(760.0, 480.0));
    viewer.click("Op map");
    assert!(viewer.canvas().width() > 440.0);
    assert!(viewer.rect("Isolate RGBA").bottom() < viewer.canvas().top());
    viewer.resize(vec2(1280.0, 720.0));
    assert_eq!(viewer.canvas().width(), 880.0);
}
